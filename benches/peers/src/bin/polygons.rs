//! The union of two polygons against Clipper2 and iOverlay.
//!
//! Each side starts from the same points and ends with the union in its own types.

use std::f64::consts::TAU;

use deboor::region::FillRule;
use deboor::{Curve2, Region};
use deboor_peers::{cost, is_test, race, runner};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;

#[global_allocator]
static MEMORY: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

type Polygon = Vec<[f64; 2]>;

const RADIUS: f64 = 100.0;

/// Clipper2's grid, about as fine as the default tolerance of a region of this size.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Micro;

impl clipper2::PointScaler for Micro {
    const MULTIPLIER: f64 = 1e6;
}

/// Two discs that cross, with `vertices` between them. `depth` is that of the rags, in steps along
/// the rim.
fn ragged_discs(vertices: usize, depth: f64) -> [Polygon; 2] {
    let mut rng = fastrand::Rng::with_seed(1);
    let step = TAU / (vertices / 2) as f64;
    [[0.0, 0.0], [0.8 * RADIUS, 0.3 * RADIUS]].map(|[x, y]| {
        let vertex = |i| {
            let (sin, cos) = (i as f64 * step).sin_cos();
            let radius = RADIUS * (1.0 - (depth * step).min(0.3) * rng.f64());
            [x + radius * cos, y + radius * sin]
        };
        (0..vertices / 2).map(vertex).collect()
    })
}

fn ours(polygons: &[Polygon; 2]) -> Region {
    let [a, b] = polygons.each_ref().map(|points| {
        let outline = Curve2::closed(1, points.iter().copied()).unwrap();
        Region::new(&[outline], FillRule::NonZero).unwrap()
    });
    a.union(&b).unwrap()
}

fn clipper(polygons: &[Polygon; 2]) -> clipper2::Paths<Micro> {
    let [a, b] = polygons.each_ref().map(|points| {
        clipper2::Path::<Micro>::new(
            points.iter().map(|&[x, y]| clipper2::Point::new(x, y)).collect(),
        )
    });
    let [a, b] = [a, b].map(|path| clipper2::Paths::new(vec![path]));
    clipper2::union(a, b, clipper2::FillRule::NonZero).unwrap()
}

fn overlay([a, b]: &[Polygon; 2]) -> Vec<Vec<Polygon>> {
    a.overlay(b, OverlayRule::Union, i_overlay::core::fill_rule::FillRule::NonZero)
}

fn signed_area(points: &Polygon) -> f64 {
    let next = points.iter().cycle().skip(1);
    points.iter().zip(next).map(|(a, b)| (a[0] * b[1] - a[1] * b[0]) / 2.0).sum()
}

fn check_areas(polygons: &[Polygon; 2]) {
    let area = ours(polygons).area();
    let peers = [
        clipper(polygons).signed_area(),
        overlay(polygons).iter().flatten().map(signed_area).sum(),
    ];
    for peer in peers {
        assert!((peer.abs() / area - 1.0).abs() < 1e-6, "an area of {area} beside {peer}");
    }
}

fn main() {
    let sizes: &[usize] =
        if is_test() { &[100, 1000] } else { &[100, 1000, 10_000, 50_000, 200_000] };
    println!("| rags | vertices | deboor, ms | Clipper2 | iOverlay | our time beside the faster |");
    println!("{}|", "|---".repeat(6));
    for (rags, depth) in [("shallow", 1.0), ("deep", 30.0)] {
        for &vertices in sizes {
            let polygons = ragged_discs(vertices, depth);
            check_areas(&polygons);
            let times = race(&mut [
                runner(|| ours(&polygons)),
                runner(|| clipper(&polygons)),
                runner(|| overlay(&polygons)),
            ]);
            let [ours, clipper, overlay] = [0, 1, 2].map(|side| times[side] / 1e6);
            let ratio = ours / clipper.min(overlay);
            println!(
                "| {rags} | {vertices} | {ours:.3} | {clipper:.3} | {overlay:.3} | {ratio:.2}× |"
            );
        }
    }

    let vertices = if is_test() { 2000 } else { 1_000_000 };
    let polygons = ragged_discs(vertices, 1.0);
    let [time, peak] = cost(&MEMORY, &mut runner(|| ours(&polygons)));
    println!("\n{vertices} vertices take deboor {time:.0} ms and {peak:.0} MB.");
}
