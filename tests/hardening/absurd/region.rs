//! Regions and their Booleans.

use deboor::nalgebra::{Matrix3, Transform2, Translation};
use deboor::region::{Arrangement, FillRule, Location};
use deboor::{Curve, Real, Region, Result};

use super::Calls;
use super::input::Input;
use super::sound::{Sound, finite};

pub fn all() -> Calls {
    [regions::<f64>(), regions::<f32>()].concat()
}

impl<T: Real> Sound for Region<T> {
    fn check(&self) {
        self.contours().iter().for_each(Sound::check);
        assert!(self.contours().iter().all(|contour| contour.is_closed()), "an open contour");
        assert_eq!(
            self.faces().map(|face| 1 + face.holes.len()).sum::<usize>(),
            self.contours().len()
        );
        assert!(self.area() >= T::zero() && self.tolerance() > T::zero());
        [self.area(), self.tolerance()].into_iter().for_each(finite);
        (self.bounds(), self.centroid()).check();
    }
}

/// The curve with a line back to its start, where that can be made.
fn shut<T: Real>(curve: &Curve<T, 2>) -> Curve<T, 2> {
    let back = Curve::line(curve.end(), curve.start());
    back.and_then(|back| Curve::from_beziers(&[curve.clone(), back], T::one()))
        .unwrap_or(curve.clone())
}

/// The region of a curve and some that are like it.
pub fn region<T: Real>(i: &mut Input, curve: &Curve<T, 2>) -> Result<Region<T>> {
    let outlines: Vec<_> = i.set(curve).iter().chain([curve]).map(shut).collect();
    let rule = i.pick(&[FillRule::NonZero, FillRule::EvenOdd]);
    if i.one_in(2) {
        Region::new(&outlines, rule)
    } else {
        Region::new_within(&outlines, rule, i.tolerance(curve))
    }
}

fn regions<T: Real>() -> Calls {
    curve_calls![i, c: Curve<T, 2>;
        open => Region::new_within(&i.set(c), FillRule::NonZero, i.tolerance(c)),
        booleans => region(i, c).ok().zip(region(i, c).ok()).map(|(a, b)| {
            let operation = i.pick(&[Region::union, Region::intersection, Region::difference, Region::xor]);
            let result = operation(&a, &b);
            assert!(matches!(result, Ok(_) | Err(deboor::Error::Overflow { .. })), "{result:?}");
            (result, Region::union_all(&[a, b]))
        }),
        lines => Arrangement::new(&i.set(c), i.tolerance(c)).map(|drawing| {
            drawing.faces().iter().for_each(Sound::check);
            for edge in drawing.edges() {
                edge.curve.check();
                assert!(edge.left.max(edge.right) < Some(drawing.faces().len()));
            }
        }).inspect_err(|error| assert!(!matches!(error, deboor::Error::Unresolved { .. }), "{error}")),
        queries => region(i, c).map(|region| {
            let keep = i.pick(&[Location::Inside, Location::Outside, Location::Boundary]);
            (region.locate(&i.point_near(c)), region.clip(&i.partner(c), keep))
        }),
        polygons => region(i, c).map(|region| {
            let tolerance = i.coarse_tolerance(c);
            let mesh = region.triangulate(tolerance).inspect(|mesh| {
                assert!(mesh.triangles.as_flattened().iter().all(|&at| (at as usize) < mesh.points.len()));
            });
            assert!(!matches!(mesh, Err(deboor::Error::Unresolved { .. })), "{mesh:?}");
            (region.flatten(tolerance), region.clip_joined(&shut(&i.partner(c)), Location::Inside))
        }),
        maps => region(i, c).map(|region| {
            (region.cast::<f32>(), region.transform(&Translation::from(i.vector::<T, 2>()))).check();
            Region::from_contours(region.contours(), FillRule::EvenOdd, i.tolerance(c)).check();
            region.transform(&Transform2::from_matrix_unchecked(Matrix3::from_fn(|_, _| i.number::<T>())))
        }),
    ]
}
