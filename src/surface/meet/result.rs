//! From spans and places in a local frame to a user's curves and points.

use super::conic::Conic;
use super::pair::{Place, on};
use super::span::Span;
use super::{Branch, Intersection, Touch};
use crate::curve::Curve;
use crate::knots::Domain;
use crate::numeric::frame::LocalFrame;
use crate::numeric::lobatto::ORDER;
use crate::prelude::*;

/// The branches, the isolated places, and whether an area is shared.
pub(super) type Met = (Vec<Vec<Span>>, Vec<Place>, bool);

const DEGREE: usize = ORDER - 1;

impl<T: Real> Intersection<T> {
    pub(super) fn of(
        (branches, places, shares_area): Met,
        frame: &LocalFrame<3>,
        domains: [[Domain<f64>; 2]; 2],
    ) -> Result<Self> {
        let inside = |place: &Place, side: usize| {
            [0, 1].map(|axis| T::of(domains[side][axis].clamp(on(place, side)[axis])))
        };
        let on_surface = |spans: &[Span], side: usize| {
            // The curve passes through the ends of its spans, so those at least lie in the domain.
            let point = |(index, place): (usize, Place)| match index % DEGREE {
                0 => inside(&place, side).into(),
                _ => Point::from(on(&place, side).map(T::of)),
            };
            Curve::from_parts(
                DEGREE,
                knots(DEGREE, spans.len()),
                controls(spans).enumerate().map(point).collect(),
                None,
            )
        };
        let branch = |spans: &Vec<Span>| {
            Ok(Branch {
                curve: in_space(spans, frame)?,
                on: [on_surface(spans, 0)?, on_surface(spans, 1)?],
            })
        };
        let touch = |place: &Place| Touch {
            point: frame.global(&place.xyz()),
            uvs: [inside(place, 0), inside(place, 1)],
        };
        Ok(Self {
            branches: branches.iter().map(branch).collect::<Result<_>>()?,
            points: places.iter().map(touch).collect(),
            shares_area,
        })
    }
}

/// Those of Bézier curves in a row, one unit each.
fn knots<T: Real>(degree: usize, spans: usize) -> Vec<T> {
    let inner = (0..=spans).flat_map(|knot| core::iter::repeat_n(knot, degree));
    [0].into_iter().chain(inner).chain([spans]).map(|knot| T::of(knot as f64)).collect()
}

fn controls(spans: &[Span]) -> impl Iterator<Item = Place> {
    [spans[0].start()]
        .into_iter()
        .chain(spans.iter().flat_map(|span| span.controls[1..].iter().copied()))
}

/// A polyline, a row of conics, or else a polynomial spline.
fn in_space<T: Real>(spans: &[Span], frame: &LocalFrame<3>) -> Result<Curve<T, 3>> {
    let Some(conics) = spans.iter().map(|span| span.conic).collect::<Option<Vec<Conic>>>() else {
        let points = controls(spans).map(|place| frame.global(&place.xyz())).collect();
        return Curve::from_parts(DEGREE, knots(DEGREE, spans.len()), points, None);
    };
    let ends = controls(spans).step_by(DEGREE).map(|place| frame.global(&place.xyz()));
    if conics.iter().all(|conic| conic.is_line) {
        return Curve::from_parts(1, knots(1, spans.len()), ends.collect(), None);
    }
    let (mut points, mut weights) = (vec![frame.global(&spans[0].start().xyz())], vec![1.0]);
    for (Conic { controls, .. }, end) in conics.into_iter().zip(ends.skip(1)) {
        // A common factor of a conic's weights changes nothing, so each goes on from the last.
        let factor = weights[weights.len() - 1] / controls[0].weight;
        points.extend([frame.global(&controls[1].point()), end]);
        weights.extend([controls[1].weight * factor, controls[2].weight * factor]);
    }
    Curve::from_parts(
        2,
        knots(2, spans.len()),
        points,
        Some(weights.into_iter().map(T::of).collect()),
    )
}
