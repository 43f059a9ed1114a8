use deboor::Real;

use crate::common::*;

/// Each awkward curve covers a copy of itself, and meets nothing else without an error.
fn check<T: Real>() {
    let curves = cases::awkward_curves::<T>();
    for (index, (name, curve)) in curves.iter().enumerate() {
        let (itself, copy) =
            (curve.self_intersect().expect(name), curve.intersect(curve).expect(name));
        assert!(!copy.is_empty(), "{name}");
        for span in curve.segments().filter(|span| {
            curve.length_between(span.start(), span.end(), copy.tolerance).unwrap()
                > copy.tolerance * T::from_f64(100.0).unwrap()
        }) {
            let u = curve
                .parameter_at_length(
                    curve
                        .length_between(
                            curve.domain().start(),
                            span.at(T::from_f64(0.5).unwrap()),
                            copy.tolerance,
                        )
                        .unwrap(),
                    copy.tolerance,
                )
                .unwrap();
            assert!(
                copy.overlaps.iter().any(|overlap| overlap.u[0] <= u
                    && u <= overlap.u[1]
                    && !overlap.is_reversed()),
                "{name} at {u}: {copy:?}"
            );
        }
        assert!(itself.points.iter().all(|hit| hit.u <= hit.v), "{name}");
        let other = &curves[(index + 1) % curves.len()].1;
        let found = curve.intersect(other).expect(name);
        for hit in found.points {
            assert!(
                wide(other.closest_point(&hit.point).unwrap().distance)
                    <= 2.0 * wide(found.tolerance) + grain(other, hit.v),
                "{name}"
            );
        }
    }
}

thorough! {
    #[test]
    fn awkward_curves_in_double_precision() {
        check::<f64>();
    }
}

thorough! {
    #[test]
    fn awkward_curves_in_single_precision() {
        check::<f32>();
    }
}
