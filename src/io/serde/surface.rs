//! The stored form of a surface.

use ::serde::ser::SerializeStruct;
use ::serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::point::Coordinates;
use super::{check_version, whole_number};
use crate::prelude::*;
use crate::surface::Surface;

/// Writes `degrees`, `knots`, and rows of Cartesian `points` and of `weights`. Human-readable formats
/// leave out the weights of a polynomial surface; the others always have them, as an `Option`.
impl<T: Real + Serialize, const D: usize> Serialize for Surface<T, D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> core::result::Result<S::Ok, S::Error> {
        let (weighted, [_, width]) =
            (self.is_rational() || !serializer.is_human_readable(), self.counts());
        let points: Vec<_> = self.control_points().iter().copied().map(Coordinates).collect();
        let mut fields = serializer.serialize_struct("Surface", 3 + usize::from(weighted))?;
        fields.serialize_field("degrees", &self.degrees())?;
        fields.serialize_field("knots", &self.knots())?;
        fields.serialize_field("points", &points.chunks(width).collect::<Vec<_>>())?;
        match self.weights().map(|all| all.chunks(width).collect::<Vec<_>>()) {
            rows if weighted => fields.serialize_field("weights", &rows)?,
            _ => fields.skip_field("weights")?,
        }
        fields.end()
    }
}

/// Checks all that [`Surface::rational`] does. Versions and unknown fields are treated as a curve's.
impl<'de, T: Real + Deserialize<'de>, const D: usize> Deserialize<'de> for Surface<T, D> {
    fn deserialize<S: Deserializer<'de>>(source: S) -> core::result::Result<Self, S::Error> {
        let Compact { degrees, knots: [u_knots, v_knots], points, weights } = if source
            .is_human_readable()
        {
            let Readable { degrees, knots, points, weights, .. } = Readable::deserialize(source)?;
            Compact { degrees: degrees.map(|Degree(degree)| degree), knots, points, weights }
        } else {
            Compact::deserialize(source)?
        };
        let rows = points.into_iter().map(|row| row.into_iter().map(|Coordinates(point)| point));
        let surface = match weights {
            None => Self::new(degrees, u_knots, v_knots, rows),
            Some(weights) => Self::rational(degrees, u_knots, v_knots, rows, weights),
        };
        surface.map_err(de::Error::custom)
    }
}

#[derive(Deserialize)]
#[serde(rename = "Surface", expecting = "a surface", deny_unknown_fields)]
struct Compact<T: Real, const D: usize> {
    degrees: [usize; 2],
    knots: [Vec<T>; 2],
    points: Vec<Vec<Coordinates<T, D>>>,
    weights: Option<Vec<Vec<T>>>,
}

#[derive(Deserialize)]
#[serde(rename = "Surface", expecting = "a surface", deny_unknown_fields)]
struct Readable<T: Real, const D: usize> {
    degrees: [Degree; 2],
    knots: [Vec<T>; 2],
    points: Vec<Vec<Coordinates<T, D>>>,
    weights: Option<Vec<Vec<T>>>,
    #[serde(default, rename = "version", deserialize_with = "check_version")]
    _version: (),
}

#[derive(Deserialize)]
#[serde(transparent)]
struct Degree(#[serde(deserialize_with = "whole_number")] usize);
