//! Functions, motion, frames and dragging.

use deboor::function::Outside::{Error, Extend, Hold, Linear, Repeat, Zero};
use deboor::measure::{Normal, Peak};
use deboor::{Curve, Function, Real};

use super::Calls;
use super::input::Input;
use super::sound::{Sound, all_finite, finite, inside, unit};

pub fn all() -> Calls {
    [motion::<f64, 3>(), motion::<f32, 2>(), frames(), functions::<f64>(), functions::<f32>()]
        .concat()
}

fn peak<T: Real, const D: usize>(curve: &Curve<T, D>, peak: Peak<T>) {
    inside(curve, [peak.u]);
    finite(peak.value);
}

fn motion<T: Real, const D: usize>() -> Calls {
    curve_calls![i, c: Curve<T, D>;
        integral => c.integral(i.parameter(c), i.parameter(c)),
        peaks => [c.max_speed(), c.max_acceleration(), c.max_curvature()].map(|found| found.map(|found| peak(c, found))),
        closest_point_near => c.closest_point_near(&i.point_near(c), i.parameter(c)).map(|closest| {
            inside(c, [closest.u]);
            finite(closest.distance);
            closest.point
        }),
        point_at_length => c.length_table(i.tolerance(c)).and_then(|table| table.point_at(i.number())),
        move_point => {
            let mut moved = c.clone();
            let result = moved.move_point(i.parameter(c), i.point_near(c));
            assert!(result.is_ok() || moved == *c, "a failure changed the curve");
            moved
        },
        with_start => c.with_start(i.parameter(c)),
        approximate_all => Curve::approximate_all(&[c.clone(), c.reverse().unwrap_or(c.clone())], i.below(5), i.coarse_tolerance(c)),
    ]
}

fn frames() -> Calls {
    curve_calls![i, c: Curve<f64, 3>;
        frame_table => c.frame_table(i.pick(&[Normal::Carried, Normal::Up])(i.vector()), i.tolerance(c)).map(|table| {
            for frame in [table.frame_at(i.parameter(c)), table.frame_at_length(table.length() / 3.0)].into_iter().flatten() {
                [frame.tangent, frame.normal, frame.binormal].into_iter().for_each(unit);
                (frame.point, frame.isometry().rotation.coords).check();
            }
        }),
    ]
}

fn functions<T: Real>() -> Calls {
    curve_calls![i, c: Curve<T, 1>;
        function => {
            let (xs, ys): (Vec<T>, Vec<T>) = c.segments().map(|span| (span.start(), i.point_on(c).x)).unzip();
            let (xs, ys) = if i.one_in(8) { (i.parameters(c), i.parameters(c)) } else { (xs, ys) };
            let f = match i.below(7) {
                0 => Function::interpolate(i.below(7), &xs, &ys),
                1 => Function::natural(&xs, &ys),
                2 => Function::periodic(i.below(7), &xs, &ys),
                3 => Function::pchip(&xs, &ys),
                4 => Function::akima(&xs, &ys),
                5 => Function::smooth(&xs, &ys, i.number()),
                _ => Function::new(c.clone()),
            };
            f.map(|f| {
                let f = f.with_outside(i.pick(&[Error, Zero, Hold, Linear, Extend, Repeat]));
                let (x, y) = (i.parameter(c), i.number());
                [f.eval(y), f.derivative(x, i.below(4)), f.derivative(y, usize::MAX), f.integral(x, y)].map(|value| value.map(finite)).check();
                [f.eval_many(&[x, y]), f.roots(), f.solve(y)].map(|values| values.map(all_finite)).check();
                [f.antiderivative(), f.derivative_function()].map(|f| f.map(|f| f.curve().check()))
            })
        },
    ]
}
