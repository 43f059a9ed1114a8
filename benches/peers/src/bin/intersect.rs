//! Intersection against curvo and, on single cubics, lyon_geom and flo_curves.

use std::hint::black_box;

use curvo::prelude::Intersects;
use deboor::Curve2;
use deboor_peers::{race, random_curve, runner, to_curvo2, wavy_curve};
use flo_curves::bezier::{BezierCurveFactory, Curve as FloCurve, curve_intersects_curve_clip};

/// Each side returns its count of hits over `calls` pairs of curves.
fn row(load: &str, peer: &str, calls: usize, ours: impl Fn() -> usize, theirs: impl Fn() -> usize) {
    let times: Vec<f64> = race(&mut [runner(&ours), runner(&theirs)])
        .iter()
        .map(|time| time / calls as f64 / 1e3)
        .collect();
    println!(
        "| {load} | {peer} | {:.2} | {} | {:.2} | {} | {:.2}× |",
        times[0],
        ours(),
        times[1],
        theirs(),
        times[1] / times[0]
    );
}

fn hits([a, b]: &[Curve2; 2]) -> usize {
    black_box(a).intersect(b).unwrap().points.len()
}

fn main() {
    println!("Microseconds for one pair of curves.\n");
    println!("| load | peer | deboor | hits | peer | hits | our speed |\n{}|", "|---".repeat(7));
    for (load, curves) in [
        ("rational cubics of 20 random points", [1, 2].map(|seed| random_curve(3, 20, true, seed))),
        ("wavy cubics of 200 points", [1, 2].map(|seed| wavy_curve(200, seed))),
    ] {
        let [a, b] = curves.each_ref().map(to_curvo2);
        row(load, "curvo", 1, || hits(&curves), || a.find_intersection(&b, None).unwrap().len());
    }

    let pairs: Vec<[Curve2; 2]> =
        (0..200).map(|i| [2 * i, 2 * i + 1].map(|seed| random_curve(3, 4, false, seed))).collect();
    let corners = |curve: &Curve2| -> [(f64, f64); 4] {
        std::array::from_fn(|i| (curve.control_points()[i].x, curve.control_points()[i].y))
    };
    let to_lyon = |curve: &Curve2| {
        let [from, ctrl1, ctrl2, to] = corners(curve).map(Into::into);
        lyon_geom::CubicBezierSegment { from, ctrl1, ctrl2, to }
    };
    // flo_curves has fixed thresholds that suit coordinates in the hundreds.
    let to_flo = |curve: &Curve2| {
        let [from, first, second, to] =
            corners(curve).map(|(x, y)| flo_curves::Coord2(1e3 * x, 1e3 * y));
        FloCurve::from_points(from, (first, second), to)
    };
    let lyon: Vec<_> = pairs.iter().map(|pair| pair.each_ref().map(to_lyon)).collect();
    let flo: Vec<_> = pairs.iter().map(|pair| pair.each_ref().map(to_flo)).collect();
    let (load, ours) = ("200 pairs of single cubics", || pairs.iter().map(hits).sum());
    row(load, "lyon_geom", pairs.len(), ours, || {
        lyon.iter().map(|[a, b]| a.cubic_intersections_t(b).len()).sum()
    });
    row(load, "flo_curves", pairs.len(), ours, || {
        flo.iter().map(|[a, b]| curve_intersects_curve_clip(a, b, 1e-2).len()).sum()
    });
}
