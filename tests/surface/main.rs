//! Tensor-product surfaces.

#[path = "../common/mod.rs"]
mod common;

mod build;
mod edit;
mod errors;
mod evaluation;
mod fit;
mod mesh;
mod queries;
mod support;
