use deboor::approx::{
    abs_diff_eq, assert_relative_eq, assert_relative_ne, assert_ulps_eq, relative_eq, ulps_eq,
};
use deboor::{Domain, Error, KnotVector};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::common::seeded;

#[test]
fn textbook_spans() {
    let knots = KnotVector::new([0.0, 1.0, 2.0, 3.0, 3.0, 4.0, 5.0, 5.0, 5.0, 6.0]).unwrap();
    let spans = [2.8, 3.0, 3.1, 5.0, -1.0, 7.0, 6.0, f64::NAN].map(|u| knots.span(u));
    assert_eq!(spans, [Some(2), Some(4), Some(4), Some(8), None, None, None, None]);
    assert_eq!([3.0, 5.0, 0.0, 0.5, f64::NAN].map(|u| knots.multiplicity(u)), [2, 3, 1, 0, 0]);
}

#[test]
fn named_vectors_have_the_unit_domain() {
    let values = |knots: deboor::Result<KnotVector<f64>>| Vec::from(knots.unwrap());
    assert_eq!(values(KnotVector::bezier(2)), [0.0, 0.0, 0.0, 1.0, 1.0, 1.0]);
    assert_eq!(values(KnotVector::uniform(2, 4)), [-1.0, -0.5, 0.0, 0.5, 1.0, 1.5, 2.0]);
    assert_eq!(values(KnotVector::clamped(1, 3)), [0.0, 0.0, 0.5, 1.0, 1.0]);
    assert_eq!(values(KnotVector::closed(1, 4)), [-0.25, 0.0, 0.25, 0.5, 0.75, 1.0, 1.25]);
    for count in 4..200 {
        for knots in [KnotVector::uniform, KnotVector::clamped, KnotVector::closed] {
            assert_eq!(knots(3, count).unwrap().domain(3), Domain::new(0.0, 1.0));
        }
    }
}

#[test]
fn multiplicities_and_greville_abscissae() {
    let pairs = [(0.0, 3), (1.0, 1), (4.0, 2), (6.0, 3)];
    let knots = KnotVector::from_multiplicities(pairs).unwrap();
    assert!(knots.multiplicities().eq(pairs));
    assert_eq!(knots.greville(2).unwrap(), [0.0, 0.5, 2.5, 4.0, 5.0, 6.0]);
    assert_eq!(KnotVector::new([0.0, 1.0, 3.0]).unwrap().greville(0).unwrap(), [0.5, 2.0]);
    let tenths = KnotVector::from_multiplicities([(0.0, 4), (0.1, 4)]).unwrap();
    assert_eq!(tenths.greville(3).unwrap()[3], 0.1);
}

#[test]
fn remapping_copies_the_ends_and_refuses_to_merge() {
    let (knots, unit) = (KnotVector::clamped(2, 5).unwrap(), Domain::new(0.0, 1.0).unwrap());
    let moved = knots.remap(unit, Domain::new(0.1, 0.3).unwrap()).unwrap();
    assert_eq!((moved[2], moved[5], moved[7]), (0.1, 0.3, 0.3));
    let back = moved.remap(moved.domain(2).unwrap(), unit).unwrap();
    assert_relative_eq!(back, knots, epsilon = 1e-15);
    assert_ulps_eq!(back, knots);
    assert_relative_ne!(moved, knots);
    let cramped = Domain::new(1.0, 1.0 + f64::EPSILON).unwrap();
    assert!(matches!(knots.remap(unit, cramped), Err(Error::KnotsTooClose { index: 3, .. })));
}

#[test]
fn a_vector_reads_as_its_knots() {
    let knots = KnotVector::new([0.0, 0.5, 2.0]).unwrap();
    assert_eq!(knots.as_ref(), [0.0, 0.5, 2.0]);
    assert!((&knots).into_iter().eq(&[0.0, 0.5, 2.0]));
    assert_eq!(format!("{knots:?}"), "[0.0, 0.5, 2.0]");
}

#[test]
fn each_equality_has_its_own_reach() {
    let equal = |a: f64, b: f64| {
        let [a, b] = [a, b].map(|end| KnotVector::new([0.0, end]).unwrap());
        [a == b, abs_diff_eq!(a, b), relative_eq!(a, b), ulps_eq!(a, b)]
    };
    let step = 8.0 * f64::EPSILON;
    assert_eq!(equal(8.0, 8.0), [true; 4]);
    assert_eq!(equal(1e-20, 2e-20), [false, true, true, true]);
    assert_eq!(equal(8.0, 8.0 + step), [false, false, true, true]);
    assert_eq!(equal(8.0, 8.0 + 3.0 * step), [false, false, false, true]);
    assert_eq!(equal(8.0, 9.0), [false; 4]);
}

#[test]
fn wrapping_is_exact_from_any_distance() {
    let (near, far) = (Domain::new(1.0, 4.0).unwrap(), Domain::new(1e16, 1e16 + 6.0).unwrap());
    assert_eq!([0.5, 5.5, 2_f64.powi(61)].map(|u| near.wrap(u)), [3.5, 2.5, 2.0]);
    assert_eq!(far.wrap(0.0), 1e16 + 2.0);
}

#[test]
fn domain_helpers() {
    let domain = Domain::new(0.1, 0.3).unwrap();
    assert_eq!((domain.at(0.0), domain.at(1.0)), (0.1, 0.3));
    let domain = Domain::new(2.0, 6.0).unwrap();
    assert_eq!([-1.0, 0.5, 2.0].map(|f| domain.at(f)), [-2.0, 4.0, 10.0]);
    assert_eq!([1.0, 3.0, 9.0].map(|u| domain.clamp(u)), [2.0, 3.0, 6.0]);
    assert_eq!(
        [1.0, 2.0, 6.0, 7.0, -9.0, 10.0].map(|u| domain.wrap(u)),
        [5.0, 2.0, 6.0, 3.0, 3.0, 2.0]
    );
    assert!(domain.contains(domain.wrap(1e308)) && !domain.contains(f64::NAN));
    assert!(domain.clamp(f64::NAN).is_nan() && domain.wrap(f64::NAN).is_nan());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn lookup_agrees_with_a_scan(
        gaps in vec(prop_oneof![Just(0.0), 0.0..1.0, 0.0..1e-6, 0.0..50.0], 1..80),
        fractions in vec(-0.1..1.1, 20),
        near in 0..100_usize,
    ) {
        let mut values: Vec<f64> = vec![-3.0, -2.0];
        gaps.iter().for_each(|gap| values.push(values[values.len() - 1] + gap));
        let knots = KnotVector::new(values.clone()).unwrap();
        let around = values.iter().flat_map(|u| [u.next_down(), *u, u.next_up()]);
        for u in fractions.iter().map(|&f| knots.domain(0).unwrap().at(f)).chain(around) {
            let expected = values.windows(2).position(|pair| pair[0] <= u && u < pair[1]);
            prop_assert_eq!(knots.span(u), expected);
            prop_assert_eq!(knots.span_near(u, near), expected);
        }
    }
}
