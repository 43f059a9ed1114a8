//! Parts of two patches that are flat and nearly parallel.
//!
//! The height of one above the other is a smooth function of its parameters, and so are the parameters
//! of its foot. These are interpolated to well within the tolerance, which takes the curvature that
//! both share out of the problem. The Bernstein coefficients of the height then settle a cell: it is
//! clear of zero; it is within the tolerance all over; it rises along a parameter, so that its zeros
//! make a graph; or it is a valley whose floor is within the tolerance. Otherwise the cell is halved.

use nalgebra::Vector3;

use super::foot::{Foot, point_on};
use super::pair::{Pair, Place, place};
use super::part::{Part, are_apart};
use crate::numeric::bernstein::{self, Coefficients};
use crate::numeric::control::Control;
use crate::numeric::lobatto::{NODES, ORDER, interpolate};
use crate::numeric::patch::{Cell, Lines, Patch};
use crate::numeric::roots::roots;
use crate::numeric::subdivision::subdivide;
use crate::numeric::work::Work;
use crate::prelude::*;

/// A cell is level below this many tolerances, and clear above one. The overlap ends the halving.
const LEVEL: f64 = 2.0;

/// A foot must be this many tolerances inside its patch to count. The borders are searched by themselves.
const INSIDE: f64 = 4.0;

#[derive(Default)]
pub(super) struct Clues {
    /// Places on or near curves in which the patches cross.
    pub seeds: Vec<Place>,
    /// Places on or near curves along which they touch.
    pub valleys: Vec<Place>,
    /// Small cells in which they are tangent and within the tolerance, each with its radius.
    pub levels: Vec<(Place, f64)>,
    pub shares_area: bool,
}

/// Adds what two parts hold, and tells whether they were small enough for that.
pub(super) fn examine(
    pair: &Pair,
    parts: [&Part; 2],
    work: &mut Work,
    found: &mut Clues,
) -> Result<bool> {
    // The parameters of a foot are smooth only away from a pole.
    let key = |part: &Part| (!has_pole(part), part.size());
    let side = usize::from(key(parts[1]) < key(parts[0]));
    let (own, other) = (parts[side], parts[1 - side]);
    let size = own.size();
    if size > 4.0 * other.size() {
        return Ok(false);
    }
    work.spend(ORDER * ORDER * other.patch.controls.len())?;
    let mut examination = Examination { pair, side, other, found };
    match examination.heights(own) {
        Some((heights, true)) => {
            let whole = Heights { values: heights, cell: own.cell, is_whole: true };
            subdivide(whole, work, |heights, work| examination.settle(heights, work)).map(|()| true)
        }
        Some((_, false)) => Ok(true),
        // Around a point to which both shrink, the tolerance is reached before the functions are smooth.
        None if size.max(other.size()) <= pair.longest_touch() / 64.0 => {
            examination.found.levels.push((examination.place(own.center(), other.center()), size));
            Ok(true)
        }
        None => Ok(false),
    }
}

fn has_pole(part: &Part) -> bool {
    let [a, b, c, d] = part.patch.corners().map(|(index, _)| part.points[index]);
    let least = part.lengths[0].min(part.lengths[1]) / 1024.0;
    [a - b, b - d, d - c, c - a].iter().any(|side| side.amax() <= least)
}

/// The height and the parameters of the foot, over a cell of one patch.
struct Heights {
    values: Patch<3>,
    cell: Cell,
    /// Whether it is a whole part, or lies in one that is level all over.
    is_whole: bool,
}

struct Examination<'a> {
    pair: &'a Pair<'a>,
    /// The patch whose parameters the functions have.
    side: usize,
    other: &'a Part,
    found: &'a mut Clues,
}

impl Examination<'_> {
    fn place(&self, own: Vector<2>, other: Vector<2>) -> Place {
        let point = point_on(self.pair.patch(self.side), &own);
        place(&point, if self.side == 0 { [own, other] } else { [other, own] })
    }

    /// The height and the two parameters of the foot as one patch, and whether they may be in contact.
    fn heights(&self, own: &Part) -> Option<(Patch<3>, bool)> {
        let mut rows = [[Vector::<3>::zeros(); ORDER]; ORDER];
        let mut errors = [Vector::<3>::zeros(); 2];
        let mut at = self.other.center();
        for (i, row) in rows.iter_mut().enumerate() {
            // Back and forth, so that each foot is a near start for the next.
            for j in (0..ORDER).map(|j| if i % 2 == 0 { j } else { ORDER - 1 - j }) {
                let point = point_on(&own.patch, &[NODES[i], NODES[j]].into());
                let foot = Foot::of(self.pair.patch(1 - self.side), &point, at)?;
                at = foot.at;
                row[j] = Vector3::new(
                    foot.normal.dot(&self.other.normal).signum() * foot.height(&point),
                    at.x,
                    at.y,
                );
            }
            let along = interpolate(row);
            errors[0] = errors[0].sup(&(along.tails[0].abs() + along.tails[1].abs()));
        }
        let mut controls = vec![Control::<f64, 3>::filled(1.0); ORDER * ORDER];
        for j in 0..ORDER {
            let across = interpolate(&rows.map(|row| row[j]));
            errors[1] = errors[1].sup(&(across.tails[0].abs() + across.tails[1].abs()));
            (0..ORDER).for_each(|i| rows[i][j] = across.coefficients[i]);
        }
        for (row, controls) in rows.iter().zip(controls.chunks_mut(ORDER)) {
            for (control, coefficient) in controls.iter_mut().zip(interpolate(row).coefficients) {
                control.coords = coefficient.into();
            }
        }
        let heights = Patch { orders: [ORDER; 2], controls: controls.into(), rational: false };
        let errors = errors[0] + errors[1];
        if self.is_clear(&heights, &(errors * 8.0)) {
            return Some((heights, false));
        }
        let astray = errors.yz().component_mul(&self.other.speeds()).amax();
        let is_inside = heights.points().all(|value| {
            value.yz().iter().all(|t| (t - 0.5).abs() < 0.5 - 8.0 * errors.yz().amax())
        });
        (errors.x <= self.pair.tolerance / 8.0 && (astray <= self.pair.tolerance || is_inside))
            .then_some((heights, true))
    }

    /// Whether the height is beyond the tolerance, or the foot off the other part, by more than `errors`.
    fn is_clear(&self, heights: &Patch<3>, errors: &Vector<3>) -> bool {
        let (tolerance, bounds) = (self.pair.tolerance, heights.bounds());
        let range = |axis: usize| [bounds.min[axis], bounds.max[axis]];
        let is_off = |side: usize| {
            let (margin, [from, to]) =
                (INSIDE * tolerance / self.other.speeds()[side], self.other.cell.0[side]);
            are_apart(
                range(1 + side),
                [(from - margin).max(margin), (to + margin).min(1.0 - margin)],
                errors[1 + side],
            )
        };
        are_apart(range(0), [-tolerance, tolerance], errors.x) || is_off(0) || is_off(1)
    }

    fn settle(&mut self, own: &Heights, work: &mut Work) -> Result<Option<[Heights; 2]>> {
        let &Heights { values: ref heights, cell, is_whole } = own;
        if self.found.shares_area || self.is_clear(heights, &Vector::zeros()) {
            return Ok(None);
        }
        work.spend_on(heights)?;
        let height = |index: usize| heights.controls[index].coords[0];
        let at = |fractions: [f64; 2]| {
            self.place(cell.at(fractions).into(), heights.jet(fractions)[0].yz())
        };
        let lengths = [([0.0, 0.5], [1.0, 0.5]), ([0.5, 0.0], [0.5, 1.0])].map(|(from, to)| {
            let point = |fractions: [f64; 2]| {
                point_on(self.pair.patch(self.side), &cell.at(fractions).into())
            };
            (point(to) - point(from)).norm()
        });
        let mut side = usize::from(lengths[1] > lengths[0]);
        let is_level =
            (0..ORDER * ORDER).all(|index| height(index).abs() <= LEVEL * self.pair.tolerance);
        // Analytic shapes that agree on an area agree throughout. So that shows on the whole part.
        let is_area = is_level && is_whole && lengths[side] > self.pair.longest_touch();
        if is_area {
            // Whether it lies over the other patch at all is for its halves to tell.
            let foot = heights.jet([0.5; 2])[0].yz();
            let depth = foot.map(|t| t.min(1.0 - t)).component_mul(&self.other.speeds()).min();
            self.found.shares_area = depth > INSIDE * self.pair.tolerance;
            if lengths[side] <= 2.0 * self.pair.longest_touch() {
                return Ok(None);
            }
        } else if is_level {
            self.found.levels.push((at([0.5; 2]), lengths[0].hypot(lengths[1]) / 2.0));
            return Ok(None);
        } else {
            let steps = [0, 1].map(|side| Steps::of(heights, side));
            // An arc that leaves the other patch before it leaves the cell has a seed on that border.
            if steps.iter().any(|steps| steps.is_monotone) {
                let seeds = zeros_on_border(heights).map(at).collect::<Vec<_>>();
                self.found.seeds.extend(seeds);
                return Ok(None);
            }
            let valley = (0..2).filter(|&side| {
                steps[side].is_convex && lengths[1 - side] > self.pair.longest_touch()
            });
            if let Some(floor) = valley.into_iter().find_map(|side| self.floor(heights, side)) {
                let floor = floor.into_iter().map(at).collect::<Vec<_>>();
                self.found.valleys.extend(floor);
                return Ok(None);
            }
            side = usize::from(steps[1].range > steps[0].range);
        }
        let ([first, second], cells) = (heights.split(side, 0.5), cell.split(side, 0.5));
        let half = |values, cell| Heights { values, cell, is_whole: is_area };
        Ok(Some([half(first, cells[0]), half(second, cells[1])]))
    }

    /// The lowest points of lines across a valley, if most lie within the cell and are within the tolerance.
    fn floor(&self, heights: &Patch<3>, across: usize) -> Option<Vec<[f64; 2]>> {
        const LINES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];
        let mut floor = Vec::new();
        for along in LINES {
            let line = heights.section(across, along).height(&Vector::x(), 0.0);
            let slope: Coefficients = bernstein::derivative(&line);
            let lowest = roots(&slope)
                .first()
                .copied()
                .unwrap_or(f64::from(slope[0].abs() > slope[ORDER - 2].abs()));
            let depth = bernstein::eval(&line, lowest) * (slope[ORDER - 2] - slope[0]).signum();
            if depth.abs() <= self.pair.tolerance {
                floor.push(if across == 0 { [lowest, along] } else { [along, lowest] });
            } else if depth < 0.0 || 0.0 < lowest && lowest < 1.0 {
                return None;
            }
        }
        (2 * floor.len() > LINES.len()).then_some(floor)
    }
}

/// How the coefficients of the height change along one parameter.
struct Steps {
    is_monotone: bool,
    /// Or concave.
    is_convex: bool,
    /// The largest change along a line.
    range: f64,
}

impl Steps {
    fn of(heights: &Patch<3>, side: usize) -> Self {
        let lines = Lines::new(heights.orders, side);
        let step = |index: usize| {
            heights.controls[index + lines.stride].coords[0] - heights.controls[index].coords[0]
        };
        let (mut first, mut second) =
            ([f64::INFINITY, f64::NEG_INFINITY], [f64::INFINITY, f64::NEG_INFINITY]);
        let widen =
            |range: &mut [f64; 2], value: f64| *range = [range[0].min(value), range[1].max(value)];
        lines.each(1, |index| widen(&mut first, step(index)));
        lines.each(2, |index| widen(&mut second, step(index + lines.stride) - step(index)));
        Self {
            is_monotone: first[0] > 0.0 || first[1] < 0.0,
            is_convex: second[0] > 0.0 || second[1] < 0.0,
            range: first[1].max(-first[0]),
        }
    }
}

/// The parameters at which the height is zero on the border of a cell.
fn zeros_on_border(heights: &Patch<3>) -> impl Iterator<Item = [f64; 2]> {
    let borders = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter();
    let crossings = borders.flat_map(|(side, end)| {
        let zeros = roots(&heights.border(side, end).height(&Vector::x(), 0.0));
        zeros.into_iter().map(move |t| if side == 0 { [t, end as f64] } else { [end as f64, t] })
    });
    let corners = heights
        .corners()
        .into_iter()
        .filter(|&(index, _)| heights.controls[index].coords[0] == 0.0);
    crossings.chain(corners.map(|(_, at)| at))
}
