//! Tensor-product surfaces.

mod build;
mod edit;
mod errors;
mod evaluation;
mod fit;
mod mesh;
mod queries;
mod support;
