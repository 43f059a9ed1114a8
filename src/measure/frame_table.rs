//! Frames at any parameter or distance, from a table.

use super::LengthTable;
use super::frames::{Carried, Frame, MAX_SWING, is_steady};
use super::tangent::Tangent;
use crate::curve::Curve;
use crate::knots::Buckets;
use crate::limits::{check_count, check_normal};
use crate::numeric::bernstein::split;
use crate::prelude::*;

/// How the frames of a [`FrameTable`] get their normals.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Normal<T: Real> {
    /// The first is nearest to this vector, and is carried along without spin, as by
    /// [`Curve::rotation_minimizing_frames`]. Around a closed curve they turn evenly with length,
    /// by the least that brings the last onto the first.
    Carried(SVector<T, 3>),
    /// Each is nearest to this vector, so that a camera never rolls. Where the curve passes through
    /// that direction they turn over, and on it there is none; use `Carried` for such a rail.
    Up(SVector<T, 3>),
}

/// A copy of a space curve with its frames and its running length, from [`Curve::frame_table`].
///
/// A query starts from the nearest entry, so its time does not grow with the curve.
///
/// ```
/// use deboor::{Curve3, measure::Normal, nalgebra::Vector3};
///
/// let rail = Curve3::closed(3, [[0.0, 0.0, 0.0], [4.0, 1.0, 0.0], [6.0, 2.0, 3.0], [0.0, 5.0, 4.0]])?;
/// let table = rail.frame_table(Normal::Carried(Vector3::y()), 1e-9)?;
/// let (first, last) = (table.frame_at(0.0)?, table.frame_at_length(table.length())?);
/// assert!((first.isometry().rotation.angle_to(&last.isometry().rotation)) < 1e-7);
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FrameTable<T: Real> {
    lengths: LengthTable<T, 3>,
    normals: Normals<T>,
}

#[derive(Clone, Debug)]
enum Normals<T> {
    Up(Vector<3>),
    Carried { parameters: Vec<T>, index: Buckets, entries: Vec<Entry> },
}

#[derive(Clone, Debug)]
struct Entry {
    carried: Carried,
    /// The turn about the tangent that closes the loop, as far as it has come.
    twist: f64,
}

/// The tangent swings by at most this between entries, which a query covers in a few steps.
const ENTRY_SWING: f64 = 4.0 * MAX_SWING;

/// A turn sharper than this many halvings resolve is left to the queries.
const MAX_HALVINGS: i32 = 12;

impl<T: Real> Curve<T, 3> {
    /// A table of frames, whose lengths are within `tolerance`.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the tolerance, [`Error::LimitExceeded`], and those of
    /// [`rotation_minimizing_frames`](Self::rotation_minimizing_frames).
    pub fn frame_table(&self, normal: Normal<T>, tolerance: T) -> Result<FrameTable<T>> {
        let lengths = self.length_table(tolerance)?;
        let normal = match normal {
            Normal::Up(up) => {
                return Ok(FrameTable { lengths, normals: Normals::Up(check_normal(up)?) });
            }
            Normal::Carried(normal) => check_normal(normal)?,
        };
        let (parameters, mut last) = (self.steady_parameters()?, self.domain().start());
        let first = Carried::nearest::<T>(self.heading(last)?, normal)?;
        let (mut carried, mut entries) = (first, Vec::with_capacity(parameters.len()));
        for &u in &parameters {
            self.carry(&mut carried, core::mem::replace(&mut last, u), u);
            entries.push(Entry { carried, twist: 0.0 });
        }
        if self.is_closed() && lengths.length() > T::zero() {
            carried.glide_to(self.heading(last)?);
            carried.turn_corner(
                Tangent { direction: first.tangent, uncertainty: 0.0, stationary: false },
                0.0,
            );
            let angle = carried
                .normal
                .cross(&first.normal)
                .dot(&first.tangent)
                .atan2(carried.normal.dot(&first.normal));
            for (entry, &u) in entries.iter_mut().zip(&parameters) {
                entry.twist = angle * (lengths.length_at(u)?.wide() / lengths.length().wide());
            }
        }
        let index = Buckets::new(&parameters, parameters.len());
        Ok(FrameTable { lengths, normals: Normals::Carried { parameters, index, entries } })
    }

    /// Rising parameters from end to end, between which the tangent swings little.
    fn steady_parameters(&self) -> Result<Vec<T>> {
        let mut parameters = Vec::new();
        for index in self.basis().spans() {
            let local = self.isolated(index);
            let tangents = local.tangents();
            let mut pending = vec![(tangents.hodograph.clone(), 0.0, 0)];
            while let Some((mut hodograph, start, depth)) = pending.pop() {
                if depth == MAX_HALVINGS
                    || is_steady(&hodograph, ENTRY_SWING, tangents.noise(start)).1
                {
                    parameters.push(local.span.parameter(start));
                } else {
                    let mut before = hodograph.clone();
                    split(&mut before, &mut hodograph, 0.5);
                    pending.extend([
                        (hodograph, start + 0.5_f64.powi(depth + 1), depth + 1),
                        (before, start, depth + 1),
                    ]);
                }
            }
            check_count("number of frames", parameters.len())?;
        }
        parameters.push(self.domain().end());
        parameters.dedup();
        Ok(parameters)
    }
}

impl<T: Real> FrameTable<T> {
    /// The length of the whole curve.
    pub fn length(&self) -> T {
        self.lengths.length()
    }

    /// The frame at the parameter `u`.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], or [`Error::Degenerate`] if the curve has no tangent or heads along
    /// [`Normal::Up`].
    pub fn frame_at(&self, u: T) -> Result<Frame<T>> {
        let curve = self.lengths.curve();
        let tangent = curve.heading(u)?;
        let carried = match &self.normals {
            Normals::Up(up) => Carried::nearest::<T>(tangent, *up)?,
            Normals::Carried { parameters, index, entries } => {
                let after = index.count_up_to::<T, 2>(parameters, u).min(parameters.len() - 1);
                let ([from, to], mut carried) =
                    ([parameters[after - 1], parameters[after]], entries[after - 1].carried);
                curve.carry(&mut carried, from, u);
                carried.glide_to(tangent);
                let share = (u.wide() - from.wide()) / (to.wide() - from.wide());
                let (sin, cos) = (entries[after - 1].twist * (1.0 - share)
                    + entries[after].twist * share)
                    .sin_cos();
                Carried {
                    tangent,
                    normal: carried.normal * cos + tangent.cross(&carried.normal) * sin,
                }
            }
        };
        Ok(carried.frame(curve.point_at(u)))
    }

    /// The frame at a `length` from the curve's start.
    ///
    /// # Errors
    /// Those of [`LengthTable::parameter_at`] and [`frame_at`](Self::frame_at).
    pub fn frame_at_length(&self, length: T) -> Result<Frame<T>> {
        self.frame_at(self.lengths.parameter_at(length)?)
    }
}
