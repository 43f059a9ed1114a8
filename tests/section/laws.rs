//! What no section depends on.

use deboor::Surface3;
use deboor::intersect::Plane;
use deboor::nalgebra::{Point3, Similarity3};
use deboor::surface::{Direction, Intersection};
use proptest::prelude::*;

use super::{closed_shape, motion, place, shape};
use crate::common::*;

const TOLERANCE: f64 = 1e-7;

fn length(found: &Intersection<f64>) -> f64 {
    found.branches.iter().map(|branch| branch.curve.length(1e-9).unwrap()).sum()
}

/// Where surfaces touch, the tolerance moves a branch by about its square root.
fn assert_same(a: &Intersection<f64>, b: &Intersection<f64>, scale: f64) {
    assert_eq!((a.shares_area, a.points.len()), (b.shares_area, b.points.len()));
    assert_close(length(b) / scale, length(a), 8.0 * TOLERANCE.sqrt());
}

#[test]
fn contact_goes_on_just_past_a_knot() {
    let sheet = |from: f64, to: f64, rise: f64| {
        let corners = [from, to].map(|x| [[x, 0.0, 0.0], [x, 1.0 - 2.0 * rise, rise]]);
        Surface3::bilinear(corners).unwrap()
    };
    let floor = sheet(0.0, 1.0, 0.0).insert_knot(Direction::U, 0.5, 1).unwrap();
    for end in [0.51, 0.5001, 0.50001] {
        let line = deboor::Curve3::line([0.0, 0.3, 0.0], [end, 0.3, 0.0]).unwrap();
        assert_eq!(floor.intersect_curve(&line, TOLERANCE).unwrap().overlaps, [line.domain()]);
        for rise in [1.0, 0.5] {
            let found = floor.intersect(&sheet(0.0, end, rise), TOLERANCE).unwrap();
            assert_close(length(&found), end, 4.0 * TOLERANCE);
        }
    }
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn branches_lie_on_both_surfaces(a in shape(), b in shape(), motion in motion()) {
        let b = b.transform(&motion).unwrap();
        for branch in a.intersect(&b, TOLERANCE).unwrap().branches {
            for u in parameters(&branch.curve, 7) {
                for (surface, on) in [&a, &b].into_iter().zip(&branch.on) {
                    let uv = on.eval(u).unwrap();
                    let own = surface.eval([0, 1].map(|axis| surface.domain()[axis].clamp(uv[axis])));
                    prop_assert!((own.unwrap() - branch.curve.eval(u).unwrap()).norm() <= TOLERANCE);
                }
            }
        }
    }

    #[test]
    fn order_knots_and_placement_change_nothing(
        a in shape(), b in shape(), apart in motion(), both in motion(), cut in 0.1..0.9,
    ) {
        let b = b.transform(&apart).unwrap();
        let found = a.intersect(&b, TOLERANCE).unwrap();
        assert_same(&found, &b.intersect(&a, TOLERANCE).unwrap(), 1.0);
        let finer = a.insert_knot(Direction::U, a.domain()[0].at(cut), 1).unwrap();
        assert_same(&found, &finer.intersect(&b, TOLERANCE).unwrap(), 1.0);
        let [a, b] = [a, b].map(|own| own.transform(&Similarity3::from_isometry(both, 30.0)).unwrap());
        assert_same(&found, &a.intersect(&b, 30.0 * TOLERANCE).unwrap(), 30.0);
    }

    #[test]
    fn a_plane_is_a_large_flat_patch(a in shape(), motion in motion()) {
        let corners = [-5.0, 5.0].map(|x| [-5.0, 5.0].map(|y| motion * Point3::new(x, y, 0.0)));
        let plane = Plane::new(motion * Point3::origin(), motion * deboor::nalgebra::Vector3::z()).unwrap();
        let flat = a.intersect(&Surface3::bilinear(corners).unwrap(), TOLERANCE).unwrap();
        assert_same(&flat, &a.intersect_plane(&plane, TOLERANCE).unwrap(), 1.0);
    }

    #[test]
    fn sections_of_closed_surfaces_close(a in closed_shape(), point in place(), normal in place()) {
        prop_assume!(normal.norm() > 0.1);
        let found = a.intersect_plane(&Plane::new(point, normal).unwrap(), TOLERANCE).unwrap();
        let ends = Vec::from_iter(found.branches.iter().flat_map(|own| [own.curve.start(), own.curve.end()]));
        for end in &ends {
            let meeting = ends.iter().filter(|other| (*other - end).norm() <= TOLERANCE).count();
            prop_assert!(meeting % 2 == 0, "{meeting} ends at {end}");
        }
    }
}
