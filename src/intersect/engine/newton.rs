//! Newton's method on a pair of pieces, for crossings and for tangencies.

use crate::numeric::bezier::Bezier;
use crate::numeric::storage::Storage;
use crate::prelude::*;

/// From a good start the digits double each time, so a start that needs more steps is a bad one.
const MAX_STEPS: usize = 10;

/// After a step this small, the error is its square.
const CONVERGED: f64 = 1e-9;

/// The `x` and `y` that bring `offset + x a - y b` nearest to zero, unless `a` and `b` are parallel.
#[inline]
pub(super) fn meet_lines<const D: usize>(
    offset: Vector<D>,
    a: Vector<D>,
    b: Vector<D>,
) -> Option<[f64; 2]> {
    // Projection keeps the digits that the normal equations lose at a shallow angle.
    let a_scaled = a / a.norm_squared();
    let across = b - a * a_scaled.dot(&b);
    let y = (offset - a * a_scaled.dot(&offset)).dot(&across) / across.norm_squared();
    let x = a_scaled.dot(&(b * y - offset));
    (x + y).is_finite().then_some([x, y])
}

/// The crossing, or in space the closest approach, to which the iteration leads within the pieces:
/// its parameters, and the distance there.
#[inline(always)]
pub(super) fn crossing<const D: usize>(
    [a, b]: [&Bezier<D, impl Storage<D>>; 2],
    mut t: [f64; 2],
) -> Option<([f64; 2], f64)> {
    let mut escapes = 0;
    for _ in 0..MAX_STEPS {
        let ([p, da], [q, db]) = (a.jet(t[0]), b.jet(t[1]));
        if (p - q).amax() <= f64::EPSILON {
            return Some((t, (p - q).norm()));
        }
        let step = meet_lines(p - q, da, db)?;
        let free = [t[0] + step[0], t[1] + step[1]];
        t = [free[0].clamp(0.0, 1.0), free[1].clamp(0.0, 1.0)];
        if t != free {
            escapes += 1;
            if escapes == 2 {
                break;
            }
        } else if step[0].abs() + step[1].abs() <= CONVERGED {
            return Some((t, (p - q + da * step[0] - db * step[1]).norm()));
        }
    }
    None
}

/// How two curves part from a pair of facing points: `angle s + bend s² / 2` at a distance `s`.
pub(super) struct Parting<const D: usize> {
    pub angle: Vector<D>,
    pub bend: Vector<D>,
    /// How far the second point lies ahead of the first, and each parameter's rate along that way.
    lead: f64,
    rates: [f64; 2],
}

impl<const D: usize> Parting<D> {
    /// Nothing if a derivative is zero.
    pub fn new(pieces: [&Bezier<D>; 2], t: [f64; 2]) -> Option<Self> {
        let [(p, a, a_rate, a_bend), (q, b, b_rate, b_bend)] = [0, 1].map(|side| {
            let [point, first, second] = pieces[side].jet(t[side]);
            let rate = 1.0 / first.norm();
            let tangent = first * rate;
            (point, tangent, rate, (second - tangent * tangent.dot(&second)) * (rate * rate))
        });
        let (sign, lead) = (a.dot(&b).signum(), (q - p).dot(&a));
        let angle = a - b * sign + b_bend * lead;
        let parting = Self { angle, bend: a_bend - b_bend, lead, rates: [a_rate, b_rate * sign] };
        (parting.angle.norm_squared() + parting.bend.norm_squared()).is_finite().then_some(parting)
    }

    /// How far the curves go, at the least, before their gap has widened by `room`.
    pub fn distance_to(&self, room: f64) -> f64 {
        let (angle, bend) = (self.angle.norm(), self.bend.norm());
        2.0 * room / (angle + (angle * angle + 2.0 * bend * room).sqrt())
    }
}

/// The parameters near `start` at which the tangents are parallel, unless the iteration loses it.
pub(super) fn tangency<const D: usize>(
    pieces: [&Bezier<D>; 2],
    start: [f64; 2],
) -> Option<[f64; 2]> {
    let (mut t, mut last) = (start, f64::INFINITY);
    for _ in 0..MAX_STEPS {
        let Parting { angle, bend, lead, rates } = Parting::new(pieces, t)?;
        let ahead = -angle.dot(&bend) / bend.norm_squared();
        // Steps that stop shrinking are rounding, or a contact too flat to have a sharper place.
        let ahead = if ahead.abs() < last { ahead } else { 0.0 };
        t = [t[0] + ahead * rates[0], t[1] + (ahead - lead) * rates[1]].map(|t| t.clamp(0.0, 1.0));
        last = ahead.abs();
        if last + lead.abs() <= f64::EPSILON {
            break;
        }
    }
    Some(t)
}
