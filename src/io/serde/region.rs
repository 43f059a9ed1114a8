//! The stored form of a region.

use ::serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::contour::Contour;
use crate::prelude::*;
use crate::region::Region;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Region")]
struct Stored<Contours, T> {
    contours: Contours,
    tolerance: T,
}

/// Writes the contours and the tolerance.
impl<T: Real + Serialize> Serialize for Region<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> core::result::Result<S::Ok, S::Error> {
        Stored { contours: self.contours(), tolerance: self.tolerance() }.serialize(serializer)
    }
}

/// Checks that the contours are closed and do not cross, and that each outer one is followed by its holes.
impl<'de, T: Real + Deserialize<'de>> Deserialize<'de> for Region<T> {
    fn deserialize<S: Deserializer<'de>>(source: S) -> core::result::Result<Self, S::Error> {
        let Stored { contours, tolerance } = Stored::<Vec<Contour<T, 2>>, T>::deserialize(source)?;
        Self::checked(contours, tolerance).map_err(de::Error::custom)
    }
}
