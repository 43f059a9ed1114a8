//! Edits.

use deboor::nalgebra::{
    Isometry2, Matrix3, Projective2, Rotation2, SMatrix, Scale, Similarity2, Translation,
    UnitComplex, UnitQuaternion,
};
use deboor::{Curve, Curve3, Real, Result};

use super::Calls;
use super::input::Input;
use super::sound::{Sound, finite, gap, rounding, wide};

pub fn all() -> Calls {
    [for_each_type!(edits), planar::<f64>(), planar::<f32>(), spatial()].concat()
}

/// Checks that an edit which keeps the parameters has moved a point by no more than `tolerance`.
fn follows<T: Real, const D: usize>(
    i: &mut Input,
    curve: &Curve<T, D>,
    tolerance: T,
    edit: impl FnOnce(&mut Input, T) -> Result<Curve<T, D>>,
) {
    let Ok(edited) = edit(i, tolerance) else { return };
    edited.check();
    let u = i.parameter(&edited);
    // The knots of a periodic curve repeat only to rounding, and uneven weights magnify that.
    if let (Ok(before), Ok(after), false) = (curve.eval(u), edited.eval(u), curve.is_periodic()) {
        let allowed = wide(tolerance) + 100.0 * rounding(curve).max(rounding(&edited));
        assert!(gap(&before, &after) <= allowed, "{before:?} moved to {after:?}");
    }
}

fn edits<T: Real, const D: usize>() -> Calls {
    curve_calls![i, c: Curve<T, D>;
        approximate => {
            let tolerance = i.coarse_tolerance(c);
            follows(i, c, tolerance, |i, tolerance| c.approximate(i.count(), tolerance))
        },
        make_compatible => Curve::make_compatible(&i.set(c)),
        derivative_curve => c.derivative_curve(),
        elevate_degree => follows(i, c, T::zero(), |i, _| c.elevate_degree(i.count())),
        reduce_degree => {
            let tolerance = i.tolerance(c);
            follows(i, c, tolerance, |i, tolerance| c.reduce_degree(i.count(), tolerance))
        },
        extend_to => c.extend_to(i.parameter(c) + i.number::<T>()),
        insert_knot => c.insert_knot(i.parameter(c), i.count()),
        insert_knots => follows(i, c, T::zero(), |i, _| c.insert_knots(&i.parameters(c))),
        remove_knot => c.remove_knot(i.parameter(c), i.count(), i.tolerance(c)).map(|r| r.curve),
        remove_knots => {
            let tolerance = i.tolerance(c);
            follows(i, c, tolerance, |_, tolerance| Ok(c.remove_knots(tolerance)?.curve))
        },
        join => c.join(&i.partner(c), i.tolerance(c)),
        close => c.close(i.tolerance(c)).inspect(|closed| assert!(closed.is_closed())),
        join_many => Curve::join_many(&i.set(c), i.tolerance(c)),
        from_beziers => {
            let pieces = c.to_beziers().ok().filter(|_| !i.one_in(4));
            Curve::from_beziers(&pieces.unwrap_or_else(|| i.set(c)), i.tolerance(c))
        },
        joint => c.joint(&i.partner(c), i.tolerance(c)).map(|joint| finite(joint.gap)),
        joint_at => c.joint_at(i.parameter(c), i.tolerance(c)).map(|joint| finite(joint.gap)),
        reverse => c.reverse(),
        with_domain => c.with_domain(i.domain()),
        split => c.split(i.parameter(c)),
        split_many => c.split_many(&i.parameters(c)),
        to_beziers => c.to_beziers(),
        piece => c.piece(i.parameter(c), i.parameter(c)),
        clamp => follows(i, c, T::zero(), |_, _| c.clamp()),
        translate => c.transform(&Translation::from(i.vector::<T, D>())),
        scale => c.transform(&Scale::from(i.vector::<T, D>())),
        transform_affine => {
            c.transform_affine(&SMatrix::<T, 2, D>::from_fn(|_, _| i.number()), i.vector())
        },
        with_dimension => c.with_dimension::<2>(),
        cast => (c.cast::<f32>(), c.cast::<f64>()),
    ]
}

fn planar<T: Real>() -> Calls {
    curve_calls![i, c: Curve<T, 2>;
        rotate => {
            [c.transform(&Rotation2::new(i.number())), c.transform(&UnitComplex::new(i.number()))]
        },
        isometry => c.transform(&Isometry2::new(i.vector(), i.number())),
        similarity => {
            // nalgebra itself refuses a scale of zero.
            let scale = Some(i.number::<T>()).filter(|scale| !scale.is_zero());
            scale.map(|scale| c.transform(&Similarity2::new(i.vector(), i.number(), scale)))
        },
        project => {
            c.transform(&Projective2::from_matrix_unchecked(Matrix3::from_fn(|_, _| i.number())))
        },
    ]
}

fn spatial() -> Calls {
    curve_calls![i, c: Curve3;
        quaternion => c.transform(&UnitQuaternion::new(i.vector::<f64, 3>())),
    ]
}
