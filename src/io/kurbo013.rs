//! Conversions with kurbo 0.13.
//!
//! Paths go through [`from_path`] and [`to_path`]. A `Line`, `QuadBez`, `CubicBez` or `PathSeg`
//! converts to a [`Curve2`] with `try_into`, and a curve that is one such segment to a `PathSeg`.
//!
//! ```
//! # use kurbo013 as kurbo;
//! use deboor::{Curve2, io::kurbo013::{from_path, to_path}};
//!
//! let path = to_path(&Curve2::circle([0.0, 0.0], 10.0)?, 1e-3)?;
//! assert!(from_path(&path)?[0].is_closed());
//!
//! let arch = kurbo::QuadBez::new((0.0, 0.0), (1.0, 2.0), (2.0, 0.0));
//! assert_eq!(kurbo::PathSeg::try_from(&Curve2::try_from(arch)?)?, arch.into());
//! # Ok::<(), deboor::Error>(())
//! ```

use ::kurbo013::{self as kurbo, BezPath, CubicBez, Line, PathEl, PathSeg, QuadBez};

use crate::arcs::outline::{Leg, Outline};
use crate::arcs::trace::trace;
use crate::curve::{Curve, Curve2};
use crate::limits::check_coordinates;
use crate::prelude::*;

/// One exact curve for each subpath that draws something. Leg `i` lies on [`i`, `i + 1`].
///
/// # Errors
/// [`Error::InvalidNumber`] with the index of the element, [`Error::Degenerate`] unless the path
/// starts with a move, or [`Error::LimitExceeded`].
pub fn from_path(path: &BezPath) -> Result<Vec<Curve2>> {
    let mut outlines: Vec<Outline> = Vec::new();
    for (index, element) in path.iter().enumerate() {
        let checked = |point: kurbo::Point| {
            let coords = vector(point);
            check_coordinates("path element", Some(index), &coords).map(|()| coords)
        };
        let step = match element {
            PathEl::MoveTo(start) => {
                outlines.push(Outline::new(checked(start)?));
                continue;
            }
            PathEl::LineTo(end) => Some((Leg::Line, checked(end)?)),
            PathEl::QuadTo(a, end) => Some((Leg::Quadratic(checked(a)?), checked(end)?)),
            PathEl::CurveTo(a, b, end) => {
                Some((Leg::Cubic(checked(a)?, checked(b)?), checked(end)?))
            }
            PathEl::ClosePath => None,
        };
        match (outlines.last_mut(), step) {
            (None, _) => {
                return Err(Error::Degenerate { what: "the path does not start with a move" });
            }
            (Some(last), None) if last.closed => {}
            (Some(last), None) => last.close(Leg::Line),
            (Some(last), Some(step)) if last.closed => {
                let next = Outline { segments: vec![step], ..Outline::new(last.start) };
                outlines.push(next);
            }
            (Some(last), Some((segment, end))) => last.push(segment, end),
        }
    }
    outlines.iter().filter(|outline| !outline.segments.is_empty()).map(Outline::to_curve).collect()
}

/// The curve as a path: exact on polynomial segments up to degree 3, and elsewhere proved to be
/// within `tolerance`. A jump starts a new subpath, and a closed curve gives a closed path.
///
/// # Errors
/// Those of [`Curve::approximate`].
pub fn to_path(curve: &Curve2, tolerance: f64) -> Result<BezPath> {
    let mut path = BezPath::new();
    for outline in trace(curve, false, tolerance)? {
        path.move_to(point(outline.start));
        for &(segment, end) in &outline.segments {
            match segment {
                Leg::Quadratic(a) => path.quad_to(point(a), point(end)),
                Leg::Cubic(a, b) => path.curve_to(point(a), point(b), point(end)),
                // No arcs were asked for.
                Leg::Line | Leg::Arc { .. } => path.line_to(point(end)),
            }
        }
        if outline.closed {
            path.close_path();
        }
    }
    Ok(path)
}

fn vector(point: kurbo::Point) -> Vector<2> {
    Vector::<2>::new(point.x, point.y)
}

fn point(vector: Vector<2>) -> kurbo::Point {
    kurbo::Point::new(vector.x, vector.y)
}

impl TryFrom<Line> for Curve2 {
    type Error = Error;

    fn try_from(line: Line) -> Result<Self> {
        Curve::bezier([line.p0, line.p1].map(vector))
    }
}

impl TryFrom<QuadBez> for Curve2 {
    type Error = Error;

    fn try_from(quadratic: QuadBez) -> Result<Self> {
        Curve::bezier([quadratic.p0, quadratic.p1, quadratic.p2].map(vector))
    }
}

impl TryFrom<CubicBez> for Curve2 {
    type Error = Error;

    fn try_from(cubic: CubicBez) -> Result<Self> {
        Curve::bezier([cubic.p0, cubic.p1, cubic.p2, cubic.p3].map(vector))
    }
}

impl TryFrom<PathSeg> for Curve2 {
    type Error = Error;

    fn try_from(segment: PathSeg) -> Result<Self> {
        match segment {
            PathSeg::Line(line) => line.try_into(),
            PathSeg::Quad(quadratic) => quadratic.try_into(),
            PathSeg::Cubic(cubic) => cubic.try_into(),
        }
    }
}

/// Exact, for a curve without weights of one segment and degree 1, 2 or 3.
/// Any other gives [`Error::Degenerate`]; [`to_path`] takes them all.
impl TryFrom<&Curve2> for PathSeg {
    type Error = Error;

    fn try_from(curve: &Curve2) -> Result<Self> {
        let what = "the curve is not one polynomial segment of degree 1, 2 or 3";
        if curve.is_rational() || curve.segments().nth(1).is_some() {
            return Err(Error::Degenerate { what });
        }
        let points: Vec<_> =
            curve.clamp()?.control_points().iter().map(|p| point(p.coords)).collect();
        match points[..] {
            [a, b] => Ok(Line::new(a, b).into()),
            [a, b, c] => Ok(QuadBez::new(a, b, c).into()),
            [a, b, c, d] => Ok(CubicBez::new(a, b, c, d).into()),
            _ => Err(Error::Degenerate { what }),
        }
    }
}
