use deboor::io::kurbo013::{from_path, to_path};
use deboor::{Curve2, Error};
use kurbo013::{BezPath, CubicBez, Line, ParamCurve, ParamCurveNearest, PathSeg, Point, QuadBez};
use proptest::prelude::*;

use crate::common::{arch, assert_near, parameters, quarter_circle, random, seeded, unclamped};

fn segment(points: &[[f64; 2]]) -> PathSeg {
    match points.iter().map(|&[x, y]| Point::new(x, y)).collect::<Vec<_>>()[..] {
        [a, b] => Line::new(a, b).into(),
        [a, b, c] => QuadBez::new(a, b, c).into(),
        [a, b, c, d, ..] => CubicBez::new(a, b, c, d).into(),
        _ => unreachable!(),
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn segments_convert_exactly(points in random::points::<2>(2..=4)) {
        let curve = Curve2::try_from(segment(&points)).unwrap();
        let expected = segment(&points).eval(0.3);
        assert_near(curve.eval(0.3).unwrap(), [expected.x, expected.y], 1e-13);
        prop_assert_eq!(PathSeg::try_from(&curve).unwrap(), segment(&points));
    }

    #[test]
    fn a_path_is_within_the_tolerance(curve in random::curve::<2>()) {
        let path = to_path(&curve, 1e-3).unwrap();
        for point in parameters(&curve, 3).into_iter().map(|u| curve.eval(u).unwrap()) {
            let gaps = path.segments().map(|part| part.nearest(Point::new(point.x, point.y), 1e-9).distance_sq);
            prop_assert!(gaps.fold(f64::INFINITY, f64::min).sqrt() <= 1e-3);
        }
        prop_assert_eq!(from_path(&path).unwrap()[0].is_closed(), curve.is_closed());
    }
}

#[test]
fn a_path_keeps_its_segments_and_subpaths() {
    let path = BezPath::from_svg("M0 0L3 0Q4 1 5 0C6 1 7 1 8 3ZL1 9M5 5M6 6L7 7").unwrap();
    let curves = from_path(&path).unwrap();
    assert_eq!(
        curves.iter().map(|curve| curve.domain().end()).collect::<Vec<_>>(),
        [4.0, 1.0, 1.0]
    );
    let again: Vec<_> = curves
        .iter()
        .flat_map(|curve| to_path(curve, 1.0).unwrap().segments().collect::<Vec<_>>())
        .collect();
    assert_eq!(again.len(), 6);
    for (before, after) in path.segments().zip(again) {
        assert_eq!(std::mem::discriminant(&before), std::mem::discriminant(&after));
        assert!(before.eval(0.3).distance(after.eval(0.3)) < 1e-14);
    }
}

#[test]
fn what_does_not_convert_is_an_error() {
    assert_eq!(PathSeg::try_from(&unclamped()).unwrap().start(), Point::new(6.0, 10.0));
    for curve in [arch(), quarter_circle(), Curve2::bezier([[0.0; 2]; 5]).unwrap()] {
        assert!(matches!(PathSeg::try_from(&curve), Err(Error::Degenerate { .. })));
    }
    let mut path = BezPath::from_svg("M0 0L1 1").unwrap();
    path.line_to((f64::NAN, 0.0));
    assert!(matches!(from_path(&path), Err(Error::InvalidNumber { index: Some(2), .. })));
    assert_eq!(from_path(&BezPath::new()), Ok(vec![]));
}
