//! Interpolation, closest point, length and flattening, against curvo and, on one cubic, kurbo.
//!
//! Each row shows the error that each side reached, so that the times can be compared fairly.

use std::hint::black_box;

use curvo::prelude::{Interpolation, NurbsCurve2D, ParametricTessellation};
use deboor::Curve2;
use deboor::nalgebra::Point2;
use deboor_peers::{Runner, race, random_curve, runner, to_curvo2, to_kurbo};
use kurbo::{ParamCurveArclen, ParamCurveNearest, Shape};

/// How many random cubics or query points each time is the mean of.
const COUNT: usize = 100;

fn row(load: &str, peer: &str, calls: usize, errors: [f64; 2], mut runners: [Runner; 2]) {
    let times: Vec<f64> = race(&mut runners).iter().map(|time| time / calls as f64 / 1e3).collect();
    let ([ours, theirs], ratio) = (errors, times[1] / times[0]);
    println!(
        "| {load} | {peer} | {:.2} | {:.2} | {ours:.0e} | {theirs:.0e} | {ratio:.2}× |",
        times[0], times[1]
    );
}

fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |most, value| value.abs().max(most))
}

fn targets() -> Vec<Point2<f64>> {
    let mut rng = fastrand::Rng::with_seed(3);
    (0..COUNT).map(|_| Point2::new(rng.f64(), rng.f64())).collect()
}

/// How far the middle of each step lies from its chord.
fn deviation(curve: &Curve2, us: &[f64]) -> f64 {
    largest(us.windows(2).map(|step| {
        let [from, middle, to] =
            [step[0], step[0].midpoint(step[1]), step[1]].map(|u| curve.eval(u).unwrap());
        (to - from).normalize().perp(&(middle - from))
    }))
}

/// For each pair, by how much each is worse than the better of the two; the largest of those.
fn excess(pairs: impl Iterator<Item = [f64; 2]>) -> [f64; 2] {
    pairs.fold([0.0; 2], |[ours, theirs], [a, b]| [ours.max(a - b), theirs.max(b - a)])
}

fn against_curvo() {
    let (curve, points): (Curve2, _) = (random_curve(3, 100, false, 1), targets());
    let peer = to_curvo2(&curve);

    let ours = || Curve2::interpolate(3, black_box(&points).iter().copied()).unwrap();
    let theirs = || NurbsCurve2D::interpolate(black_box(&points), 3).unwrap();
    let theirs_as_ours =
        Curve2::new(3, theirs().knots().to_vec(), theirs().dehomogenized_control_points()).unwrap();
    let miss = |curve: Curve2| {
        largest(points.iter().map(|point| curve.closest_point(point).unwrap().distance))
    };
    row(
        "interpolate 100 points",
        "curvo",
        1,
        [ours(), theirs_as_ours].map(miss),
        [runner(ours), runner(theirs)],
    );

    let ours = |to| curve.closest_point(to).unwrap().distance;
    let theirs = |to| (peer.find_closest_point(to).unwrap() - to).norm();
    let errors = excess(points.iter().map(|to| [ours(to), theirs(to)]));
    let runners = [
        runner(|| points.iter().map(ours).sum::<f64>()),
        runner(|| points.iter().map(theirs).sum::<f64>()),
    ];
    row("closest point, 100 control points", "curvo", COUNT, errors, runners);

    // curvo takes no tolerance for lengths, so ours is set to the error that it makes.
    let exact = curve.length(1e-14).unwrap();
    let tolerance = (peer.try_length().unwrap() - exact).abs().max(1e-14);
    let errors = [(curve.length(tolerance).unwrap() - exact).abs(), tolerance];
    row(
        "length, 100 control points",
        "curvo",
        1,
        errors,
        [runner(|| curve.length(tolerance)), runner(|| peer.try_length())],
    );

    // Its tolerance for flattening is not a distance; likewise.
    let theirs = || peer.tessellate_with_parameters(Some(1e-9));
    let tolerance = deviation(&curve, &theirs().iter().map(|vertex| vertex.0).collect::<Vec<_>>());
    let errors = [deviation(&curve, &curve.flatten(tolerance).unwrap().parameters), tolerance];
    row(
        "flatten, 100 control points",
        "curvo",
        1,
        errors,
        [runner(|| curve.flatten(tolerance)), runner(theirs)],
    );
}

fn against_kurbo() {
    let curves: Vec<Curve2> =
        (0..COUNT).map(|seed| random_curve(3, 4, false, seed as u64)).collect();
    let (peers, points): (Vec<_>, _) = (curves.iter().map(to_kurbo).collect(), targets());
    let total = |each: &dyn Fn(usize) -> f64| (0..COUNT).map(each).sum::<f64>();

    let ours = |i: usize| curves[i].closest_point(&points[i]).unwrap().distance;
    let theirs =
        |i: usize| peers[i].nearest((points[i].x, points[i].y).into(), 1e-12).distance_sq.sqrt();
    let errors = excess((0..COUNT).map(|i| [ours(i), theirs(i)]));
    row(
        "closest point, one cubic",
        "kurbo",
        COUNT,
        errors,
        [runner(|| total(&ours)), runner(|| total(&theirs))],
    );

    for asked in [1e-3, 1e-6, 1e-12] {
        let error = |length: &dyn Fn(usize) -> f64| {
            largest((0..COUNT).map(|i| length(i) - curves[i].length(1e-15).unwrap()))
        };
        let theirs = |i: usize| peers[i].arclen(asked);
        // Once at the same tolerance, and once at the loosest that leaves our error no larger.
        let as_accurate =
            |tolerance: &f64| error(&|i| curves[i].length(*tolerance).unwrap()) <= error(&theirs);
        let looser = (0..12).map(|doublings| asked * f64::from(1 << doublings));
        let matched = looser.take_while(as_accurate).last().unwrap_or(asked);
        for (equal, tolerance) in [("tolerance", asked), ("error", matched)] {
            let ours = |i: usize| curves[i].length(tolerance).unwrap();
            let load = format!("length to {asked:e}, one cubic, equal {equal}");
            row(
                &load,
                "kurbo",
                COUNT,
                [error(&ours), error(&theirs)],
                [runner(|| total(&ours)), runner(|| total(&theirs))],
            );
        }
    }
    for tolerance in [1e-3, 1e-5] {
        let ours = |i: usize| curves[i].flatten(tolerance).unwrap().points;
        let theirs = |i: usize| {
            let mut points = Vec::new();
            kurbo::flatten(peers[i].path_elements(0.0), tolerance, |element| {
                points.extend(element.end_point())
            });
            points
        };
        let as_ours =
            |i: usize| theirs(i).iter().map(|point| Point2::new(point.x, point.y)).collect();
        let error = |points: &dyn Fn(usize) -> Vec<Point2<f64>>| {
            largest((0..COUNT).flat_map(|i| {
                let polyline = Curve2::polyline(points(i)).unwrap().closest_point_index();
                curves[i]
                    .sample(500)
                    .unwrap()
                    .into_iter()
                    .map(move |point| polyline.closest_point(&point).unwrap().distance)
            }))
        };
        let (our_count, their_count) = (|i| ours(i).len() as f64, |i| theirs(i).len() as f64);
        let counts = [total(&our_count), total(&their_count)].map(|count| count / COUNT as f64);
        let load = format!(
            "flatten to {tolerance:e}, one cubic ({:.0} and {:.0} points)",
            counts[0], counts[1]
        );
        row(
            &load,
            "kurbo",
            COUNT,
            [error(&ours), error(&as_ours)],
            [runner(|| total(&our_count)), runner(|| total(&their_count))],
        );
    }
}

fn main() {
    println!("Microseconds a call, on cubics in the unit square.\n");
    println!(
        "| load | peer | deboor | peer | our error | its error | our speed |\n{}|",
        "|---".repeat(7)
    );
    against_curvo();
    against_kurbo();
}
