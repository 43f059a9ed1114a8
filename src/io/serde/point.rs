//! The stored form of a point.

use core::{fmt, marker::PhantomData};

use ::serde::de::{self, IgnoredAny, SeqAccess, Visitor};
use ::serde::ser::SerializeTuple;
use ::serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::prelude::*;

/// A point as a tuple. serde's arrays stop at 32 entries, and do not take a generic length.
pub(super) struct Coordinates<T: Real, const D: usize>(pub Point<T, D>);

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
