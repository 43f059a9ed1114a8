//! Reading DXF text of 10 and 100 MB from memory, against the `dxf` crate.
//!
//! That crate returns the stored numbers. deboor also checks them and builds the curves.

use std::fmt::Write;

use deboor_peers::{is_test, race, random_curve, runner};

/// Splines, lines, arcs and polylines with bulges in equal numbers, and how many there are in all.
fn drawing(bytes: usize) -> (String, usize) {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut number = move || 1000.0 * rng.f64();
    let header = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1015\n0\nENDSEC\n";
    let (mut text, mut count) = (format!("{header}0\nSECTION\n2\nENTITIES\n"), 0);
    while text.len() < bytes {
        let mut groups: Vec<(i32, f64)> = Vec::new();
        let (kind, class) = match count % 4 {
            0 => {
                let curve = random_curve::<f64, 3>(3, 12, false, count as u64);
                groups.extend([(70, 0.0), (71, 3.0), (72, 16.0), (73, 12.0)]);
                groups.extend(curve.knots().iter().map(|&knot| (40, knot)));
                let points = curve.control_points().iter();
                groups.extend(points.flat_map(|p| [(10, p.x), (20, p.y), (30, p.z)]));
                ("SPLINE", "AcDbSpline")
            }
            1 => {
                groups.extend([10, 20, 30, 11, 21, 31].map(|code| (code, number())));
                ("LINE", "AcDbLine")
            }
            2 => {
                groups.extend([10, 20, 30, 40, 50, 51].map(|code| (code, number() / 3.0)));
                ("ARC", "AcDbCircle")
            }
            _ => {
                groups.extend([(90, 8.0), (70, 1.0)]);
                for vertex in 0..8 {
                    groups.extend([(10, number()), (20, number())]);
                    groups.extend((vertex % 2 == 1).then(|| (42, number() / 1000.0)));
                }
                ("LWPOLYLINE", "AcDbPolyline")
            }
        };
        count += 1;
        let layer = count % 7;
        write!(text, "  0\n{kind}\n  5\n{count:X}\n100\nAcDbEntity\n  8\nL{layer}\n100\n{class}\n")
            .unwrap();
        groups.iter().for_each(|(code, value)| write!(text, "{code:3}\n{value}\n").unwrap());
    }
    (text + "0\nENDSEC\n0\nEOF\n", count)
}

fn main() {
    println!("| MB | entities | deboor, ms | MB/s | dxf, ms | MB/s | ratio |");
    println!("{}|", "|---".repeat(7));
    for megabytes in if is_test() { [0.01, 0.1] } else { [10.0, 100.0] } {
        let (text, count) = drawing((megabytes * 1e6) as usize);
        let ours = || deboor::io::dxf::read(text.as_bytes()).unwrap();
        let theirs = || dxf::Drawing::load(&mut text.as_bytes()).unwrap();
        assert_eq!((ours().shapes.len(), theirs().entities().count()), (count, count));
        let times = race(&mut [runner(ours), runner(theirs)]);
        let cell = |time: f64| format!("{:.1} | {:.0}", time / 1e6, megabytes * 1e9 / time);
        let (ours, theirs, ratio) = (cell(times[0]), cell(times[1]), times[1] / times[0]);
        println!("| {megabytes} | {count} | {ours} | {theirs} | {ratio:.1}× |");
    }
}
