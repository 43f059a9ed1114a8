//! Colours, line types, layers, hatches, helices and paper space.

use std::f64::consts::PI;

use deboor::io::{Color, Drawing, Shape, Style, dxf};

use super::{LINE, curve, cut_off_ellipse, file, read, spline};
use crate::common::{assert_close, assert_near};
use crate::io::support::{assert_says, own_file, real_files};

const TABLES: &str = "0 SECTION 2 HEADER 9 $LTSCALE 40 2 0 ENDSEC 0 SECTION 2 TABLES \
    0 LAYER 2 Fold 62 3 6 dashdot 0 LAYER 2 Off 62 -5 0 LAYER 2 Frozen 70 1 62 7 420 66051 \
    0 LTYPE 2 DASHDOT 49 1 49 -0.5 49 0 49 -0.5 0 LTYPE 2 Late 49 -1 49 2 49 3 0 ENDSEC";

fn read_all(blocks: &str, entities: &str) -> Drawing<3> {
    let sections = format!("0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities}");
    let reader = dxf::Reader::new().hatches().helices().paper_space();
    reader.read(file(&format!("{TABLES} {sections} 0 ENDSEC")).as_bytes()).unwrap()
}

/// What `view` shows of each shape. It must be the same after writing.
#[track_caller]
fn kept<X: PartialEq + std::fmt::Debug>(drawing: &Drawing<3>, view: fn(&Shape<3>) -> X) -> Vec<X> {
    let again = dxf::Reader::new().paper_space().read(dxf::write(drawing).unwrap().as_bytes());
    let [before, after] =
        [drawing, &again.unwrap()].map(|drawing| Vec::from_iter(drawing.shapes.iter().map(view)));
    assert_eq!(before, after);
    before
}

fn stroke(shape: &Shape<3>) -> String {
    shape.style().stroke.unwrap().to_string()
}

#[test]
fn colours_come_from_the_entity_its_layer_or_its_block() {
    let drawing = dxf::read(&own_file("colours.dxf")).unwrap();
    assert_eq!(kept(&drawing, stroke), ["#ff0000", "#0000ff", "#123456"]);
    let again = dxf::read(dxf::write(&drawing).unwrap().as_bytes()).unwrap();
    assert_eq!((drawing.metric, again.metric, again.unit), (Some(true), Some(true), None));

    let block = format!("0 BLOCK 2 b {LINE} {LINE} 62 0 {LINE} 8 Frozen 62 256 0 ENDBLK");
    let placed = read_all(&block, &format!("0 INSERT 2 b 8 Fold 62 6 {LINE} 62 0"));
    assert_eq!(kept(&placed, stroke), ["#00ff00", "#ff00ff", "#010203", "#000000"]);
}

#[test]
fn colour_numbers_are_kept_while_they_stand_for_the_colour() {
    let all = read(&(1..=255).map(|number| format!("{LINE} 62 {number} ")).collect::<String>());
    let numbers = kept(&all, |shape| shape.style().color_number.unwrap_or(7));
    assert!(numbers.into_iter().eq(1..=255));
    let samples =
        [2, 4, 10, 13, 22, 41, 60, 241, 254].map(|number| stroke(&all.shapes[number - 1]));
    assert_eq!(samples.join(""), "#ffff00#00ffff#ff0000#a55252#a52900#ffdf7f#bfff00#ff7f9f#d6d6d6");

    let mut style = all.shapes[9].style().clone();
    style.stroke = Some(Color::rgb(0, 0, 250));
    let text = dxf::write(&Drawing::from_iter([all.shapes[9].clone().with_style(style)])).unwrap();
    assert_says(text, " 62\n5\n420\n250\n");
}

#[test]
fn line_types_have_their_names_and_lengths() {
    let block = format!("0 BLOCK 2 b {LINE} 6 ByBlock 0 ENDBLK");
    let entities = format!(
        "{LINE} 8 Fold {LINE} 8 Fold 48 3 {LINE} 8 Fold 6 Continuous 0 INSERT 2 b 6 Late {LINE} 6 New"
    );
    let found = kept(&read_all(&block, &entities), |shape| {
        format!("{:?} {:?}", shape.style().line_type, shape.style().dashes)
    });
    let expected = [
        r#"Some("dashdot") [2.0, 1.0, 0.0, 1.0]"#,
        r#"Some("dashdot") [6.0, 3.0, 0.0, 3.0]"#,
        "None []",
        r#"Some("Late") [0.0, 2.0, 10.0, 0.0]"#,
        r#"Some("New") []"#,
    ];
    assert_eq!(found, expected);

    let dashed = |dashes: &[f64]| {
        let mut style = Style::default();
        (style.dashes, style.line_type) = (dashes.into(), Some("a\n0\nEOF".into()));
        Shape::from(curve(LINE)).with_style(style)
    };
    let rivals =
        Drawing::from_iter([[1.0, 2.0], [2.0, 1.0], [4.0, 2.0]].map(|dashes| dashed(&dashes)));
    kept(&rivals, |shape| shape.style().dashes.clone());
    assert_says(dxf::write(&Drawing::from_iter([dashed(&[-1.0])])).unwrap_err(), "dash");
}

#[test]
fn layers_that_are_off_stay_off() {
    let drawing = read_all("", &format!("{LINE} 8 Off {LINE} 8 Frozen {LINE} 60 1 {LINE}"));
    let states = kept(&drawing, |shape| (shape.is_layer_off(), shape.is_visible()));
    assert_eq!(states, [(true, false), (true, false), (false, false), (false, true)]);
    assert_says(dxf::write(&drawing).unwrap(), "Off\n 70\n0\n 62\n-5\n");

    let mut mixed = drawing.clone();
    mixed.shapes[3] = drawing.shapes[3].clone().with_layer("off");
    assert_eq!(kept(&mixed, Shape::is_visible), [false, false, false, true]);
}

#[test]
fn helices_and_paper_space_come_by_option() {
    let stored = spline("71 1", &[0, 0, 1, 1], &[[0, 0], [1, 1]]);
    let helix = format!("{} 100 AcDbHelix 10 5 20 5 40 2 41 3", stored.replace("SPLINE", "HELIX"));
    let entities = format!("{helix} {LINE} 67 1");
    assert!(read(&entities).shapes.is_empty());
    let drawing = read_all(&format!("0 BLOCK 2 *Paper_Space0 {LINE} 0 ENDBLK"), &entities);
    assert_eq!(kept(&drawing, Shape::is_in_paper_space), [true, false, true]);
    assert_eq!(drawing.shapes[1].curve, curve(&stored));
}

#[test]
fn a_clipped_block_is_marked() {
    let text = file(&format!(
        "0 SECTION 2 BLOCKS 0 BLOCK 2 b {LINE} 0 ENDBLK 0 ENDSEC 0 SECTION 2 ENTITIES \
         0 INSERT 5 A1 2 b 0 INSERT 5 A2 2 b 0 ENDSEC \
         0 SECTION 2 OBJECTS 0 DICTIONARY 330 A2 3 ACAD_FILTER 0 ENDSEC"
    ));
    assert_eq!(kept(&dxf::read(text.as_bytes()).unwrap(), Shape::is_clipped), [false, true]);
}

fn hatch(paths: &str) -> String {
    format!("0 HATCH 62 1 10 0 20 0 30 2 2 SOLID 70 1 71 0 91 1 {paths} 75 0 76 1 98 1 10 9 20 9")
}

#[test]
fn each_kind_of_hatch_edge_bounds_its_area() {
    let base = "72 1 10 -2 20 0 11 2 21 0";
    // The polar angle of 45° on an ellipse of ratio 1/2 is the parameter atan 2.
    let (x, sector) = (2.0 / 5.0_f64.sqrt(), 2.0_f64.atan());
    for (path, expected) in [
        ("92 3 72 1 73 1 93 2 10 -2 20 0 42 0 10 2 20 0 42 1".into(), 2.0 * PI),
        (format!("92 1 93 2 {base} 72 2 10 0 20 0 40 2 50 0 51 180 73 1"), 2.0 * PI),
        (format!("92 1 93 2 {base} 72 2 10 0 20 0 40 2 50 0 51 180 73 0"), -2.0 * PI),
        (format!("92 1 93 2 {base} 72 2 10 0 20 0 40 2 50 180 51 360 73 0"), 2.0 * PI),
        ("92 1 93 1 72 3 10 0 20 0 11 0 21 2 40 0.5 50 0 51 360 73 1".into(), 2.0 * PI),
        (
            format!(
                "92 1 93 3 72 1 10 2 20 0 11 0 21 0 72 3 10 0 20 0 11 2 21 0 40 0.5 50 0 51 45 73 1 \
                 72 1 10 {x} 20 {x} 11 0 21 0"
            ),
            sector,
        ),
        (
            format!(
                "92 1 93 2 {base} 72 4 94 2 73 0 74 0 95 6 96 3 40 0 40 0 40 0 40 1 40 1 40 1 \
                 10 2 20 0 10 0 20 3 10 -2 20 0 97 0"
            ),
            4.0,
        ),
    ] {
        let drawing = read_all("", &hatch(&format!("{path} 97 1 330 2F")));
        assert!(drawing.skipped.is_empty() && drawing.shapes.len() == 1, "{path}");
        assert_eq!(drawing.shapes[0].curve.start().z, 2.0);
        let flat = drawing.shapes[0].curve.with_dimension::<2>();
        assert_close(flat.signed_area().unwrap(), expected, 1e-12);
    }
}

#[test]
fn the_loops_of_a_hatch_are_one_filled_element() {
    let gapped = "92 0 93 2 72 1 10 1 20 1 11 2 21 1 72 1 10 2 20 2 11 1 21 2";
    let two = hatch(&format!("92 2 93 3 10 0 20 0 10 9 20 0 10 0 20 9 92 0 93 0 {gapped}"));
    let drawing = read_all(&format!("0 BLOCK 2 b {two} 0 ENDBLK"), "0 INSERT 2 b 70 2 44 10");
    assert_says(&drawing.skipped, "closed by a line");
    assert_near(drawing.shapes[3].curve.start(), [11.0, 1.0, 2.0], 0.0);
    let style = kept(&drawing, |shape| shape.style().clone()).remove(0);
    assert_eq!((style.stroke, style.fill), (None, Some(Color::rgb(255, 0, 0))));
    for drawing in [dxf::read(dxf::write(&drawing).unwrap().as_bytes()).unwrap(), drawing] {
        assert_eq!(Vec::from_iter(drawing.elements().map(<[_]>::len)), [2, 2]);
    }
}

#[test]
#[ignore = "needs the drawings in DEBOOR_TEST_DATA"]
fn real_hatches_are_closed() {
    for (name, bytes, expected) in real_files("dxf") {
        let drawing = dxf::Reader::new().hatches().read(&bytes).unwrap();
        let hatches = drawing.filter(|shape| shape.kind() == Some("HATCH"));
        let count = expected["skipped"]["HATCH"].as_u64().unwrap_or(0) as usize;
        assert_eq!(hatches.elements().count(), count, "{name}");
        cut_off_ellipse(&name, &drawing);
        assert!(hatches.shapes.iter().all(|shape| shape.curve.is_closed()));
    }
}

fn filled_area(drawing: &Drawing<3>) -> f64 {
    drawing.to_plane(1e-9).unwrap().fills(1e-9).unwrap()[0].region.area()
}

#[test]
fn the_style_of_a_hatch_chooses_its_islands() {
    let nested = |flags: [i32; 3], style: i32| {
        let squares = flags.iter().zip([(0, 30), (5, 25), (10, 20)]).map(|(flags, (a, b))| {
            format!("92 {flags} 93 4 10 {a} 20 {a} 10 {b} 20 {a} 10 {b} 20 {b} 10 {a} 20 {b} ")
        });
        read_all("", &format!("0 HATCH 91 3 {} 75 {style}", String::from_iter(squares)))
    };
    for (style, area) in [(0, 600.0), (1, 500.0), (2, 900.0)] {
        let drawing = nested([3, 18, 2], style);
        assert!(drawing.skipped.is_empty());
        assert_close(filled_area(&drawing), area, 1e-9);
    }
    let unflagged = nested([2; 3], 1);
    assert_says(&unflagged.skipped, "style was ignored");
    assert_close(filled_area(&unflagged), 600.0, 1e-9);
}

#[test]
fn a_hatch_arc_with_equal_angles_is_nothing_unless_it_is_alone() {
    let rest = "72 1 10 10 20 0 11 10 21 10 72 1 10 10 20 10 11 0 21 10 72 1 10 0 20 10 11 0 21 0";
    for conic in ["72 2 10 12 20 0 40 2", "72 3 10 12 20 0 11 2 21 0 40 1"] {
        for ends in ["50 180 51 180 73 1", "50 180 51 180 73 0", "50 180 51 179.99999999999"] {
            let square = format!("92 1 93 5 72 1 10 0 20 0 11 10 21 0 {conic} {ends} {rest}");
            let drawing = read_all("", &hatch(&square));
            assert!(drawing.skipped.is_empty());
            assert_close(filled_area(&drawing), 100.0, 1e-9);
        }
        let alone = read_all("", &hatch(&format!("92 1 93 1 {conic} 50 0 51 0")));
        assert_close(filled_area(&alone), 4.0 * PI, 1e-9);
    }
}

#[test]
fn names_are_one_only_if_they_differ_in_case_alone() {
    for (off, other, is_same) in [
        ("Maße", "Masse", false),
        ("kır", "kir", false),
        ("Tür", "TÜR", true),
        ("τομής", "ΤΟΜΉΣ", true),
    ] {
        let text = file(&format!(
            "0 SECTION 2 TABLES 0 LAYER 2 {off} 62 -3 0 ENDSEC \
             0 SECTION 2 BLOCKS 0 BLOCK 2 {off} {LINE} 0 ENDBLK 0 ENDSEC \
             0 SECTION 2 ENTITIES {LINE} 8 {off} {LINE} 8 {other} 0 INSERT 2 {other} 0 ENDSEC"
        ));
        let drawing = dxf::read(text.as_bytes()).unwrap();
        assert_eq!(kept(&drawing, Shape::is_layer_off)[..2], [true, is_same]);
        assert_eq!(drawing.skipped.faults.is_empty(), is_same);
    }
}

#[test]
fn a_true_colour_is_written_in_a_version_that_has_it() {
    for (groups, version) in
        [("62 1", "AC1015"), ("420 66051", "AC1018"), ("8 Frozen 62 1", "AC1018")]
    {
        let drawing = read_all("", &format!("{LINE} {groups}"));
        assert_says(dxf::write(&drawing).unwrap(), version);
        assert_says(dxf::write_native(&drawing).unwrap(), version);
        assert_says(dxf::write_arcs(&drawing, 1e-3).unwrap(), "AC1009");
    }
}
