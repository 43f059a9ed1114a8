//! Tensor-product surfaces.
