//! Pieces to chain, and the promises that every result must keep.

use deboor::contour::{Report, chain_with_report};
use deboor::{Curve, Curve2};

pub fn line(from: [f64; 2], to: [f64; 2]) -> Curve2 {
    Curve::line(from, to).unwrap()
}

pub fn lines(points: &[[f64; 2]]) -> Vec<Curve2> {
    points.windows(2).map(|pair| line(pair[0], pair[1])).collect()
}

pub fn polygon(points: &[[f64; 2]]) -> Vec<Curve2> {
    lines(&[points, &points[..1]].concat())
}

pub fn square([x, y]: [f64; 2], side: f64) -> Vec<Curve2> {
    polygon(&[[x, y], [x + side, y], [x + side, y + side], [x, y + side]])
}

/// The same pieces in another order, about half of them reversed.
pub fn scrambled<const D: usize>(pieces: &[Curve<f64, D>], seed: u64) -> Vec<Curve<f64, D>> {
    let mut random = fastrand::Rng::with_seed(seed);
    let turn = |piece: &Curve<f64, D>| match random.bool() {
        true => piece.reverse().unwrap(),
        false => piece.clone(),
    };
    let mut pieces: Vec<_> = pieces.iter().map(turn).collect();
    random.shuffle(&mut pieces);
    pieces
}

/// Chains, and checks that nothing is lost, that edges meet, and that none has moved far.
pub fn checked_chain<const D: usize>(pieces: &[Curve<f64, D>], tolerance: f64) -> Report<f64, D> {
    let report = chain_with_report(pieces, tolerance).unwrap();
    let mut covered = vec![0.0; pieces.len()];
    let omitted = report.omitted.iter().map(|omission| &omission.source);
    for source in report.sources.iter().flatten().chain(omitted) {
        covered[source.index] += source.range.length() / pieces[source.index].domain().length();
    }
    assert!(covered.iter().all(|share| (share - 1.0).abs() < 1e-9), "{covered:?}");
    for (contour, sources) in report.contours.iter().zip(&report.sources) {
        assert!(contour.edges().windows(2).all(|pair| pair[0].end() == pair[1].start()));
        assert_eq!(contour.edges().len(), sources.len());
        for (edge, source) in contour.edges().iter().zip(sources) {
            let given = pieces[source.index].piece(source.range.start(), source.range.end());
            let given = if source.reversed { given.unwrap().reverse() } else { given }.unwrap();
            assert_eq!((edge.degree(), edge.weights()), (given.degree(), given.weights()));
            for (fraction, share) in [(0.0, 1.0), (0.3, 2.25), (0.6, 2.25), (1.0, 1.0)] {
                let u = edge.domain().at(fraction);
                let moved = (edge.eval(u).unwrap() - given.eval(u).unwrap()).norm();
                assert!(moved <= share * tolerance + crate::common::rounding(edge), "{moved}");
            }
        }
    }
    let open = report.contours.iter().filter(|contour| !contour.is_closed()).count();
    assert_eq!(report.open_ends.len(), 2 * open);
    report
}

/// The areas of the closed contours, from small to large.
pub fn areas(report: &Report<f64, 2>) -> Vec<f64> {
    let closed = report.contours.iter().filter(|contour| contour.is_closed());
    let mut areas: Vec<_> = closed.map(|contour| contour.signed_area().unwrap().abs()).collect();
    areas.sort_by(f64::total_cmp);
    areas
}

#[track_caller]
pub fn assert_areas(report: &Report<f64, 2>, expected: &[f64], within: f64) {
    let found = areas(report);
    let close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= within);
    assert!(close && found.len() == expected.len(), "found {found:?}, expected {expected:?}");
}
