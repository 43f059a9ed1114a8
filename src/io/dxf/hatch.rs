//! The boundary of a `HATCH`.
//!
//! Its groups are read in order: 92 starts a loop, which is a polyline or a list of edges that each
//! start with 72, and 75 ends the last loop. All of it lies in the object coordinate system.

use alloc::format;
use core::f64::consts::TAU;

use nalgebra::Matrix3;

use super::entities::{SAME_ANGLE, bulged, conic, line, object_axes, radians, radius, sweep};
use super::groups::Group;
use super::record::Record;
use super::spline::spline;
use crate::curve::Curve3;
use crate::io::Style;
use crate::io::file::Parsed;
use crate::prelude::*;
use crate::real::safe_norm;
use crate::region::FillRule;

// The flags of a loop.
const EXTERNAL: i64 = 1;
const POLYLINE: i64 = 2;
/// Marks an island that lies directly within an external loop.
const OUTERMOST: i64 = 16;

// The styles of a hatch, other than to fill every second level of islands.
const OUTER_STYLE: i64 = 1;
const IGNORE_STYLE: i64 = 2;

/// The gap between edges that is closed without a word, as a share of the loop's size: their
/// numbers were rounded to six digits at worst.
const GAP: f64 = 1e-5;

/// The fill of a hatch whose entity has the style `line`.
pub(super) fn style(line: &Style) -> Style {
    let (fill, color_number) = (line.stroke, line.color_number);
    Style { stroke: None, fill, fill_rule: FillRule::EvenOdd, color_number, ..Style::default() }
}

/// The groups before the first `code`, and the runs that each start with one.
fn split<'g, 'a>(
    groups: &'g [Group<'a>],
    code: i32,
) -> (&'g [Group<'a>], impl Iterator<Item = &'g [Group<'a>]>) {
    let first = groups.iter().position(|group| group.code == code).unwrap_or(groups.len());
    (&groups[..first], groups[first..].chunk_by(move |_, next| next.code != code))
}

/// One closed curve for each loop that bounds the fill.
pub(super) fn loops(record: &Record) -> Parsed<Vec<Curve3>> {
    let first = record.groups.iter().position(|group| group.code == 92);
    let (head, rest) = record.groups.split_at(first.ok_or("it has no boundary")?);
    let count = rest.iter().position(|group| matches!(group.code, 75 | 98));
    let axes = record.part(head.iter().copied(), object_axes)?;
    let elevation = record.part(head.iter().copied(), |head| head.optional(30));
    let paths = split(&rest[..count.unwrap_or(rest.len())], 92).1.collect();
    let mut loops = Vec::new();
    for groups in in_style(record, paths)? {
        for curve in record.part(groups.iter().copied(), boundary)? {
            loops.push(curve.transform_affine(&axes, axes.column(2) * elevation)?);
        }
    }
    Ok(loops)
}

/// The loops that count in the hatch's style. As in ezdxf, their flags tell how deep they lie.
fn in_style<'g, 'a>(record: &Record, paths: Vec<&'g [Group<'a>]>) -> Parsed<Vec<&'g [Group<'a>]>> {
    let (wanted, levels) = match record.or_ignored(record.integer(75)) {
        OUTER_STYLE => (EXTERNAL | OUTERMOST, 2),
        IGNORE_STYLE => (EXTERNAL, 1),
        _ => return Ok(paths),
    };
    let mut kept = Vec::new();
    let mut has_external = false;
    for &path in &paths {
        let flags = record.value(&path[0])? as i64;
        has_external |= flags & EXTERNAL != 0;
        if flags & wanted != 0 {
            kept.push(path);
        }
    }
    if has_external {
        return Ok(kept);
    }
    if paths.len() > levels {
        record.repair("no loop is flagged as external, so its style was ignored");
    }
    Ok(paths)
}

fn boundary(path: &Record) -> Parsed<Vec<Curve3>> {
    if !(path.has(10) || path.has(11)) {
        path.repair("a loop without points was passed over");
        return Ok(Vec::new());
    } else if path.integer(92)? & POLYLINE != 0 {
        return Ok(vec![bulged(&path.points(10, 42)?, true, &Matrix3::identity(), 0.0)?]);
    }
    let stored: Vec<_> = split(&path.groups, 72).1.collect();
    let mut edges = Vec::new();
    for groups in &stored {
        // An arc that is a loop by itself can only be meant as a whole one.
        if stored.len() == 1 || !path.part(groups.iter().copied(), is_empty_arc)? {
            edges.push(path.part(groups.iter().copied(), edge)?);
        }
    }
    let bounds = edges.iter().map(Curve3::control_bounds).reduce(|a, b| a.union(&b));
    let gap = (GAP * bounds.map_or(0.0, |bounds| bounds.size().max())).max(f64::MIN_POSITIVE);
    let bridge = |run: &mut Vec<Curve3>, to: Point<f64, 3>| {
        let from = run[run.len() - 1].end();
        if distance(from, to) > gap {
            path.repair("a gap in its boundary was closed by a line");
            run.push(Curve3::line(from, to)?);
        }
        Result::Ok(())
    };
    // Edges are stored in order but in either direction, and one list may hold several loops.
    let (mut runs, mut edges) = (Vec::<Vec<Curve3>>::new(), edges.into_iter().peekable());
    while let Some(edge) = edges.next() {
        let goes_on = |run: &&mut Vec<Curve3>| {
            let end = run[run.len() - 1].end();
            distance(end, run[0].start()) > gap || reach(end, &edge) <= gap
        };
        if let Some(run) = runs.last_mut().filter(goes_on) {
            let end = run[run.len() - 1].end();
            let backward = distance(end, edge.end()) < distance(end, edge.start());
            let edge = if backward { edge.reverse()? } else { edge };
            bridge(run, edge.start())?;
            run.push(edge);
        } else {
            let backward = |next| reach(edge.start(), next) + gap < reach(edge.end(), next);
            runs.push(vec![if edges.peek().is_some_and(backward) {
                edge.reverse()?
            } else {
                edge
            }]);
        }
    }
    let closed = |mut run: Vec<Curve3>| {
        let start = run[0].start();
        bridge(&mut run, start)?;
        Ok(Curve3::join_many(&run, 2.0 * gap)?.close(2.0 * gap)?)
    };
    runs.into_iter().map(closed).collect()
}

fn distance(a: Point<f64, 3>, b: Point<f64, 3>) -> f64 {
    safe_norm(&(a - b))
}

/// The distance to the nearer end of an edge.
fn reach(from: Point<f64, 3>, edge: &Curve3) -> f64 {
    distance(from, edge.start()).min(distance(from, edge.end()))
}

/// Whether an edge is a circular or elliptic arc between equal angles.
fn is_empty_arc(edge: &Record) -> Parsed<bool> {
    if !matches!(edge.integer(72)?, 2 | 3) {
        return Ok(false);
    }
    let turn = edge.number(51, "end angle")? - edge.number(50, "start angle")?;
    Ok(radians(turn).abs() <= SAME_ANGLE)
}

fn edge(edge: &Record) -> Parsed<Curve3> {
    match edge.integer(72)? {
        1 => line(edge),
        2 => elliptic(edge, Vector::x() * radius(edge)?, 1.0),
        3 => elliptic(edge, edge.point(11, "major axis")?, edge.number(40, "ratio of its axes")?),
        4 => edge.part(edge.groups.iter().filter_map(as_in_spline), spline),
        other => Err(format!("it has an edge of the unknown type {other}").into()),
    }
}

/// The ends are polar angles from the major axis, not parameters, and are counted in the
/// direction in which the edge runs.
fn elliptic(edge: &Record, major: Vector<3>, ratio: f64) -> Parsed<Curve3> {
    let side = if edge.number_or(73, 1.0)? == 0.0 { -ratio } else { ratio };
    let (start, end) = (edge.number(50, "start angle")?, edge.number(51, "end angle")?);
    let parameter = |degrees: f64| match radians(degrees % 360.0) {
        angle if ratio == 1.0 => angle,
        angle => angle.sin().atan2(ratio.abs() * angle.cos()),
    };
    let sweep = match sweep(edge, radians(end - start), 0.0) {
        TAU => TAU,
        _ => (parameter(end) - parameter(start)).rem_euclid(TAU),
    };
    let minor = Vector::<3>::z().cross(&major) * side;
    conic(edge.point(10, "centre")?, [major, minor], parameter(start), sweep)
}

/// A group of a spline edge, under the code that it has in a `SPLINE`.
fn as_in_spline<'a>(group: &Group<'a>) -> Option<Group<'a>> {
    let code = match group.code {
        94 => 71,
        // Periodic is 1 here, which stands for closed there.
        74 => 70,
        42 => 41,
        code @ (10..=23 | 40) => code,
        _ => return None,
    };
    Some(Group { code, ..*group })
}
