//! The regions of drawings, and regions in files and pictures.

use std::f64::consts::PI;

use deboor::contour::Reason;
use deboor::io::svg::Plot;
use deboor::io::{Color, Drawing, Style, dxf, svg};
use deboor::region::FillRule;
use deboor::{Curve2, Region};

use crate::common::assert_close;
use crate::io::support::{assert_refused, assert_says, own_file, real_files};

fn read(body: &str) -> Drawing<2> {
    svg::read(format!("<svg>{body}</svg>").as_bytes()).unwrap()
}

fn areas(drawing: &Drawing<2>) -> Vec<f64> {
    drawing
        .fills(1e-6)
        .unwrap()
        .iter()
        .map(|fill| (fill.region.area() * 1e9).round() / 1e9)
        .collect()
}

/// A disc with a hole, an island in that, and a notch: lines and arcs.
fn washer() -> Region {
    let circles = [5.0, 3.0, 1.0].map(|radius| Curve2::circle([0.0; 2], radius).unwrap());
    let notch = Curve2::closed(1, [[4.0, -1.0], [6.0, -1.0], [6.0, 1.0], [4.0, 1.0]]).unwrap();
    let [rings, notch] =
        [&circles[..], &[notch]].map(|curves| Region::new(curves, FillRule::EvenOdd));
    rings.unwrap().difference(&notch.unwrap()).unwrap()
}

#[test]
fn each_element_is_filled_by_its_own_rule() {
    let own = |name| svg::read(&own_file(name)).unwrap();
    assert_eq!(areas(&own("elements-and-fill-rule.svg")), [300.0, 400.0, 100.0]);
    assert_eq!(areas(&own("copies-share-an-id.svg")), [300.0; 2]);
    let odd = "<polyline points='0 0 4 0 0 3'/><path d='M0 0L2 2V0L0 2'/><path d='M0 0H1'/>\
               <circle r='1' fill='none' stroke='red'/><circle r='1' visibility='hidden'/>";
    assert_eq!(areas(&read(odd)), [6.0, 2.0, 0.0]);
    assert_refused(read("").fills(0.0), "tolerance");
}

#[test]
fn a_sheet_has_parts_with_holes_and_an_account_of_the_rest() {
    let sheet = read(
        "<rect width='99' height='99' fill='none'/><g fill='none' stroke='red'>\
         <path d='M0 0H20V20M0 0.0001V20H20'/><circle cx='10' cy='10' r='8'/><circle cx='10' cy='10' r='2'/>\
         <circle cx='10' cy='10' r='8'/><path d='M30 0H40'/></g>",
    );
    let parts = sheet.parts(1e-3).unwrap();
    assert_close(parts.region.area(), 400.0 - 60.0 * PI, 1e-2);
    let mut holes: Vec<_> = parts.region.faces().map(|part| part.holes.len()).collect();
    holes.sort_unstable();
    assert_eq!((holes, &parts.unseen[..]), (vec![0, 1], &[0][..]));
    let (copy, open) = (parts.report.omitted[0], parts.report.open_ends[0].contour);
    assert!(copy.source.index == 5 && matches!(copy.reason, Reason::Duplicate { of: 3, .. }));
    assert_eq!(parts.report.sources[open][0].index, 6);
    assert_refused(sheet.parts(f64::NAN), "tolerance");
}

#[test]
fn a_region_is_one_path_in_svg_and_closed_entities_in_dxf() {
    let (region, mut drawing) = (washer(), Drawing::default());
    for _ in 0..2 {
        drawing.push_region(&region, Style::filled(Color::RED), Some("washers")).unwrap();
    }
    let text = svg::write(&drawing, 1e-9).unwrap();
    assert_eq!(text.matches("<path").count(), 2);
    let native = dxf::read(dxf::write_native(&drawing).unwrap().as_bytes()).unwrap();
    let mut kinds: Vec<_> = native.shapes[..3].iter().flat_map(|shape| shape.kind()).collect();
    kinds.sort_unstable();
    assert_eq!(kinds, ["CIRCLE", "CIRCLE", "LWPOLYLINE"]);
    for again in [svg::read(text.as_bytes()).unwrap(), native.to_plane(1e-9).unwrap()] {
        let found = areas(&again);
        assert_eq!((found.len(), again.shapes[0].layer()), (2, Some("washers")));
        assert_close(found[1], region.area(), 1e-8);
    }
    let arcs = dxf::read(dxf::write_arcs(&drawing, 1e-6).unwrap().as_bytes()).unwrap();
    assert_close(
        arcs.to_plane(1e-9).unwrap().parts(1e-6).unwrap().region.area(),
        region.area(),
        1e-9,
    );
}

#[test]
fn a_plot_tints_the_inside() {
    let picture = Plot::new().region(&washer()).to_svg().unwrap();
    assert_says(&picture, "fill-opacity");
    let drawn = areas(&svg::read(picture.as_bytes()).unwrap());
    assert_close(drawn[0] / (washer().area() * 40.0 * 40.0), 1.0, 1e-3);
}

#[test]
#[ignore = "needs the drawings in DEBOOR_TEST_DATA"]
fn real_fills_agree_with_winding_numbers() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (name, bytes, _) in real_files("svg") {
        let drawing = svg::read(&bytes).unwrap();
        for fill in drawing.fills(1e-6).unwrap() {
            let curves = Vec::from_iter(fill.shapes.iter().map(|shape| shape.curve.clone()));
            let Some(bounds) =
                fill.region.bounds().filter(|_| curves.iter().all(Curve2::is_closed))
            else {
                continue;
            };
            for _ in 0..20 {
                let point = bounds.min + bounds.size().map(|side| side * rng.f64());
                let rule = fill.shapes[0].style().fill_rule;
                assert_eq!(
                    fill.region.locate(&point),
                    deboor::region::locate(&curves, &point, rule),
                    "{name}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs the drawings in DEBOOR_TEST_DATA"]
fn the_real_plate_is_two_parts_with_their_holes() {
    for (_, bytes, _) in
        real_files("dxf").into_iter().filter(|file| file.0.ends_with("fusion-plate.dxf"))
    {
        let parts = dxf::read(&bytes).unwrap().to_plane(1e-6).unwrap().parts(1e-3).unwrap();
        assert_eq!(Vec::from_iter(parts.region.faces().map(|part| part.holes.len())), [10, 4]);
    }
}
