//! The faces and edges of line drawings.

use std::f64::consts::PI;

use deboor::region::{Arrangement, Location};
use deboor::{Curve2, Error, Region};
use serde_json::Value;

use super::{circle, rectangle};
use crate::common::*;

struct Case {
    name: String,
    curves: Vec<Curve2>,
    tolerance: f64,
    stored: Value,
}

impl Case {
    fn all() -> impl Iterator<Item = Self> {
        cases::load("lines").into_iter().map(|(name, stored)| {
            let curves = stored["curves"].as_array().unwrap().iter();
            let curves = curves.map(|curve| cases::curve(curve).unwrap()).collect();
            Self { name, curves, tolerance: stored["tolerance"].as_f64().unwrap(), stored }
        })
    }

    fn arranged(&self) -> Arrangement<f64> {
        Arrangement::new(&self.curves, self.tolerance)
            .unwrap_or_else(|error| panic!("{}: {error}", self.name))
    }

    fn assert_right(&self) {
        let Self { name, tolerance, .. } = self;
        let arrangement = self.arranged();
        let mut faces: Vec<&Region> = arrangement.faces().iter().collect();
        faces.sort_by(|a, b| a.area().total_cmp(&b.area()));
        let areas: Vec<f64> = cases::numbers(&self.stored["areas"]);
        assert_eq!(faces.len(), areas.len(), "{name}");
        for (face, area) in faces.into_iter().zip(areas) {
            let perimeter: f64 = super::edges(face).map(|edge| self.length(edge)).sum();
            let is_right = (face.area() - area).abs() <= 0.1 * tolerance * perimeter;
            assert!(is_right, "{name}: {} for {area}", face.area());
            assert_eq!(face.faces().count(), 1, "{name}");
        }
        let length: f64 = arrangement.edges().iter().map(|edge| self.length(&edge.curve)).sum();
        let expected = self.stored["length"].as_f64().unwrap();
        assert!((length / expected - 1.0).abs() <= 1e-3, "{name}: {length} for {expected}");
    }

    fn length(&self, curve: &Curve2) -> f64 {
        curve.length(1e-3 * self.tolerance).unwrap()
    }
}

fn line(start: [f64; 2], end: [f64; 2]) -> Curve2 {
    Curve2::line(start, end).unwrap()
}

#[test]
fn stored_drawings_have_their_faces_and_edges() {
    Case::all().for_each(|case| case.assert_right());
}

#[test]
fn the_order_and_direction_of_the_curves_change_nothing() {
    let mut rng = fastrand::Rng::with_seed(1);
    for mut case in Case::all() {
        rng.shuffle(&mut case.curves);
        for curve in case.curves.iter_mut().filter(|_| rng.bool()) {
            *curve = curve.reverse().unwrap();
        }
        case.assert_right();
    }
}

#[test]
fn each_part_of_each_curve_is_a_source_of_one_edge() {
    for case in Case::all() {
        let Case { name, curves, tolerance, .. } = &case;
        let mut ranges = vec![Vec::new(); curves.len()];
        for edge in case.arranged().edges() {
            assert!(!edge.sources.is_empty(), "{name}");
            for source in &edge.sources {
                let curve = &curves[source.index];
                let at = |share: f64| {
                    let share = if source.reversed { 1.0 - share } else { share };
                    curve.eval(source.range.at(share)).unwrap()
                };
                let strays = [
                    (at(0.0) - edge.curve.start()).norm(),
                    edge.curve.closest_point(&at(0.5)).unwrap().distance,
                    (at(1.0) - edge.curve.end()).norm(),
                ];
                assert!(strays.iter().all(|stray| stray <= tolerance), "{name}: {source:?}");
                ranges[source.index].push(source.range);
            }
        }
        for (index, (curve, mut ranges)) in curves.iter().zip(ranges).enumerate() {
            ranges.sort_by(|a, b| a.start().total_cmp(&b.start()));
            // Only what vanishes in a vertex may lie between one range and the next.
            let ends = [curve.domain().start()].into_iter().chain(ranges.iter().map(|r| r.end()));
            let starts = ranges.iter().map(|range| range.start()).chain([curve.domain().end()]);
            for (end, start) in ends.zip(starts) {
                let gap = (curve.eval(start).unwrap() - curve.eval(end).unwrap()).norm();
                assert!(end <= start && gap <= *tolerance, "{name}: curve {index} has {ranges:?}");
            }
        }
    }
}

#[test]
fn left_and_right_are_the_faces_beside_an_edge() {
    for case in Case::all() {
        let arrangement = case.arranged();
        for edge in arrangement.edges() {
            // Not the middle, where a symmetric drawing may have a contact.
            let u = edge.curve.domain().at(0.43);
            let step = edge.curve.unit_normal(u).unwrap() * (2.0 * case.tolerance);
            for (side, face) in [(1.0, edge.left), (-1.0, edge.right)] {
                let point = edge.curve.eval(u).unwrap() + step * side;
                let holds = |face: &Region| face.locate(&point).unwrap() != Location::Outside;
                let found = arrangement.faces().iter().position(holds);
                assert_eq!(found, face, "{} at {point}", case.name);
            }
        }
    }
}

#[test]
fn a_dangling_edge_has_the_same_face_on_both_sides() {
    let curves = [
        rectangle([0.0; 2], [4.0; 2]),
        line([2.0, 2.0], [6.0, 2.0]),
        line([1.0, 1.0], [1.0, 3.0]),
        line([7.0, 0.0], [8.0, 1.0]),
    ];
    let arrangement = Arrangement::new(&curves, 1e-6).unwrap();
    assert_eq!(Vec::from_iter(arrangement.faces().iter().map(Region::area)), [16.0]);
    assert_eq!(arrangement.faces()[0].contours().len(), 1);
    let mut sides = Vec::new();
    for edge in arrangement.edges().iter().filter(|edge| edge.sources[0].index > 0) {
        assert_eq!(edge.left, edge.right);
        sides.push((edge.sources[0].index, edge.left));
    }
    sides.sort_unstable();
    assert_eq!(sides, [(1, None), (1, Some(0)), (2, Some(0)), (3, None)]);
}

#[test]
fn a_shared_stretch_is_one_edge_with_both_sources() {
    let curves = [line([0.0, 0.0], [3.0, 0.0]), line([5.0, 0.0], [2.0, 0.0])];
    let arrangement = Arrangement::new(&curves, 1e-6).unwrap();
    let shared: Vec<_> = arrangement.edges().iter().filter(|edge| edge.sources.len() > 1).collect();
    assert_eq!((arrangement.edges().len(), shared.len()), (3, 1));
    assert_ne!(shared[0].sources[0].reversed, shared[0].sources[1].reversed);
    assert_close(shared[0].curve.length(1e-9).unwrap(), 1.0, 1e-6);
}

#[test]
fn a_face_has_its_holes_in_f32_too() {
    let curves = [circle([0.0; 2], 2.0), circle([0.0; 2], 1.0), line([0.0, 1.0], [0.0, 2.0])];
    let arrangement = Arrangement::new(&curves.map(|c| c.cast::<f32>().unwrap()), 1e-3).unwrap();
    let mut faces: Vec<_> = arrangement.faces().iter().collect();
    faces.sort_by_key(|face| face.contours().len());
    assert_eq!(Vec::from_iter(faces.iter().map(|face| face.contours().len())), [1, 2]);
    assert_near([faces[0].area(), faces[1].area()].map(wide), [PI, 3.0 * PI], 1e-4);
}

#[test]
fn no_curves_have_no_faces_and_no_edges() {
    let arrangement = Arrangement::<f64>::new(&[], 1e-3).unwrap();
    assert!(arrangement.faces().is_empty() && arrangement.edges().is_empty());
}

#[test]
fn a_bad_tolerance_is_refused() {
    for tolerance in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        for curves in [&[][..], &[circle([0.0; 2], 1.0)]] {
            let result = Arrangement::new(curves, tolerance);
            assert!(matches!(result, Err(Error::InvalidArgument { .. })), "{tolerance}");
        }
    }
}
