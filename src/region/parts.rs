//! Which faces of a line drawing fall out of a sheet as parts.
//!
//! The lines split into *blocks*, the biconnected components of their graph, and all faces of one
//! block are alike. The outermost blocks are parts, those inside a part are holes, and so on. A
//! plane graph has the same blocks as its dual (Whitney, "Non-separable and planar graphs", 1932),
//! so one depth-first search over the faces, from the outside, finds them and how deep each lies
//! (Hopcroft and Tarjan, "Efficient algorithms for graph manipulation", 1973).
//!
//! Closed outlines that only touch can make one block too: a ring of discs, or a hole that touches
//! its outline twice. Such *free* outlines are taken out first, and count by the even-odd rule.

use alloc::collections::BTreeMap;

use super::overlay::Overlay;
use super::{Arrangement, Edge, Region};
use crate::contour::{Contour, Source};
use crate::curve::Curve;
use crate::numeric::groups::Groups;
use crate::prelude::*;
use crate::real::{safe_norm, widen};

/// The cosine of the widest bend that is no corner, 0.2 radians. Where two outlines touch, each
/// bends a little along the stretch that is within the tolerance of the other.
const STRAIGHT: f64 = 0.98;

/// Curves that share an edge only touch there if their curvatures would part them by this many
/// tolerances over their own size. Two drawings of one line are far from that.
const PARTING: f64 = 100.0;

/// The largest share of a curve's size along which it can be said to touch another.
const CONTACT_SHARE: f64 = 0.25;

/// The parts of a sheet that is cut along the contours: their union, and each by itself.
pub(crate) fn parts(contours: &[Contour<f64, 2>], tolerance: f64) -> Result<(Region, Vec<Region>)> {
    // An edge belongs to its earliest source, so a line along a closed outline leaves it whole.
    let mut contours: Vec<_> = contours.iter().collect();
    contours.sort_by_key(|contour| !contour.is_closed());
    let mut curves = Vec::new();
    let mut contour_of = Vec::new();
    for (index, contour) in contours.iter().enumerate() {
        curves.extend_from_slice(contour.edges());
        contour_of.resize(curves.len(), index);
    }

    let arrangement = Arrangement::new(&curves, tolerance)?;
    let chosen = FaceGraph::new(&arrangement, &curves, tolerance).parts(&contour_of);
    let faces = arrangement.faces().iter().zip(&chosen).filter(|(_, is_part)| **is_part);
    let pieces: Vec<Region> = faces.map(|(face, _)| face.clone()).collect();
    let outlines = pieces.iter().flat_map(Region::contours);
    Ok((Overlay::of(outlines, tolerance)?.region(&|[turns, _]| turns > 0)?, pieces))
}

/// The edges that part two faces. Edge `e` has two half-edges: `2e` leaves its start, and `2e + 1`
/// leaves its end.
struct FaceGraph<'a> {
    edges: Vec<&'a Edge<f64>>,
    /// The vertex that each half-edge leaves.
    origins: Vec<usize>,
    /// The face on the left of each half-edge.
    faces: Vec<usize>,
    /// The number of the unbounded face, which is the last.
    outside: usize,
}

impl<'a> FaceGraph<'a> {
    /// Drops the bridges, and contracts each tangent contact to a vertex.
    fn new(arrangement: &'a Arrangement<f64>, curves: &[Curve<f64, 2>], tolerance: f64) -> Self {
        let outside = arrangement.faces().len();
        let mut graph = Self { edges: Vec::new(), origins: Vec::new(), faces: Vec::new(), outside };
        let mut vertex_at = BTreeMap::new();
        let mut vertices = Groups::new(0);
        let sizes: Vec<_> = curves.iter().map(|curve| safe_norm(&curve.bounds().size())).collect();
        for edge in arrangement.edges().iter().filter(|edge| edge.left != edge.right) {
            let [start, end] = [edge.curve.start(), edge.curve.end()].map(|point| {
                // Adding zero makes one of 0 and -0.
                let bits = [point.x, point.y].map(|value| (value + 0.0).to_bits());
                *vertex_at.entry(bits).or_insert_with(|| vertices.add())
            });
            let is_loop = vertices.find(start) == vertices.find(end);
            if !is_loop && is_contact(edge, curves, &sizes, tolerance) {
                vertices.join(start, end);
                continue;
            }
            graph.edges.push(edge);
            graph.origins.extend([start, end]);
            graph.faces.extend([edge.left, edge.right].map(|face| face.unwrap_or(outside)));
        }
        graph.origins.iter_mut().for_each(|vertex| *vertex = vertices.find(*vertex));
        graph
    }

    /// Whether each bounded face is a part.
    fn parts(&self, contour_of: &[usize]) -> Vec<bool> {
        let blocks = Blocks::new(&self.faces, self.outside);
        let is_free = Outlines::new(self, &blocks, contour_of).free_edges();

        let mut in_free_outline = vec![false; self.outside + 1];
        for &half in &blocks.tree {
            in_free_outline[self.faces[half ^ 1]] =
                in_free_outline[self.faces[half]] != is_free[half / 2];
        }

        // Without the free outlines, the faces on their two sides are one.
        let mut merged = Groups::new(self.outside + 1);
        for (sides, _) in self.faces.chunks(2).zip(&is_free).filter(|(_, is_free)| **is_free) {
            merged.join(sides[0], sides[1]);
        }
        let root = merged.find(self.outside);
        // The outside keeps its number, as the root of the search.
        let mut name = |face| match merged.find(face) {
            group if group == root => self.outside,
            group => group,
        };
        let faces: Vec<_> = self.faces.iter().map(|&face| name(face)).collect();
        let depths = Blocks::new(&faces, self.outside).depths;
        (0..self.outside)
            .map(|face| (depths[name(face)] % 2 == 1) != in_free_outline[face])
            .collect()
    }

    /// The earliest of the curves that run along an edge.
    fn source(&self, edge: usize) -> Option<&'a Source<f64>> {
        self.edges[edge].sources.iter().min_by(|a, b| in_drawn_order(a, b))
    }

    /// The cosine of the angle between the directions in which two half-edges leave.
    fn cosine(&self, a: usize, b: usize) -> f64 {
        let direction = |half: usize| {
            let curve = &self.edges[half / 2].curve;
            let tangent = match half % 2 {
                0 => curve.unit_tangent(curve.domain().start()),
                _ => curve.unit_tangent(curve.domain().end()).map(|tangent| -tangent),
            };
            tangent.unwrap_or_else(|_| Vector::zeros())
        };
        direction(a).dot(&direction(b))
    }

    fn is_straight(&self, a: usize, b: usize) -> bool {
        self.cosine(a, b) <= -STRAIGHT
    }

    /// Orders the half-edges of one block that leave one vertex counterclockwise. No face of a
    /// block comes twice to a vertex, so this needs no angles, which tangents would make unsure.
    fn around(&self, halves: &[usize]) -> Vec<usize> {
        let by_right: BTreeMap<_, _> =
            halves.iter().map(|&half| (self.faces[half ^ 1], half)).collect();
        let next = |&half: &usize| by_right.get(&self.faces[half]).copied();
        core::iter::successors(Some(halves[0]), next).take(halves.len()).collect()
    }
}

fn in_drawn_order(a: &Source<f64>, b: &Source<f64>) -> core::cmp::Ordering {
    a.index.cmp(&b.index).then(a.range.start().total_cmp(&b.range.start()))
}

/// Whether an edge is only the stretch along which tangent curves are within the tolerance.
fn is_contact(edge: &Edge<f64>, curves: &[Curve<f64, 2>], sizes: &[f64], tolerance: f64) -> bool {
    let curvature = |source: &Source<f64>| {
        let curvature = curves[source.index].signed_curvature(source.range.at(0.5)).unwrap_or(0.0);
        if source.reversed { -curvature } else { curvature }
    };
    let Some((first, others)) = edge.sources.split_first() else { return false };
    others.iter().any(|other| {
        let size = sizes[first.index].min(sizes[other.index]);
        let parting = (curvature(first) - curvature(other)).abs() * size * size;
        let chord = safe_norm(&(widen(&edge.curve.end()) - widen(&edge.curve.start())));
        parting >= PARTING * tolerance && chord <= CONTACT_SHARE * size
    })
}

/// The blocks of the dual graph, whose vertices are the faces.
struct Blocks {
    /// The block of each edge, named by the first of its faces that the search found.
    of_edge: Vec<usize>,
    /// How many blocks enclose each face, its own included.
    depths: Vec<usize>,
    /// The half-edges that the search crossed from left to right, in that order.
    tree: Vec<usize>,
}

impl Blocks {
    /// `faces` holds the face on the left of each half-edge, and `outside` is the highest.
    fn new(faces: &[usize], outside: usize) -> Self {
        let mut uncrossed = vec![Vec::new(); outside + 1];
        for (half, &face) in faces.iter().enumerate() {
            uncrossed[face].push(half);
        }
        // When each face was found, and the earliest face next to any in its subtree.
        let mut found = vec![usize::MAX; outside + 1];
        found[outside] = 0;
        let mut low = found.clone();
        let mut tree = Vec::new();
        let mut path = vec![outside];
        while let Some(&face) = path.last() {
            let Some(half) = uncrossed[face].pop() else {
                path.pop();
                if let Some(&parent) = path.last() {
                    low[parent] = low[parent].min(low[face]);
                }
                continue;
            };
            let neighbour = faces[half ^ 1];
            if found[neighbour] == usize::MAX {
                tree.push(half);
                found[neighbour] = tree.len();
                path.push(neighbour);
            }
            low[face] = low[face].min(found[neighbour]);
        }

        let mut of_face: Vec<_> = (0..=outside).collect();
        let mut depths = vec![0; outside + 1];
        for &half in &tree {
            let [parent, face] = [faces[half], faces[half ^ 1]];
            if low[face] >= found[parent] {
                depths[face] = depths[parent] + 1;
            } else {
                depths[face] = depths[parent];
                of_face[face] = of_face[parent];
            }
        }
        let later = |sides: &[usize]| sides[usize::from(found[sides[1]] > found[sides[0]])];
        Self { of_edge: faces.chunks(2).map(|sides| of_face[later(sides)]).collect(), depths, tree }
    }
}

/// What each contour has of each block. Such an outline is free, unless it is *tied* to the rest of
/// its block: it is open, crosses a line or shares one, or is met by the end or the corner of a tied one.
struct Outlines<'a> {
    graph: &'a FaceGraph<'a>,
    blocks: &'a Blocks,
    contour_of: &'a [usize],
    /// The outline of each edge, named by its first edge.
    of_edge: Vec<usize>,
    /// For each half-edge, the other by which its outline passes through its vertex.
    partners: Vec<Option<usize>>,
}

impl<'a> Outlines<'a> {
    fn new(graph: &'a FaceGraph<'a>, blocks: &'a Blocks, contour_of: &'a [usize]) -> Self {
        let count = graph.edges.len();
        let mut drawn: Vec<_> =
            (0..count).filter_map(|edge| Some((edge, graph.source(edge)?))).collect();
        let block = |edge: usize| blocks.of_edge[edge];
        drawn.sort_by(|a, b| block(a.0).cmp(&block(b.0)).then(in_drawn_order(a.1, b.1)));

        let mut of_edge: Vec<_> = (0..count).collect();
        let mut partners = vec![None; 2 * count];
        let key = |&(edge, source): &(usize, &Source<f64>)| (block(edge), contour_of[source.index]);
        for outline in drawn.chunk_by(|a, b| key(a) == key(b)) {
            let forward =
                |&(edge, source): &(usize, &Source<f64>)| 2 * edge + usize::from(source.reversed);
            for (this, next) in outline.iter().zip(outline.iter().cycle().skip(1)) {
                of_edge[this.0] = outline[0].0;
                let [back, on] = [forward(this) ^ 1, forward(next)];
                if graph.origins[back] == graph.origins[on] {
                    partners[back] = Some(on);
                    partners[on] = Some(back);
                }
            }
        }
        Self { graph, blocks, contour_of, of_edge, partners }
    }

    /// Whether each edge belongs to a free outline.
    fn free_edges(&self) -> Vec<bool> {
        let place = |half: usize| (self.graph.origins[half], self.blocks.of_edge[half / 2]);
        let mut halves: Vec<_> = (0..self.partners.len()).collect();
        halves.sort_by_key(|&half| place(half));
        let mut junctions: Vec<_> = halves.chunk_by(|&a, &b| place(a) == place(b)).collect();

        let outline = |half: &usize| self.of_edge[half / 2];
        let mut pending = self.sharing();
        let mut corners = vec![Vec::new(); self.of_edge.len()];
        for (index, &junction) in junctions.iter().enumerate() {
            if !self.only_touch(junction) {
                pending.extend(junction.iter().map(outline));
            } else if junction.len() > 2 {
                for half in junction.iter().filter(|&&half| !self.goes_straight(half)) {
                    corners[outline(half)].push(index);
                }
            }
        }

        let mut is_tied = vec![false; self.of_edge.len()];
        while let Some(tied) = pending.pop() {
            is_tied[tied] = true;
            // Each corner and each junction is used up, so this takes linear time.
            for index in core::mem::take(&mut corners[tied]) {
                pending.extend(core::mem::take(&mut junctions[index]).iter().map(outline));
            }
        }
        self.of_edge.iter().map(|&outline| !is_tied[outline]).collect()
    }

    /// The outlines that share only some of their edges. One that is drawn twice over stays free.
    fn sharing(&self) -> Vec<usize> {
        let mut first_met = BTreeMap::new();
        let mut sharing = Vec::new();
        for (index, edge) in self.graph.edges.iter().enumerate() {
            let outline = self.of_edge[index];
            for source in &edge.sources {
                let key = (self.blocks.of_edge[index], self.contour_of[source.index]);
                let first = *first_met.entry(key).or_insert(outline);
                if first != outline {
                    sharing.extend([first, outline]);
                }
            }
        }
        sharing
    }

    fn goes_straight(&self, half: usize) -> bool {
        self.partners[half].is_some_and(|partner| self.graph.is_straight(half, partner))
    }

    /// Whether all outlines pass through a junction, and none crosses another.
    fn only_touch(&self, junction: &[usize]) -> bool {
        if let &[a, b] = junction {
            return self.partners[a] == Some(b);
        }
        // Partners that do not cross are nested like brackets.
        let around = self.graph.around(junction);
        let mut unmatched = Vec::new();
        for &half in &around {
            if unmatched.pop_if(|last| self.partners[half] == Some(*last)).is_none() {
                unmatched.push(half);
            }
        }
        unmatched.is_empty() && !self.cross_at_their_ends(&around)
    }

    /// Whether four loose curves end in an X. Chaining makes two corners that touch of them, but
    /// they were drawn as no outline, and are lines of a grid.
    fn cross_at_their_ends(&self, around: &[usize]) -> bool {
        let &[a, b, c, d] = around else { return false };
        let curve = |half: usize| self.graph.source(half / 2).map(|source| source.index);
        let ends_here =
            |&half: &usize| self.partners[half].is_some_and(|on| curve(on) != curve(half));
        around.iter().all(ends_here)
            && self.graph.is_straight(a, c)
            && self.graph.is_straight(b, d)
            && self.graph.cosine(a, b).abs() < STRAIGHT
    }
}
