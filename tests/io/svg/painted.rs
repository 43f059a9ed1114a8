//! What a viewer paints, against areas that are known in closed form.

use std::f64::consts::PI;

use deboor::Curve2;
use deboor::io::{Color, Drawing, Paint, Shape, Style, svg};
use deboor::nalgebra::{Affine2, Matrix2, Matrix3};
use deboor::offset::Join;

use super::{read, sides};
use crate::common::assert_close;
use crate::io::support::assert_refused;

const TOLERANCE: f64 = 1e-7;
const PEN: &str = "fill='none' stroke='red' stroke-width='2'";

fn paints(drawing: &Drawing<2>) -> Vec<Paint<'_>> {
    drawing.painted(TOLERANCE).unwrap()
}

fn areas(drawing: &Drawing<2>) -> Vec<f64> {
    paints(drawing).iter().map(|paint| paint.region.area()).collect()
}

/// Asserts that `after` paints the image of what `before` does.
#[track_caller]
fn assert_image(before: &Drawing<2>, after: &Drawing<2>, map: Matrix3<f64>) {
    let [before, after] = [before, after].map(paints);
    assert_eq!(before.len(), after.len());
    for (before, after) in before.iter().zip(&after) {
        let look = |paint: &Paint| (paint.color, paint.is_stroke, paint.is_masked);
        assert_eq!(look(before), look(after));
        let image = before.region.transform(&Affine2::from_matrix_unchecked(map)).unwrap();
        assert_close(image.xor(&after.region).unwrap().area(), 0.0, 1e-4 * image.area());
    }
}

/// Asserts the areas, and that they survive writing, storing and every change of coordinates.
#[track_caller]
fn assert_paints(body: &str, expected: &[f64]) {
    println!("{body}");
    let mut drawing = read(body);
    assert_eq!(drawing.skipped.faults, []);
    let found = areas(&drawing);
    assert_eq!(found.len(), expected.len(), "{found:?}");
    found.iter().zip(expected).for_each(|(&found, &area)| assert_close(found, area, 1e-5));

    let same = Matrix3::identity();
    let written = |drawing| svg::read(svg::write(drawing, TOLERANCE).unwrap().as_bytes()).unwrap();
    assert_image(&drawing, &written(&drawing), same);
    let linear = Matrix2::new(0.5, 1.0, 2.0, -0.25);
    let moved = drawing.transform_affine(&linear, [3.0, 4.0]).unwrap();
    let map = linear.to_homogeneous().append_translation(&[3.0, 4.0].into());
    assert_image(&drawing, &moved, map);
    assert_image(&drawing, &written(&moved), map);
    #[cfg(feature = "serde")]
    for stored in [&drawing, &moved] {
        let json = serde_json::to_string(stored).unwrap();
        assert_eq!(&serde_json::from_str::<Drawing<2>>(&json).unwrap(), stored);
        let bytes = postcard::to_allocvec(&(stored.clone(), 7_u8)).unwrap();
        assert_eq!(postcard::from_bytes(&bytes), Ok((stored.clone(), 7_u8)));
    }
    drawing.unit = Some(0.01);
    let model = drawing.filter(|_| true).to_model().unwrap().to_unit(0.001).unwrap();
    assert_image(&drawing, &model.to_page().unwrap(), Matrix3::new_scaling(10.0));
    let mirror = Matrix3::new_nonuniform_scaling(&[10.0, -10.0].into());
    assert_image(&drawing, &model.to_plane(TOLERANCE).unwrap(), mirror);
}

#[test]
fn strokes_have_their_caps_and_joins() {
    for (data, more, area) in [
        ("M0 0H10V10H0Z", "", 80.0),
        ("M0 0H10V10H0V0", "", 79.0),
        ("M0 0H10V10H0V0Z", "", 80.0),
        ("M0 0H10V10H0V0 M20 0h10v10H20z", "", 159.0),
        ("M0 0H10V10H0Z", "stroke-linejoin='bevel'", 78.0),
        ("M0 0H10V10H0Z", "stroke-linejoin='round'", 76.0 + PI),
        ("M0 0H10V10H0Z", "stroke-miterlimit='1.4'", 78.0),
        ("M0 0H10", "stroke-linecap='square'", 24.0),
        ("M0 0H10", "style='stroke-linecap:round'", 20.0 + PI),
        ("M5 5Z M9 9h0 M20 20", "stroke-linecap='round'", 2.0 * PI),
        ("M5 5Z", "stroke-linecap='square' transform='rotate(30)'", 4.0),
    ] {
        assert_paints(&format!("<path d='{data}' {PEN} {more}/>"), &[area]);
    }
    assert_paints(&format!("<rect width='10' height='10' {PEN}/>"), &[80.0]);
    assert_paints(&format!("<polyline points='0 0 10 0 10 10 0 10 0 0' {PEN}/>"), &[79.0]);
    assert_paints(&format!("<path d='M5 5Z' {PEN}/>"), &[]);
    assert_paints(
        &format!("<path d='M5 5Z' {PEN} stroke-linecap='round' stroke-dasharray='1'/>"),
        &[],
    );
    assert_paints("<path d='M0 0H5' stroke='red' stroke-width='0'/>", &[]);
}

#[test]
fn dashes_are_shifted_and_measured_by_the_stated_length() {
    let line = |more| format!("<path d='M0 0H100' {PEN} {more}/>");
    assert_paints(&line("stroke-dasharray='20'"), &[120.0]);
    assert_paints(&line("stroke-dasharray='20' stroke-dashoffset='20'"), &[80.0]);
    assert_paints(&line("stroke-dasharray='20' stroke-dashoffset='-5'"), &[110.0]);
    assert_paints(
        &line("stroke-dasharray='1' pathLength='3' stroke-dashoffset='1'"),
        &[200.0 / 3.0],
    );
    assert_paints(&line("stroke-dasharray='0 30'"), &[]);
    assert_paints(&line("stroke-dasharray='0 30' stroke-linecap='round'"), &[4.0 * PI]);
    assert_eq!(
        read(&line("stroke-dasharray='1' pathLength='4'")).shapes[0].style().dashes,
        [25.0; 2]
    );
}

#[test]
fn the_pen_is_transformed_with_its_element_unless_it_does_not_scale() {
    let square = |more| format!("<rect width='10' height='10' {PEN} {more}/>");
    let unscaled = square("vector-effect='non-scaling-stroke'");
    for own_box in ["", "style='transform-box:fill-box'"] {
        let group = |inner: &str| format!("<g transform='scale(3 1)' {own_box}>{inner}</g>");
        assert_paints(&group(&square("")), &[240.0]);
        assert_paints(&group(&unscaled), &[160.0]);
    }
    let sheared = read(&square("transform='skewX(45)'"));
    let found = sides(paints(&sheared)[0].region.bounds().unwrap());
    found.into_iter().zip([-2.0, -1.0, 22.0, 11.0]).for_each(|(a, b)| assert_close(a, b, 1e-9));
    let doubled = format!("<svg width='200' height='200' viewBox='0 0 100 100'>{unscaled}</svg>");
    assert_eq!(svg::read(doubled.as_bytes()).unwrap().shapes[0].style().width, Some(1.0));
}

#[test]
fn paints_come_in_the_viewers_order() {
    let square = |more| format!("<rect width='10' height='10' stroke='red' {more}/>");
    assert_paints(&square(""), &[100.0, 40.0]);
    assert_paints(&square("paint-order='markers stroke'"), &[40.0, 100.0]);
    assert_paints(&square("visibility='hidden'"), &[]);
    let drawing = read(&format!("<g id='cut'>{}</g>", square("")));
    let stroke = &paints(&drawing)[1];
    let found = (stroke.color, stroke.is_stroke, stroke.shapes[0].layer());
    assert_eq!(found, (Color::rgb(255, 0, 0), true, Some("cut")));
}

#[test]
fn clip_paths_confine_the_paint() {
    let known = "<clipPath id='left'><rect width='4' height='99'/></clipPath>\
                 <clipPath id='top'><rect width='99' height='3'/></clipPath>\
                 <defs><path id='ring' d='M0 0h6v6H0z M2 2h2v2H2z'/></defs>";
    let strip = "<rect width='5' height='20'/>";
    for (head, parts, area) in [
        ("", strip, 50.0),
        ("", "<rect width='5' height='5'/><rect x='2' width='5' height='5'/>", 35.0),
        ("", "<rect width='5' height='5'/><rect width='9' height='9' display='none'/>", 25.0),
        ("transform='scale(0.5 1)'", strip, 25.0),
        ("clipPathUnits='objectBoundingBox'", "<rect x='.5' width='1' height='.2'/>", 10.0),
        ("clip-path='url(#top)'", strip, 15.0),
        ("", "<rect width='5' height='5' transform='scale(2)' clip-path='url(#top)'/>", 60.0),
        ("", "<use href='#ring'/>", 36.0),
        ("clip-rule='evenodd'", "<use href='#ring' x='1' clip-path='url(#left)'/>", 20.0),
    ] {
        let clip = format!("{known}<clipPath id='c' {head}>{parts}</clipPath>");
        let square = "<rect width='10' height='10' clip-path='url(#c)' transform='rotate(20)'/>";
        assert_paints(&format!("{clip}{square}"), &[area]);
    }
    let inner = "<rect width='10' height='10' clip-path='url(#top)'/>";
    let by_box = "transform='scale(2)' style='transform-box:fill-box'";
    assert_paints(&format!("{known}<g clip-path='url(#left)'>{inner}</g>"), &[12.0]);
    assert_paints(&format!("{known}<g clip-path='url(#left)' {by_box}>{inner}</g>"), &[48.0]);
    assert_paints(&format!("<clipPath id='top'/>{inner}"), &[]);
    assert_paints(inner, &[100.0]);
}

#[test]
fn the_box_of_a_group_holds_the_turned_boxes_of_its_children() {
    // The box reaches √2 from the centre, so its inner 1/√2 just holds the circle.
    let (corner, side) = ((1.0 - 0.5_f64.sqrt()) / 2.0, 0.5_f64.sqrt());
    let clip = format!(
        "<clipPath id='c' clipPathUnits='objectBoundingBox'>\
         <rect x='{corner}' y='0.5' width='{side}' height='1'/></clipPath>"
    );
    for own_box in ["", "style='transform-box:fill-box'"] {
        let circle = format!("<circle r='1' transform='rotate(45)' {own_box}/>");
        assert_paints(&format!("{clip}<g clip-path='url(#c)'>{circle}</g>"), &[PI / 2.0]);
    }
}

#[test]
fn a_viewport_cuts_off_curves_and_strokes() {
    let square = format!("<rect width='10' height='10' {PEN}/>");
    assert_paints(&format!("<svg x='3' width='10' height='10'>{square}</svg>"), &[36.0]);
    assert_paints(&format!("<svg width='5' height='5' overflow='visible'>{square}</svg>"), &[80.0]);
    let symbol = "<symbol id='s' viewBox='0 0 1 1'><circle r='1'/></symbol>";
    assert_paints(&format!("{symbol}<use href='#s' x='7' width='2' height='2'/>"), &[PI]);
}

#[test]
fn what_is_not_applied_is_told() {
    for (defined, more, faults) in [
        ("<mask id='c'/>", "mask='url(#c)'", 0),
        ("", "clip-path='circle(1px)'", 0),
        ("<clipPath id='c'><text>a</text></clipPath>", "clip-path='url(#c)'", 0),
        ("<clipPath id='c' clip-path='url(#c)'/>", "clip-path='url(#c)'", 1),
    ] {
        let drawing = read(&format!("{defined}<rect width='2' height='2' {more}/>"));
        let found = (paints(&drawing)[0].is_masked, areas(&drawing), drawing.skipped.faults.len());
        assert_eq!(found, (true, vec![4.0], faults), "{more}");
    }
}

#[test]
fn clips_that_multiply_are_given_up() {
    let level = |i: usize| {
        let part = format!("<rect width='1' height='1' clip-path='url(#c{})'/>", i + 1);
        format!("<clipPath id='c{i}'>{}</clipPath>", part.repeat(10))
    };
    for (depth, cause) in [(12, "too much memory"), (99, "too deeply")] {
        let clips: String = (0..depth).map(level).collect();
        let drawing = read(&format!("{clips}<circle r='1' clip-path='url(#c0)'/>"));
        assert!(drawing.skipped.faults[0].cause.contains(cause), "{}", drawing.skipped);
    }
}

#[test]
fn what_has_no_area_or_no_colour_paints_nothing() {
    let square = |more| format!("<rect width='3' height='2' {more}/>");
    assert_paints(&square("stroke='red' transform='scale(1 0)'"), &[]);
    assert_paints(&format!("<linearGradient id='g'/>{}", square("fill='url(#g) red'")), &[]);
    let root = format!("<svg viewBox='0 0 0 100'>{}</svg>", square(""));
    assert_eq!(svg::read(root.as_bytes()).unwrap().shapes, []);
}

#[test]
fn comments_are_dropped_between_any_tokens() {
    for (sheet, area) in [
        (".a{/* fill: red; */ fill-rule:evenodd}", 3200.0),
        (".a{transform:translate(20px,0) /* then */ scale(2)}", 14400.0),
        ("svg /* x */ .a{fill-rule/**/:/**/evenodd/**/!/**/important}", 3200.0),
        ("path/* , */.a{transform:scale(2/**/.5)}", 3600.0),
        (".a{content:'/*';fill-rule:evenodd;content:'*/'}", 3200.0),
        (".a{cursor:url(a/*b);fill-rule:evenodd}/* open", 3200.0),
        ("@media screen{.a{fill-rule:evenodd}}", 3200.0),
        ("@MEDIA print, only screen{@media not print{.a{fill-rule:evenodd}}}", 3200.0),
    ] {
        let path = "<path class='a' d='M10 10h60v60H10z M30 30h20v20H30z'/>";
        assert_paints(&format!("<style media='screen, print'>{sheet}</style>{path}"), &[area]);
    }
    assert_paints("<circle r='1' style='/* a:b; */ display:/**/none'/>", &[]);
}

#[test]
fn rules_that_are_not_applied_are_faults() {
    for sheet in [
        "@layer a{.a{fill:red}}",
        "g{.a{fill-rule:evenodd}}",
        "@media (width>1px){.a{stroke-width:2}}",
    ] {
        assert_eq!(read(&format!("<style>{sheet}</style>")).skipped.faults.len(), 1, "{sheet}");
    }
    assert_eq!(read("<style>line{.a{fill:red} display:none}</style><line/>").shapes, []);
}

#[test]
fn colours_of_css_4_are_read() {
    for (text, expected) in [
        ("RebeccaPurple", Some([0x66, 0x33, 0x99])),
        ("rgb(255 0 0 / 100%)", Some([255, 0, 0])),
        ("rgba(100%, 50%, 300, 50%)", Some([255, 128, 255])),
        ("hsl(0.5turn 100% 50% / .5)", Some([0, 255, 255])),
        ("rgb(1 none 3 / 0%)", None),
    ] {
        let drawing = read(&format!("<circle r='1' fill='{text}'/>"));
        assert_eq!(drawing.skipped.faults, []);
        assert_eq!(drawing.shapes[0].style().fill.map(Color::components), expected, "{text}");
    }
    assert_eq!(read("<circle r='1' fill='rgb(1 2)'/>").skipped.faults.len(), 1);
}

#[test]
fn a_line_without_a_width_is_painted_as_it_is_written() {
    let line = Shape::from(Curve2::line([0.0, 0.0], [500.0, 0.0]).unwrap());
    let drawing = Drawing::from_iter([line.clone()]);
    let again = svg::read(svg::write(&drawing, TOLERANCE).unwrap().as_bytes()).unwrap();
    assert_eq!([areas(&drawing), areas(&again)], [[500.0]; 2]);

    assert_refused(drawing.painted(0.0), "tolerance");
    let mut style = Style::default();
    style.join = Join::Miter(0.5);
    let drawing = Drawing::from_iter([line.with_style(style)]);
    assert_refused(drawing.painted(1.0), "miter limit");
    assert_refused(svg::write(&drawing, 1.0), "miter limit");
}

#[test]
fn fewer_digits_move_a_curve_by_the_last_of_them() {
    let shapes = "<circle r='30'/><ellipse rx='90' ry='0.7'/><path d='M0 0C9 30 20 -9 70 5'/>";
    let drawing = read(&format!("<g transform='rotate(17)'>{shapes}</g>"));
    let whole = svg::write(&drawing, 1e-3).unwrap();
    assert_eq!(svg::Writer::new().write(&drawing, 1e-3).unwrap(), whole);
    for digits in [0, 2, 4, usize::MAX] {
        let short = svg::Writer::new().digits(digits).write(&drawing, 1e-3).unwrap();
        let allowed = 1e-3 + 2.0 * 0.1_f64.powf(digits as f64);
        for (a, b) in drawing.shapes.iter().zip(svg::read(short.as_bytes()).unwrap().shapes) {
            assert!(crate::io::support::distance(&a.curve, &b.curve) <= allowed, "{short}");
        }
    }
}

#[cfg(feature = "serde")]
#[test]
fn stored_pens_and_clips_are_checked() {
    let clip = "<clipPath id='c'><circle r='1'/></clipPath>";
    let line = format!("<line x2='1' {PEN} stroke-miterlimit='7' clip-path='url(#c)'/>");
    let json = serde_json::to_string(&read(&format!("{clip}{line}"))).unwrap();
    for (from, to, cause) in [
        (r#""miter":7.0"#, r#""miter":0.5"#, "miter limit"),
        (r#""within":null"#, r#""within":0"#, "no earlier one"),
        (r#""pen_map":null"#, r#""pen_map":[[1,0,5],[0,1,0]]"#, "translation"),
    ] {
        let error = serde_json::from_str::<Drawing<2>>(&json.replace(from, to)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

const LEFT: &str = "<clipPath id='l'><rect x='-5' y='-5' width='10' height='20'/></clipPath>";

fn rewritten(drawing: &Drawing<2>) -> Drawing<2> {
    svg::read(svg::write(drawing, TOLERANCE).unwrap().as_bytes()).unwrap()
}

#[track_caller]
fn assert_area(drawing: &Drawing<2>, expected: f64) {
    assert_close(areas(drawing).iter().sum::<f64>(), expected, 1e-6);
}

#[test]
fn a_clip_does_not_hide_a_curve_that_was_replaced() {
    let ring = "<path d='M0 0h10v10H0zM2 2v2h2V2z' clip-path='url(#l)'/>";
    let drawing = read(&format!("{LEFT}{ring}"));
    let moved =
        |shape: &Shape<2>, x| shape.curve.transform_affine(&Matrix2::identity(), [x, 0.0]).unwrap();
    let copy = drawing.shapes.iter().map(|shape| shape.with_curve(moved(shape, 50.0))).collect();
    // The hole alone is moved, and stays a hole.
    let mut edited = drawing.clone();
    edited.shapes[1].curve = moved(&drawing.shapes[1], 4.0);
    assert_area(&drawing, 46.0);
    for changed in [copy, edited] {
        assert_area(&changed, 96.0);
        assert_area(&rewritten(&changed), 96.0);
        assert_area(&changed.transform_affine(&Matrix2::identity(), [-50.0, 0.0]).unwrap(), 96.0);
        #[cfg(feature = "serde")]
        {
            let again: Drawing<2> =
                postcard::from_bytes(&postcard::to_allocvec(&changed).unwrap()).unwrap();
            assert_eq!(again, changed);
            assert_area(&again, 96.0);
        }
    }
}

#[test]
fn a_new_curve_or_style_has_a_round_pen() {
    let drawing = read(&format!("<path d='M0 0H10' {PEN} transform='scale(1 4)'/>"));
    let (shape, other) = (&drawing.shapes[0], Curve2::line([0.0, 1.0], [10.0, 1.0]).unwrap());
    assert_area(&drawing, 80.0);
    for shape in [shape.with_curve(other), shape.clone().with_style(shape.style().clone())] {
        assert_area(&rewritten(&Drawing::from_iter([shape])), 40.0);
    }
}

#[test]
fn only_lines_of_one_clip_and_pen_are_chained() {
    let right = "<clipPath id='r'><rect x='15' y='-5' width='10' height='10'/></clipPath>";
    for (first, second, contours, area) in [
        ("clip-path='url(#l)'", "clip-path='url(#r)'", 2, 20.0),
        ("clip-path='url(#l)'", "clip-path='url(#l)'", 1, 10.0),
        ("", "transform='scale(1 4)'", 2, 100.0),
        ("", "transform='scale(1 -1)'", 1, 40.0),
    ] {
        let lines = format!("<path d='M0 0H10' {PEN} {first}/><path d='M10 0H20' {PEN} {second}/>");
        let chained = read(&format!("{LEFT}{right}{lines}")).chained(TOLERANCE).unwrap();
        assert_eq!(chained.shapes.len(), contours, "{lines}");
        assert_area(&chained, area);
    }
}

#[cfg(feature = "serde")]
#[test]
fn a_clip_is_stored_once() {
    let drawing =
        read(&format!("{LEFT}<g clip-path='url(#l)'>{}</g>", "<circle r='9'/>".repeat(3)));
    let json = serde_json::to_string(&drawing).unwrap();
    assert_eq!(json.matches("even_odd").count(), 1);
    let binary = postcard::from_bytes(&postcard::to_allocvec(&drawing).unwrap()).unwrap();
    for again in [serde_json::from_str::<Drawing<2>>(&json).unwrap(), binary] {
        assert_eq!(again, drawing);
        assert_eq!(svg::write(&again, TOLERANCE).unwrap().matches("<clipPath").count(), 1);
    }
    let alone = serde_json::to_string(&drawing.shapes[2]).unwrap();
    assert_eq!(serde_json::from_str::<Shape<2>>(&alone).unwrap(), drawing.shapes[2]);
    let broken = json.replace(r#""earlier":0"#, r#""earlier":1"#);
    let error = serde_json::from_str::<Drawing<2>>(&broken).unwrap_err();
    assert!(error.to_string().contains("not stored before it"), "{error}");
}

/// This is what serde's buffer makes of CBOR or MessagePack.
#[cfg(feature = "serde")]
#[test]
fn the_binary_form_opens_inside_an_untagged_type() {
    #[derive(serde::Deserialize)]
    #[serde(untagged)]
    enum Own {
        Shape(Shape<2>),
    }

    let line = format!("<line x2='9' {PEN} stroke-linecap='round' clip-path='url(#l)'/>");
    let shape = read(&format!("{LEFT}{line}")).shapes.remove(0);
    let mut stored = serde_json::json!(shape);
    let labels = &mut stored["labels"];
    let painting = labels.as_object_mut().unwrap().remove("painting").unwrap();
    let pen = labels["style"].as_object_mut().unwrap().remove("pen").unwrap();
    labels["style"]["fill_rule"] = serde_json::json!({"version2": ["nonzero", pen, painting]});
    assert_eq!(&serde_json::from_value::<Style>(labels["style"].clone()).unwrap(), shape.style());
    let Own::Shape(again) = serde_json::from_value(stored).unwrap();
    assert_eq!(again, shape);
}
