//! The cuts that free the parts of a sheet.

use deboor::arcs::Segment;
use deboor::io::Parts;
use deboor::nalgebra::Point2;
use deboor::region::{Face, FillRule, Location};
use deboor::{Contour, Region, Result};

/// The path of the middle of the tool, once round, with the part on its left.
pub struct Cut {
    pub part: usize,
    pub is_hole: bool,
    pub segments: Vec<Segment<f64>>,
}

pub struct Plan {
    /// In the order of cutting: no part comes loose before all that lies within it is done.
    pub cuts: Vec<Cut>,
    /// The holes that are too narrow for the tool, each with the number of its part.
    pub closed_holes: Vec<(usize, Contour<f64, 2>)>,
    /// Whether some parts are less than a kerf apart, so that cutting one harms another.
    pub crowded: bool,
}

impl Plan {
    /// The cuts take 0.9 of the tolerance, and leave the rest for rounding.
    pub fn new(parts: &Parts, kerf: f64, tolerance: f64) -> Result<Self> {
        let sheet = &parts.region;
        let area = |face: &Face<f64>| face.outer.signed_area();
        let faces = sheet.faces().map(|face| Ok((area(&face)?, face)));
        let mut faces = faces.collect::<Result<Vec<_>>>()?;
        // A part that lies in another's hole is the smaller one.
        faces.sort_by(|a, b| a.0.total_cmp(&b.0));

        let fine = sheet.tolerance().min(0.1 * tolerance);
        let inside =
            |contours: &[Contour<f64, 2>]| Region::from_contours(contours, FillRule::EvenOdd, fine);
        let (mut cuts, mut closed_holes, mut grown) = (Vec::new(), Vec::new(), Vec::new());
        for (part, (_, face)) in faces.iter().enumerate() {
            let contours: Vec<_> = face.holes.iter().chain([face.outer]).cloned().collect();
            let path = inside(&contours)?.offset(kerf / 2.0, 0.3 * tolerance)?;
            let holes: Vec<_> = path.faces().flat_map(|face| face.holes).collect();
            let starts: Vec<_> = holes.iter().map(|hole| hole.start()).collect();
            for hole in face.holes {
                if !holds_any(&inside(std::slice::from_ref(hole))?, &starts)? {
                    closed_holes.push((part, hole.clone()));
                }
            }
            let outlines = path.faces().map(|face| (false, face.outer));
            for (is_hole, contour) in holes.into_iter().map(|hole| (true, hole)).chain(outlines) {
                let segments = contour.to_curve()?.to_arcs(0.5 * tolerance)?;
                cuts.push(Cut { part, is_hole, segments });
            }
            grown.push(path);
        }
        let crowded = grown.len() > 1 && Region::union_all(&grown)?.faces().count() < grown.len();
        Ok(Self { cuts, closed_holes, crowded })
    }
}

fn holds_any(region: &Region, points: &[Point2<f64>]) -> Result<bool> {
    for point in points {
        if region.locate(point)? == Location::Inside {
            return Ok(true);
        }
    }
    Ok(false)
}
