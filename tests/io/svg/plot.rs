use deboor::basis::Basis;
use deboor::io::svg::{self, Color, Plot};
use deboor::io::{Drawing, Shape};
use deboor::{Curve, Curve2};

use crate::common::cases::awkward_curves;
use crate::common::{arch, assert_close, assert_near, parameters};
use crate::io::support::assert_refused;

fn drawn(plot: &Plot) -> Drawing<2> {
    let drawing = svg::read(plot.to_svg().unwrap().as_bytes()).unwrap();
    assert_eq!(drawing.skipped.faults, []);
    drawing
}

fn of_kind<'a>(drawing: &'a Drawing<2>, kind: &str) -> Vec<&'a Shape<2>> {
    drawing.shapes.iter().filter(|shape| shape.kind() == Some(kind)).collect()
}

#[test]
fn a_curve_is_drawn_to_scale_with_y_up() {
    // The box of the control points is 4 by 3.
    let (curve, mut plot) = (arch(), Plot::new());
    plot.size(400, 900).curve(&curve).control_polygon(&curve).knot_points(&curve);
    for y in [-100.0, 100.0] {
        let drawing = drawn(&plot);
        let image = &drawing.shapes[0].curve;
        for point in parameters(&curve, 8).into_iter().map(|u| curve.eval(u).unwrap()) {
            let pixel =
                image.start() + deboor::nalgebra::Vector2::new(100.0 * point.x, y * point.y);
            assert!(image.closest_point(&pixel).unwrap().distance < 0.1);
        }
        assert_eq!(["rect", "circle"].map(|kind| of_kind(&drawing, kind).len()), [4, 3]);
        plot.y_down();
    }
}

#[test]
fn a_circle_has_an_even_comb_on_its_outside() {
    let circle = Curve2::circle([0.0, 0.0], 1e-9).unwrap();
    let drawing = drawn(Plot::new().curve(&circle).curvature_comb(&circle));
    let bounds = drawing.shapes[0].curve.bounds();
    assert!(drawing.shapes.len() > 100);
    for shape in &drawing.shapes[1..] {
        assert_close((shape.curve.end() - bounds.center()).norm(), 0.62 * bounds.size().x, 0.2);
    }
}

#[test]
fn basis_functions_are_their_graphs() {
    let basis = Basis::new(2, [0.0, 1.0, 2.0, 3.0, 5.0, 5.0, 6.0, 6.0, 6.0]).unwrap();
    let drawing = drawn(Plot::new().size(400, 100).basis(&basis));
    let paths = of_kind(&drawing, "path");
    assert_eq!(paths.len(), 1 + basis.count());
    for u in [2.0, 2.5, 4.0, 5.5] {
        let active = basis.eval(u).unwrap();
        for (graph, value) in paths[1 + active.first_index()..].iter().zip(active.values()) {
            let pixel = paths[0].curve.start()
                + deboor::nalgebra::Vector2::new(100.0 * (u - 2.0), -100.0 * value);
            assert!(graph.curve.closest_point(&pixel).unwrap().distance < 0.1);
        }
    }
}

#[test]
fn each_kind_of_contact_has_its_colour() {
    let ring = Curve2::circle([0.0, 0.0], 1.0).unwrap();
    for (other, color) in [
        (Curve::line([0.0, 0.0], [2.0, 1.0]), Color::RED),
        (Curve::line([-1.0, 1.0], [1.0, 1.0]), Color::GREEN),
        (Curve::polyline([[2.0, 1.0], [1.0, 0.0], [2.0, -1.0]]), Color::PURPLE),
        (ring.piece(0.25, 0.5), Color::ORANGE),
    ] {
        let found = ring.intersect(&other.unwrap()).unwrap();
        let text = Plot::new().intersections(&ring, &found).to_svg().unwrap();
        assert!(
            text.contains(&format!("stroke=\"{color}\"")) && text.matches("stroke=").count() == 1
        );
    }
}

#[test]
fn labels_stay_text() {
    let drawing = drawn(Plot::new().title("</text><line/>").label([0.0, 0.0], "a & \u{1}<line/>"));
    assert_eq!((drawing.shapes.len(), drawing.skipped.kinds["text"]), (0, 2));
}

#[test]
fn a_grid_shares_its_scale() {
    let line =
        |length: f64| Plot::new().curve(&Curve::line([0.0; 2], [length, 0.0]).unwrap()).clone();
    let drawing = svg::read(Plot::grid(&[line(1.0), line(2.0)], 1).unwrap().as_bytes()).unwrap();
    assert_near([0, 1].map(|i| drawing.shapes[i].curve.bounds().size().x), [320.0, 640.0], 0.1);
}

#[test]
fn awkward_curves_stay_on_the_page() {
    let odd = [[[1e150; 3], [-1e150; 3]], [[0.0; 3], [5e-324; 3]], [[7.0; 3]; 2]];
    let lines = odd.map(|[start, end]| (String::new(), Curve::line(start, end).unwrap()));
    for (name, curve) in awkward_curves::<f64>().into_iter().chain(lines) {
        let mut plot = Plot::new();
        plot.curve(&curve).control_polygon(&curve).knot_points(&curve).curvature_comb(&curve);
        for drawing in [drawn(&plot), drawn(Plot::new().basis(curve.basis()))] {
            let mut ends =
                drawing.shapes.iter().flat_map(|shape| [shape.curve.start(), shape.curve.end()]);
            assert!(ends.all(|end| end.coords.min() >= 0.0 && end.coords.max() < 1000.0), "{name}");
        }
    }
}

#[test]
fn the_first_error_comes_out_at_the_end() {
    assert_refused(Plot::new().points([[f32::NAN, 0.0]]).size(0, 1).to_svg(), "point 0");
    assert_refused(Plot::new().label([f64::INFINITY], "a").to_svg(), "label");
    assert_refused(Plot::new().size(0, 1).to_svg(), "width");
    assert_refused(Plot::grid(&[], 1), "pictures");
    assert_refused(Plot::grid(&[Plot::new()], 0), "columns");
    assert!(drawn(&Plot::new()).shapes.is_empty());
}

#[test]
fn a_scalar_curve_is_drawn_as_its_graph_with_axes() {
    let values = [[0.0], [900.0], [-300.0], [500.0], [1000.0]];
    let wave =
        Curve::<f64, 1>::new(3, [2.0, 2.0, 2.0, 2.0, 2.1, 2.4, 2.4, 2.4, 2.4], values).unwrap();
    let weighted = wave.clone().with_weights([1.0, 3.0, 0.5, 2.0, 1.0]).unwrap();
    let steps = Curve::new(0, [2.0, 2.15, 2.4], [[0.0], [1000.0]]).unwrap();
    for function in [wave, weighted, steps] {
        let mut plot = Plot::new();
        let picture = drawn(plot.curve(&function).knot_points(&function));
        let graph = picture.filter(|shape| shape.style().stroke == Some(Color::BLUE)).curves();
        let origin = graph[0].start();
        for u in parameters(&function, 7) {
            let (x, y) = ((u - 2.0) * 1600.0, function.eval(u).unwrap().x * -0.4);
            let point = origin + deboor::nalgebra::Vector2::new(x, y);
            assert!(
                graph.iter().any(|part| part.closest_point(&point).unwrap().distance < 0.2),
                "{u}"
            );
        }
        let dots = picture.filter(|shape| shape.kind() == Some("circle")).curves();
        assert_near(
            dots[dots.len() - 1].bounds().center(),
            [origin.x + 640.0, origin.y - 400.0],
            0.1,
        );
        let text = plot.to_svg().unwrap();
        let labels: Vec<_> =
            text.split("</text>").filter_map(|part| part.rsplit('>').next()).collect();
        assert_eq!(labels.join(" ").trim(), "2 2.1 2.2 2.3 2.4 0 200 400 600 800 1000");
    }
    let constant = Curve::<f64, 1>::line([0.3], [0.3]).unwrap();
    assert!(Plot::new().curve(&constant).to_svg().unwrap().contains(">0.3</text>"));
}
