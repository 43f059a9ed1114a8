//! The stored form of a contour.

use ::serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::contour::Contour;
use crate::prelude::*;

/// Writes the list of the edges.
impl<T: Real + Serialize, const D: usize> Serialize for Contour<T, D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> core::result::Result<S::Ok, S::Error> {
        self.edges().serialize(serializer)
    }
}

/// Checks that the edges are clamped, have no jumps and meet bit for bit.
impl<'de, T: Real + Deserialize<'de>, const D: usize> Deserialize<'de> for Contour<T, D> {
    fn deserialize<S: Deserializer<'de>>(source: S) -> core::result::Result<Self, S::Error> {
        Self::checked(Vec::deserialize(source)?).map_err(de::Error::custom)
    }
}
