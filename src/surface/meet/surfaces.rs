//! A surface against another, or against a plane.

use super::pair::Pair;
use super::result::Met;
use super::sheet::Sheet;
use super::stitch::Findings;
use super::trace::trace;
use super::{Intersection, local_tolerance};
use crate::bounds::Bounds;
use crate::curve::resolution;
use crate::intersect::Plane;
use crate::knots::Domain;
use crate::numeric::frame::LocalFrame;
use crate::numeric::patch::Cell;
use crate::numeric::work::Work;
use crate::prelude::*;
use crate::real::widen;
use crate::surface::Surface;

/// # Where surfaces meet
impl<T: Real> Surface<T, 3> {
    /// The curves and the isolated points at which two surfaces come within `tolerance` of each other.
    ///
    /// ```
    /// use deboor::Surface3;
    ///
    /// let (left, right) = (Surface3::sphere([-3.0, 0.0, 1.0], 5.0)?, Surface3::sphere([3.0, 0.0, 1.0], 5.0)?);
    /// let seam = left.intersect(&right, 1e-9)?;
    /// let length: f64 = seam.branches.iter().map(|branch| branch.curve.length(1e-9).unwrap()).sum();
    /// assert!((length - 8.0 * std::f64::consts::PI).abs() < 1e-7);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the tolerance is finite and positive, [`Error::LimitExceeded`],
    /// or [`Error::Unresolved`] with the place at which a curve could not be followed.
    #[doc(alias = "section", alias = "ssi")]
    pub fn intersect(&self, other: &Self, tolerance: T) -> Result<Intersection<T>> {
        let bounds = [self, other].map(Self::control_bounds);
        let frame = LocalFrame::around(&bounds[0].union(&bounds[1]));
        let rounding = self.resolution().max(other.resolution());
        let tolerance = local_tolerance(&frame, tolerance, rounding)?;
        let [own, others] = bounds.map(|bounds| {
            Bounds::around([bounds.min, bounds.max].map(|corner| frame.local(&corner).into()))
        });
        let first = Sheet::of(self, frame, &|hull| hull.is_near(&others, tolerance));
        let second = Sheet::of(other, frame, &|hull| hull.is_near(&own, tolerance));
        let domains = [self, other].map(|surface| {
            surface.domain().map(|own| Domain::between(own.start().wide(), own.end().wide()))
        });
        Intersection::of(meet([&first, &second], &frame, tolerance, rounding)?, &frame, domains)
    }

    /// As [`intersect`](Self::intersect), with a plane. Its parameters are the x and y of
    /// [`Plane::isometry`].
    ///
    /// ```
    /// use deboor::{Surface3, intersect::Plane};
    ///
    /// let ball = Surface3::sphere([0.0, 0.0, 0.0], 5.0)?;
    /// let section = ball.intersect_plane(&Plane::new([0.0, 0.0, 3.0], [0.0, 0.0, 1.0])?, 1e-9)?;
    /// let outline = &section.branches[0].on[1];
    /// assert!((outline.signed_area()?.abs() - 16.0 * std::f64::consts::PI).abs() < 1e-7);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`intersect`](Self::intersect).
    #[doc(alias = "slice")]
    pub fn intersect_plane(&self, plane: &Plane<T, 3>, tolerance: T) -> Result<Intersection<T>> {
        let frame = self.local_frame();
        let rounding =
            self.resolution().max(resolution::<T>(0, plane.point().coords.amax().wide()));
        let tolerance = local_tolerance(&frame, tolerance, rounding)?;
        let (origin, [x, y, normal]) = plane.axes();
        let way = widen(&frame.global::<f64>(&Vector::zeros())) - origin;
        let height = frame.offset(&plane.point()).dot(&normal) / frame.unit;
        let is_cut = |hull: &Bounds<f64, 3>| {
            (hull.center().coords.dot(&normal) - height).abs()
                <= hull.size().dot(&normal.abs()) / 2.0 + tolerance
        };
        let sheet = Sheet::of(self, frame, &is_cut);
        // A square that reaches past the surface on every side.
        let reach = 1.25 * LocalFrame::<3>::radius();
        let corners = [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]]
            .map(|[u, v]| normal * height + (x * u + y * v) * reach);
        let cell = Cell(
            [x, y].map(|axis| [-1.0, 1.0].map(|side| way.dot(&axis) + side * reach * frame.unit)),
        );
        let domain = self.domain().map(|own| Domain::between(own.start().wide(), own.end().wide()));
        let domains = [domain, cell.0.map(|[from, to]| Domain::between(from, to))];
        Intersection::of(
            meet([&sheet, &Sheet::flat(corners, cell)], &frame, tolerance, rounding)?,
            &frame,
            domains,
        )
    }
}

fn meet(
    [first, second]: [&Sheet; 2],
    frame: &LocalFrame<3>,
    tolerance: f64,
    rounding: f64,
) -> Result<Met> {
    let rounding = frame.local_distance(rounding);
    let mut findings = Findings::default();
    for [a, b] in first.near(&second.boxes, tolerance)? {
        let pair = Pair { wholes: [first.part(a), second.part(b)], tolerance, rounding };
        if pair.wholes[0].is_apart(pair.wholes[1], tolerance) {
            continue;
        }
        let shared = trace(&pair, &mut Work::new("work to intersect two patches"))?;
        let lost = |point| {
            Error::unresolved(
                "a curve of the intersection cannot be followed",
                &frame.global::<f64>(&point),
            )
        };
        findings.add(shared.map_err(lost)?, [first.chart(a), second.chart(b)]);
    }
    let shares_area = findings.shares_area();
    let (branches, places) = findings.stitch(tolerance);
    Ok((branches, places, shares_area))
}
