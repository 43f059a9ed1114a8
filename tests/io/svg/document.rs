use std::f64::consts::TAU;

use deboor::io::svg;

use super::{boxes, own, read};
use crate::common::{assert_close, assert_near};
use crate::io::support::{assert_says, length};

/// Checks the box of the one shape that `body` draws.
#[track_caller]
fn assert_box(body: &str, [left, top, right, bottom]: [f64; 4]) {
    let drawing = read(body);
    assert!(
        drawing.shapes.len() == 1 && drawing.skipped.faults.is_empty(),
        "{body}: {}",
        drawing.skipped
    );
    assert_near(drawing.shapes[0].curve.bounds().min, [left, top], 1e-12);
    assert_near(drawing.shapes[0].curve.bounds().max, [right, bottom], 1e-12);
}

fn ids(body: &str) -> String {
    read(body).shapes.iter().map(|shape| shape.id().unwrap()).collect()
}

#[test]
fn basic_shapes_have_their_lengths_and_starts() {
    for (element, expected, start) in [
        ("<line x2='3' y2='4'/>", 5.0, [0.0, 0.0]),
        ("<rect x='1' width='4' height='2'/>", 12.0, [1.0, 0.0]),
        ("<rect width='6' height='4' ry='1'/>", 12.0 + TAU, [1.0, 0.0]),
        ("<rect width='2' height='2' rx='9'/>", TAU, [1.0, 0.0]),
        ("<rect width='2' height='2' rx='1' ry='0'/>", 8.0, [0.0, 0.0]),
        ("<circle cx='1' r='2'/>", 2.0 * TAU, [3.0, 0.0]),
        ("<ellipse rx='auto' ry='2'/>", 2.0 * TAU, [2.0, 0.0]),
        ("<polyline points='0,0 3,0 3,4'/>", 7.0, [0.0, 0.0]),
        ("<polygon points='0 0 3 0 3-4'/>", 12.0, [0.0, 0.0]),
    ] {
        let curve = &read(element).shapes[0].curve;
        assert_close(length(curve), expected, 1e-10);
        assert_near(curve.start(), start, 0.0);
    }
    assert_near(
        read("<ellipse rx='2' ry='1'/>").shapes[0].curve.eval(1.0).unwrap(),
        [0.0, 1.0],
        0.0,
    );
}

#[test]
fn lengths_take_units_and_percentages() {
    assert_box("<rect x='1in' y='12PT' width='25.4mm' height='50%'/>", [96.0, 16.0, 192.0, 66.0]);
    assert_box(
        "<g font-size='10'><line style='font-size:200%' x2='2em' y2='1rem'/></g>",
        [0.0, 0.0, 40.0, 16.0],
    );
    let radius = 250.0_f64.sqrt();
    assert_box("<circle r='10%'/>", [-radius, -radius, radius, radius]);
    assert_box("<circle r='1' style='r:2px;cx:2px'/>", [0.0, -2.0, 4.0, 2.0]);
    assert_box("<path d='M0 0H1' style='d:path(\"M0 0V2\")'/>", [0.0, 0.0, 0.0, 2.0]);
    assert_says(svg::read(b"<svg><circle r='5%'/></svg>").unwrap().skipped, "no size");
}

#[test]
fn transforms_apply_in_both_syntaxes() {
    for (attributes, expected) in [
        ("transform='translate(10-5)scale(2), rotate(90)'", [6.0, -3.0, 10.0, 5.0]),
        ("transform='rotate(180 3 1)'", [1.0, 0.0, 5.0, 2.0]),
        ("transform='matrix(0 1 2 0 3 4)'", [3.0, 5.0, 7.0, 9.0]),
        ("transform='skewX(45)'", [1.0, 0.0, 7.0, 2.0]),
        (
            "transform='scale(9)' style='transform:translateY(10%) rotate(.5turn)'",
            [-5.0, 8.0, -1.0, 10.0],
        ),
        ("transform='scale(2)' transform-origin='1 2'", [1.0, -2.0, 9.0, 2.0]),
        ("transform='scale(-1)' transform-origin='bottom'", [195.0, 198.0, 199.0, 200.0]),
        (
            "style='transform:rotate(90deg);transform-origin:center;transform-box:fill-box'",
            [2.0, -1.0, 4.0, 3.0],
        ),
        ("style='scale:2 1;translate:1px 1px;rotate:none'", [3.0, 1.0, 11.0, 3.0]),
    ] {
        assert_box(&format!("<rect x='1' width='4' height='2' {attributes}/>"), expected);
        assert_box(
            &format!("<g {attributes}><a><rect x='1' width='4' height='2'/></a></g>"),
            expected,
        );
    }
}

#[test]
fn viewports_fit_their_view_boxes() {
    let square = "<rect x='1' y='1' width='100%' height='100%'/>";
    for (ratio, expected) in [
        ("xMidYMid", [15.0, 0.0, 25.0, 10.0]),
        ("xMaxYMin meet", [20.0, 0.0, 30.0, 10.0]),
        ("xMinYMax slice", [10.0, -10.0, 30.0, 10.0]),
        ("none", [10.0, 0.0, 30.0, 10.0]),
    ] {
        let (view, place) = (
            format!("viewBox='1 1 2 2' preserveAspectRatio='{ratio}'"),
            "x='10' width='20' height='10%'",
        );
        assert_box(&format!("<svg {view} {place}>{square}</svg>"), expected);
        assert_box(
            &format!("<use href='#s' {place}/><symbol id='s' width='1' {view}>{square}</symbol>"),
            expected,
        );
    }
    assert_box(
        &format!("<symbol id='s' viewBox='1 1 2 2'>{square}</symbol><use href='#s'/>"),
        [50.0, 0.0, 150.0, 100.0],
    );
}

#[test]
fn use_moves_after_its_transform() {
    let hidden = "<g display='none' xmlns:e='e' e:id='l'><line id='l' x2='1' transform='translate(0 1)'/></g>";
    assert_box(
        &format!("{hidden}<use xlink:href='#l' x='3' transform='scale(2)'/>"),
        [6.0, 2.0, 8.0, 2.0],
    );
}

#[test]
fn styles_hide_by_the_cascade() {
    let lines = "<g class='top'><line id='a' class='x y'/><g><line id='b' class='x' display='none'/>\
                 <line id='c' style=\"-x-font:'a;display:none';DISPLAY : inline\"/></g></g>";
    for (sheet, shown) in [
        ("", "ac"),
        (".x{display:inline}", "abc"),
        ("/* } */ .z, line.x.y { fill: url(a;b); display: none /* c */ }", "c"),
        ("#a{display:block} .x{display:none}", "ac"),
        (".x{display:block} .y{display:none}", "bc"),
        (".top > line{display:none}", "c"),
        ("@font-face{src:url(x)} .top *{display:none}", ""),
        ("g g line{display:none !important}", "a"),
    ] {
        let body = format!("{lines}<defs><style><![CDATA[{sheet}]]></style></defs>");
        assert_eq!((ids(&body).as_str(), read(&body).skipped.faults), (shown, vec![]), "{sheet}");
    }
    for sheet in
        ["line:first-child{display:none}", "@media print{line{display:none}}", "@import 'a.css';"]
    {
        assert_says(
            read(&format!("<style>{sheet} a:hover{{fill:red}}</style>")).skipped,
            "not applied",
        );
    }
    assert_says(read("<style media='print'>*{display:none}</style>").skipped, "not applied");
}

#[test]
fn a_switch_draws_its_first_fit() {
    let choices = "<title/><foreignObject requiredExtensions='x'/><line id='a' systemLanguage='de'/>\
                   <line id='b' systemLanguage='fr, en-GB'/><line id='c'/>";
    assert_eq!(ids(&format!("<switch>{choices}</switch>")), "b");
}

#[test]
fn layers_and_visibility_are_inherited() {
    let layer =
        "xmlns:i='http://www.inkscape.org/namespaces/inkscape' i:groupmode='layer' i:label='cut'";
    let drawing = read(&format!(
        "<line/><g id='top' visibility='hidden'><g id='in'><line/></g><g {layer}><line visibility='visible'/></g></g>"
    ));
    let found: Vec<_> =
        drawing.shapes.iter().map(|shape| (shape.layer(), shape.is_visible())).collect();
    assert_eq!(found, [(None, true), (Some("top"), false), (Some("cut"), true)]);
}

#[test]
fn what_is_no_curve_is_counted() {
    let drawing = read(
        "<text id='t'><tspan/></text><use href='#t'/><image/><clipPath><circle r='1'/></clipPath>\
         <g style='display:none'><line/></g><circle/><path d='M1 1'/><line><set/></line><e:x xmlns:e='e'/>",
    );
    let lines = "not a curve: 1 × image\nnot a curve: 1 × set\nnot a curve: 2 × text\n\
                 excluded: 1 × clipPath\nexcluded: 1 × display: none\nexcluded: 2 × empty\n";
    assert_eq!((drawing.shapes.len(), drawing.skipped.to_string().as_str()), (1, lines));
}

#[test]
fn a_malformed_element_is_listed_once_and_the_rest_is_read() {
    for (element, shapes, cause) in [
        ("path d='M0 0H1M2 2H3L4'", 2, "read up to there"),
        ("polygon points='0 0 1 0 1 1 5'", 1, "no y"),
        ("polyline points='0 0 1 0 x 1'", 1, "points fail"),
        ("circle r='1,5'", 0, "decimal comma"),
        ("g transform='translate(1,5 2,5)'", 0, "decimal comma"),
        ("rect width='-1' height='1'", 0, "negative"),
        ("line transform='scale(1e200)' x2='1'", 0, "left out"),
        ("use href='#none'", 0, "no element has the id"),
        ("use href='other.svg#a'", 0, "another file"),
        ("svg viewBox='0 0 1'", 0, "viewBox"),
    ] {
        let drawing = read(&format!("<line/>\r\n<{element} id='e'/>\n<use href='#e'/>"));
        assert_eq!(
            (drawing.shapes.len(), drawing.skipped.faults.len()),
            (1 + 2 * shapes, 1),
            "{element}"
        );
        assert_says(
            &drawing.skipped,
            &format!("line 3: {} \"e\": ", element.split(' ').next().unwrap()),
        );
        assert_says(&drawing.skipped, cause);
    }
}

#[test]
fn a_value_that_is_not_valid_gives_way_to_the_next_in_rank() {
    let drawing = own("invalid-value-ignored");
    assert_eq!(boxes(&drawing), [0.0, 20.0, 40.0].map(|x| [x, 0.0, x + 10.0, 10.0]));
    assert_eq!(drawing.skipped.faults.iter().filter(|fault| fault.repaired).count(), 3);
    for (attributes, left, width) in [
        ("x='undefined'", 0.0, 4.0),
        ("x='1' style='x:2px;x:NaN;width:-1px'", 2.0, 4.0),
        ("class='a' style='transform:rotate(x) !important'", 5.0, 4.0),
        ("transform='scale(2)' transform-origin='here'", 0.0, 8.0),
        ("transform='scale(2) shift(1)'", 0.0, 4.0),
        ("x='1em' font-size='big'", 16.0, 4.0),
        ("visibility='maybe' display='nonesuch'", 0.0, 4.0),
    ] {
        let sheet = "<style>.a{transform:translate(5px)}</style>";
        let drawing = read(&format!("{sheet}<rect width='4' height='1' {attributes}/>"));
        let [found, _, right, _] = boxes(&drawing)[0];
        assert_eq!((found, right - found), (left, width), "{attributes}");
        assert_says(drawing.skipped, "ignored");
    }
    assert!(read("<line display='none' style='display:bogus'/>").shapes.is_empty());
}

#[test]
fn references_are_urls_and_a_switch_passes_over_what_draws_nothing() {
    for name in ["escaped-href", "switch-unknown-child"] {
        assert_eq!(boxes(&own(name)), [[0.0, 0.0, 10.0, 10.0]]);
        assert_eq!(own(name).skipped.faults, []);
    }
    assert_eq!(ids("<defs><line id='5% a'/></defs><use href='#5%%20a'/>"), "5% a");
    assert_eq!(ids("<switch><linearGradient/><symbol/><script/><line id='a'/></switch>"), "a");
}
