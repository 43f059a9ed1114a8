//! Random curves.

use std::ops::RangeInclusive;

use deboor::Curve;
use proptest::collection::vec;
use proptest::prelude::*;

/// How a knot vector ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ends {
    Clamped,
    Open,
    Periodic,
}

pub fn points<const D: usize>(
    count: impl Into<proptest::collection::SizeRange>,
) -> impl Strategy<Value = Vec<[f64; D]>> {
    vec(proptest::array::uniform(-10.0..10.0), count)
}

/// Continuous curves with uneven and multiple knots, half of them rational.
pub fn curve_with<const D: usize>(
    degrees: RangeInclusive<usize>,
    ends: Ends,
) -> impl Strategy<Value = Curve<f64, D>> {
    let most = 2 * degrees.end() + 8;
    let gaps = vec(prop_oneof![4 => 0.1..2.0, 1 => Just(0.0)], 2 * most);
    let weights = proptest::option::of(vec(0.25..4.0, most));
    (degrees, 1..7_usize, -5.0..5.0, gaps, points::<D>(most), weights).prop_map(
        move |(degree, spans, first, mut gaps, mut points, mut weights)| {
            let spans = if ends == Ends::Periodic { spans + 2 } else { spans };
            let count = degree + spans;
            gaps.truncate(count + degree);
            // Non-empty spans at both ends, and no knot more than `degree` times.
            let mut run = 0;
            for (i, gap) in gaps.iter_mut().enumerate() {
                run = if *gap == 0.0 { run + 1 } else { 0 };
                if run > 0 && (run >= degree || i == degree || i == count - 1) {
                    (*gap, run) = (1.0, 0);
                }
            }
            for i in (0..degree).chain(count..count + degree) {
                match ends {
                    Ends::Clamped => gaps[i] = 0.0,
                    Ends::Periodic => {
                        gaps[i] = gaps[degree + (i + degree * spans - degree) % spans]
                    }
                    Ends::Open => {}
                }
            }
            for i in (spans..count).filter(|_| ends == Ends::Periodic) {
                points[i] = points[i - spans];
                weights.iter_mut().for_each(|weights| weights[i] = weights[i - spans]);
            }
            let mut knots: Vec<f64> = vec![first];
            gaps.iter().for_each(|gap| knots.push(knots[knots.len() - 1] + gap));
            let curve = Curve::new(degree, knots, points[..count].iter().copied()).unwrap();
            weights.map_or(curve.clone(), |weights| curve.with_weights(&weights[..count]).unwrap())
        },
    )
}

/// Clamped, open and periodic curves of degrees 1 to 6.
pub fn curve<const D: usize>() -> impl Strategy<Value = Curve<f64, D>> {
    prop_oneof![
        curve_with(1..=6, Ends::Clamped),
        curve_with(1..=6, Ends::Open),
        curve_with(1..=6, Ends::Periodic)
    ]
}
