//! Graphs that are spoilt on purpose, to see each check catch its fault.

use super::check::{Kind, faults};
use super::*;
use crate::bounds::Bounds;
use crate::curve::Curve2;

fn pieces_within(curves: &[Curve2], scale: [f64; 2], tolerance: f64) -> Pieces {
    let bounds = Bounds::around(curves.iter().flat_map(Curve2::control_points).copied());
    let frame = Frame::new(&bounds, scale);
    let mut pieces =
        Pieces::new(frame, Snapping::of_outlines(frame.local_distance(tolerance), 1e-14), 0);
    for (index, curve) in curves.iter().enumerate() {
        pieces.push(curve, index, Operand::First).unwrap();
        pieces.end_path(true);
    }
    pieces
}

fn pieces(curves: &[Curve2]) -> Pieces {
    pieces_within(curves, [1.0; 2], 1e-6)
}

fn rectangle([left, bottom]: [f64; 2], [right, top]: [f64; 2]) -> Curve2 {
    Curve2::polyline([[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]])
        .unwrap()
}

/// Pairs of outlines that cross twice: in pieces of their own, and within one pair of pieces.
fn crossing_pairs() -> [[Curve2; 2]; 3] {
    let circle = |center, radius| Curve2::circle(center, radius).unwrap();
    let triangle = Curve2::polyline([[0.2, 1.1], [1.1, 0.2], [2.0, 2.0], [0.2, 1.1]]).unwrap();
    [
        [circle([0.0, 0.0], 1.0), circle([1.1, 0.3], 0.9)],
        [circle([0.0, 0.0], 1.0), triangle],
        [
            rectangle([0.0, 0.0], [2.0, 2.0]),
            Curve2::polyline([[1.0, 1.0], [3.0, 1.5], [1.5, 3.0], [1.0, 1.0]]).unwrap(),
        ],
    ]
}

fn unchecked(pieces: &Pieces, contacts: &Contacts) -> Graph {
    sweep::sweep(pieces, noding::node(pieces, contacts, pieces.snapping.radius).unwrap())
}

fn kinds(graph: &Graph, pieces: &Pieces) -> Vec<Kind> {
    faults(graph, pieces).iter().map(|fault| fault.kind).collect()
}

fn sound(pieces: &Pieces) -> Graph {
    let graph = unchecked(pieces, &Contacts::find(pieces).unwrap());
    assert_eq!(kinds(&graph, pieces), []);
    graph
}

#[test]
fn a_withheld_crossing_is_caught_and_found_again() {
    let mut caught = Vec::new();
    for curves in crossing_pairs() {
        let pieces = pieces(&curves);
        let whole = sound(&pieces);
        for withheld in 0..2 {
            let mut contacts = Contacts::find(&pieces).unwrap();
            assert_eq!(contacts.meetings.len(), 2);
            let crossing = contacts.meetings.remove(withheld).point;
            let found = kinds(&unchecked(&pieces, &contacts), &pieces);
            assert_ne!(found, []);
            caught.extend(found);

            let mended = arrange(&pieces, contacts).unwrap();
            assert_eq!(
                (&mended.windings, mended.edges.len()),
                (&whole.windings, whole.edges.len())
            );
            assert!(mended.vertices.iter().any(|vertex| (vertex - crossing).norm() < 1e-14));
        }
    }
    assert!(caught.contains(&Kind::DistantVertex) && caught.contains(&Kind::Rotation));
}

/// Two half-edges that leave one crossing, side by side.
fn neighbours(graph: &Graph) -> [HalfEdgeId; 2] {
    let at_crossing = |&at: &HalfEdgeId| graph.clockwise(graph.clockwise(at)) != at;
    let first = graph.half_edges().find(at_crossing).unwrap();
    [first, graph.clockwise(first)]
}

#[test]
fn a_swapped_pair_of_edges_opens_a_face_and_fails_eulers_formula() {
    for curves in crossing_pairs() {
        let pieces = pieces(&curves);
        let mut graph = sound(&pieces);
        let [a, b] = neighbours(&graph).map(|half_edge| half_edge.twin().index());
        (graph.half_edges[a].next, graph.half_edges[b].next) =
            (graph.half_edges[b].next, graph.half_edges[a].next);
        let found = kinds(&graph, &pieces);
        assert!(found.contains(&Kind::OpenFace) && found.contains(&Kind::Euler), "{found:?}");
    }
}

#[test]
fn a_face_too_many_fails_eulers_formula() {
    let pieces = pieces(&crossing_pairs()[0]);
    let mut graph = sound(&pieces);
    graph.windings.push([1, 0]);
    assert_eq!(kinds(&graph, &pieces), [Kind::Euler]);
}

#[test]
fn a_wrong_winding_number_is_caught() {
    let pieces = pieces(&crossing_pairs()[0]);
    let mut graph = sound(&pieces);
    graph.windings[2][0] += 1;
    let found = kinds(&graph, &pieces);
    assert!(!found.is_empty() && found.iter().all(|&kind| kind == Kind::Windings));
}

#[test]
fn a_vertex_that_has_moved_is_caught() {
    let pieces = pieces(&crossing_pairs()[2]);
    let mut graph = sound(&pieces);
    graph.vertices[0].y += 2.0 * pieces.snapping.tolerance;
    assert_eq!(kinds(&graph, &pieces), [Kind::DistantVertex; 2]);
}

#[test]
fn a_fault_that_stays_is_an_error_that_says_where() {
    // A path that is said to close, but does not.
    let pieces = pieces(&[Curve2::polyline([[1.0, 2.0], [5.0, 2.0], [5.0, 6.0]]).unwrap()]);
    let error = arrange(&pieces, Contacts::find(&pieces).unwrap()).err().unwrap();
    assert!(matches!(error, Error::Unresolved { place, .. } if place == [1.0, 2.0]));
}

#[test]
fn each_axis_has_its_own_scale() {
    // Gaps of a thousandth, one along each axis.
    let tiles = [rectangle([0.0, 0.0], [1.0, 1.0]), rectangle([1.001, 0.0], [2.0, 1.0])];
    let stacked = [rectangle([0.0, 0.0], [1.0, 1.0]), rectangle([0.0, 1.001], [1.0, 2.0])];
    let areas = |curves: &[Curve2], scale: [f64; 2]| {
        let graph = sound(&pieces_within(curves, scale, 0.1));
        graph.boundary(|face| graph.windings(face)[0] > 0).len()
    };
    assert_eq!([areas(&tiles, [1.0, 1e3]), areas(&stacked, [1.0, 1e3])], [1, 2]);
    assert_eq!([areas(&tiles, [1e3, 1.0]), areas(&stacked, [1e3, 1.0])], [2, 1]);
}

#[test]
fn staircases_find_every_pair_that_crosses() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut curves: Vec<_> =
        (1..40).map(|radius| Curve2::circle([0.0, 0.0], f64::from(radius)).unwrap()).collect();
    for _ in 0..30 {
        let [x, y] = [(); 2].map(|()| f64::from(random.i32(-30..30)) + 0.37);
        curves.push(rectangle([x, y], [x + 9.0 * random.f64(), y + 5.0 * random.f64()]));
        curves.push(Curve2::circle([y, x], 4.0 * random.f64()).unwrap());
    }
    let pieces = pieces(&curves);
    let meetings = Contacts::find(&pieces).unwrap().meetings;
    let crossing: Vec<_> = meetings
        .iter()
        .map(|meeting| meeting.on.map(|on| on.0))
        .map(|[a, b]| [a.min(b), a.max(b)])
        .collect();
    let mut tried = Vec::new();
    // A piece that ends on another is near it too.
    let ends_on = |a: u32, b: u32| {
        let [own, other] = [a, b].map(|index| pieces.shape(index as usize));
        own.ends.iter().any(|end| other.passing(end, pieces.snapping.radius).is_some())
    };
    let mut trial = |a: u32, b: u32| {
        tried.push([a.min(b), a.max(b)]);
        Ok(crossing.contains(&[a.min(b), a.max(b)]) || ends_on(a, b) || ends_on(b, a))
    };
    staircases::search(&pieces, Vec::from_iter(0..pieces.len() as u32), &mut trial).unwrap();
    assert_eq!(crossing.iter().find(|pair| !tried.contains(pair)), None);
    assert!(crossing.len() > pieces.len(), "only {} crossings", crossing.len());
}

#[test]
fn the_status_is_a_list_however_long() {
    let mut random = fastrand::Rng::with_seed(4);
    let (mut status, mut plain) = (status::Status::new(), Vec::new());
    for round in 0..6000 {
        let start = random.usize(..=plain.len());
        let [removed, added] =
            if round < 3000 { [3, 9] } else { [12, 3] }.map(|most| random.usize(..most));
        let range = start..plain.len().min(start + removed);
        status.splice(range.clone(), round..round + added);
        plain.splice(range, round..round + added);
        assert_eq!(status.len(), plain.len());
        assert!(round % 500 != 0 || (0..plain.len()).all(|index| status[index] == plain[index]));
    }
    status.splice(0..status.len(), 0..9000);
    assert_eq!(
        [0, 1024, 5000, 9000].map(|at| status.partition_point(|&item| item < at)),
        [0, 1024, 5000, 9000]
    );
}

#[test]
fn inner_points_are_corners_and_outer_ones_are_not() {
    let border = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
    let grid = (0..121).map(|i| [i % 11, i / 11].map(|step| f64::from(step - 5) / 4.0));
    let points: Vec<_> = border.into_iter().chain(grid).map(Vector::from).collect();
    let triangles = triangulate(&points, &[[0, 1], [1, 2], [2, 3], [3, 0]]).unwrap().unwrap();
    // The grid has 8 by 8 squares within the border, and points on the border split it.
    assert_eq!(triangles.len(), 128);
    for [a, b, c] in triangles.iter().map(|corners| corners.map(|at| points[at as usize])) {
        assert_eq!((b - a).perp(&(c - a)), 1.0 / 16.0);
    }
    assert_eq!(triangulate(&points, &[[0, 2], [2, 1], [1, 3], [3, 0]]), Ok(None));
    assert_eq!(triangulate(&points, &[[1, 0], [2, 1], [3, 2], [0, 3]]), Ok(None));
}
