//! Edits that keep the shape.

use deboor::approx::assert_abs_diff_eq;
use deboor::{Curve, Curve2, Domain, Real};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::common::*;
use crate::edit::shape::*;

fn check_exact_edits<T: Real>(name: &str, curve: &Curve<T, 3>) {
    let (domain, order, periodic) = (curve.domain(), curve.degree() + 1, curve.is_periodic());
    let check = |what: &str, edited: Curve<T, 3>| {
        assert_eq!(edited.domain(), domain, "{name}, {what}");
        assert!(edited.is_periodic() || !periodic, "{name}, {what}");
        assert_same(&format!("{name}, {what}"), &edited, curve);
        edited
    };
    let inner = domain.at(T::from_f64(0.37).unwrap());
    for u in [domain.start(), inner, domain.end()] {
        let room = order - curve.knots().multiplicity(u);
        for times in [room.min(1), room] {
            let finer = check("insertion", curve.insert_knot(u, times).unwrap());
            assert_eq!(finer.knots().len(), curve.knots().len() + times);
            check("elevation after insertion", finer.elevate_degree(1).unwrap());
        }
        assert!(curve.insert_knot(u, room + 1).is_err(), "{name}");
    }
    let mut fresh = parameters(curve, 3);
    fresh.dedup();
    fresh.retain(|&u| curve.knots().multiplicity(u) == 0);
    fresh.reverse();
    check("refinement", curve.insert_knots(&fresh).unwrap());
    for by in [1, 3] {
        let elevated = check("elevation", curve.elevate_degree(by).unwrap());
        assert_eq!(elevated.degree(), curve.degree() + by);
        for segment in curve.segments().skip(1) {
            assert_eq!(elevated.continuity(segment.start()), curve.continuity(segment.start()));
        }
        if curve.is_clamped() {
            assert_eq!([elevated.start(), elevated.end()], [curve.start(), curve.end()]);
        }
    }

    let clamped = curve.clamp().unwrap();
    assert!(clamped.is_clamped() && (clamped.is_closed() || !periodic));
    assert!(clamped == *curve || !curve.is_clamped() || periodic, "{name}");
    assert_same(name, &clamped, curve);
    let (before, after) = curve.split(inner).unwrap();
    let beziers = curve.to_beziers().unwrap();
    assert!(beziers.iter().map(Curve::domain).eq(curve.segments()));
    assert!(beziers.iter().all(|bezier| bezier.control_points().len() == order));
    for pieces in [vec![before, after], beziers, curve.split_many(&fresh).unwrap()] {
        pieces.iter().for_each(|piece| assert_same(name, piece, curve));
        for pair in pieces.windows(2) {
            let jumps = curve.continuity(pair[1].domain().start()) == Some(-1);
            assert!(jumps || pair[0].end() == pair[1].start(), "{name}");
        }
    }
}

#[test]
fn awkward_curves_keep_their_shapes() {
    curves().iter().for_each(|(name, curve)| check_exact_edits(name, curve));
}

#[test]
fn awkward_curves_keep_their_shapes_in_single_precision() {
    for (name, curve) in cases::awkward_curves::<f32>() {
        check_exact_edits(&name, &curve);
    }
}

#[test]
fn numbers_at_their_limits_stay_within_them() {
    let points = [[1e150, -1e150, 0.0], [1e150, 1e150, 0.0], [1e150, 1e150, 1.0], [1e150; 3]];
    for weights in [[1e50; 4], [1e-50; 4], [1e50, 1e50, 1e-50, 1e-50]] {
        let curve = Curve::uniform(2, points).unwrap().with_weights(weights).unwrap();
        check_exact_edits("limits", &curve);
    }
}

#[test]
fn a_shared_coordinate_is_kept_exactly() {
    let level = Curve::closed_rational(3, [[0.0, 0.1], [2.0, 0.1], [7.0, 0.1]], [1.0, 0.3, 7.0]);
    let edited = level.unwrap().elevate_degree(2).unwrap().piece(0.1, 0.7).unwrap();
    assert!(edited.control_points().iter().all(|point| point.y == 0.1));
}

#[test]
fn knots_one_step_apart_keep_a_loop_periodic() {
    let ring = Curve::closed(3, scattered(5)).unwrap();
    let crowded = ring.insert_knots(&[1e-30, 0.2_f64.next_up(), 1.0_f64.next_down()]).unwrap();
    for edited in [crowded.elevate_degree(2).unwrap(), crowded] {
        assert!(edited.is_periodic());
        assert_same("crowded", &edited, &ring);
    }
}

#[test]
fn derivative_curves_give_the_derivative() {
    for (name, curve) in curves().into_iter().filter(|(_, curve)| !curve.is_rational()) {
        let derivative = curve.derivative_curve().unwrap();
        assert_eq!(derivative.domain(), curve.domain());
        let smooth_loop = curve.is_periodic() && curve.continuity(curve.domain().start()) > Some(0);
        assert!(derivative.is_periodic() || !smooth_loop, "{name}");
        for u in parameters(&curve, 3) {
            let expected = curve.derivative(u, 1).unwrap();
            assert_near(derivative.eval(u).unwrap(), expected, exact(&derivative));
        }
    }
}

#[test]
fn extensions_follow_the_formula_of_the_end_span() {
    let longer = quarter_circle().extend_to(-1.0).unwrap().extend_to(3.0).unwrap();
    assert_near(longer.start(), [0.0, -5.0], 1e-14);
    for u in parameters(&longer, 9) {
        assert_close(longer.eval(u).unwrap().coords.norm(), 5.0, 1e-13);
    }
    let line = Curve2::line([0.0, 0.0], [1.0, 2.0]).unwrap();
    assert_eq!(line.extend_to(4.0).unwrap().control_points()[1], [4.0, 8.0].into());
    assert_eq!(line.extend_to(0.5).unwrap(), line);
    let hyperbola = Curve::conic([0.0, 0.0], [1.0, 1.0], [2.0, 0.0], 3.0).unwrap();
    assert!(hyperbola.extend_to(2.0).is_err());
}

#[test]
fn extension_leaves_the_old_part_alone() {
    for (name, curve) in curves().into_iter().filter(|(_, curve)| !curve.is_rational()) {
        let last = curve.segments().next_back().unwrap();
        assert_same(&name, &curve, &curve.extend_to(last.at(2.0)).unwrap());
    }
}

#[test]
fn loops_stay_periodic_when_their_knots_are_rounded_anew() {
    let ring = Curve::closed(3, scattered(7)).unwrap();
    let far = ring.with_domain(Domain::new(1e6, 1e6 + 0.7).unwrap()).unwrap();
    let back = far.reverse().unwrap().reverse().unwrap().with_domain(ring.domain()).unwrap();
    let widened = ring.cast::<f32>().unwrap().cast::<f64>().unwrap();
    assert!(far.is_periodic() && back.is_periodic() && widened.is_periodic());
    assert_abs_diff_eq!(back, ring, epsilon = 1e-9);
    assert_abs_diff_eq!(widened, ring, epsilon = 1e-6);
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn random_curves_keep_their_shapes(curve in random::curve::<3>()) {
        check_exact_edits("random", &curve);
    }

    #[test]
    fn reversal_and_a_new_domain_move_only_the_parameters(curve in random::curve::<3>()) {
        let (reversed, domain) = (curve.reverse().unwrap(), curve.domain());
        let moved = curve.with_domain(Domain::new(-3.0, 1e9).unwrap()).unwrap();
        assert_eq!(reversed.domain(), domain);
        assert_eq!([reversed.is_periodic(), moved.is_periodic()], [curve.is_periodic(); 2]);
        for fraction in [0.0, 0.21, 0.5, 0.83, 1.0] {
            let point = curve.eval(domain.at(fraction)).unwrap();
            assert_near(reversed.eval(domain.at(1.0 - fraction)).unwrap(), point, 1e-10);
            assert_near(moved.eval(moved.domain().at(fraction)).unwrap(), point, 1e-10);
        }
    }

    #[test]
    fn a_piece_runs_over_the_seam(
        ring in random::curve_with::<3>(1..=5, random::Ends::Periodic),
        from in prop_oneof![0.5..1.0, Just(1.0)],
        to in 0.01..0.5,
    ) {
        let domain = ring.domain();
        let piece = ring.piece(domain.at(from), domain.at(to)).unwrap();
        assert_eq!(piece.domain().start(), domain.at(from));
        assert_close(piece.domain().end(), domain.at(1.0 + to), 1e-13);
        for u in parameters(&piece, 4) {
            assert_near(piece.eval(u).unwrap(), ring.eval(domain.wrap(u)).unwrap(), 1e-10);
        }
    }

    #[test]
    fn compatible_curves_share_a_basis(curves in vec(random::curve::<3>(), 1..4)) {
        let compatible = Curve::make_compatible(&curves).unwrap();
        for (new, old) in compatible.iter().zip(&curves) {
            assert_eq!(new.basis(), compatible[0].basis());
            assert_eq!(new.is_periodic(), curves.iter().all(Curve::is_periodic));
            assert_same("compatible", new, &old.with_domain(curves[0].domain()).unwrap());
        }
    }
}
