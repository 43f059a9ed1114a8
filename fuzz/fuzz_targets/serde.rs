//! Deserialisation from JSON and from postcard. What is accepted must be usable and store exactly.

#![no_main]

use std::fmt::Debug;

use deboor::{Contour, Curve, Domain, Function, KnotVector, Real, Region, Surface};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// The values that either format reads from `bytes`, each checked to survive both.
fn read<X: Serialize + DeserializeOwned + PartialEq + Debug>(bytes: &[u8]) -> Vec<X> {
    let values = [serde_json::from_slice(bytes).ok(), postcard::from_bytes(bytes).ok()];
    let values: Vec<X> = values.into_iter().flatten().collect();
    for value in &values {
        let json = serde_json::to_vec(value).unwrap();
        assert_eq!(&serde_json::from_slice::<X>(&json).unwrap(), value);
        let compact = postcard::to_allocvec(value).unwrap();
        assert_eq!(&postcard::from_bytes::<X>(&compact).unwrap(), value);
    }
    values
}

fn curves<T: Real + Serialize + DeserializeOwned, const D: usize>(bytes: &[u8]) {
    for curve in read::<Curve<T, D>>(bytes) {
        for span in curve.segments() {
            for u in [span.start(), span.at(T::from_f64(0.5).unwrap()), span.end()] {
                assert!(curve.eval(u).unwrap().iter().all(|value| value.is_finite()));
            }
        }
    }
}

fn surfaces<T: Real + Serialize + DeserializeOwned, const D: usize>(bytes: &[u8]) {
    for surface in read::<Surface<T, D>>(bytes) {
        for fraction in [0.0, 0.5, 1.0] {
            let uv = surface.domain().map(|domain| domain.at(T::from_f64(fraction).unwrap()));
            assert!(surface.eval(uv).unwrap().iter().all(|value| value.is_finite()));
        }
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    curves::<f64, 1>(bytes);
    curves::<f64, 2>(bytes);
    curves::<f64, 3>(bytes);
    curves::<f32, 2>(bytes);
    for contour in read::<Contour<f64, 2>>(bytes) {
        assert!(contour.edges().windows(2).all(|pair| pair[0].end() == pair[1].start()));
    }
    for region in read::<Region>(bytes) {
        assert!(region.area() >= 0.0 && region.faces().count() <= region.contours().len());
    }
    for function in read::<Function>(bytes) {
        assert!(function.eval(function.domain().end()).unwrap().is_finite());
    }
    surfaces::<f64, 3>(bytes);
    surfaces::<f32, 1>(bytes);
    for knots in read::<KnotVector<f64>>(bytes) {
        for &u in &knots {
            assert!(knots.span(u).is_none_or(|span| knots[span] <= u && u < knots[span + 1]));
        }
    }
    for domain in read::<Domain<f64>>(bytes) {
        assert!(domain.contains(domain.at(0.5)));
    }
});
