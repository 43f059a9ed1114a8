//! Laws, on shapes that are snapped to a coarse grid or moved by about the tolerance. All lie within ±4.

use deboor::nalgebra::{Isometry2, Point2};
use deboor::region::{FillRule, Location, locate};
use deboor::{Curve2, Region};
use fastrand::Rng;
use proptest::prelude::*;

use crate::common::{crossing, seeded};
use crate::region::{OPERATIONS, circle, edges, fill, rectangle};

fn outline(rng: &mut Rng) -> Curve2 {
    let count = rng.usize(4..8);
    let points: Vec<_> = (0..count).map(|_| [(); 2].map(|()| f64::from(rng.i32(-2..=2)))).collect();
    let weights: Vec<_> = (0..count).map(|_| f64::from(rng.u8(1..4))).collect();
    match rng.u8(..7) {
        0 => rectangle(points[0], points[1]),
        1 => circle(points[0], f64::from(rng.u8(1..3))),
        2 => Curve2::closed(1, points).unwrap(),
        3 => Curve2::closed(rng.usize(2..4), points).unwrap(),
        4 => Curve2::closed_rational(2, points, weights).unwrap(),
        5 => Curve2::bezier(points.iter().chain(&points[..1]).copied()).unwrap(),
        _ => Curve2::polyline(circle(points[0], 1.0).flatten(0.01).unwrap().points).unwrap(),
    }
}

/// The outline, with all of it or each of its points moved by up to about `distance`.
fn shaken(outline: &Curve2, distance: f64, rng: &mut Rng) -> Curve2 {
    let whole = rng.bool();
    let mut noise = || distance * (2.0 * rng.f64() - 1.0);
    if whole {
        return outline
            .transform(&Isometry2::new([noise(), noise()].into(), noise() / 2.0))
            .unwrap();
    }
    let mut shaken = outline.clamp().unwrap();
    for index in 1..shaken.control_points().len() - 1 {
        let point = shaken.control_points()[index];
        shaken.set_control_point(index, [point.x + noise(), point.y + noise()]).unwrap();
    }
    shaken
}

#[derive(Clone, Debug)]
pub struct Operands {
    outlines: [Vec<Curve2>; 2],
    rule: FillRule,
    tolerance: f64,
}

impl Operands {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (tolerance, mut all) = (10_f64.powi(-rng.i32(2..10)), Vec::<Curve2>::new());
        let outlines = [(); 2].map(|()| {
            let first = all.len();
            for _ in 0..rng.usize(1..4) {
                let mut next = if all.is_empty() || rng.bool() {
                    outline(rng)
                } else {
                    all[rng.usize(..all.len())].clone()
                };
                if rng.bool() {
                    next = shaken(&next, tolerance * 2_f64.powi(rng.i32(-4..3)), rng);
                }
                all.push(if rng.bool() { next.reverse().unwrap() } else { next });
            }
            all[first..].to_vec()
        });
        Self {
            outlines,
            rule: if rng.bool() { FillRule::NonZero } else { FillRule::EvenOdd },
            tolerance,
        }
    }

    pub fn regions(&self) -> [Region; 2] {
        self.outlines
            .each_ref()
            .map(|outlines| Region::new_within(outlines, self.rule, self.tolerance).unwrap())
    }

    /// The area of a strip along all outlines, one tolerance wide.
    fn slack(&self) -> f64 {
        self.outlines.iter().flatten().map(|outline| outline.length(1e-3).unwrap()).sum::<f64>()
            * self.tolerance
    }

    fn distance(&self, point: &Point2<f64>) -> f64 {
        self.outlines
            .iter()
            .flatten()
            .map(|outline| outline.closest_point(point).unwrap().distance)
            .fold(f64::MAX, f64::min)
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn areas_add_up_in_any_order(seed in any::<u64>().no_shrink()) {
        let operands = Operands::new(seed);
        let ([a, b], slack) = (operands.regions(), operands.slack());
        let [union, both, rest, either] = OPERATIONS.map(|(_, operation, _)| operation(&a, &b).unwrap().area());
        prop_assert!((union + both - a.area() - b.area()).abs() <= slack);
        prop_assert!((rest + both - a.area()).abs() <= slack && (either + both - union).abs() <= slack);
        prop_assert!((b.union(&a).unwrap().area() - union).abs() <= slack);
        prop_assert!((b.intersection(&a).unwrap().area() - both).abs() <= slack);
        prop_assert!(a.difference(&a).unwrap().is_empty() && b.xor(&b).unwrap().is_empty());
        prop_assert!((Region::union_all(&[b.clone(), a, b]).unwrap().area() - union).abs() <= slack);
    }

    #[test]
    fn points_lie_in_a_result_as_they_do_in_the_operands(seed in any::<u64>().no_shrink()) {
        let (operands, mut rng) = (Operands::new(seed), Rng::with_seed(seed));
        let ([a, b], tolerance) = (operands.regions(), operands.tolerance);
        let results = OPERATIONS.map(|(_, operation, _)| operation(&a, &b).unwrap());
        for outline in operands.outlines.iter().flatten().flat_map(|outline| [outline; 12]) {
            let (u, knot) = (outline.domain().at(rng.f64()), outline.knot_points().nth(rng.usize(..4)));
            let reach = [6.0 * tolerance, 30.0 * tolerance, 1.0][rng.usize(..3)];
            let point = knot.filter(|_| rng.bool()).unwrap_or(outline.eval(u).unwrap()).map(|x| x + reach * (2.0 * rng.f64() - 1.0));
            if operands.distance(&point) > 2.0 * tolerance {
                let [in_a, in_b] = operands.outlines.each_ref().map(|outlines| locate(outlines, &point, operands.rule) == Ok(Location::Inside));
                for (result, (name, _, rule)) in results.iter().zip(OPERATIONS) {
                    let expected = if rule(in_a, in_b) { Location::Inside } else { Location::Outside };
                    prop_assert_eq!(result.locate(&point), Ok(expected), "{} at {}", name, point);
                }
            }
        }
    }

    #[test]
    fn a_result_is_a_valid_region_on_the_input_outlines(seed in any::<u64>().no_shrink(), which in 0..4_usize) {
        let operands = Operands::new(seed);
        let ([a, b], tolerance) = (operands.regions(), operands.tolerance);
        let result = OPERATIONS[which].1(&a, &b).unwrap();
        for face in result.faces() {
            prop_assert!(face.outer.signed_area().unwrap() > -1e-14 && face.holes.iter().all(|hole| hole.signed_area().unwrap() < 1e-14));
        }
        for point in edges(&result).flat_map(|edge| edge.sample(3).unwrap()) {
            let distances = edges(&a).chain(edges(&b)).map(|edge| edge.closest_point(&point).unwrap().distance);
            prop_assert!(distances.fold(f64::MAX, f64::min) <= tolerance && operands.distance(&point) <= 2.0 * tolerance);
        }
        for rule in [FillRule::NonZero, FillRule::EvenOdd] {
            let again = Region::from_contours(result.contours(), rule, tolerance).unwrap();
            prop_assert!((again.area() - result.area()).abs() <= operands.slack());
        }
        prop_assert_eq!(crossing(&result), None);
        #[cfg(feature = "serde")]
        prop_assert_eq!(serde_json::from_str::<Region>(&serde_json::to_string(&result).unwrap()).unwrap(), result);
    }
}

#[test]
fn fifty_operations_neither_drift_nor_multiply_edges() {
    let rng = &mut Rng::with_seed(1);
    let blob = Curve2::closed(3, [[-2.0, -1.0], [2.0, -2.0], [3.0, 2.0], [0.0, 1.0], [-2.0, 3.0]])
        .unwrap();
    let start = fill(&[blob])
        .union(&fill(&[circle([1.5, 0.0], 1.5)]))
        .unwrap()
        .union(&fill(&[rectangle([-3.0, 0.0], [0.0, 0.5])]))
        .unwrap();
    let mut region = start.clone();
    for round in 0..25 {
        let center = [(); 2].map(|()| 4.0 * rng.f64() - 2.0);
        let tool = fill(&[if round % 2 == 0 {
            circle(center, 1.0)
        } else {
            rectangle(center, [3.3, -2.7])
        }]);
        region = region.xor(&tool).unwrap().xor(&tool).unwrap();
    }
    assert!((region.area() - start.area()).abs() < 1e-12);
    assert_eq!((region.contours().len(), edges(&region).count()), (1, edges(&start).count()));
}
