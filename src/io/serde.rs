//! The stored form of curves, knot vectors and domains. Reading checks all that a constructor does.

use core::{fmt, marker::PhantomData};

use ::serde::de::{self, IgnoredAny, SeqAccess, Visitor};
use ::serde::ser::{SerializeStruct, SerializeTuple};
use ::serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::curve::Curve;
use crate::knots::{Domain, KnotVector};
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

fn check_version<'de, S: Deserializer<'de>>(source: S) -> core::result::Result<(), S::Error> {
    match whole_number(source)? {
        1 => Ok(()),
        other => Err(de::Error::custom(format_args!("expected format version 1, found {other}"))),
    }
}

/// Languages that have one type of number may write 3 as 3.0.
fn whole_number<'de, S: Deserializer<'de>>(source: S) -> core::result::Result<usize, S::Error> {
    let value = f64::deserialize(source)?;
    if value as usize as f64 == value {
        Ok(value as usize)
    } else {
        Err(de::Error::invalid_value(de::Unexpected::Float(value), &"a whole number"))
    }
}

/// A point as a tuple. serde's arrays stop at 32 entries, and do not take a generic length.
struct Coordinates<T: Real, const D: usize>(Point<T, D>);

impl<T: Real + Serialize, const D: usize> Serialize for Coordinates<T, D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> core::result::Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(D)?;
        self.0.iter().try_for_each(|value| tuple.serialize_element(value))?;
        tuple.end()
    }
}

impl<'de, T: Real + Deserialize<'de>, const D: usize> Deserialize<'de> for Coordinates<T, D> {
    fn deserialize<S: Deserializer<'de>>(source: S) -> core::result::Result<Self, S::Error> {
        source.deserialize_tuple(D, PointVisitor(PhantomData))
    }
}

struct PointVisitor<T, const D: usize>(PhantomData<T>);

impl<'de, T: Real + Deserialize<'de>, const D: usize> Visitor<'de> for PointVisitor<T, D> {
    type Value = Coordinates<T, D>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a point of {D} coordinates")
    }

    fn visit_seq<A: SeqAccess<'de>>(
        self,
        mut row: A,
    ) -> core::result::Result<Self::Value, A::Error> {
        let mut point = Point::origin();
        for axis in 0..D {
            point[axis] =
                row.next_element()?.ok_or_else(|| de::Error::invalid_length(axis, &self))?;
        }
        let mut count = D;
        while row.next_element::<IgnoredAny>()?.is_some() {
            count += 1;
        }
        if count == D {
            Ok(Coordinates(point))
        } else {
            Err(de::Error::invalid_length(count, &self))
        }
    }
}

/// Writes the list of the knots.
impl<T: Real + Serialize> Serialize for KnotVector<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> core::result::Result<S::Ok, S::Error> {
        self.as_slice().serialize(serializer)
    }
}

impl<'de, T: Real + Deserialize<'de>> Deserialize<'de> for KnotVector<T> {
    fn deserialize<S: Deserializer<'de>>(source: S) -> core::result::Result<Self, S::Error> {
        Self::new(Vec::deserialize(source)?).map_err(de::Error::custom)
    }
}

/// Writes the pair of the start and the end.
impl<T: Real + Serialize> Serialize for Domain<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> core::result::Result<S::Ok, S::Error> {
        [self.start(), self.end()].serialize(serializer)
    }
}

impl<'de, T: Real + Deserialize<'de>> Deserialize<'de> for Domain<T> {
    fn deserialize<S: Deserializer<'de>>(source: S) -> core::result::Result<Self, S::Error> {
        let [start, end] = Deserialize::deserialize(source)?;
        Self::new(start, end).map_err(de::Error::custom)
    }
}
