//! The stored forms, a file for each type. Reading checks all that a constructor does.

mod contour;
mod curve;
mod function;
mod knots;
mod point;
mod polyline;
mod region;
mod surface;

use ::serde::{Deserialize, Deserializer, de};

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
