//! A whole curve as one arc of an ellipse about its center, and the plane that a curve lies in.
//!
//! Five points that are spread along the curve fix a conic. The map that takes this to the unit
//! circle is applied to the curve, and the proof for circles does the rest.

use core::f64::consts::TAU;

use nalgebra::{Matrix2, Matrix5, Vector5};

use super::Segment;
use super::circle::{Band, Circle};
use super::runs::Spans;
use super::segment::left;
use crate::curve::{Curve2, Curve3};
use crate::prelude::*;
use crate::real::{direction, safe_norm};

/// How far another form may be from a curve and count as exact, as a share of its largest
/// coordinate. It is half of what an exact edit may move it.
const EXACT: f64 = 5e-13;

/// The points `center + major cos t + ratio left(major) sin t`, counterclockwise from `start`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ellipse {
    pub center: Vector<2>,
    pub major: Vector<2>,
    pub ratio: f64,
    pub start: f64,
    /// Positive, and exactly `TAU` if it is whole.
    pub sweep: f64,
    /// Whether the curve that it stands for runs the other way.
    pub reversed: bool,
}

impl Ellipse {
    /// The one circular arc or circle that connected segments are. There is none for an arc so flat
    /// that its center and angles would not give its ends back.
    pub fn circular(segments: &[Segment<f64>]) -> Option<Self> {
        let (first, last) = (segments.first()?, segments.last()?);
        let (center, radius) = (first.center()?.coords, first.radius()?);
        let size = first.start.coords.amax().max(first.end.coords.amax());
        let sweep: f64 = segments.iter().map(|segment| 4.0 * segment.bulge.atan()).sum();
        let goes_on = |next: &Segment<f64>| {
            let near = |other: Point<f64, 2>| (other.coords - center).amax() <= EXACT * size;
            next.bulge * first.bulge > 0.0 && next.center().is_some_and(near)
        };
        let flat = sweep.abs() < 1.0 && 8.0 * f64::EPSILON * radius > EXACT * size;
        if flat || segments.len() > 2 || !segments[1..].iter().all(goes_on) {
            return None;
        }
        let from = if sweep > 0.0 { first.start } else { last.end }.coords - center;
        let arc = Self::new(center, [radius, 0.0].into(), 1.0, from.y.atan2(from.x));
        arc.swept(sweep, first.start == last.end)
    }

    /// The one elliptic arc that a curve is.
    pub fn of(curve: &Curve2) -> Option<Self> {
        curve.weights()?;
        let spans = Spans::of(curve);
        if (1..spans.beziers.len()).any(|span| spans.jumps_before(span)) {
            return None;
        }
        let (center, axes) = through(spread(&spans))?;
        let (center, axes) = (spans.frame.global::<f64>(&center).coords, axes * spans.frame.unit);
        let (u, v) = (axes.column(0).into_owned(), axes.column(1).into_owned());
        let [a, b] = [u, v].map(|axis| axis / axes.amax());
        let (sin, cos) =
            ((2.0 * a.dot(&b)).atan2(a.norm_squared() - b.norm_squared()) / 2.0).sin_cos();
        let major = u * cos + v * sin;
        let ratio = (safe_norm(&(v * cos - u * sin)) / safe_norm(&major)).min(1.0);

        let size = safe_norm(&major);
        let to_circle = Matrix2::from_rows(
            &[major, left(&major) / ratio].map(|axis| (axis / size / size).transpose()),
        );
        let round = curve.transform_affine(&Matrix2::identity(), -center).ok()?;
        let round = round.transform_affine(&to_circle, [0.0; 2]).ok()?;
        let width = EXACT * curve.control_bounds().magnitude() / size;
        let sweep = unit_sweep(&round, width).filter(|_| width >= 8.0 * f64::EPSILON)?;
        let from = if sweep > 0.0 { round.start() } else { round.end() };
        Self::new(center, major, ratio, from.y.atan2(from.x)).swept(sweep, curve.is_closed())
    }

    fn new(center: Vector<2>, major: Vector<2>, ratio: f64, start: f64) -> Self {
        Self { center, major, ratio, start, sweep: TAU, reversed: false }
    }

    /// Angles cannot tell of more than a turn, nor tell a sliver or its complement from a full one.
    fn swept(self, sweep: f64, closed: bool) -> Option<Self> {
        const SLIVER: f64 = 1e-6;
        let (reversed, sweep) = (sweep < 0.0, sweep.abs());
        match closed {
            true => ((sweep - TAU).abs() < 1.0).then_some(Self { start: 0.0, reversed, ..self }),
            false => {
                (SLIVER..TAU - SLIVER).contains(&sweep).then_some(Self { sweep, reversed, ..self })
            }
        }
    }
}

/// Five points at about equal steps along a curve, which leave out its end.
fn spread(spans: &Spans<f64>) -> [Vector<2>; 5] {
    let steps = (0..8).map(|step| f64::from(step) / 8.0);
    let samples = spans.beziers.iter().flat_map(|span| steps.clone().map(|t| span.eval(t)));
    let (samples, mut lengths) = (samples.collect::<Vec<_>>(), vec![0.0]);
    for (i, pair) in samples.windows(2).enumerate() {
        lengths.push(lengths[i] + (pair[1] - pair[0]).norm());
    }
    let (mut least, count) = (0, samples.len());
    [0, 1, 2, 3, 4].map(|fifth| {
        let goal = lengths[count - 1] * fifth as f64 / 4.5;
        let index =
            lengths.partition_point(|&length| length < goal).clamp(least, count - 5 + fifth);
        least = index + 1;
        samples[index]
    })
}

/// The center and two conjugate radii of the ellipse through five points, if they lie on one.
fn through(points: [Vector<2>; 5]) -> Option<(Vector<2>, Matrix2<f64>)> {
    // In these coordinates the points are well spread, and the origin is inside the ellipse.
    let origin = points.iter().sum::<Vector<2>>() / 5.0;
    let basis = Matrix2::from_columns(&[points[3] - points[1], points[2] - origin]);
    let inverse = basis.try_inverse()?;
    let rows = points.map(|point| {
        let [x, y]: [f64; 2] = (inverse * (point - origin)).into();
        Vector5::new(x * x, 2.0 * x * y, y * y, 2.0 * x, 2.0 * y).transpose()
    });
    let [a, b, c, d, e]: [f64; 5] =
        Matrix5::from_rows(&rows).lu().solve(&Vector5::repeat(1.0))?.into();
    let (form, linear) = (Matrix2::new(a, b, b, c), Vector::<2>::new(d, e));
    let center = -form.try_inverse()? * linear;
    // Completing the square: a (x + b y / a)² + (c - b² / a) y² = level.
    let level = 1.0 - linear.dot(&center);
    let [wide, high] = [a, c - b * b / a].map(|factor| (level / factor).sqrt());
    let radii = basis * Matrix2::new(wide, -high * b / a, 0.0, high);
    radii.iter().all(|entry| entry.is_finite()).then(|| (origin + basis * center, radii))
}

/// The signed angle that a curve sweeps, if it runs round the unit circle within `width`.
fn unit_sweep(curve: &Curve2, width: f64) -> Option<f64> {
    let (spans, spoke) = (Spans::of(curve), direction(&curve.start().coords)?);
    let (origin, radius) =
        (spans.frame.local(&Point::from(spoke)), spans.frame.local_distance(1.0));
    let band = Band { width: width * radius, rounding: width * radius };
    [1.0, -1.0].into_iter().find_map(|side| {
        let circle = Circle { origin, tangent: left(&spoke) * side, curvature: side / radius };
        circle.follow(&spans.beziers, band)
    })
}

/// The upward unit normal of a plane that holds a curve. It is that of the xy plane if it can be.
pub(crate) fn plane_normal(curve: &Curve3) -> Option<Vector<3>> {
    let (points, bounds) = (curve.control_points(), curve.control_bounds());
    let offsets = || points.iter().map(|point| point - points[0]);
    let longest = |a: &Vector<3>, b: &Vector<3>| a.amax().total_cmp(&b.amax());
    let holds = |normal: &Vector<3>| {
        offsets().all(|offset| offset.dot(normal).abs() <= EXACT / 8.0 * bounds.magnitude())
    };
    let tilted = || {
        let along = direction(&offsets().max_by(longest)?)?;
        // A line lies in many planes.
        let any = along.cross(&Vector::ith(along.iamin(), 1.0));
        let normals = [any, offsets().map(|offset| along.cross(&offset)).max_by(longest)?];
        normals.iter().filter_map(direction).find(holds)
    };
    let normal = Some(Vector::z()).filter(holds).or_else(tilted)?;
    Some(if normal.z < 0.0 { -normal } else { normal })
}
