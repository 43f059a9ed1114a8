//! Interpolation, least squares and the design matrix.

mod conditions;
mod data;
mod design;
mod drawn;
mod errors;
mod follow;
mod hermite;
mod interpolation;
mod least_squares;
mod scipy;
mod tolerance;
