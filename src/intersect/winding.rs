//! Winding numbers.
//!
//! A piece whose box does not hold the point can be pulled straight without passing over it. So the
//! curve is halved into such pieces, and their chords are counted against a ray, each with its
//! lower end and without its upper one. No root is found, so a ray through a knot or along a tangent
//! is no special case.

use crate::curve::Curve;
use crate::limits::check_coordinates;
use crate::numeric::bezier::{Bezier, segment_distance_squared};
use crate::prelude::*;

/// # Winding
impl<T: Real> Curve<T, 2> {
    /// How often a closed curve runs counterclockwise around `point`; `None` if it runs through it,
    /// to rounding. A jump counts as a straight edge.
    ///
    /// # Errors
    /// [`Error::NotClosed`], or [`Error::InvalidNumber`] for a coordinate of `point`.
    pub fn winding_number(&self, point: &Point<T, 2>) -> Result<Option<isize>> {
        check_coordinates("the point", None, &point.coords)?;
        self.check_closed()?;
        let frame = self.local_frame();
        let (center, start) = (frame.local_query(point), frame.local(&self.end()));
        let mut counter = Counter {
            center,
            rounding: frame.local_distance(self.resolution()),
            last: start,
            turns: 0,
        };
        let around = self.spans(&frame).try_for_each(|span| counter.follow_span(&span.bezier));
        Ok(around.and_then(|()| counter.edge_to(start)).map(|()| counter.turns))
    }
}

/// The crossings of a polygon with the ray from `center` toward +x. Each step gives nothing if the
/// center is on it.
pub(crate) struct Counter {
    pub center: Vector<2>,
    pub rounding: f64,
    pub last: Vector<2>,
    pub turns: isize,
}

impl Counter {
    /// Goes straight to the start of `bezier`, and then along it.
    pub fn follow_span(&mut self, bezier: &Bezier<2>) -> Option<()> {
        self.edge_to(bezier.start()).and_then(|()| self.follow(bezier))
    }

    fn follow(&mut self, bezier: &Bezier<2>) -> Option<()> {
        let bounds = bezier.bounds();
        if bounds.distance_squared(&self.center) > self.rounding * self.rounding {
            return self.edge_to(bezier.end());
        }
        (bounds.size().amax() > self.rounding).then_some(())?;
        bezier.split(bezier.middle()).iter().try_for_each(|half| self.follow(half))
    }

    fn edge_to(&mut self, to: Vector<2>) -> Option<()> {
        let from = core::mem::replace(&mut self.last, to);
        let (edge, offset) = (to - from, self.center - from);
        let rising = to.y > self.center.y;
        if (from.y > self.center.y) != rising && (edge.perp(&offset) > 0.0) == rising {
            self.turns += if rising { 1 } else { -1 };
        }
        (segment_distance_squared(&offset, &edge) > self.rounding * self.rounding).then_some(())
    }
}
