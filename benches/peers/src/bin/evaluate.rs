//! Evaluation of 10,000 parameters in 3D and `f64`, against curvo, truck, bspline and scipy.

use std::hint::black_box;
use std::io::Write;
use std::process::{Command, Stdio};

use deboor::nalgebra::{Point3, Vector3, Vector4};
use deboor::{Curve, Curve3};
use deboor_peers::{Runner, homogeneous, parameters, race, random_curve, to_curvo3};
use truck_geometry::prelude::{self as truck, ParametricCurve};

const COUNT: usize = 10_000;

/// Checks that `eval` computes the expected points, and returns a loop of it to time.
fn looped<'a>(
    us: &'a [f64],
    expected: &[Point3<f64>],
    mut eval: impl FnMut(f64) -> [f64; 3] + 'a,
) -> Runner<'a> {
    for (&u, point) in us.iter().zip(expected) {
        assert!((Point3::from(eval(u)) - point).norm() < 1e-9, "the curves differ at {u}");
    }
    let mut out = vec![[0.0; 3]; us.len()];
    Box::new(move || {
        for (&u, out) in black_box(us).iter().zip(&mut out) {
            *out = eval(u);
        }
        black_box(&mut out);
    })
}

/// The floor: a straight line into the same buffer, which only moves the bytes.
fn floor(us: &[f64], out: &mut [Point3<f64>]) {
    let (start, step) = black_box((Point3::new(1.0, 2.0, 3.0), Vector3::new(0.5, 0.25, 2.0)));
    for (&u, out) in us.iter().zip(out) {
        *out = start + step * u;
    }
}

/// scipy's time for one call on all the parameters, if Python has scipy.
fn scipy(curve: &Curve3, us: &[f64], expected: &[Point3<f64>]) -> Option<f64> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/scipy_evaluate.py");
    let mut python = Command::new("python3")
        .arg(script)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .ok()?;
    let expected: Vec<[f64; 3]> = expected.iter().map(|&point| point.into()).collect();
    let load = serde_json::json!({"curve": curve, "us": us, "expected": expected});
    let sent = python.stdin.take()?.write_all(load.to_string().as_bytes());
    let output = python.wait_with_output().ok().filter(|_| sent.is_ok())?;
    String::from_utf8(output.stdout).ok()?.trim().parse().ok()
}

fn run(load: &str, curve: &Curve3, sorted: bool) {
    let (us, degree, knots) =
        (&parameters::<f64>(COUNT, sorted), curve.degree(), curve.knots().to_vec());
    let expected = &curve.eval_many(us).unwrap();
    let out = std::cell::RefCell::new(expected.clone());
    let curvo = to_curvo3(curve);
    let mut evaluator = curvo.evaluator();
    let mut runners: Vec<Runner> = vec![
        Box::new(|| floor(black_box(us), black_box(&mut out.borrow_mut()))),
        Box::new(|| curve.eval_into(black_box(us), black_box(&mut out.borrow_mut())).unwrap()),
        looped(us, expected, |u| curve.eval(u).unwrap().into()),
        looped(us, expected, |u| curvo.point_at(u).into()),
        looped(us, expected, move |u| evaluator.point_at(u).into()),
    ];
    // truck's time grows with the curve, so on a long one it is timed on fewer parameters.
    let few = &us[..if curve.control_points().len() > 1000 { COUNT / 1000 } else { COUNT }];
    let truck_knots = truck::KnotVec::from(knots.clone());
    if curve.is_rational() {
        let points = || homogeneous(curve).map(|([x, y, z], w)| [x, y, z, w]);
        let truck =
            truck::BSplineCurve::new(truck_knots, points().map(truck::Vector4::from).collect());
        let truck = truck::NurbsCurve::new(truck);
        runners.push(looped(few, expected, move |u| truck.subs(u).into()));
        let bspline = bspline::BSpline::new(degree, points().map(Vector4::from).collect(), knots);
        runners.push(looped(us, expected, move |u| {
            let point = bspline.point(u);
            (point.xyz() / point.w).into()
        }));
    } else {
        let points = || homogeneous(curve).map(|(point, _)| point);
        let truck =
            truck::BSplineCurve::new(truck_knots, points().map(truck::Point3::from).collect());
        runners.push(looped(few, expected, move |u| truck.subs(u).into()));
        let bspline = bspline::BSpline::new(degree, points().map(Vector3::from).collect(), knots);
        runners.push(looped(us, expected, move |u| bspline.point(u).into()));
    }
    let mut times: Vec<f64> = race(&mut runners).iter().map(|time| time / COUNT as f64).collect();
    times[5] *= (COUNT / few.len()) as f64;
    let best = times[3..].iter().copied().fold(f64::INFINITY, f64::min);
    times.push(scipy(curve, us, expected).unwrap_or(f64::NAN));
    let cells: Vec<String> = times.iter().map(|time| format!("{time:.1}")).collect();
    println!(
        "| {load} | {} | {:.1}× | {:.1}× |",
        cells.join(" | "),
        best / times[1],
        best / times[2]
    );
}

fn main() {
    println!(
        "Nanoseconds a point, with {}; ratios to the fastest Rust peer.\n",
        deboor::curve::instruction_set()
    );
    println!(
        "| load | floor | `eval_into` | `eval` | curvo | curvo evaluator | truck | bspline | scipy | `eval_into` | `eval` |"
    );
    println!("{}|", "|---".repeat(11));
    let curve =
        |degree, count, rational| -> Curve<f64, 3> { random_curve(degree, count, rational, 1) };
    run("cubic, sorted", &curve(3, 100, false), true);
    run("rational cubic, sorted", &curve(3, 100, true), true);
    run("quintic, sorted", &curve(5, 100, false), true);
    run("cubic, shuffled", &curve(3, 100, false), false);
    run("cubic of 100,000, shuffled", &curve(3, 100_000, false), false);
}
