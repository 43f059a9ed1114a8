//! Every public function, called with absurd arguments and absurd but valid curves.
//!
//! `PROPTEST_CASES` sets how often each call is made, and `PROPTEST_RNG_SEED` the seed.

#[macro_use]
mod absurd;
mod batch;
mod io;
mod knots;

use absurd::Calls;
use absurd::input::Input;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

/// Makes each call on many inputs. A failure names the call and the seed of its input.
fn run(calls: Calls) {
    run_on(200, calls);
}

fn run_on(cases: u32, calls: Calls) {
    for (index, (name, call)) in calls.into_iter().enumerate() {
        let inputs = any::<u64>().no_shrink();
        let outcome = TestRunner::new(crate::common::seeded(cases)).run(&inputs, |seed| {
            let mut bytes = [0; 512];
            fastrand::Rng::with_seed(seed.wrapping_add(index as u64)).fill(&mut bytes);
            call(&mut Input(&bytes));
            Ok(())
        });
        outcome.unwrap_or_else(|failure| panic!("call {index}, {name}: {failure}"));
    }
}

#[test]
fn knots_and_basis() {
    run(knots::all());
}

#[test]
fn construction() {
    run(absurd::construct::all());
}

#[test]
fn batches() {
    run(batch::all());
}

#[test]
fn edits() {
    run(absurd::edit::all());
}

#[test]
fn measurements() {
    run(absurd::measure::all());
}

#[test]
fn fits() {
    run(absurd::fit::all());
}

#[test]
fn intersections() {
    run(absurd::intersect::all());
}

#[test]
fn contours() {
    run(absurd::contour::all());
}

#[test]
fn regions() {
    run(absurd::region::all());
}

#[test]
fn surfaces() {
    run(absurd::surface::all());
}

/// Fewer inputs, since many run for seconds, up to the limit of work.
#[test]
fn sections() {
    run_on(16, absurd::surface::sections());
}

#[test]
fn everyday_calls() {
    run(absurd::everyday::all());
}

#[test]
fn offsets() {
    run(absurd::offset::all());
}
