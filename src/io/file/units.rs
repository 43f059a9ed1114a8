//! Units of length, and their codes in DXF's `$INSUNITS`.

use alloc::format;

/// What a file says of its unit. These are the fields of a [`Drawing`](super::Drawing).
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Units {
    #[cfg_attr(feature = "serde", serde(deserialize_with = "super::stored::unit"))]
    pub metres: Option<f64>,
    pub assumed: bool,
    pub metric: Option<bool>,
}

/// The short decimal that a product or quotient of short decimals has missed by rounding.
pub(crate) fn tidy(value: f64) -> f64 {
    let short = format!("{value:.11e}").parse().unwrap_or(value);
    if agree(short, value) { short } else { value }
}

/// Whether two numbers differ by no more than a few roundings.
pub(crate) fn agree(a: f64, b: f64) -> bool {
    (a - b).abs() <= 8.0 * f64::EPSILON * a.abs()
}

const SURVEY_FOOT: f64 = 1200.0 / 3937.0;

/// The length in metres for each code from 1.
const METRES: [f64; 24] = [
    0.0254,
    0.3048,
    1609.344,
    1e-3,
    1e-2,
    1.0,
    1e3,
    2.54e-8, // microinch
    2.54e-5, // mil
    0.9144,
    1e-10,
    1e-9,
    1e-6,
    0.1,
    10.0,
    100.0,
    1e9,
    149_597_870_700.0,        // astronomical unit
    9_460_730_472_580_800.0,  // light year
    3.085_677_581_491_367e16, // parsec
    SURVEY_FOOT,
    SURVEY_FOOT / 12.0,
    SURVEY_FOOT * 3.0,
    SURVEY_FOOT * 5280.0,
];

#[cfg(feature = "dxf")]
pub(crate) fn metres(code: f64) -> Option<f64> {
    (1..).zip(METRES).find(|&(known, _)| f64::from(known) == code).map(|(_, metres)| metres)
}

/// The code of a unit, or 0 for none. The closest two, the foot and the survey foot, differ by 2e-6.
pub(crate) fn code(metres: Option<f64>) -> usize {
    let matches = |known: &f64| metres.is_some_and(|metres| (metres / known - 1.0).abs() < 5e-7);
    METRES.iter().position(matches).map_or(0, |index| index + 1)
}
