//! The stored forms of knot vectors and domains.

use ::serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::knots::{Domain, KnotVector};
use crate::prelude::*;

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
