//! How a nested viewport clips what reaches out of it.

use core::f64::consts::SQRT_2;

use crate::bounds::Bounds;
use crate::curve::Curve2;
use crate::io::Shape;
use crate::io::file::clip::{Clip, ClipPart, ClipPath};
use crate::io::file::placement::Placement;
use crate::io::file::{Affine, Labels};
use crate::offset::Join;
use crate::prelude::*;

/// What rounding in the transforms may add, as a share of the viewport.
const SLACK: f64 = 1e-9;

/// A rectangle from the origin.
#[derive(Clone, Copy)]
pub(super) struct Viewport {
    pub size: Vector<2>,
    pub to_drawing: Affine<2>,
    pub from_drawing: Affine<2>,
}

impl Viewport {
    pub fn clip(&self) -> Result<Clip> {
        let square = Curve2::closed(1, [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])?;
        let parts = vec![ClipPart { curves: vec![square], even_odd: false, within: None }];
        let placement = Placement::new(self.to_drawing * Affine::scale(self.size)).checked()?;
        Ok(Clip { paths: [ClipPath { parts, within: None }].into(), placement })
    }

    pub fn holds_curve(&self, shape: &Shape<2>) -> bool {
        self.holds(&shape.curve, Vector::zeros())
    }

    /// Whether it is sure to hold the stroke too.
    pub fn holds_paint(&self, shape: &Shape<2>) -> bool {
        self.holds(&shape.curve, self.reach(&shape.labels))
    }

    fn holds(&self, curve: &Curve2, margin: Vector<2>) -> bool {
        let min = margin - SLACK * self.size;
        let max = (1.0 + SLACK) * self.size - margin;
        let holds = |bounds: Bounds<f64, 2>| bounds.min.coords >= min && bounds.max.coords <= max;
        let curve = self.from_drawing.apply(curve.clone());
        curve.is_ok_and(|curve| holds(curve.control_bounds()) || holds(curve.bounds()))
    }

    /// How far a stroke may be from its curve, along each axis.
    fn reach(&self, Labels { style, painting, .. }: &Labels) -> Vector<2> {
        // The corner of a square cap is √2 half widths away.
        let halves = if let Join::Miter(limit) = style.join { limit.max(SQRT_2) } else { SQRT_2 };
        let pen = painting.pen_map.as_ref().map_or(Affine::identity(), Placement::in_plane);
        let linear = (self.from_drawing * pen).linear;
        let stretch = Vector::<2>::new(linear.row(0).norm(), linear.row(1).norm());
        stretch * (halves * style.width.unwrap_or(0.0) / 2.0)
    }
}
