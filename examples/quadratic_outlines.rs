//! Turns a PostScript outline of lines and cubics into a TrueType one of quadratics.

use deboor::{Curve2, Result};

fn main() -> Result<()> {
    // The outside of a letter D, in font units.
    let pieces = [
        Curve2::line([80.0, 0.0], [300.0, 0.0])?,
        Curve2::bezier([[300.0, 0.0], [520.0, 0.0], [660.0, 130.0], [660.0, 350.0]])?,
        Curve2::bezier([[660.0, 350.0], [660.0, 570.0], [520.0, 700.0], [300.0, 700.0]])?,
        Curve2::polyline([[300.0, 700.0], [80.0, 700.0], [80.0, 0.0]])?,
    ];
    let cubic = Curve2::from_beziers(&pieces, 1e-9)?;

    // Half a unit is what rounding to the font's grid costs anyway.
    let quadratic = cubic.approximate(2, 0.5)?;

    println!("M {} {}", quadratic.start().x, quadratic.start().y);
    for piece in quadratic.to_beziers()? {
        let (handle, end) = (piece.control_points()[1], piece.end());
        println!("Q {:.1} {:.1} {:.1} {:.1}", handle.x, handle.y, end.x, end.y);
    }
    Ok(())
}
