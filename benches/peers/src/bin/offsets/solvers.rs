//! One offset or stroke, done by each crate.

use cavalier_contours::polyline::{PlineSource, PlineSourceMut, Polyline};
use cavalier_contours::shape_algorithms::{Shape, ShapeOffsetOptions};
use curvo::prelude::{CurveOffsetCornerType, CurveOffsetOption, Offset};
use deboor::arcs::Segment;
use deboor::offset::Stroke;
use deboor::region::FillRule;
use deboor::{Curve2, Region};
use deboor_peers::{Runner, runner, to_curvo2};
use kurbo::{BezPath, ParamCurve, PathSeg, StrokeOpts};
use linesweeper::{BinaryOp, binary_op};

#[derive(Clone)]
pub struct Job {
    pub curves: Vec<Curve2>,
    /// Whether the curves are stroked, and not the outlines of a region.
    pub stroke: bool,
    pub distance: f64,
    pub tolerance: f64,
}

pub type Contours = Vec<Vec<Curve2>>;

/// The work alone, on input in the crate's own types; and its result in ours.
pub type Solver<'a> = (Runner<'a>, Option<Contours>);

fn solver<'a, R>(
    work: impl Fn() -> R + 'a,
    read: impl FnOnce(R) -> Option<Contours>,
) -> Solver<'a> {
    let found = read(work());
    (runner(work), found)
}

impl Job {
    pub fn solver(&self, name: &str) -> Solver<'_> {
        match name {
            "deboor" => self.deboor(None),
            "offset alone" => self.deboor(self.region().ok()),
            "kurbo" => self.kurbo(),
            "cavalier" => self.cavalier(),
            "curvo" => self.curvo(),
            _ => panic!("{name} is not deboor, kurbo, cavalier or curvo"),
        }
    }

    fn region(&self) -> deboor::Result<Region> {
        Region::new(&self.curves, FillRule::NonZero)
    }

    fn deboor(&self, ready: Option<Region>) -> Solver<'_> {
        let work = move || match &ready {
            _ if self.stroke => {
                Stroke::new(2.0 * self.distance).outline(&self.curves, self.tolerance)
            }
            Some(region) => region.offset(self.distance, self.tolerance),
            None => self.region()?.offset(self.distance, self.tolerance),
        };
        solver(work, |region| {
            Some(region.ok()?.contours().iter().map(|c| c.edges().to_vec()).collect())
        })
    }

    /// A region grows by the stroke of its outlines, and shrinks by it.
    fn kurbo(&self) -> Solver<'_> {
        let (mut path, point) = (BezPath::new(), |p: &deboor::nalgebra::Point2<f64>| (p.x, p.y));
        for curve in &self.curves {
            let plain = curve.degree() <= 3 && !curve.is_rational();
            let spans = if plain {
                curve.clone()
            } else {
                curve.approximate(3, self.tolerance / 8.0).unwrap()
            };
            path.move_to(point(&curve.start()));
            for span in spans.to_beziers().unwrap() {
                match span.control_points() {
                    [_, a, b] => path.quad_to(point(a), point(b)),
                    [_, a, b, c] => path.curve_to(point(a), point(b), point(c)),
                    _ => path.line_to(point(&span.end())),
                }
            }
            if curve.is_closed() {
                path.close_path();
            }
        }
        let inside = if self.stroke { BezPath::new() } else { path.clone() };
        let work = move || {
            let pen = kurbo::Stroke::new(2.0 * self.distance.abs());
            let band = kurbo::stroke(&path, &pen, &StrokeOpts::default(), self.tolerance / 2.0);
            let operation =
                if self.distance < 0.0 { BinaryOp::Difference } else { BinaryOp::Union };
            binary_op(&inside, &band, linesweeper::FillRule::NonZero, operation)
        };
        let edge = |segment: PathSeg| {
            let points = match segment {
                PathSeg::Line(line) => vec![line.start(), line.end()],
                PathSeg::Quad(quad) => vec![quad.p0, quad.p1, quad.p2],
                PathSeg::Cubic(cubic) => vec![cubic.p0, cubic.p1, cubic.p2, cubic.p3],
            };
            Curve2::bezier(points.iter().map(|p| [p.x, p.y])).ok()
        };
        solver(work, |found| {
            found.ok()?.contours().map(|c| c.path.segments().map(edge).collect()).collect()
        })
    }

    /// It takes clean outlines of lines and arcs, so it gets those of our region, and no strokes.
    fn cavalier(&self) -> Solver<'_> {
        let region = self.region().ok().filter(|_| !self.stroke);
        let Some(region) = region else { return solver(|| (), |()| None) };
        let polyline = |contour: &deboor::Contour<f64, 2>| {
            let mut polyline = Polyline::new_closed();
            // Span by span, lest one arc stand for many lines.
            let spans = contour.edges().iter().flat_map(|edge| edge.to_beziers().unwrap());
            for arc in spans.flat_map(|span| span.to_arcs(self.tolerance / 2.0).unwrap()) {
                // It takes no arc of over half a turn.
                let halves = arc.to_curve().unwrap().eval(0.5).unwrap();
                let bulge =
                    if arc.bulge.abs() > 1.0 { (arc.bulge.atan() / 2.0).tan() } else { arc.bulge };
                polyline.add(arc.start.x, arc.start.y, bulge);
                if bulge != arc.bulge {
                    polyline.add(halves.x, halves.y, bulge);
                }
            }
            polyline
        };
        let polylines: Vec<Polyline> = region.contours().iter().map(polyline).collect();
        let work = move || {
            Shape::from_plines(polylines.clone())
                .parallel_offset(-self.distance, &ShapeOffsetOptions::default())
        };
        solver(work, |shape| {
            let edges = |polyline: &Polyline| {
                let segments = polyline.iter_segments().map(|(from, to)| Segment {
                    start: [from.x, from.y].into(),
                    end: [to.x, to.y].into(),
                    bulge: from.bulge,
                });
                segments.map(|segment| segment.to_curve().ok()).collect()
            };
            shape
                .ccw_plines
                .iter()
                .chain(&shape.cw_plines)
                .map(|indexed| edges(&indexed.polyline))
                .collect()
        })
    }

    /// It offsets each outline by itself, and removes no loops.
    fn curvo(&self) -> Solver<'_> {
        let region = self.region().ok().filter(|_| !self.stroke);
        let Some(region) = region else { return solver(|| (), |()| None) };
        let curves: Vec<_> =
            region.contours().iter().map(|c| to_curvo2(&c.to_curve().unwrap())).collect();
        let options = CurveOffsetOption::default()
            .with_distance(self.distance)
            .with_corner_type(CurveOffsetCornerType::Round);
        let work = move || {
            curves
                .iter()
                .map(|curve| curve.offset(options.clone()).ok())
                .collect::<Option<Vec<_>>>()
        };
        let edge = |span: &curvo::prelude::NurbsCurve2D<f64>| {
            let (points, knots) =
                (span.dehomogenized_control_points(), span.knots().as_slice().to_vec());
            Curve2::rational(
                span.degree(),
                knots,
                points.iter().map(|p| [p.x, p.y]),
                span.weights(),
            )
            .ok()
        };
        solver(work, |found| {
            found?
                .iter()
                .flatten()
                .map(|rim| rim.spans().iter().map(|span| edge(span.curve())).collect())
                .collect()
        })
    }
}
