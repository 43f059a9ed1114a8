//! Curves from data: through points, or near them.
//!
//! | to get a curve | use |
//! |---|---|
//! | through points | [`Curve::interpolate`] |
//! | through points, at given times, with end derivatives, or closed | [`Interpolation`] |
//! | through points, each with its derivative | [`Curve::hermite`] |
//! | through points, each of which moves only the curve nearby | [`Curve::catmull_rom`] |
//! | near noisy or dense points | [`LeastSquares`] |
//! | through values `y` at given `x` | [`Function`](crate::Function) |
//! | along a function | [`Curve::from_fn`] |
//! | along another curve, in fewer spans | [`Curve::simplify`] |
//!
//! ```
//! use deboor::{Curve, fit::LeastSquares};
//!
//! let points = || (0..200).map(|i| f64::from(i) / 50.0).map(|x| [x, x.sin()]);
//! assert_eq!(Curve::interpolate(3, points())?.control_points().len(), 200);
//!
//! let fit = LeastSquares::new(3).fit_within(points(), 1e-3)?;
//! assert!(fit.max_error <= 1e-3 && fit.curve.control_points().len() < 20);
//! # Ok::<(), deboor::Error>(())
//! ```
//!
//! Systems are solved as bands, by orthogonal rotations in `f64`, in time and memory linear in the
//! number of points. A fit to a tolerance solves many, their number growing as the logarithm of
//! the number of points. Results do not depend on the units or the origin of points and
//! parameters, beyond rounding.

mod coverage;
mod equations;
pub(crate) mod follow;
mod gaps;
mod hermite;
mod interpolation;
mod least_squares;
mod outcome;
mod parameters;
mod placement;
mod refinement;
mod samples;

pub use interpolation::Interpolation;
pub use least_squares::LeastSquares;
pub(crate) use least_squares::MAX_SMOOTHING;
pub use outcome::Fit;
pub use parameters::Parameters;
pub(crate) use parameters::{check_rising, returns_to_start};

#[cfg(doc)]
use crate::Curve;
