//! The raw loops of paths, and the offset of a region.

use super::area::Area;
use super::path::{Leg, Path};
use super::prune::Pruner;
use super::rim::{Folds, Piece};
use super::scale::Scale;
use super::style::{Cap, Join};
use super::walk::Walk;
use crate::contour::Contour;
use crate::prelude::*;
use crate::region::Region;

/// Pruning allows for an error of at least this share of the distance.
const LEAST_ERROR: f64 = 1e-6;

/// The pieces between this many gaps cost little even if all cross each other.
const FEW_GAPS: usize = 256;

/// # Offsets
impl<T: Real> Region<T> {
    /// All points within `distance` of the region. A negative one shrinks it, to the points that
    /// are as far inside.
    ///
    /// Necks part, holes close and islands merge or vanish as they must. Lines and arcs give exact
    /// lines and arcs. Other edges give cubics, and the outline is within `tolerance` of the true
    /// one by a close estimate; parts and gaps thinner than that may vanish.
    ///
    /// ```
    /// use deboor::{Curve2, Region, region::FillRule};
    ///
    /// let square = Curve2::polyline([[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0], [0.0, 0.0]])?;
    /// let square = Region::new(&[square], FillRule::NonZero)?;
    /// assert!((square.offset(1.0, 1e-6)?.area() - (32.0 + std::f64::consts::PI)).abs() < 1e-12);
    /// assert_eq!(square.offset(-1.0, 1e-6)?.area(), 4.0);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the tolerance, [`Error::InvalidNumber`] for the distance or a
    /// result beyond the limits, or [`Error::LimitExceeded`].
    pub fn offset(&self, distance: T, tolerance: T) -> Result<Self> {
        self.offset_with(distance, Join::Round, tolerance)
    }

    /// As [`offset`](Self::offset), with a choice of what becomes of corners. This adds to the
    /// region, or takes from it, what a [`Stroke`](super::Stroke) of its contours covers.
    ///
    /// # Errors
    /// Those of [`offset`](Self::offset), and [`Error::InvalidArgument`] for a miter limit.
    pub fn offset_with(&self, distance: T, join: Join<T>, tolerance: T) -> Result<Self> {
        let edges = self.contours().iter().flat_map(Contour::edges);
        let (scale, join) =
            (Scale::new(edges, distance, tolerance)?.for_area::<T>(), join.checked()?);
        if scale.distance <= scale.floor {
            return Ok(self.clone());
        }
        let path = |contour: &Contour<T, 2>| Path::new(contour.edges(), true, &scale.frame);
        let mut paths: Vec<Path> = self.contours().iter().map(path).collect();
        // To shrink a region is to grow the rest, whose contours run the other way.
        let shrinks = distance < T::zero();
        paths.iter_mut().filter(|_| shrinks).for_each(Path::reverse);
        Band::new(scale, join, Cap::Round, &paths).region(&mut paths, shrinks, |band, paths| {
            paths.iter().map(|path| band.beside(path)).collect()
        })
    }
}

/// The band of some paths, with the shapes of its corners and ends.
pub(super) struct Band {
    scale: Scale,
    join: Join,
    cap: Cap,
    folds: Folds,
}

impl Band {
    pub fn new(scale: Scale, join: Join, cap: Cap, paths: &[Path]) -> Self {
        let round =
            join == Join::Round && (cap == Cap::Round || paths.iter().all(|path| path.closed));
        Self { scale, join, cap, folds: if round { Folds::Hide } else { Folds::Sweep } }
    }

    /// The raw loop on the right of a closed path. One of no length has its caps.
    pub fn beside(&self, path: &Path) -> Result<Vec<Piece>> {
        let mut walk = Walk::new(&self.scale, self.folds, self.join);
        walk.along(path)?;
        if walk.pieces.is_empty() {
            (0..2).for_each(|_| walk.cap(self.cap, [path.ends[0], path.direction]));
        }
        Ok(walk.close())
    }

    /// The raw loop around an open path, which is left reversed.
    pub fn around(&self, path: &mut Path) -> Result<Vec<Piece>> {
        let mut walk = Walk::new(&self.scale, self.folds, self.join);
        for _ in 0..2 {
            walk.along(path)?;
            walk.cap(self.cap, [path.ends[1], path.direction]);
            path.reverse();
        }
        Ok(walk.close())
    }

    /// The area that the raw loops of a `walk` wind around counterclockwise, or clockwise if `negative`.
    pub fn region<T: Real>(
        mut self,
        paths: &mut [Path],
        negative: bool,
        walk: impl Fn(&Self, &mut [Path]) -> Result<Vec<Vec<Piece>>>,
    ) -> Result<Region<T>> {
        let mut loops = walk(&self, paths)?;
        let exact =
            paths.iter().flat_map(|path| &path.legs).all(|leg| matches!(leg, Leg::Circular(..)));
        let (mut gaps, least_error) = (count_gaps(&loops), LEAST_ERROR * self.scale.distance);
        let hides = self.folds == Folds::Hide;
        if hides && !exact && gaps > FEW_GAPS {
            // The rims of two bumps this far apart differ by about its square over the distance. Unless
            // that is well above their errors, neither is pruned, and all cross each other.
            let chords = loops.iter().flatten().map(|piece| piece.source[1] - piece.source[0]);
            let spacing = chords.map(|chord| chord.norm()).sum::<f64>() / gaps as f64;
            let needed = (spacing * spacing / (8.0 * self.scale.distance)).max(least_error);
            if 2.0 * needed < self.scale.tolerance {
                self.scale = self.scale.at_most(needed);
                loops = walk(&self, paths)?;
                gaps = count_gaps(&loops);
            }
        }
        let scale = &self.scale;
        let tolerance = if exact { scale.exactness() } else { scale.welding() };
        let error = (8.0 * tolerance).max(least_error).min(scale.tolerance);
        let mut pruner = (hides && gaps > 0).then(|| Pruner::new(paths, scale, error));
        for pieces in &mut loops {
            if let Some(pruner) = &mut pruner {
                pruner.prune(pieces);
                *pieces = pruner.bridged(pieces);
            }
            if negative {
                reverse(pieces);
            }
        }
        let area = Area { frame: &scale.frame, speck: scale.exactness() / 4.0, tolerance };
        let region = area.within(loops)?;
        // What has grown has a true outline, so a lone contour is that.
        match pruner.as_ref().filter(|_| negative || region.contours().len() > 1) {
            Some(pruner) => area.without_false_contours(region, pruner),
            None => Ok(region),
        }
    }
}

/// How many pieces are hidden, or do not end where the next begins.
fn count_gaps(loops: &[Vec<Piece>]) -> usize {
    let pairs = loops.iter().flat_map(|all| all.iter().zip(all.iter().cycle().skip(1)));
    pairs
        .filter(|(before, after)| before.hidden || before.edge.ends[1] != after.edge.ends[0])
        .count()
}

fn reverse(pieces: &mut [Piece]) {
    pieces.reverse();
    let mut smooth = pieces.last().is_some_and(|piece| piece.smooth);
    for piece in pieces {
        piece.edge = piece.edge.reversed();
        core::mem::swap(&mut piece.smooth, &mut smooth);
    }
}
