//! The mathematics that knows nothing of curves.

pub(crate) mod banded;
pub(crate) mod bernstein;
pub(crate) mod bezier;
pub(crate) mod blossom;
pub(crate) mod cholesky;
pub(crate) mod control;
pub(crate) mod frame;
pub(crate) mod groups;
pub(crate) mod lobatto;
pub(crate) mod order;
pub(crate) mod patch;
pub(crate) mod quadrature;
pub(crate) mod ranked;
pub(crate) mod roots;
pub(crate) mod storage;
pub(crate) mod subdivision;
pub(crate) mod tree;
pub(crate) mod work;
