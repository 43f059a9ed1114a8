//! The stored form of a function.

use ::serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::curve::Curve;
use crate::function::{Function, Outside};
use crate::prelude::*;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Function")]
struct Stored<Spline> {
    curve: Spline,
    #[serde(with = "StoredOutside")]
    outside: Outside,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Outside", rename_all = "lowercase")]
enum StoredOutside {
    Error,
    Zero,
    Hold,
    Linear,
    Extend,
    Repeat,
}

/// Writes the curve, and how it is continued.
impl<T: Real + Serialize> Serialize for Function<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> core::result::Result<S::Ok, S::Error> {
        Stored { curve: self.curve(), outside: self.outside() }.serialize(serializer)
    }
}

impl<'de, T: Real + Deserialize<'de>> Deserialize<'de> for Function<T> {
    fn deserialize<S: Deserializer<'de>>(source: S) -> core::result::Result<Self, S::Error> {
        let Stored { curve, outside } = Stored::<Curve<T, 1>>::deserialize(source)?;
        Ok(Self::new(curve).map_err(de::Error::custom)?.with_outside(outside))
    }
}
