//! The text of a file, group by group.

use alloc::format;
use alloc::string::String;
use core::fmt::{Display, Write};

use crate::io::dxf::record::APPLICATION;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Version {
    /// The last without handles, subclasses and splines.
    R12,
    R2000,
    /// The first with true colours. All else that is written is as in 2000.
    R2004,
}

impl Version {
    /// The value of `$ACADVER`.
    pub fn name(self) -> &'static str {
        match self {
            Self::R12 => "AC1009",
            Self::R2000 => "AC1015",
            Self::R2004 => "AC1018",
        }
    }
}

pub(super) struct File {
    pub version: Version,
    pub text: String,
    /// The last handle given out.
    pub handles: usize,
}

impl File {
    pub fn new(version: Version, handles: usize) -> Self {
        Self { version, text: String::new(), handles }
    }

    pub fn is_modern(&self) -> bool {
        self.version != Version::R12
    }

    pub fn group(&mut self, code: i32, value: impl Display) -> &mut Self {
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{code:3}\n{value}\n");
        self
    }

    /// A group that R12 does not have.
    pub fn modern(&mut self, code: i32, value: impl Display) -> &mut Self {
        if self.is_modern() { self.group(code, value) } else { self }
    }

    pub fn class(&mut self, name: impl Display) -> &mut Self {
        self.modern(100, format_args!("AcDb{name}"))
    }

    /// The shortest digits that give the same number again.
    pub fn number(&mut self, code: i32, value: f64) -> &mut Self {
        self.group(code, format_args!("{value:?}"))
    }

    pub fn point<const N: usize>(&mut self, code: i32, point: [f64; N]) -> &mut Self {
        (code..).step_by(10).zip(point).fold(self, |file, (code, value)| file.number(code, value))
    }

    pub fn handle(&mut self, code: i32, handle: usize) -> &mut Self {
        self.modern(code, format!("{handle:X}"))
    }

    /// Starts a record with a new handle.
    pub fn record(&mut self, kind: &str, owner: usize) -> &mut Self {
        self.handles += 1;
        let (code, handle) = (if kind == "DIMSTYLE" { 105 } else { 5 }, self.handles);
        self.group(0, kind).handle(code, handle).handle(330, owner)
    }

    /// Ends a record with extended data.
    pub fn notes(&mut self, notes: &[String]) {
        if !notes.is_empty() {
            notes.iter().fold(self.modern(1001, APPLICATION), |file, note| file.modern(1000, note));
        }
    }

    pub fn section<X>(&mut self, name: &str, contents: impl FnOnce(&mut Self) -> X) -> X {
        let result = contents(self.group(0, "SECTION").group(2, name));
        self.group(0, "ENDSEC");
        result
    }
}
