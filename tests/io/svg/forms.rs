use deboor::Error;
use deboor::io::svg;

use super::page;
use crate::io::support::{as_people_save_it, assert_refused, damaged};

const BODY: &str = "<style> g > .a { transform: rotate( 30deg ) ; transform-box: fill-box } </style>\n\
    <g id='Träger' transform='matrix( 1 0.5 0 2 3 4 ) skewY( 10 )'>\n\
    <path id='p' d='M 0 0 C 1 2 3 2 4 0 S 6 1 7 0\nA 3 2 20 1 0 9 5 q 1 1 2 0 t 2 0 Z'/>\n\
    <rect class='a' width=' 4 ' height=' 3 ' rx=' 1 '/><polygon points=' 0 0 1 0 1 1 '/></g>\n\
    <svg viewBox=' 0 0 5 5 ' width=' 20 '><use xlink:href='#p' x=' 2 '/><circle r=' 2 '/></svg>\n";

#[test]
fn every_way_of_saving_gives_the_same_drawing() {
    let text = format!("<?xml version='1.0' encoding='ISO-8859-1'?>\n{}", page(BODY));
    let clean = svg::read(text.as_bytes()).unwrap();
    assert!(clean.shapes.len() == 5 && clean.skipped.is_empty(), "{}", clean.skipped);
    let doctype = "<!DOCTYPE svg PUBLIC '-//W3C//DTD SVG 1.1//EN' 'svg11.dtd' [<!ENTITY n '0.5'><!ENTITY m '0&n;'>]>";
    let mut forms = as_people_save_it(&text);
    forms.extend(
        [
            format!("{doctype}{}", page(&BODY.replace("0.5", "&m;"))),
            page(BODY).replace('<', "<s:").replace("<s:/", "</s:").replace("xmlns=", "xmlns:s="),
            text.replace("xmlns='http://www.w3.org/2000/svg'", "").replace("0.5", "+5E-1"),
        ]
        .map(Vec::from),
    );
    forms.push(text.chars().map(|c| c as u8).collect());
    forms.push([text.as_bytes(), b"<!-- \xe9 -->"].concat());
    for form in forms {
        assert_eq!(svg::read(&form).as_ref(), Ok(&clean), "{}", String::from_utf8_lossy(&form));
    }
    let cyrillic = b"<?xml version='1.0' encoding='windows-1251'?><svg><line id='\xff'/></svg>";
    assert_eq!(svg::read(cyrillic).unwrap().shapes[0].id(), Some("я"));
}

#[test]
fn a_truncated_file_says_so_wherever_it_is_cut() {
    let text = page(BODY);
    let whole = text.trim_end().as_bytes();
    (1..whole.len()).for_each(|cut| assert_refused(svg::read(&whole[..cut]), "truncated"));
}

#[test]
fn other_formats_and_broken_xml_are_named() {
    for (bytes, cause) in [
        (b"\x1f\x8b\x08\0".as_slice(), "gzip"),
        (b"  0\r\nSECTION", "DXF"),
        (b"<html><svg/></html>", "\"html\""),
        (b"<!DOCTYPE html><p>a<br></p>", "HTML"),
        (b"", "empty"),
        (b"\n<svg>\n<g></a></svg>", "line 3: the XML is broken"),
    ] {
        assert_refused(svg::read(bytes), cause);
    }
}

#[test]
fn a_use_of_itself_is_refused() {
    for body in [
        "<use id='a' href='#a'/>",
        "<g id='a'><use href='#b'/></g><symbol id='b'><use href='#a'/></symbol>",
    ] {
        assert_refused(
            svg::read(page(body).as_bytes()),
            "line 2: the element \"a\" contains itself",
        );
    }
}

#[test]
fn what_multiplies_is_refused() {
    let level =
        |i: usize| format!("<g id='g{i}'>{}</g>", format!("<use href='#g{}'/>", i - 1).repeat(10));
    let tower = |leaf: &str, depth| {
        page(&(format!("<g id='g0'>{leaf}</g>") + &(1..=depth).map(level).collect::<String>()))
    };
    assert_eq!(svg::read(tower("<line/>", 3).as_bytes()).unwrap().shapes.len(), 1111);
    let entity = |i: usize| format!("<!ENTITY e{i} '{}'>", format!("&e{};", i - 1).repeat(10));
    let laughs: String = (1..12).map(entity).collect();
    for text in [
        tower("<line/>", 30),
        tower("", 30),
        tower(&format!("<path d='M0 0c1 1 1 1 1 1h{}'/>", " 1".repeat(2000)), 4),
        format!("<!DOCTYPE svg [<!ENTITY e0 'ha'>{laughs}]><svg>&e11;</svg>"),
        format!(
            "<!DOCTYPE svg [<!ENTITY e '{}'>]><svg>{}</svg>",
            "x".repeat(50_000),
            "&e;".repeat(50_000)
        ),
        page(&format!(
            "<style>a{}{{display:none}}</style>{}{}",
            " g".repeat(30),
            "<g>".repeat(99),
            "</g>".repeat(99)
        )),
    ] {
        assert!(
            matches!(svg::read(text.as_bytes()), Err(Error::LimitExceeded { .. })),
            "{}",
            &text[..200]
        );
    }
}

#[test]
fn nesting_is_limited() {
    let nested = |depth| page(&format!("{}<line/>{}", "<g>".repeat(depth), "</g>".repeat(depth)));
    assert_eq!(svg::read(nested(255).as_bytes()).unwrap().shapes.len(), 1);
    assert_refused(svg::read(nested(100_000).as_bytes()), "depth of nesting");
    let chain: String = (0..5000).map(|i| format!("<use id='u{}' href='#u{i}'/>", i + 1)).collect();
    assert_refused(svg::read(page(&chain).as_bytes()), "depth of nesting");
}

#[test]
fn what_is_read_of_a_damaged_file_can_be_written() {
    for text in damaged(&page(BODY), " ", 2000) {
        if let Ok(drawing) = svg::read(text.as_bytes())
            && let Some(bounds) =
                drawing.shapes.iter().map(|s| s.curve.bounds()).reduce(|a, b| a.union(&b))
            && let Ok(written) = svg::write(&drawing, 1e-4 * bounds.size().max())
        {
            assert!(!written.contains("NaN") && !written.contains("inf"), "{text}");
            svg::read(written.as_bytes()).unwrap();
        }
    }
}
