//! Batch evaluation. It is slow to compile, so only two types take part.

use deboor::curve::instruction_set;
use deboor::nalgebra::{Point2, Vector2};
use deboor::{Curve, Real};

use crate::hardening::absurd::Calls;
use crate::hardening::absurd::input::Input;
use crate::hardening::absurd::sound::Sound;

pub fn all() -> Calls {
    let name: Calls = calls![_i; instruction_set => assert_ne!(instruction_set(), ""),];
    [batches::<f64>(), batches::<f32>(), name].concat()
}

/// A few parameters of any kind, or enough valid ones to fill several vectors.
fn parameters<T: Real>(i: &mut Input, curve: &Curve<T, 2>) -> Vec<T> {
    if i.one_in(3) {
        return i.parameters(curve);
    }
    let mut us = i.some(40, |i| i.parameter(curve));
    us.retain(|&u| curve.domain().contains(u));
    us = us.repeat(i.pick(&[1, 8]));
    if i.one_in(2) {
        us.sort_by(|a, b| a.partial_cmp(b).unwrap());
    }
    us
}

fn batches<T: Real>() -> Calls {
    curve_calls![i, c: Curve<T, 2>;
        sample => c.sample(i.count()),
        eval_many => c.eval_many(&parameters(i, c)),
        eval_into => {
            let us = parameters(i, c);
            let mut out = vec![Point2::origin(); us.len() + usize::from(i.one_in(8))];
            (c.eval_into(&us, &mut out), out)
        },
        derivative_many => c.derivative_many(&parameters(i, c), i.count()),
        derivative_into => {
            let us = parameters(i, c);
            let mut out = vec![Vector2::zeros(); us.len() + usize::from(i.one_in(8))];
            (c.derivative_into(&us, i.count(), &mut out), out)
        },
    ]
}

#[cfg(feature = "rayon")]
#[test]
fn parallel_forms() {
    use deboor::{intersect, parallel};

    crate::hardening::run(curve_calls![i, c: Curve<f64, 2>;
        par_eval_many => c.par_eval_many(&parameters(i, c)),
        par_eval_into => {
            let us = parameters(i, c);
            let mut out = vec![Point2::origin(); us.len() + usize::from(i.one_in(8))];
            (c.par_eval_into(&us, &mut out), out)
        },
        all_pairs => {
            let curves = &i.set(c);
            assert_eq!(parallel::all_pairs(curves), intersect::all_pairs(curves));
        },
        all_pairs_within => {
            let (curves, tolerance) = (&i.set(c), i.tolerance(c));
            let serial = intersect::all_pairs_within(curves, tolerance);
            assert_eq!(parallel::all_pairs_within(curves, tolerance).ok(), serial.ok());
        },
    ]);
}
