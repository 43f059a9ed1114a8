//! What falls out of a sheet, however its lines were drawn.

use std::f64::consts::{PI, TAU};

use deboor::io::{Drawing, Parts, svg};
use deboor::nalgebra::{Point2, Rotation2, Vector2};
use deboor::region::FillRule;
use deboor::{Curve2, Region};
use fastrand::Rng;

use crate::common::assert_close;

const TOLERANCE: f64 = 0.01;

fn path(data: &str) -> Vec<Curve2> {
    svg::read_path(data).unwrap()
}

fn circle(center: [f64; 2], radius: f64) -> Curve2 {
    Curve2::circle(center, radius).unwrap()
}

fn parts(curves: &[Curve2]) -> Parts {
    Drawing::from_iter(curves.iter().cloned()).parts(TOLERANCE).unwrap()
}

/// Checks the area and the number of pieces: as drawn, and shuffled, reversed and turned.
#[track_caller]
fn assert_parts(curves: &[Curve2], area: f64, pieces: usize) {
    let mut rng = Rng::with_seed(1);
    let mut curves = curves.to_vec();
    for round in 0..6 {
        let found = parts(&curves);
        let areas = [found.region.area(), found.pieces.iter().map(Region::area).sum()];
        let lengths = found.region.contours().iter().map(|contour| contour.length(1e-6).unwrap());
        let slack = 0.25 * TOLERANCE * lengths.sum::<f64>();
        assert!(
            areas.iter().all(|found| (found - area).abs() <= slack) && found.pieces.len() == pieces,
            "round {round}: {areas:?} in {} pieces, for {area} in {pieces}",
            found.pieces.len()
        );
        assert!(found.pieces.iter().all(|piece| piece.faces().count() == 1));

        rng.shuffle(&mut curves);
        // A slight turn puts a contact just beside a curve's extreme.
        let turn = Rotation2::new(if round < 2 { 0.01 } else { TAU * rng.f64() });
        for curve in &mut curves {
            *curve = curve.transform(&turn).unwrap();
            if rng.bool() {
                *curve = curve.reverse().unwrap();
            }
        }
    }
}

/// Closed squares of side 10 at the chosen cells of a board.
fn squares(side: usize, is_chosen: impl Fn(usize, usize) -> bool) -> Vec<Curve2> {
    let cells = (0..side * side).map(|i| (i % side, i / side)).filter(|&(x, y)| is_chosen(x, y));
    path(&cells.map(|(x, y)| format!("M{} {}h10v10h-10z", 10 * x, 10 * y)).collect::<String>())
}

fn exploded(curves: &[Curve2]) -> Vec<Curve2> {
    curves.iter().flat_map(|curve| curve.to_beziers().unwrap()).collect()
}

#[test]
fn the_middle_of_a_grid_is_a_part() {
    let line = |i| format!("M{0} {1}h10M{1} {0}v10", i % 3 * 10, i / 3 * 10);
    assert_parts(&path(&(0..12).map(line).collect::<String>()), 900.0, 9);
    assert_parts(&squares(3, |_, _| true), 900.0, 9);
    let framed = [path("M0 0H30V30H0Z"), squares(3, |x, y| (x + y) % 2 == 0)].concat();
    assert_parts(&framed, 900.0, 9);
    assert_eq!(parts(&framed).region.contours().len(), 1);
}

#[test]
fn the_bottom_of_an_unfolded_box_is_a_part() {
    let net = squares(3, |x, y| x == 1 || y == 1);
    assert_parts(&net, 500.0, 5);
    assert_parts(&exploded(&net), 500.0, 5);
}

#[test]
fn ends_may_overlap_overrun_and_cross() {
    for data in [
        "M5 0H10V10H0V0H5.2",
        "M0 0H10V10H0V-0.1",
        "M0 0H6M4 0H10M10 0V10H0V0",
        "M-1 0H11M10 -1V11M11 10H-1M0 11V-1",
        "M0 0H10V10H0V0.009",
    ] {
        assert_parts(&path(data), 100.0, 1);
    }
}

#[test]
fn an_outline_that_is_drawn_twice_is_cut_once() {
    let halves = "M0 0H8M8 0L0 6M0 6V0M0 0H4M4 0H8M8 0L4 3M4 3L0 6M0 6V3M0 3V0";
    assert_parts(&path(halves), 24.0, 1);
    assert_parts(&path("M0 0H8V6H0V0H8V6H0Z"), 48.0, 1);
    let arcs = |count: u32| {
        let sweep = TAU / f64::from(count);
        (0..count).map(move |i| Curve2::arc([0.0; 2], 5.0, f64::from(i) * sweep, sweep).unwrap())
    };
    let plate: Vec<_> = path("M-9 -9H9V9H-9Z").into_iter().chain(arcs(2)).chain(arcs(4)).collect();
    assert_parts(&plate, 324.0 - 25.0 * PI, 1);
}

#[test]
fn outlines_that_cross_are_one_block() {
    assert_parts(&path("M0 0H10V10H0ZM5 5H15V15H5Z"), 175.0, 3);
    assert_parts(&path("M0 0H10V10H0ZM5 5H15V15H5ZM-5 -5H20V20H-5Z"), 450.0, 1);
    // One curve that crosses itself three times.
    assert_parts(&path("M0 0H10V6H4V-2H6V10H0Z"), 88.0, 4);
}

#[test]
fn blocks_alternate_from_the_outside_in() {
    let rings = (1..=5).map(|i| format!("M-{i} -{i}H{i}V{i}H-{i}Z")).collect::<String>();
    assert_parts(&path(&rings), 100.0 - 64.0 + 36.0 - 16.0 + 4.0, 3);
    // A hole with a cross in it, a bridge to it, and a line that dangles.
    assert_parts(&path("M0 0H10V10H0Z M3 3H7V7H3Z M5 2V8M2 5H8 M0 4H3 M1 9H12"), 84.0, 1);
}

#[test]
fn a_hole_that_touches_its_outline_stays_a_hole() {
    let with_hole = |data, center| [path(data), vec![circle(center, 5.0)]].concat();
    let hole = 25.0 * PI;
    assert_parts(&with_hole("M0 0H20V20H0Z", [10.0, 5.0]), 400.0 - hole, 1);
    assert_parts(&with_hole("M0 0H20V10H0Z", [10.0, 5.0]), 200.0 - hole, 2);
    assert_parts(&with_hole("M0 0H10V10H0Z", [5.0, 5.0]), 100.0 - hole, 4);
    assert_parts(&exploded(&with_hole("M0 0H20V10H0Z", [10.0, 5.0])), 200.0 - hole, 2);
    assert_parts(&with_hole("M0 0H20V10H0Z M0 10H20V20H0Z", [10.0, 5.0]), 400.0 - hole, 3);
    assert_parts(&with_hole("M-1 0H21M20 -1V11M21 10H-1M0 11V-1", [10.0, 5.0]), 200.0 - hole, 2);
    assert_parts(&path("M0 0H10V10H0Z M5 0L7 5L5 10L3 5Z"), 80.0, 2);
    assert_parts(&exploded(&path("M0 0H10V10H0Z M0 0L7 3L10 10L3 7Z")), 60.0, 2);
}

fn ring_of_discs() -> Vec<Curve2> {
    let center = |i| (Rotation2::new(f64::from(i) * TAU / 6.0) * Vector2::x() * 10.0).into();
    (0..6).map(|i| circle(center(i), 5.0)).collect()
}

#[test]
fn closed_outlines_that_only_touch_stay_apart() {
    let ring = ring_of_discs();
    assert_parts(&ring, 150.0 * PI, 6);
    assert_parts(&exploded(&ring), 150.0 * PI, 6);
    assert_parts(&[ring.clone(), vec![circle([0.0; 2], 1.0)]].concat(), 151.0 * PI, 7);
    assert_parts(&[ring, path("M-20 -20H20V20H-20Z")].concat(), 1600.0 - 150.0 * PI, 2);

    assert_parts(&squares(5, |x, y| (x + y) % 2 == 0), 1300.0, 13);
}

#[test]
fn closed_outlines_that_only_touch_give_their_even_odd_region() {
    let plate = [path("M0 0H20V20H0Z"), vec![circle([10.0, 5.0], 5.0)]].concat();
    let slanted = [path("M0 0L16 12L4 28L-12 16Z"), vec![circle([5.0, 10.0], 5.0)]].concat();
    for outlines in [squares(5, |x, y| (x + y) % 2 == 0), plate, slanted, ring_of_discs()] {
        let found = parts(&outlines).region;
        let even_odd = Region::new_within(&outlines, FillRule::EvenOdd, TOLERANCE).unwrap();
        let holes = |region: &Region| Vec::from_iter(region.faces().map(|face| face.holes.len()));
        assert_eq!(holes(&found), holes(&even_odd));
        assert_close(found.area(), even_odd.area(), 1e-6);
    }
}

#[test]
fn a_long_row_of_parts_needs_no_deep_stack() {
    let rungs: String = (0..=5000).map(|x| format!("M{x} 0v1")).collect();
    assert_eq!(parts(&path(&(rungs + "M0 0H5000M0 1H5000"))).pieces.len(), 5000);
}

#[test]
fn lines_that_enclose_nothing_give_no_part() {
    assert_parts(&[], 0.0, 0);
    assert_parts(&path("M0 0H10V10M5 -5V5"), 0.0, 0);
}

/// A sheet of boxes that share their sides, with a hole in some.
struct Sheet {
    xs: Vec<f64>,
    ys: Vec<f64>,
    holes: Vec<[f64; 2]>,
}

impl Sheet {
    const WAYS: usize = 7;

    fn new(rng: &mut Rng) -> Self {
        let mut steps = || (0..=rng.u32(1..5)).map(|i| f64::from(10 * i + rng.u32(0..5))).collect();
        let mut sheet = Self { xs: steps(), ys: steps(), holes: Vec::new() };
        let corners = sheet.boxes().into_iter().map(|corners| corners[0]);
        sheet.holes = corners.filter(|_| rng.bool()).map(|[x, y]| [x + 3.0, y + 3.0]).collect();
        sheet
    }

    fn boxes(&self) -> Vec<[[f64; 2]; 4]> {
        let cell = |x: &[f64], y: &[f64]| [[x[0], y[0]], [x[1], y[0]], [x[1], y[1]], [x[0], y[1]]];
        self.xs.windows(2).flat_map(|x| self.ys.windows(2).map(move |y| cell(x, y))).collect()
    }

    /// The points at which each line of the grid meets the others.
    fn rules(&self) -> Vec<Vec<[f64; 2]>> {
        let across = self.ys.iter().map(|&y| self.xs.iter().map(|&x| [x, y]).collect());
        let up = self.xs.iter().map(|&x| self.ys.iter().map(|&y| [x, y]).collect());
        across.chain(up).collect()
    }

    fn polylines(&self, way: usize) -> Vec<Vec<[f64; 2]>> {
        let closed = self.boxes().into_iter().map(|[a, b, c, d]| vec![a, b, c, d, a]);
        let sides = |row: Vec<[f64; 2]>| Vec::from_iter(row.windows(2).map(<[_]>::to_vec));
        let extended = |row: Vec<[f64; 2]>, by: f64| {
            let [start, end] = [row[0], row[row.len() - 1]].map(Point2::from);
            let overrun = (end - start).normalize() * by;
            vec![(start - overrun).into(), (end + overrun).into()]
        };
        let rules = self.rules().into_iter();
        match way {
            0 => closed.collect(),
            1 => closed.flat_map(sides).collect(),
            2 => rules.flat_map(sides).collect(),
            3 => rules.map(|row| extended(row, 0.0)).collect(),
            4 => rules.map(|row| extended(row, 0.5)).collect(),
            5 => rules.flat_map(sides).map(|side| extended(side, 0.5)).collect(),
            _ => closed.step_by(2).chain(rules.map(|row| extended(row, 0.0))).collect(),
        }
    }

    /// The sheet in one of the ways, turned, and with each point moved a little.
    fn drawn(&self, way: usize, rng: &mut Rng) -> Vec<Curve2> {
        let turn = Rotation2::new(if rng.bool() { TAU * rng.f64() } else { 0.0 });
        let noise = if rng.bool() { TOLERANCE / 50.0 } else { 0.0 };
        let mut place = |point: [f64; 2]| {
            turn * Point2::from(point) + Vector2::new(rng.f64() - 0.5, rng.f64() - 0.5) * noise
        };
        let mut curves = Vec::new();
        for points in self.polylines(way) {
            curves.push(Curve2::polyline(points.into_iter().map(&mut place)).unwrap());
        }
        curves.extend(self.holes.iter().map(|&center| circle(place(center).into(), 1.0)));
        rng.shuffle(&mut curves);
        curves
    }
}

#[test]
fn sheets_of_boxes_lose_no_part_however_they_are_drawn() {
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let sheet = Sheet::new(&mut rng);
        let boxes = sheet.boxes();
        let area: f64 = boxes.iter().map(|[a, _, c, _]| (c[0] - a[0]) * (c[1] - a[1])).sum();
        for way in 0..Sheet::WAYS {
            let found = parts(&sheet.drawn(way, &mut rng));
            let holes: usize = found.pieces.iter().map(|piece| piece.contours().len() - 1).sum();
            assert_eq!(
                [found.pieces.len(), holes, found.region.faces().count()],
                [boxes.len(), sheet.holes.len(), 1],
                "seed {seed}, way {way}"
            );
            assert_close(found.region.area(), area - PI * holes as f64, 10.0 * TOLERANCE);
        }
    }
}
