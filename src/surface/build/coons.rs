//! The Coons patch: two ruled surfaces, less the bilinear one of the corners.
//!
//! A linear function's control points are its values at the Greville abscissae, so the formula
//! holds for the net as it does for the points. Weights follow it in their logarithms, which keeps
//! them positive.

use crate::curve::Curve;
use crate::knots::Domain;
use crate::limits::check_positive;
use crate::prelude::*;
use crate::real::{narrow, safe_norm, widen};
use crate::surface::Surface;
use crate::surface::construct::check_net;

/// # Patches from borders
impl<T: Real, const D: usize> Surface<T, D> {
    /// The bilinearly blended Coons patch on [0, 1]² within four borders. One may be a point.
    ///
    /// The first is the border along u at `v = 0`. The others may come in any order and direction.
    /// Their ends may miss each other by `tolerance`, and are moved by at most that. With rational
    /// borders the blending is rational too; the borders stay exact.
    ///
    /// ```
    /// use deboor::{Curve2, Surface};
    ///
    /// let [a, b, c, d] = [[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0]];
    /// let top = Curve2::bezier([c, [1.0, 4.0], d])?;
    /// let borders = [Curve2::line(a, b)?, Curve2::line(b, c)?, top, Curve2::line(d, a)?];
    /// assert_eq!(Surface::coons(&borders, 1e-9)?.eval([0.5, 0.5])?, [1.0, 1.5].into());
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutOfTolerance`] for the widest gap if the borders make no loop,
    /// [`Error::InvalidArgument`] for the tolerance, and those of [`Curve::make_compatible`].
    pub fn coons(borders: &[Curve<T, D>; 4], tolerance: T) -> Result<Self> {
        let floors = borders.iter().map(|border| 2.0 * border.resolution());
        let round =
            arranged(borders, floors.fold(check_positive("tolerance", tolerance)?, f64::max))?;
        let corners = round.each_ref().map(Curve::start);
        let side = |i: usize| {
            let raised = round[i].elevate_degree(usize::from(round[i].degree() == 0))?;
            let side = raised.with_ends(corners[i], corners[(i + 1) % 4])?;
            if i < 2 { side } else { side.reverse()? }
                .with_domain(Domain::between(T::zero(), T::one()))
        };
        let last = |curve: &Curve<T, D>| curve.weight(curve.control_points().len() - 1).wide();
        let bottom = side(0)?;
        let (left, right) =
            (scaled(side(3)?, bottom.weight(0).wide())?, scaled(side(1)?, last(&bottom))?);
        let top = scaled(side(2)?, last(&left))?;
        let top = reweighted(&top, last(&right) / last(&top))?;
        let (rows, columns) =
            (Curve::make_compatible(&[bottom, top])?, Curve::make_compatible(&[left, right])?);

        let fractions = |curve: &Curve<T, D>| curve.knots().greville(curve.degree());
        let (us, vs) = (fractions(&rows[0])?, fractions(&columns[0])?);
        check_net([us.len(), vs.len()])?;
        let (mut points, mut weights) = (Vec::new(), Vec::new());
        for (i, j) in (0..us.len()).flat_map(|i| (0..vs.len()).map(move |j| (i, j))) {
            let (s, t, end) = (us[i].wide(), vs[j].wide(), us.len() - 1);
            let on_border = [
                (j == 0, &rows[0], i),
                (j + 1 == vs.len(), &rows[1], i),
                (i == 0, &columns[0], j),
                (i == end, &columns[1], j),
            ];
            if let Some((_, border, index)) = on_border.into_iter().find(|on| on.0) {
                points.push(border.control_points()[index]);
                weights.push(border.weight(index));
                continue;
            }
            let terms =
                [(&rows[0], 1.0 - t), (&rows[1], t)].into_iter().flat_map(|(row, share)| {
                    [(row, i, share), (row, 0, -share * (1.0 - s)), (row, end, -share * s)]
                });
            let terms = terms.chain([(&columns[0], j, 1.0 - s), (&columns[1], j, s)]);
            let offset = |curve: &Curve<T, D>, k: usize| {
                widen(&curve.control_points()[k]) - widen(&corners[0])
            };
            let sum: Vector<D> =
                terms.clone().map(|(curve, k, share)| offset(curve, k) * share).sum();
            points.push(narrow(&(widen(&corners[0]) + sum)));
            weights.push(T::of(
                terms
                    .map(|(curve, k, share)| curve.weight(k).wide().ln() * share)
                    .sum::<f64>()
                    .exp(),
            ));
        }
        let weights = borders.iter().any(Curve::is_rational).then_some(weights);
        Self::from_parts([rows[0].basis().clone(), columns[0].basis().clone()], points, weights)
    }
}

/// The borders in the order and directions that leave the narrowest gaps, with the first as it is.
fn arranged<T: Real, const D: usize>(
    borders: &[Curve<T, D>; 4],
    tolerance: f64,
) -> Result<[Curve<T, D>; 4]> {
    const ORDERS: [[usize; 4]; 6] =
        [[0, 1, 2, 3], [0, 3, 2, 1], [0, 3, 1, 2], [0, 2, 1, 3], [0, 1, 3, 2], [0, 2, 3, 1]];
    let ends = borders.each_ref().map(|border| [widen(&border.start()), widen(&border.end())]);
    // A loop is each border's index, and the end at which it is entered.
    let loops = ORDERS.iter().flat_map(|order| {
        (0..8_usize).map(|turns| [0, 1, 2, 3].map(|i| (order[i], (2 * turns) >> i & 1)))
    });
    let gaps = |round: &[(usize, usize); 4]| {
        [0, 1, 2, 3].map(|i| {
            let ((before, entered), (index, enters)) = (round[(i + 3) % 4], round[i]);
            (safe_norm(&(ends[index][enters] - ends[before][1 - entered])), index)
        })
    };
    let total = |round: &[(usize, usize); 4]| gaps(round).iter().map(|gap| gap.0).sum::<f64>();
    let round = loops.min_by(|a, b| total(a).total_cmp(&total(b))).unwrap_or_default();
    let (distance, index) =
        gaps(&round).into_iter().fold((0.0, 0), |a, b| if b.0 > a.0 { b } else { a });
    if distance > tolerance {
        return Err(Error::OutOfTolerance {
            what: "gap at border",
            index,
            distance,
            tolerance,
            remedy: "",
        });
    }
    let [a, b, c, d] = round
        .map(|(i, enters)| if enters == 0 { Ok(borders[i].clone()) } else { borders[i].reverse() });
    Ok([a?, b?, c?, d?])
}

/// The same curve with its weights scaled so that the first is given.
fn scaled<T: Real, const D: usize>(curve: Curve<T, D>, first: f64) -> Result<Curve<T, D>> {
    let factor = first / curve.weight(0).wide();
    let weights = (0..curve.control_points().len()).map(|i| T::of(curve.weight(i).wide() * factor));
    let weights: Vec<T> = weights.collect();
    if factor == 1.0 { Ok(curve) } else { curve.with_weights(weights) }
}

/// The same shape on [0, 1], with the last weight `factor` times as large and the first as it was.
///
/// The new parameter is `c u / l(u)`, with `l(u) = 1 - u + c u`. In the blossom, that divides each
/// weight by `l` at each of its knots.
fn reweighted<T: Real, const D: usize>(curve: &Curve<T, D>, factor: f64) -> Result<Curve<T, D>> {
    let degree = curve.degree();
    if (factor - 1.0).abs() <= 8.0 * T::PRECISION {
        return Ok(curve.clone());
    }
    let c = factor.powf(-1.0 / degree as f64);
    let line = |u: &T| 1.0 - u.wide() + c * u.wide();
    let knots = curve.knots().map(|u| T::of(c * u.wide() / line(&u)))?;
    let weight = |i: usize| {
        T::of(
            curve.weight(i).wide()
                / curve.knots()[i + 1..=i + degree].iter().map(line).product::<f64>(),
        )
    };
    let weights = (0..curve.control_points().len()).map(weight).collect();
    Curve::from_parts(degree, knots.into(), curve.control_points().to_vec(), Some(weights))
}
