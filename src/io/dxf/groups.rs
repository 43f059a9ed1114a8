//! The pairs of a code and a value that a file is made of.

/// The code given to a line that stands where a code should, and is none.
pub(super) const STRAY: i32 = i32::MIN;

const COMMENT: i32 = 999;

#[derive(Clone, Copy, Debug)]
pub(super) enum Value<'a> {
    /// A string, or any value of a text file.
    Text(&'a [u8]),
    Number(f64),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Group<'a> {
    pub code: i32,
    pub value: Value<'a>,
    /// The line of the code.
    pub line: usize,
}

impl<'a> Group<'a> {
    pub fn text(&self) -> &'a [u8] {
        match self.value {
            Value::Text(text) => text,
            Value::Number(_) => b"",
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Text,
    /// The binary form of R12, whose codes have one byte.
    ShortBinary,
    Binary,
}

/// The groups of a file without its comments, up to the first that is incomplete.
#[derive(Clone)]
pub(super) struct Groups<'a> {
    pub rest: &'a [u8],
    /// How many lines have been read.
    pub line: usize,
    form: Form,
}

impl<'a> Groups<'a> {
    pub fn text(rest: &'a [u8]) -> Self {
        Self { rest, line: 0, form: Form::Text }
    }

    /// From the bytes after the signature. Their first code, 0 or that of a comment, tells its own width.
    pub fn binary(rest: &'a [u8]) -> Self {
        let form = if matches!(rest, [0, 1..=255, ..] | [255, ..]) {
            Form::ShortBinary
        } else {
            Form::Binary
        };
        Self { rest, line: 0, form }
    }

    pub fn is_text(&self) -> bool {
        self.form == Form::Text
    }

    fn next_line(&mut self) -> Option<&'a [u8]> {
        if self.rest.is_empty() {
            return None;
        }
        let end = self.rest.iter().position(|&byte| byte == b'\n' || byte == b'\r');
        let (line, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = match rest {
            // The second is CRLF that has been converted to CRLF once more.
            [b'\r', b'\n', rest @ ..] | [b'\r', b'\r', b'\n', rest @ ..] | [_, rest @ ..] => rest,
            [] => rest,
        };
        self.line += 1;
        Some(line.trim_ascii())
    }

    fn next_text(&mut self) -> Option<Group<'a>> {
        let mut first = self.next_line()?;
        while first.is_empty() {
            first = self.next_line()?;
        }
        let line = self.line;
        let Some(code) = code(first) else {
            self.skip_to_record();
            return Some(Group { code: STRAY, value: Value::Text(first), line });
        };
        Some(Group { code, value: Value::Text(self.next_line()?), line })
    }

    /// Finds the step again after a stray line. A value 0 is followed by a code, a code 0 by a name.
    fn skip_to_record(&mut self) {
        loop {
            let before = self.clone();
            let Some(line) = self.next_line() else { return };
            if code(line) == Some(0) && self.clone().next_line().is_some_and(is_name) {
                *self = before;
                return;
            }
        }
    }

    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (bytes, rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        Some(*bytes)
    }

    fn next_binary(&mut self) -> Option<Group<'a>> {
        let short = if self.form == Form::ShortBinary { self.take::<1>()?[0] } else { u8::MAX };
        let code = if short == u8::MAX { u16::from_le_bytes(self.take()?) } else { short.into() };
        let value = match code {
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
                Value::Number(f64::from_le_bytes(self.take()?))
            }
            60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
                Value::Number(i16::from_le_bytes(self.take()?).into())
            }
            90..=99 | 420..=429 | 440..=459 | 1071 => {
                Value::Number(i32::from_le_bytes(self.take()?).into())
            }
            160..=169 => Value::Number(i64::from_le_bytes(self.take()?) as f64),
            290..=299 => Value::Number(self.take::<1>()?[0].into()),
            310..=319 | 1004 => {
                let [length] = self.take()?;
                Value::Text(self.rest.split_off(..usize::from(length))?)
            }
            _ => {
                let length = self.rest.iter().position(|&byte| byte == 0)?;
                Value::Text(self.rest.split_off(..=length)?[..length].trim_ascii())
            }
        };
        self.line += 2;
        Some(Group { code: code.into(), value, line: self.line - 1 })
    }
}

impl<'a> Iterator for Groups<'a> {
    type Item = Group<'a>;

    fn next(&mut self) -> Option<Group<'a>> {
        loop {
            let group = if self.is_text() { self.next_text() } else { self.next_binary() }?;
            if group.code != COMMENT {
                return Some(group);
            }
        }
    }
}

fn code(line: &[u8]) -> Option<i32> {
    let (sign, digits) = match line {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let valid = (1..=6).contains(&digits.len()) && digits.iter().all(u8::is_ascii_digit);
    valid.then(|| sign * digits.iter().fold(0, |code, digit| 10 * code + i32::from(digit - b'0')))
}

/// Whether a line could be the type of a record, such as `LINE` or `3DFACE`.
pub(super) fn is_name(line: &[u8]) -> bool {
    matches!(line, [b'A'..=b'Z' | b'a'..=b'z' | b'$' | b'_', ..] | [b'3', b'D' | b'd', ..])
}
