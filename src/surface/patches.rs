//! A surface as Bézier patches in working precision, for the queries.

use smallvec::SmallVec;

use super::Surface;
use super::construct::check_net;
use super::eval::Place;
use crate::basis::Basis;
use crate::bounds::Bounds;
use crate::knots::Domain;
use crate::numeric::blossom::to_bernstein;
use crate::numeric::control::Control;
use crate::numeric::frame::LocalFrame;
use crate::numeric::patch::{Lines, Patch, with_orders};
use crate::numeric::storage::scratch;
use crate::prelude::*;
use crate::real::power_of_two;

impl<T: Real, const D: usize> Surface<T, D> {
    /// The frame in which this surface has about unit size.
    pub(super) fn local_frame(&self) -> LocalFrame<D> {
        LocalFrame::around(&self.control_bounds())
    }

    /// The pairs of non-empty spans, row after row.
    pub(super) fn span_pairs(&self) -> impl Iterator<Item = [usize; 2]> + Clone + '_ {
        self.bases[0].spans().flat_map(|i| self.bases[1].spans().map(move |j| [i, j]))
    }

    /// Checks that all the patches can be held at once.
    pub(super) fn check_patches(&self) -> Result<()> {
        check_net(self.bases.each_ref().map(|basis| basis.spans().count() * (basis.degree() + 1)))
    }

    /// Hands out each pair of spans with the box of the images of the control points that shape it.
    pub(super) fn each_hull<const E: usize>(
        &self,
        image: impl Fn(&Point<T, D>) -> Vector<E>,
        mut visit: impl FnMut([usize; 2], &Bounds<f64, E>),
    ) {
        let ([p, q], [_, width]) = (self.degrees(), self.counts());
        let images: Vec<Point<f64, E>> =
            self.points.iter().map(|point| image(point).into()).collect();
        let mut columns = Vec::with_capacity(width);
        for i in self.bases[0].spans() {
            columns.clear();
            columns.extend(images[i * width..][..width].iter().copied().map(Bounds::at));
            for row in images[(i - p) * width..i * width].chunks_exact(width) {
                for (column, &point) in columns.iter_mut().zip(row) {
                    *column = column.union(&Bounds::at(point));
                }
            }
            for j in self.bases[1].spans() {
                visit(
                    [i, j],
                    &columns[j - q..j].iter().fold(columns[j], |all, next| all.union(next)),
                );
            }
        }
    }

    /// The patch of a pair of spans, in the coordinates of `frame`.
    pub(super) fn patch(&self, spans: [usize; 2], frame: &LocalFrame<D>) -> Patch<D> {
        let orders = self.degrees().map(|degree| degree + 1);
        let mut controls =
            SmallVec::<[_; 16]>::from_elem(Control::<f64, D>::filled(1.0), orders[0] * orders[1]);
        let (net, first) = (&mut controls[..], self.acting(spans).next().unwrap_or(0));
        let mut heaviest = None::<f64>;
        self.acting(spans).enumerate().for_each(|(slot, index)| {
            net[slot].coords = frame.local(&self.points[index]).into();
            if self.weight(index) != self.weight(first) {
                heaviest = Some(
                    heaviest.unwrap_or(self.weight(first).wide()).max(self.weight(index).wide()),
                );
            }
        });
        if let Some(scale) = heaviest.map(|heaviest| 1.0 / power_of_two(heaviest)) {
            self.acting(spans).enumerate().for_each(|(slot, index)| {
                net[slot] = net[slot] * (self.weight(index).wide() * scale);
            });
        }
        with_orders!(orders, orders => {
            convert(&self.bases[0], spans[0], Lines::new(orders, 0), net);
            convert(&self.bases[1], spans[1], Lines::new(orders, 1), net);
        });
        Patch { orders, controls, rational: heaviest.is_some() }
    }

    /// The places of a patch's own parameters, as the scalar can name them.
    pub(super) fn places_in(&self, spans: [usize; 2], fractions: [f64; 2]) -> [Place; 2] {
        [0, 1].map(|side| {
            let (span, knots) = (spans[side], self.bases[side].knots());
            let range = Domain::between(knots[span].wide(), knots[span + 1].wide());
            Place { span, at: T::of(range.at(fractions[side].clamp(0.0, 1.0))).wide() }
        })
    }

    /// The point at some places, by the quick way where that takes the same spans.
    pub(super) fn point_in(&self, places: [Place; 2]) -> Point<T, D> {
        let before_end =
            |side: usize| places[side].at < self.bases[side].knots()[places[side].span + 1].wide();
        let quick = (before_end(0) && before_end(1))
            .then(|| self.eval(places.map(|place| T::of(place.at))));
        quick.and_then(Result::ok).unwrap_or_else(|| self.point_on(places))
    }
}

/// Turns the control points of a span into Bernstein coefficients, on each of some lines.
#[inline(always)]
pub(super) fn convert<T: Real, const D: usize>(
    basis: &Basis<T>,
    span: usize,
    lines: Lines,
    net: &mut [Control<f64, D>],
) {
    let degree = lines.length - 1;
    scratch!(knots = [0.0; 2 * degree]);
    knots.iter_mut().zip(basis.knots_around(span)).for_each(|(knot, given)| *knot = given.wide());
    if degree < 2 || knots[0] == knots[degree - 1] && knots[degree] == knots[2 * degree - 1] {
        return;
    }
    scratch!(controls = [net[0]; lines.length]);
    for line in 0..lines.count {
        (0..lines.length).for_each(|step| controls[step] = net[lines.at(line, step)]);
        to_bernstein(knots, controls);
        (0..lines.length).for_each(|step| net[lines.at(line, step)] = controls[step]);
    }
}
