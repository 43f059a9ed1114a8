//! Every glyph of DejaVu Sans against itself, a copy and a shifted copy.

use deboor::intersect::Contact;
use ttf_parser::{Face, GlyphId};

use crate::intersect::font::contours;

thorough! {
    #[test]
    fn every_glyph_meets_its_copies() {
        let face = Face::parse(dejavu::sans::regular(), 0).unwrap();
        let mut checked = 0;
        for glyph in (0..face.number_of_glyphs()).map(GlyphId) {
            let shifted = contours(&face, glyph, 37.0).unwrap();
            for (contour, twin) in contours(&face, glyph, 0.0).unwrap().iter().zip(&shifted) {
                assert!(contour.is_closed());
                let (itself, copy) =
                    (contour.self_intersect().unwrap(), contour.intersect(contour).unwrap());
                let length = contour.length(1e-6).unwrap();
                if itself.overlaps.is_empty() && length > 0.0 {
                    // A copy covers the contour once, and meets each self-intersection from both sides.
                    assert_eq!(
                        (copy.overlaps.len(), copy.points.len()),
                        (1, 2 * itself.points.len()),
                        "{glyph:?}"
                    );
                    let [from, to] = copy.overlaps[0].u;
                    assert!(
                        contour.length_between(from, to, 1e-6).unwrap() > length - 1e-5,
                        "{glyph:?}"
                    );
                }
                for other in &shifted {
                    let found = contour.intersect(other).unwrap();
                    assert!(
                        found.points.iter().all(|hit| (other.eval(hit.v).unwrap() - hit.point).norm()
                            <= 2.0 * found.tolerance)
                    );
                    if found.overlaps.is_empty()
                        && found.points.iter().all(|hit| hit.contact == Contact::Transversal)
                    {
                        assert!(found.points.len().is_multiple_of(2), "{glyph:?}");
                    }
                    // A shifted copy cannot lie wholly inside, so one that starts there must cross.
                    let starts_inside = contour.winding_number(&other.start()).unwrap() != Some(0);
                    assert!(
                        !(starts_inside && std::ptr::eq(other, twin) && found.is_empty()),
                        "{glyph:?}"
                    );
                }
                checked += 1;
            }
        }
        assert!(checked > 10_000);
    }
}
