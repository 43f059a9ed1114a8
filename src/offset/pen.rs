//! The area that a pen covers along some paths, from their raw offsets.

use super::loops::RawLoop;
use super::path::{Leg, Path};
use super::pockets::Ball;
use super::raw::{Role, Swallowtails};
use super::scale::Scale;
use super::style::{Cap, Join};
use super::walk::Walk;
use crate::contour::Contour;
use crate::prelude::*;
use crate::region::Region;
use crate::region::overlay::Overlay;

/// The edges between this many swallowtails and inner corners cost little even if all cross.
const FEW_HIDDEN: usize = 256;

/// A rough outline is fitted to no finer a tolerance than this share of the distance.
const FINEST: f64 = 1e-6;

/// Where a pen goes.
#[derive(Clone, Copy)]
pub(super) enum Sides<'a> {
    /// On both sides of each path, and around the ends of open ones.
    Both,
    /// On the right of the contours of an area, which is counted too. That side of a path is hollow if
    /// the path encloses it. A `negative` area is all the plane but a region, which is then the result.
    Right { is_hollow: &'a [bool], negative: bool },
}

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub scale: Scale,
    pub join: Join,
    pub cap: Cap,
    /// Whether it covers just the points within the distance of the paths.
    pub is_round: bool,
    /// Whether the paths are all lines and arcs.
    is_exact: bool,
}

impl Pen {
    pub fn new(scale: Scale, join: Join, cap: Cap, paths: &[Path]) -> Self {
        let has_no_ends = paths.iter().all(|path| path.closed && !path.is_dot(&scale));
        let is_round = join == Join::Round && (cap == Cap::Round || has_no_ends);
        let is_exact =
            paths.iter().flat_map(|path| &path.legs).all(|leg| matches!(leg, Leg::Circular(..)));
        Self { scale, join, cap, is_round, is_exact }
    }

    /// That of the arrangement, in the user's units.
    pub fn tolerance(&self) -> f64 {
        let share = if self.is_exact { self.scale.exactness() } else { self.scale.welding() };
        share * self.scale.frame.unit
    }

    pub fn walk(&self) -> Walk<'_> {
        let swallowtails = if self.is_round { Swallowtails::Chords } else { Swallowtails::Evolute };
        Walk::new(&self.scale, swallowtails, self.join)
    }

    /// The area covered, unless the raw offsets cross far too often to be arranged at once.
    pub fn region_unless_crowded<T: Real>(
        &mut self,
        paths: &mut [Path],
        sides: Sides,
    ) -> Result<Option<Region<T>>> {
        let mut loops = self.loops(paths, sides)?;
        if let Sides::Right { negative: true, .. } = sides {
            loops.iter_mut().for_each(RawLoop::reverse);
        }
        Overlay::fill(&mut self.contours(loops)?, self.tolerance(), &|[turns, _]| turns > 0, true)
    }

    /// Raw offsets that wind around all that the pen covers, and nothing else.
    pub fn loops(&mut self, paths: &mut [Path], sides: Sides) -> Result<Vec<RawLoop>> {
        let mut loops = self.raw_loops(paths, sides)?;
        if let Some(tolerance) = self.tolerance_for_roughness(&loops) {
            self.scale = self.scale.at_most(tolerance);
            loops = self.raw_loops(paths, sides)?;
        }
        Ok(self.without_pockets(loops, sides))
    }

    pub fn contours<T: Real>(&self, loops: Vec<RawLoop>) -> Result<Vec<Contour<T, 2>>> {
        let curves = loops.into_iter().map(|raw| raw.into_curves(&self.scale));
        let curves = curves.filter(|curves| !curves.as_ref().is_ok_and(Vec::is_empty));
        curves.map(|curves| Ok(Contour::from_edges(curves?))).collect()
    }

    fn raw_loops(&self, paths: &mut [Path], sides: Sides) -> Result<Vec<RawLoop>> {
        let mut loops = Vec::with_capacity(paths.len());
        for (index, path) in paths.iter_mut().enumerate() {
            match sides {
                Sides::Right { is_hollow, .. } => {
                    // A line across the narrow side of its box, through any point that the path encloses,
                    // meets the path within the distance.
                    let is_filled = || path.bounds().size().min() <= 2.0 * self.scale.distance;
                    if !(self.is_round && is_hollow[index] && is_filled()) {
                        loops.push(RawLoop {
                            may_be_hollow: is_hollow[index],
                            ..self.beside(path, sides)?
                        });
                    }
                }
                Sides::Both if path.closed => {
                    for is_outbound in [!path.is_dot(&self.scale), false] {
                        let mut raw = RawLoop { may_be_hollow: true, ..self.beside(path, sides)? };
                        raw.edges.iter_mut().for_each(|edge| edge.is_outbound = is_outbound);
                        loops.push(raw);
                        path.reverse();
                    }
                }
                Sides::Both => loops.push(self.around(path, [self.cap; 2])?),
            }
        }
        Ok(loops)
    }

    /// The raw offset on the right of a closed path. One of no length has its caps.
    fn beside(&self, path: &Path, sides: Sides) -> Result<RawLoop> {
        let mut walk = self.walk();
        walk.bounds_a_region = matches!(sides, Sides::Right { .. });
        walk.along(path)?;
        if walk.raw.edges.is_empty() {
            (0..2).for_each(|_| walk.cap(self.cap, path.ends[0], path.direction));
        }
        Ok(walk.close())
    }

    /// The raw offset around an open path, with the caps of its start and its end.
    pub fn around(&self, path: &mut Path, [start, end]: [Cap; 2]) -> Result<RawLoop> {
        let mut walk = self.walk();
        for (cap, is_outbound) in [(end, true), (start, false)] {
            walk.along(path)?;
            if is_outbound {
                walk.raw.edges.iter_mut().for_each(|edge| edge.is_outbound = true);
            }
            walk.cap(cap, path.ends[1], path.direction);
            path.reverse();
        }
        Ok(walk.close())
    }

    /// The raw offsets of two bumps differ by about the square of their spacing over the distance.
    /// Unless that is well above the errors of their fits, all cross each other. This is the finer
    /// tolerance that a rough outline then needs.
    fn tolerance_for_roughness(&self, loops: &[RawLoop]) -> Option<f64> {
        let edges = loops.iter().flat_map(|raw| &raw.edges);
        // A notch is two edges.
        let hidden = edges.clone().filter(|edge| edge.role == Role::Hidden).count() / 2;
        if self.is_exact || !self.is_round || hidden <= FEW_HIDDEN {
            return None;
        }
        let spacing = edges.map(|edge| edge.source.chord()).sum::<f64>() / hidden as f64;
        let distance = self.scale.distance;
        let needed = (spacing * spacing / (8.0 * distance)).max(FINEST * distance);
        (2.0 * needed < self.scale.tolerance).then_some(needed)
    }

    /// Loops that wind around the same points, with fewer crossings.
    pub fn without_pockets(&self, mut loops: Vec<RawLoop>, sides: Sides) -> Vec<RawLoop> {
        let error = if self.is_exact { self.scale.exactness() } else { self.scale.fitting() };
        let ball = Ball::new(&self.scale, error, matches!(sides, Sides::Both), &loops);
        let mut discs = Vec::new();
        for raw in &mut loops {
            ball.roll_around(raw);
            // The convolution counts stretches of the path, and one that is closed counts as none. So
            // it misses the points that have the whole path within the distance, which any disc holds.
            if self.is_round
                && raw.may_be_hollow
                && raw.source_size() <= 2.0 * self.scale.distance + error
            {
                discs.extend(
                    raw.edges.first().map(|edge| RawLoop::disc(edge.source.ends[0], &self.scale)),
                );
            }
        }
        loops.append(&mut discs);
        loops
    }
}
