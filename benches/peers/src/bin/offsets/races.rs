//! The built-in shapes, and the tables of times.

use std::f64::consts::TAU;

use deboor::arcs::Segment;
use deboor::{Curve2, Domain};
use deboor_peers::{is_test, race, random_curve, runner, to_kurbo};
use kurbo::simplify::{SimplifyOptLevel, SimplifyOptions, simplify_bezpath};

use crate::solvers::{Contours, Job};

#[path = "../../../../../examples/outlines/font.rs"]
mod font;

/// A closed outline of `count` lines and arcs, from the radius and the bulge at each index and angle.
fn outline(count: usize, distance: f64, mut at: impl FnMut(usize, f64) -> (f64, f64)) -> Job {
    let angles = (0..count).map(|i| (i, i as f64 * TAU / count as f64));
    let vertices: Vec<_> = angles
        .map(|(i, a)| (a, at(i, a)))
        .map(|(a, (r, bulge))| ([r * a.cos(), r * a.sin()], bulge))
        .collect();
    let segment = |i: usize| Segment {
        start: vertices[i].0.into(),
        end: vertices[(i + 1) % count].0.into(),
        bulge: vertices[i].1,
    };
    let edges: Vec<_> = (0..count).map(|i| segment(i).to_curve().unwrap()).collect();
    Job {
        curves: vec![Curve2::from_beziers(&edges, 1e-9).unwrap()],
        stroke: false,
        distance,
        tolerance: 1e-3,
    }
}

fn shapes(count: usize) -> [(&'static str, Job); 5] {
    let (step, mut random) = (TAU * 100.0 / count as f64, fastrand::Rng::with_seed(1));
    let tooth =
        |i: usize, _| (100.0 + [0.0, 2.0, 2.0, 0.0][i % 4] * step, [0.0, 0.3, 0.0, -0.2][i % 4]);
    let flower = |a: f64| 100.0 + 20.0 * (7.0 * a).sin();
    [
        ("gear, by a third of an edge", outline(count, step / 3.0, tooth)),
        ("gear, by a tenth of its radius", outline(count, 10.0, tooth)),
        ("flattened flower, grown by a tenth", outline(count, 10.0, |_, a| (flower(a), 0.0))),
        ("flattened flower, shrunk by a fifth", outline(count, -20.0, |_, a| (flower(a), 0.0))),
        (
            "rough flower, grown by a tenth",
            outline(count, 10.0, |_, a| (flower(a) + step * random.f64(), 0.0)),
        ),
    ]
}

/// How far some points of a result are from the distance, at most, in tolerances.
fn error(job: &Job, found: &Contours) -> f64 {
    let indices: Vec<_> = job.curves.iter().map(Curve2::closest_point_index).collect();
    let edges: Vec<_> = found.iter().flatten().collect();
    let probed = edges.iter().step_by(edges.len() / 300 + 1);
    let points = probed.flat_map(|e| (0..7).map(|i| e.eval(e.domain().at(f64::from(i) / 7.0))));
    let errors = points.map(Result::unwrap).map(|point| {
        let distances = indices.iter().map(|index| index.closest_point(&point).unwrap().distance);
        (distances.fold(f64::MAX, f64::min) - job.distance.abs()).abs()
    });
    errors.fold(0.0, f64::max) / job.tolerance
}

/// The time in milliseconds, the number of spans and the [`error`] of each solver.
fn contest<const N: usize>(job: &Job, names: [&str; N]) -> [[f64; 3]; N] {
    let (mut runners, results): (Vec<_>, Vec<_>) =
        names.iter().map(|name| job.solver(name)).unzip();
    let times = race(&mut runners);
    std::array::from_fn(|i| {
        let Some(found) = &results[i] else { return [f64::NAN; 3] };
        let spans: usize = found.iter().flatten().map(|edge| edge.segments().count()).sum();
        [times[i] / 1e6, spans as f64, error(job, found)]
    })
}

fn begin_table(columns: &str) {
    println!("\n| {columns} |\n{}|", "|---".repeat(columns.split('|').count()));
}

fn counts() -> &'static [usize] {
    if is_test() { &[100] } else { &[100, 1000, 10_000] }
}

pub fn parts() {
    begin_table("shape | edges | ms | spans | error | cavalier ms | spans | error | our speed");
    let shapes: Vec<_> = counts().iter().map(|&count| shapes(count)).collect();
    for index in 0..shapes[0].len() {
        for (count, shapes) in counts().iter().zip(&shapes) {
            let (name, job) = &shapes[index];
            let both = contest(job, ["offset alone", "cavalier"]);
            let cells = both.map(|[ms, spans, error]| format!("{ms:.2} | {spans} | {error:.1}"));
            println!(
                "| {name} | {count} | {} | {:.2}× |",
                cells.join(" | "),
                both[1][0] / both[0][0]
            );
        }
    }
}

pub fn growth() {
    let loads = |count: usize| {
        let mut loads = Vec::from(shapes(count));
        let rough = loads[loads.len() - 1].1.clone();
        let spline = Curve2::closed(3, rough.curves[0].knot_points().skip(1)).unwrap();
        loads.push(("rough flower, stroked", Job { stroke: true, ..rough.clone() }));
        loads.push(("rough flower as a cubic, grown", Job { curves: vec![spline], ..rough }));
        loads
    };
    begin_table("shape | ms at 100 edges | 1,000 | 10,000 | 100,000 | steepest step");
    let counts = counts().iter().chain((!is_test()).then_some(&100_000));
    let loads: Vec<_> = counts.map(|&count| loads(count)).collect();
    for (index, (name, _)) in loads[0].iter().enumerate() {
        let runners = loads.iter().map(|loads| loads[index].1.solver("offset alone").0);
        let times = race(&mut runners.collect::<Vec<_>>());
        let cells: String = times.iter().map(|time| format!(" {:.2} |", time / 1e6)).collect();
        let steepest = times.windows(2).map(|pair| pair[1] / pair[0]).fold(1.0, f64::max);
        println!("| {name} |{cells} {steepest:.1}× |");
    }
}

pub fn begin_kurbo_table() {
    begin_table("job | ms | spans | error | kurbo ms | spans | error | our speed | at worst");
}

/// Prints the mean times and numbers of spans, and the largest errors.
pub fn beside_kurbo(name: &str, jobs: &[Job]) {
    let all: Vec<_> = jobs.iter().map(|job| contest(job, ["deboor", "kurbo"])).collect();
    let mean =
        |i: usize, k: usize| all.iter().map(|both| both[i][k]).sum::<f64>() / all.len() as f64;
    let cells = [0, 1].map(|i| {
        let error = all.iter().map(|both| both[i][2]).fold(0.0, f64::max);
        format!("{:.2} | {:.0} | {error:.1}", mean(i, 0), mean(i, 1))
    });
    let worst = all.iter().map(|both| both[1][0] / both[0][0]).fold(f64::MAX, f64::min);
    println!("| {name} | {} | {:.2}× | {worst:.2}× |", cells.join(" | "), mean(1, 0) / mean(0, 0));
}

pub fn glyphs() {
    let face = ttf_parser::Face::parse(dejavu::serif::regular(), 0).unwrap();
    let letters = if is_test() { "g" } else { "aegsBQRW8&@%" };
    begin_kurbo_table();
    for (name, stroke, distance) in
        [("grown", false, 70.0), ("shrunk", false, -40.0), ("stroked", true, 50.0)]
    {
        for tolerance in [1.0, 0.01] {
            let job = |letter| {
                let curves = font::contours(&face, face.glyph_index(letter).unwrap(), 0.0).unwrap();
                Job { curves, stroke, distance, tolerance }
            };
            let jobs: Vec<_> = letters.chars().map(job).collect();
            beside_kurbo(&format!("{name}, within {tolerance}"), &jobs);
        }
    }
}

pub fn simplify() {
    begin_table("curve | tolerance | spans | ms | kurbo | ms | kurbo, optimising | ms");
    let spiral = Curve2::from_fn(
        Domain::new(0.0, 30.0).unwrap(),
        |u| [u * u.cos() / 30.0, u * u.sin() / 30.0],
        1e-8,
    );
    let scribble = random_curve::<f64, 2>(5, 30, false, 1).approximate(3, 1e-7);
    for (name, curve) in [("spiral", spiral.unwrap()), ("scribble", scribble.unwrap())] {
        let spans = curve.to_beziers().unwrap();
        let path =
            kurbo::BezPath::from_path_segments(spans.iter().map(|span| to_kurbo(span).into()));
        for tolerance in [1e-3, 1e-5].into_iter().take(if is_test() { 1 } else { 2 }) {
            let ours = || curve.simplify(3, tolerance).unwrap().segments().count();
            let theirs = |level| {
                simplify_bezpath(&path, tolerance, &SimplifyOptions::default().opt_level(level))
                    .segments()
                    .count()
            };
            let (quick, best) =
                (|| theirs(SimplifyOptLevel::Subdivide), || theirs(SimplifyOptLevel::Optimize));
            let times = race(&mut [runner(ours), runner(quick), runner(best)]);
            let cells = [ours(), quick(), best()]
                .into_iter()
                .zip(times)
                .map(|(count, time)| format!(" {count} | {:.1} |", time / 1e6));
            println!(
                "| {name} of {} spans | {tolerance:e} |{}",
                spans.len(),
                cells.collect::<String>()
            );
        }
    }
}
