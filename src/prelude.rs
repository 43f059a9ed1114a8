//! The names that nearly every file needs.

pub(crate) use alloc::{vec, vec::Vec};
// Without `std`, these traits give `f64` its `sqrt`, `atan2` and the like.
pub(crate) use nalgebra::{ComplexField, Point, RealField, SVector};

pub(crate) use crate::error::{Error, Result};
pub(crate) use crate::real::Real;

/// A point or a displacement in working precision. Curves of `f32` are analysed in `f64` too.
pub(crate) type Vector<const D: usize> = SVector<f64, D>;
