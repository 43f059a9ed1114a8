//! All of a file but its entities.

use alloc::string::String;

use super::legend::{Legend, SOLID};
use super::text::File;
use crate::io::Drawing;
use crate::io::dxf::record::APPLICATION;
use crate::io::dxf::tables::FROZEN;
use crate::io::file::units;
use crate::prelude::*;

const SPACES: [&str; 2] = ["*Model_Space", "*Paper_Space"];

impl File {
    pub fn header<const D: usize>(&mut self, drawing: &Drawing<D>, last_handle: usize) {
        let version = self.version.name();
        self.group(9, "$ACADVER").group(1, version);
        self.group(9, "$DWGCODEPAGE").group(3, "ANSI_1252");
        self.modern(9, "$HANDSEED").handle(5, last_handle + 1);
        // R12 has no unit. Readers of it skip a variable that they do not know, and later ones use it.
        self.group(9, "$INSUNITS").group(70, units::code(drawing.unit));
        if let Some(metric) = drawing.metric {
            self.group(9, "$MEASUREMENT").group(70, u8::from(metric));
        }
        if let Some(page) = drawing.page {
            self.group(9, "$LIMMIN").point::<2>(10, page.min.into());
            self.group(9, "$LIMMAX").point::<2>(10, page.max.into());
        }
    }

    /// A table whose `entries` each have a name, and what `rest` writes after that.
    fn table<X>(
        &mut self,
        [kind, class]: [&str; 2],
        entries: &[(&str, X)],
        rest: impl Fn(&mut Self, &X),
    ) {
        self.handles += 1;
        let table = self.handles;
        self.group(0, "TABLE").group(2, kind).handle(5, table).handle(330, 0);
        // The count has 16 bits, and is only a hint.
        self.class("SymbolTable").group(70, entries.len().min(i16::MAX as usize));
        if kind == "DIMSTYLE" {
            self.class("DimStyleTable");
        }
        for (name, entry) in entries {
            self.record(kind, table).class("SymbolTableRecord");
            rest(self.class(format_args!("{class}TableRecord")).group(2, name), entry);
        }
        self.group(0, "ENDTAB");
    }

    /// A table whose entries all have the same `groups`.
    fn plain_table(&mut self, kind: [&str; 2], names: &[&str], groups: &[(i32, &str)]) {
        let entries: Vec<_> = names.iter().map(|&name| (name, ())).collect();
        self.table(kind, &entries, |file, ()| {
            groups.iter().fold(file, |file, &(code, value)| file.group(code, value));
        });
    }

    fn line_types(&mut self, legend: &Legend) {
        let solid = if self.is_modern() { &["ByBlock", "ByLayer", SOLID][..] } else { &[SOLID] };
        let own = legend.line_types.values().map(|(name, dashes)| (&**name, dashes.as_slice()));
        let entries: Vec<_> = solid.iter().map(|&name| (name, &[][..])).chain(own).collect();
        self.table(["LTYPE", "Linetype"], &entries, |file, dashes| {
            // A gap of no length would be taken for a dot.
            let parts = dashes.iter().zip([1.0, -1.0].into_iter().cycle());
            let parts = parts.filter(|&(&length, sign)| length > 0.0 || sign > 0.0);
            file.group(70, 0).group(3, "").group(72, 65).group(73, parts.clone().count());
            file.number(40, dashes.iter().fold(0.0, |sum, dash| sum + dash).min(f64::MAX));
            for (length, sign) in parts {
                file.number(49, sign * length).modern(74, 0);
            }
        });
    }

    fn layers(&mut self, legend: &Legend, plot_style: usize) {
        let entries: Vec<_> = legend.layers.values().map(|layer| (&*layer.name, layer)).collect();
        self.table(["LAYER", "Layer"], &entries, |file, layer| {
            let (frozen, number) = (layer.is_off() && layer.frozen, i32::from(layer.ink.number));
            file.group(70, if frozen { FROZEN } else { 0 });
            file.group(62, if layer.is_off() && !frozen { -number } else { number });
            layer.ink.exact.iter().fold(&mut *file, |file, exact| file.group(420, exact));
            file.group(6, &layer.line_type).handle(390, plot_style);
        });
    }

    /// The tables that AutoCAD insists on. Returns the handles of model space and paper space.
    pub fn tables(&mut self, legend: &Legend, notes: &[String], plot_style: usize) -> [usize; 2] {
        if !self.is_modern() {
            self.line_types(legend);
            self.layers(legend, plot_style);
            return [0; 2];
        }
        let font = [(70, "0"), (40, "0.0"), (41, "1.0"), (50, "0.0"), (71, "0"), (3, "txt")];
        self.plain_table(["VPORT", "Viewport"], &[], &[]);
        self.line_types(legend);
        self.layers(legend, plot_style);
        self.plain_table(["STYLE", "TextStyle"], &["Standard"], &font);
        self.plain_table(["VIEW", "View"], &[], &[]);
        self.plain_table(["UCS", "UCS"], &[], &[]);
        let applications = [("ACAD", &[][..]), (APPLICATION, notes)];
        self.table(["APPID", "RegApp"], &applications, |file, notes| {
            file.group(70, 0).notes(notes)
        });
        self.plain_table(["DIMSTYLE", "DimStyle"], &["Standard"], &[(70, "0")]);
        self.plain_table(["BLOCK_RECORD", "Block"], &SPACES, &[]);
        [self.handles - 1, self.handles]
    }

    pub fn blocks(&mut self, owners: [usize; 2]) {
        for (name, owner) in SPACES.into_iter().zip(owners) {
            self.record("BLOCK", owner).class("Entity").group(8, "0").class("BlockBegin");
            self.group(2, name).group(70, 0).point(10, [0.0; 3]).group(3, name).group(1, "");
            self.record("ENDBLK", owner).class("Entity").group(8, "0").class("BlockEnd");
        }
    }

    /// The dictionaries that AutoCAD insists on. Returns the handle of the default plot style.
    pub fn objects(&mut self) -> usize {
        let [root, groups, styles, normal] = [1, 2, 3, 4].map(|offset| self.handles + offset);
        self.record("DICTIONARY", 0).class("Dictionary");
        self.group(3, "ACAD_GROUP").handle(350, groups);
        self.group(3, "ACAD_PLOTSTYLENAME").handle(350, styles);
        self.record("DICTIONARY", root).class("Dictionary");
        self.record("ACDBDICTIONARYWDFLT", root).class("Dictionary");
        self.group(3, "Normal").handle(350, normal);
        self.class("DictionaryWithDefault").handle(340, normal);
        self.record("ACDBPLACEHOLDER", styles);
        normal
    }
}
