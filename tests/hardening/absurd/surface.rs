//! Surfaces.

use deboor::intersect::{Line, Plane};
use deboor::io::mesh::{write_obj, write_stl};
use deboor::nalgebra::{Matrix4, Point, Projective3, SVector};
use deboor::surface::{Direction, HeightField, Intersection, LeastSquares, Mesh};
use deboor::{Curve, Real, Surface};

use super::Calls;
use super::input::{Input, of};
use super::sound::{Sound, all_finite, finite, unit};

pub fn all() -> Calls {
    let anywhere = [anywhere::<f64, 3>(), anywhere::<f32, 2>()].concat();
    [anywhere, in_space::<f64>(), in_space::<f32>(), heights()].concat()
}

pub fn sections() -> Calls {
    [meetings::<f64>(), meetings::<f32>()].concat()
}

impl<T: Real, const D: usize> Sound for Surface<T, D> {
    fn check(&self) {
        let ([us, vs], [_, width]) = (self.knots(), self.counts());
        let rows = self.control_points().chunks(width);
        let rebuilt = Surface::new(self.degrees(), us, vs, rows).expect("an invalid surface");
        if let Some(weights) = self.weights() {
            rebuilt.with_weights(weights.chunks(width)).expect("invalid weights");
        }
    }
}

impl<T: Real> Sound for Mesh<T> {
    fn check(&self) {
        self.points.check();
        self.normals.iter().copied().for_each(unit);
        all_finite(self.parameters.as_flattened());
        assert!(self.triangles.iter().flatten().all(|&i| (i as usize) < self.points.len()));
        if self.triangles.len() < 100 {
            let meshes = std::slice::from_ref(self);
            (write_obj(meshes).map(drop), write_stl(meshes).map(drop)).check();
        }
    }
}

impl<T: Real> Sound for Intersection<T> {
    fn check(&self) {
        for branch in &self.branches {
            branch.curve.check();
            branch.on.iter().for_each(Sound::check);
        }
        for touch in &self.points {
            touch.point.check();
            all_finite(touch.uvs.as_flattened());
        }
    }
}

/// As `calls`, with an absurd but valid surface drawn first, and its first borders along u and v.
macro_rules! surface_calls {
    ($input:ident, $surface:ident: $type:ty, $borders:ident; $($name:ident => $result:expr,)*) => {
        calls![$input; $($name => {
            let $surface: &$type = &surface($input);
            let [along_u, _, along_v, _] = $surface.borders().unwrap();
            #[allow(unused_variables, reason = "some calls take no parameter")]
            let $borders = &[along_u, along_v];
            $result.check();
        },)*]
    };
}

/// A surface on the knots of two absurd curves. Its net is their sum, or has no order at all.
fn surface<T: Real, const D: usize>(i: &mut Input) -> Surface<T, D> {
    let mut low = || Some(i.curve::<T, D>()).filter(|curve| curve.degree() < 20);
    let [a, b] = [low(), low()].map(|curve| curve.unwrap_or(Input(&[]).curve()));
    let (count, width) = (a.control_points().len(), b.control_points().len());
    let sums = a
        .control_points()
        .iter()
        .flat_map(|p| b.control_points().iter().map(|q| p.lerp(q, of(0.5))));
    let points: Vec<_> = if i.one_in(2) { sums.collect() } else { i.points(count * width) };
    let surface =
        Surface::new([a.degree(), b.degree()], a.knots(), b.knots(), points.chunks(width));
    let surface = surface.unwrap();
    if i.one_in(2) {
        surface.with_weights(i.weights(count * width).chunks(width)).unwrap()
    } else {
        surface
    }
}

fn uv<T: Real, const D: usize>(i: &mut Input, borders: &[Curve<T, D>; 2]) -> [T; 2] {
    borders.each_ref().map(|border| i.parameter(border))
}

/// A direction, and a parameter for it.
fn cut<T: Real, const D: usize>(i: &mut Input, borders: &[Curve<T, D>; 2]) -> (Direction, T) {
    let way = i.pick(&[Direction::U, Direction::V]);
    (way, i.parameter(&borders[way as usize]))
}

/// Rows of points, which may be ragged.
fn rows<T: Real, const D: usize>(
    i: &mut Input,
    [count, width]: [usize; 2],
) -> Vec<Vec<Point<T, D>>> {
    let length = (count * width).saturating_sub(usize::from(i.one_in(16)));
    i.points(length).chunks(width.max(1)).map(Vec::from).collect()
}

/// A tolerance that is never positive and below a share of the surface's size.
fn tolerance<T: Real, const D: usize>(i: &mut Input, surface: &Surface<T, D>, share: f64) -> T {
    let size = surface.control_bounds().size().amax();
    let tolerance =
        if i.one_in(2) { i.number() } else { size * of::<T>(i.pick(&[share, 0.1, 10.0])) };
    if tolerance > T::zero() { tolerance.max(size * of::<T>(share)) } else { tolerance }
}

fn options<T: Real>(i: &mut Input) -> LeastSquares<T> {
    let degrees = [i.below(4), i.count()];
    let options = if i.one_in(4) {
        LeastSquares::on_knots(degrees, i.knots(6, 1, 1), i.knots(8, 1, 1))
    } else {
        LeastSquares::new(degrees, [i.below(6), i.count()])
    };
    let wavelength = if i.one_in(4) { i.number() } else { of(i.pick(&[0.0, 0.3])) };
    options.smoothing(wavelength)
}

fn anywhere<T: Real, const D: usize>() -> Calls {
    let made: Calls = calls![i;
        clamped => {
            let counts = [i.below(6), i.below(6)];
            Surface::clamped([i.count(), i.count()], rows::<T, D>(i, counts))
        },
        on_grids => {
            let (counts, degrees) = ([i.below(7), i.below(7)], [i.below(4), i.count()]);
            let ([us, vs], rows) = (counts.map(|count| i.knots::<T>(count, 1, 1)), rows::<T, D>(i, counts));
            (Surface::interpolate(degrees, &rows), Surface::interpolate_at(degrees, &us, &vs, &rows)).check();
            options(i).fit_grid(&us, &vs, &rows).map(|fit| (fit.surface, finite(fit.max_error)))
        },
        scattered => {
            let uvs: Vec<[T; 2]> = i.points::<T, 2>(30).into_iter().map(Into::into).collect();
            options(i).fit_scattered(&uvs, i.points::<T, D>(30)).map(|fit| (fit.surface, finite(fit.max_error)))
        },
    ];
    let skinned: Calls = curve_calls![i, c: Curve<T, D>;
        straight => (Surface::extrude(c, i.vector::<T, D>()), Surface::ruled(c, &i.partner(c))),
        loft => (Surface::loft(&i.set(c), i.count()), Surface::loft_at(&i.set(c), &i.knots(3, 1, 1), 2)),
        coons => {
            let other = i.partner(c);
            let [start, end] = [Curve::start, Curve::end].map(|at| Curve::line(at(c), at(&other)).unwrap_or(c.clone()));
            Surface::coons(&[c.clone(), other, start, end], i.tolerance(c))
        },
    ];
    let methods: Calls = surface_calls![i, s: Surface<T, D>, b;
        points => (s.eval(uv(i, b)), s.derivative(uv(i, b), [i.count(), i.below(3)])),
        batches => {
            let (us, vs) = (i.parameters(&b[0]), i.parameters(&b[1]));
            let mut out = vec![Point::origin(); us.len() * vs.len()];
            (s.eval_grid_into(&us, &vs, &mut out), out).check();
            s.eval_many(&i.some(3, |i| uv(i, b)).repeat(i.pick(&[1, 300])))
        },
        edits => {
            let (way, at) = cut(i, b);
            (s.insert_knot(way, at, i.count()), s.elevate_degree(way, i.count())).check();
            (s.insert_knots(way, &i.parameters(&b[0])), s.piece(way, at, i.parameter(&b[1]))).check();
            (s.split(way, at), s.reverse(way)).check();
            (s.with_domain(way, i.domain()), s.iso_curve(way, at)).check();
            s.remove_knot(way, at, i.count(), i.tolerance(&b[0])).map(|removal| removal.surface)
        },
        forms => ((s.to_beziers(), s.swap_directions()), (s.cast::<f32>(), s.is_closed(Direction::U))),
        bounds => s.bounds(tolerance(i, s, 1e-6)),
        area => s.area(tolerance(i, s, 1e-2)).map(finite),
        closest => {
            let to = i.point_near(&b[0]);
            let indexed = s.closest_point_index().and_then(|index| index.closest_point(&to));
            [s.closest_point(&to), indexed].map(|found| {
                found.map(|found| (found.point, (s.eval(found.uv).unwrap(), finite(found.distance))))
            })
        },
    ];
    [made, skinned, methods].concat()
}

fn in_space<T: Real>() -> Calls {
    let made: Calls = curve_calls![i, c: Curve<T, 3>;
        named => [
            Surface::sphere(i.point::<T, 3>(), i.number()),
            Surface::bilinear([[c.start(), c.end()], [i.point(), i.point_near(c)]]),
            Surface::cylinder(c.end(), i.vector::<T, 3>(), i.number()),
            Surface::cone(i.point::<T, 3>(), i.vector::<T, 3>(), [i.number(), i.number()]),
            Surface::torus(c.start(), i.vector::<T, 3>(), i.number(), i.number()),
        ],
        revolve => Surface::revolve(c, i.point_near(c), i.vector::<T, 3>(), i.number()),
        sweep => Surface::sweep(&i.partner(c), c, i.coarse_tolerance(c)),
    ];
    let methods: Calls = surface_calls![i, s: Surface<T, 3>, b;
        normals => {
            let (us, vs) = (i.parameters(&b[0]), i.parameters(&b[1]));
            let mut out = vec![SVector::zeros(); us.len() * vs.len()];
            (s.normal(uv(i, b)).map(unit), (s.normal_grid_into(&us, &vs, &mut out), out))
        },
        curvature => s.curvature(uv(i, b)).map(|found| {
            found.directions.into_iter().for_each(unit);
            all_finite([found.mean, found.gaussian, found.principal[0], found.principal[1]]);
        }),
        transform => s.transform(&Projective3::from_matrix_unchecked(Matrix4::from_fn(|_, _| i.number::<T>()))),
        line => Line::new(i.point_near(&b[0]), i.vector::<T, 3>()).and_then(|line| s.intersect_line(&line)).map(|found| {
            found.overlaps.iter().for_each(|overlap| all_finite(overlap.t));
            found.points.iter().map(|hit| ([hit.point, s.eval(hit.uv).unwrap()], finite(hit.t))).collect::<Vec<_>>()
        }),
        mesh => s.tessellate(tolerance(i, s, 0.05)),
    ];
    [made, methods].concat()
}

fn meetings<T: Real>() -> Calls {
    surface_calls![i, s: Surface<T, 3>, b;
        plane => Plane::new(i.point_near(&b[0]), i.vector::<T, 3>()).and_then(|plane| s.intersect_plane(&plane, i.tolerance(&b[0]))),
        surfaces => s.intersect(&surface(i), i.tolerance(&b[0])),
        curve => s.intersect_curve(&i.partner(&b[0]), i.tolerance(&b[0])).map(|found| {
            Vec::from_iter(found.points.iter().map(|hit| ([hit.point, s.eval(hit.uv).unwrap()], finite(hit.u))))
        }),
    ]
}

fn heights() -> Calls {
    surface_calls![i, s: Surface<f64, 1>, b;
        height_field => {
            let (f, [x, y]) = (HeightField::new(s.clone()), uv(i, b));
            (f.eval_grid(&[x], &[y]).map(all_finite), f.derivative(x, y, [1, 1]).map(finite)).check();
            let (xs, ys) = (i.knots::<f64>(4, 1, 1), i.knots::<f64>(3, 1, 1));
            let zs: Vec<_> = xs.iter().map(|_| ys.iter().map(|_| i.number()).collect::<Vec<f64>>()).collect();
            let made = [
                HeightField::interpolate([i.below(4), i.count()], &xs, &ys, &zs),
                HeightField::fit_grid(&options(i), &xs, &ys, &zs),
                HeightField::fit_scattered(&options(i), &[[x, y], [y, x]], &i.some(3, |i| i.number())),
            ];
            made.map(|f| f.map(|f| f.surface().check())).check();
            (f.eval(x, y).map(finite), f.graph())
        },
    ]
}
