//! The stored form of a curve.

use ::serde::ser::SerializeStruct;
use ::serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::point::Coordinates;
use super::{check_version, whole_number};
use crate::curve::Curve;
use crate::prelude::*;

/// Writes `degree`, `knots`, Cartesian `points` and `weights`. Human-readable formats leave out the
/// weights of a polynomial curve; the others always have them, as an `Option`.
///
/// ```
/// let line = deboor::Curve2::line([0.0, 0.0], [1.0, 2.0])?;
/// let json = serde_json::to_string(&line)?;
/// assert_eq!(json, r#"{"degree":1,"knots":[0.0,0.0,1.0,1.0],"points":[[0.0,0.0],[1.0,2.0]]}"#);
/// assert_eq!(serde_json::from_str::<deboor::Curve2>(&json)?, line);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl<T: Real + Serialize, const D: usize> Serialize for Curve<T, D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> core::result::Result<S::Ok, S::Error> {
        let weighted = self.is_rational() || !serializer.is_human_readable();
        let points: Vec<_> = self.control_points().iter().copied().map(Coordinates).collect();
        let mut fields = serializer.serialize_struct("Curve", 3 + usize::from(weighted))?;
        fields.serialize_field("degree", &self.degree())?;
        fields.serialize_field("knots", self.knots())?;
        fields.serialize_field("points", &points)?;
        if weighted {
            fields.serialize_field("weights", &self.weights())?;
        } else {
            fields.skip_field("weights")?;
        }
        fields.end()
    }
}

/// Checks all that [`Curve::rational`] does. A human-readable form may say `"version": 1`. Any other
/// version or field is an error, so that misspelt weights are not lost.
///
/// serde_json keeps every digit only with its feature `float_roundtrip`.
impl<'de, T: Real + Deserialize<'de>, const D: usize> Deserialize<'de> for Curve<T, D> {
    fn deserialize<S: Deserializer<'de>>(source: S) -> core::result::Result<Self, S::Error> {
        let Compact { degree, knots, points, weights } = if source.is_human_readable() {
            let Readable { degree, knots, points, weights, .. } = Readable::deserialize(source)?;
            Compact { degree, knots, points, weights }
        } else {
            Compact::deserialize(source)?
        };
        let points = points.into_iter().map(|Coordinates(point)| point).collect();
        Self::from_parts(degree, knots, points, weights).map_err(de::Error::custom)
    }
}

#[derive(Deserialize)]
#[serde(rename = "Curve", expecting = "a curve", deny_unknown_fields)]
struct Compact<T: Real, const D: usize> {
    degree: usize,
    knots: Vec<T>,
    points: Vec<Coordinates<T, D>>,
    weights: Option<Vec<T>>,
}

#[derive(Deserialize)]
#[serde(rename = "Curve", expecting = "a curve", deny_unknown_fields)]
struct Readable<T: Real, const D: usize> {
    #[serde(deserialize_with = "whole_number")]
    degree: usize,
    knots: Vec<T>,
    points: Vec<Coordinates<T, D>>,
    weights: Option<Vec<T>>,
    #[serde(default, rename = "version", deserialize_with = "check_version")]
    _version: (),
}
