//! How an entity is drawn: in its own colour and line type, or in those of its layer or block.

use alloc::sync::Arc;

use super::notes::Notes;
use crate::io::Style;

/// Whose colour or line type an entity has.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Own,
    Layer,
    Block,
}

pub(super) struct Pen {
    pub own: Style,
    pub color: Source,
    pub line_type: Source,
    /// The factor for the lengths of its dashes.
    pub scale: f64,
    pub notes: Notes,
}

impl Pen {
    /// Its style on a `layer`, within an `INSERT` of the style `block`.
    pub fn style(&self, layer: &Style, block: &Style) -> Arc<Style> {
        let [color, line] = [self.color, self.line_type].map(|source| match source {
            Source::Own => &self.own,
            Source::Layer => layer,
            Source::Block => block,
        });
        let Notes { no_stroke, fill, fill_rule, width, .. } = self.notes;
        Arc::new(Style {
            stroke: color.stroke.filter(|_| !no_stroke),
            color_number: color.color_number,
            line_type: line.line_type.clone(),
            dashes: line.dashes.iter().map(|dash| (dash * self.scale).min(f64::MAX)).collect(),
            fill,
            fill_rule,
            width,
            ..Style::default()
        })
    }
}
