//! Booleans against linesweeper and flo_curves on cubics, and against curvo on NURBS.
//!
//! Each side starts from outlines in its own types. A result is right if 400 points lie in it as
//! the winding numbers of the outlines say.

use std::panic::{AssertUnwindSafe, catch_unwind};

use curvo::prelude::Boolean;
use deboor::region::{FillRule, Location, locate};
use deboor::{Curve2, Region};
use deboor_peers::{growth_table, is_test, race, runner, to_curvo2};
use flo_curves::Coord2;
use flo_curves::bezier::path::{SimpleBezierPath, path_add, path_remove_interior_points};
use kurbo::{BezPath, ParamCurve, PathSeg, Shape};

#[path = "../../../../examples/outlines/font.rs"]
mod font;

#[global_allocator]
static MEMORY: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

/// The outlines of two operands, which are to be united.
type Job = [Vec<Curve2>; 2];

fn text(text: &str, shift: f64) -> Vec<Curve2> {
    let face = ttf_parser::Face::parse(dejavu::serif::bold_italic(), 0).unwrap();
    let (mut outlines, mut x) = (Vec::new(), shift);
    for glyph in text.chars().filter_map(|letter| face.glyph_index(letter)) {
        outlines.extend(font::contours(&face, glyph, x).unwrap());
        x += 0.7 * f64::from(face.glyph_hor_advance(glyph).unwrap());
    }
    outlines.iter().map(|outline| outline.elevate_degree(3 - outline.degree()).unwrap()).collect()
}

/// Circles at random, each of which meets about three others.
fn circles(count: usize, cubic: bool) -> Vec<Curve2> {
    let (mut rng, side) = (fastrand::Rng::with_seed(1), 200.0 * (count as f64).sqrt());
    let circle = |_| {
        let (center, radius) = ([side * rng.f64(), side * rng.f64()], 70.0 + 60.0 * rng.f64());
        let quarters = kurbo::Circle::new((center[0], center[1]), radius).path_segments(0.1);
        let quarters: Vec<_> = quarters.map(from_kurbo).collect();
        if cubic { Curve2::from_beziers(&quarters, 1e-9) } else { Curve2::circle(center, radius) }
            .unwrap()
    };
    (0..count).map(circle).collect()
}

fn from_kurbo(segment: PathSeg) -> Curve2 {
    let kurbo::CubicBez { p0, p1, p2, p3 } = segment.to_cubic();
    Curve2::bezier([p0, p1, p2, p3].map(|point| [point.x, point.y])).unwrap()
}

fn to_kurbo(outlines: &[Curve2]) -> BezPath {
    let mut path = BezPath::new();
    for outline in outlines {
        path.move_to((outline.start().x, outline.start().y));
        for cubic in outline.to_beziers().unwrap().iter().map(deboor_peers::to_kurbo) {
            let is_line = (cubic.p1 - cubic.p0.lerp(cubic.p3, 1.0 / 3.0)).hypot()
                + (cubic.eval(0.5) - cubic.p0.midpoint(cubic.p3)).hypot()
                < 1e-9;
            if is_line {
                path.line_to(cubic.p3)
            } else {
                path.curve_to(cubic.p1, cubic.p2, cubic.p3)
            }
        }
        path.close_path();
    }
    path
}

fn to_flo(outlines: &[Curve2]) -> Vec<SimpleBezierPath> {
    let path = |outline: &Curve2| {
        let point = |curve: &Curve2, i: usize| {
            Coord2(curve.control_points()[i].x, curve.control_points()[i].y)
        };
        let cubics = outline.to_beziers().unwrap();
        (
            point(outline, 0),
            cubics
                .iter()
                .map(|cubic| (point(cubic, 1), point(cubic, 2), point(cubic, 3)))
                .collect(),
        )
    };
    outlines.iter().map(path).collect()
}

fn from_flo(paths: &[SimpleBezierPath]) -> BezPath {
    let (mut all, point) = (BezPath::new(), |Coord2(x, y): Coord2| (x, y));
    for (start, cubics) in paths {
        all.move_to(point(*start));
        cubics.iter().for_each(|&(a, b, c)| all.curve_to(point(a), point(b), point(c)));
        all.close_path();
    }
    all
}

fn ours([a, b]: &Job) -> Region {
    let fill = |outlines| Region::new(outlines, FillRule::NonZero).unwrap();
    if b.is_empty() { fill(a) } else { fill(a).union(&fill(b)).unwrap() }
}

fn is_right(job: &Job, contains: impl Fn([f64; 2]) -> bool) -> bool {
    let bounds = job.iter().flatten().map(Curve2::bounds).reduce(|a, b| a.union(&b)).unwrap();
    let mut rng = fastrand::Rng::with_seed(2);
    (0..if is_test() { 10 } else { 400 }).all(|_| {
        let point = bounds.min + bounds.size().map(|size| size * rng.f64());
        let inside = |outlines: &Vec<Curve2>| {
            locate(outlines, &point, FillRule::NonZero) == Ok(Location::Inside)
        };
        contains(point.into()) == job.iter().any(inside)
    })
}

/// The winding numbers of a polygon are safer than those of cubics that are nearly parabolas.
fn fills_oddly(path: &BezPath) -> impl Fn([f64; 2]) -> bool {
    let mut polygon = BezPath::new();
    kurbo::flatten(path, 1e-4, |element| polygon.push(element));
    move |[x, y]| polygon.winding((x, y).into()) % 2 != 0
}

/// Races a peer on the jobs that it gets right. `outline` reads its result.
fn row<In, Out>(
    load: &str,
    peer: &str,
    jobs: &[Job],
    prepare: fn(&Job) -> In,
    unite: fn(&In) -> Out,
    outline: fn(Out) -> BezPath,
) {
    let we_are_right = |job: &&Job| {
        let region = ours(job);
        is_right(job, |point| region.locate(&point.into()) == Ok(Location::Inside))
    };
    let solved = |(job, input): &(&Job, In)| {
        catch_unwind(AssertUnwindSafe(|| outline(unite(input))))
            .is_ok_and(|path| is_right(job, fills_oddly(&path)))
    };
    let right: Vec<_> = jobs.iter().map(|job| (job, prepare(job))).filter(solved).collect();
    print!(
        "| {load} | {peer} | {} | {} of {} |",
        jobs.iter().filter(we_are_right).count(),
        right.len(),
        jobs.len()
    );
    if right.is_empty() {
        return println!(" | | |");
    }
    let times = race(&mut [
        runner(|| right.iter().map(|(job, _)| ours(job)).collect::<Vec<_>>()),
        runner(|| right.iter().map(|(_, input)| unite(input)).collect::<Vec<_>>()),
    ]);
    let [ours, theirs] = [times[0], times[1]].map(|time| time / 1e6 / right.len() as f64);
    println!(" {ours:.3} | {theirs:.3} | {:.1}× |", theirs / ours);
}

fn race_cubics(load: &str, jobs: &[Job]) {
    use linesweeper::{BinaryOp, FillRule, binary_op};
    row(
        load,
        "linesweeper",
        jobs,
        |job| job.each_ref().map(|outlines| to_kurbo(outlines)),
        |[a, b]| binary_op(a, b, FillRule::NonZero, BinaryOp::Union).unwrap(),
        |result| result.contours().flat_map(|contour| contour.path.iter()).collect(),
    );
    row(
        load,
        "flo_curves",
        jobs,
        |job| job.each_ref().map(|outlines| to_flo(outlines)),
        |[a, b]| {
            if b.is_empty() { path_remove_interior_points(a, 0.01) } else { path_add(a, b, 0.01) }
        },
        |paths| from_flo(&paths),
    );
}

fn race_nurbs(load: &str, jobs: &[Job]) {
    row(
        load,
        "curvo",
        jobs,
        |job| job.each_ref().map(|outlines| to_curvo2(&outlines[0].clamp().unwrap())),
        |[a, b]| a.union(b, None).unwrap(),
        |clip| {
            let mut path = BezPath::new();
            for contour in clip
                .regions()
                .iter()
                .flat_map(|region| region.interiors().iter().chain([region.exterior()]))
            {
                let points = contour.clone().into_nurbs_spans().into_iter().flat_map(|span| {
                    span.sample_regular_range(span.knots_domain().0, span.knots_domain().1, 2000)
                });
                for (index, point) in points.enumerate() {
                    if index == 0 {
                        path.move_to((point.x, point.y))
                    } else {
                        path.line_to((point.x, point.y))
                    }
                }
                path.close_path();
            }
            path
        },
    );
}

fn main() {
    std::panic::set_hook(Box::new(|_| {}));
    let share = if is_test() { 10 } else { 1 };
    println!("Milliseconds for one union, on the inputs that the peer gets right.\n");
    println!(
        "| load | peer | we are right | peer is right | deboor | peer | our speed |\n{}|",
        "|---".repeat(7)
    );
    let letters = ('a'..='z').zip('A'..='Z').take(26 / share);
    let pairs: Vec<_> =
        letters.map(|(a, b)| [text(&a.to_string(), 0.0), text(&b.to_string(), 211.0)]).collect();
    race_cubics("pairs of glyphs", &pairs);
    race_cubics(
        "a line of overlapping text",
        &[[text("Sphinx of black quartz, judge my vow", 0.0), Vec::new()]],
    );
    race_cubics("1,000 circles as cubics", &[[circles(1000 / share, true), Vec::new()]]);

    let is_simple = |job: &Job| job.iter().all(|outlines| outlines.len() == 1);
    race_nurbs(
        "pairs of glyphs without holes",
        &pairs.into_iter().filter(is_simple).collect::<Vec<_>>(),
    );
    for family in ["conics", "generic", "tangent", "vertex"] {
        let file =
            format!("{}/../../tests/cases/boolean/{family}.jsonl", env!("CARGO_MANIFEST_DIR"));
        let job = |line: &str| {
            let case: serde_json::Value = serde_json::from_str(line).unwrap();
            ["a", "b"].map(|key| serde_json::from_value(case[key].clone()).unwrap())
        };
        let jobs: Vec<Job> =
            std::fs::read_to_string(file).unwrap().lines().map(job).filter(is_simple).collect();
        race_nurbs(&format!("the test cases `{family}`"), &jobs[..jobs.len() / share]);
    }

    println!();
    growth_table(&MEMORY, "circles", 10_000, |count| {
        let job = [circles(count, false), Vec::new()];
        let region = ours(&job);
        let points: Vec<_> = job[0].iter().take(1000).map(|circle| circle.bounds().min).collect();
        vec![
            ("union of circles", runner(move || ours(&job))),
            (
                "locate 1,000 points in it",
                runner(move || points.iter().map(|point| region.locate(point)).collect::<Vec<_>>()),
            ),
        ]
    });
}
