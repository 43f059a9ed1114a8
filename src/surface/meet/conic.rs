//! Curves of the intersection that are lines or conics, as planes and quadrics often give.
//!
//! Five points fix a conic. If further points of a span lie on it to rounding, the span takes the
//! conic's own parameter, and is fitted to the patches again.

use nalgebra::{Matrix3, Vector3};

use super::pair::{Pair, Place};
use super::span::{FIT, Span, Track};
use crate::numeric::bernstein;
use crate::numeric::bezier::off_segment;
use crate::numeric::control::Control;
use crate::numeric::lobatto::{NODES, ORDER};
use crate::prelude::*;

/// The new parameter may suit the patches less than the old, so a span is halved up to this often.
const HALVINGS: u32 = 3;

/// A rational quadratic, in homogeneous form.
#[derive(Clone, Copy)]
pub(super) struct Conic {
    pub controls: [Control<f64, 3>; 3],
    pub is_line: bool,
}

/// Gives every span of a track its conic, if each has one.
pub(super) fn recognise(track: &mut Track, pair: &Pair) {
    let mut spans = Vec::with_capacity(track.spans.len());
    for span in &track.spans {
        let Some(conic) = conic_of(span, track, pair) else { return };
        if !refit(span, conic, pair, HALVINGS, &mut spans) {
            return;
        }
    }
    track.spans = spans;
}

fn conic_of(span: &Span, track: &Track, pair: &Pair) -> Option<Conic> {
    let (start, end) = (span.start().xyz(), span.end().xyz());
    let (middle, half) = (start.lerp(&end, 0.5), (end - start) / 2.0);
    let axis = half.try_normalize(0.0)?;
    // A point of the true curve, and how far rounding may have moved it.
    let exact = |node: usize| {
        let guess = span.eval(NODES[node]);
        match (track.is_on_border, track.is_tangent) {
            (true, _) => Some((guess.xyz(), pair.rounding)),
            (_, true) => {
                pair.touching(&guess, &axis).map(|found| (found.place.xyz(), 16.0 * pair.rounding))
            }
            _ => pair
                .crossing(&guess, &axis)
                .map(|found| (found.place.xyz(), pair.rounding / found.sine)),
        }
    };
    let given = [exact(2)?, exact(3)?, exact(5)?];
    let is_on_chord = |(point, noise): (Vector<3>, f64)| {
        off_segment(&(point - start), &(end - start)).norm() <= noise
    };
    if given.into_iter().all(is_on_chord) {
        let controls = [start, middle, end].map(|point| Control::new(point.into(), 1.0));
        return Some(Conic { controls, is_line: true });
    }
    // With the ends at (±1, 0), each conic through them is x² - 1 + y (a x + b y + c) = 0.
    let up = off_segment(&(given[1].0 - start), &(end - start));
    let flat = |point: &Vector<3>| {
        [half, up].map(|unit| (point - middle).dot(&unit) / unit.norm_squared())
    };
    let rows = given.map(|(point, _)| flat(&point));
    let matrix =
        Matrix3::from_fn(|row, column| rows[row][1] * [rows[row][0], rows[row][1], 1.0][column]);
    let [a, b, c]: [f64; 3] =
        (matrix.try_inverse()? * Vector3::from(rows.map(|[x, _]| 1.0 - x * x))).into();
    let lies_on_it = |(point, noise): (Vector<3>, f64)| {
        let [x, y] = flat(&point);
        let slope = ((2.0 * x + a * y) / half.norm()).hypot((a * x + 2.0 * b * y + c) / up.norm());
        let off_plane = (point - middle - half * x - up * y).norm();
        off_plane.max((x * x - 1.0 + y * (a * x + b * y + c)).abs() / slope) <= 2.0 * noise
    };
    // The tangents at the ends meet in the apex, and the conic passes the shoulder that its weight gives.
    let apex = middle + (up * 2.0 - half * a) / c;
    let weight = 1.0 / (1.0 + (4.0 * b - a * a) / (c * c)).sqrt();
    let controls = [(start, 1.0), (apex, weight), (end, 1.0)]
        .map(|(point, weight)| Control::new(point.into(), weight));
    let is_conic = c > 0.0
        && (0.25..4.0).contains(&weight)
        && [4, 1, 6].into_iter().all(|node| exact(node).is_some_and(lies_on_it));
    is_conic.then_some(Conic { controls, is_line: false })
}

/// Appends spans with the parameter of a conic, from the start of `span` to its end.
fn refit(span: &Span, conic: Conic, pair: &Pair, halvings: u32, spans: &mut Vec<Span>) -> bool {
    let place_at =
        |t: f64| pair.place_of(&bernstein::eval(&conic.controls, t).point(), &span.eval(t));
    let mut places = [span.start(); ORDER];
    places[ORDER - 1] = span.end();
    for node in 1..ORDER - 1 {
        let Some(place) = place_at(NODES[node]) else { return false };
        places[node] = place;
    }
    let mut fitted = Span::new(&places);
    fitted.conic = Some(conic);
    if fitted.miss(pair) <= 2.0 * FIT * pair.tolerance {
        spans.push(fitted);
        return true;
    }
    let Some(middle): Option<Place> = place_at(0.5).filter(|_| halvings > 0) else { return false };
    let mut halves = [fitted.part(0.0, 0.5), fitted.part(0.5, 1.0)];
    halves[0].controls[ORDER - 1] = middle;
    halves[1].controls[0] = middle;
    halves
        .iter()
        .all(|half| half.conic.is_some_and(|conic| refit(half, conic, pair, halvings - 1, spans)))
}
