//! The entities that are written, and their groups.

use super::text::File;
use crate::curve::Curve3;
use crate::io::dxf::spline::{CLOSED, RATIONAL};
use crate::prelude::*;

const PLANAR: i64 = 8;

pub(super) enum Entity {
    Spline(Curve3),
}

impl Entity {
    /// The `SPLINE` that holds a curve bit for bit.
    pub fn spline(curve: Curve3) -> Result<Self> {
        if curve.degree() == 0 {
            let expected = "at least 1 in DXF";
            return Err(Error::InvalidArgument { what: "degree", value: 0.0, expected });
        }
        Ok(Self::Spline(curve))
    }

    /// Writes its records. `start` begins one of a given type, up to the groups that all types have.
    pub fn write(&self, file: &mut File, start: &dyn Fn(&mut File, &str)) {
        match self {
            Self::Spline(curve) => {
                start(file, "SPLINE");
                spline(file, curve);
            }
        }
    }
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
