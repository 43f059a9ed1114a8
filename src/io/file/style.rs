//! How a shape is painted.

use alloc::sync::Arc;

use nalgebra::SMatrix;

use super::Color;
use super::limits::MAX_DASHES;
use crate::limits::check_limit;
use crate::offset::{Cap, Join};
use crate::prelude::*;
use crate::real::safe_norm;
use crate::region::FillRule;

/// The limit of a mitre in SVG, unless one is set.
pub(in crate::io) const MITER_LIMIT: f64 = 4.0;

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
#[non_exhaustive]
pub struct Style {
    /// The colour of the line, if one is drawn. DXF's colour 7, which contrasts with any
    /// background, is black.
    pub stroke: Option<Color>,
    /// The colour of the inside, if that is filled, as an SVG element or a DXF `HATCH` may be.
    pub fill: Option<Color>,
    /// What the inside of the shape's [element](super::Drawing::elements) is.
    pub fill_rule: FillRule,
    /// The width of the line in the drawing's units. DXF's line weights are not read.
    pub width: Option<f64>,
    /// The lengths of a dash, a gap, a dash and so on, in the drawing's units. A solid line has none.
    pub dashes: Vec<f64>,
    /// The name of the DXF line type, unless it is `CONTINUOUS`.
    pub line_type: Option<Arc<str>>,
    /// The DXF colour number, from 1 to 255. It is written only while it stands for the colour.
    pub color_number: Option<u8>,
    /// The shape of the ends of the line and of its dashes. Without one they are butt, or round if
    /// there is a dash of no length, which is a dot in DXF.
    pub cap: Option<Cap>,
    /// The shape of the line's corners. The default is SVG's, a mitre with the limit 4.
    pub join: Join,
    /// How far into the pattern of dashes each subpath starts, in the drawing's units.
    pub dash_offset: f64,
    /// Whether the fill is painted over the line, as SVG's `paint-order` may ask.
    pub stroke_first: bool,
}

impl Style {
    /// A solid line without a fill.
    pub fn stroked(color: Color) -> Self {
        Self {
            stroke: Some(color),
            fill: None,
            fill_rule: FillRule::NonZero,
            width: None,
            dashes: Vec::new(),
            line_type: None,
            color_number: None,
            cap: None,
            join: Join::Miter(MITER_LIMIT),
            dash_offset: 0.0,
            stroke_first: false,
        }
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
        let times = |length: f64| (length * factor).clamp(f64::MIN, f64::MAX);
        Arc::new(Self {
            width: self.width.map(times),
            dashes: self.dashes.iter().copied().map(times).collect(),
            dash_offset: times(self.dash_offset),
            ..Self::clone(self)
        })
    }

    /// The cap that it is drawn with.
    pub(in crate::io) fn drawn_cap(&self) -> Cap {
        // Without caps, a dash of no length would be no dot.
        let has_dots = self.dashes.iter().step_by(2).any(|&dash| dash == 0.0);
        self.cap.unwrap_or(if has_dots { Cap::Round } else { Cap::Butt })
    }

    /// Checks that it can be written to a file.
    pub(in crate::io) fn check(&self) -> Result<()> {
        check_limit("number of dashes and gaps", self.dashes.len(), MAX_DASHES)?;
        self.check_numbers()
    }

    pub(super) fn check_numbers(&self) -> Result<()> {
        if let Join::Miter(limit) = self.join
            && !(1.0..=f64::MAX).contains(&limit)
        {
            return Err(Error::argument("miter limit", limit, "finite and at least 1"));
        }
        if !self.dash_offset.is_finite() {
            return Err(Error::argument("offset of the dashes", self.dash_offset, "finite"));
        }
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
