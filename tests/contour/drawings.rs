//! Other people's drawings.

use std::fs;

use crate::common::cases::external_drawings;
use crate::contour::support::*;

#[test]
#[ignore = "needs the drawings in DEBOOR_TEST_DATA"]
fn real_drawings_chain_alike_in_any_order() {
    for path in fs::read_dir(external_drawings("dxf")).unwrap().map(|file| file.unwrap().path()) {
        if path.extension().is_some_and(|extension| extension == "dxf") {
            let drawing = deboor::io::dxf::read(&fs::read(&path).unwrap()).unwrap();
            let pieces: Vec<_> =
                drawing.shapes.iter().map(|s| s.curve.with_dimension::<2>()).collect();
            let boxes = pieces.iter().map(|piece| piece.bounds());
            let size = boxes.reduce(|a, b| a.union(&b)).unwrap().size().norm();
            let report = checked_chain(&pieces, 1e-5 * size);
            let shuffled = checked_chain(&scrambled(&pieces, 1), 1e-5 * size);
            assert_areas(&shuffled, &areas(&report), 1e-5 * size * size);
            if path.ends_with("fusion-plate.dxf") {
                // Two loops of 60 pieces in all, and 14 circles.
                let chained = report.sources.iter().filter(|edges| edges.len() > 1).count();
                assert_eq!((chained, areas(&report).len(), report.open_ends.len()), (2, 16, 0));
            }
        }
    }
}
