//! Knot vectors, domains and basis functions.

use deboor::basis::{Basis, cox_de_boor};
use deboor::{Curve, Domain, KnotVector, Real};

use crate::hardening::absurd::Calls;
use crate::hardening::absurd::input::Input;
use crate::hardening::absurd::sound::{Sound, all_finite, finite};

pub fn all() -> Calls {
    [knots::<f64>(), knots::<f32>(), basis::<f64>(), basis::<f32>()].concat()
}

fn knots<T: Real>() -> Calls {
    calls![i;
        new => KnotVector::<T>::new(i.some(4, Input::number)),
        from_multiplicities => {
            KnotVector::<T>::from_multiplicities(i.some(3, |i| (i.number(), i.count())))
        },
        named => [
            KnotVector::<T>::bezier(i.count()),
            KnotVector::uniform(i.count(), i.count()),
            KnotVector::clamped(i.count(), i.count()),
            KnotVector::closed(i.count(), i.count()),
        ],
        domain => Domain::<T>::new(i.number(), i.number()),
        domain_helpers => {
            let (domain, u) = (i.domain::<T>(), i.number::<T>());
            finite(domain.length());
            // These helpers alone pass a NaN through.
            let (clamped, wrapped, _) = (domain.clamp(u), domain.wrap(u), domain.at(u));
            assert!(!u.is_finite() || (domain.contains(clamped) && domain.contains(wrapped)));
        },
    ]
}

fn basis<T: Real>() -> Calls {
    curve_calls![i, c: Curve<T, 1>;
        remap => c.knots().remap(if i.one_in(2) { i.domain() } else { c.domain() }, i.domain()),
        span => {
            let (knots, u) = (c.knots(), i.parameter(c));
            assert_eq!(knots.span_near(u, i.count()), knots.span(u));
            assert!(knots.span(u).is_none_or(|span| knots[span] <= u && u < knots[span + 1]));
        },
        multiplicities => {
            let total: usize = c.knots().multiplicities().map(|(_, times)| times).sum();
            assert_eq!(total, c.knots().as_slice().len());
            c.knots().multiplicity(i.parameter(c))
        },
        greville => (c.knots().domain(i.count()), c.knots().greville(i.count()).map(all_finite)),
        cox_de_boor => cox_de_boor(c.knots(), i.count(), i.count(), i.parameter(c)).map(finite),
        basis => Basis::new(i.count(), c.knots()).map(|basis| {
            assert_eq!(basis.count() + basis.degree() + 1, basis.knots().len());
            (basis.domain(), basis.support(i.count()))
        }),
        basis_eval => c.basis().eval(i.parameter(c)).map(|active| {
            assert!(active.first_index() + active.values().len() <= c.basis().count());
            all_finite(active.values());
        }),
        basis_derivative => {
            c.basis().derivative(i.parameter(c), i.count()).map(|found| all_finite(found.values()))
        },
        span_matrix => c.basis().span_matrix(i.count()).map(|rows| all_finite(rows.concat())),
        design_matrix => {
            c.basis().design_matrix(&i.parameters(c)).map(|matrix| all_finite(matrix.values))
        },
    ]
}
