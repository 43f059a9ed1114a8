//! What the lines of a sheet do for its parts: which lie between two, and which bound none.

use deboor::io::Parts;
use deboor::nalgebra::Point2;
use deboor::region::Arrangement;
use deboor::{Contour, Curve2, Result};

pub struct Lines {
    /// The edges that have a part on each side.
    pub shared: Vec<Curve2>,
    /// The centres of the parts in each group that hangs together by such edges.
    pub touching: Vec<Vec<Point2<f64>>>,
    /// The indices in the report of the open contours that bound no part.
    pub loose: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Owner {
    Piece(usize),
    OpenContour(usize),
}

impl Lines {
    /// Lays the outlines of the pieces and the open contours over each other.
    pub fn new(parts: &Parts, tolerance: f64) -> Result<Self> {
        let contours = &parts.report.contours;
        let mut is_loose: Vec<_> = contours.iter().map(|contour| !contour.is_closed()).collect();
        let mut curves = Vec::new();
        let mut owners = Vec::new();
        for (index, piece) in parts.pieces.iter().enumerate() {
            curves.extend(piece.contours().iter().flat_map(Contour::edges).cloned());
            owners.resize(curves.len(), Owner::Piece(index));
        }
        for (index, contour) in contours.iter().enumerate().filter(|&(index, _)| is_loose[index]) {
            curves.extend_from_slice(contour.edges());
            owners.resize(curves.len(), Owner::OpenContour(index));
        }

        let mut shared = Vec::new();
        let mut neighbours = vec![Vec::new(); parts.pieces.len()];
        for edge in Arrangement::new(&curves, tolerance)?.edges() {
            let mut pieces = Vec::new();
            let mut open = Vec::new();
            for source in &edge.sources {
                match owners[source.index] {
                    Owner::Piece(index) => pieces.push(index),
                    Owner::OpenContour(index) => open.push(index),
                }
            }
            if !pieces.is_empty() {
                open.into_iter().for_each(|index| is_loose[index] = false);
            }
            if let [a, b] = pieces[..] {
                shared.push(edge.curve.clone());
                neighbours[a].push(b);
                neighbours[b].push(a);
            }
        }

        let center = |index: usize| Some(parts.pieces[index].bounds()?.center());
        let touching = components(&neighbours).into_iter().filter(|group| group.len() > 1);
        Ok(Self {
            shared,
            touching: touching
                .map(|group| group.into_iter().filter_map(center).collect())
                .collect(),
            loose: (0..contours.len()).filter(|&index| is_loose[index]).collect(),
        })
    }
}

/// The connected components of a graph.
fn components(neighbours: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut is_seen = vec![false; neighbours.len()];
    let mut components = Vec::new();
    for first in 0..neighbours.len() {
        let mut component = Vec::new();
        let mut pending = vec![first];
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut is_seen[node], true) {
                component.push(node);
                pending.extend(&neighbours[node]);
            }
        }
        if !component.is_empty() {
            components.push(component);
        }
    }
    components
}
