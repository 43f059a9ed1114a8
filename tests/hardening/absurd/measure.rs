//! Measurements.

use deboor::measure::{Closest, Frame, Polyline};
use deboor::{Curve, Curve3, Domain, Real};

use super::Calls;
use super::input::{Input, of};
use super::sound::{Sound, finite, gap, in_hull, inside, rounding, unit, wide};

pub fn all() -> Calls {
    [for_each_type!(measures), planar::<f64>(), planar::<f32>(), spatial()].concat()
}

#[track_caller]
fn distance<T: Real>(value: T) {
    assert!(value.is_finite() && value >= T::zero(), "{value} as a distance");
}

fn closest<T: Real, const D: usize>(curve: &Curve<T, D>, found: Closest<T, D>) {
    inside(curve, [found.u]);
    distance(found.distance);
    in_hull(curve, &found.point, T::zero());
}

fn polyline<T: Real, const D: usize>(curve: &Curve<T, D>, found: Polyline<T, D>) {
    assert_eq!(found.parameters.len(), found.points.len());
    assert!(found.parameters.is_sorted(), "parameters fall");
    inside(curve, found.parameters);
    found.points.iter().for_each(|point| in_hull(curve, point, T::zero()));
}

impl<T: Real> Sound for Frame<T> {
    fn check(&self) {
        self.point.check();
        [self.tangent, self.normal, self.binormal].into_iter().for_each(unit);
    }
}

/// A share of the curve's length, or any number.
fn length<T: Real>(i: &mut Input, whole: T) -> T {
    if i.one_in(4) { i.number() } else { whole * of::<T>(i.pick(&[0.5, 0.0, 1.0, 0.3, 1e-20])) }
}

fn measures<T: Real, const D: usize>() -> Calls {
    curve_calls![i, c: Curve<T, D>;
        bounds => {
            let (bounds, point) = (c.bounds(), i.point_on(c));
            let outside = gap(&point, &point.sup(&bounds.min).inf(&bounds.max));
            assert!(outside <= 8.0 * rounding(c), "{point:?} is beyond {bounds:?}");
            bounds
        },
        closest_point => {
            let to = i.point_near(c);
            c.closest_point(&to).map(|found| {
                closest(c, found);
                let rival = gap(&to, &c.start()).min(gap(&to, &c.end()));
                let allowed = (1.0 + 1e-5) * rival + 8.0 * rounding(c);
                assert!(wide(found.distance) <= allowed, "an end is nearer than {found:?}");
            })
        },
        closest_point_index => {
            c.closest_point_index().closest_point(&i.point_near(c)).map(|found| closest(c, found))
        },
        unit_tangent => c.unit_tangent(i.parameter(c)).map(unit),
        curvature => c.curvature(i.parameter(c)).map(distance),
        principal_normal => c.principal_normal(i.parameter(c)).map(unit),
        extrema => c.extrema(i.count() / 2).map(|us| inside(c, us)),
        corners => inside(c, c.corners()),
        cusps => inside(c, c.cusps()),
        flatten => c.flatten(i.coarse_tolerance(c)).map(|found| polyline(c, found)),
        length => {
            let tolerance = i.tolerance(c);
            c.length(tolerance).map(|length| {
                distance(length);
                let legs = c.control_points().windows(2).map(|leg| gap(&leg[0], &leg[1]));
                let margin = wide(tolerance) + 100.0 * rounding(c);
                assert!(wide(length) <= legs.sum::<f64>() + margin, "longer than its polygon");
                let chord = |span: Domain<T>| {
                    gap(&c.eval(span.start()).unwrap(), &c.eval_left(span.end()).unwrap())
                };
                let chords: f64 = c.segments().map(chord).sum();
                assert!(wide(length) >= chords - margin, "shorter than its chords");
            })
        },
        length_between => {
            c.length_between(i.parameter(c), i.parameter(c), i.tolerance(c)).map(finite)
        },
        parameter_at_length => {
            let length = length(i, c.control_bounds().size().amax());
            c.parameter_at_length(length, i.tolerance(c)).map(|u| inside(c, [u]))
        },
        sample_by_length => {
            c.sample_by_length(i.count(), i.tolerance(c)).map(|found| polyline(c, found))
        },
        length_table => c.length_table(i.tolerance(c)).map(|table| {
            distance(table.length());
            [
                table.length_at(i.parameter(c)).map(distance),
                table.parameter_at(length(i, table.length())).map(|u| inside(c, [u])),
                table.sample(i.count()).map(|found| polyline(c, found)),
            ]
        }),
    ]
}

fn planar<T: Real>() -> Calls {
    curve_calls![i, c: Curve<T, 2>;
        signed_area => c.signed_area().map(|area| {
            // The curve turns around no point more often than it has control points.
            let side = wide(c.control_bounds().size().amax());
            assert!(wide(area).abs() <= side * side * c.control_points().len() as f64, "{area}");
        }),
        unit_normal => c.unit_normal(i.parameter(c)).map(unit),
        signed_curvature => c.signed_curvature(i.parameter(c)).map(finite),
        inflections => inside(c, c.inflections()),
    ]
}

fn spatial() -> Calls {
    curve_calls![i, c: Curve3;
        torsion => c.torsion(i.parameter(c)).map(finite),
        frenet_frame => c.frenet_frame(i.parameter(c)),
        rotation_minimizing_frames => c.rotation_minimizing_frames(&i.parameters(c), i.vector()),
    ]
}
