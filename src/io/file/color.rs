//! The colours of drawings and pictures.

use core::fmt;

/// A colour in sRGB. The named ones, but for black, can be seen on both white and black.
///
/// It prints as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Color([u8; 3]);

#[allow(missing_docs, reason = "the names say it")]
impl Color {
    pub const BLUE: Self = Self::rgb(0x2f, 0x81, 0xd9);
    pub const ORANGE: Self = Self::rgb(0xd9, 0x77, 0x06);
    pub const GREEN: Self = Self::rgb(0x2a, 0x9d, 0x55);
    pub const RED: Self = Self::rgb(0xe5, 0x48, 0x4d);
    pub const PURPLE: Self = Self::rgb(0xa0, 0x62, 0xe0);
    pub const TEAL: Self = Self::rgb(0x12, 0x9c, 0xa8);
    pub const GRAY: Self = Self::rgb(0x7a, 0x82, 0x8c);
    pub const BLACK: Self = Self::rgb(0, 0, 0);

    #[cfg(feature = "svg")]
    pub(in crate::io) const SERIES: [Self; 6] =
        [Self::BLUE, Self::ORANGE, Self::GREEN, Self::RED, Self::PURPLE, Self::TEAL];

    /// The colour with these sRGB components.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue])
    }

    /// Its red, green and blue.
    pub const fn components(self) -> [u8; 3] {
        self.0
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}
