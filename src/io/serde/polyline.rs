//! The stored form of a polyline.

use ::serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::point::Coordinates;
use crate::limits::{check_length, check_magnitude, collect_points};
use crate::measure::Polyline;
use crate::prelude::*;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Polyline", deny_unknown_fields)]
struct Stored<T: Real, const D: usize> {
    parameters: Vec<T>,
    points: Vec<Coordinates<T, D>>,
}

impl<T: Real, const D: usize> Stored<T, D> {
    fn checked(self) -> Result<Polyline<T, D>> {
        let Self { parameters, points } = self;
        check_length("parameters", points.len(), parameters.len())?;
        for (index, &u) in parameters.iter().enumerate() {
            check_magnitude("parameter", Some(index), u)?;
            let (value, previous) = (u.wide(), parameters[index.saturating_sub(1)].wide());
            if value < previous {
                return Err(Error::UnorderedParameter { index, value, previous });
            }
        }
        let points = collect_points("point", points.into_iter().map(|point| point.0))?;
        Ok(Polyline { parameters, points })
    }
}

/// Writes the fields `parameters` and `points`.
impl<T: Real + Serialize, const D: usize> Serialize for Polyline<T, D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> core::result::Result<S::Ok, S::Error> {
        let points = self.points.iter().copied().map(Coordinates).collect();
        Stored { parameters: self.parameters.clone(), points }.serialize(serializer)
    }
}

/// Checks that each point has a parameter, that those do not decrease, and that all is finite.
impl<'de, T: Real + Deserialize<'de>, const D: usize> Deserialize<'de> for Polyline<T, D> {
    fn deserialize<S: Deserializer<'de>>(source: S) -> core::result::Result<Self, S::Error> {
        Stored::deserialize(source)?.checked().map_err(de::Error::custom)
    }
}
