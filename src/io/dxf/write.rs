//! Writing an AutoCAD 2000 file, an old and widely read version that has splines.

use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::format;
use alloc::string::String;
use core::fmt::{Display, Write};

use super::names::{escaped, permitted};
use super::spline::{CLOSED, RATIONAL};
use super::units;
use crate::io::file::limits::MAX_LAYER_NAME;
use crate::io::{Drawing, Shape};
use crate::limits::check_limit;
use crate::prelude::*;

const PLANAR: i64 = 8;
const SPACES: [&str; 2] = ["*Model_Space", "*Paper_Space"];

/// A text DXF file (AutoCAD 2000) with one `SPLINE` for each shape. The curves read back bit for bit.
///
/// Layers and visibility are kept, and so is the unit if DXF has a code for it. Handles are new.
/// In a layer's name, a character that DXF forbids (a control character, a space at either end, or
/// one of ``<>/\":;?*|,=` ``) is written as `%` and two hexadecimal digits.
///
/// # Errors
/// [`Error::InvalidArgument`] for a curve of degree 0, which DXF does not have, or
/// [`Error::LimitExceeded`] for a layer name of more than 255 characters.
pub fn write(drawing: &Drawing<3>) -> Result<String> {
    // Each name as given, and as written.
    let mut layers = BTreeMap::from([(None, String::from("0"))]);
    for shape in &drawing.shapes {
        if shape.curve.degree() == 0 {
            let expected = "at least 1 in DXF";
            return Err(Error::InvalidArgument { what: "degree", value: 0.0, expected });
        }
        if let Entry::Vacant(entry) = layers.entry(shape.layer()) {
            let name = permitted(shape.layer().filter(|name| !name.is_empty()).unwrap_or("0"));
            check_limit("length of a layer name", name.chars().count(), MAX_LAYER_NAME)?;
            entry.insert(name);
        }
    }
    // Names that differ only in case are one layer.
    let table: BTreeMap<_, _> =
        layers.values().map(|name| (name.to_uppercase(), escaped(name))).collect();
    layers.values_mut().for_each(|name| *name = escaped(name));

    let mut objects = File::default();
    let plot_style = objects.section("OBJECTS", File::objects);
    let mut body = File { text: String::new(), handles: objects.handles };
    body.section("CLASSES", |_| ());
    let spaces = body.section("TABLES", |file| {
        file.tables(table.values().map(String::as_str).collect(), plot_style)
    });
    body.section("BLOCKS", |file| file.blocks(spaces));
    body.section("ENTITIES", |file| {
        drawing
            .shapes
            .iter()
            .for_each(|shape| file.spline(shape, &layers[&shape.layer()], spaces[0]));
    });
    objects.group(0, "EOF");

    let mut header = File::default();
    header.section("HEADER", |file| {
        file.group(9, "$ACADVER").group(1, "AC1015");
        file.group(9, "$DWGCODEPAGE").group(3, "ANSI_1252");
        file.group(9, "$HANDSEED").handle(5, body.handles + 1);
        file.group(9, "$INSUNITS").group(70, units::code(drawing.unit));
    });
    Ok(header.text + &body.text + &objects.text)
}

#[derive(Default)]
struct File {
    text: String,
    /// The last handle given out.
    handles: usize,
}

impl File {
    fn group(&mut self, code: i32, value: impl Display) -> &mut Self {
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{code:3}\n{value}\n");
        self
    }

    /// The shortest digits that give the same number again.
    fn number(&mut self, code: i32, value: f64) -> &mut Self {
        self.group(code, format_args!("{value:?}"))
    }

    fn point(&mut self, code: i32, [x, y, z]: [f64; 3]) -> &mut Self {
        self.number(code, x).number(code + 10, y).number(code + 20, z)
    }

    fn handle(&mut self, code: i32, handle: usize) -> &mut Self {
        self.group(code, format!("{handle:X}"))
    }

    /// Starts a record with a new handle.
    fn record(&mut self, kind: &str, owner: usize) -> &mut Self {
        self.handles += 1;
        let (code, handle) = (if kind == "DIMSTYLE" { 105 } else { 5 }, self.handles);
        self.group(0, kind).handle(code, handle).handle(330, owner)
    }

    fn section<X>(&mut self, name: &str, contents: impl FnOnce(&mut Self) -> X) -> X {
        let result = contents(self.group(0, "SECTION").group(2, name));
        self.group(0, "ENDSEC");
        result
    }

    /// A table whose entries each have a name and the same further `groups`.
    fn table(&mut self, kind: &str, class: &str, names: &[&str], groups: &[(i32, &str)]) {
        self.handles += 1;
        let table = self.handles;
        self.group(0, "TABLE").group(2, kind).handle(5, table).handle(330, 0);
        // The count has 16 bits, and is only a hint.
        self.group(100, "AcDbSymbolTable").group(70, names.len().min(i16::MAX as usize));
        if kind == "DIMSTYLE" {
            self.group(100, "AcDbDimStyleTable");
        }
        for name in names {
            self.record(kind, table).group(100, "AcDbSymbolTableRecord");
            self.group(100, format_args!("AcDb{class}TableRecord")).group(2, name);
            for &(code, value) in groups {
                self.group(code, value);
            }
        }
        self.group(0, "ENDTAB");
    }

    /// The tables that AutoCAD insists on. Returns the handles of model space and paper space.
    fn tables(&mut self, layers: Vec<&str>, plot_style: usize) -> [usize; 2] {
        let solid = [(70, "0"), (3, ""), (72, "65"), (73, "0"), (40, "0.0")];
        let font = [(70, "0"), (40, "0.0"), (41, "1.0"), (50, "0.0"), (71, "0"), (3, "txt")];
        let pen = [(70, "0"), (62, "7"), (6, "Continuous"), (390, &format!("{plot_style:X}"))];
        self.table("VPORT", "Viewport", &[], &[]);
        self.table("LTYPE", "Linetype", &["ByBlock", "ByLayer", "Continuous"], &solid);
        self.table("LAYER", "Layer", &layers, &pen);
        self.table("STYLE", "TextStyle", &["Standard"], &font);
        self.table("VIEW", "View", &[], &[]);
        self.table("UCS", "UCS", &[], &[]);
        self.table("APPID", "RegApp", &["ACAD"], &[(70, "0")]);
        self.table("DIMSTYLE", "DimStyle", &["Standard"], &[(70, "0")]);
        self.table("BLOCK_RECORD", "Block", &SPACES, &[]);
        [self.handles - 1, self.handles]
    }

    fn blocks(&mut self, owners: [usize; 2]) {
        for (name, owner) in SPACES.into_iter().zip(owners) {
            self.record("BLOCK", owner).group(100, "AcDbEntity").group(8, "0");
            self.group(100, "AcDbBlockBegin").group(2, name).group(70, 0).point(10, [0.0; 3]);
            self.group(3, name).group(1, "");
            self.record("ENDBLK", owner).group(100, "AcDbEntity").group(8, "0");
            self.group(100, "AcDbBlockEnd");
        }
    }

    fn spline(&mut self, shape: &Shape<3>, layer: &str, owner: usize) {
        let (curve, points) = (&shape.curve, shape.curve.control_points());
        self.record("SPLINE", owner).group(100, "AcDbEntity").group(8, layer);
        if !shape.is_visible() {
            self.group(60, 1);
        }
        self.group(100, "AcDbSpline");
        let level = points.iter().all(|point| point.z == points[0].z);
        if level {
            self.point(210, [0.0, 0.0, 1.0]);
        }
        // Some programs wrap an unclamped spline that is flagged closed, although it is wrapped already.
        let closed = curve.is_clamped() && curve.is_closed();
        let flags = [(closed, CLOSED), (curve.is_rational(), RATIONAL), (level, PLANAR)];
        self.group(70, flags.iter().filter(|flag| flag.0).map(|flag| flag.1).sum::<i64>());
        self.group(71, curve.degree()).group(72, curve.knots().len()).group(73, points.len());
        self.group(74, 0);
        for &knot in curve.knots() {
            self.number(40, knot);
        }
        for &weight in curve.weights().unwrap_or_default() {
            self.number(41, weight);
        }
        for &point in points {
            self.point(10, point.into());
        }
    }

    /// The dictionaries that AutoCAD insists on. Returns the handle of the default plot style.
    fn objects(&mut self) -> usize {
        let [root, groups, styles, normal] = [1, 2, 3, 4].map(|offset| self.handles + offset);
        self.record("DICTIONARY", 0).group(100, "AcDbDictionary");
        self.group(3, "ACAD_GROUP").handle(350, groups);
        self.group(3, "ACAD_PLOTSTYLENAME").handle(350, styles);
        self.record("DICTIONARY", root).group(100, "AcDbDictionary");
        self.record("ACDBDICTIONARYWDFLT", root).group(100, "AcDbDictionary");
        self.group(3, "Normal").handle(350, normal);
        self.group(100, "AcDbDictionaryWithDefault").handle(340, normal);
        self.record("ACDBPLACEHOLDER", styles);
        normal
    }
}
