//! The groups from one code 0 to the next: an entity, a table entry or the start of a section.

use alloc::format;
use alloc::string::String;
use core::cell::RefCell;

use super::groups::{Group, Groups, STRAY, Value, is_name};
use crate::io::file::{Cause, Parsed, malformed, quoted};
use crate::prelude::*;

/// The name under which this crate attaches extended data.
pub(super) const APPLICATION: &str = "DEBOOR";

#[derive(Default)]
pub(super) struct Record<'a> {
    /// The type, in capitals.
    pub kind: String,
    pub line: usize,
    /// The groups after the first, without those that applications have attached.
    pub groups: Vec<Group<'a>>,
    /// The texts that this crate has attached.
    pub notes: Vec<&'a [u8]>,
    /// The first line that is out of step with the pairs of codes and values.
    stray: Option<Group<'a>>,
    /// What has been repaired since that was last asked.
    repairs: RefCell<Vec<String>>,
}

/// Reads one record after another into the same memory.
pub(super) struct Records<'a> {
    pub groups: Groups<'a>,
    /// The group that starts the next record, unless the file has ended.
    start: Option<Group<'a>>,
}

impl<'a> Records<'a> {
    /// There are none unless the file starts with a section.
    pub fn new(mut groups: Groups<'a>) -> Option<Self> {
        let start = groups.next()?;
        let names = [b"SECTION".as_slice(), b"EOF"];
        (start.code == 0 && names.iter().any(|name| start.text().eq_ignore_ascii_case(name)))
            .then_some(Self { groups, start: Some(start) })
    }

    /// Whether the next record has the given type.
    pub fn next_is(&self, kind: &str) -> bool {
        self.start.is_some_and(|start| start.text().eq_ignore_ascii_case(kind.as_bytes()))
    }

    pub fn has_ended(&self) -> bool {
        self.start.is_none()
    }

    /// Reads the next record, which is not the `EOF`.
    pub fn read(&mut self, record: &mut Record<'a>) -> Result<()> {
        let start = self.start.take().ok_or_else(|| self.truncated())?;
        record.kind.clear();
        record.kind.extend(start.text().iter().map(|&b| char::from(b.to_ascii_uppercase())));
        (record.line, record.stray) = (start.line, None);
        record.groups.clear();
        record.notes.clear();
        let (mut in_braces, mut embedded, mut ours) = (false, false, false);
        for group in &mut self.groups {
            match group.code {
                0 if is_name(group.text()) => {
                    self.start = Some(group);
                    return Ok(());
                }
                0 | STRAY => record.stray = record.stray.or(Some(group)),
                101 => embedded = true,
                102 => in_braces = group.text().starts_with(b"{"),
                1000 if ours => record.notes.push(group.text()),
                1001 => ours = group.text().eq_ignore_ascii_case(APPLICATION.as_bytes()),
                ..1000 if !(in_braces || embedded) => record.groups.push(group),
                _ => {}
            }
        }
        // Only this record is known to be whole without another after it.
        if record.kind == "ENDSEC" { Ok(()) } else { Err(self.truncated()) }
    }

    fn truncated(&self) -> Error {
        malformed(Some(self.groups.line), "the file is truncated: it ends without the EOF record")
    }
}

impl<'a> Record<'a> {
    pub fn at(kind: &str, line: usize) -> Self {
        Self { kind: kind.into(), line, ..Self::default() }
    }

    /// Reads some of the `groups` of a record as if they were one of their own.
    pub fn part<X>(
        &self,
        groups: impl IntoIterator<Item = Group<'a>>,
        read: impl FnOnce(&Self) -> X,
    ) -> X {
        let part = Self { groups: groups.into_iter().collect(), ..Self::default() };
        let result = read(&part);
        part.repairs.take().into_iter().for_each(|repair| self.repair(repair));
        result
    }

    /// Notes what was wrong, and how it was read. The first few things are enough.
    pub fn repair(&self, what: impl Into<String>) {
        let (mut repairs, what) = (self.repairs.borrow_mut(), what.into());
        if repairs.len() < 4 && !repairs.contains(&what) {
            repairs.push(what);
        }
    }

    pub fn take_repairs(&self) -> Option<Cause> {
        let repairs = self.repairs.take();
        (!repairs.is_empty()).then(|| Cause(repairs.join("; ")))
    }

    /// The value of `outcome`, or else the default and a note that the fault was ignored.
    pub fn or_ignored<X: Default>(&self, outcome: Parsed<X>) -> X {
        outcome.unwrap_or_else(|Cause(cause)| {
            self.repair(format!("{cause}, and was ignored"));
            X::default()
        })
    }

    pub fn check_intact(&self) -> Parsed<()> {
        self.stray.map_or(Ok(()), |stray| {
            let (line, text) = (stray.line, shown(&stray));
            Err(format!("codes and values are out of step at line {line}, near {text}").into())
        })
    }

    pub fn all(&self, code: i32) -> impl Iterator<Item = &Group<'a>> {
        self.groups.iter().filter(move |group| group.code == code)
    }

    pub fn text(&self, code: i32) -> Option<&'a [u8]> {
        self.all(code).next().map(Group::text)
    }

    pub fn has(&self, code: i32) -> bool {
        self.all(code).next().is_some()
    }

    pub fn value(&self, group: &Group) -> Parsed<f64> {
        let value = match group.value {
            Value::Number(value) => Some(value),
            Value::Text(text) => str::from_utf8(text).ok().and_then(|text| {
                text.parse().ok().or_else(|| {
                    let value = text.replacen(',', ".", 1).parse().ok()?;
                    self.repair("its decimal commas were read as points");
                    Some(value)
                })
            }),
        };
        value.filter(|value| value.is_finite()).ok_or_else(|| {
            let (code, line, text) = (group.code, group.line + 1, shown(group));
            format!("group {code} on line {line} is {text}, not a finite number").into()
        })
    }

    /// A bulge or a z. Programs that divide by zero write no number there, and mean none.
    pub fn value_or_zero(&self, group: &Group) -> f64 {
        let what = if group.code == 42 { "a bulge" } else { "a z" };
        self.value(group).unwrap_or_else(|Cause(cause)| {
            self.repair(format!("{what} was taken as 0: {cause}"));
            0.0
        })
    }

    /// The first bulge or z with this code, or 0.
    pub fn optional(&self, code: i32) -> f64 {
        self.all(code).next().map_or(0.0, |group| self.value_or_zero(group))
    }

    pub fn number_or(&self, code: i32, default: f64) -> Parsed<f64> {
        self.all(code).next().map_or(Ok(default), |group| self.value(group))
    }

    pub fn number(&self, code: i32, what: &str) -> Parsed<f64> {
        self.value(self.all(code).next().ok_or_else(|| missing(code, what))?)
    }

    pub fn numbers(&self, code: i32) -> Parsed<Vec<f64>> {
        self.all(code).map(|group| self.value(group)).collect()
    }

    /// Flags or a count, 0 if absent.
    pub fn integer(&self, code: i32) -> Parsed<i64> {
        let value = self.number_or(code, 0.0)?;
        if value.fract() == 0.0 {
            Ok(value as i64)
        } else {
            Err(format!("group {code} is {value}, not a whole number").into())
        }
    }

    /// The point at `code`, with the coordinates of `default` for those that are absent.
    pub fn point_or(&self, code: i32, default: impl Into<Vector<3>>) -> Parsed<Vector<3>> {
        let mut point = default.into();
        for (coordinate, code) in point.iter_mut().zip([code, code + 10, code + 20]) {
            let mut values = self.all(code).map(|group| match code {
                30 | 31 => Ok(self.value_or_zero(group)),
                _ => self.value(group),
            });
            *coordinate = values.next().unwrap_or(Ok(*coordinate))?;
            if values.any(|other| other.ok() != Some(*coordinate)) {
                return Err(format!("group {code} is given twice").into());
            }
        }
        Ok(point)
    }

    /// A point that must have its x and y. Old files give its z as the entity's elevation.
    pub fn point(&self, code: i32, what: &str) -> Parsed<Vector<3>> {
        match [code, code + 10].into_iter().find(|&code| !self.has(code)) {
            Some(code) => Err(missing(code, what)),
            None => self.point_or(code, [0.0, 0.0, self.optional(38)]),
        }
    }

    /// The points that each start with `code`. The third number of each is in the group `third`.
    pub fn points(&self, code: i32, third: i32) -> Parsed<Vec<Vector<3>>> {
        let mut points: Vec<Vector<3>> = Vec::new();
        let unpaired =
            || Cause::from(format!("the groups {code} and {} are not in pairs", code + 10));
        for group in &self.groups {
            // No value is NaN, so that marks a y that is still to come.
            match points.last_mut() {
                _ if group.code == code => points.push([self.value(group)?, f64::NAN, 0.0].into()),
                Some(point) if group.code == code + 10 && point.y.is_nan() => {
                    point.y = self.value(group)?
                }
                _ if group.code == code + 10 => return Err(unpaired()),
                Some(point) if group.code == third => point.z = self.value_or_zero(group),
                _ => {}
            }
        }
        if points.iter().any(|point| point.y.is_nan()) { Err(unpaired()) } else { Ok(points) }
    }

    /// Checks that as many things were `found` as the group `code` announces. It has only 16 bits
    /// in a spline, and some programs leave it at 0, so more are no fault.
    pub fn check_announced(&self, code: i32, what: &str, found: usize) -> Parsed<()> {
        match self.integer(code)? {
            count if count <= found as i64 => Ok(()),
            count => Err(format!("it announces {count} {what} but has {found}").into()),
        }
    }
}

fn shown(group: &Group) -> String {
    match group.value {
        Value::Number(value) => format!("{value}"),
        Value::Text(text) => quoted(&String::from_utf8_lossy(text)),
    }
}

fn missing(code: i32, what: &str) -> Cause {
    format!("it has no {what} (group {code})").into()
}
