//! The 255 numbered colours.

use crate::io::Color;

/// The colour that contrasts with the background. On paper it is black.
pub(super) const FOREGROUND: u8 = 7;

/// From 10 to 249 the tens go round the hues in steps of 15°. The last digit chooses one of five
/// brightnesses, and is odd for half the saturation.
pub(super) fn numbered(number: u8) -> Color {
    let gray = |level| Color::rgb(level, level, level);
    match number {
        0 | FOREGROUND => Color::BLACK,
        1..=6 => numbered(40 * number - 30),
        8 => gray(128),
        9 => gray(192),
        250.. => gray([51, 91, 132, 173, 214, 255][usize::from(number - 250)]),
        _ => {
            let (hue, shade) = (u16::from(number / 10 - 1), usize::from(number % 10));
            let [red, green, blue] = [0, 8, 16].map(|primary: u16| {
                let away = hue.abs_diff(primary).min(24 - hue.abs_diff(primary));
                let quarters = 8 - away.clamp(4, 8);
                let eighths = if shade % 2 == 0 { 2 * quarters } else { 4 + quarters };
                ([255, 165, 127, 76, 38][shade / 2] * eighths / 8) as u8
            });
            Color::rgb(red, green, blue)
        }
    }
}

/// The lowest number among the colours that are nearest to `color`.
pub(super) fn nearest(color: Color) -> u8 {
    let distance = |&number: &u8| -> u32 {
        let pairs = numbered(number).components().into_iter().zip(color.components());
        pairs.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    (1..=u8::MAX).min_by_key(distance).unwrap_or(FOREGROUND)
}

/// A true colour, from the three low bytes of its group.
pub(super) fn unpacked(value: u32) -> Color {
    let [_, red, green, blue] = value.to_be_bytes();
    Color::rgb(red, green, blue)
}

pub(super) fn packed(color: Color) -> u32 {
    let [red, green, blue] = color.components();
    u32::from_be_bytes([0, red, green, blue])
}
