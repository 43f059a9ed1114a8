//! The shapes of corners and ends.

use crate::prelude::*;

/// How an outline goes around the outside of a corner.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Join<T = f64> {
    /// In an arc about the corner.
    #[default]
    Round,
    /// Along both tangents until they meet, unless that is further from the corner than this many
    /// times the distance; then as [`Bevel`](Self::Bevel). The limit is at least 1. It is SVG's
    /// `stroke-miterlimit`, which is 4 unless set.
    Miter(T),
    /// Straight across.
    Bevel,
}

/// How a stroke ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cap {
    /// In a half circle about the end.
    #[default]
    Round,
    /// Straight across the end.
    Butt,
    /// Straight across, half the width beyond the end.
    Square,
}

impl<T: Real> Join<T> {
    /// The same join in working precision, if its limit is valid.
    pub(super) fn checked(self) -> Result<Join> {
        match self {
            Self::Round => Ok(Join::Round),
            Self::Bevel => Ok(Join::Bevel),
            Self::Miter(limit) if (1.0..f64::INFINITY).contains(&limit.wide()) => {
                Ok(Join::Miter(limit.wide()))
            }
            Self::Miter(limit) => {
                Err(Error::argument("miter limit", limit.wide(), "finite and at least 1"))
            }
        }
    }
}
