use deboor::io::{Drawing, dxf};
use deboor::{Error, Result};

use super::{LINE, file, with_blocks};
use crate::common::assert_near;
use crate::io::support::{assert_refused, assert_says};

fn read(blocks: &str, entities: &str) -> Result<Drawing<3>> {
    dxf::read(with_blocks(blocks, entities).as_bytes())
}

/// Blocks 1 to `depth`, each with `copies` of the one before. Block 0 holds `leaf`.
fn tower(leaf: &str, depth: usize, copies: usize) -> String {
    let block = |i: usize| {
        format!(" 0 BLOCK 2 B{i}{} 0 ENDBLK", format!(" 0 INSERT 2 B{}", i - 1).repeat(copies))
    };
    format!("0 BLOCK 2 B0 {leaf} 0 ENDBLK") + &(1..=depth).map(block).collect::<String>()
}

#[test]
fn an_array_is_rotated_but_not_scaled() {
    let block = "0 BLOCK 2 Peg 10 1 20 1 0 LINE 10 1 20 1 11 2 21 1 0 TEXT 0 ENDBLK";
    for kind in ["INSERT", "MINSERT"] {
        let insert = format!("0 {kind} 2 PEG 10 100 20 0 41 -2 50 90 70 3 71 2 44 10 45 20");
        let drawing = read(block, &insert).unwrap();
        assert_eq!((drawing.shapes.len(), drawing.skipped.kinds["TEXT"]), (6, 6));
        for (index, shape) in drawing.shapes.iter().enumerate() {
            let (x, y) = (100.0 - 20.0 * (index / 3) as f64, 10.0 * (index % 3) as f64);
            assert_near(shape.curve.start(), [x, y, 0.0], 0.0);
            assert_near(shape.curve.end(), [x, y - 2.0, 0.0], 0.0);
        }
    }
}

#[test]
fn nested_blocks_compose_and_hand_down_their_layer() {
    let outer = "0 BLOCK 2 outer 0 INSERT 2 inner 10 5 20 0 0 ENDBLK";
    let inner = format!("0 BLOCK 2 inner {LINE} {LINE} 8 own 0 ENDBLK");
    let drawing =
        read(&format!("{outer} {inner}"), "0 INSERT 2 outer 8 top 30 3 41 2 230 -1").unwrap();
    assert_near(drawing.shapes[0].curve.end(), [-12.0, 0.0, -3.0], 0.0);
    assert_eq!([0, 1].map(|i| drawing.shapes[i].layer()), [Some("top"), Some("own")]);
}

#[test]
fn hidden_entities_are_read_and_marked() {
    let tables = "0 SECTION 2 TABLES 0 LAYER 2 Off 62 -7 0 LAYER 2 Frozen 70 1 0 ENDSEC";
    let blocks = format!("0 SECTION 2 BLOCKS 0 BLOCK 2 B {LINE} {LINE} 8 own 0 ENDBLK 0 ENDSEC");
    let entities =
        format!("{LINE} {LINE} 60 1 {LINE} 8 OFF 0 INSERT 2 B 8 Off 0 INSERT 2 B 8 Frozen");
    let text = file(&format!("{tables} {blocks} 0 SECTION 2 ENTITIES {entities} 0 ENDSEC"));
    let visible: Vec<_> =
        dxf::read(text.as_bytes()).unwrap().shapes.iter().map(|s| s.is_visible()).collect();
    assert_eq!(visible, [true, false, false, false, true, false, false]);
}

#[test]
fn the_blocks_of_layouts_are_their_spaces() {
    let blocks =
        format!("0 BLOCK 2 *Model_Space {LINE} 0 ENDBLK 0 BLOCK 2 *Paper_Space0 {LINE} 0 ENDBLK");
    let drawing = read(&blocks, LINE).unwrap();
    assert_eq!((drawing.shapes.len(), drawing.skipped.excluded["paper space"]), (2, 1));
}

#[test]
fn a_fault_in_a_block_is_listed_once_and_only_if_placed() {
    let blocks = "0 BLOCK 2 bad 0 LINE 0 ENDBLK 0 BLOCK 2 unused 0 ARC 0 INSERT 2 unused 0 ENDBLK \
                  0 BLOCK 2 xref 70 4 0 ENDBLK";
    let faults = read(blocks, "0 INSERT 2 bad 70 9 0 INSERT 2 xref").unwrap().skipped.faults;
    assert_eq!(faults.iter().map(|fault| &fault.kind).collect::<Vec<_>>(), ["LINE", "INSERT"]);
    assert_says(&faults[1], "another file");
}

#[test]
fn a_block_that_contains_itself_is_refused() {
    let blocks = "0 BLOCK 2 a 0 INSERT 2 b 0 ENDBLK 0 BLOCK 2 b 0 INSERT 2 A 0 ENDBLK";
    assert_refused(read(blocks, "0 INSERT 2 a"), "line 5: the block \"a\" contains itself");
}

#[test]
fn blocks_that_multiply_are_refused() {
    for leaf in [LINE, "0 TEXT", ""] {
        let array = "0 INSERT 2 B0 70 32767 71 32767 44 1 45 1";
        for result in
            [read(&tower(leaf, 40, 10), "0 INSERT 2 B40"), read(&tower(leaf, 0, 0), array)]
        {
            assert!(matches!(result, Err(Error::LimitExceeded { .. })), "{leaf}");
        }
    }
    assert_eq!(read(&tower(LINE, 4, 10), "0 INSERT 2 B4").unwrap().shapes.len(), 10_000);
}

#[test]
fn nesting_is_limited_whatever_the_order() {
    assert_eq!(read(&tower(LINE, 255, 1), "0 INSERT 2 B255").unwrap().shapes.len(), 1);
    let rising: String = (1..=20).map(|step| format!(" 0 INSERT 2 B{}", 200 * step)).collect();
    for entities in ["0 INSERT 2 B4000", &rising] {
        assert_refused(read(&tower(LINE, 4000, 1), entities), "depth of nesting");
    }
}

#[test]
fn rows_or_columns_without_spacing_are_one() {
    for (spacing, copies) in [("44 0 45 0", 1), ("", 1), ("44 2", 3), ("45 2", 2), ("44 2 45 2", 6)]
    {
        let insert = format!("0 INSERT 2 b 70 3 71 2 {spacing}");
        let text = with_blocks(&format!("0 BLOCK 2 b {LINE} 0 ENDBLK"), &insert);
        assert_eq!(dxf::read(text.as_bytes()).unwrap().shapes.len(), copies, "{spacing}");
    }
}
