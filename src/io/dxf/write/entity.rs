//! The entities that are written, and their groups.

use core::f64::consts::TAU;

use super::text::File;
use crate::arcs::Segment;
use crate::arcs::ellipse::{Ellipse, plane_normal};
use crate::curve::{Curve2, Curve3};
use crate::io::dxf::entities::axes_about;
use crate::io::dxf::spline::{CLOSED, RATIONAL};
use crate::io::file::height;
use crate::prelude::*;
use crate::real::safe_norm;

const PLANAR: i64 = 8;

pub(super) enum Entity {
    Spline(Curve3),
    Line([Vector<3>; 2]),
    /// An arc, a circle or an ellipse.
    Conic(Plane, Ellipse),
    Polyline(Plane, Vec<Segment<f64>>),
}

/// An object coordinate system, and the z in it.
#[derive(Clone, Copy)]
pub(super) struct Plane {
    normal: Vector<3>,
    elevation: f64,
}

impl Plane {
    fn world(&self, point: &Vector<2>) -> Vector<3> {
        axes_about(self.normal) * point.push(self.elevation)
    }

    fn write_normal(&self, file: &mut File) {
        if self.normal != Vector::<3>::z() {
            file.point::<3>(210, self.normal.into());
        }
    }
}

impl Entity {
    /// The `SPLINE` that holds a curve bit for bit.
    pub fn spline(curve: Curve3) -> Result<Self> {
        if curve.degree() == 0 {
            let expected = "at least 1 in DXF";
            return Err(Error::argument("degree", 0.0, expected));
        }
        Ok(Self::Spline(curve))
    }

    /// The simplest entities that are exact: one, and another after each jump among lines and arcs.
    pub fn native(curve: Curve3) -> Result<Vec<Self>> {
        let simple = |normal: Vector<3>| {
            let local = curve.transform_affine(&axes_about(normal).transpose(), [0.0; 3]).ok()?;
            let plane = Plane { normal, elevation: local.start().z };
            let flat: Curve2 = local.with_dimension();
            let conic = || Some(vec![Self::Conic(plane, Ellipse::of(&flat)?)]);
            flat.exact_segments().map(|segments| Self::runs(plane, &segments)).or_else(conic)
        };
        match plane_normal(&curve).and_then(simple) {
            // The way through the plane's axes would round the ends.
            Some(one) if matches!(one[..], [Self::Line(_)]) => {
                Ok(vec![Self::Line([curve.start().coords, curve.end().coords])])
            }
            Some(entities) => Ok(entities),
            None => Ok(vec![Self::spline(curve)?]),
        }
    }

    /// Lines and arcs within the tolerance of the level curve of the shape `index`.
    pub fn arcs(index: usize, curve: &Curve3, tolerance: f64) -> Result<Vec<Self>> {
        let plane = Plane { normal: Vector::z(), elevation: height(index, curve, tolerance)? };
        // Levelling moves the curve by up to half the tolerance, at a right angle to the rest.
        let rise = (curve.control_bounds().size().z / tolerance).min(1.0) / 2.0;
        let tolerance = tolerance * (1.0 - rise * rise).sqrt();
        Ok(Self::runs(plane, &curve.with_dimension().to_arcs(tolerance)?))
    }

    /// One entity for each run of segments that are connected.
    fn runs(plane: Plane, segments: &[Segment<f64>]) -> Vec<Self> {
        let entity = |run: &[Segment<f64>]| match (run, Ellipse::circular(run)) {
            ([Segment { start, end, bulge: 0.0 }], _) => {
                Self::Line([start, end].map(|point| plane.world(&point.coords)))
            }
            (_, Some(arc)) => Self::Conic(plane, arc),
            (_, None) => Self::Polyline(plane, run.into()),
        };
        segments.chunk_by(|a, b| a.end == b.start).map(entity).collect()
    }

    /// Whether it runs against the curve that it stands for.
    pub fn is_reversed(&self) -> bool {
        matches!(self, Self::Conic(_, conic) if conic.reversed)
    }

    /// Writes its records. `start` begins one of a given type, up to the groups that all types have.
    pub fn write(&self, file: &mut File, start: &dyn Fn(&mut File, &str)) {
        match self {
            Self::Spline(curve) => {
                start(file, "SPLINE");
                spline(file, curve);
            }
            Self::Line([from, to]) => {
                start(file, "LINE");
                file.class("Line").point::<3>(10, (*from).into()).point::<3>(11, (*to).into());
            }
            Self::Conic(plane, conic)
                if conic.ratio == 1.0 && conic.major.y == 0.0 && conic.major.x > 0.0 =>
            {
                start(file, if conic.sweep == TAU { "CIRCLE" } else { "ARC" });
                circle(file, plane, conic);
            }
            Self::Conic(plane, conic) => {
                start(file, "ELLIPSE");
                ellipse(file, plane, conic);
            }
            Self::Polyline(plane, segments) => polyline(file, start, plane, segments),
        }
    }
}

/// A computed number without the digits that are only the rounding of numbers of some `size`.
fn trimmed(value: f64, size: f64) -> f64 {
    let steps = 10.0_f64.powf(9.0 - size.log10().floor());
    let short = (value * steps).round() / steps + 0.0;
    if (short - value).abs() <= 16.0 * f64::EPSILON * size { short } else { value }
}

/// The angles at which an arc starts and ends, in a unit of which `turn` make a full turn.
fn angles(conic: &Ellipse, turn: f64) -> [f64; 2] {
    let angle = |radians: f64| trimmed(radians / TAU * turn, turn).rem_euclid(turn);
    let [start, end] = [conic.start, conic.start + conic.sweep].map(angle);
    [start, if end == 0.0 { turn } else { end }]
}

fn circle(file: &mut File, plane: &Plane, arc: &Ellipse) {
    let size = arc.center.amax() + arc.major.x;
    let [x, y, radius] =
        [arc.center.x, arc.center.y, arc.major.x].map(|value| trimmed(value, size));
    file.class("Circle").point(10, [x, y, plane.elevation]).number(40, radius);
    plane.write_normal(file);
    if arc.sweep != TAU {
        let [start, end] = angles(arc, 360.0);
        file.class("Arc").number(50, start).number(51, end);
    }
}

fn ellipse(file: &mut File, plane: &Plane, arc: &Ellipse) {
    let (center, major) =
        (plane.world(&arc.center), Plane { elevation: 0.0, ..*plane }.world(&arc.major));
    let size = center.amax() + safe_norm(&major);
    let [center, major] =
        [center, major].map(|point| point.map(|value| trimmed(value, size)).into());
    file.class("Ellipse").point::<3>(10, center).point::<3>(11, major);
    plane.write_normal(file);
    let [start, end] = if arc.sweep == TAU { [0.0, TAU] } else { angles(arc, TAU) };
    file.number(40, trimmed(arc.ratio, 1.0)).number(41, start).number(42, end);
}

/// An `LWPOLYLINE`, or in R12 a `POLYLINE` whose vertices are records of their own.
fn polyline(
    file: &mut File,
    start: &dyn Fn(&mut File, &str),
    plane: &Plane,
    segments: &[Segment<f64>],
) {
    let end = segments[segments.len() - 1].end;
    let closed = end == segments[0].start;
    let mut vertices: Vec<_> =
        segments.iter().map(|segment| (segment.start, segment.bulge)).collect();
    vertices.extend((!closed).then_some((end, 0.0)));
    let (flags, light) = (if closed { CLOSED } else { 0 }, file.is_modern());
    if light {
        start(file, "LWPOLYLINE");
        file.class("Polyline").group(90, vertices.len()).group(70, flags);
        if plane.elevation != 0.0 {
            file.number(38, plane.elevation);
        }
    } else {
        start(file, "POLYLINE");
        file.group(66, 1).point(10, [0.0, 0.0, plane.elevation]).group(70, flags);
    }
    for (point, bulge) in vertices {
        if !light {
            start(file, "VERTEX");
        }
        file.point::<2>(10, point.into());
        if bulge != 0.0 {
            file.number(42, bulge);
        }
    }
    if light { plane.write_normal(file) } else { start(file, "SEQEND") }
}

fn spline(file: &mut File, curve: &Curve3) {
    let points = curve.control_points();
    file.class("Spline");
    let level = points.iter().all(|point| point.z == points[0].z);
    if level {
        file.point(210, [0.0, 0.0, 1.0]);
    }
    // Some programs wrap an unclamped spline that is flagged closed, although it is wrapped already.
    let closed = curve.is_clamped() && curve.is_closed();
    let flags = [(closed, CLOSED), (curve.is_rational(), RATIONAL), (level, PLANAR)];
    file.group(70, flags.iter().filter(|flag| flag.0).map(|flag| flag.1).sum::<i64>());
    file.group(71, curve.degree()).group(72, curve.knots().len()).group(73, points.len());
    file.group(74, 0);
    for &knot in curve.knots() {
        file.number(40, knot);
    }
    for &weight in curve.weights().unwrap_or_default() {
        file.number(41, weight);
    }
    for &point in points {
        file.point(10, point.into());
    }
}
