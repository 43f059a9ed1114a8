//! Knots, basis functions, construction and evaluation.

mod basis;
mod conics;
mod errors;
mod evaluation;
mod knots;
mod laws;
