use std::f64::consts::PI;

use deboor::Curve2;
use deboor::region::Location::{self, Boundary, Inside, Outside};

use crate::common::*;
use crate::region::{circle, fill, rectangle};

#[test]
fn a_half_ring_has_the_textbook_centroid() {
    let ring = fill(&[circle([7.0, 1.0], 2.0), circle([7.0, 1.0], 1.0).reverse().unwrap()]);
    let half = ring.intersection(&fill(&[rectangle([0.0, 1.0], [10.0, 10.0])])).unwrap();
    assert_near(half.centroid().unwrap(), [7.0, 1.0 + 28.0 / (9.0 * PI)], 1e-14);
    let bounds = half.bounds().unwrap();
    assert_near(
        [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y],
        [5.0, 1.0, 9.0, 3.0],
        1e-14,
    );
}

#[test]
fn rays_through_corners_and_along_edges_do_not_matter() {
    let notched = fill(&[rectangle([0.0, 0.0], [4.0, 2.0])])
        .difference(&fill(&[circle([2.0, 2.0], 1.0)]))
        .unwrap();
    let points = [
        [0.5, 1.0],
        [-1.0, 2.0],
        [-1.0, 1.0],
        [2.0, 1.5],
        [2.0, 2.0],
        [2.0, 1.0],
        [4.0, 0.0],
        [1e150, 1.0],
    ];
    let found = points.map(|point| notched.locate(&point.into()).unwrap());
    assert_eq!(found, [Inside, Outside, Outside, Outside, Outside, Boundary, Boundary, Outside]);
    assert!(notched.locate(&[f64::NAN, 0.0].into()).is_err());

    let blob = Curve2::closed(
        3,
        (0..40).map(|i| (f64::from(i) * PI / 20.0).sin_cos()).map(|(s, c)| [c, s + 0.1]),
    )
    .unwrap();
    let region = fill(std::slice::from_ref(&blob));
    for knot in blob.knot_points() {
        for y in [knot.y.next_down(), knot.y, knot.y.next_up()] {
            assert_eq!(region.locate(&[-2.0, y].into()), Ok(Outside));
        }
    }
}

#[test]
fn a_curve_is_clipped_into_parts_with_its_parameters() {
    let plate = fill(&[
        rectangle([0.0, 0.0], [6.0, 4.0]),
        rectangle([2.0, 1.0], [4.0, 2.0]).reverse().unwrap(),
    ]);
    let ranges = |curve: &Curve2, keep: Location| -> Vec<[f64; 2]> {
        let parts = plate.clip(curve, keep).unwrap();
        parts
            .iter()
            .map(|part| {
                [part.domain().start(), part.domain().end()].map(|u| (u * 8e9).round() / 1e9)
            })
            .collect()
    };
    let level = |y: f64| Curve2::line([-1.0, y], [7.0, y]).unwrap();
    assert_eq!(ranges(&level(1.5), Inside), [[1.0, 3.0], [5.0, 7.0]]);
    assert_eq!(ranges(&level(1.5), Outside), [[0.0, 1.0], [3.0, 5.0], [7.0, 8.0]]);
    assert_eq!(ranges(&level(2.0), Boundary), [[3.0, 5.0]]);
    assert_eq!(ranges(&level(4.0), Inside), [[0.0; 2]; 0]);
    // Touching cuts nothing.
    assert_eq!(ranges(&circle([1.0, 1.5], 1.0), Inside), [[0.0, 8.0]]);
    assert_eq!(ranges(&Curve2::line([-1.0, 1.0], [1.0, -1.0]).unwrap(), Outside), [[0.0, 8.0]]);
    assert_eq!(ranges(&Curve2::line([1.0, 1.0], [1.0, 1.0]).unwrap(), Inside), [[0.0, 8.0]]);
}

#[test]
fn hatching_covers_the_area() {
    let moon =
        fill(&[circle([0.0, 0.0], 1.0)]).difference(&fill(&[circle([0.5, 0.0], 0.75)])).unwrap();
    let lines = (-500..=500)
        .map(|i| f64::from(i) / 500.0)
        .map(|y| Curve2::line([-2.0, y], [2.0, y]).unwrap());
    let strokes = lines.flat_map(|line| moon.clip(&line, Inside).unwrap());
    assert_close(
        strokes.map(|stroke| stroke.length(1e-9).unwrap()).sum::<f64>() / 500.0,
        moon.area(),
        1e-3,
    );
}
