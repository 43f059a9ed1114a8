//! The kernel for grids in a local frame, with their normals: four values of v side by side.

use fearless_simd::{Simd, SimdBase, SimdFloat, dispatch, f64x4};

use crate::curve::best_level;
use crate::numeric::control::Control;
use crate::numeric::frame::LocalFrame;
use crate::prelude::*;
use crate::real::power_of_two;
use crate::surface::Surface;
use crate::surface::eval::Place;

const LANES: usize = 4;

/// Where the derivatives are at least this, in local units and apart from each other, their cross
/// product keeps ten digits. Any other normal is found by itself.
const CLEAR: f64 = 1e-6;

/// A surface's net in its local frame, homogeneous and with weights of at most 2.
pub(in crate::surface) struct Lattice<'a, T: Real> {
    pub surface: &'a Surface<T, 3>,
    pub frame: LocalFrame<3>,
    pub net: Vec<Control<f64, 3>>,
    /// Whether the weights differ.
    pub rational: bool,
    /// The surface's resolution, in local units.
    pub rounding: f64,
}

/// A point in local coordinates, and the denominator there.
#[derive(Clone, Copy, Default)]
pub(in crate::surface) struct Node {
    pub point: Vector<3>,
    pub weight: f64,
}

/// Up to four values of v on one span.
struct Group {
    first: usize,
    count: usize,
    /// For each function that acts there, its values and its derivatives.
    shares: Vec<[[f64; LANES]; 2]>,
}

impl<'a, T: Real> Lattice<'a, T> {
    pub fn new(surface: &'a Surface<T, 3>) -> Self {
        let frame = surface.local_frame();
        let weights = surface.weights().filter(|all| all.iter().any(|&weight| weight != all[0]));
        let unit =
            power_of_two(weights.into_iter().flatten().fold(0.0, |max, w| w.wide().max(max)));
        let control = |(index, point): (usize, &Point<T, 3>)| {
            Control::new(
                frame.local(point).into(),
                weights.map_or(1.0, |all| all[index].wide() / unit),
            )
        };
        let net = surface.points.iter().enumerate().map(control).collect();
        let rounding = frame.local_distance(surface.resolution());
        Self { surface, frame, net, rational: weights.is_some(), rounding }
    }

    /// The nodes of a grid, row after row.
    pub fn nodes(&self, places: [&[Place]; 2]) -> Vec<Node> {
        let mut nodes = Vec::with_capacity(places[0].len() * places[1].len());
        dispatch!(best_level(), simd => self.each_group::<_, false>(simd, places, #[inline(always)] |count, [value, ..]| {
            let [x, y, z] = if self.rational { value.project() } else { value.coords };
            let node = |lane: usize| Node { point: [x[lane], y[lane], z[lane]].into(), weight: value.weight[lane] };
            nodes.extend((0..count).map(node));
        }));
        nodes
    }

    /// Writes the normals of a grid, and lists those that must be found by themselves instead.
    pub fn normals(&self, places: [&[Place]; 2], out: &mut [SVector<T, 3>]) -> Vec<usize> {
        let (mut done, mut unclear) = (0, Vec::new());
        let limit = CLEAR.max(self.rounding).powi(2);
        dispatch!(best_level(), simd => self.each_group::<_, true>(simd, places, #[inline(always)] |count, [value, du, dv]| {
            let [mut a, mut b] = [du.coords, dv.coords];
            if self.rational {
                let per_weight = f64x4::splat(simd, 1.0) / value.weight;
                for axis in 0..3 {
                    let point = value.coords[axis] * per_weight;
                    a[axis] = (a[axis] - point * du.weight) * per_weight;
                    b[axis] = (b[axis] - point * dv.weight) * per_weight;
                }
            }
            let normal = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
            let (square, floor) = (norm_squared(normal), (norm_squared(a) + norm_squared(b)) * limit);
            let scale = f64x4::splat(simd, 1.0) / square.sqrt();
            let [x, y, z] = [normal[0] * scale, normal[1] * scale, normal[2] * scale];
            for (lane, out) in out[done..][..count].iter_mut().enumerate() {
                *out = [x[lane], y[lane], z[lane]].map(T::of).into();
                if !(square[lane] > floor[lane].max(f64::MIN_POSITIVE) && square[lane] < f64::MAX) {
                    unclear.push(done + lane);
                }
            }
            done += count;
        }));
        unclear
    }

    fn groups(&self, vs: &[Place], slopes: bool) -> Vec<Group> {
        let basis = &self.surface.bases[1];
        let group = |places: &[Place]| {
            let mut shares = vec![[[0.0; LANES]; 2]; basis.degree() + 1];
            for (lane, place) in places.iter().enumerate() {
                for order in 0..=usize::from(slopes) {
                    let values = place.shares(basis, order);
                    shares
                        .iter_mut()
                        .zip(values)
                        .for_each(|(share, value)| share[order][lane] = value);
                }
            }
            Group { first: places[0].span - basis.degree(), count: places.len(), shares }
        };
        vs.chunk_by(|a, b| a.span == b.span).flat_map(|run| run.chunks(LANES)).map(group).collect()
    }

    /// Hands out the homogeneous points in order, a group at a time, and their derivatives if `SLOPES`.
    #[inline(always)]
    fn each_group<S: Simd, const SLOPES: bool>(
        &self,
        simd: S,
        [us, vs]: [&[Place]; 2],
        mut visit: impl FnMut(usize, [Control<f64x4<S>, 3>; 3]),
    ) {
        let (basis, width) = (&self.surface.bases[0], self.surface.bases[1].count());
        let (groups, mut curves) =
            (self.groups(vs, SLOPES), vec![[Control::filled(0.0); 2]; width]);
        for &u in us {
            curves.fill([Control::<f64, 3>::filled(0.0); 2]);
            for order in 0..=usize::from(SLOPES) {
                let rows = self.net[(u.span - basis.degree()) * width..].chunks_exact(width);
                for (share, row) in u.shares(basis, order).into_iter().zip(rows) {
                    for (sums, &control) in curves.iter_mut().zip(row) {
                        sums[order] = sums[order] + control * share;
                    }
                }
            }
            for group in &groups {
                let mut sums = [Control::filled(f64x4::splat(simd, 0.0)); 3];
                for (shares, [point, slope]) in group.shares.iter().zip(&curves[group.first..]) {
                    let value = f64x4::load_array(simd, shares[0]);
                    add(&mut sums[0], point, value);
                    if SLOPES {
                        add(&mut sums[1], slope, value);
                        add(&mut sums[2], point, f64x4::load_array(simd, shares[1]));
                    }
                }
                visit(group.count, sums);
            }
        }
    }
}

#[inline(always)]
fn add<S: Simd>(sum: &mut Control<f64x4<S>, 3>, control: &Control<f64, 3>, shares: f64x4<S>) {
    for axis in 0..3 {
        sum.coords[axis] = shares.mul_add(control.coords[axis], sum.coords[axis]);
    }
    sum.weight = shares.mul_add(control.weight, sum.weight);
}

#[inline(always)]
fn norm_squared<S: Simd>([x, y, z]: [f64x4<S>; 3]) -> f64x4<S> {
    x.mul_add(x, y.mul_add(y, z * z))
}
