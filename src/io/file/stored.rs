//! The stored forms of the fields of a drawing that have none of their own.

use alloc::string::String;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::shape::Kind;
use crate::bounds::Bounds;
use crate::limits::check_positive;

#[derive(Serialize, Deserialize)]
#[serde(remote = "crate::region::FillRule", rename_all = "lowercase")]
pub(super) enum FillRule {
    NonZero,
    EvenOdd,
}

/// What the readers make shapes of.
const KINDS: [Kind; 16] = [
    "LINE",
    "CIRCLE",
    "ARC",
    "ELLIPSE",
    "SPLINE",
    "LWPOLYLINE",
    "POLYLINE",
    "HELIX",
    "HATCH",
    "path",
    "line",
    "rect",
    "circle",
    "ellipse",
    "polyline",
    "polygon",
];

pub(super) fn kind<'de, S: Deserializer<'de>>(source: S) -> Result<Option<Kind>, S::Error> {
    let known = |name: String| {
        let found = KINDS.into_iter().find(|&kind| kind == name);
        found.ok_or_else(|| de::Error::unknown_variant(&name, &KINDS))
    };
    Option::deserialize(source)?.map(known).transpose()
}

pub(super) fn unit<'de, S: Deserializer<'de>>(source: S) -> Result<Option<f64>, S::Error> {
    let checked = Option::<f64>::deserialize(source)?.map(|metres| check_positive("unit", metres));
    checked.transpose().map_err(de::Error::custom)
}

/// A page as its two corners.
pub(super) mod page {
    use super::*;

    type Page = Option<Bounds<f64, 2>>;

    pub fn serialize<S: Serializer>(page: &Page, serializer: S) -> Result<S::Ok, S::Error> {
        page.map(|page| [page.min, page.max].map(<[f64; 2]>::from)).serialize(serializer)
    }

    pub fn deserialize<'de, S: Deserializer<'de>>(source: S) -> Result<Page, S::Error> {
        let corners = Option::<[[f64; 2]; 2]>::deserialize(source)?;
        let page = corners.map(|[min, max]| Bounds { min: min.into(), max: max.into() });
        page.iter().try_for_each(crate::io::file::check_page).map_err(de::Error::custom)?;
        Ok(page)
    }
}
