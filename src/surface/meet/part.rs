//! A part of a patch, and what its control points prove about it.

use alloc::rc::Rc;
use core::cell::OnceCell;

use smallvec::SmallVec;

use crate::bounds::Bounds;
use crate::numeric::patch::{Cell, Lines, Patch};
use crate::prelude::*;
use crate::real::{larger, smaller};

/// A leg of the net that is shorter than this is a pole, and has no direction.
const POLE: f64 = 64.0 * f64::EPSILON;

/// A flat part counts as bent by this much, so that it is halved when it is far larger than another.
const LEAST_BEND: f64 = 0.02;

/// A part of at least this share of its patch keeps its halves, since it meets many others.
const KEPT: f64 = 1.0 / 32.0;

pub(super) struct Part {
    pub patch: Patch<3>,
    /// Its parameters on the whole patch.
    pub cell: Cell,
    pub points: SmallVec<[Vector<3>; 16]>,
    pub bounds: Bounds<f64, 3>,
    pub normal: Vector<3>,
    /// The tangent of the half angle of a cone about `normal` that holds all its normals, or infinity.
    pub tilt: f64,
    /// About its length along each parameter.
    pub lengths: [f64; 2],
    /// The normal and the two directions across its sides, each with the range of the part along it.
    slabs: [(Vector<3>, [f64; 2]); 3],
    /// The parameter along which it bends most.
    bent_side: usize,
    /// Its halves along each parameter.
    halves: [OnceCell<[Rc<Self>; 2]>; 2],
}

impl Part {
    pub fn new(patch: Patch<3>, cell: Cell) -> Self {
        let points: SmallVec<[_; 16]> = patch.points().collect();
        let [a, b, c, d] = patch.corners().map(|(index, _)| points[index]);
        let means =
            [c - a + d - b, b - a + d - c].map(|mean| mean.try_normalize(0.0).unwrap_or_default());
        let skew = means[0].cross(&means[1]);
        let normal = skew.try_normalize(0.0).unwrap_or_default();
        let across = means.map(|mean| normal.cross(&mean));

        // The legs along each parameter span its tangents. These are their steepest slopes out of the
        // mean plane and within it, their longest, and the largest change from one to the next.
        let (mut rises, mut swerves, mut lengths, mut bends) =
            ([0.0; 2], [0.0; 2], [0.0; 2], [0.0; 2]);
        for side in 0..2 {
            let lines = Lines::new(patch.orders, side);
            let leg = |index: usize| points[index + lines.stride] - points[index];
            lines.each(1, |index| {
                let leg = leg(index);
                if leg.amax() > POLE {
                    let per_length = 1.0 / larger(leg.dot(&means[side]), f64::MIN_POSITIVE);
                    rises[side] = larger(leg.dot(&normal).abs() * per_length, rises[side]);
                    swerves[side] =
                        larger(leg.dot(&across[side]).abs() * per_length, swerves[side]);
                    lengths[side] = larger(leg.norm_squared(), lengths[side]);
                }
            });
            lines.each(2, |index| {
                bends[side] =
                    larger((leg(index + lines.stride) - leg(index)).norm_squared(), bends[side])
            });
            let degree = (lines.length - 1) as f64;
            lengths[side] = lengths[side].sqrt() * degree;
            bends[side] = bends[side].sqrt() * degree * (degree - 1.0);
        }
        // The sine of the least angle between a tangent along one parameter and one along the other.
        let least = skew.norm() * (1.0 - swerves[0] * swerves[1])
            - means[0].dot(&means[1]).abs() * (swerves[0] + swerves[1]);
        let tilt = if least > 0.0 {
            (rises[0] + rises[1]) * (1.0 + swerves[0] + swerves[1]) / least
        } else {
            f64::INFINITY
        };

        let longest = lengths[0].max(lengths[1]).max(f64::MIN_POSITIVE);
        let twist = (a - b - c + d).norm() + LEAST_BEND * longest;
        let needs = [0, 1].map(|side| bends[side] + twist * lengths[side] / longest);
        let slabs = [normal, across[0], across[1]].map(|axis| (axis, shadow(&points, &axis)));
        let bounds = Bounds::around(points.iter().map(|&point| point.into()));
        Self {
            patch,
            cell,
            points,
            bounds,
            normal,
            tilt,
            lengths,
            slabs,
            bent_side: usize::from(needs[1] > needs[0]),
            halves: Default::default(),
        }
    }

    pub fn size(&self) -> f64 {
        self.bounds.size().norm()
    }

    /// How much it stands to gain from being halved.
    pub fn coarseness(&self) -> f64 {
        self.size() * (self.tilt.min(1.0) + LEAST_BEND)
    }

    pub fn center(&self) -> Vector<2> {
        self.cell.at([0.5; 2]).into()
    }

    /// The mean of its corners.
    pub fn middle(&self) -> Vector<3> {
        self.patch.corners().iter().map(|&(index, _)| self.points[index]).sum::<Vector<3>>() / 4.0
    }

    /// How far a unit of each parameter of the whole patch goes here, at most.
    pub fn speeds(&self) -> Vector<2> {
        Vector::from_fn(|side, _| {
            self.lengths[side] / (self.cell.0[side][1] - self.cell.0[side][0])
        })
    }

    /// Whether parameters of the whole patch lie in this part, widened by a share of itself.
    pub fn holds(&self, at: &Vector<2>, share: f64) -> bool {
        let holds = |side: usize| {
            let [from, to] = self.cell.0[side];
            (at[side] - from.midpoint(to)).abs() <= (to - from) * (0.5 + share)
        };
        holds(0) && holds(1)
    }

    /// Halves that are flatter.
    pub fn halves(&self) -> [Rc<Self>; 2] {
        self.halves_along(self.bent_side)
    }

    /// Halves that are shorter.
    pub fn shorter_halves(&self) -> [Rc<Self>; 2] {
        self.halves_along(usize::from(self.lengths[1] > self.lengths[0]))
    }

    fn halves_along(&self, side: usize) -> [Rc<Self>; 2] {
        let split = || {
            let t = self.patch.middle(side);
            let ([first, second], cells) = (self.patch.split(side, t), self.cell.split(side, t));
            [Rc::new(Self::new(first, cells[0])), Rc::new(Self::new(second, cells[1]))]
        };
        let share: f64 = self.cell.0.iter().map(|[from, to]| to - from).product();
        if share >= KEPT { self.halves[side].get_or_init(split).clone() } else { split() }
    }

    /// Whether one of its slabs has the hull of some points further off than `margin`.
    pub fn keeps_off(&self, points: &[Vector<3>], margin: f64) -> bool {
        self.slabs.iter().any(|(axis, own)| are_apart(*own, shadow(points, axis), margin))
    }

    pub fn is_apart(&self, other: &Self, margin: f64) -> bool {
        !self.bounds.is_near(&other.bounds, margin)
            || self.keeps_off(&other.points, margin)
            || other.keeps_off(&self.points, margin)
    }
}

/// The range of some points along an axis.
#[inline]
pub(super) fn shadow(points: &[Vector<3>], axis: &Vector<3>) -> [f64; 2] {
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    for level in points.iter().map(|point| point.dot(axis)) {
        (low, high) = (smaller(level, low), larger(level, high));
    }
    [low, high]
}

#[inline]
pub(super) fn are_apart(a: [f64; 2], b: [f64; 2], margin: f64) -> bool {
    larger(a[0] - b[1], b[0] - a[1]) > margin
}
