//! Knots, basis functions, construction and evaluation.

#[path = "../common/mod.rs"]
mod common;

mod basis;
mod conics;
mod errors;
mod evaluation;
mod knots;
mod laws;
