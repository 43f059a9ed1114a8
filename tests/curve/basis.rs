use deboor::basis::{Basis, cox_de_boor};
use deboor::{Domain, KnotVector};
use proptest::prelude::*;

use crate::common::{assert_close, oracle, random, seeded};

fn fractions() -> impl Iterator<Item = f64> {
    (0..16).map(|i| f64::from(i) / 16.0)
}

#[test]
fn functions_exist_where_no_curve_has_a_domain() {
    let knots = KnotVector::new([0.0, 0.25, 0.5, 0.75, 1.0]).unwrap();
    for u in fractions().chain([1.0]) {
        let expected = match u {
            ..0.25 => 8.0 * u * u,
            0.25..0.5 => -1.5 + 12.0 * u - 16.0 * u * u,
            0.5..0.75 => 4.5 - 12.0 * u + 8.0 * u * u,
            _ => 0.0,
        };
        assert_close(cox_de_boor(&knots, 2, 0, u).unwrap(), expected, 1e-15);
    }
}

#[test]
fn functions_on_multiple_knots() {
    let knots = KnotVector::new([0.0, 0.0, 0.0, 0.3, 0.5, 0.5, 0.6, 1.0, 1.0, 1.0]).unwrap();
    let value = |index, u| cox_de_boor(&knots, 2, index, u).unwrap();
    for f in fractions() {
        assert_close(value(0, 0.3 * f), (1.0 - f).powi(2), 1e-15);
        let u = 1.0 - 0.4 * f;
        assert_close(value(6, u), (2.5 * u - 1.5).powi(2), 1e-15);
    }
    assert_eq!(value(3, 0.5), 1.0);
    assert_eq!(Basis::new(2, &knots).unwrap().support(3), Domain::new(0.3, 0.6));
}

#[test]
fn the_three_quadratics_on_each_span() {
    let basis = Basis::new(2, [0.0, 0.0, 0.0, 1.0, 2.0, 3.0, 4.0, 4.0, 4.0]).unwrap();
    let square = |x: f64| x * x;
    for u in fractions().map(|f| 4.0 * f).chain([4.0]) {
        let first = (u as usize).min(3);
        let doubled = [
            [2.0 * square(1.0 - u), u * (4.0 - 3.0 * u), u * u],
            [square(2.0 - u), -2.0 * u * u + 6.0 * u - 3.0, square(u - 1.0)],
            [square(3.0 - u), -2.0 * u * u + 10.0 * u - 11.0, square(u - 2.0)],
            [square(4.0 - u), -3.0 * u * u + 20.0 * u - 32.0, 2.0 * square(u - 3.0)],
        ];
        let active = basis.eval(u).unwrap();
        assert_eq!(active.first_index(), first);
        assert_eq!(active.values(), doubled[first].map(|value| value / 2.0));
    }
    assert_eq!(basis.derivative(1.5, 1).unwrap().values(), [-0.5, 0.0, 0.5]);
    assert_eq!(basis.derivative(0.5, 2).unwrap().values(), [2.0, -3.0, 1.0]);
    assert_eq!(basis.derivative(0.5, usize::MAX).unwrap().values(), [0.0; 3]);
}

#[test]
fn a_lone_value_is_exactly_one() {
    // 49 × (1 / 49) rounds to less than 1.
    let basis = Basis::new(1, [0.0, 0.0, 49.0, 49.0]).unwrap();
    assert_eq!(basis.eval(0.0).unwrap().values(), [1.0, 0.0]);
}

#[test]
fn only_the_spans_of_the_domain_have_matrices() {
    let basis = Basis::new(1, [0.0, 1.0, 2.0, 2.0, 3.0, 4.0]).unwrap();
    let spans: Vec<_> = (0..8).filter(|&span| basis.span_matrix(span).is_ok()).collect();
    assert_eq!(spans, [1, 3]);
}

#[test]
fn uniform_span_matrices() {
    let scaled = |degree, factor: f64| -> Vec<f64> {
        let basis =
            Basis::new(degree, KnotVector::<f64>::uniform(degree, degree + 4).unwrap()).unwrap();
        let matrix = basis.span_matrix(degree + 1).unwrap().concat();
        matrix.iter().map(|entry| (entry * factor * 1e12).round() / 1e12).collect()
    };
    assert_eq!(scaled(2, 2.0), [1, -2, 1, -2, 2, 0, 1, 1, 0].map(f64::from));
    assert_eq!(scaled(3, 6.0), [-1, 3, -3, 1, 3, -6, 3, 0, -3, 0, 3, 0, 1, 4, 1, 0].map(f64::from));
}

#[test]
fn bezier_knots_give_the_bernstein_polynomials() {
    for degree in [0, 1, 2, 7, 36, 64] {
        let knots = KnotVector::bezier(degree).unwrap();
        let mut binomial = 1.0;
        for i in 0..=degree {
            let expected = binomial * 0.3_f64.powi(i as i32) * 0.7_f64.powi((degree - i) as i32);
            assert_close(cox_de_boor(&knots, degree, i, 0.3).unwrap(), expected, 1e-13 * expected);
            binomial *= (degree - i) as f64 / (i + 1) as f64;
        }
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn triangular_scheme_is_the_definition(curve in random::curve::<1>(), f in 0.0..1.0) {
        let (basis, u) = (curve.basis(), curve.domain().at(f));
        let (active, span) = (basis.eval(u).unwrap(), basis.knots().span(u).unwrap());
        assert_close(active.values().iter().sum(), 1.0, 1e-14);
        for index in 0..basis.count() {
            let value = cox_de_boor(basis.knots(), basis.degree(), index, u).unwrap();
            let listed = active.values().get(index.wrapping_sub(active.first_index()));
            prop_assert!(value >= 0.0 && listed.is_none_or(|&value| value >= 0.0));
            prop_assert!(value == 0.0 || basis.support(index).unwrap().contains(u));
            assert_close(listed.copied().unwrap_or(0.0), value, 1e-14);
            assert_close(value, oracle::basis(basis.knots(), basis.degree(), index, span, u), 1e-14);
        }
    }

    #[test]
    fn derivatives_and_the_span_matrix_agree(curve in random::curve::<1>(), f in 0.0..1.0) {
        // At a span's start, the k-th derivative is k! times the coefficient of tᵏ, over widthᵏ.
        let (basis, knots) = (curve.basis(), curve.knots());
        let span = knots.span(curve.domain().at(f)).unwrap();
        let mut scale = 1.0;
        for (order, row) in basis.span_matrix(span).unwrap().iter().rev().enumerate() {
            for (value, entry) in basis.derivative(knots[span], order).unwrap().values().iter().zip(row) {
                assert_close(value * scale, *entry, 1e-11);
            }
            scale *= (knots[span + 1] - knots[span]) / (order + 1) as f64;
        }
    }
}
