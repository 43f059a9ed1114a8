//! The ticks of an axis.

use alloc::format;
use alloc::string::String;

use crate::prelude::*;

/// The most ticks that an axis gets, however long it is.
const MOST: f64 = 20.0;

/// About `room` round values from `min` to `max` with their labels, in steps of 1, 2 or 5 times a
/// power of ten. A range that is all rounding gets one.
pub(super) fn ticks(min: f64, max: f64, room: f64) -> Vec<(f64, String)> {
    if max - min <= (1024.0 * f64::EPSILON * min.abs()).max(1e-290) {
        return vec![tick(&format!("{min:.11e}"))];
    }
    let least = (max - min) / room.clamp(3.0, MOST);
    let power = least.log10().floor() + 0.0;
    let unit = 10.0_f64.powf(power);
    let factor = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * unit >= least).unwrap_or(10.0);
    // An end that is round but for rounding gets its tick.
    let [first, last] = [min, max].map(|end| end / (factor * unit));
    let steps = (first - 1e-6).ceil() as i64..=(last + 1e-6).floor() as i64;
    steps.map(|step| tick(&format!("{}e{power}", step * factor as i64))).collect()
}

/// By way of decimal digits, a value prints as short as it was meant.
fn tick(digits: &str) -> (f64, String) {
    let value: f64 = digits.parse().unwrap_or(0.0) + 0.0;
    let label = format!("{value:?}");
    (value, label.strip_suffix(".0").unwrap_or(&label).into())
}
