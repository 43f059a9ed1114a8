//! Simplification, offsets, strokes and fillets.

use deboor::offset::{Cap, Join, Stroke};
use deboor::{Contour, Curve, Real};

use super::Calls;
use super::input::{Input, of};
use super::region::region;
use super::sound::Sound;

pub fn all() -> Calls {
    [for_each_type!(fits), planar::<f64>(), planar::<f32>()].concat()
}

fn fits<T: Real, const D: usize>() -> Calls {
    curve_calls![i, c: Curve<T, D>;
        simplify => c.simplify(i.count(), i.coarse_tolerance(c)),
        from_fn => {
            let (domain, elsewhere) = (if i.one_in(2) { c.domain() } else { i.domain() }, i.point());
            Curve::from_fn(domain, |u| c.eval(u).unwrap_or(elsewhere), i.coarse_tolerance(c))
        },
    ]
}

/// A distance, mostly of the curve's own size, and a tolerance that is not far below either.
fn lengths<T: Real>(i: &mut Input, curve: &Curve<T, 2>) -> (T, T) {
    let distance = i.tolerance(curve) * of::<T>(i.pick(&[1.0, -1.0]));
    let tolerance = i.coarse_tolerance(curve);
    let least = distance.abs() * of::<T>(1e-4);
    (distance, if tolerance > T::zero() && tolerance < least { least } else { tolerance })
}

fn join<T: Real>(i: &mut Input) -> Join<T> {
    let limit = i.number();
    i.pick(&[Join::Round, Join::Bevel, Join::Miter(of(4.0)), Join::Miter(limit)])
}

fn planar<T: Real>() -> Calls {
    curve_calls![i, c: Curve<T, 2>;
        parallel => {
            let (distance, tolerance) = lengths(i, c);
            c.offset(distance, tolerance)
        },
        offset => region(i, c).map(|region| {
            let (distance, tolerance) = lengths(i, c);
            region.offset_with(distance, join(i), tolerance)
        }),
        one_side => Contour::new(std::slice::from_ref(c), i.tolerance(c)).map(|contour| {
            let (distance, tolerance) = lengths(i, c);
            contour.offset(distance, tolerance)
        }),
        stroke => {
            let ((width, tolerance), size) = (lengths(i, c), c.control_bounds().size().amax());
            let pattern = i.some(3, |i| size * of::<T>(i.pick(&[0.5, 0.0, 2.0, 1e-12, -1.0])));
            let pen = Stroke::new(width.abs()).join(join(i)).dashes(pattern, i.number());
            pen.cap(i.pick(&[Cap::Round, Cap::Butt, Cap::Square])).outline(&i.set(c), tolerance)
        },
        fillet => Contour::new(std::slice::from_ref(c), i.tolerance(c)).map(|contour| {
            let ease = i.pick(&[Contour::fillet, Contour::chamfer]);
            ease(&contour, i.tolerance(c), i.tolerance(c)).map(|eased| {
                assert!(eased.contour.is_closed() || !contour.is_closed());
                (eased.contour, eased.unfit)
            })
        }),
    ]
}
