//! Compares a result with the right answer.

use deboor::Curve;
use deboor::intersect::{Contact, Intersections};
use deboor::nalgebra::Point;

/// A point of the right answer, which must be found within `radius`.
#[derive(Clone, Debug)]
pub struct Expected<const D: usize> {
    pub parameters: [f64; 2],
    pub point: Point<f64, D>,
    pub contact: Option<Contact>,
    pub radius: f64,
}

/// An overlap ends at a knot, so it is located sharply: within this many tolerances.
const OVERLAP_RADIUS: f64 = 100.0;

pub struct Judge<'a, const D: usize> {
    pub curves: [&'a Curve<f64, D>; 2],
    pub alone: bool,
    pub tolerance: f64,
}

/// Whether the curve keeps within `radius` of `center` all the way between two parameters.
pub fn stays_near<const D: usize>(
    curve: &Curve<f64, D>,
    a: f64,
    b: f64,
    center: &Point<f64, D>,
    radius: f64,
) -> bool {
    let (low, high) = (a.min(b), a.max(b));
    let inner = curve.knots().iter().copied().filter(|&knot| low < knot && knot < high);
    let stops: Vec<f64> = [low].into_iter().chain(inner).chain([high]).collect();
    let mut us = stops.windows(2).flat_map(|ends| {
        (0..8).map(|i| (ends[0] + (ends[1] - ends[0]) * f64::from(i) / 7.0).min(ends[1]))
    });
    us.all(|u| (curve.eval(u).unwrap() - center).norm() <= radius)
}

impl<const D: usize> Judge<'_, D> {
    /// Whether a curve joins two parameters, directly or over its seam, without leaving `center`.
    fn same_branch(
        &self,
        side: usize,
        a: f64,
        b: f64,
        center: &Point<f64, D>,
        radius: f64,
    ) -> bool {
        let (curve, domain) = (self.curves[side], self.curves[side].domain());
        stays_near(curve, a, b, center, radius)
            || (curve.start() - curve.end()).norm() <= self.tolerance
                && stays_near(curve, domain.start(), a.min(b), center, radius)
                && stays_near(curve, a.max(b), domain.end(), center, radius)
    }

    /// What is wrong with `found`, if anything. An overlap is `[u, v]`.
    pub fn fault(
        &self,
        found: &Intersections<f64, D>,
        points: &[Expected<D>],
        overlaps: &[[[f64; 2]; 2]],
    ) -> Option<String> {
        let wrong = |what: String| Some(format!("{what}; found {found:?}"));
        if (found.points.len(), found.overlaps.len()) != (points.len(), overlaps.len()) {
            return wrong(format!(
                "expected {} points and the overlaps {overlaps:?}",
                points.len()
            ));
        }
        if !found.points.is_sorted_by_key(|hit| hit.u)
            || !found.overlaps.is_sorted_by_key(|overlap| overlap.u[0])
        {
            return wrong("not sorted".into());
        }
        let mut unclaimed = found.points.clone();
        let mut sharpest_first = points.to_vec();
        sharpest_first.sort_by(|a, b| a.radius.total_cmp(&b.radius));
        for expected in sharpest_first {
            let reach = expected.radius.max(2.0 * self.tolerance);
            let on_branches = |parameters: [f64; 2]| {
                (0..2).all(|side| {
                    self.same_branch(
                        side,
                        expected.parameters[side],
                        parameters[side],
                        &expected.point,
                        expected.radius + reach,
                    )
                })
            };
            let matching = unclaimed.iter().position(|hit| {
                (hit.point - expected.point).norm() <= expected.radius
                    && self
                        .curves
                        .iter()
                        .zip([hit.u, hit.v])
                        .all(|(curve, u)| (curve.eval(u).unwrap() - hit.point).norm() <= reach)
                    && (on_branches([hit.u, hit.v]) || self.alone && on_branches([hit.v, hit.u]))
                    && (!self.alone || hit.u < hit.v)
                    && expected.contact.is_none_or(|contact| contact == hit.contact)
            });
            let Some(index) = matching else {
                return wrong(format!("nothing matches {expected:?}"));
            };
            unclaimed.swap_remove(index);
        }
        let ends_match = |side: usize, expected: [f64; 2], found: [f64; 2]| {
            let curve = self.curves[side];
            (0..2).all(|end| {
                stays_near(
                    curve,
                    expected[end],
                    found[end],
                    &curve.eval(expected[end]).unwrap(),
                    OVERLAP_RADIUS * self.tolerance,
                )
            })
        };
        let missing = overlaps.iter().find(|[u, v]| {
            !found.overlaps.iter().any(|o| ends_match(0, *u, o.u) && ends_match(1, *v, o.v))
        });
        missing.and_then(|overlap| wrong(format!("nothing matches the overlap {overlap:?}")))
    }
}
