//! The cuts that free the parts of a sheet.

use deboor::arcs::Segment;
use deboor::contour::chain;
use deboor::io::Parts;
use deboor::nalgebra::Point2;
use deboor::region::{Face, FillRule, Location};
use deboor::{Contour, Curve2, Region, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Hole,
    /// A line between two parts.
    Shared,
    Outline,
}

/// A path of the middle of the tool. A hole or an outline goes once round, with the part on its left.
pub struct Cut {
    /// Parts that share lines have one number.
    pub part: usize,
    pub kind: Kind,
    pub segments: Vec<Segment<f64>>,
}

#[derive(Default)]
pub struct Plan {
    /// In the order of cutting: no part comes loose before all that lies within it is done.
    pub cuts: Vec<Cut>,
    /// The holes that are too narrow for the tool, each with the number of its part.
    pub closed_holes: Vec<(usize, Contour<f64, 2>)>,
    /// The centres of the parts in each group that is less than a kerf apart, so that cutting one
    /// harms another.
    pub crowded: Vec<Vec<Point2<f64>>>,
}

impl Plan {
    /// The cuts take 3/4 of the tolerance, and leave the rest to the controller and to painting. The
    /// `shared` lines have no room for a kerf, so they are cut only if that is 0.
    pub fn new(parts: &Parts, shared: &[Curve2], kerf: f64, tolerance: f64) -> Result<Self> {
        let sheet = &parts.region;
        let area = |face: &Face<f64>| face.outer.signed_area();
        let faces = sheet.faces().map(|face| Ok((area(&face)?, face)));
        let mut faces = faces.collect::<Result<Vec<_>>>()?;
        // A part that lies in another's hole is the smaller one.
        faces.sort_by(|a, b| a.0.total_cmp(&b.0));
        let faces: Vec<_> = faces.into_iter().map(|(_, face)| face).collect();

        let fine = sheet.tolerance().min(0.1 * tolerance);
        if kerf == 0.0 {
            Self::on_the_lines(&faces, shared, tolerance, fine)
        } else {
            Self::beside_the_lines(&faces, kerf, tolerance, fine)
        }
    }

    fn on_the_lines(
        faces: &[Face<f64>],
        shared: &[Curve2],
        tolerance: f64,
        fine: f64,
    ) -> Result<Self> {
        let middles = shared.iter().map(|line| Ok((line.eval(line.domain().at(0.5))?, line)));
        let mut uncut = middles.collect::<Result<Vec<_>>>()?;
        let mut plan = Self::default();
        for (part, face) in faces.iter().enumerate() {
            // What lies in its holes is cut already, so all that is left within it is its own.
            let within = inside([face.outer], fine)?;
            let is_own = |middle: &Point2<f64>| within.locate(middle) != Ok(Location::Outside);
            let own = uncut.extract_if(.., |(middle, _)| is_own(middle));
            let own: Vec<_> = own.map(|(_, line)| line.clone()).collect();
            plan.cut(part, Kind::Hole, face.holes, tolerance)?;
            plan.cut(part, Kind::Shared, &chain(&own, fine)?, tolerance)?;
            plan.cut(part, Kind::Outline, [face.outer], tolerance)?;
        }
        Ok(plan)
    }

    fn beside_the_lines(faces: &[Face<f64>], kerf: f64, tolerance: f64, fine: f64) -> Result<Self> {
        let mut plan = Self::default();
        let mut grown = Vec::new();
        for (part, face) in faces.iter().enumerate() {
            let path = inside(face.holes.iter().chain([face.outer]), fine)?
                .offset(kerf / 2.0, 0.25 * tolerance)?;
            let holes: Vec<_> = path.faces().flat_map(|face| face.holes).collect();
            let starts: Vec<_> = holes.iter().map(|hole| hole.start()).collect();
            for hole in face.holes {
                if !holds_any(&inside([hole], fine)?, &starts)? {
                    plan.closed_holes.push((part, hole.clone()));
                }
            }
            plan.cut(part, Kind::Hole, holes, tolerance)?;
            plan.cut(part, Kind::Outline, path.faces().map(|face| face.outer), tolerance)?;
            grown.push(path);
        }

        let merged = Region::union_all(&grown)?;
        if merged.faces().count() < faces.len() {
            for group in merged.faces() {
                let group = inside(group.holes.iter().chain([group.outer]), fine)?;
                let outlines = faces.iter().map(|face| face.outer);
                let members =
                    outlines.filter(|outer| group.locate(&outer.start()) != Ok(Location::Outside));
                plan.crowded.push(members.map(|outer| outer.bounds().center()).collect());
            }
            plan.crowded.retain(|group| group.len() > 1);
        }
        Ok(plan)
    }

    fn cut<'a>(
        &mut self,
        part: usize,
        kind: Kind,
        contours: impl IntoIterator<Item = &'a Contour<f64, 2>>,
        tolerance: f64,
    ) -> Result<()> {
        for contour in contours {
            let segments = contour.to_curve()?.to_arcs(0.4 * tolerance)?;
            self.cuts.push(Cut { part, kind, segments });
        }
        Ok(())
    }
}

fn inside<'a>(
    contours: impl IntoIterator<Item = &'a Contour<f64, 2>>,
    tolerance: f64,
) -> Result<Region> {
    let contours: Vec<_> = contours.into_iter().cloned().collect();
    Region::from_contours(&contours, FillRule::EvenOdd, tolerance)
}

fn holds_any(region: &Region, points: &[Point2<f64>]) -> Result<bool> {
    for point in points {
        if region.locate(point)? == Location::Inside {
            return Ok(true);
        }
    }
    Ok(false)
}
