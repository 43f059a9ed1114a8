use deboor::io::dxf;

use super::{LINE, file, with_blocks};
use crate::io::support::{as_people_save_it, assert_refused, assert_says, damaged};

fn sample() -> String {
    let block = "0 BLOCK 2 Peg 10 1 20 1 0 ELLIPSE 10 1 20 2 11 3 21 0 40 0.5 41 1 42 4 0 ENDBLK";
    let entities = "0 SPLINE 8 Träger 71 1 40 0 40 0 40 1 40 1 41 1 41 2 10 0 20 0 10 2.5 20 1 \
                    0 SPLINE 70 1 11 0 21 0 11 4 21 0 11 4 21 3 0 ARC 10 0 20 0 40 2 50 10 51 200 \
                    0 LWPOLYLINE 90 2 70 1 10 0 20 0 42 0.5 10 4 20 0 210 1 \
                    0 POLYLINE 0 VERTEX 10 0 20 0 42 2 0 VERTEX 10 1 20 1 0 SEQEND \
                    0 INSERT 2 Peg 41 2 50 30 70 2 44 5";
    with_blocks(block, entities)
}

fn binary(text: &str, short_codes: bool) -> Vec<u8> {
    let mut bytes = b"AutoCAD Binary DXF\r\n\x1a\0".to_vec();
    for pair in text.lines().collect::<Vec<_>>().chunks(2) {
        let code: u16 = pair[0].parse().unwrap();
        match (short_codes, code) {
            (true, ..255) => bytes.push(code as u8),
            (true, _) => bytes.extend([255, code as u8, (code >> 8) as u8]),
            _ => bytes.extend(code.to_le_bytes()),
        }
        match code {
            10..60 | 210..240 | 1010 => bytes.extend(pair[1].parse::<f64>().unwrap().to_le_bytes()),
            60..80 => bytes.extend(pair[1].parse::<i16>().unwrap().to_le_bytes()),
            90..100 => bytes.extend(pair[1].parse::<i32>().unwrap().to_le_bytes()),
            310 => bytes.extend([3, 0, 0, 0]),
            _ => bytes.extend(pair[1].bytes().chain([0])),
        }
    }
    bytes
}

#[test]
fn every_way_of_saving_gives_the_same_drawing() {
    let text = sample();
    let clean = dxf::read(text.as_bytes()).unwrap();
    assert!(clean.shapes.len() == 7 && clean.skipped.is_empty());
    let mut forms = as_people_save_it(&text);
    forms.extend(
        [
            text.replace('\n', "\n  "),
            text.replace('\n', "\r\r\n"),
            text.replace("\n0\nARC", "\n999\n0\n0\nArc").replace("SECTION", "section"),
            format!("999\nmade by a script\n{text}"),
            text.replace("2.5", "+25E-1").replace("\n71\n1\n", "\n071\n1.0\n"),
        ]
        .map(Vec::from),
    );
    forms.push(text.chars().map(|c| c as u8).collect());
    forms.push([b"999\n\xe9\n", text.as_bytes()].concat());
    for form in forms {
        assert_eq!(dxf::read(&form).as_ref(), Ok(&clean), "{}", String::from_utf8_lossy(&form));
    }
    let attached = text.replace("\n0\nARC", "\n310\n\n1010\n1\n0\nARC");
    for short_codes in [false, true] {
        assert_eq!(dxf::read(&binary(&attached, short_codes)).unwrap().curves(), clean.curves());
    }
}

#[test]
fn names_are_decoded() {
    for (version, page, stored, name) in [
        ("AC1015", "ANSI_1251", b"\xd1\xeb\xee\xe9".as_slice(), "Слой"),
        ("AC1015", "ansi_932", b"\x90\x7d\x96\xca", "図面"),
        ("AC1009", "DOS850", b"Tr\x84ger \x9d", "Träger Ø"),
        ("AC1009", "dos437", b"\x9d", "¥"),
        ("AC1009", "dos852", b"\x9d", "Ł"),
        ("AC1009", "iso8859-2", b"\xa3\xb1", "Łą"),
        ("AC1009", "ISO8859_5", b"\xb0", "А"),
        ("AC1009", "mac-roman", b"\x8a", "ä"),
        ("AC1015", "big5", b"\xb9\xcf", "圖"),
        ("AC1015", "gb2312", b"\xcd\xbc\xb2\xe3", "图层"),
        ("AC1015", "UNDEFINED", b"\xe4", "ä"),
        ("AC1015", "ANSI_1252", "ä".as_bytes(), "ä"),
        // These three are valid UTF-8 by chance, and the next three on purpose.
        ("AC1009", "ANSI_936", b"\xc7\xbd", "墙"),
        ("AC1015", "ANSI_1251", b"\xcd\xb3", "Ні"),
        ("AC1009", "DOS866", b"\xe0\xa0\xa4", "рад"),
        ("AC1015", "ANSI_936", "图层".as_bytes(), "图层"),
        ("AC1015", "ANSI_1251", "Слой".as_bytes(), "Слой"),
        ("AC1015", "ANSI_1250", "Περίγραμμα-κοπής".as_bytes(), "Περίγραμμα-κοπής"),
        ("AC1021", "ANSI_936", "ǽ".as_bytes(), "ǽ"),
        ("AC1021", "ANSI_1256", "图".as_bytes(), "图"),
        ("AC1009", "ANSI_1252", br"\U+56FE\u+d83d\U+DE00\M+1907D\U+12", r"图😀図\U+12"),
    ] {
        let header = format!(
            "0 SECTION 2 HEADER 9 $DWGCODEPAGE 3 {page} 9 $ACADVER 1 {version} 9 $INSUNITS 70 1"
        );
        let text = file(&format!("{header} 0 ENDSEC 0 SECTION 2 ENTITIES {LINE} 8 @ 0 ENDSEC"));
        let (before, after) = text.split_once('@').unwrap();
        let drawing = dxf::read(&[before.as_bytes(), stored, after.as_bytes()].concat()).unwrap();
        assert_eq!((drawing.shapes[0].layer(), drawing.unit), (Some(name), Some(0.0254)));
        if str::from_utf8(stored).is_ok_and(|text| !text.is_ascii() && text != name) {
            super::repaired(drawing, "may be UTF-8");
        } else {
            assert!(drawing.skipped.is_empty());
        }
    }
}

#[test]
fn a_truncated_file_says_so_wherever_it_is_cut() {
    let (text, bytes) = (sample(), binary(&sample(), false));
    for whole in [text.trim_end().as_bytes(), &bytes] {
        let last_section = whole.windows(6).rposition(|name| name == b"ENDSEC").unwrap() + 6;
        (4..last_section).for_each(|cut| assert_refused(dxf::read(&whole[..cut]), "truncated"));
        for cut in last_section..whole.len() {
            match dxf::read(&whole[..cut]) {
                Ok(drawing) => {
                    assert_eq!((drawing.shapes.len(), drawing.skipped.faults.len()), (7, 1))
                }
                Err(error) => assert_says(error, "truncated"),
            }
        }
    }
}

#[test]
fn other_formats_are_named() {
    let files = [
        (b"AC1032\0\0\0".as_slice(), "DWG"),
        (b"\x1f\x8b\x08\0", "gzip"),
        (b"<svg/>", "XML"),
        (b"\n", "empty"),
        (b"a,b", "not DXF"),
    ];
    for (bytes, name) in files {
        assert_refused(dxf::read(bytes), name);
    }
    assert_says(dxf::read(sample().repeat(2).as_bytes()).unwrap().skipped, "after the EOF");
}

#[test]
fn what_is_read_of_a_damaged_file_can_be_written() {
    for text in damaged(&sample(), "\n", 4000) {
        if let Ok(drawing) = dxf::read(text.as_bytes())
            && drawing.shapes.iter().all(|shape| shape.curve.degree() > 0)
        {
            let again = dxf::read(dxf::write(&drawing).unwrap().as_bytes()).unwrap();
            assert_eq!(again.curves(), drawing.curves(), "{text}");
        }
    }
}

#[test]
fn a_byte_order_mark_outranks_the_code_page() {
    let header = "0 SECTION 2 HEADER 9 $DWGCODEPAGE 3 ANSI_936 0 ENDSEC";
    let text = file(&format!("{header} 0 SECTION 2 ENTITIES {LINE} 8 ä 0 ENDSEC"));
    let wide: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [format!("\u{feff}{text}").into_bytes(), wide] {
        assert_eq!(dxf::read(&bytes).unwrap().shapes[0].layer(), Some("ä"));
    }
}
