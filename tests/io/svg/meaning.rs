//! Paint, elements, layers and clipping.

use deboor::io::{Color, Drawing, Shape, Style, svg};
use deboor::region::FillRule::{EvenOdd, NonZero};

use super::{own, read};
use crate::io::support::{assert_refused, own_file};

fn again(drawing: &Drawing<2>) -> Drawing<2> {
    svg::read(svg::write(drawing, 1e-9).unwrap().as_bytes()).unwrap()
}

/// What `view` shows of each element. It must be the same after writing.
#[track_caller]
fn kept<X: PartialEq + std::fmt::Debug>(
    drawing: &Drawing<2>,
    view: fn(&[Shape<2>]) -> X,
) -> Vec<X> {
    let [before, after] =
        [drawing, &again(drawing)].map(|drawing| Vec::from_iter(drawing.elements().map(view)));
    assert_eq!(before, after);
    before
}

fn paint(element: &[Shape<2>]) -> String {
    let name = |color: Option<Color>| color.map_or("none".into(), |color| color.to_string());
    format!("{} {}", name(element[0].style().fill), name(element[0].style().stroke))
}

#[test]
fn fill_and_stroke_follow_the_cascade() {
    assert_eq!(kept(&own("paint"), paint), ["none none", "none #ff0000", "#0000ff none"]);
    let gradients = "<linearGradient id='g'><stop stop-color='lime'/></linearGradient>\
                     <radialGradient id='h' href='#g'/><pattern id='p'/>";
    for (outer, inner, expected) in [
        ("", "", "#000000 none"),
        ("fill='red' stroke='RGB(0,0,255)'", "fill='inherit'", "#ff0000 #0000ff"),
        ("fill='red' stroke='red'", "style='fill:initial;stroke:Initial'", "#000000 none"),
        ("fill='currentColor' color='red'", "color='blue'", "#0000ff none"),
        ("fill='red'", "fill='blurple' stroke='#00f icc-color(a, 1)'", "#ff0000 #0000ff"),
        ("stroke='red' fill-opacity='0'", "", "none #ff0000"),
        ("stroke='red' opacity='0%'", "opacity='1'", "none none"),
        ("", "fill='transparent' stroke='url(#none) red'", "none #ff0000"),
        ("", "fill='url(#h)' stroke='url(\"#p\")'", "#00ff00 #7a828c"),
    ] {
        let drawing = read(&format!("{gradients}<g {outer}><circle r='1' {inner}/></g>"));
        assert_eq!(kept(&drawing, paint), [expected], "{outer} {inner}");
    }
    let used = read("<defs><line id='a' x2='1'/></defs><use href='#a' stroke='red'/>");
    assert_eq!(kept(&used, paint), ["none #ff0000"]);
}

#[test]
fn widths_and_dashes_are_in_the_units_of_the_drawing() {
    let line = "<line x2='1' stroke='red' stroke-width='0.5' stroke-dasharray='1,2 3'/>";
    let by_box = "transform='scale(2)' style='transform-box:fill-box'";
    let drawing = read(&format!("<g transform='scale(3) rotate(30)'><g {by_box}>{line}</g></g>"));
    let style = kept(&drawing, |element| element[0].style().clone()).remove(0);
    assert_eq!((style.width, style.dashes), (Some(3.0), [6.0, 12.0, 18.0].repeat(2)));
}

#[test]
fn subpaths_belong_to_their_element() {
    let view = |element: &[Shape<2>]| (element.len(), element[0].style().fill_rule);
    assert_eq!(
        kept(&own("elements-and-fill-rule"), view),
        [(2, EvenOdd), (2, NonZero), (1, NonZero)]
    );
    let copies = own("copies-share-an-id");
    assert_eq!(kept(&copies, view), [(2, EvenOdd); 2]);
    let again = again(&copies);
    assert_eq!([0, 3].map(|index| again.shapes[index].id()), [Some("ring"), Some("ring-1")]);
}

#[test]
fn layers_have_the_names_that_their_authors_typed() {
    let names =
        |drawing: &Drawing<2>| kept(drawing, |element| element[0].layer().unwrap().to_owned());
    assert_eq!(names(&own("layer-names")), ["Layer 1", "1 cut", "Score lines", "engrave"]);
    let groups =
        ["cut_x_lines", "a_x5F_b_c", "_x00e4_é_x"].map(|id| format!("<g id='{id}'><line/></g>"));
    assert_eq!(names(&read(&groups.concat())), ["cut_x_lines", "a_b c", "äé_x"]);
    let generated = read("<!-- Generator: Adobe Illustrator 24 --><g id='Layer_1'><line/></g>");
    assert_eq!(names(&generated), ["Layer 1"]);
}

#[test]
fn a_hidden_layer_comes_by_option_and_stays_off() {
    assert_eq!(own("hidden-layer").skipped.excluded["display: none"], 1);
    let drawing = svg::Reader::new().hidden_layers().read(&own_file("hidden-layer.svg")).unwrap();
    let view = |element: &[Shape<2>]| (element[0].is_layer_off(), element[0].is_visible());
    assert_eq!(kept(&drawing, view), [(true, false)]);
    assert_eq!(kept(&own("visibility-initial"), view), [(false, true)]);
    let inherited = read("<a visibility='hidden'><line style='visibility:unset'/></a>");
    assert_eq!(kept(&inherited, view), [(false, false)]);
}

#[test]
fn clipped_shapes_are_marked() {
    let view = |element: &[Shape<2>]| element[0].is_clipped();
    assert_eq!(kept(&own("clipped"), view), [true, true, false]);
    for (body, clipped) in [
        ("<mask id='m'/><g style='mask:url(#m)'><line/></g>", true),
        ("<line clip-path='circle(5px)'/>", true),
        ("<line clip-path='url(#none)'/>", false),
        ("<svg width='4' height='4' viewBox='0 0 2 2'><circle cx='1' cy='1' r='1'/></svg>", false),
        ("<svg width='4' height='4' viewBox='0 0 2 2'><line x2='3'/></svg>", true),
        ("<svg width='4' height='4' overflow='visible'><line x2='5'/></svg>", false),
        ("<symbol id='s'><line x2='-1'/></symbol><use href='#s' x='9'/>", true),
    ] {
        assert_eq!(kept(&read(body), view), [clipped], "{body}");
    }
}

#[test]
fn ids_and_line_types_stay_text_and_lengths_are_checked() {
    let mut drawing =
        read("<line id='&quot;&gt;&lt;a' data-line-type='&quot; onload=&quot;&amp;'/>");
    let found = kept(&drawing, |element| {
        format!("{} {}", element[0].id().unwrap(), element[0].style().line_type.as_ref().unwrap())
    });
    assert_eq!(found, ["\"><a \" onload=\"&"]);
    let mut style = Style::default();
    style.width = Some(f64::NAN);
    drawing.shapes[0] = drawing.shapes[0].clone().with_style(style);
    assert_refused(svg::write(&drawing, 1.0), "width");
}
