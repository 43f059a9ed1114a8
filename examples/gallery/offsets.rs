//! The figures of the page on offsets.

use deboor::io::svg::{Color, Plot};
use deboor::offset::{Cap, Join, Stroke};
use deboor::{Contour, Curve2, Result};

use crate::tasks::{fill, outline, panel};

pub fn offsets() -> Result<String> {
    let mut plots = ["Curve::offset", "Region::offset, shrunk", "and grown"].map(panel);
    let arch = Curve2::bezier([[-5.0, 2.5], [0.0, -8.5], [5.0, 2.5]])?;
    plots[0].curve(&arch).color(Color::ORANGE);
    for distance in [-0.8, 1.2, 2.4, 3.8] {
        plots[0].curve(&arch.offset(distance, 1e-4)?);
    }
    let half =
        [[0.0, 0.3], [1.0, 0.4], [2.0, 3.0], [5.0, 2.0], [5.0, -2.0], [2.0, -3.0], [1.0, -0.9]];
    let bone = Curve2::closed(3, half.into_iter().chain(half.map(|[x, y]| [-x, -y])))?;
    let part = fill(&[bone, Curve2::circle([3.0, 0.0], 0.7)?])?;
    for (plot, step) in plots[1..].iter_mut().zip([-0.28, 0.45]) {
        plot.region(&part).color(Color::ORANGE);
        for count in [1.0, 2.0, 3.0] {
            outline(plot, &part.offset(count * step, 1e-4)?);
        }
    }
    Plot::grid(&plots, 3)
}

pub fn strokes() -> Result<String> {
    let bend = Curve2::bezier([[2.0, 4.0], [5.0, -3.0], [9.0, 3.0], [5.5, 4.0]])?;
    let path = [Curve2::line([0.0, 0.0], [2.0, 4.0])?.join(&bend, 1e-9)?];
    let pen = || Stroke::new(1.2);
    let pens = [
        ("round", pen()),
        ("miter, square", pen().join(Join::Miter(4.0)).cap(Cap::Square)),
        ("bevel, butt", pen().join(Join::Bevel).cap(Cap::Butt)),
        ("dashes", pen().cap(Cap::Butt).dashes([2.0, 0.7], 0.0)),
    ];
    let plot = |(name, pen): (&str, Stroke<f64>)| {
        let mut plot = panel(name);
        plot.size(155, 150).region(&pen.outline(&path, 1e-4)?).color(Color::ORANGE).curve(&path[0]);
        Ok(plot)
    };
    Plot::grid(&pens.into_iter().map(plot).collect::<Result<Vec<_>>>()?, 4)
}

pub fn fillets() -> Result<String> {
    let sides = [[6.0, 0.0], [0.0, 0.0], [0.0, 5.0], [2.5, 5.0], [2.5, 4.5], [6.0, 4.5]];
    let bow = Curve2::bezier([[6.0, 4.5], [3.5, 2.2], [6.0, 0.0]])?;
    let contour = Contour::new(&[Curve2::polyline(sides)?, bow], 1e-9)?;
    let mut plots = ["fillet", "chamfer"].map(panel);
    let eased = [contour.fillet(0.7, 1e-6)?, contour.chamfer(0.7, 1e-6)?];
    for (plot, eased) in plots.iter_mut().zip(eased) {
        plot.color(Color::GRAY).curve(&contour.to_curve()?);
        plot.color(Color::BLUE).curve(&eased.contour.to_curve()?);
        plot.color(Color::ORANGE).points(eased.unfit);
    }
    Plot::grid(&plots, 2)
}
