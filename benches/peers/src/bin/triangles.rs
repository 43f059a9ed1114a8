//! Triangulating glyphs against lyon_tessellation, and against spade on our own polygons.
//!
//! Each side starts from the outlines in its own types.

use deboor::region::FillRule;
use deboor::{Curve2, Region};
use deboor_peers::{growth_table, is_test, race, runner};
use lyon_tessellation::geometry_builder::simple_builder;
use lyon_tessellation::math::{Point, point};
use lyon_tessellation::path::Path;
use lyon_tessellation::{FillOptions, FillTessellator, VertexBuffers};
use spade::{ConstrainedDelaunayTriangulation, Point2};

#[path = "../../../../examples/outlines/font.rs"]
mod font;

#[global_allocator]
static MEMORY: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

fn to_lyon(outlines: &[Curve2]) -> Path {
    let mut path = Path::builder();
    let narrow = |p: &deboor::nalgebra::Point2<f64>| point(p.x as f32, p.y as f32);
    for outline in outlines {
        path.begin(narrow(&outline.start()));
        for span in outline.to_beziers().unwrap() {
            match Vec::from_iter(span.control_points().iter().map(narrow))[..] {
                [start, handle, end] if handle != start.lerp(end, 0.5) => {
                    path.quadratic_bezier_to(handle, end)
                }
                [_, first, second, end] => path.cubic_bezier_to(first, second, end),
                ref points => path.line_to(points[points.len() - 1]),
            };
        }
        path.close();
    }
    path.build()
}

fn lyon(tessellator: &mut FillTessellator, path: &Path, tolerance: f64) -> usize {
    let mut buffers = VertexBuffers::<Point, u16>::new();
    let options = FillOptions::non_zero().with_tolerance(tolerance as f32);
    tessellator.tessellate_path(path, &options, &mut simple_builder(&mut buffers)).unwrap();
    buffers.indices.len() / 3
}

/// Only the triangulation: the polygons are given, and the triangles inside are not picked out.
fn spade(polygons: &Region) -> ConstrainedDelaunayTriangulation<Point2<f64>> {
    let (mut points, mut sides) = (Vec::new(), Vec::new());
    for contour in polygons.contours() {
        let (ring, first) = (&contour.edges()[0].control_points()[1..], points.len());
        points.extend(ring.iter().map(|p| Point2::new(p.x, p.y)));
        sides.extend((0..ring.len()).map(|i| [first + i, first + (i + 1) % ring.len()]));
    }
    ConstrainedDelaunayTriangulation::bulk_load_cdt(points, sides).unwrap()
}

fn main() {
    let face = ttf_parser::Face::parse(dejavu::serif::regular(), 0).unwrap();
    let letters =
        ('a'..='z').chain('A'..='Z').chain("8&@%".chars()).take(if is_test() { 3 } else { 56 });
    let glyphs: Vec<_> = letters
        .map(|letter| font::contours(&face, face.glyph_index(letter).unwrap(), 0.0).unwrap())
        .collect();
    let regions: Vec<_> =
        glyphs.iter().map(|glyph| Region::new(glyph, FillRule::NonZero).unwrap()).collect();
    let paths: Vec<_> = glyphs.iter().map(|glyph| to_lyon(glyph)).collect();
    println!(
        "| tolerance | our triangles | lyon's | µs a glyph | our time over lyon's | over spade's |"
    );
    println!("{}|", "|---".repeat(6));
    for tolerance in [4.0, 1.0, 0.1, 0.01] {
        let polygons: Vec<_> =
            regions.iter().map(|region| region.flatten(tolerance).unwrap()).collect();
        let ours = || {
            regions
                .iter()
                .map(|region| region.triangulate(tolerance).unwrap().triangles.len())
                .sum::<usize>()
        };
        let theirs = || {
            let mut tessellator = FillTessellator::new();
            paths.iter().map(|path| lyon(&mut tessellator, path, tolerance)).sum::<usize>()
        };
        let times = race(&mut [
            runner(ours),
            runner(theirs),
            runner(|| Vec::from_iter(polygons.iter().map(spade))),
        ]);
        let each = times[0] / 1e3 / glyphs.len() as f64;
        println!(
            "| {tolerance} | {} | {} | {each:.1} | {:.2}× | {:.2}× |",
            ours(),
            theirs(),
            times[0] / times[1],
            times[0] / times[2]
        );
    }

    println!();
    growth_table(&MEMORY, "points", 100_000, |count| {
        let polygon = |radius: &dyn Fn(usize) -> [f64; 2]| {
            let point = |i: usize| {
                let (sin, cos) = (std::f64::consts::TAU * i as f64 / count as f64).sin_cos();
                [radius(i)[0] * cos, radius(i)[1] * sin]
            };
            let region = Region::new(
                &[Curve2::closed(1, (0..count).map(point)).unwrap()],
                FillRule::NonZero,
            )
            .unwrap();
            runner(move || region.triangulate(1e-3).unwrap())
        };
        vec![
            ("a circle", polygon(&|_| [1.0; 2])),
            ("a tall ellipse", polygon(&|_| [1.0, 9.0])),
            ("a gear", polygon(&|i| [if i % 4 < 2 { 1.0 } else { 0.99 }; 2])),
        ]
    });
}
