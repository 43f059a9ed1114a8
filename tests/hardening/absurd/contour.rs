//! Contours, chaining, and curves as lines and arcs.

use deboor::arcs::Segment;
use deboor::contour::{Contour, chain_with_report};
use deboor::nalgebra::Translation;
use deboor::{Curve, Real};

use super::Calls;
use super::input::Input;
use super::sound::{Sound, finite};

pub fn all() -> Calls {
    let contours = [contours::<f64, 1>(), contours::<f64, 3>(), contours::<f32, 2>()].concat();
    [contours, planar::<f64>(), planar::<f32>()].concat()
}

impl<T: Real, const D: usize> Sound for Contour<T, D> {
    fn check(&self) {
        self.edges().iter().for_each(Sound::check);
        assert!(self.edges().windows(2).all(|pair| pair[0].end() == pair[1].start()), "a gap");
    }
}

impl<T: Real> Sound for Segment<T> {
    fn check(&self) {
        ([self.start, self.end], self.center()).check();
        self.radius().into_iter().chain([self.bulge]).for_each(finite);
    }
}

/// The spans of a curve, with some other curves.
fn pieces<T: Real, const D: usize>(i: &mut Input, curve: &Curve<T, D>) -> Vec<Curve<T, D>> {
    [curve.to_beziers().unwrap_or_default(), i.set(curve)].concat()
}

fn contours<T: Real, const D: usize>() -> Calls {
    curve_calls![i, c: Curve<T, D>;
        chain => chain_with_report(&pieces(i, c), i.tolerance(c)).map(|report| {
            assert!(report.sources.iter().map(Vec::len).eq(report.contours.iter().map(|c| c.edges().len())));
            report.contours
        }),
        contour => Contour::new(&i.set(c), i.tolerance(c)),
        methods => Contour::new(&c.to_beziers().unwrap_or_default(), i.tolerance(c)).map(|contour| {
            let edge = &contour.edges()[0];
            (contour.to_curve(), contour.bounds()).check();
            (contour.reverse(), contour.with_start(i.below(3), i.parameter(edge))).check();
            (contour.transform(&Translation::from(i.vector::<T, D>())), contour.cast::<f32>()).check();
            contour.length(i.tolerance(c)).map(finite)
        }),
    ]
}

fn planar<T: Real>() -> Calls {
    curve_calls![i, c: Curve<T, 2>;
        to_arcs => c.to_arcs(i.coarse_tolerance(c)),
        signed_area => Contour::new(std::slice::from_ref(c), i.tolerance(c))
            .and_then(|contour| contour.signed_area().map(finite)),
        segment => {
            let segment = Segment { start: c.start(), end: i.point(), bulge: i.number() };
            segment.radius().into_iter().for_each(finite);
            (segment.center(), segment.to_curve())
        },
    ]
}
