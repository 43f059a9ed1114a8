//! How far the curves across a strip of the surface sag from their chords.
//!
//! Each row of the strip's Bézier net is written as `α` times the first row, plus `β` times the
//! last, plus a rest, with `α, β ≥ 0` the same in every column. Without the rests, each curve across
//! the strip would lie on its chord. A rest `(E, e)` of the numerator and the weight moves a point
//! `X` by `(E - X e) / w`, which the largest such quotient among the control points bounds.

use crate::bounds::Bounds;
use crate::numeric::control::{Control, Mix, Ratio};
use crate::numeric::patch::Lines;
use crate::prelude::*;
use crate::real::{larger, smaller};
use crate::surface::batch::lattice::Lattice;
use crate::surface::patches::convert;

type Row = [Control<f64, 3>];

/// All patches as one net, whose rows run across one direction.
pub(super) struct Strips {
    /// The start of each non-empty span of that direction, and then the domain's end.
    breaks: Vec<f64>,
    /// How many rows each span has, and how many columns each span of the other direction.
    orders: [usize; 2],
    pub width: usize,
    pub net: Vec<Control<f64, 3>>,
    rational: bool,
    /// The net of the strip that is being measured.
    strip: Vec<Control<f64, 3>>,
    chords: Vec<Chord>,
}

/// The ends of a column of a strip.
struct Chord {
    start: Vector<3>,
    step: Vector<3>,
    weights: [f64; 2],
    /// A ball that holds the chords of this column's patch.
    center: Vector<3>,
    radius: f64,
}

impl Strips {
    pub fn of<T: Real>(lattice: &Lattice<T>) -> [Self; 2] {
        let bases = &lattice.surface.bases;
        let (mut net, mut counts) = (lattice.net.clone(), lattice.surface.counts());
        // Each pass converts along the columns, and transposes.
        let mut nets = [0, 1].map(|side| {
            let (order, width, mut converted) = (bases[side].degree() + 1, counts[1], Vec::new());
            for span in bases[side].spans() {
                let start = converted.len();
                converted.extend_from_slice(&net[(span + 1 - order) * width..(span + 1) * width]);
                convert(&bases[side], span, Lines::new([order, width], 0), &mut converted[start..]);
            }
            counts = [width, converted.len() / width];
            let columns = (0..width).flat_map(|j| converted[j..].iter().step_by(width).copied());
            net = columns.collect();
            converted
        });
        nets[0] = net;
        [0, 1].map(|side| {
            let (basis, net) = (&bases[side], core::mem::take(&mut nets[side]));
            let starts = basis.spans().map(|span| basis.knots()[span]);
            let breaks = starts.chain([basis.domain().end()]).map(T::wide).collect();
            let orders = [side, 1 - side].map(|side| bases[side].degree() + 1);
            let (width, rational) = (counts[1 - side], lattice.rational);
            Self { breaks, orders, width, net, rational, strip: Vec::new(), chords: Vec::new() }
        })
    }

    /// About how many control points a short strip works on.
    #[inline]
    pub fn effort(&self) -> usize {
        self.width * self.orders[0] * self.orders[0].div_ceil(4)
    }

    /// Whether the net parts where the span `index`, counted among those that are not empty, starts.
    #[inline]
    pub fn parts_before(&self, index: usize) -> bool {
        let rows = &self.net[(index * self.orders[0] - 1) * self.width..][..2 * self.width];
        rows[..self.width] != rows[self.width..]
    }

    /// A bound on the distance of each curve from `from` to `to` from its chord.
    #[inline]
    pub fn sag(&mut self, from: f64, to: f64) -> f64 {
        let first = self.breaks.partition_point(|&knot| knot <= from) - 1;
        let (end, size) =
            (self.breaks.partition_point(|&knot| knot < to), self.orders[0] * self.width);
        self.strip.clear();
        self.strip.extend_from_slice(&self.net[first * size..end * size]);
        let last = self.strip.len() - size;
        cut(
            &mut self.strip[last..],
            self.width,
            Ratio::new(self.breaks[end - 1], to, self.breaks[end]),
            false,
        );
        let ratio = Ratio::new(self.breaks[first], from, self.breaks[first + 1].min(to));
        cut(&mut self.strip[..size], self.width, ratio, true);
        self.find_chords();

        let (degree, mut sag) = (self.orders[0] - 1, 0.0);
        for (index, piece) in self.strip.chunks_exact(size).enumerate() {
            let rest = |row: usize| self.rest(&piece[row * self.width..][..self.width]);
            let start = if index > 0 { rest(0) } else { 0.0 };
            let ends = if index * size < last { larger(start, rest(degree)) } else { start };
            let inner = (1..degree).map(rest).fold(ends, larger);
            sag = larger(ends + (inner - ends) * self.inner_share(piece), sag);
        }
        // No two points of the local frame are further apart.
        smaller(sag, 7.0)
    }

    #[inline]
    fn find_chords(&mut self) {
        let (first, last) =
            (&self.strip[..self.width], &self.strip[self.strip.len() - self.width..]);
        self.chords.clear();
        self.chords.extend(first.iter().zip(last).map(|(a, b)| {
            let [start, end] = [a, b].map(|&control| cartesian(control, self.rational));
            Chord {
                start,
                step: end - start,
                weights: [a.weight, b.weight],
                center: start,
                radius: 0.0,
            }
        }));
        for patch in self.chords.chunks_exact_mut(self.orders[1]).filter(|_| self.rational) {
            let ends = patch.iter().flat_map(|chord| [chord.start, chord.start + chord.step]);
            let center = Bounds::around(ends.clone().map(Point::from)).center().coords;
            let radius = ends.map(|end| (end - center).norm_squared()).fold(0.0, larger).sqrt();
            patch.iter_mut().for_each(|chord| (chord.center, chord.radius) = (center, radius));
        }
    }

    /// The most that a row's rest moves a point, for the best place of the row along the chords.
    #[inline]
    fn rest(&self, row: &Row) -> f64 {
        let columns = row.iter().zip(&self.chords);
        let offsets = columns
            .clone()
            .map(|(&control, chord)| (cartesian(control, self.rational) - chord.start, chord));
        let (along, length) =
            offsets.clone().fold((0.0, f64::MIN_POSITIVE), |sums, (offset, chord)| {
                (sums.0 + offset.dot(&chord.step), sums.1 + chord.step.norm_squared())
            });
        let place = (along / length).clamp(0.0, 1.0);
        if !self.rational {
            return offsets
                .map(|(offset, chord)| (offset - chord.step * place).norm_squared())
                .fold(0.0, larger)
                .sqrt();
        }
        // With these, the weights leave no rest if they are a product of one for each direction.
        let totals = columns.clone().fold([0.0; 3], |sums, (control, chord)| {
            [sums[0] + control.weight, sums[1] + chord.weights[0], sums[2] + chord.weights[1]]
        });
        let (alpha, beta) = ((1.0 - place) * totals[0] / totals[1], place * totals[0] / totals[2]);
        let moved = |(control, chord): (&Control<f64, 3>, &Chord)| {
            let per_weight = 1.0 / control.weight;
            let [a, b] =
                [alpha * chord.weights[0] * per_weight, beta * chord.weights[1] * per_weight];
            let (offset, lack) =
                (Vector::from(control.coords) * per_weight - chord.start, 1.0 - a - b);
            (offset - chord.step * b + (chord.start - chord.center) * lack).norm()
                + chord.radius * lack.abs()
        };
        columns.map(moved).fold(0.0, larger)
    }

    /// The most that the inner rows of a piece count together, at any parameter.
    #[inline]
    fn inner_share(&self, piece: &Row) -> f64 {
        let degree = self.orders[0] - 1;
        if degree < 2 {
            return 0.0;
        }
        let (outer, mut heaviest) = (1.0 / (1_u64 << (degree - 1)) as f64, 1.0);
        if self.rational {
            let of_column = |j: usize| {
                let inner = (1..degree).map(|i| piece[i * self.width + j].weight).fold(0.0, larger);
                inner / smaller(piece[j].weight, piece[degree * self.width + j].weight)
            };
            heaviest = (0..self.width).map(of_column).fold(0.0, larger);
        }
        1.0 / (1.0 + outer / ((1.0 - outer) * heaviest))
    }
}

#[inline(always)]
fn cartesian(control: Control<f64, 3>, rational: bool) -> Vector<3> {
    Vector::from(control.coords) * if rational { 1.0 / control.weight } else { 1.0 }
}

/// De Casteljau's algorithm on whole rows: keeps the part before a place, or that `after` it.
#[inline]
fn cut(piece: &mut Row, width: usize, ratio: Ratio<f64>, after: bool) {
    let order = piece.len() / width;
    for level in (1..order).filter(|_| if after { ratio.behind > 0.0 } else { ratio.ahead > 0.0 }) {
        for step in 0..order - level {
            let row = if after { step } else { order - 2 - step };
            let (low, high) = piece[row * width..][..2 * width].split_at_mut(width);
            match after {
                true => {
                    low.iter_mut().zip(high).for_each(|(low, high)| *low = low.mix(*high, ratio))
                }
                false => low.iter().zip(high).for_each(|(low, high)| *high = low.mix(*high, ratio)),
            }
        }
    }
}
