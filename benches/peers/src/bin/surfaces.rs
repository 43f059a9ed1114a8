//! Bicubic surfaces of 20 × 20 control points, against curvo and truck; and growth with the net.

use std::hint::black_box;

use curvo::prelude::{AdaptiveTessellationOptions, NurbsSurface3D, Tessellation};
use deboor::intersect::Line;
use deboor::nalgebra::{Point3, Point4, Vector3};
use deboor::surface::{Direction, LeastSquares};
use deboor::{Curve, Surface3};
use deboor_peers::{Runner, growth_table, is_test, race, random_curve, runner};
use peak_alloc::PeakAlloc;
use truck_geometry::prelude as truck;

#[global_allocator]
static MEMORY: PeakAlloc = PeakAlloc;

/// A landscape on uneven knots. Its control points are a unit apart and off by up to a half.
fn landscape(count: usize, rational: bool) -> Surface3 {
    let mut rng = fastrand::Rng::with_seed(5);
    let [us, vs] = [1, 2].map(|seed| random_curve::<f64, 1>(3, count, false, seed));
    let mut point = |i: usize, j: usize| {
        [i as f64 + 0.5 * rng.f64(), j as f64 + 0.5 * rng.f64(), rng.f64() - 0.5]
    };
    let rows: Vec<Vec<_>> = (0..count).map(|i| (0..count).map(|j| point(i, j)).collect()).collect();
    let surface = Surface3::new([3, 3], us.knots(), vs.knots(), rows).unwrap();
    let weights = (0..count).map(|_| (0..count).map(|_| 0.5 + 1.5 * rng.f64()).collect::<Vec<_>>());
    if rational { surface.with_weights(weights).unwrap() } else { surface }
}

/// The rows of homogeneous control points, in a peer's type.
fn net<P>(surface: &Surface3, point: impl Fn([f64; 4]) -> P) -> Vec<Vec<P>> {
    let ([rows, width], points) = (surface.counts(), surface.control_points());
    let control = |index: usize| {
        let weight = surface.weights().map_or(1.0, |weights| weights[index]);
        point((points[index].to_homogeneous() * weight).into())
    };
    (0..rows).map(|i| (i * width..(i + 1) * width).map(control).collect()).collect()
}

/// What the races need of truck's two types of surface.
trait Truck:
    truck::ParametricSurface3D
    + truck::ParameterDivision2D
    + truck::SearchNearestParameter<truck::D2, Point = truck::Point3>
{
    fn point(&self, [u, v]: [f64; 2]) -> Point3<f64> {
        let point = self.subs(u, v);
        Point3::new(point.x, point.y, point.z)
    }
}
impl Truck for truck::BSplineSurface<truck::Point3> {}
impl Truck for truck::NurbsSurface<truck::Vector4> {}

type Finder<'a> = &'a dyn Fn(&Point3<f64>) -> Option<Point3<f64>>;

/// One surface in the types of each crate.
struct Contest<S> {
    name: &'static str,
    ours: Surface3,
    curvo: NurbsSurface3D<f64>,
    truck: S,
}

impl<S: Truck> Contest<S> {
    fn new<P>(
        rational: bool,
        point: impl Fn([f64; 4]) -> P,
        wrap: impl Fn(truck::BSplineSurface<P>) -> S,
    ) -> Self {
        let ours = landscape(20, rational);
        let [us, vs] = ours.knots().map(|knots| knots.to_vec());
        let curvo = NurbsSurface3D::new(3, 3, us.clone(), vs.clone(), net(&ours, Point4::from));
        let truck = wrap(truck::BSplineSurface::new((us.into(), vs.into()), net(&ours, point)));
        Self { name: if rational { "rational" } else { "polynomial" }, ours, curvo, truck }
    }

    fn evaluation(&self) {
        let Self { name, ours, curvo, truck } = self;
        let steps: Vec<f64> = (0..200).map(|i| f64::from(i) / 199.0).collect();
        let grid: Vec<_> = steps.iter().flat_map(|&u| steps.iter().map(move |&v| [u, v])).collect();
        let mut rng = fastrand::Rng::with_seed(7);
        let scattered: Vec<_> = (0..10_000).map(|_| [rng.f64(), rng.f64()]).collect();
        for (&[u, v], point) in scattered.iter().zip(ours.eval_many(&scattered).unwrap()) {
            let others = [curvo.point_at(u, v), truck.point([u, v]), ours.eval([u, v]).unwrap()];
            assert!(others.iter().all(|other| (other - point).norm() < 1e-12));
        }
        // Times per point, and our speed beside the fastest of the peers, which come last.
        let row = |load: &str, count: usize, mut runners: Vec<Runner>| {
            let times: Vec<f64> = race(&mut runners).iter().map(|t| t / count as f64).collect();
            let [floor, ours, plain, best, truck] = times[..] else { unreachable!() };
            let (curvo, speed) = (plain.min(best), plain.min(best).min(truck) / ours);
            println!(
                "| {load}, {name} | {floor:.1} | {ours:.1} | {curvo:.1} | {truck:.1} | {speed:.1}× |"
            );
        };
        let floor = |uvs| looped(uvs, |[u, v]| Point3::new(u, v, u + v));
        let (mut out, mut flat) =
            (vec![Point3::origin(); grid.len()], vec![Point3::origin(); grid.len()]);
        let mut evaluator = curvo.evaluator();
        let runners = vec![
            runner(|| {
                for (row, &u) in black_box(&mut flat).chunks_exact_mut(steps.len()).zip(&steps) {
                    row.iter_mut()
                        .zip(&steps)
                        .for_each(|(out, &v)| *out = Point3::new(u, v, u + v));
                }
            }),
            runner(|| ours.eval_grid_into(&steps, &steps, black_box(&mut out))),
            runner(|| curvo.regular_sample_points(199, 199)),
            looped(&grid, move |[u, v]| evaluator.point_at(u, v)),
            looped(&grid, |uv| truck.point(uv)),
        ];
        row("200 × 200 grid", grid.len(), runners);
        let batch = runner(|| ours.eval_into(&scattered, black_box(&mut out[..scattered.len()])));
        let single = looped(&scattered, |uv| ours.eval(uv).unwrap());
        for (load, ours) in [("scattered batch", batch), ("single points", single)] {
            let mut evaluator = curvo.evaluator();
            let runners = vec![
                floor(&scattered),
                ours,
                looped(&scattered, |[u, v]| curvo.point_at(u, v)),
                looped(&scattered, move |[u, v]| evaluator.point_at(u, v)),
                looped(&scattered, |uv| truck.point(uv)),
            ];
            row(load, scattered.len(), runners);
        }
    }

    fn closest_points(&self) {
        let Self { name, ours, curvo, truck } = self;
        let mut rng = fastrand::Rng::with_seed(3);
        let targets: Vec<_> = (0..if is_test() { 4 } else { 100 })
            .map(|_| {
                Point3::new(21.0 * rng.f64() - 1.0, 21.0 * rng.f64() - 1.0, 6.0 * rng.f64() - 3.0)
            })
            .collect();
        let index = ours.closest_point_index().unwrap();
        let by_truck = |to: &Point3<f64>| {
            let (u, v) = truck.search_nearest_parameter([to.x, to.y, to.z].into(), None, 100)?;
            ours.eval([u, v]).ok()
        };
        let finders: [Finder; 4] = [
            &|to| Some(ours.closest_point(to).ok()?.point),
            &|to| Some(index.closest_point(to).ok()?.point),
            &|to| curvo.find_closest_point(to, None).ok(),
            &by_truck,
        ];
        // An answer is right if neither another crate's nor any point of a fine grid is nearer.
        let steps: Vec<f64> = (0..=400).map(|i| f64::from(i) / 400.0).collect();
        let mut grid = vec![Point3::origin(); steps.len() * steps.len()];
        ours.eval_grid_into(&steps, &steps, &mut grid).unwrap();
        // curvo meshes the surface for each query, so it gets few of them, and is timed on one.
        let asked = [1, 1, 5, 1].map(|step| targets.len().div_ceil(step));
        let mut right = [0; 4];
        for (number, to) in targets.iter().enumerate() {
            let found = [0, 1, 2, 3].map(|i| (number < asked[i]).then(|| finders[i](to)).flatten());
            let found = found.map(|point| point.map_or(f64::INFINITY, |p| (p - to).norm()));
            let least = grid.iter().map(|p| (p - to).norm()).chain(found).fold(f64::MAX, f64::min);
            (0..4).for_each(|i| right[i] += usize::from(found[i] <= least + 1e-9));
        }
        assert_eq!(right[..2], [targets.len(); 2]);
        let counts = [targets.len(), targets.len(), 1, targets.len()];
        let targets = &targets;
        let mut runners = [0, 1, 2, 3].map(|i| {
            runner(move || {
                targets[..counts[i]].iter().filter_map(finders[i]).map(|p| p.x).sum::<f64>()
            })
        });
        let times = race(&mut runners);
        let times = [0, 1, 2, 3].map(|i| times[i] / counts[i] as f64 / 1e3);
        let cells =
            [0, 1, 2, 3].map(|i| format!("{:.1}, {}%", times[i], 100 * right[i] / asked[i]));
        let [plain, indexed] = [0, 1].map(|i| times[2].min(times[3]) / times[i]);
        println!("| {name} | {} | {plain:.0}× | {indexed:.0}× |", cells.join(" | "));
    }

    fn meshes(&self) {
        let Self { ours, curvo, truck, .. } = self;
        let by_curvo = |angle: f64| {
            let options = AdaptiveTessellationOptions::<f64>::default();
            curvo.tessellate(Some(options.with_norm_tolerance(angle)))
        };
        // As truck's own mesher does: its division, and a point and a normal at each node.
        let by_truck = |tolerance: f64| {
            let (us, vs) = truck.parameter_division(((0.0, 1.0), (0.0, 1.0)), tolerance);
            let uvs: Vec<_> = us.iter().flat_map(|&u| vs.iter().map(move |&v| [u, v])).collect();
            let vertices: Vec<_> =
                uvs.iter().map(|&[u, v]| (truck.subs(u, v), truck.normal(u, v))).collect();
            let width = vs.len();
            let cells = (0..uvs.len() - width).filter(|i| (i + 1) % width > 0);
            let halves = |i: usize| [[i, i + width, i + width + 1], [i, i + width + 1, i + 1]];
            (cells.flat_map(halves).collect::<Vec<_>>(), uvs, vertices)
        };
        // curvo's tolerance is an angle. The first leaves its coarsest grid, and the last is its default.
        for angle in [0.5, 0.1, 0.025].into_iter().take(if is_test() { 1 } else { 3 }) {
            let mesh = by_curvo(angle);
            let uvs: Vec<_> = mesh.uvs().iter().map(|uv| [uv.x, uv.y]).collect();
            let error = mesh_error(ours, &uvs, mesh.faces());
            self.mesh_row(
                &format!("curvo at {angle}"),
                error,
                mesh.faces().len(),
                runner(|| by_curvo(angle)),
            );
        }
        let (triangles, uvs, _) = by_truck(0.05);
        self.mesh_row(
            "truck at 0.05",
            mesh_error(ours, &uvs, &triangles),
            triangles.len(),
            runner(|| by_truck(0.05)),
        );
    }

    /// Races a peer's mesh with ours, at the loosest tolerance that leaves our error no larger.
    fn mesh_row(&self, peer: &str, error: f64, triangles: usize, theirs: Runner) {
        let measured = |tolerance: f64| {
            let mesh = self.ours.tessellate(tolerance).unwrap();
            let corners: Vec<_> = mesh.triangles.iter().map(|t| t.map(|i| i as usize)).collect();
            (tolerance, mesh_error(&self.ours, &mesh.parameters, &corners), corners.len())
        };
        let looser = (0..10).map(|step| measured(error * 1.15_f64.powi(step)));
        let (tolerance, our_error, count) =
            looser.take_while(|mesh| mesh.1 <= error).last().unwrap();
        let times = race(&mut [runner(|| self.ours.tessellate(tolerance)), theirs]);
        println!(
            "| {} | {peer} | {our_error:.1e} | {error:.1e} | {count} | {triangles} | {:.1} | {:.1} | {:.1}× |",
            self.name,
            times[0] / 1e6,
            times[1] / 1e6,
            times[1] / times[0]
        );
    }
}

/// Writes the point at each pair of parameters into a buffer.
fn looped<'a>(
    uvs: &'a [[f64; 2]],
    mut point: impl FnMut([f64; 2]) -> Point3<f64> + 'a,
) -> Runner<'a> {
    let mut out = vec![Point3::origin(); uvs.len()];
    runner(move || black_box(&mut out).iter_mut().zip(uvs).for_each(|(out, &uv)| *out = point(uv)))
}

/// The largest distance from the surface to a triangle's centroid or the middle of a side. It is
/// taken at the 500 of those that are furthest from it along their triangles' normals.
fn mesh_error(surface: &Surface3, uvs: &[[f64; 2]], triangles: &[[usize; 3]]) -> f64 {
    let points = surface.eval_many(uvs).unwrap();
    let mut probes = Vec::new();
    for &[a, b, c] in triangles {
        let normal = (points[b] - points[a]).cross(&(points[c] - points[a])).try_normalize(0.0);
        for corners in [&[a, b][..], &[b, c], &[c, a], &[a, b, c]] {
            let count = corners.len() as f64;
            let uv = [0, 1].map(|side| corners.iter().map(|&i| uvs[i][side]).sum::<f64>() / count);
            let probe = Point3::from(
                corners.iter().map(|&i| points[i].coords / count).sum::<Vector3<f64>>(),
            );
            let height = (surface.eval(uv).unwrap() - probe).dot(&normal.unwrap_or_default());
            probes.push((height.abs(), probe));
        }
    }
    let (furthest, ..) = probes.select_nth_unstable_by(500, |a, b| b.0.total_cmp(&a.0));
    furthest
        .iter()
        .map(|probe| surface.closest_point(&probe.1).unwrap().distance)
        .fold(0.0, f64::max)
}

fn loads(count: usize) -> Vec<(&'static str, Runner<'static>)> {
    let side = (count as f64).sqrt().round() as usize;
    let surface: &Surface3 = Box::leak(Box::new(landscape(side, false)));
    let steps: &[f64] =
        (0..side).map(|i| (i as f64 + 0.5) / side as f64).collect::<Vec<_>>().leak();
    let rows = move || surface.control_points().chunks(side);
    let sections: Vec<_> = rows().map(|row| Curve::clamped(3, row).unwrap()).collect();
    let line = Line::new([0.0, 0.3, 0.0], Vector3::new(1.0, 0.9, 0.0)).unwrap();
    let (mut out, options) =
        (vec![Point3::origin(); side * side], LeastSquares::new([3, 3], [side / 2; 2]));
    vec![
        ("eval_grid_into", runner(move || surface.eval_grid_into(steps, steps, &mut out))),
        ("insert_knots", runner(|| surface.insert_knots(Direction::U, steps).unwrap())),
        ("elevate_degree", runner(|| surface.elevate_degree(Direction::V, 1).unwrap())),
        ("interpolate", runner(move || Surface3::interpolate([3, 3], rows()).unwrap())),
        ("fit_grid", runner(move || options.fit_grid(steps, steps, rows()).unwrap())),
        ("loft", runner(move || Surface3::loft(&sections, 3).unwrap())),
        ("bounds", runner(|| surface.bounds(1e-6).unwrap())),
        ("area", runner(|| surface.area(1e-3).unwrap())),
        ("closest_point", runner(|| surface.closest_point(&[4.3, 5.1, 2.0].into()).unwrap())),
        ("closest_point_index", runner(|| surface.closest_point_index().unwrap())),
        ("intersect_line", runner(move || surface.intersect_line(&line).unwrap())),
        ("tessellate", runner(|| surface.tessellate(0.2).unwrap())),
    ]
}

fn heading(title: &str, columns: &str) {
    println!("\n{title}\n\n| {columns} |\n{}|", "|---".repeat(columns.split('|').count()));
}

fn main() {
    let plain = Contest::new(false, |[x, y, z, _]| truck::Point3::new(x, y, z), |surface| surface);
    let rational = Contest::new(true, truck::Vector4::from, truck::NurbsSurface::new);
    // The names of tables among the arguments select them.
    let names: Vec<_> = std::env::args().skip(1).filter(|name| name != "--test").collect();
    let wanted = |table: &str| names.is_empty() || names.iter().any(|name| name == table);
    if wanted("points") {
        heading("Nanoseconds a point.", "load | floor | deboor | curvo | truck | our speed");
        plain.evaluation();
        rational.evaluation();
    }
    if wanted("closest") {
        heading(
            "Microseconds a closest point, and the share of right answers.",
            "surface | deboor | with an index | curvo | truck | our speed | with an index",
        );
        plain.closest_points();
        rational.closest_points();
    }
    if wanted("meshes") {
        heading(
            "Meshes, in milliseconds.",
            "surface | peer | our error | its error | our triangles | its triangles | deboor | peer | our speed",
        );
        plain.meshes();
        rational.meshes();
    }
    if wanted("growth") {
        println!();
        growth_table(&MEMORY, "control points", 100_000, loads);
    }
}
