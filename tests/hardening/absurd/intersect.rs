//! Intersections and regions.

use deboor::intersect::{self, FillRule, Intersections, Line, Meeting, Plane, Section};
use deboor::{Curve, Real, Result};

use super::Calls;
use super::input::{Input, of};
use super::sound::{Sound, all_finite, finite, in_hull, inside, rounding};

pub fn all() -> Calls {
    [for_each_type!(searches), planar::<f64>(), planar::<f32>(), scalar()].concat()
}

fn on<T: Real, const D: usize>(first: &Curve<T, D>, found: &Intersections<T, D>) {
    inside(first, found.u_parameters());
    all_finite(found.v_parameters());
    finite(found.tolerance);
    found.points.iter().for_each(|hit| in_hull(first, &hit.point, found.tolerance));
    found.points.iter().for_each(|hit| inside(first, hit.u_range));
    found.points.iter().for_each(|hit| all_finite(hit.v_range));
    for overlap in &found.overlaps {
        assert!(overlap.u.is_sorted(), "an overlap runs backwards");
        assert_eq!(overlap.is_reversed(), !overlap.v.is_sorted());
    }
    assert_eq!(found.is_empty(), found.u_parameters().is_empty());
}

fn between<T: Real, const D: usize>(curves: [&Curve<T, D>; 2], found: &Intersections<T, D>) {
    on(curves[0], found);
    inside(curves[1], found.v_parameters());
}

fn among<T: Real, const D: usize>(
    curves: &[Curve<T, D>],
    meetings: Vec<Meeting<T, D>>,
) -> [Result<Vec<Vec<Curve<T, D>>>>; 2] {
    for meeting in &meetings {
        between([&curves[meeting.first], &curves[meeting.second]], &meeting.intersections);
    }
    let others: Vec<_> = curves.iter().skip(1).rev().cloned().collect();
    [intersect::split_all(curves, &meetings), intersect::split_all(&others, &meetings)]
}

fn section<T: Real, const D: usize>(curve: &Curve<T, D>, found: Section<T, D>) {
    finite(found.tolerance);
    for root in found.points {
        inside(curve, [root.u]);
        in_hull(curve, &root.point, found.tolerance);
    }
    found.overlaps.iter().for_each(|range| inside(curve, [range.start(), range.end()]));
}

fn line<T: Real, const D: usize>(i: &mut Input, curve: &Curve<T, D>) -> Result<Line<T, D>> {
    match i.below(3) {
        0 => Line::new(i.point_near(curve), i.vector()),
        1 => Line::ray(i.point_near(curve), i.vector()),
        _ => Line::segment(i.point_near(curve), i.point_near(curve)),
    }
}

fn searches<T: Real, const D: usize>() -> Calls {
    curve_calls![i, c: Curve<T, D>;
        intersect => {
            let other = &i.partner(c);
            c.intersect(other).map(|found| between([c, other], &found))
        },
        intersect_within => {
            let other = &i.partner(c);
            c.intersect_within(other, i.tolerance(c)).map(|found| between([c, other], &found))
        },
        intersect_twin => c.intersect(c).map(|found| assert!(!found.is_empty(), "misses its twin")),
        intersect_own_plane => Plane::new(i.point_on(c), i.vector())
            .and_then(|plane| c.intersect_plane_within(&plane, of(4.0 * rounding(c))))
            .map(|found| assert_ne!(found.points.len() + found.overlaps.len(), 0, "no contact")),
        self_intersect => c.self_intersect().map(|found| between([c, c], &found)),
        self_intersect_within => {
            c.self_intersect_within(i.tolerance(c)).map(|found| between([c, c], &found))
        },
        intersect_line => {
            line(i, c).and_then(|line| c.intersect_line(&line)).map(|found| on(c, &found))
        },
        intersect_line_within => line(i, c)
            .and_then(|line| c.intersect_line_within(&line, i.tolerance(c)))
            .map(|found| on(c, &found)),
        intersect_plane => Plane::new(i.point_near(c), i.vector())
            .and_then(|plane| c.intersect_plane(&plane))
            .map(|found| section(c, found)),
        intersect_plane_within => Plane::new(i.point_near(c), i.vector())
            .and_then(|plane| c.intersect_plane_within(&plane, i.tolerance(c)))
            .map(|found| section(c, found)),
        all_pairs => {
            let curves = &i.set(c);
            intersect::all_pairs(curves).map(|meetings| among(curves, meetings))
        },
        split_all => {
            let curves = &[c.clone(), c.clone()];
            intersect::all_pairs(curves).and_then(|mut meetings| {
                for Meeting { second, intersections, .. } in &mut meetings {
                    *second = i.count() / 2;
                    intersections.tolerance = i.tolerance(c);
                    intersections.points.iter_mut().for_each(|hit| hit.u = i.parameter(c));
                    intersections.overlaps.iter_mut().for_each(|part| part.v[0] = i.parameter(c));
                }
                intersect::split_all(curves, &meetings)
            })
        },
        all_pairs_within => {
            let curves = &i.set(c);
            intersect::all_pairs_within(curves, i.tolerance(c)).map(|found| among(curves, found))
        },
    ]
}

fn planar<T: Real>() -> Calls {
    curve_calls![i, c: Curve<T, 2>;
        winding_number => c.winding_number(&i.point_near(c)),
        locate => {
            let rule = i.pick(&[FillRule::NonZero, FillRule::EvenOdd]);
            intersect::locate(&i.set(c), &i.point_near(c), rule)
        },
    ]
}

fn scalar() -> Calls {
    curve_calls![i, c: Curve<f64, 1>;
        parameters_at => c.parameters_at(i.point_near(c).x).map(|found| section(c, found)),
        parameters_at_within => {
            c.parameters_at_within(i.point_near(c).x, i.tolerance(c)).map(|found| section(c, found))
        },
    ]
}
