//! Fillets and chamfers.

use std::f64::consts::PI;

use deboor::{Contour, Curve, Curve2};
use proptest::prelude::*;

use crate::common::*;

fn contour(curves: &[Curve2]) -> Contour<f64, 2> {
    Contour::new(curves, 1e-9).unwrap()
}

fn polygon(points: &[[f64; 2]]) -> Contour<f64, 2> {
    contour(&[Curve::polyline(points.iter().chain(&points[..1]).copied()).unwrap()])
}

#[test]
fn a_rectangle_is_eased_until_its_sides_are_used_up() {
    let rectangle = polygon(&[[0.0, 0.0], [6.0, 0.0], [6.0, 2.0], [0.0, 2.0]]);
    for (radius, edges) in [(0.5, 8), (1.0, 6)] {
        let [round, cut] =
            [rectangle.fillet(radius, 1e-9), rectangle.chamfer(radius, 1e-9)].map(Result::unwrap);
        assert!(round.unfit.is_empty() && round.contour.edges().len() == edges);
        assert_close(
            round.contour.signed_area().unwrap(),
            12.0 - (4.0 - PI) * radius * radius,
            1e-12,
        );
        assert_close(cut.contour.signed_area().unwrap(), 12.0 - 2.0 * radius * radius, 1e-12);
    }
    for radius in [1.001, 50.0] {
        let eased = rectangle.fillet(radius, 1e-9).unwrap();
        assert_eq!((eased.unfit.len(), eased.contour.signed_area().unwrap()), (4, 12.0));
    }
    assert!(rectangle.fillet(-1.0, 1e-9).is_err());
}

#[test]
fn an_arc_that_would_cross_the_contour_is_reported() {
    let thin =
        polygon(&[[0.0, 0.0], [20.0, 0.0], [20.0, 0.2], [0.2, 0.2], [0.2, 20.0], [0.0, 20.0]]);
    let eased = thin.fillet(3.0, 1e-9).unwrap();
    assert!(eased.unfit.contains(&[0.0, 0.0].into()) && !eased.unfit.contains(&[0.2, 0.2].into()));
}

#[test]
fn an_arc_that_only_comes_near_the_contour_fits() {
    let ell =
        polygon(&[[0.0, 0.0], [20.0, 0.0], [20.0, 2.0], [2.0, 2.0], [2.0, 20.0], [0.0, 20.0]]);
    assert!(!ell.fillet(3.0, 1e-9).unwrap().unfit.contains(&[0.0, 0.0].into()));
}

#[test]
fn curved_sides_and_a_lone_corner_are_met_at_a_tangent() {
    let half = [
        Curve::arc([0.0, 0.0], 5.0, 0.0, PI).unwrap(),
        Curve::line([-5.0, 0.0], [5.0, 0.0]).unwrap(),
    ];
    let drop = Curve::bezier([[0.0, 0.0], [12.0, 9.0], [-12.0, 9.0], [0.0, 0.0]]).unwrap();
    for shape in [contour(&half), contour(&[drop])] {
        let eased = shape.fillet(1.0, 1e-9).unwrap();
        assert!(eased.unfit.is_empty() && eased.contour.is_closed());
        let edges = eased.contour.edges();
        for (before, after) in edges.iter().zip(edges.iter().cycle().skip(1)) {
            assert!(before.joint(after, 1e-9).unwrap().geometric >= 1);
        }
        assert_close(edges[0].curvature(0.4).unwrap(), 1.0, 1e-9);
    }
    // The circle of radius 1 at the height 1 is 4 from the center.
    let touch = contour(&half).fillet(1.0, 1e-9).unwrap().contour.start();
    assert_near(touch, [15.0_f64.sqrt(), 0.0], 1e-12);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn only_the_reported_corners_are_left(points in random::points::<2>(3..8), radius in 0.05..3.0) {
        let eased = polygon(&points).fillet(radius, 1e-9).unwrap();
        let edges = eased.contour.edges();
        let pairs = edges.iter().cycle().skip(edges.len() - 1).zip(edges);
        let corners = pairs.filter(|(before, after)| before.joint(after, 1e-7).unwrap().geometric == 0);
        assert_eq!(corners.map(|(_, after)| after.start()).collect::<Vec<_>>(), eased.unfit);
    }
}
