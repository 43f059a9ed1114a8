//! The point of a patch that faces a given point, on the patch continued beyond its square.

use nalgebra::Matrix3;

use crate::numeric::patch::Patch;
use crate::prelude::*;

/// From a good start the digits double each time, so a start that needs more steps is a bad one.
pub(super) const MAX_STEPS: usize = 12;

/// After a step this short, in local units, the error is rounding.
pub(super) const LAST_STEP: f64 = 1e-9;

/// A patch is continued by at most this much of its parameters.
pub(super) const FARTHEST: f64 = 1.0;

/// A point of a patch, with its derivatives.
#[derive(Clone, Copy)]
pub(super) struct Foot {
    pub at: Vector<2>,
    pub point: Vector<3>,
    pub normal: Vector<3>,
    pub tangents: [Vector<3>; 2],
    /// The gradients of the two parameters within the tangent plane.
    gradients: [Vector<3>; 2],
    /// The second derivatives by uu, uv and vv.
    bends: [Vector<3>; 3],
}

impl Foot {
    /// There is none far outside the square, or where the patch has no area.
    pub fn at(patch: &Patch<3>, at: Vector<2>) -> Option<Self> {
        if !at.iter().all(|t| (t - 0.5).abs() <= 0.5 + FARTHEST) {
            return None;
        }
        let [point, du, dv, duu, duv, dvv] = patch.jet(at.into());
        let cross = du.cross(&dv);
        let area = cross.norm();
        let normal = cross / area;
        let gradients = [dv.cross(&normal) / area, normal.cross(&du) / area];
        area.is_normal().then_some(Self {
            at,
            point,
            normal,
            tangents: [du, dv],
            gradients,
            bends: [duu, duv, dvv],
        })
    }

    /// As [`at`](Self::at), moved inwards by a trace where that is a pole.
    pub fn beside(patch: &Patch<3>, at: Vector<2>) -> Option<Self> {
        const TRACE: f64 = 1e-11;
        let is_regular =
            |foot: &Self| foot.tangents.iter().all(|tangent| tangent.amax() > 64.0 * f64::EPSILON);
        let inside = || at.map(|t| if t < 0.5 { t + TRACE } else { t - TRACE });
        Self::at(patch, at).filter(is_regular).or_else(|| Self::at(patch, inside()))
    }

    /// The foot of the perpendicular from `target`, by Newton's method.
    pub fn of(patch: &Patch<3>, target: &Vector<3>, mut at: Vector<2>) -> Option<Self> {
        for _ in 0..MAX_STEPS {
            let mut foot = Self::beside(patch, at)?;
            let way = target - foot.point;
            let mut along = way - foot.normal * foot.normal.dot(&way);
            // Off the patch, its normals converge or spread.
            let spread = foot.shape() * along * foot.normal.dot(&way);
            if spread.norm_squared() < along.norm_squared() / 4.0 {
                along += spread;
            }
            let step = foot.rates(&along);
            if along.amax() <= LAST_STEP {
                // Beside a pole a short way may be a long step of one parameter, which means nothing.
                if step.amax() <= LAST_STEP.sqrt() {
                    foot.at += step;
                    foot.point += along;
                }
                return Some(foot);
            }
            at = foot.at + step / (2.0 * step.amax()).max(1.0);
        }
        None
    }

    /// How the parameters change along a vector of the tangent plane.
    #[inline]
    pub fn rates(&self, way: &Vector<3>) -> Vector<2> {
        [self.gradients[0].dot(way), self.gradients[1].dot(way)].into()
    }

    /// How far a point lies above the tangent plane.
    #[inline]
    pub fn height(&self, point: &Vector<3>) -> f64 {
        self.normal.dot(&(point - self.point))
    }

    /// The second fundamental form: a way `w` along the tangent plane has the patch `wᵀ S w / 2` above it.
    pub fn shape(&self) -> Matrix3<f64> {
        let [uu, uv, vv] = self.bends.map(|bend| bend.dot(&self.normal));
        let [u, v] = self.gradients;
        u * (u * uu + v * uv).transpose() + v * (u * uv + v * vv).transpose()
    }
}

/// The nearest parameters within the square.
pub(super) fn clamped(at: &Vector<2>) -> Vector<2> {
    at.map(|t| t.clamp(0.0, 1.0))
}

pub(super) fn point_on(patch: &Patch<3>, at: &Vector<2>) -> Vector<3> {
    patch.jet((*at).into())[0]
}
