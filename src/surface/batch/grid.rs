//! The kernels for a grid of points. For each u the rows are blended into one curve in v.
//!
//! If neighbouring values of v are near each other, a vector holds as many as it can. Otherwise it
//! holds the coordinates of one point.

use fearless_simd::{Simd, SimdBase, SimdFloat};

use crate::basis::{Basis, triangle};
use crate::curve::lanes::{Lanes, store};
use crate::curve::quad::{AXES, Quad, pack, unpack};
use crate::numeric::control::Control;
use crate::numeric::order::{Order, with_order};
use crate::prelude::*;
use crate::surface::Surface;

/// The basis functions at a list of parameters.
struct Shares<T> {
    /// For each run of parameters on one span: its first function, and its length.
    runs: Vec<(usize, usize)>,
    values: Vec<T>,
}

impl<T: Real> Shares<T> {
    #[inline(never)]
    fn new(basis: &Basis<T>, all: &[T]) -> Self {
        let mut shares =
            Self { runs: Vec::new(), values: vec![T::zero(); all.len() * (basis.degree() + 1)] };
        with_order!(basis.degree(), [3], order => {
            for (&at, values) in all.iter().zip(shares.values.chunks_exact_mut(order.degree() + 1)) {
                let span = basis.span(at);
                triangle::<T, T>(&basis.knots_around(span)[..2 * order.degree()], [at, T::one()], 0, values);
                match shares.runs.last_mut() {
                    Some((first, length)) if *first == span - order.degree() => *length += 1,
                    _ => shares.runs.push((span - order.degree(), 1)),
                }
            }
        });
        shares
    }

    /// The columns of the net that the runs need. Each run's first becomes an index among them.
    fn take_columns(&mut self, order: usize) -> Vec<usize> {
        let firsts = self.runs.iter().map(|run| run.0);
        let range = firsts.clone().min().unwrap_or(0)..firsts.clone().max().unwrap_or(0) + order;
        if range.len() <= self.runs.len() * order {
            self.runs.iter_mut().for_each(|run| run.0 -= range.start);
            return range.collect();
        }
        let columns = firsts.flat_map(|first| first..first + order).collect();
        self.runs.iter_mut().enumerate().for_each(|(index, run)| run.0 = index * order);
        columns
    }
}

/// The basis functions at groups of parameters, with a parameter in each lane.
struct Band<T> {
    /// How many functions each group has, and the first of them.
    width: usize,
    firsts: Vec<usize>,
    /// For each function of each group, its lanes.
    values: Vec<T>,
}

impl<T: Real> Band<T> {
    /// The band of `columns` functions, unless a group has too many that are zero for it to pay.
    #[inline(never)]
    fn new(shares: &Shares<T>, order: usize, columns: usize, lanes: usize) -> Option<Self> {
        let mut each = Vec::with_capacity(shares.values.len() / order);
        shares.runs.iter().for_each(|&(first, length)| each.resize(each.len() + length, first));
        let range =
            |group: &[usize]| group.iter().fold((usize::MAX, 0), |(a, b), &x| (a.min(x), b.max(x)));
        let width =
            each.chunks(lanes).map(range).map(|(least, most)| most - least + order).max()?;
        if AXES * width > order * lanes {
            return None;
        }
        let firsts: Vec<_> =
            each.chunks(lanes).map(|group| range(group).0.min(columns - width)).collect();
        let mut values = vec![T::zero(); firsts.len() * width * lanes];
        let groups = each.chunks(lanes).zip(shares.values.chunks(lanes * order));
        for (((each, given), values), least) in
            groups.zip(values.chunks_mut(width * lanes)).zip(&firsts)
        {
            for (lane, (first, given)) in each.iter().zip(given.chunks(order)).enumerate() {
                (first - least..)
                    .zip(given)
                    .for_each(|(j, &share)| values[j * lanes + lane] = share);
            }
        }
        Some(Self { width, firsts, values })
    }

    /// Evaluates a curve of at most three dimensions.
    #[inline(always)]
    fn row<S: Simd, const D: usize, const WEIGHTED: bool>(
        &self,
        simd: S,
        width: usize,
        curve: &[Quad<T, S>],
        out: &mut [Point<T, D>],
    ) {
        let lanes = Lanes::<T, S>::LEN;
        let groups = self.firsts.iter().zip(self.values.chunks_exact(width * lanes));
        for ((&first, values), out) in groups.zip(out.chunks_mut(lanes)) {
            let mut sum = Control::<_, D, WEIGHTED>::filled(Lanes::<T, S>::splat(simd, T::zero()));
            for (control, shares) in curve[first..][..width].iter().zip(values.chunks_exact(lanes))
            {
                let (control, shares) =
                    (control.as_slice(), Lanes::<T, S>::from_slice(simd, shares));
                for (sum, &coordinate) in sum.coords.iter_mut().zip(control) {
                    *sum = shares.mul_add(coordinate, *sum);
                }
                sum.weight = shares.mul_add(control[AXES], sum.weight);
            }
            if WEIGHTED {
                sum = sum * (Lanes::<T, S>::splat(simd, T::one()) / sum.weight);
            }
            store::<T, S, D>(sum.coords, out);
        }
    }
}

/// Evaluates a grid that is not empty.
#[inline(always)]
pub(super) fn points<T: Real, S: Simd, const D: usize>(
    simd: S,
    surface: &Surface<T, D>,
    us: &[T],
    vs: &[T],
    out: &mut [Point<T, D>],
) {
    let ([p, q], [_, width]) = (surface.degrees(), surface.counts());
    let (in_u, mut in_v) = (Shares::new(&surface.bases[0], us), Shares::new(&surface.bases[1], vs));
    let (columns, zero) = (in_v.take_columns(q + 1), Quad::<T, S>::splat(simd, T::zero()));
    let (mut net, mut curve) = (vec![zero; columns.len() * (p + 1)], vec![zero; columns.len()]);
    let band =
        (D <= AXES).then(|| Band::new(&in_v, q + 1, columns.len(), Lanes::<T, S>::LEN)).flatten();
    for first_axis in (0..D).step_by(AXES) {
        let mut rows = in_u.values.chunks_exact(p + 1).zip(out.chunks_exact_mut(vs.len()));
        for &(first, length) in &in_u.runs {
            for (quads, column) in net.chunks_exact_mut(p + 1).zip(&columns) {
                for (i, quad) in quads.iter_mut().enumerate() {
                    let index = (first + i) * width + column;
                    let coords = &surface.points[index].coords.data.0[0];
                    *quad = pack(simd, coords, first_axis, T::one()) * surface.weight(index);
                }
            }
            for (shares, out) in rows.by_ref().take(length) {
                with_order!(p, [3], order => {
                    for (control, quads) in curve.iter_mut().zip(net.chunks_exact(order.degree() + 1)) {
                        *control = dot::<T, S>(quads, shares);
                    }
                });
                let rational = surface.is_rational();
                match &band {
                    Some(band) => with_order!(band.width - 1, [3, 4, 5], order => match rational {
                        false => band.row::<S, D, false>(simd, order.degree() + 1, &curve, out),
                        true => band.row::<S, D, true>(simd, order.degree() + 1, &curve, out),
                    }),
                    None => with_order!(q, [3], order => match rational {
                        false => row::<T, S, D, false>(order, &curve, &in_v, first_axis, out),
                        true => row::<T, S, D, true>(order, &curve, &in_v, first_axis, out),
                    }),
                }
            }
        }
    }
}

#[inline(always)]
pub(super) fn dot<T: Real, S: Simd>(quads: &[Quad<T, S>], shares: &[T]) -> Quad<T, S> {
    let (shares, mut sum) = (&shares[..quads.len()], quads[0] * shares[0]);
    for j in 1..quads.len() {
        sum = quads[j].mul_add(shares[j], sum);
    }
    sum
}

#[inline(always)]
fn row<T: Real, S: Simd, const D: usize, const WEIGHTED: bool>(
    order: impl Order,
    curve: &[Quad<T, S>],
    in_v: &Shares<T>,
    first_axis: usize,
    out: &mut [Point<T, D>],
) {
    let (count, first_axis) = (order.degree() + 1, if D <= AXES { 0 } else { first_axis });
    let (mut controls, mut start) = (order.buffer(curve[0]), 0);
    let controls = controls.as_mut();
    for &(first, length) in &in_v.runs {
        controls.copy_from_slice(&curve[first..][..count]);
        let shares = in_v.values[start * count..][..length * count].chunks_exact(count);
        for (shares, out) in shares.zip(&mut out[start..][..length]) {
            unpack::<T, S, D, WEIGHTED>(dot::<T, S>(controls, shares), first_axis, out);
        }
        start += length;
    }
}
