//! The groups from one code 0 to the next: an entity, a table entry or the start of a section.

use alloc::format;
use alloc::string::String;

use super::groups::{Group, Groups, STRAY, Value, is_name};
use crate::io::file::{Cause, Parsed, malformed, quoted};
use crate::prelude::*;

#[derive(Default)]
pub(super) struct Record<'a> {
    /// The type, in capitals.
    pub kind: String,
    pub line: usize,
    /// The groups after the first, without those that applications have attached.
    pub groups: Vec<Group<'a>>,
    /// The first line that is out of step with the pairs of codes and values.
    stray: Option<Group<'a>>,
}

/// Reads one record after another into the same memory.
pub(super) struct Records<'a> {
    pub groups: Groups<'a>,
    /// The group that starts the next record.
    start: Group<'a>,
}

impl<'a> Records<'a> {
    /// There are none unless the file starts with a section.
    pub fn new(mut groups: Groups<'a>) -> Option<Self> {
        let start = groups.next()?;
        let names = [b"SECTION".as_slice(), b"EOF"];
        (start.code == 0 && names.iter().any(|name| start.text().eq_ignore_ascii_case(name)))
            .then_some(Self { groups, start })
    }

    /// Whether the next record has the given type.
    pub fn next_is(&self, kind: &str) -> bool {
        self.start.text().eq_ignore_ascii_case(kind.as_bytes())
    }

    /// Reads the next record, which is not the `EOF`.
    pub fn read(&mut self, record: &mut Record<'a>) -> Result<()> {
        record.kind.clear();
        record.kind.extend(self.start.text().iter().map(|&b| char::from(b.to_ascii_uppercase())));
        (record.line, record.stray) = (self.start.line, None);
        record.groups.clear();
        let (mut in_braces, mut embedded) = (false, false);
        for group in &mut self.groups {
            match group.code {
                0 if is_name(group.text()) => {
                    self.start = group;
                    return Ok(());
                }
                0 | STRAY => record.stray = record.stray.or(Some(group)),
                101 => embedded = true,
                102 => in_braces = group.text().starts_with(b"{"),
                ..1000 if !(in_braces || embedded) => record.groups.push(group),
                _ => {}
            }
        }
        let cause = "the file is truncated: it ends without the EOF record";
        Err(malformed(Some(self.groups.line), cause))
    }
}

impl<'a> Record<'a> {
    pub fn at(kind: &str, line: usize) -> Self {
        Self { kind: kind.into(), line, ..Self::default() }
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

    pub fn number_or(&self, code: i32, default: f64) -> Parsed<f64> {
        self.all(code).next().map_or(Ok(default), number)
    }

    pub fn number(&self, code: i32, what: &str) -> Parsed<f64> {
        number(self.all(code).next().ok_or_else(|| missing(code, what))?)
    }

    pub fn numbers(&self, code: i32) -> Parsed<Vec<f64>> {
        self.all(code).map(number).collect()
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
            let mut values = self.all(code).map(number);
            *coordinate = values.next().unwrap_or(Ok(*coordinate))?;
            if values.any(|other| other.ok() != Some(*coordinate)) {
                return Err(format!("group {code} is given twice").into());
            }
        }
        Ok(point)
    }

    /// A point that must have its x and y. Old files give its z as the entity's elevation.
    pub fn point(&self, code: i32, what: &str) -> Parsed<Vector<3>> {
        match [code, code + 10].into_iter().find(|&code| self.all(code).next().is_none()) {
            Some(code) => Err(missing(code, what)),
            None => self.point_or(code, [0.0, 0.0, self.number_or(38, 0.0)?]),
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
                _ if group.code == code => points.push([number(group)?, f64::NAN, 0.0].into()),
                Some(point) if group.code == code + 10 && point.y.is_nan() => {
                    point.y = number(group)?
                }
                _ if group.code == code + 10 => return Err(unpaired()),
                Some(point) if group.code == third => point.z = number(group)?,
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

pub(super) fn number(group: &Group) -> Parsed<f64> {
    let value = match group.value {
        Value::Number(value) => Some(value),
        Value::Text(text) => str::from_utf8(text).ok().and_then(|text| text.parse().ok()),
    };
    value.filter(|value| value.is_finite()).ok_or_else(|| {
        let (code, line, text) = (group.code, group.line + 1, shown(group));
        let comma = group.text().contains(&b',');
        let hint = if comma { "; DXF takes a decimal point, not a decimal comma" } else { "" };
        format!("group {code} on line {line} is {text}, not a finite number{hint}").into()
    })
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
