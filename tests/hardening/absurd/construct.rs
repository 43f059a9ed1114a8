//! Constructors, and what a curve tells of itself.

use deboor::approx::{abs_diff_eq, relative_eq, ulps_eq};
use deboor::nalgebra::Point;
use deboor::{Curve, Real};

use super::Calls;
use super::input::Input;
use super::sound::{Sound, finite, in_hull};

pub fn all() -> Calls {
    let planar = [planar::<f64>(), planar::<f32>()].concat();
    [for_each_type!(constructors), for_each_type!(queries), planar, spatial()].concat()
}

fn points<T: Real, const D: usize>(i: &mut Input) -> Vec<Point<T, D>> {
    let count = i.below(8);
    if i.one_in(3) { i.list(count, Input::point) } else { i.points(count) }
}

/// The numbers of a valid curve, perhaps with one changed or the last left out.
fn spoiled<T: Real>(i: &mut Input, valid: &[T]) -> Vec<T> {
    let mut numbers = valid.to_vec();
    numbers[i.below(valid.len())] = i.number();
    numbers.truncate(valid.len() - usize::from(i.one_in(8)));
    numbers
}

fn constructors<T: Real, const D: usize>() -> Calls {
    calls![i;
        new => Curve::<T, D>::new(i.count(), i.some(12, Input::number), points::<T, D>(i)),
        rational => {
            let parts = i.curve::<T, D>().into_parts();
            let weights = parts.weights.unwrap_or(vec![T::one(); parts.points.len()]);
            let (knots, weights) = (spoiled(i, &parts.knots), spoiled(i, &weights));
            Curve::rational(parts.degree, knots, parts.points, weights)
        },
        clamped => Curve::clamped(i.count(), points::<T, D>(i)),
        uniform => Curve::uniform(i.count(), points::<T, D>(i)),
        closed => Curve::closed(i.count(), points::<T, D>(i)),
        closed_rational => {
            Curve::closed_rational(i.count(), points::<T, D>(i), i.some(4, Input::number))
        },
        bezier => Curve::bezier(points::<T, D>(i)),
        line => Curve::line(i.point::<T, D>(), i.point()),
        polyline => Curve::polyline(points::<T, D>(i)),
        ellipse => Curve::ellipse(i.point::<T, D>(), i.vector(), i.vector()),
        elliptic_arc => {
            Curve::elliptic_arc(i.point::<T, D>(), i.vector(), i.vector(), i.number(), i.number())
        },
        arc_through => Curve::arc_through(i.point::<T, D>(), i.point(), i.point()),
        conic => Curve::conic(i.point::<T, D>(), i.point(), i.point(), i.number()),
    ]
}

fn planar<T: Real>() -> Calls {
    calls![i;
        circle => Curve::circle(i.point::<T, 2>(), i.number()),
        arc => Curve::arc(i.point::<T, 2>(), i.number(), i.number(), i.number()),
    ]
}

fn spatial() -> Calls {
    calls![i;
        circle_about => Curve::circle_about(i.point::<f64, 3>(), i.vector(), i.number()),
        arc_about => Curve::arc_about(i.point::<f64, 3>(), i.vector(), i.point(), i.number()),
    ]
}

fn queries<T: Real, const D: usize>() -> Calls {
    curve_calls![i, c: Curve<T, D>;
        eval => c.eval(i.parameter(c)).map(|point| in_hull(c, &point, T::zero())),
        eval_left => c.eval_left(i.parameter(c)).map(|point| in_hull(c, &point, T::zero())),
        derivative => c.derivative(i.parameter(c), i.count()),
        derivative_left => c.derivative_left(i.parameter(c), i.count()),
        eval_with_derivatives => c.eval_with_derivatives::<3>(i.parameter(c)),
        ends => ([c.start(), c.end()], c.knot_points().collect::<Vec<_>>()),
        segments => (c.segments().collect::<Vec<_>>(), c.influence(i.count())),
        continuity => c.continuity(i.parameter(c)),
        kinds => [c.is_rational(), c.is_clamped(), c.is_closed(), c.is_periodic()],
        control_bounds => {
            let both = c.control_bounds().union(&i.partner(c).control_bounds());
            assert!(both.contains(&both.center()));
            finite(both.size().amax());
            (both, both.contains(&i.point()))
        },
        setters => {
            let mut changed = c.clone();
            let moved = changed.set_control_point(i.count(), i.point());
            ([moved, changed.set_weight(i.count(), i.number())], changed)
        },
        comparisons => {
            let (other, epsilon) = (&i.partner(c), i.number());
            [
                abs_diff_eq!(c, other, epsilon = epsilon),
                relative_eq!(c, other, epsilon = epsilon, max_relative = i.number()),
                ulps_eq!(c, other, epsilon = epsilon, max_ulps = i.count() as u32),
            ]
        },
    ]
}
