//! Curves that show something about another: its view in the plane, its comb, and graphs.

use crate::curve::{Curve, Curve2};
use crate::knots::KnotVector;
use crate::prelude::*;
use crate::real::widen;

/// About how many teeth a curvature comb has.
const TEETH: usize = 120;

/// The length of a long tooth, as a share of the curve's size.
const TOOTH_LENGTH: f64 = 0.12;

/// The teeth of a comb, and for each segment the line through their tips.
pub(super) fn comb(curve: &Curve2) -> Result<Vec<Curve2>> {
    let segments = curve.to_beziers()?;
    let steps = TEETH.div_ceil(segments.len()).max(2);
    let teeth = |segment: &Curve2| -> Vec<_> {
        let tooth =
            |u| Ok((segment.eval(u)?, segment.unit_normal(u)?, segment.signed_curvature(u)?));
        let us = (0..=steps).map(|step| segment.domain().at(step as f64 / steps as f64));
        // Where the curve stands still it has no curvature, and gets no tooth.
        us.map(tooth).filter_map(Result::ok).collect()
    };
    let rows: Vec<_> = segments.iter().map(teeth).collect();
    let mut curvatures: Vec<f64> = rows.iter().flatten().map(|tooth| tooth.2.abs()).collect();
    curvatures.sort_unstable_by(f64::total_cmp);
    let size = curve.bounds().size().max();
    // The scale leaves out the sharpest twentieth, and does not magnify the rounding of a line.
    let high =
        curvatures.get(curvatures.len() * 19 / 20).copied().unwrap_or_default().max(0.1 / size);
    let mut lines = Vec::new();
    for row in rows.iter().filter(|row| row.len() > 1) {
        let tips = row.iter().map(|&(root, normal, curvature)| {
            root - normal * ((curvature / high).clamp(-2.0, 2.0) * TOOTH_LENGTH * size)
        });
        lines.push(Curve::polyline(tips.clone())?);
        for (tooth, tip) in row.iter().zip(tips) {
            lines.push(Curve::line(tooth.0, tip)?);
        }
    }
    Ok(lines)
}

/// The graph of one basis function, where its support meets the domain.
pub(super) fn graph(degree: usize, knots: &[f64], index: usize) -> Result<Option<Curve2>> {
    let (first, last) =
        (index.saturating_sub(degree), (index + degree).min(knots.len() - degree - 2));
    let (knots, count) = (&knots[first..=last + degree + 1], last - first + 1);
    if knots[degree] == knots[count] {
        return Ok(None);
    } else if degree == 0 {
        return Curve::line([knots[0], 1.0], [knots[1], 1.0]).map(Some);
    }
    // With the Greville abscissae as its control values, x is the parameter itself.
    let abscissae = KnotVector::new(knots)?.greville(degree)?;
    let points = (first..).zip(abscissae).map(|(i, x)| [x, f64::from(i == index)]);
    Curve::new(degree, knots, points).map(Some)
}

/// A curve as it is drawn.
pub(super) fn flat<T: Real, const D: usize>(curve: &Curve<T, D>) -> Result<Curve2> {
    if D == 1 { function(&curve.with_dimension().cast()?) } else { curve.with_dimension().cast() }
}

pub(super) fn flat_point<T: Real, const D: usize>(point: &Point<T, D>) -> Vector<2> {
    Vector::from_fn(|axis, _| widen(point).get(axis).copied().unwrap_or_default())
}

/// Where the point that a curve has at `u` is drawn.
pub(super) fn seen<T: Real, const D: usize>(u: T, point: &Point<T, D>) -> Vector<2> {
    if D == 1 { [u.wide(), point[0].wide()].into() } else { flat_point(point) }
}

/// The graph of a function. Where that has weights, the parameter times them is of one degree more.
fn function(curve: &Curve<f64, 1>) -> Result<Curve2> {
    let degree = curve.degree();
    if degree > 0 && !curve.is_rational() {
        let points = curve.knots().greville(degree)?.into_iter().zip(curve.control_points());
        return Curve::new(degree, curve.knots().as_slice(), points.map(|(u, y)| [u, y.x]));
    }
    let (mut knots, mut points, mut weights) = (Vec::new(), Vec::new(), Vec::new());
    for span in curve.to_beziers()? {
        let ends = [span.domain().start(), span.domain().end()];
        for i in 0..=degree + 1 {
            // The point `i` has a share of the old one before it, at the end, and of its own, at the start.
            let [own, before] =
                [(degree + 1 - i, i.min(degree)), (i, i.saturating_sub(1))].map(|(share, old)| {
                    (share as f64 * span.weight(old), span.control_points()[old].x)
                });
            let (weight, t) = (own.0 + before.0, before.0 / (own.0 + before.0));
            points.push([ends[0] + (ends[1] - ends[0]) * t, own.1 + (before.1 - own.1) * t]);
            weights.push(weight / (degree + 1) as f64);
            knots.push(ends[0]);
        }
    }
    knots.resize(knots.len() + degree + 2, curve.domain().end());
    Curve::rational(degree + 1, knots, points, weights)
}
