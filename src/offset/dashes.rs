//! Cutting a curve into dashes.

use super::path::Path;
use super::scale::Scale;
use crate::curve::Curve;
use crate::limits::check_limit;
use crate::prelude::*;

/// The most dashes of one stroke. Each takes some kilobytes until the outline is found.
const MAX_DASHES: usize = 1 << 18;

pub(super) struct Dashes {
    /// Where each dash starts and ends within the first period.
    dashes: Vec<[f64; 2]>,
    period: f64,
    /// From 0 to the period.
    phase: f64,
}

impl Dashes {
    /// The checked pattern, unless it is solid.
    pub fn new<T: Real>(pattern: &[T], phase: T) -> Result<Option<Self>> {
        let lengths = pattern.iter().map(|length| length.wide());
        if let Some(value) =
            lengths.clone().find(|length| !(0.0..=T::MAX_MAGNITUDE).contains(length))
        {
            let expected = "from 0 to the limit of a coordinate";
            return Err(Error::argument("length of a dash or a gap", value, expected));
        }
        if !phase.is_finite() {
            return Err(Error::argument("phase", phase.wide(), "finite"));
        }
        let lengths: Vec<f64> =
            lengths.cycle().take(pattern.len() * (1 + pattern.len() % 2)).collect();
        let mut period = 0.0;
        let dash = |pair: &[f64]| {
            let dash = [period, period + pair[0]];
            period = dash[1] + pair[1];
            dash
        };
        let dashes = lengths.chunks(2).map(dash).collect();
        let phase = phase.wide() % period;
        let phase = if phase < 0.0 { phase + period } else { phase };
        Ok((period > 0.0).then_some(Self { dashes, period, phase }))
    }

    /// Appends the dashes of a curve without a jump.
    pub fn cut<T: Real>(
        &self,
        curve: &Curve<T, 2>,
        closed: bool,
        scale: &Scale,
        paths: &mut Vec<Path>,
    ) -> Result<()> {
        let frame = &scale.frame;
        let table = curve.length_table(T::of((scale.welding() * frame.unit).max(T::MIN_NORMAL)))?;
        let length = table.length().wide();
        let periods = (((length + self.phase) / self.period) as usize).saturating_add(1);
        let count = periods.saturating_mul(self.dashes.len()).saturating_add(paths.len());
        check_limit("number of dashes", count, MAX_DASHES)?;
        let all = (0..periods).flat_map(|period| {
            self.dashes
                .iter()
                .map(move |dash| dash.map(|at| at + period as f64 * self.period - self.phase))
        });
        // A dash that only touches an end of the curve from outside is not drawn. That is judged to the
        // rounding of the pattern, which adds up along the curve, and of the curve.
        let slack = 4.0 * T::PRECISION * (length + self.period) + curve.resolution();
        let snapped =
            |at: f64| [0.0, length].into_iter().find(|end| (at - end).abs() <= slack).unwrap_or(at);
        let all = all.map(|dash| dash.map(snapped));
        let drawn =
            |&[from, to]: &[f64; 2]| (to > 0.0 || from == 0.0) && (from < length || from <= 0.0);
        let mut ranges: Vec<[f64; 2]> =
            all.filter(drawn).map(|dash| dash.map(|at| at.clamp(0.0, length))).collect();
        let wraps = closed
            && ranges.first().is_some_and(|r| r[0] == 0.0)
            && ranges.last().is_some_and(|r| r[1] == length);
        if wraps && ranges.len() == 1 {
            paths.push(Path::new(core::slice::from_ref(curve), true, frame));
            return Ok(());
        }
        let mut over_seam = ranges.pop_if(|_| wraps);
        for range in ranges {
            let (mut pieces, mut start) = (Vec::new(), curve.domain().start());
            for [from, to] in over_seam.take().into_iter().chain([range]) {
                start = table.parameter_at(T::of(from))?;
                let end = table.parameter_at(T::of(to))?;
                if start < end {
                    pieces.push(curve.piece(start, end)?);
                }
            }
            let direction = curve.unit_tangent(start).map_or(Vector::x(), |t| t.map(T::wide));
            paths.push(match pieces[..] {
                [] => Path::dot(frame.local(&curve.point_at(start)), direction),
                _ => Path { direction, ..Path::new(&pieces, false, frame) },
            });
        }
        Ok(())
    }
}
