//! The part that is cut if no file is given.

use std::f64::consts::{FRAC_PI_2, PI};

use deboor::io::Drawing;
use deboor::{Curve2, Result};

/// A plate of loose pieces in millimetres, with a hole that is too small to cut and an open line.
pub fn bracket() -> Result<Drawing<3>> {
    let curves = [
        Curve2::polyline([[0.0, 40.0], [0.0, 0.0], [60.0, 0.0]])?,
        Curve2::arc([60.0, 12.0], 12.0, -FRAC_PI_2, PI)?,
        Curve2::bezier([[60.0, 24.0], [35.0, 24.0], [35.0, 40.0], [16.0, 40.0]])?,
        Curve2::polyline([
            [0.0, 40.0],
            [6.0, 40.0],
            [6.0, 32.0],
            [10.0, 32.0],
            [10.0, 40.0],
            [16.0, 40.0],
        ])?,
        Curve2::circle([60.0, 12.0], 5.0)?,
        Curve2::ellipse([22.0, 15.0], [12.0, 0.0], [0.0, 8.0])?,
        Curve2::circle([22.0, 15.0], 4.0)?,
        Curve2::circle([44.0, 6.0], 0.05)?,
        Curve2::line([44.0, 12.0], [44.0, 20.0])?,
    ];
    let mut drawing = Drawing::from_iter(curves.map(|curve| curve.with_dimension()));
    drawing.unit = Some(0.001);
    Ok(drawing)
}
