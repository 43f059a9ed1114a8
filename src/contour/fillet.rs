//! Fillets and chamfers.
//!
//! The corners cut a contour into smooth *sides*. A circle rolls along one side, away from the
//! corner, until it is clear of the next: there it touches both.

use core::ops::Range;

use crate::arcs::Segment;
use crate::bounds::Bounds;
use crate::contour::Contour;
use crate::curve::{Curve, resolution};
use crate::knots::Domain;
use crate::limits::{check_magnitude, check_positive};
use crate::numeric::roots::solve;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;
use crate::real::{narrow, safe_norm, widen};

/// The circle rolls over each span in this many steps.
const STEPS: usize = 16;

/// A contour whose corners were rounded or cut, from [`Contour::fillet`] or [`Contour::chamfer`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Eased<T: Real> {
    /// The new contour. What is left of the old edges keeps its shape and its parameters.
    pub contour: Contour<T, 2>,
    /// The corners at which the radius does not fit, in order. They stay as they were.
    pub unfit: Vec<Point<T, 2>>,
}

/// # Fillets and chamfers
impl<T: Real> Contour<T, 2> {
    /// The contour with an arc of `radius` in place of each corner, tangent to both its sides.
    ///
    /// A corner is where [`Curve::joint`] finds one at this `tolerance`, between edges or inside
    /// one. An arc does not fit if it would reach past the next corner, into that corner's arc, or
    /// across another part of the contour. One that fits just uses up its side.
    ///
    /// ```
    /// use deboor::{Contour, Curve2};
    ///
    /// let step = Curve2::polyline([[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [10.0, 9.0]])?;
    /// let eased = Contour::new(&[step], 1e-9)?.fillet(2.0, 1e-9)?;
    /// assert_eq!(eased.contour.edges().len(), 4);
    /// assert_eq!(eased.unfit, [[9.0, 9.0].into()]);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] for the radius or the tolerance, [`Error::InvalidNumber`] for
    /// numbers beyond the limits, or [`Error::LimitExceeded`].
    pub fn fillet(&self, radius: T, tolerance: T) -> Result<Eased<T>> {
        Sides::new(self, radius, tolerance)?.eased(true)
    }

    /// As [`fillet`](Self::fillet), with the chord of each arc. At a right angle between lines, it
    /// cuts `radius` off each.
    ///
    /// # Errors
    /// Those of [`fillet`](Self::fillet).
    pub fn chamfer(&self, radius: T, tolerance: T) -> Result<Eased<T>> {
        Sides::new(self, radius, tolerance)?.eased(false)
    }
}

/// An edge's index and a parameter on it.
type Place<T> = (usize, T);

/// What takes the place of a corner.
struct Cut<T: Real> {
    /// Where it leaves the side before, and reaches the side after.
    places: [Place<T>; 2],
    curve: Curve<T, 2>,
}

struct Sides<T: Real> {
    /// The contour's edges, cut at their corners. A closed one starts at a corner, if it has any.
    edges: Vec<Curve<T, 2>>,
    sides: Vec<Range<usize>>,
    /// For each side, whether it starts at a corner.
    cornered: Vec<bool>,
    closed: bool,
    radius: f64,
    tolerance: f64,
}

impl<T: Real> Sides<T> {
    fn new(contour: &Contour<T, 2>, radius: T, tolerance: T) -> Result<Self> {
        check_positive("radius", radius)?;
        check_magnitude("the radius", None, radius)?;
        let floor = 4.0 * resolution::<T>(3, contour.bounds().magnitude());
        let (radius, least) = (radius.wide(), check_positive("tolerance", tolerance)?.max(floor));
        let mut edges = Vec::new();
        for edge in contour.edges() {
            let is_corner =
                |&u: &T| edge.joint_at(u, tolerance).is_ok_and(|joint| joint.geometric == 0);
            let corners: Vec<T> =
                edge.segments().map(|span| span.start()).filter(is_corner).collect();
            edges.extend(edge.split_many(&corners)?);
        }
        // A repeated point is no side.
        if edges.iter().any(|edge| edge.control_bounds().size().amax() > T::zero()) {
            edges.retain(|edge| edge.control_bounds().size().amax() > T::zero());
        }
        let (closed, count) = (contour.is_closed(), edges.len());
        let mut starts = Vec::new();
        for index in usize::from(!closed)..count {
            if edges[(index + count - 1) % count].joint(&edges[index], tolerance)?.geometric == 0 {
                starts.push(index);
            }
        }
        let first = starts.first().copied().filter(|_| closed).unwrap_or(0);
        edges.rotate_left(first);
        let mut starts: Vec<_> = starts.into_iter().map(|index| (index - first, true)).collect();
        if starts.first().is_none_or(|start| start.0 > 0) {
            starts.insert(0, (0, false));
        } else if starts.len() == 1 {
            // The two ends of a lone side must be told apart.
            let middle = edges[0].domain().at(T::of(0.5));
            if count == 1 && edges[0].domain().surrounds(middle) {
                edges = edges[0].split_many(&[middle])?;
            }
            starts.extend((edges.len() > 1).then_some((edges.len() / 2, false)));
        }
        let ends = starts.iter().skip(1).map(|start| start.0).chain([edges.len()]);
        let sides = starts.iter().zip(ends).map(|(start, end)| start.0..end).collect();
        let cornered = starts.iter().map(|start| start.1).collect();
        Ok(Self { edges, sides, cornered, closed, radius, tolerance: least })
    }

    fn eased(&self, round: bool) -> Result<Eased<T>> {
        let (count, mut cuts) = (self.sides.len(), Vec::new());
        let wide = |edge: &Curve<T, 2>| {
            Bounds::around(edge.control_points().iter().map(|p| widen(p).into()))
        };
        let tree = BoxTree::new(&self.edges.iter().map(wide).collect::<Vec<_>>(), 1);
        for side in 0..count {
            let sides = [(side + count - 1) % count, side].map(|side| self.sides[side].clone());
            let cut = self.cornered[side].then(|| self.cut(&sides, round)).flatten();
            cuts.push(cut.filter(|cut| {
                let mut clear = true;
                tree.near(&wide(&cut.curve), 0.0, |edge| {
                    let own = sides.iter().any(|side| side.contains(&edge));
                    clear &= own || !self.crosses(cut, &self.edges[edge]);
                });
                clear
            }));
        }
        let crowded: Vec<bool> = (0..count)
            .map(|side| match (&cuts[side], &cuts[(side + 1) % count]) {
                (Some(first), Some(second)) => {
                    first.places[1] > second.places[0]
                        && self.apart(first.places[1], second.places[0])
                }
                _ => false,
            })
            .collect();
        for side in (0..count).filter(|&side| crowded[side]) {
            (cuts[side], cuts[(side + 1) % count]) = (None, None);
        }

        let (mut edges, mut unfit) = (Vec::new(), Vec::new());
        for (side, range) in self.sides.iter().enumerate() {
            let (cut, next) = (&cuts[side], &cuts[(side + 1) % count]);
            edges.extend(cut.iter().map(|cut| cut.curve.clone()));
            unfit.extend(
                (self.cornered[side] && cut.is_none()).then(|| self.edges[range.start].start()),
            );
            let from = cut
                .as_ref()
                .map_or((range.start, self.edges[range.start].domain().start()), |cut| {
                    cut.places[1]
                });
            let to = next
                .as_ref()
                .map_or((range.end - 1, self.edges[range.end - 1].domain().end()), |cut| {
                    cut.places[0]
                });
            for index in from.0..=to.0 {
                let domain = self.edges[index].domain();
                let [start, end] = [(from, domain.start()), (to, domain.end())]
                    .map(|(place, own)| if place.0 == index { place.1 } else { own });
                if [start, end] == [domain.start(), domain.end()] {
                    edges.push(self.edges[index].clone());
                } else if start < end && self.apart((index, start), (index, end)) {
                    edges.push(self.edges[index].piece(start, end)?);
                }
            }
        }
        for index in (0..edges.len()).skip(usize::from(!self.closed)) {
            let start = edges[(index + edges.len() - 1) % edges.len()].end();
            if start != edges[index].start() {
                edges[index] = edges[index].with_ends(start, edges[index].end())?;
            }
        }
        Ok(Eased { contour: Contour::checked(edges)?, unfit })
    }

    fn point(&self, (edge, u): Place<T>) -> Vector<2> {
        widen(&self.edges[edge].point_at(u))
    }

    fn apart(&self, a: Place<T>, b: Place<T>) -> bool {
        safe_norm(&(self.point(a) - self.point(b))) > self.tolerance
    }

    /// Whether an edge meets a cut other than at the cut's ends, or that cannot be told.
    fn crosses(&self, cut: &Cut<T>, edge: &Curve<T, 2>) -> bool {
        let inner = |point: &Point<T, 2>| {
            cut.places
                .iter()
                .all(|&end| safe_norm(&(widen(point) - self.point(end))) > 2.0 * self.tolerance)
        };
        let found = cut.curve.intersect_within(edge, T::of(self.tolerance));
        found.map_or(true, |found| {
            !found.overlaps.is_empty() || found.points.iter().any(|hit| inner(&hit.point))
        })
    }

    /// The place of a side that is nearest to a point, and its distance.
    fn nearest(&self, side: &Range<usize>, point: &Vector<2>) -> Option<(Place<T>, f64)> {
        let on_edge = |edge: usize| {
            let closest = self.edges[edge].closest_point(&narrow(point)).ok()?;
            Some(((edge, closest.u), closest.distance.wide()))
        };
        side.clone().filter_map(on_edge).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The arc or chord between two sides, if a circle touches both and crosses neither.
    fn cut(&self, [before, after]: &[Range<usize>; 2], round: bool) -> Option<Cut<T>> {
        let normal = |(edge, u): Place<T>| Some(self.edges[edge].unit_normal(u).ok()?.map(T::wide));
        let corner = (before.end - 1, self.edges[before.end - 1].domain().end());
        let turn =
            normal(corner)?.perp(&normal((after.start, self.edges[after.start].domain().start()))?);
        let center =
            |place: Place<T>| Some(self.point(place) + normal(place)? * self.radius.copysign(turn));
        let clearance =
            |place: Place<T>| Some(self.nearest(after, &center(place)?)?.1 - self.radius);

        let mut steps = before.clone().rev().flat_map(|edge| {
            self.edges[edge].segments().rev().flat_map(move |span| {
                let at = move |i: usize| span.at(T::of(i as f64 / STEPS as f64));
                (0..STEPS).rev().map(move |i| (edge, at(i), at(i + 1)))
            })
        });
        let far = (before.start, self.edges[before.start].domain().start());
        let leaves = match steps.find(|&(edge, u, _)| clearance((edge, u)) > Some(0.0)) {
            Some((edge, low, high)) => {
                let at = |t: f64| (edge, Domain::between(low, high).at(T::of(t)));
                at(solve(|t| [-clearance(at(t)).unwrap_or(0.0), f64::NAN], [0.0, 1.0], 0.5, 0.0))
            }
            None => far,
        };
        let middle = center(leaves)?;
        let (reaches, _) = self.nearest(after, &middle)?;
        let touches = safe_norm(&(center(reaches)? - middle)) <= self.tolerance
            && self.nearest(before, &middle)?.1 >= self.radius - self.tolerance;
        let [start, end] = [leaves, reaches].map(|place| self.point(place));
        let [from, to] = [normal(leaves)?, normal(reaches)?];
        let sweep = from.perp(&to).atan2(from.dot(&to));
        let sweep =
            if sweep * turn < 0.0 { sweep + core::f64::consts::TAU.copysign(turn) } else { sweep };
        let bulge = T::of(if round { (sweep / 4.0).tan() } else { 0.0 });
        let curve = Segment { start: narrow(&start), end: narrow(&end), bulge }.to_curve().ok()?;
        (touches && start != end).then_some(Cut { places: [leaves, reaches], curve })
    }
}
