//! The errors of the cells between the lines.
//!
//! Apart from the sags, a point of a cell is a mean of its corners `A B C D`, with masses for which
//! `a c = ρ b d`, where `ρ` is that ratio of the corners' weights. Let `X` on `BD`, at the fraction
//! `x`, be nearest to `Y` on `AC`. Moving the mass that `B` and `D` have in `X` over to `Y` brings
//! the point onto a triangle on `AC`, and that mass is at most `1 / (1 + 2 √(ρ x (1 - x)))`. The
//! move keeps the cell's border, so it reaches every point of both triangles.

use crate::prelude::*;
use crate::real::larger;
use crate::surface::batch::lattice::Node;

/// The most parts into which one round cuts a strip.
const MAX_PARTS: f64 = 4.0;

pub(super) struct Errors {
    /// For each strip of each direction, its sag and half the largest twist of its cells.
    pub loads: [Vec<f64>; 2],
    /// Into how many parts each should be cut for its cells to pass.
    pub parts: [Vec<usize>; 2],
}

impl Errors {
    /// Measures a grid. The gap between the two sides of a crease has no sag, and no cells.
    #[inline]
    pub fn measure(
        nodes: &[Node],
        sags: &[Vec<Option<f64>>; 2],
        rational: bool,
        tolerance: f64,
    ) -> Self {
        let width = sags[1].len() + 1;
        let mut loads = sags.each_ref().map(|sags| vec![0.0; sags.len()]);
        let mut excess = loads.clone();
        for (i, sag) in sags[0].iter().enumerate() {
            let Some(in_u) = *sag else { continue };
            let rows =
                nodes[i * width..][..width].windows(2).zip(nodes[(i + 1) * width..].windows(2));
            for (j, ((low, high), sag)) in rows.zip(&sags[1]).enumerate() {
                let Some(in_v) = *sag else { continue };
                let twist = twist([&low[0], &high[0], &high[1], &low[1]], rational);
                let shares = [in_u + twist / 2.0, in_v + twist / 2.0];
                loads[0][i] = larger(shares[0], loads[0][i]);
                loads[1][j] = larger(shares[1], loads[1][j]);
                if shares[0] + shares[1] > tolerance {
                    // Either strip would do for a twist. Both are cut only if one is not enough.
                    let both = shares[0].min(shares[1]) > 0.6 * tolerance;
                    for (side, strip) in [(0, i), (1, j)] {
                        if both || side == usize::from(shares[1] > shares[0]) {
                            excess[side][strip] =
                                larger(2.0 * shares[side] / tolerance, excess[side][strip]);
                        }
                    }
                }
            }
        }
        let count = |excess: f64| {
            if excess > 0.0 { excess.sqrt().ceil().clamp(2.0, MAX_PARTS) as usize } else { 1 }
        };
        Self { loads, parts: excess.map(|excess| excess.into_iter().map(count).collect()) }
    }
}

/// A bound on the distance between the bilinear patch of four corners and either pair of triangles.
#[inline(always)]
fn twist([a, b, c, d]: [&Node; 4], rational: bool) -> f64 {
    let (first, second, side) = (c.point - a.point, d.point - b.point, b.point - a.point);
    let normal = first.cross(&second);
    let per_square = 1.0 / larger(normal.norm_squared(), f64::MIN_POSITIVE);
    let (mut y, mut x) = (
        side.cross(&second).dot(&normal) * per_square,
        side.cross(&first).dot(&normal) * per_square,
    );
    if !(0.0 < x && x < 1.0 && 0.0 < y && y < 1.0) {
        let foot = |offset: Vector<3>, along: &Vector<3>| {
            (offset.dot(along) / larger(along.norm_squared(), f64::MIN_POSITIVE)).clamp(0.0, 1.0)
        };
        y = foot(side + second * x.clamp(0.0, 1.0), &first);
        x = foot(first * y - side, &second);
    }
    let ratio = if rational { a.weight / b.weight * (c.weight / d.weight) } else { 1.0 };
    let balance = (ratio * x * (1.0 - x)).min(y * (1.0 - y) / ratio);
    (side + second * x - first * y).norm() / (1.0 + 2.0 * balance.sqrt())
}
