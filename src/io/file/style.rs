//! How a shape is painted.

use alloc::sync::Arc;

use nalgebra::SMatrix;

use super::Color;
use super::limits::MAX_DASHES;
use crate::limits::check_limit;
use crate::prelude::*;
use crate::real::safe_norm;
use crate::region::FillRule;

/// How a [`Shape`](super::Shape) is painted, with all that it inherits resolved. The default is a
/// solid black line.
///
/// ```
/// use deboor::Curve2;
/// use deboor::io::{Color, Shape, Style};
///
/// let mut score = Style::stroked(Color::rgb(0, 0, 255));
/// score.dashes = vec![3.0, 1.0];
/// let fold = Shape::from(Curve2::line([0.0, 0.0], [50.0, 0.0])?).with_style(score);
/// assert_eq!(fold.style().fill, None);
/// # Ok::<(), deboor::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Style {
    /// The colour of the line, if one is drawn. DXF's colour 7, which contrasts with any
    /// background, is black.
    pub stroke: Option<Color>,
    /// The colour of the inside, if that is filled, as an SVG element or a DXF `HATCH` may be.
    pub fill: Option<Color>,
    /// What the inside of the shape's [element](super::Drawing::elements) is.
    #[cfg_attr(feature = "serde", serde(with = "super::stored::FillRule"))]
    pub fill_rule: FillRule,
    /// The width of the line in the drawing's units. DXF's line weights are not read.
    #[cfg_attr(
        feature = "serde",
        serde(deserialize_with = "super::stored::lengths::<_, Option<f64>>")
    )]
    pub width: Option<f64>,
    /// The lengths of a dash, a gap, a dash and so on, in the drawing's units. A solid line has none.
    #[cfg_attr(
        feature = "serde",
        serde(deserialize_with = "super::stored::lengths::<_, Vec<f64>>")
    )]
    pub dashes: Vec<f64>,
    /// The name of the DXF line type, unless it is `CONTINUOUS`.
    pub line_type: Option<Arc<str>>,
    /// The DXF colour number, from 1 to 255. It is written only while it stands for the colour.
    pub color_number: Option<u8>,
}

impl Style {
    /// A solid line without a fill.
    pub fn stroked(color: Color) -> Self {
        let (fill, fill_rule, width, dashes, line_type, color_number) = Default::default();
        Self { stroke: Some(color), fill, fill_rule, width, dashes, line_type, color_number }
    }

    /// A fill by the nonzero rule, without a line.
    pub fn filled(color: Color) -> Self {
        Self { stroke: None, fill: Some(color), ..Self::default() }
    }

    /// The style with its lengths multiplied.
    pub(in crate::io) fn scaled(self: &Arc<Self>, factor: f64) -> Arc<Self> {
        if factor == 1.0 || self.width.is_none() && self.dashes.is_empty() {
            return self.clone();
        }
        let times = |length: f64| (length * factor).min(f64::MAX);
        let dashes = self.dashes.iter().copied().map(times).collect();
        Arc::new(Self { width: self.width.map(times), dashes, ..Self::clone(self) })
    }

    pub(in crate::io) fn check(&self) -> Result<()> {
        check_limit("number of dashes and gaps", self.dashes.len(), MAX_DASHES)?;
        let widths = self.width.iter().map(|&width| ("width of a line", width));
        let mut lengths = widths.chain(self.dashes.iter().map(|&dash| ("dash or gap", dash)));
        lengths.find(|&(_, value)| !is_length(value)).map_or(Ok(()), |(what, value)| {
            Err(Error::argument(what, value, "finite and not negative"))
        })
    }
}

impl Default for Style {
    fn default() -> Self {
        Self::stroked(Color::BLACK)
    }
}

pub(in crate::io) fn is_length(value: f64) -> bool {
    (0.0..=f64::MAX).contains(&value)
}

/// By how much a map magnifies lengths in the plane of x and y: the geometric mean over its axes.
pub(in crate::io) fn magnification<const E: usize, const D: usize>(
    map: &SMatrix<f64, E, D>,
) -> f64 {
    let roots = map.column_iter().take(2).map(|axis| safe_norm(&axis.into()).sqrt());
    super::units::tidy(roots.product())
}
