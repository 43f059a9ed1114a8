//! Time and peak memory of chaining and of `to_arcs`, at a size and ten times that.

use deboor::Curve2;
use deboor::contour::chain;
use deboor_peers::{growth_table, runner, wavy_curve};

#[global_allocator]
static MEMORY: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

type Side = [[f64; 2]; 2];

/// Lines in any order and direction, with each coordinate off by up to 1e-4.
fn scrambled(sides: impl Iterator<Item = Side>) -> Vec<Curve2> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut sides: Vec<_> = sides.collect();
    rng.shuffle(&mut sides);
    let line = |mut side: Side| {
        rng.shuffle(&mut side);
        let [start, end] = side.map(|end| end.map(|x| x + 1e-4 * rng.f64()));
        Curve2::line(start, end).unwrap()
    };
    sides.into_iter().map(line).collect()
}

/// The sides of unit squares in rows, `pitch` apart.
fn squares(count: usize, pitch: f64) -> Vec<Curve2> {
    let width = (count / 4).isqrt();
    let corner = |square: usize, corner: usize| {
        let [x, y] = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]][corner % 4];
        [x + pitch * (square % width) as f64, y + pitch * (square / width) as f64]
    };
    scrambled((0..count).map(|side| [corner(side / 4, side), corner(side / 4, side + 1)]))
}

fn ring(count: usize) -> Vec<Curve2> {
    let corner = |i: usize| {
        let (sin, cos) = (std::f64::consts::TAU * i as f64 / count as f64).sin_cos();
        [cos, sin].map(|x| x * count as f64)
    };
    scrambled((0..count).map(|side| [corner(side), corner(side + 1)]))
}

fn main() {
    growth_table(&MEMORY, "pieces", 100_000, |count| {
        let chaining = |pieces: Vec<Curve2>| runner(move || chain(&pieces, 1e-3).unwrap());
        let wave = wavy_curve(count, 1);
        vec![
            ("chain, one loop", chaining(ring(count))),
            ("chain, squares apart", chaining(squares(count, 2.0))),
            ("chain, squares that share their sides", chaining(squares(count, 1.0))),
            ("to_arcs, spans of a wavy cubic", runner(move || wave.to_arcs(1e-2).unwrap())),
        ]
    });
}
