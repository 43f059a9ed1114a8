//! Crowded outlines, which cross or overlap far more often than their result shows, and mitred
//! offsets beside round ones.
//!
//! An argument keeps only the rows whose names contain it.

use std::f64::consts::{PI, TAU};

use deboor::offset::{Cap, Join, Stroke};
use deboor::region::FillRule;
use deboor::{Curve2, Region};
use deboor_peers::{Runner, cost, is_test, runner};

#[global_allocator]
static MEMORY: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

const TOLERANCE: f64 = 1e-3;

/// A name, the larger count, and the work for a count.
type Load = (&'static str, usize, fn(usize) -> Runner<'static>);

const LOADS: [Load; 15] = [
    ("circles on a grid, grown by 20", 1024, |n| growing(on_a_grid(n, disc), 20.0, Join::Round)),
    ("squares on a grid, mitred by 20", 1024, |n| {
        growing(on_a_grid(n, square), 20.0, Join::Miter(4.0))
    }),
    ("`union_all` of discs in a row", 1000, |n| uniting(spread(n, |t| disc([10.0 * t, 0.0])))),
    ("`union_all` of squares on a diagonal", 1000, |n| uniting(spread(n, |t| square([t, t])))),
    ("discs in a row, as one region", 1000, |n| filling(spread(n, |t| disc([10.0 * t, 0.0])))),
    ("concentric circles", 2000, |n| {
        filling(spread(n, |t| Curve2::circle([0.0; 2], 1.0 + t * n as f64).unwrap()))
    }),
    ("nested slanted ellipses", 2000, |n| {
        filling(spread(n, |t| {
            let size = 1.0 + t * n as f64;
            Curve2::ellipse([0.0; 2], [2.0 * size, size], [-0.3 * size, 0.6 * size]).unwrap()
        }))
    }),
    ("copies of one circle", 300, |n| filling(vec![disc([0.0; 2]); n])),
    ("rotated copies of one circle", 300, |n| {
        filling(spread(n, |t| Curve2::arc([0.0; 2], 1.0, t * TAU, TAU).unwrap()))
    }),
    ("long slanted strips", 5000, |n| {
        filling(spread(n, |t| {
            let width = 0.5 / n as f64;
            let corners = [[t, 0.0], [t + width, 0.0], [t + width + 9.0, 9.0], [t + 9.0, 9.0]];
            Curve2::closed(1, corners).unwrap()
        }))
    }),
    ("a star of long spikes", 10_000, |n| {
        filling(vec![polar(2 * n, |i| if i % 2 == 0 { 100.0 } else { 1.0 })])
    }),
    ("square dashes along a loop", 1000, |n| {
        let path = Curve2::bezier([[0.0, 0.0], [9.0, 6.0], [-5.0, 6.0], [4.0, 0.0]]).unwrap();
        stroking(vec![path], Stroke::new(1.0).cap(Cap::Square).dashes([10.0 / n as f64; 2], 0.0))
    }),
    ("round dashes along a circle", 1000, |n| {
        stroking(vec![disc([0.0; 2])], Stroke::new(1.0).dashes([PI / n as f64; 2], 0.0))
    }),
    ("strokes through one point", 1000, |n| stroking(diameters(n), Stroke::new(1.0))),
    ("thin strokes through one point", 1000, |n| {
        stroking(diameters(n), Stroke::new(10.0 / n as f64).cap(Cap::Butt))
    }),
];

fn disc(center: [f64; 2]) -> Curve2 {
    Curve2::circle(center, 1.0).unwrap()
}

fn square([x, y]: [f64; 2]) -> Curve2 {
    Curve2::closed(1, [[x, y], [x + 2.0, y], [x + 2.0, y + 2.0], [x, y + 2.0]]).unwrap()
}

/// The curves for `count` even steps from 0 towards 1.
fn spread(count: usize, curve: impl Fn(f64) -> Curve2) -> Vec<Curve2> {
    (0..count).map(|i| curve(i as f64 / count as f64)).collect()
}

fn on_a_grid(count: usize, curve: fn([f64; 2]) -> Curve2) -> Vec<Curve2> {
    let side = count.isqrt();
    (0..side * side).map(|i| curve([i % side, i / side].map(|step| 3.0 * step as f64))).collect()
}

fn diameters(count: usize) -> Vec<Curve2> {
    spread(count, |t| {
        let (sin, cos) = (t * PI).sin_cos();
        Curve2::line([-10.0 * cos, -10.0 * sin], [10.0 * cos, 10.0 * sin]).unwrap()
    })
}

/// A polygon with its vertices at even angles.
fn polar(count: usize, mut radius: impl FnMut(usize) -> f64) -> Curve2 {
    let vertex = |i| {
        let (sin, cos) = (TAU * i as f64 / count as f64).sin_cos();
        let radius = radius(i);
        [radius * cos, radius * sin]
    };
    Curve2::closed(1, (0..count).map(vertex)).unwrap()
}

fn fill(outlines: &[Curve2]) -> Region {
    Region::new(outlines, FillRule::NonZero).unwrap()
}

fn filling(outlines: Vec<Curve2>) -> Runner<'static> {
    runner(move || fill(&outlines))
}

fn uniting(outlines: Vec<Curve2>) -> Runner<'static> {
    let regions: Vec<_> = outlines.chunks(1).map(fill).collect();
    runner(move || Region::union_all(&regions).unwrap())
}

fn growing(outlines: Vec<Curve2>, distance: f64, join: Join) -> Runner<'static> {
    let region = fill(&outlines);
    runner(move || region.offset_with(distance, join, TOLERANCE).unwrap())
}

fn stroking(curves: Vec<Curve2>, pen: Stroke) -> Runner<'static> {
    runner(move || pen.outline(&curves, TOLERANCE).unwrap())
}

fn is_wanted(name: &str) -> bool {
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with("--"));
    filter.is_none_or(|filter| name.contains(&filter))
}

fn growth() {
    println!("| load | count | ms | MB | time beside a tenth | memory beside a tenth |");
    println!("{}|", "|---".repeat(6));
    for (name, count, load) in LOADS.into_iter().filter(|load| is_wanted(load.0)) {
        let count = if is_test() { 40 } else { count };
        let small = cost(&MEMORY, &mut load(count / 10));
        let [time, peak] = cost(&MEMORY, &mut load(count));
        let [slower, larger] = [time / small[0], peak / small[1]];
        println!("| {name} | {count} | {time:.1} | {peak:.1} | {slower:.1}× | {larger:.1}× |");
    }
}

fn miters() {
    let count = if is_test() { 200 } else { 20_000 };
    let mut rng = fastrand::Rng::with_seed(1);
    let outlines = [
        ("smooth", polar(count, |i| 100.0 + 10.0 * (7.0 * TAU * i as f64 / count as f64).sin())),
        ("gear", polar(count, |i| if i % 4 < 2 { 100.0 } else { 99.9 })),
        ("rough", polar(count, |_| 100.0 + 0.2 * rng.f64())),
    ];
    println!("\n| outline | vertices | distance | round, ms | mitred, ms | mitred beside round |");
    println!("{}|", "|---".repeat(6));
    for (name, outline) in outlines.into_iter().filter(|outline| is_wanted(outline.0)) {
        for distance in [0.01, 1.0, -1.0, 10.0] {
            let [round, mitred] = [Join::Round, Join::Miter(4.0)]
                .map(|join| cost(&MEMORY, &mut growing(vec![outline.clone()], distance, join))[0]);
            let ratio = mitred / round;
            println!("| {name} | {count} | {distance} | {round:.1} | {mitred:.1} | {ratio:.1}× |");
        }
    }
}

fn main() {
    growth();
    miters();
}
