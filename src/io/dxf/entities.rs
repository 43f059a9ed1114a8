//! The geometry of lines, conics, polylines and block references.

use alloc::format;
use core::f64::consts::{FRAC_PI_2, TAU};

use nalgebra::{Matrix3, Matrix3x2};

use super::groups::Value;
use super::record::Record;
use super::spline::CLOSED;
use crate::arcs::outline::{Leg, Outline, polyline};
use crate::curve::{Curve, Curve3};
use crate::io::file::{Affine, Parsed};
use crate::prelude::*;
use crate::real::direction;

/// Angles that differ by less, in radians, are the same: files keep ten decimals or more as a rule.
pub(super) const SAME_ANGLE: f64 = 1e-9;

/// A sweep that passes a full turn by less has had its ends rounded, to three decimals at worst,
/// and is no sliver.
const OVERSHOOT: f64 = 1e-3;

const SPATIAL: i64 = 8;
const MESH: i64 = 16 | 64;
/// Marks a vertex of the control frame of a smoothed polyline, which is not on the curve.
const FRAME_VERTEX: i64 = 16;

/// The unit extrusion direction. Some programs write zero for the default.
fn normal(record: &Record) -> Parsed<Vector<3>> {
    Ok(direction(&record.point_or(210, Vector::z())?).unwrap_or(Vector::z()))
}

pub(super) fn object_axes(record: &Record) -> Parsed<Matrix3<f64>> {
    Ok(axes_about(normal(record)?))
}

/// The axes of the object coordinate system about a unit `z`, by the "arbitrary axis algorithm".
pub(super) fn axes_about(z: Vector<3>) -> Matrix3<f64> {
    let pole: Vector<3> = if z.xy().amax() < 1.0 / 64.0 { Vector::y() } else { Vector::z() };
    let x = pole.cross(&z).normalize();
    Matrix3::from_columns(&[x, z.cross(&x), z])
}

pub(super) fn line(record: &Record) -> Parsed<Curve3> {
    Ok(polyline([record.point(10, "start")?, record.point(11, "end")?].into_iter())?)
}

pub(super) fn circle(record: &Record) -> Parsed<Curve3> {
    circular(record, 0.0, TAU)
}

/// By way of quarter turns, right angles stay exact.
pub(super) fn radians(degrees: f64) -> f64 {
    degrees / 90.0 * FRAC_PI_2
}

pub(super) fn arc(record: &Record) -> Parsed<Curve3> {
    let (start, end) = (record.number(50, "start angle")?, record.number(51, "end angle")?);
    let turn = radians(end - start);
    let sweep = if turn.abs() <= SAME_ANGLE { turn.max(0.0) } else { sweep(record, turn, 0.0) };
    circular(record, radians(start % 360.0), sweep)
}

pub(super) fn radius(record: &Record) -> Parsed<f64> {
    let radius = record.number(40, "radius")?;
    if radius < 0.0 {
        record.repair(format!("its radius is {radius}, which is negative; the sign was dropped"));
    }
    Ok(radius.abs())
}

fn circular(record: &Record, start: f64, sweep: f64) -> Parsed<Curve3> {
    let (axes, radius) = (object_axes(record)?, radius(record)?);
    let [x, y] = [0, 1].map(|axis| axes.column(axis) * radius);
    conic(axes * record.point(10, "centre")?, [x, y], start, sweep)
}

pub(super) fn ellipse(record: &Record) -> Parsed<Curve3> {
    record.point(11, "major axis")?;
    let major = record.point_or(11, Vector::zeros())?;
    let minor = normal(record)?.cross(&major) * record.number(40, "ratio of its axes")?;
    let (start, end) = (record.number_or(41, 0.0)?, record.number_or(42, TAU)?);
    // Digits may be cut off and not rounded, which moves each end toward 0 by up to one unit.
    let [first, last] = [start, end].map(|parameter| last_digit(record, parameter));
    let rounding = if start * end < 0.0 { first + last } else { first.max(last) };
    conic(record.point(10, "centre")?, [major, minor], start, sweep(record, end - start, rounding))
}

/// One unit in the last digit of an ellipse's `parameter`, if both have as many digits as the longer.
/// With fewer than three digits they were meant as they stand.
fn last_digit(record: &Record, parameter: f64) -> f64 {
    let count = |text: &[u8]| {
        let mantissa = text.iter().take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'));
        mantissa.filter(|byte| byte.is_ascii_digit()).skip_while(|&&digit| digit == b'0').count()
    };
    let digits = record.all(41).chain(record.all(42)).map(|group| match group.value {
        Value::Text(text) => count(text),
        Value::Number(value) => count(format!("{value:e}").as_bytes()),
    });
    match digits.max() {
        Some(digits @ 3..) => 10.0_f64.powf(parameter.abs().log10().floor() + 1.0 - digits as f64),
        _ => 0.0,
    }
}

/// The counterclockwise sweep between two angles that differ by `turn`. Equal ones mean a full
/// turn, and so do those that are a turn apart but for their `rounding`.
pub(super) fn sweep(record: &Record, turn: f64, rounding: f64) -> f64 {
    let (sweep, excess) = (turn.rem_euclid(TAU), turn.abs() - TAU);
    let sliver = if turn >= TAU { OVERSHOOT } else { SAME_ANGLE };
    if sweep <= sliver || sweep >= TAU - SAME_ANGLE {
        TAU
    } else if excess.abs() <= rounding {
        record.repair("its ends are a full turn apart but for rounding; it was closed");
        TAU
    } else {
        sweep
    }
}

/// An elliptic arc that may have collapsed to a line or a point.
pub(super) fn conic(
    center: Vector<3>,
    [x, y]: [Vector<3>; 2],
    start: f64,
    sweep: f64,
) -> Parsed<Curve3> {
    let unit = if sweep == 0.0 {
        polyline([[start.cos(), start.sin()].into(); 2].into_iter())
    } else {
        Curve::arc([0.0; 2], 1.0, start, sweep)
    };
    Ok(unit?.transform_affine(&Matrix3x2::from_columns(&[x, y]), center)?)
}

pub(super) fn light_polyline(record: &Record) -> Parsed<Curve3> {
    let (vertices, closed) = (record.points(10, 42)?, record.integer(70)? & CLOSED != 0);
    bulged(&vertices, closed, &object_axes(record)?, record.optional(38))
}

/// A `POLYLINE`, whose vertices are records of their own.
pub(super) struct HeavyPolyline {
    flags: i64,
    axes: Matrix3<f64>,
    /// If the polyline states none, its first vertex does.
    elevation: Option<f64>,
    /// In the plane, the third number of each is its bulge.
    vertices: Vec<Vector<3>>,
}

impl HeavyPolyline {
    pub fn new(record: &Record) -> Parsed<Self> {
        let elevation = [30, 38].into_iter().find(|&code| record.has(code));
        let elevation = elevation.map(|code| record.optional(code));
        let (flags, axes) = (record.integer(70)?, object_axes(record)?);
        Ok(Self { flags, axes, elevation, vertices: Vec::new() })
    }

    pub fn is_mesh(&self) -> bool {
        self.flags & MESH != 0
    }

    pub fn push(&mut self, vertex: &Record) -> Parsed<()> {
        vertex.check_intact()?;
        if !self.is_mesh() && vertex.integer(70)? & FRAME_VERTEX == 0 {
            let mut point = vertex.point(10, "position for a vertex")?;
            if self.flags & SPATIAL == 0 {
                self.elevation.get_or_insert(point.z);
                point.z = vertex.optional(42);
            }
            self.vertices.push(point);
        }
        Ok(())
    }

    pub fn finish(self) -> Parsed<Curve3> {
        let (mut vertices, closed) = (self.vertices, self.flags & CLOSED != 0);
        if self.flags & SPATIAL == 0 {
            return bulged(&vertices, closed, &self.axes, self.elevation.unwrap_or(0.0));
        }
        let first = *vertices.first().ok_or("it has no vertices")?;
        if vertices.len() == 1 || closed && vertices.last() != Some(&first) {
            vertices.push(first);
        }
        Ok(polyline(vertices.into_iter())?)
    }
}

/// The plane polyline through `vertices`, each given as x, y and the bulge of the segment after it.
pub(super) fn bulged(
    vertices: &[Vector<3>],
    closed: bool,
    axes: &Matrix3<f64>,
    z: f64,
) -> Parsed<Curve3> {
    let (first, last) = vertices.first().zip(vertices.last()).ok_or("it has no vertices")?;
    let mut outline = Outline::new(first.xy());
    for pair in vertices.windows(2) {
        outline.push(segment(&pair[0], &pair[1]), pair[1].xy());
    }
    if closed || vertices.len() == 1 {
        outline.close(segment(last, first));
    }
    Ok(outline
        .to_curve()?
        .transform_affine(&axes.fixed_columns::<2>(0).into(), axes.column(2) * z)?)
}

fn segment(from: &Vector<3>, to: &Vector<3>) -> Leg {
    let (half_chord, bulge) = ((to.xy() - from.xy()) / 2.0, from.z);
    // The bulge is the arc's height over half its chord, and the tangent of a quarter of its sweep.
    if bulge.abs() <= f64::EPSILON || from.xy() == to.xy() {
        return Leg::Line;
    }
    let (tan, cot) = (bulge.abs(), 1.0 / bulge.abs());
    let half_sweep = [(cot - tan) / (cot + tan), 2.0 / (cot + tan)];
    Leg::Arc { rise: Vector::<2>::new(half_chord.y, -half_chord.x) * bulge.signum(), half_sweep }
}

/// Where an `INSERT` puts the copies of its block.
pub(super) struct Grid {
    /// From the grid's own axes to the coordinates around it.
    frame: Affine<3>,
    scale: Vector<3>,
    /// The numbers of columns and of rows.
    counts: [usize; 2],
    spacing: [f64; 2],
}

impl Grid {
    pub fn new(record: &Record) -> Parsed<Self> {
        let position = record.point_or(10, [0.0, 0.0, record.optional(38)])?;
        let frame = Affine::linear(object_axes(record)?)
            * Affine::translation(position)
            * Affine::rotation(record.number_or(50, 0.0)?);
        let [x, y, z] = [41, 42, 43].map(|code| record.number_or(code, 1.0));
        // Programs that know only the plane write a z scale of 0.
        let scale = [x?, y?, z.map(|z| if z == 0.0 { 1.0 } else { z })?].into();
        let count = |code| match record.integer(code)? {
            count @ ..0 => Parsed::Err(format!("its array has {count} rows or columns").into()),
            count => Ok(usize::try_from(count).unwrap_or(usize::MAX).max(1)),
        };
        let spacing = [record.number_or(44, 0.0)?, record.number_or(45, 0.0)?];
        let mut counts = [count(70)?, count(71)?];
        // Rows or columns with no space between them are one.
        for (count, spacing) in counts.iter_mut().zip(spacing) {
            if spacing == 0.0 {
                *count = 1;
            }
        }
        Ok(Self { frame, scale, counts, spacing })
    }

    pub fn copies(&self) -> usize {
        self.counts[0].saturating_mul(self.counts[1])
    }

    /// The map of each copy, row by row, for a block with the base point `base`.
    pub fn maps(&self, base: Vector<3>) -> impl Iterator<Item = Affine<3>> {
        let block = Affine::scale(self.scale) * Affine::translation(-base);
        (0..self.copies()).map(move |index| {
            let (column, row) = ((index % self.counts[0]) as f64, (index / self.counts[0]) as f64);
            let offset = [column * self.spacing[0], row * self.spacing[1], 0.0];
            self.frame * Affine::translation(offset) * block
        })
    }
}
