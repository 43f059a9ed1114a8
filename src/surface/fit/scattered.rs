//! Least squares on scattered points, by the normal equations.
//!
//! The band of a tensor product is so wide that rotating each equation into it would cost the square
//! of its width for each point. The normal equations cost that once for each unknown. They square
//! the condition number, and solving again for the true residuals wins the lost digits back.

use core::f64::consts::TAU;

use crate::basis::Basis;
use crate::bounds::Bounds;
use crate::numeric::cholesky::SymmetricBand;
use crate::numeric::frame::LocalFrame;
use crate::numeric::quadrature::gauss_legendre;
use crate::prelude::*;
use crate::surface::Surface;
use crate::surface::eval::Place;

/// Each pass gains at least the four digits that a pivot must keep.
const PASSES: usize = 3;

/// A linear condition on the control points: a product of functions of u and of v, times a scale.
struct Equation<'a> {
    spans: [usize; 2],
    shares: [&'a [f64]; 2],
    scale: f64,
    /// The point that it asks for. Without one it asks for zero.
    point: Option<usize>,
}

/// The unknowns of an equation, each with its factor.
type Terms = [(usize, f64)];

pub(super) fn fit<T: Real, const D: usize>(
    bases: [Basis<T>; 2],
    uvs: &[[T; 2]],
    points: &[Point<T, D>],
    smoothing: f64,
) -> Result<Surface<T, D>> {
    let (counts, degrees) =
        (bases.each_ref().map(Basis::count), bases.each_ref().map(Basis::degree));
    // The band is narrowest if the shorter direction runs first.
    let steps = if counts[1] <= counts[0] { [counts[1], 1] } else { [1, counts[0]] };
    let count = counts[0].saturating_mul(counts[1]);
    let mut matrix = SymmetricBand::new(count, degrees[0] * steps[0] + degrees[1] * steps[1] + 1)?;
    let each_row = |visit: &mut dyn FnMut(&Terms, f64, Option<usize>)| {
        let mut row = Vec::new();
        each_equation(&bases, uvs, smoothing, &mut |Equation { spans, shares, scale, point }| {
            let terms = |side: usize| (spans[side] - degrees[side]..).zip(shares[side]);
            row.clear();
            row.extend(terms(0).flat_map(|(i, a)| {
                terms(1).map(move |(j, b)| (i * steps[0] + j * steps[1], a * b * scale))
            }));
            visit(&row, scale, point);
        });
    };
    each_row(&mut |row, _, _| matrix.add_square(row));
    let in_net = |unknown: usize| {
        if steps[1] == 1 { unknown } else { unknown % counts[0] * counts[1] + unknown / counts[0] }
    };
    matrix.factor().map_err(|unknown| Error::Undetermined { index: in_net(unknown) })?;

    let frame = LocalFrame::around(&Bounds::around(points.iter().copied()));
    let mut unknowns = vec![Vector::<D>::zeros(); count];
    for _ in 0..PASSES {
        let mut change = vec![Vector::<D>::zeros(); count];
        each_row(&mut |row, scale, point| {
            let target =
                point.map_or_else(Vector::zeros, |point| frame.local(&points[point]) * scale);
            let residual =
                row.iter().fold(target, |rest, &(index, value)| rest - unknowns[index] * value);
            row.iter().for_each(|&(index, value)| change[index] += residual * value);
        });
        matrix.solve(&mut change);
        unknowns.iter_mut().zip(change).for_each(|(unknown, change)| *unknown += change);
    }
    let mut net = vec![Point::origin(); count];
    unknowns
        .iter()
        .enumerate()
        .for_each(|(unknown, local)| net[in_net(unknown)] = frame.global(local));
    Surface::from_parts(bases, net, None)
}

/// Hands out an equation for each point, and those whose squares sum to the thin-plate penalty.
fn each_equation<T: Real>(
    bases: &[Basis<T>; 2],
    uvs: &[[T; 2]],
    smoothing: f64,
    visit: &mut dyn FnMut(Equation),
) {
    let scale = 1.0 / (uvs.len() as f64).sqrt();
    for (point, uv) in uvs.iter().enumerate() {
        let places = [0, 1].map(|side| Place::new(&bases[side], uv[side]));
        let [in_u, in_v] = [0, 1].map(|side| places[side].shares(&bases[side], 0));
        visit(Equation {
            spans: places.map(|place| place.span),
            shares: [&in_u, &in_v],
            scale,
            point: Some(point),
        });
    }
    if smoothing == 0.0 {
        return;
    }
    let radian = smoothing / TAU;
    for (orders, times) in [([2, 0], 1.0), ([1, 1], 2.0), ([0, 2], 1.0)] {
        let [along_u, along_v] = [0, 1].map(|side| nodes(&bases[side], orders[side]));
        for (u, v) in along_u.iter().flat_map(|u| along_v.iter().map(move |v| (u, v))) {
            let scale = radian * radian * f64::sqrt(times);
            visit(Equation { spans: [u.0, v.0], shares: [&u.1, &v.1], scale, point: None });
        }
    }
}

/// For each node of a rule that is exact for the square of a derivative over a domain of length 1:
/// its span, and the derivatives there times the root of its weight.
fn nodes<T: Real>(basis: &Basis<T>, order: usize) -> Vec<(usize, Vec<f64>)> {
    let rule = gauss_legendre(basis.degree() + 1 - order);
    let length = basis.domain().end().wide() - basis.domain().start().wide();
    let node = |span: usize, (fraction, weight): (f64, f64)| {
        let share = (basis.knots()[span + 1].wide() - basis.knots()[span].wide()) / length;
        let scale = (weight * share).sqrt() / share.powi(order as i32);
        (
            span,
            basis
                .span_derivatives(span, fraction, order)
                .iter()
                .map(|value| value * scale)
                .collect(),
        )
    };
    basis.spans().flat_map(|span| rule.iter().map(move |&at| node(span, at))).collect()
}
