use deboor::intersect::{Contact, Intersections};
use deboor::nalgebra::{Isometry2, Point, Rotation2, Similarity2};
use deboor::{Curve, Curve2};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::common::random::{self, Ends};
use crate::common::seeded;
use crate::intersect::judge::{Expected, Judge};

/// The curves here are about 10 across.
const TOLERANCE: f64 = 1e-8;

fn meet<const D: usize>(
    a: &Curve<f64, D>,
    b: Option<&Curve<f64, D>>,
    tolerance: f64,
) -> Intersections<f64, D> {
    b.map_or_else(|| a.self_intersect_within(tolerance), |b| a.intersect_within(b, tolerance))
        .unwrap()
}

fn shape<const D: usize>(found: &Intersections<f64, D>) -> (Vec<Contact>, usize) {
    let mut contacts: Vec<_> = found.points.iter().map(|hit| hit.contact).collect();
    contacts.sort_by_key(|contact| *contact as u8);
    (contacts, found.overlaps.len())
}

/// The answer, unless it is another at a tenth of the tolerance or at ten times it.
fn stable<const D: usize>(
    a: &Curve<f64, D>,
    b: Option<&Curve<f64, D>>,
) -> Result<Intersections<f64, D>, TestCaseError> {
    let [finer, found, coarser] = [0.1, 1.0, 10.0].map(|factor| meet(a, b, factor * TOLERANCE));
    prop_assume!(shape(&finer) == shape(&found) && shape(&coarser) == shape(&found));
    Ok(found)
}

/// Curves on a coarse grid, which are full of tangencies, corners, cusps and shared stretches.
fn grid_curve() -> impl Strategy<Value = Curve2> {
    let points = vec(proptest::array::uniform((-2..=2_i32).prop_map(|i| f64::from(2 * i))), 5..9);
    (1..=4_usize, points, 0..4, proptest::option::weighted(0.3, vec(1..4_i32, 12))).prop_map(
        |(degree, points, kind, weights)| {
            let curve = match kind {
                0 => Curve::bezier(points[..=degree].iter().copied()),
                1 => Curve::closed(degree, points),
                2 => Curve::uniform(degree, points),
                _ => Curve::clamped(degree, points),
            }
            .unwrap();
            let count = curve.control_points().len();
            weights.map_or(curve.clone(), |weights| {
                curve
                    .with_weights(
                        weights[..count].iter().map(|&w| f64::from(w)).collect::<Vec<_>>(),
                    )
                    .unwrap()
            })
        },
    )
}

fn plane_curve() -> impl Strategy<Value = Curve2> {
    prop_oneof![random::curve(), grid_curve()]
}

/// Checks `found`, for curves changed by `parameter` and `point`, against the answer before the change.
fn check_same(
    before: &Intersections<f64, 2>,
    (a, b): (&Curve2, Option<&Curve2>),
    scale: f64,
    parameters: impl Fn([f64; 2]) -> [f64; 2],
    point: impl Fn(Point<f64, 2>) -> Point<f64, 2>,
) -> Result<(), TestCaseError> {
    let ordered = |[u, v]: [f64; 2]| if b.is_none() && v < u { [v, u] } else { [u, v] };
    let expected = before.points.iter().map(|hit| Expected {
        parameters: ordered(parameters([hit.u, hit.v])),
        point: point(hit.point),
        contact: Some(hit.contact),
        radius: scale * if hit.contact == Contact::Transversal { 1e-6 } else { 3e-2 },
    });
    let overlaps = before.overlaps.iter().map(|overlap| {
        let mut ends = [0, 1].map(|end| ordered(parameters([overlap.u[end], overlap.v[end]])));
        ends.sort_by(|a, b| a[0].total_cmp(&b[0]));
        [0, 1].map(|side| ends.map(|end| end[side]))
    });
    let judge =
        Judge { curves: [a, b.unwrap_or(a)], alone: b.is_none(), tolerance: scale * TOLERANCE };
    let fault = judge.fault(
        &meet(a, b, judge.tolerance),
        &expected.collect::<Vec<_>>(),
        &overlaps.collect::<Vec<_>>(),
    );
    fault.map_or(Ok(()), |fault| Err(TestCaseError::fail(format!("{fault}; before {before:?}"))))
}

/// `curve` moved so that its point at `v` lies on `point`.
fn moved_onto<const D: usize>(
    curve: &Curve<f64, D>,
    v: f64,
    point: Point<f64, D>,
) -> Curve<f64, D> {
    curve.transform(&deboor::nalgebra::Translation::from(point - curve.eval(v).unwrap())).unwrap()
}

/// A parameter of the curve; one time in three, a knot.
fn pick<const D: usize>(curve: &Curve<f64, D>, fraction: f64) -> f64 {
    let u = curve.domain().at(fraction);
    let knot = curve.segments().map(|span| span.start()).rfind(|&knot| knot <= u).unwrap();
    if ((fraction * 1e6) as u32).is_multiple_of(3) { knot } else { u }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_form_of_the_curves_changes_nothing(
        a in plane_curve(),
        b in proptest::option::weighted(0.7, plane_curve()),
        fractions in vec(0.0..1.0, 1..4),
        power in -9..=9_i32,
    ) {
        let before = stable(&a, b.as_ref())?;
        if let Some(b) = &b {
            check_same(&before, (b, Some(&a)), 1.0, |[u, v]| [v, u], |p| p)?;
        }
        let mirror = |u: f64| a.domain().clamp(a.domain().end() - (u - a.domain().start()));
        check_same(&before, (&a.reverse().unwrap(), b.as_ref()), 1.0, |[u, v]| [mirror(u), if b.is_none() { mirror(v) } else { v }], |p| p)?;
        let refined = a.insert_knots(&fractions.iter().map(|&f| a.domain().at(f)).collect::<Vec<_>>()).unwrap();
        check_same(&before, (&refined, b.as_ref()), 1.0, |uv| uv, |p| p)?;
        check_same(&before, (&a.elevate_degree(fractions.len()).unwrap(), b.as_ref()), 1.0, |uv| uv, |p| p)?;
        let scale = 10_f64.powi(power);
        let map = Similarity2::new([70.0 * scale, -30.0 * scale].into(), 6.0 * fractions[0], scale);
        let b = b.map(|b| b.transform(&map).unwrap());
        check_same(&before, (&a.transform(&map).unwrap(), b.as_ref()), scale, |uv| uv, |p| map * p)?;
    }

    #[test]
    fn crossings_of_fine_polylines_are_all_found(a in random::curve::<2>(), b in random::curve::<2>()) {
        let found = meet(&a, Some(&b), TOLERANCE);
        let [first, second] = [&a, &b].map(|curve| curve.flatten(1e-2).unwrap());
        // Where two chords cross well inside both, further than the curves stray, so do the curves.
        for (us, p) in first.parameters.windows(2).zip(first.points.windows(2)) {
            for (vs, q) in second.parameters.windows(2).zip(second.points.windows(2)) {
                let straddles = |p: &[Point<f64, 2>], q: &[Point<f64, 2>]| {
                    let [from, to] = [0, 1].map(|end| (p[1] - p[0]).normalize().perp(&(q[end] - p[0])));
                    from * to < 0.0 && from.abs().min(to.abs()) > 3e-2
                };
                if straddles(p, q) && straddles(q, p) {
                    prop_assert!(found.points.iter().any(|hit| (us[0]..=us[1]).contains(&hit.u) && (vs[0]..=vs[1]).contains(&hit.v)));
                }
            }
        }
    }

    #[test]
    fn pieces_of_one_curve_overlap_where_they_should(curve in random::curve::<3>(), mut cuts in vec(0.0..1.0, 4), elevate in 0..3_usize, reverse: bool) {
        cuts.iter_mut().for_each(|cut| *cut = pick(&curve, *cut));
        cuts.sort_by(f64::total_cmp);
        prop_assume!(cuts[2] - cuts[1] > 1e-4);
        let (a, mut b) = (curve.piece(cuts[0], cuts[2]).unwrap(), curve.piece(cuts[1], cuts[3]).unwrap().elevate_degree(elevate).unwrap());
        let mut v = [cuts[1], cuts[2]];
        if reverse {
            (b, v) = (b.reverse().unwrap(), v.map(|v| b.domain().clamp(cuts[3] - (v - cuts[1]))));
        }
        let judge = Judge { curves: [&a, &b], alone: false, tolerance: TOLERANCE };
        prop_assert_eq!(judge.fault(&stable(&a, Some(&b))?, &[], &[[[cuts[1], cuts[2]], v]]), None);
    }

    #[test]
    fn curves_built_to_cross_do(a in random::curve::<3>(), b in random::curve::<3>(), f in 0.0..1.0, g in 0.0..1.0) {
        let (u, v) = (pick(&a, f), pick(&b, g));
        let (point, b) = (a.eval(u).unwrap(), moved_onto(&b, v, a.eval(u).unwrap()));
        let expected = Expected { parameters: [u, v], point, contact: None, radius: 1e-9 };
        let judge = Judge { curves: [&a, &b], alone: false, tolerance: TOLERANCE };
        prop_assert_eq!(judge.fault(&stable(&a, Some(&b))?, &[expected], &[]), None);
    }

    #[test]
    fn curves_built_to_touch_do(
        a in random::curve_with::<2>(2..=6, Ends::Periodic),
        b in random::curve_with::<2>(1..=6, Ends::Open),
        f in 0.0..1.0,
        g in 0.0..1.0,
    ) {
        let (u, v) = (pick(&a, f), pick(&b, g));
        prop_assume!(a.continuity(u) != Some(0) && b.continuity(v) != Some(0));
        let turn = Rotation2::rotation_between(&b.unit_tangent(v).unwrap(), &a.unit_tangent(u).unwrap());
        let point = a.eval(u).unwrap();
        let b = moved_onto(&b.transform(&Isometry2::rotation(turn.angle())).unwrap(), v, point);
        // An osculating contact can be parallel in two places, and either may be reported.
        prop_assume!((a.signed_curvature(u).unwrap() - b.signed_curvature(v).unwrap()).abs() > 0.05);
        let found = stable(&a, Some(&b))?;
        let there: Vec<_> = found.points.iter().filter(|hit| (hit.u - u).abs() + (hit.v - v).abs() < 1e-6 || (hit.point - point).norm() < 1e-7).collect();
        prop_assert!(there.len() == 1 && there[0].contact == Contact::Tangent, "at {}, {}: {:?}", u, v, found);
    }

    #[test]
    fn closed_curves_cross_an_even_number_of_times(a in random::curve_with::<2>(1..=6, Ends::Periodic), b in random::curve_with::<2>(1..=6, Ends::Periodic)) {
        let found = stable(&a, Some(&b))?;
        prop_assume!(found.points.iter().all(|hit| hit.contact == Contact::Transversal));
        prop_assert!(found.points.len().is_multiple_of(2) && found.overlaps.is_empty());
    }
}
