//! The size of some curves, and what follows from it.

use crate::bounds::Bounds;
use crate::contour::Contour;
use crate::curve::{Curve, resolution};
use crate::numeric::frame::LocalFrame;
use crate::planar::{Frame, Pieces, Snapping};
use crate::prelude::*;
use crate::real::safe_norm;

/// The box and the highest degree of some curves.
pub(crate) struct Extent<T: Real> {
    bounds: Bounds<T, 2>,
    degree: usize,
    /// About how many spans they have.
    spans: usize,
}

impl<T: Real> Extent<T> {
    pub fn of<'a>(curves: impl IntoIterator<Item = &'a Curve<T, 2>>) -> Self {
        let (mut bounds, mut degree, mut spans) = (None::<Bounds<T, 2>>, 0, 0);
        for curve in curves {
            let own = curve.control_bounds();
            bounds = Some(bounds.map_or(own, |bounds| bounds.union(&own)));
            degree = curve.degree().max(degree);
            spans += (curve.control_points().len() - 1) / curve.degree().max(1);
        }
        Self { bounds: bounds.unwrap_or(Bounds::at(Point::origin())), degree, spans }
    }

    pub fn size(&self) -> f64 {
        safe_norm(&self.bounds.size().map(T::wide))
    }

    pub fn frame(&self) -> LocalFrame<2> {
        LocalFrame::around(&self.bounds)
    }

    /// The input of an arrangement of these curves, as yet empty.
    pub fn pieces(&self, snapping: fn(f64, f64) -> Snapping, tolerance: f64) -> Pieces {
        let frame = Frame::new(&self.bounds, [1.0; 2]);
        let snapping =
            snapping(frame.local_distance(tolerance), frame.local_distance(self.rounding()));
        // Extrema cut about every other curved span.
        Pieces::new(frame, snapping, if self.degree > 1 { 2 * self.spans } else { self.spans })
    }

    pub fn rounding(&self) -> f64 {
        resolution::<T>(self.degree, self.bounds.magnitude())
    }

    /// The tolerance, raised until a quarter of it is one at which the curves can be intersected.
    pub fn tolerance(&self, wanted: f64) -> f64 {
        let working = resolution::<f64>(self.degree, self.bounds.magnitude());
        wanted
            .max(8.0 * self.rounding())
            .max(128.0 * working)
            .clamp(T::MIN_NORMAL, 4.0 * T::MAX_MAGNITUDE)
    }
}

pub(crate) fn signed_area<T: Real>(contour: &Contour<T, 2>) -> f64 {
    let frame = Extent::of(contour.edges()).frame();
    let doubled: f64 = contour.edges().iter().map(|edge| edge.doubled_sweep(&frame)).sum();
    doubled / 2.0 * frame.unit * frame.unit
}
