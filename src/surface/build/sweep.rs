//! A profile carried along a rail.
//!
//! The rigid motion is approximated by cubic Hermite pieces, from its frames and its angular
//! velocity `T × T′`. Applied to each control point of the profile, that gives a line of the net.

use nalgebra::Matrix3;

use crate::basis::Basis;
use crate::curve::{Curve, Curve3};
use crate::numeric::bernstein;
use crate::numeric::work::Work;
use crate::prelude::*;
use crate::real::{narrow, safe_norm, widen};
use crate::surface::Surface;
use crate::surface::construct::check_net;

/// The frames are good to about this, in radians.
const FRAME_ERROR: f64 = 1e-7;

/// The work of finding the frames of one cubic piece, and the least of a whole round. That allows 32
/// rounds, each of which cuts a piece into up to 8.
const PIECE_WORK: usize = 1024;
const ROUND_WORK: usize = 1 << 22;

/// Where the rail's start has gone, and how the space around it has turned.
#[derive(Clone, Copy)]
struct Pose {
    origin: Vector<3>,
    axes: Matrix3<f64>,
}

impl Pose {
    #[inline]
    fn place(&self, local: &Vector<3>) -> Vector<3> {
        self.origin + self.axes * local
    }
}

/// # Sweeps
impl<T: Real> Surface<T, 3> {
    /// The surface that `profile` traces as it rides along `rail` without spinning about it.
    ///
    /// The profile is given where it stands at the rail's start, and moves rigidly with the rail's
    /// [rotation-minimising frames](Curve::rotation_minimizing_frames). u is its parameter and v the
    /// rail's. The result is cubic in v and within `tolerance` of the true sweep, which is estimated
    /// from samples. Around a closed rail that leaves its plane, the ends are turned against each other.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the tolerance or for a corner, cusp or jump of the rail, at
    /// which the surface would tear; [`Error::Degenerate`] if the rail is a point; and
    /// [`Error::InvalidNumber`] or [`Error::LimitExceeded`] beyond the limits.
    pub fn sweep(profile: &Curve<T, 3>, rail: &Curve<T, 3>, tolerance: T) -> Result<Self> {
        let tolerance = rail.tolerance(tolerance)?.max(profile.resolution());
        check_smooth(rail)?;
        let (rail, start) = (rail.cast::<f64>()?, widen(&rail.start()));
        let offsets: Vec<_> =
            profile.control_points().iter().map(|point| widen(point) - start).collect();
        let reach = offsets.iter().map(safe_norm).fold(0.0, f64::max);
        let tolerance = tolerance.max(4.0 * rail.resolution()).max(FRAME_ERROR * reach);

        let mut breaks: Vec<f64> =
            rail.segments().map(|span| span.start()).chain([rail.domain().end()]).collect();
        let mut work = Work::new("work to sweep the profile");
        let piece_work = PIECE_WORK * (rail.degree() + 1).pow(2).div_ceil(16);
        let controls = loop {
            check_net([offsets.len(), 3 * breaks.len()])?;
            work.spend((breaks.len() * (piece_work + 4 * offsets.len())).max(ROUND_WORK))?;
            let (controls, errors) = hermite(&rail, &breaks, &offsets)?;
            let mut finer = vec![breaks[0]];
            for (ends, error) in breaks.windows(2).zip(errors) {
                // The error falls as the fourth power. Samples may miss a part of it.
                let parts = (2.0 * error / tolerance).powf(0.25).ceil().clamp(1.0, 8.0) as u32;
                let cut = |i: u32| {
                    T::of(ends[0] + (ends[1] - ends[0]) * f64::from(i) / f64::from(parts)).wide()
                };
                finer.extend((1..parts).map(cut).chain([ends[1]]));
            }
            finer.dedup();
            if core::mem::replace(&mut breaks, finer).len() == breaks.len() {
                break controls;
            }
        };

        let inner = breaks.iter().flat_map(|&knot| [knot; 3]);
        let knots = [breaks[0]].into_iter().chain(inner).chain([breaks[breaks.len() - 1]]);
        let bases = [profile.basis().clone(), Basis::new(3, knots.map(T::of).collect::<Vec<T>>())?];
        let mut points = Vec::with_capacity(offsets.len() * controls.len());
        for (&given, offset) in profile.control_points().iter().zip(&offsets) {
            points.push(given);
            points.extend(controls[1..].iter().map(|pose| narrow::<T, 3>(&pose.place(offset))));
        }
        let spread = |all: &[T]| {
            all.iter().flat_map(|&weight| controls.iter().map(move |_| weight)).collect()
        };
        Self::from_parts(bases, points, profile.weights().map(spread))
    }
}

fn check_smooth<T: Real>(rail: &Curve<T, 3>) -> Result<()> {
    let jumps =
        rail.basis().spans().filter(|&span| rail.jumps_before(span)).map(|span| rail.knots()[span]);
    let mut breaks = rail.corners().into_iter().chain(rail.cusps()).chain(jumps);
    // A file's rounding leaves smooth joints turning by about half the digits.
    let is_sharp = |&at: &T| {
        let sides =
            rail.derivative_left(at, 1).and_then(|left| Ok(left.angle(&rail.derivative(at, 1)?)));
        let slight = sides.is_ok_and(|angle| angle.wide() <= 64.0 * T::PRECISION.sqrt());
        at > rail.domain().start() && !(slight && rail.continuity(at) == Some(0))
    };
    breaks.find(is_sharp).map_or(Ok(()), |at| {
        let what = "parameter of the rail's first corner, cusp or jump";
        Err(Error::argument(what, at.wide(), "an end: `split` the rail there and sweep each part"))
    })
}

/// The control poses of the cubics between `breaks`, and how far each misses the motion of `offsets`.
#[inline]
fn hermite(rail: &Curve3, breaks: &[f64], offsets: &[Vector<3>]) -> Result<(Vec<Pose>, Vec<f64>)> {
    const SAMPLES: [f64; 4] = [0.0, 0.25, 0.5, 0.75];
    let inner =
        breaks.windows(2).flat_map(|ends| SAMPLES.map(|t| ends[0] + (ends[1] - ends[0]) * t));
    let vs: Vec<f64> = inner.chain([breaks[breaks.len() - 1]]).collect();
    let normal = Vector::<3>::ith(rail.unit_tangent(vs[0])?.iamin(), 1.0);
    let frames = rail.rotation_minimizing_frames(&vs, normal)?;
    let axes = |i: usize| {
        Matrix3::from_columns(&[frames[i].tangent, frames[i].normal, frames[i].binormal])
    };
    let pose =
        |i: usize| Pose { origin: frames[i].point.coords, axes: axes(i) * axes(0).transpose() };
    // The pose that its velocities lead to in a step of the parameter.
    let handle = |i: usize, span: usize, step: f64| -> Result<Pose> {
        let (velocity, pose) = (rail.derivative_on(span, vs[i], 1)? * step, pose(i));
        let spin = frames[i].tangent.cross(&(rail.derivative_on(span, vs[i], 2)? * step * step))
            / velocity.dot(&frames[i].tangent);
        // Where the rail stands still this is 0 / 0, and shorter pieces make up for it.
        let spin = if spin.iter().all(|x| x.abs() < 1.0) { spin } else { Vector::zeros() };
        Ok(Pose {
            origin: pose.origin + velocity,
            axes: pose.axes + spin.cross_matrix() * pose.axes,
        })
    };
    let (mut controls, mut errors) = (vec![pose(0)], Vec::new());
    for (piece, ends) in breaks.windows(2).enumerate() {
        let (first, span, step) =
            (4 * piece, rail.basis().span(ends[0]), (ends[1] - ends[0]) / 3.0);
        let cubic = [
            pose(first),
            handle(first, span, step)?,
            handle(first + 4, span, -step)?,
            pose(first + 4),
        ];
        let miss = |sample: usize, offset: &Vector<3>| {
            let point = bernstein::eval(&cubic.map(|pose| pose.place(offset)), SAMPLES[sample]);
            safe_norm(&(point - pose(first + sample).place(offset)))
        };
        errors.push(
            offsets
                .iter()
                .flat_map(|offset| [1, 2, 3].map(|i| miss(i, offset)))
                .fold(0.0, f64::max),
        );
        controls.extend(&cubic[1..]);
    }
    Ok((controls, errors))
}
