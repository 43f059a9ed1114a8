//! Time and peak memory of each whole-curve and whole-file operation, at a size and ten times that.

use std::hint::black_box;

use deboor::fit::LeastSquares;
use deboor::io::{Drawing, dxf, svg};
use deboor::measure::Normal;
use deboor::{Contour, Curve2, Domain, Function, intersect};
use deboor_peers::{Runner, is_test, runner, wavy_curve};

#[global_allocator]
static MEMORY: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

fn cost(mut work: Runner) -> [f64; 2] {
    deboor_peers::cost(&MEMORY, &mut work)
}

/// The operations that are measured up to a million control points.
fn large(count: usize) -> Vec<(&'static str, [f64; 2])> {
    let curve = wavy_curve(count, 1);
    let points = || black_box(curve.control_points()).iter().copied();
    let middles: Vec<f64> = curve.segments().map(|segment| segment.at(0.5)).collect();
    vec![
        ("interpolate", cost(runner(|| Curve2::interpolate(3, points()).unwrap()))),
        ("least squares", cost(runner(|| LeastSquares::new(3).fit(points(), count / 10).unwrap()))),
        ("insert_knots", cost(runner(|| curve.insert_knots(&middles).unwrap()))),
        ("elevate_degree", cost(runner(|| curve.elevate_degree(1).unwrap()))),
        ("fit_within", cost(runner(|| LeastSquares::new(3).fit_within(points(), 0.9).unwrap()))),
        ("flatten", cost(runner(|| curve.flatten(1e-2).unwrap()))),
    ]
}

fn medium(count: usize) -> Vec<(&'static str, [f64; 2])> {
    let (curve, other) = (wavy_curve(count, 1), wavy_curve(count, 2));
    let (elevated, beziers) = (curve.elevate_degree(1).unwrap(), curve.to_beziers().unwrap());
    let plane: Drawing<2> = beziers.iter().cloned().collect();
    let space: Drawing<3> = beziers.iter().map(Curve2::with_dimension).collect();
    let (svg_text, dxf_text) = (svg::write(&plane, 1e-3).unwrap(), dxf::write(&space).unwrap());
    let json = serde_json::to_string(&curve).unwrap();
    let points = || curve.control_points().iter().copied();
    let line = intersect::Line::new([0.0, 0.0], [1.0, 0.0]).unwrap();
    let (xs, ys): (Vec<_>, Vec<_>) = points().map(|point| (point.x, point.y)).unzip();
    let (rail, length) = (curve.with_dimension::<3>(), count as f64 / 4.0);
    let zigzag = Contour::new(&[Curve2::polyline(points()).unwrap()], 1e-9).unwrap();
    let wave = |u: f64| [u, u.sin()];
    vec![
        ("remove_knots", cost(runner(|| curve.remove_knots(0.1).unwrap()))),
        ("reduce_degree", cost(runner(|| elevated.reduce_degree(1, 1e-6).unwrap()))),
        ("approximate", cost(runner(|| curve.approximate(2, 1e-2).unwrap()))),
        ("reverse", cost(runner(|| curve.reverse().unwrap()))),
        ("to_beziers", cost(runner(|| curve.to_beziers().unwrap()))),
        ("join_many", cost(runner(|| Curve2::join_many(&beziers, 1e-6).unwrap()))),
        ("fit_within", cost(runner(|| LeastSquares::new(3).fit_within(points(), 0.9).unwrap()))),
        ("bounds", cost(runner(|| curve.bounds()))),
        ("length_table", cost(runner(|| curve.length_table(1e-3).unwrap()))),
        ("closest_point_index", cost(runner(|| curve.closest_point_index()))),
        ("inflections", cost(runner(|| curve.inflections()))),
        ("max_curvature", cost(runner(|| curve.max_curvature().unwrap()))),
        (
            "frame_table",
            cost(runner(|| {
                rail.frame_table(Normal::Carried([0.0, 0.0, 1.0].into()), 1e-2).unwrap()
            })),
        ),
        ("Function::pchip", cost(runner(|| Function::pchip(&xs, &ys).unwrap()))),
        ("Function::smooth", cost(runner(|| Function::smooth(&xs, &ys, 1.0).unwrap()))),
        (
            "from_fn",
            cost(runner(|| {
                Curve2::from_fn(Domain::new(0.0, length).unwrap(), wave, 1e-4).unwrap()
            })),
        ),
        ("simplify", cost(runner(|| curve.simplify(3, 0.1).unwrap()))),
        ("offset of a curve", cost(runner(|| curve.offset(0.1, 1e-2).unwrap()))),
        ("fillet", cost(runner(|| zigzag.fillet(0.1, 1e-6).unwrap()))),
        ("intersect", cost(runner(|| curve.intersect(&other).unwrap()))),
        ("intersect, with a copy", cost(runner(|| curve.intersect(&curve).unwrap()))),
        ("intersect_line", cost(runner(|| curve.intersect_line(&line).unwrap()))),
        ("self_intersect", cost(runner(|| curve.self_intersect().unwrap()))),
        ("all_pairs", cost(runner(|| intersect::all_pairs(&beziers).unwrap()))),
        ("DXF, write", cost(runner(|| dxf::write(&space).unwrap()))),
        ("DXF, read", cost(runner(|| dxf::read(dxf_text.as_bytes()).unwrap()))),
        ("DXF, write_arcs", cost(runner(|| dxf::write_arcs(&plane, 1e-2).unwrap()))),
        ("SVG, write", cost(runner(|| svg::write(&plane, 1e-3).unwrap()))),
        ("SVG, read", cost(runner(|| svg::read(svg_text.as_bytes()).unwrap()))),
        ("JSON, read", cost(runner(|| serde_json::from_str::<Curve2>(&json).unwrap()))),
    ]
}

fn main() {
    println!(
        "| operation | control points | ms | MB | time beside a tenth | memory beside a tenth |\n{}|",
        "|---".repeat(6)
    );
    for (count, costs) in [(1_000_000, large as fn(_) -> _), (100_000, medium)] {
        let count = if is_test() { 1000 } else { count };
        for ((_, small), (name, [time, memory])) in costs(count / 10).into_iter().zip(costs(count))
        {
            let growth =
                [time / small[0], if memory == small[1] { 1.0 } else { memory / small[1] }];
            println!(
                "| {name} | {count} | {time:.1} | {memory:.1} | {:.1}× | {:.1}× |",
                growth[0], growth[1]
            );
        }
    }
}
