//! Curvature, from the second fundamental form in an orthonormal frame.

use super::Surface;
use super::normal::ROUNDINGS;
use crate::prelude::*;
use crate::real::direction;

/// How a surface bends at a point. A curvature is positive where it bends toward its normal, so
/// those of a sphere with outward normals are negative.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curvature<T: Real> {
    /// The least and the greatest curvature of a section through the normal.
    pub principal: [T; 2],
    /// The unit tangents of those sections. Their cross product is the normal.
    pub directions: [SVector<T, 3>; 2],
    /// The mean of the principal curvatures.
    pub mean: T,
    /// The product of the principal curvatures.
    pub gaussian: T,
}

/// # Curvature
impl<T: Real> Surface<T, 3> {
    /// The principal, mean and Gaussian curvature at `[u, v]`.
    ///
    /// ```
    /// let pipe = deboor::Surface3::cylinder([0.0, 0.0, 0.0], [0.0, 0.0, 5.0], 2.0)?;
    /// let [around, along] = pipe.curvature([0.3, 0.5])?.principal;
    /// assert!((around + 0.5).abs() < 1e-14 && along.abs() < 1e-14);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutsideDomain`], [`Error::Overflow`], or [`Error::Degenerate`] where `du × dv`
    /// vanishes, since the curvature is then unbounded as a rule.
    pub fn curvature(&self, uv: [T; 2]) -> Result<Curvature<T>> {
        let jet = self.jet(self.places(uv)?, [2, 2], ROUNDINGS * T::PRECISION);
        let (du, dv) = (jet.at([1, 0]), jet.at([0, 1]));
        let product = du.value.cross(&dv.value);
        let clear = product.amax() > du.value.amax() * dv.noise + dv.value.amax() * du.noise;
        let (normal, x) = direction(&product).zip(direction(&du.value)).filter(|_| clear).ok_or(
            Error::Degenerate {
                what: "the derivatives span no plane there, so there is no curvature",
            },
        )?;
        let y = normal.cross(&x);
        // In that frame du = (a, 0) and dv = (slant a, c).
        let (a, c) = (du.value.dot(&x), dv.value.dot(&y));
        let slant = dv.value.dot(&x) / a;
        let [uu, uv, vv] = [[2, 0], [1, 1], [0, 2]].map(|orders| jet.at(orders).value.dot(&normal));
        let xx = uu / a / a / jet.unit;
        let xy = (uv - slant * uu) / a / c / jet.unit;
        let yy = (vv - slant * (2.0 * uv - slant * uu)) / c / c / jet.unit;

        let (mean, spread) = ((xx + yy) / 2.0, ((xx - yy) / 2.0).hypot(xy));
        let [least, greatest, mean, gaussian] =
            [mean - spread, mean + spread, mean, xx * yy - xy * xy].map(T::of);
        if ![least, greatest, gaussian].iter().all(T::is_finite) {
            return Err(Error::Overflow { what: "curvature" });
        }
        let (sin, cos) = (xy.atan2((xx - yy) / 2.0) / 2.0).sin_cos();
        let directions = [x * sin - y * cos, x * cos + y * sin].map(|tangent| tangent.map(T::of));
        Ok(Curvature { principal: [least, greatest], directions, mean, gaussian })
    }
}
