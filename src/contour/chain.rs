//! Contours from loose pieces.
//!
//! Ends are gathered into nodes, which makes the pieces a graph. Specks and duplicates are dropped
//! from it, it is parted into loops and paths, and only then are any ends moved.

use super::duplicates::Duplicates;
use super::graph::Graph;
use super::loops::{Path, paths};
use super::nodes::nodes;
use super::weld::{self, Piece, is_speck};
use super::{Contour, Omission, OpenEnd, Reason, Report, Source, ends, gap};
use crate::bounds::Bounds;
use crate::curve::Curve;
use crate::limits::check_count;
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;

/// The contours that curves in any order and direction make. [`chain_with_report`] also tells what
/// became of each curve.
///
/// - **Gaps** within the tolerance are closed, and no end moves further. A line stays a line and an
///   arc stays circular.
/// - **Short curves** are left out. Of a row of them, enough stay to keep the row connected.
/// - **Duplicates** are left out: curves with the same ends, and loops with any start, that stay
///   within the tolerance of an earlier one. This is judged from samples.
/// - **Branches.** Where three or more ends meet, loops are taken first, from the outside in. What
///   is left makes as few open contours as it can. No curve is cut where another ends on it.
///
/// Contours come in the order of their earliest curves and run as those do. A closed one starts
/// with that curve. The time is `O(n log n)` for `n` curves.
///
/// # Errors
/// [`Error::InvalidArgument`] unless the tolerance is finite and positive, [`Error::LimitExceeded`],
/// and those of [`Curve::reverse`].
pub fn chain<T: Real, const D: usize>(
    curves: &[Curve<T, D>],
    tolerance: T,
) -> Result<Vec<Contour<T, D>>> {
    Ok(chain_with_report(curves, tolerance)?.contours)
}

/// As [`chain`], with where each edge came from, what was left out, and which ends stayed open.
///
/// ```
/// use deboor::Curve2;
/// use deboor::contour::{Reason, chain_with_report};
///
/// let (a, b, c) = ([0.0, 0.0], [1.0, 0.0], [1.0, 1.0]);
/// let pieces = [Curve2::line(a, b)?, Curve2::line(c, b)?, Curve2::line(b, a)?];
/// let report = chain_with_report(&pieces, 1e-6)?;
/// assert!(report.sources[0][1].reversed);
/// assert!(matches!(report.omitted[0].reason, Reason::Duplicate { of: 0, .. }));
/// assert_eq!(report.open_ends[1].point, c.into());
/// # Ok::<(), deboor::Error>(())
/// ```
///
/// # Errors
/// Those of [`chain`].
pub fn chain_with_report<T: Real, const D: usize>(
    curves: &[Curve<T, D>],
    tolerance: T,
) -> Result<Report<T, D>> {
    let tolerance = weld::tolerance(curves, tolerance)?;
    let pieces = weld::pieces(curves)?;
    check_count("number of curves", pieces.len())?;
    let duplicates = Duplicates::new(tolerance);
    let mut chaining = Chaining { tolerance, duplicates, omitted: Vec::new() };
    let routes = chaining.routes(&pieces)?;
    chaining.assemble(pieces, routes)
}

struct Chaining<T: Real> {
    tolerance: f64,
    duplicates: Duplicates,
    omitted: Vec<Omission<T>>,
}

/// A path whose darts are those of pieces, and whether its start and its end are at branches.
type Route = (Path, [bool; 2]);

impl<T: Real> Chaining<T> {
    /// The routes of the contours, in their final order and direction.
    fn routes<const D: usize>(&mut self, pieces: &[Piece<T, D>]) -> Result<Vec<Route>> {
        let points = pieces.iter().flat_map(|piece| piece.curve.control_points());
        let frame = LocalFrame::around(&Bounds::around(points.copied()));
        // A curve that is closed already takes no part, and cannot draw other ends toward itself.
        let (mut rings, open): (Vec<usize>, Vec<usize>) =
            (0..pieces.len()).partition(|&i| gap(&pieces[i].curve, &pieces[i].curve) == 0.0);
        let places = open.iter().flat_map(|&piece| ends(&pieces[piece].curve));
        let places: Vec<_> = places.map(|end| frame.local(&end)).collect();
        let nodes = nodes(&places, frame.local_distance(self.tolerance))?;

        let mut links = Vec::with_capacity(open.len());
        for (&piece, ends) in open.iter().zip(nodes.chunks(2)) {
            if ends[0] == ends[1] {
                rings.push(piece);
            } else {
                links.push((piece, [ends[0], ends[1]]));
            }
        }
        let links = self.without_duplicates(pieces, links)?;
        let curves: Vec<_> = links.iter().map(|link| &*pieces[link.0].curve).collect();
        let graph =
            Graph::new(&curves, links.iter().flat_map(|link| link.1).collect(), &places, &frame);
        let mut degrees = vec![0_u32; places.len()];
        graph.nodes.iter().for_each(|&node| degrees[node] += 1);

        let mut routes = Vec::new();
        for mut path in paths(&graph) {
            put_earliest_first(&mut path);
            let outer = [path.darts[0], path.darts[path.darts.len() - 1] ^ 1];
            path.darts.iter_mut().for_each(|dart| *dart = 2 * links[*dart / 2].0 + *dart % 2);
            routes.push((path, outer.map(|dart| degrees[graph.nodes[dart]] > 1)));
        }
        for piece in rings {
            if is_speck(&pieces[piece].curve, self.tolerance)? {
                self.omitted.push(Omission { source: pieces[piece].source, reason: Reason::Short });
            } else {
                routes.push((Path { darts: vec![2 * piece], closed: true }, [false; 2]));
            }
        }
        routes.sort_by_cached_key(|route| route.0.darts.iter().copied().min());
        Ok(routes)
    }

    /// Leaves out each piece that repeats an earlier one between the same two nodes.
    fn without_duplicates<const D: usize>(
        &mut self,
        pieces: &[Piece<T, D>],
        mut links: Vec<(usize, [usize; 2])>,
    ) -> Result<Vec<(usize, [usize; 2])>> {
        let mut sorted: Vec<_> = links.iter().map(|&(i, [a, b])| (a.min(b), a.max(b), i)).collect();
        sorted.sort_unstable();
        let mut repeats = vec![false; pieces.len()];
        for group in sorted.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).filter(|all| all.len() > 1) {
            let piece = |member: usize| &pieces[group[member].2];
            let boxes: Vec<_> = (0..group.len()).map(|i| piece(i).curve.bounds()).collect();
            let originals = self.duplicates.find(&boxes, |i| Ok(Curve::clone(&piece(i).curve)))?;
            for (member, original) in originals.into_iter().enumerate() {
                if let Some(original) = original {
                    repeats[group[member].2] = true;
                    self.omit_copy(piece(member).source, piece(original).source);
                }
            }
        }
        links.retain(|link| !repeats[link.0]);
        Ok(links)
    }

    fn omit_copy(&mut self, copy: Source<T>, original: Source<T>) {
        let source = Source { reversed: false, ..copy };
        self.omitted.push(Omission { source, reason: Reason::Duplicate { of: original.index } });
    }

    fn assemble<const D: usize>(
        mut self,
        pieces: Vec<Piece<T, D>>,
        routes: Vec<Route>,
    ) -> Result<Report<T, D>> {
        let mut pieces: Vec<_> = pieces.into_iter().map(Some).collect();
        let mut found = Vec::with_capacity(routes.len());
        for (Path { darts, closed }, at_branch) in routes {
            let mut edges = Vec::with_capacity(darts.len());
            let mut sources = Vec::with_capacity(darts.len());
            for dart in darts {
                let Some(Piece { curve, source }) = pieces[dart / 2].take() else { continue };
                let reversed = dart % 2 == 1;
                edges.push(if reversed { curve.reverse()? } else { curve.into_owned() });
                sources.push(Source { reversed, ..source });
            }
            found.push((weld::weld(edges, closed, self.tolerance)?, sources, at_branch));
        }

        let loops: Vec<usize> = (0..found.len()).filter(|&i| found[i].0.is_closed()).collect();
        let compared = if loops.len() > 1 { &loops[..] } else { &[] };
        let boxes: Vec<_> = compared.iter().map(|&i| found[i].0.bounds()).collect();
        let mut repeats = vec![false; found.len()];
        let originals = self.duplicates.find(&boxes, |i| found[loops[i]].0.to_curve())?;
        for (&copy, original) in loops.iter().zip(originals) {
            if let Some(original) = original.map(|original| found[loops[original]].1[0]) {
                repeats[copy] = true;
                found[copy].1.iter().for_each(|&source| self.omit_copy(source, original));
            }
        }

        let start = |omission: &Omission<T>| omission.source.range.start().wide();
        self.omitted.sort_by(|a, b| {
            a.source.index.cmp(&b.source.index).then(start(a).total_cmp(&start(b)))
        });
        let (contours, sources, open_ends) = (Vec::new(), Vec::new(), Vec::new());
        let mut report = Report { contours, sources, omitted: self.omitted, open_ends };
        for ((kept, sources, at_branch), _) in found.into_iter().zip(repeats).filter(|x| !x.1) {
            let contour = report.contours.len();
            let ends = [kept.start(), kept.end()].into_iter().zip(at_branch);
            let ends = ends.map(|(point, at_branch)| OpenEnd { contour, point, at_branch });
            report.open_ends.extend(ends.filter(|_| !kept.is_closed()));
            report.contours.push(kept);
            report.sources.push(sources);
        }
        Ok(report)
    }
}

/// Turns a path to run as its earliest edge does, and starts a closed one with that.
fn put_earliest_first(Path { darts, closed }: &mut Path) {
    if darts.iter().min().is_some_and(|dart| dart % 2 == 1) {
        darts.reverse();
        darts.iter_mut().for_each(|dart| *dart ^= 1);
    }
    let earliest = (0..darts.len()).min_by_key(|&place| darts[place]);
    darts.rotate_left(earliest.filter(|_| *closed).unwrap_or(0));
}
