//! The largest generic code, compiled once for plane curves in `f64`.
//!
//! Otherwise a user's crate compiles it again after every edit. A release build takes an instance
//! from a dependency only if its function is `inline(never)`, as those behind these calls are.

use crate::curve::Curve2;
use crate::prelude::*;

#[expect(dead_code, reason = "a static is always compiled, and so is all that it names")]
static CALLS: fn(&Curve2) -> Result<()> = |curve| {
    Curve2::interpolate(3, curve.sample(4)?)?.intersect(curve)?;
    curve.length(1.0).map(drop)
};
