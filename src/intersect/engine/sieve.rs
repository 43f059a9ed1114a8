//! A quick way through the commonest pairs: plane conics and cubics that only cross plainly.
//!
//! Both pieces are cut into four parts, one in each lane of a vector, and all sixteen pairs of parts
//! are tested at once. A pair is proved to be out of reach, or to cross once and clear of its ends,
//! or is cut again. If that does not soon settle them all, the pieces go to the general search.

use fearless_simd::{Simd, SimdBase, SimdFloat, SimdMask, dispatch, f64x4};
use smallvec::SmallVec;

use super::newton::crossing;
use super::scales::Scales;
use super::search::Crossings;
use crate::curve::best_level;
use crate::numeric::bezier::Bezier;
use crate::numeric::control::{Control, Mix, Ratio};
use crate::numeric::storage::Cubic;
use crate::prelude::*;
use crate::real::{larger, smaller};

/// Where a range is cut. Symmetric drawings cross at a half or a quarter, so the cuts lie beside those.
const CUTS: [f64; 5] = [0.0, 0.26, 0.515, 0.765, 1.0];

/// Parts that are still in doubt after this many cuts hold a contact that is not plain.
const MAX_DEPTH: u8 = 4;

/// Nine plain crossings take fewer cuts than this in all.
const MAX_CUTS: usize = 32;

/// Chords that meet further outside their parts than this are no start for Newton's method.
const OVERHANG: f64 = 0.1;

type Controls = [Control<f64, 2>; 4];

/// Adds every crossing of two pieces, if they are proved to share nothing else, and tells if so.
#[inline]
pub(super) fn sift<const D: usize>(
    [a, b]: [&Bezier<D>; 2],
    scales: Scales,
    found: &mut Crossings,
) -> bool {
    let (Some(first), Some(second)) = (elevated(a), elevated(b)) else { return false };
    sift_cubics(&[first, second], a.rational || b.rational, scales, found)
}

/// A plane piece of degree 2 or 3 as a cubic.
#[inline(always)]
fn elevated<const D: usize>(bezier: &Bezier<D>) -> Option<Controls> {
    // By reference: rustc 1.95 can hand two closures one copy of an argument, which the first changes.
    let plane =
        |c: &Control<f64, D>| Control { coords: [c.coords[0], c.coords[1 % D]], weight: c.weight };
    match &bezier.controls[..] {
        [a, b, c, d] if D == 2 => Some([plane(a), plane(b), plane(c), plane(d)]),
        [a, b, c] if D == 2 => {
            let handle = |end| (plane(end) + plane(b) * 2.0) * (1.0 / 3.0);
            Some([plane(a), handle(a), handle(c), plane(c)])
        }
        _ => None,
    }
}

fn sift_cubics(
    cubics: &[Controls; 2],
    rational: bool,
    scales: Scales,
    found: &mut Crossings,
) -> bool {
    let before = found.len();
    let settled = if rational {
        dispatch!(best_level(), simd => cut_and_test::<_, true>(simd, cubics, scales, found))
    } else {
        dispatch!(best_level(), simd => cut_and_test::<_, false>(simd, cubics, scales, found))
    };
    if settled.is_none() {
        found.truncate(before);
    }
    settled.is_some()
}

#[inline(always)]
fn cut_and_test<S: Simd, const WEIGHTED: bool>(
    simd: S,
    cubics: &[Controls; 2],
    scales: Scales,
    found: &mut Crossings,
) -> Option<()> {
    let bezier =
        |side: usize| Bezier { controls: Cubic::<2, WEIGHTED>(cubics[side]), rational: WEIGHTED };
    let (a, b) = (bezier(0), bezier(1));
    // Pieces that follow each other are the commonest pair that cannot be settled.
    let meets = |end: Vector<2>| {
        smaller((end - b.start()).norm_squared(), (end - b.end()).norm_squared())
            <= scales.radius() * scales.radius()
    };
    if meets(a.start()) | meets(a.end()) {
        return None;
    }
    let mut waiting = SmallVec::<[([[f64; 2]; 2], u8); 16]>::new();
    let (mut ranges, mut depth) = ([[0.0, 1.0]; 2], 1);
    for _ in 0..MAX_CUTS {
        let first = Parts::new::<WEIGHTED>(simd, &cubics[0], ranges[0], scales.reach());
        let second = Parts::new::<WEIGHTED>(simd, &cubics[1], ranges[1], scales.reach());
        let mut near = 0;
        for lane in 0..4 {
            near |= first.near(lane, &second) << (4 * lane);
        }
        while near != 0 {
            let pair = near.trailing_zeros() as usize;
            near &= near - 1;
            let parts = [first.part(pair / 4), second.part(pair % 4)];
            match cross_once([&a, &b], &parts, scales)? {
                Some(crossing) => found.push(crossing),
                None if depth == MAX_DEPTH => return None,
                None => waiting.push(([parts[0].range, parts[1].range], depth + 1)),
            }
        }
        let Some(next) = waiting.pop() else { return Some(()) };
        (ranges, depth) = next;
    }
    None
}

/// One part of a piece, with its Cartesian control points.
struct Part {
    range: [f64; 2],
    points: [Vector<2>; 4],
}

/// The one crossing of two parts; nothing inside if they must be cut, and nothing at all if that
/// would not help.
#[inline(always)]
fn cross_once<const WEIGHTED: bool>(
    pieces: [&Bezier<2, Cubic<2, WEIGHTED>>; 2],
    [a, b]: &[Part; 2],
    scales: Scales,
) -> Option<Option<([f64; 2], f64)>> {
    let chords = [a.points[3] - a.points[0], b.points[3] - b.points[0]];
    let (area, offset) = (chords[0].perp(&chords[1]), b.points[0] - a.points[0]);
    let guess = [offset.perp(&chords[1]) / area, offset.perp(&chords[0]) / area];
    // The legs span every tangent. If each of one part passes each of the other's on the same side,
    // the parts cross at most once: a chord between two crossings would lie in both cones.
    let (mut least, mut longest) = (f64::INFINITY, [0.0; 2]);
    for i in 0..3 {
        let leg = a.points[i + 1] - a.points[i];
        for j in 0..3 {
            least = smaller(leg.perp(&(b.points[j + 1] - b.points[j])) * area, least);
        }
        longest[0] = larger(leg.norm_squared(), longest[0]);
        longest[1] = larger((b.points[i + 1] - b.points[i]).norm_squared(), longest[1]);
    }
    let is_within = |t: f64| (t - 0.5).abs() <= 0.5 + OVERHANG;
    if !((least > 0.0) & is_within(guess[0]) & is_within(guess[1])) {
        return Some(None);
    }
    let at = |part: &Part, t: f64| part.range[0] + (part.range[1] - part.range[0]) * t;
    let holds = |part: &Part, t: f64| (part.range[0] <= t) & (t <= part.range[1]);
    let start = [at(a, guess[0]).clamp(0.0, 1.0), at(b, guess[1]).clamp(0.0, 1.0)];
    let Some((t, distance)) = crossing(pieces, start) else { return Some(None) };
    if !(holds(a, t[0]) & holds(b, t[1])) {
        return Some(None);
    }
    // The parts are out of reach of each other beyond twice the radius over the sine of their angle.
    let sine_squared = (least / area) * (least / area) / (longest[0] * longest[1]);
    let point = pieces[0].eval(t[0]);
    let mut nearest = f64::INFINITY;
    for end in [a.points[0], a.points[3], b.points[0], b.points[3]] {
        nearest = smaller((end - point).norm_squared(), nearest);
    }
    let is_clear = nearest * sine_squared > 4.0 * scales.radius() * scales.radius();
    (is_clear & (distance <= scales.tolerance)).then_some(Some((t, distance)))
}

/// Four parts of a piece, one in each lane.
struct Parts<S: Simd> {
    range: [f64x4<S>; 2],
    points: [[f64x4<S>; 2]; 4],
    /// For each axis, the ends of the box, grown by half the reach.
    sides: [[f64x4<S>; 2]; 2],
    /// A vector across the chord, and its products with the sides of the slab within reach.
    normal: [f64x4<S>; 2],
    slab: [f64x4<S>; 2],
}

impl<S: Simd> Parts<S> {
    #[inline(always)]
    fn new<const WEIGHTED: bool>(
        simd: S,
        cubic: &Controls,
        [start, end]: [f64; 2],
        reach: f64,
    ) -> Self {
        let one = f64x4::splat(simd, 1.0);
        let cuts = [f64x4::from_slice(simd, &CUTS[..4]), f64x4::from_slice(simd, &CUTS[1..])];
        let range =
            [(one - cuts[0]) * start + cuts[0] * end, (one - cuts[1]) * start + cuts[1] * end];
        let from = Ratio { behind: range[0], ahead: one - range[0] };
        let to = Ratio { behind: range[1], ahead: one - range[1] };
        let mut whole = [Control::<_, 2, WEIGHTED>::filled(one); 4];
        for (lanes, control) in whole.iter_mut().zip(cubic) {
            lanes.coords = [one * control.coords[0], one * control.coords[1]];
            lanes.weight = one * control.weight;
        }
        // The control points are the blossom at `from` three times to none, and else at `to`.
        let (early, late) = (twice(&whole, from), twice(&whole, to));
        let points = [
            early[0].mix(early[1], from).project(),
            early[0].mix(early[1], to).project(),
            late[0].mix(late[1], from).project(),
            late[0].mix(late[1], to).project(),
        ];
        let normal = [points[0][1] - points[3][1], points[3][0] - points[0][0]];
        let [low, high] = levels(&points, normal);
        let margin = (normal[0].abs() + normal[1].abs()) * reach;
        let mut sides = [[one; 2]; 2];
        for axis in 0..2 {
            let [low, high] = extremes(
                #[inline(always)]
                |i| points[i][axis],
            );
            sides[axis] = [low - reach / 2.0, high + reach / 2.0];
        }
        Self { range, points, sides, normal, slab: [low - margin, high + margin] }
    }

    /// A bit for each part of `other` that neither the boxes nor the slabs part from this one's `lane`.
    #[inline(always)]
    fn near(&self, lane: usize, other: &Self) -> u64 {
        let boxes = overlap(spread(self.sides[0], lane), other.sides[0])
            & overlap(spread(self.sides[1], lane), other.sides[1]);
        if boxes == 0 {
            return 0;
        }
        let mut points = self.points;
        for point in &mut points {
            *point = spread(*point, lane);
        }
        boxes
            & overlap(levels(&points, other.normal), other.slab)
            & overlap(levels(&other.points, spread(self.normal, lane)), spread(self.slab, lane))
    }

    #[inline(always)]
    fn part(&self, lane: usize) -> Part {
        let mut points = [Vector::zeros(); 4];
        for (point, lanes) in points.iter_mut().zip(&self.points) {
            *point = Vector::from(pick(lanes, lane));
        }
        Part { range: pick(&self.range, lane), points }
    }
}

/// Two levels of de Casteljau's triangle.
#[inline(always)]
fn twice<N: Copy, C: Mix<N>>([a, b, c, d]: &[C; 4], at: Ratio<N>) -> [C; 2] {
    let middle = b.mix(*c, at);
    [a.mix(*b, at).mix(middle, at), middle.mix(c.mix(*d, at), at)]
}

/// The least and the greatest product of `normal` with the points.
#[inline(always)]
fn levels<S: Simd>(points: &[[f64x4<S>; 2]; 4], normal: [f64x4<S>; 2]) -> [f64x4<S>; 2] {
    extremes(
        #[inline(always)]
        |i| points[i][0].mul_add(normal[0], points[i][1] * normal[1]),
    )
}

#[inline(always)]
fn extremes<S: Simd>(value: impl Fn(usize) -> f64x4<S>) -> [f64x4<S>; 2] {
    let (a, b, c, d) = (value(0), value(1), value(2), value(3));
    [a.min(b).min(c.min(d)), a.max(b).max(c.max(d))]
}

/// A bit for each lane in which two ranges share a number.
#[inline(always)]
fn overlap<S: Simd>(a: [f64x4<S>; 2], b: [f64x4<S>; 2]) -> u64 {
    (a[0].simd_le(b[1]) & b[0].simd_le(a[1])).to_bitmask()
}

#[inline(always)]
fn pick<S: Simd>(pair: &[f64x4<S>; 2], lane: usize) -> [f64; 2] {
    [pair[0].as_slice()[lane], pair[1].as_slice()[lane]]
}

/// One lane in all of them.
#[inline(always)]
fn spread<S: Simd>(pair: [f64x4<S>; 2], lane: usize) -> [f64x4<S>; 2] {
    let [a, b] = pick(&pair, lane);
    [f64x4::splat(pair[0].simd, a), f64x4::splat(pair[0].simd, b)]
}
