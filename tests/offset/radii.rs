//! Offsets and strokes by a distance at or near a radius or half a gap, where contours shrink to
//! points or come to touch.

use std::f64::consts::{PI, SQRT_2, TAU};

use deboor::io::svg::read_path;
use deboor::nalgebra::{Point2, Rotation2, Vector2};
use deboor::offset::{Cap, Join, Stroke};
use deboor::region::{FillRule, Location};
use deboor::{Curve, Real, Region};
use proptest::prelude::*;

use super::level_set::{assert_level_set, distance, offset, spans};
use crate::common::*;

const TOLERANCE: f64 = 1e-3;
const MITER_LIMIT: f64 = 4.0;

fn narrow<T: Real>(value: f64) -> T {
    T::from_f64(value).unwrap()
}

fn curves<T: Real>(path: &str) -> Vec<Curve<T, 2>> {
    read_path(path).unwrap().iter().map(|curve| curve.cast().unwrap()).collect()
}

fn region<T: Real>(path: &str) -> Region<T> {
    Region::new(&curves(path), FillRule::EvenOdd).unwrap()
}

fn stroked(pen: Stroke, path: &str, tolerance: f64) -> Region {
    pen.outline(&curves(path), tolerance).unwrap()
}

#[test]
fn a_turned_rounded_rectangle_shrinks_by_its_radius() {
    let path = "M-2.622385 -1.457085L-23.601463 -13.113769A3 3 0 0 1 -24.766763 -17.193239\
                L-17.96703 -29.431035A3 3 0 0 1 -13.88756 -30.596334L7.091518 -18.939651\
                A3 3 0 0 1 8.256817 -14.860181L1.457085 -2.622385A3 3 0 0 1 -2.622385 -1.457085Z";
    assert_close(offset(&region(path), -3.0, TOLERANCE).area(), 336.0, 0.08);
}

#[test]
fn a_nose_of_two_arcs_shrinks_by_its_radius() {
    let path = "M-20 -7.630604L-2.60267 -7.630604L0.89911 -0.437723A1 1 0 0 1 1 0\
                A1 1 0 0 1 0.191239 0.981544L-7.661109 2.511456H-20Z";
    assert_close(offset(&region(path), -1.0, TOLERANCE).area(), 138.13, 0.06);
}

#[test]
fn a_hole_outlives_its_rounded_nose() {
    let path = "M-20 -5.68L-6.38 -5.68L1.08 -2.8A3 3 0 0 1 3 0A3 3 0 0 1 1.25 2.73L-6.02 6.07H-20Z\
                M-30 -20H20V20H-30Z";
    let grown = offset(&region(path), 3.0, TOLERANCE);
    assert_close(grown.area(), 2490.0, 0.3);
    assert_eq!(grown.contours().len(), 2);
}

#[test]
fn a_pen_as_wide_as_its_arcs_covers_them() {
    let path = "M0.5 -0.87A1 1 0 0 1 1 0A1 1 0 0 1 0.41 0.91";
    assert_close(stroked(Stroke::new(2.0), path, TOLERANCE).area(), 7.536, 0.011);
}

#[test]
fn a_pen_just_narrower_than_a_half_circle_leaves_nothing_out() {
    let found = stroked(Stroke::new(3.9999999998), "M0 0A2 2 0 0 1 4 0", TOLERANCE);
    assert_close(found.area(), 12.0 * PI, 0.03);
}

#[test]
fn a_notch_closes_in_f32() {
    let grown = region::<f32>("M0 0H8V4H6A2 2 0 0 0 2 4H0Z").offset(1.99997, 1e-3).unwrap();
    assert_close(wide(grown.area()), 90.85, 0.05);
}

#[test]
fn miters_meet_over_a_notch_of_their_radius() {
    let notched = region("M0 0H4V3A1 1 0 0 0 3 4H0Z");
    let grown = notched.offset_with(1.0, Join::Miter(MITER_LIMIT), TOLERANCE).unwrap();
    assert_close(grown.area(), 35.0, 0.03);
}

#[test]
fn a_thin_ellipse_has_no_corner() {
    let ellipse = region("M100 0A100 0.1 0 0 1 -100 0A100 0.1 0 0 1 100 0Z");
    for join in [Join::Round, Join::Bevel, Join::Miter(MITER_LIMIT)] {
        let bounds = ellipse.offset_with(10.0, join, 0.01).unwrap().bounds().unwrap();
        assert_near([bounds.min.x, bounds.max.x], [-110.0, 110.0], 0.01);
    }
}

#[test]
fn a_hairpin_is_round_at_a_coarse_tolerance_too() {
    for tolerance in [0.1, 0.01] {
        let found = stroked(Stroke::new(20.0).cap(Cap::Butt), "M0 0Q10 0 0 0.2", tolerance);
        assert_close(found.area(), 319.4, 0.05 + 80.0 * tolerance);
    }
}

#[test]
fn no_dash_starts_at_the_very_end() {
    for (scale, path) in [(1.0, "M0 0H1.8"), (10.0, "M0 0H18")] {
        let pen = Stroke::new(0.05 * scale).dashes([0.3 * scale; 2], 0.0);
        assert_eq!(stroked(pen, path, TOLERANCE).contours().len(), 3);
    }
}

#[test]
fn bevels_of_bevels_stop_doubling_at_the_tolerance() {
    let mut grown = region("M0 0H4V1H0Z");
    for _ in 0..14 {
        grown = grown.offset_with(0.01, Join::Bevel, 1e-4).unwrap();
    }
    // A circle of radius 0.14 takes 83 chords at this tolerance, and 263 at a tenth of it.
    assert!(spans(&grown) <= 300, "{} spans", spans(&grown));
    assert_near(grown.bounds().unwrap().max, [4.14, 1.14], 14.0 * 1e-4);
}

#[test]
fn a_bevelled_offset_adds_the_outer_side_alone() {
    let grown = region("M0 0H1V1Z").offset_with(2.0, Join::Bevel, TOLERANCE).unwrap();
    let strips = 2.0 * (2.0 + SQRT_2);
    let bevels = 2.0 * (1.0 + SQRT_2);
    assert_close(grown.area(), 0.5 + strips + bevels, 0.02);
}

/// A corner of a polygon: x, y and the radius of its fillet.
type Corner = [f64; 3];

/// Polygons with fillets, and the distances at which their offsets change in kind.
struct Sketch {
    outlines: Vec<Vec<Corner>>,
    critical: Vec<f64>,
}

fn rounded_box([left, bottom]: [f64; 2], [right, top]: [f64; 2], radius: f64) -> Vec<Corner> {
    [[left, bottom], [right, bottom], [right, top], [left, top]]
        .map(|[x, y]| [x, y, radius])
        .to_vec()
}

impl Sketch {
    const KINDS: usize = 7;

    /// `r` and `s` are radii and `g` is half a gap, all from 0.5 to 2.
    fn new(kind: usize, [r, s, g]: [f64; 3]) -> Self {
        let outlines = match kind {
            // A bar.
            0 => vec![rounded_box([0.0; 2], [12.0, 2.0 * (r + g)], r)],
            // An angle, with a convex and a concave fillet.
            1 => vec![vec![
                [0.0, 0.0, r],
                [12.0, 0.0, 0.0],
                [12.0, 2.0 * (r + g), r],
                [2.0 * g, 2.0 * (r + g), s],
                [2.0 * g, 13.0, g],
                [0.0, 13.0, g],
            ]],
            // A plate with a round hole, and a slot beside it.
            2 => vec![
                rounded_box([-2.0 * g, -5.0], [15.0, 8.0], 0.0),
                rounded_box([0.0; 2], [2.0 * r; 2], r),
                rounded_box([2.0 * (r + g), r - s], [13.0, r + s], s),
            ],
            // A notch with a round bottom and round lips.
            3 => vec![vec![
                [-7.0, -2.0 * g, 0.0],
                [7.0, -2.0 * g, 0.0],
                [7.0, 6.0, 0.0],
                [r, 6.0, s],
                [r, 0.0, r],
                [-r, 0.0, r],
                [-r, 6.0, 0.0],
                [-7.0, 6.0, s],
            ]],
            // Two parts side by side.
            4 => vec![
                rounded_box([-8.0, 0.0], [-g, 2.0 * (r + g)], r),
                rounded_box([g, 1.0], [9.0, 1.0 + 2.0 * s], s),
            ],
            // A wedge, and the same as a hole.
            _ => {
                let wedge = vec![[-6.0, -5.0, 0.0], [9.0, g, r], [-3.0, 7.0, s], [-6.0, 4.0, 0.0]];
                let plate = rounded_box([-6.0 - 2.0 * g, -9.0], [12.0, 11.0], 0.0);
                if kind == 5 { vec![wedge] } else { vec![wedge, plate] }
            }
        };
        Self { outlines, critical: vec![r, s, g, r + g] }
    }
}

/// How a sketch comes out in a file.
#[derive(Clone, Copy, Debug)]
struct Plotter {
    angle: f64,
    decimals: usize,
}

impl Plotter {
    /// The commands of path data that go once around a polygon.
    fn commands(self, corners: &[Corner]) -> Vec<String> {
        let place = |point: Vector2<f64>| {
            let turned = Rotation2::new(self.angle) * point;
            format!("{:.2$} {:.2$}", turned.x, turned.y, self.decimals)
        };
        let corner =
            |index: usize| Vector2::from_column_slice(&corners[index % corners.len()][..2]);
        let mut commands = Vec::new();
        let mut pen = None;
        for (index, &[.., radius]) in corners.iter().enumerate() {
            let before = (corner(index) - corner(index + corners.len() - 1)).normalize();
            let after = (corner(index + 1) - corner(index)).normalize();
            let setback = radius * (before.angle(&after) / 2.0).tan();
            let start = place(corner(index) - before * setback);
            let end = place(corner(index) + after * setback);
            match pen.replace(end.clone()) {
                None => commands.push(format!("M{start}")),
                Some(last) if last != start => commands.push(format!("L{start}")),
                Some(_) => {}
            }
            if radius > 0.0 {
                let sweep = u8::from(before.perp(&after) > 0.0);
                commands.push(format!("A{radius} {radius} 0 0 {sweep} {end}"));
            }
        }
        commands.push("Z".into());
        commands
    }
}

/// A drawing and three distances: just under a critical one, at it, and just over it.
#[derive(Clone, Debug)]
struct Trial {
    path: String,
    distances: [f64; 3],
    /// How far the drawing turns at each corner without a fillet.
    turns: Vec<f64>,
}

/// With `open`, some of the drawings are only the start of one outline.
fn trials(open: bool) -> impl Strategy<Value = Trial> {
    let sizes = proptest::array::uniform3((5..=20).prop_map(|tenths| f64::from(tenths) / 10.0));
    let angle = prop_oneof![1 => Just(0.0), 5 => 0.0..TAU];
    let plotter = (angle, 2..=6_usize).prop_map(|(angle, decimals)| Plotter { angle, decimals });
    let cut = proptest::option::weighted(0.6, 2..7_usize);
    (0..Sketch::KINDS, sizes, plotter, 0..4_usize, 2..=12, cut).prop_map(
        move |(kind, sizes, plotter, which, digits, cut)| {
            let Sketch { outlines, critical } = Sketch::new(kind, sizes);
            let mut commands: Vec<_> =
                outlines.iter().flat_map(|outline| plotter.commands(outline)).collect();
            if let Some(count) = cut.filter(|_| open) {
                commands.truncate(count);
                commands.pop_if(|last| last.starts_with('M'));
            }
            let step = 0.1_f64.powi(digits);
            Trial {
                path: commands.concat(),
                distances: [-step, 0.0, step].map(|step| critical[which] + step),
                turns: outlines.iter().flat_map(|outline| sharp_turns(outline)).collect(),
            }
        },
    )
}

fn sharp_turns(corners: &[Corner]) -> Vec<f64> {
    let corner = |index: usize| Point2::from_slice(&corners[index % corners.len()][..2]);
    let turn = |i: usize| (corner(i) - corner(i - 1)).angle(&(corner(i + 1) - corner(i)));
    (1..=corners.len()).filter(|i| corners[i % corners.len()][2] == 0.0).map(turn).collect()
}

impl Trial {
    /// A bound on the perimeter of any of the results.
    fn perimeter(&self) -> f64 {
        let around = |curve: &Curve<f64, 2>| curve.length(1e-3).unwrap() + TAU * self.distances[2];
        2.0 * curves(&self.path).iter().map(around).sum::<f64>()
    }

    /// The most area that bevels take from round joins, and the most that miters add to them.
    fn join_areas(&self, reach: f64) -> [f64; 2] {
        let segments = self.turns.iter().map(|turn| (turn - turn.sin()) / 2.0);
        let tips = self.turns.iter().map(|turn| (turn / 2.0).tan() - turn / 2.0);
        [segments.sum::<f64>(), tips.sum()].map(|area| area * reach * reach)
    }

    /// The areas at the three distances differ by no more than a strip along the outline.
    #[track_caller]
    fn assert_continuous(&self, areas: [f64; 3], tolerance: f64) {
        let width = self.distances[1] - self.distances[0] + tolerance;
        assert_close(areas[0], areas[1], width * self.perimeter());
        assert_close(areas[2], areas[1], width * self.perimeter());
    }
}

#[track_caller]
fn assert_between(found: f64, [least, most]: [f64; 2], slack: f64, what: &str) {
    assert!(
        (least - slack..=most + slack).contains(&found),
        "{what}: {found} is not between {least} and {most}"
    );
}

fn check_offsets<T: Real>(trial: &Trial, sign: f64, tolerance: f64) {
    let part = region::<T>(&trial.path);
    let exact = region::<f64>(&trial.path);
    let outlines = curves(&trial.path);
    let slack = tolerance * trial.perimeter();
    let areas = trial.distances.map(|reach| {
        let by = sign * reach;
        let offset = |join| part.offset_with(narrow(by), join, narrow(tolerance)).unwrap();
        let round = offset(Join::Round);
        assert_level_set(&round.cast().unwrap(), &outlines, reach, tolerance, |point| {
            let side = if exact.locate(point).unwrap() == Location::Inside { -1.0 } else { 1.0 };
            side * distance(&outlines, point) - by
        });

        let [segments, tips] = trial.join_areas(reach);
        let gain = |join| sign * wide(offset(join).area() - round.area());
        assert_between(gain(Join::Bevel), [-segments, 0.0], slack, &format!("bevel by {by}"));
        let miter = Join::Miter(narrow(MITER_LIMIT));
        assert_between(gain(miter), [0.0, tips], slack, &format!("miter by {by}"));
        wide(round.area())
    });
    trial.assert_continuous(areas, tolerance);
}

fn check_strokes<T: Real>(trial: &Trial, tolerance: f64) {
    let path = curves::<T>(&trial.path);
    let exact = curves::<f64>(&trial.path);
    let ends = 2.0 * exact.iter().filter(|curve| !curve.is_closed()).count() as f64;
    let slack = tolerance * trial.perimeter();
    let areas = trial.distances.map(|reach| {
        let pen = Stroke::<T>::new(narrow(2.0 * reach));
        let stroke = |join, cap| pen.clone().join(join).cap(cap).outline(&path, narrow(tolerance));
        let round = stroke(Join::Round, Cap::Round).unwrap();
        assert_level_set(&round.cast().unwrap(), &exact, reach, tolerance, |point| {
            distance(&exact, point) - reach
        });

        let [segments, tips] = trial.join_areas(reach);
        let gain = |join, cap| wide(stroke(join, cap).unwrap().area() - round.area());
        let half_discs = ends * reach * reach * PI / 2.0;
        let bevel = gain(Join::Bevel, Cap::Butt);
        assert_between(bevel, [-segments - half_discs, 0.0], slack, &format!("bevel by {reach}"));
        let cap_corners = ends * reach * reach * (2.0 - PI / 2.0);
        let miter = gain(Join::Miter(narrow(MITER_LIMIT)), Cap::Square);
        assert_between(miter, [0.0, tips + cap_corners], slack, &format!("miter by {reach}"));
        wide(round.area())
    });
    trial.assert_continuous(areas, tolerance);
}

/// Well above the floor of `f32` for drawings of this size.
const F32_TOLERANCE: f64 = 5e-3;

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 32, ..seeded(128) })]

    #[test]
    fn offsets_pass_each_radius_and_gap(trial in trials(false)) {
        check_offsets::<f64>(&trial, 1.0, TOLERANCE);
        check_offsets::<f64>(&trial, -1.0, TOLERANCE);
    }

    #[test]
    fn offsets_pass_each_radius_and_gap_in_f32(trial in trials(false)) {
        check_offsets::<f32>(&trial, 1.0, F32_TOLERANCE);
        check_offsets::<f32>(&trial, -1.0, F32_TOLERANCE);
    }

    #[test]
    fn strokes_pass_each_radius_and_gap(trial in trials(true)) {
        check_strokes::<f64>(&trial, TOLERANCE);
    }

    #[test]
    fn strokes_pass_each_radius_and_gap_in_f32(trial in trials(true)) {
        check_strokes::<f32>(&trial, F32_TOLERANCE);
    }
}
