//! Files, pictures and other crates' types. The readers also have fuzz targets.

#![cfg(any(feature = "dxf", feature = "kurbo013", feature = "serde", feature = "svg"))]

use deboor::Curve;

use crate::hardening::absurd::input::Input;
use crate::hardening::absurd::sound::Sound;
use crate::hardening::run;

#[cfg(any(feature = "dxf", feature = "svg"))]
mod files {
    use deboor::io::{Color, Drawing, Shape, Style};
    use deboor::nalgebra::SMatrix;

    use super::*;

    impl<const D: usize> Sound for Drawing<D> {
        fn check(&self) {
            for shape in &self.shapes {
                shape.curve.check();
                let labels = [shape.kind(), shape.layer(), shape.id()];
                assert!(shape.is_visible() || labels[0].is_some(), "only a file hides a shape");
            }
            assert!(self.skipped.is_empty() || !self.skipped.to_string().is_empty());
            assert!(self.unit.is_none_or(f64::is_finite), "the unit is {:?}", self.unit);
        }
    }

    impl Sound for String {
        fn check(&self) {
            assert!(!self.contains("NaN") && !self.contains("inf"), "a bad number in {self}");
        }
    }

    pub fn name(i: &mut Input) -> &'static str {
        i.pick(&["cut", "", " ", "\0", "a\nb", "<&\"'>", "]]>", "\\U+", "\u{ffff}", "𝄞é"])
    }

    fn style(i: &mut Input) -> Style {
        let mut style = i.pick(&[Style::stroked, Style::filled])(Color::BLUE);
        if i.one_in(4) {
            (style.width, style.dashes) = (Some(i.number()), i.some(3, |i| i.number()));
            style.line_type = Some(name(i).into());
        }
        style
    }

    pub fn drawing<const D: usize>(i: &mut Input, curves: Vec<Curve<f64, D>>) -> Drawing<D> {
        let shapes = curves
            .into_iter()
            .map(|curve| Shape::from(curve).with_layer(name(i)).with_style(style(i)));
        let mut drawing: Drawing<D> = shapes.collect();
        drawing.unit = i.one_in(2).then(|| i.number());
        drawing
    }

    /// `file` with a few of its numbers made absurd.
    pub fn spoiled(i: &mut Input, file: &str) -> Vec<u8> {
        let is_number = |letter: char| letter.is_ascii_digit() || letter == '.';
        let mut words: Vec<_> = file.split_inclusive(|letter| !is_number(letter)).collect();
        let numbers: Vec<_> =
            (0..words.len()).filter(|&at| words[at].starts_with(is_number)).collect();
        let changes = i.some(3, |i| {
            let at = numbers[(256 * i.below(256) + i.below(256)) % numbers.len()];
            (at, format!("{:e}{}", i.number::<f64>(), words[at].trim_start_matches(is_number)))
        });
        changes.iter().for_each(|(at, word)| words[*at] = word);
        words.concat().into_bytes()
    }

    #[test]
    fn drawings() {
        run(curve_calls![i, c: Curve<f64, 3>;
            transform_affine => {
                let drawing: Drawing<3> = i.set(c).into_iter().collect();
                let linear = SMatrix::<f64, 2, 3>::from_fn(|_, _| i.number());
                drawing.transform_affine(&linear, i.vector())
            },
            convert => {
                let curves = i.set(c);
                let drawing = drawing(i, curves);
                let converted = (drawing.to_unit(i.number()), drawing.to_plane(i.number()));
                let finite = drawing.unit.is_none_or(f64::is_finite);
                finite.then(|| (converted, drawing.to_page().and_then(|page| page.to_model())))
            },
        ]);
        run(curve_calls![i, c: Curve<f64, 2>;
            regions => {
                let curves = [c.to_beziers().unwrap_or_default(), i.set(c)].concat();
                let (mut drawing, tolerance) = (drawing(i, curves), i.tolerance(c));
                drawing.unit = None;
                (drawing.chained(tolerance), drawing.parts(tolerance).map(|parts| parts.region)).check();
                let fills = drawing.fills(tolerance).unwrap_or_default();
                fills.into_iter().map(|fill| fill.region).collect::<Vec<_>>()
            },
            painted => {
                let curves = i.set(c);
                let drawing = drawing(i, curves);
                let paints = drawing.painted(i.coarse_tolerance(c)).unwrap_or_default();
                paints.into_iter().map(|paint| paint.region).collect::<Vec<_>>()
            },
            push_region => crate::hardening::absurd::region::region(i, c).map(|region| {
                let mut drawing = Drawing::<2>::default();
                let pushed = drawing.push_region(&region, style(i), Some(name(i)));
                assert!(pushed.is_ok() || drawing.shapes.is_empty(), "a failure changed the drawing");
                assert!(drawing.elements().count() <= 1);
                drawing
            }),
        ]);
    }
}

#[cfg(feature = "dxf")]
#[test]
fn dxf() {
    use deboor::io::dxf::{Reader, read, write, write_arcs, write_native};

    run(calls![i; read => (read(i.0), Reader::new().hatches().helices().paper_space().read(i.0)),]);
    run(curve_calls![i, c: Curve<f64, 3>;
        write => {
            let curves = i.set(c);
            write(&files::drawing(i, curves)).map(|file| (read(&files::spoiled(i, &file)), file))
        },
        write_native => write_native(&files::drawing(i, vec![c.clone()]))
            .inspect(|file| assert!(!read(file.as_bytes()).unwrap().shapes.is_empty(), "{file}")),
        write_arcs => write_arcs(&files::drawing(i, vec![c.with_dimension::<2>()]), i.coarse_tolerance(c)),
    ]);
}

#[cfg(feature = "svg")]
#[test]
fn svg() {
    use deboor::io::svg::{Reader, read, read_path, write, write_path};

    run(
        calls![i; read => (Reader::new().hidden_layers().read(i.0), read_path(&String::from_utf8_lossy(i.0))),],
    );
    run(curve_calls![i, c: Curve<f64, 2>;
        write => write(&files::drawing(i, vec![c.clone()]), i.coarse_tolerance(c))
            .map(|file| (read(&files::spoiled(i, &file)), file)),
        write_path => write_path(c, i.coarse_tolerance(c)).map(|path| (read_path(&path), path)),
        arc => {
            let [a, b, turn, x, y] = [(); 5].map(|()| i.number::<f64>());
            let (start, large, sweep) = (c.start().x, i.below(2), i.below(2));
            read_path(&format!("M{start:e} 0A{a:e} {b:e} {turn:e} {large} {sweep} {x:e} {y:e}"))
        },
    ]);
}

#[cfg(feature = "svg")]
#[test]
fn plots() {
    use deboor::Real;
    use deboor::io::svg::{Color, Plot};

    fn plots<T: Real, const D: usize>() -> crate::hardening::absurd::Calls {
        curve_calls![i, c: Curve<T, D>;
            plot => {
                let mut plot = Plot::new();
                for _ in 0..i.below(4) {
                    match i.below(12) {
                        0 => plot.curve(c),
                        1 => plot.control_polygon(c),
                        2 => plot.knot_points(c),
                        3 => plot.points(i.some(3, |i| i.point_near(c))),
                        4 => plot.label(i.point_near(c), files::name(i)),
                        5 => plot.curvature_comb(c),
                        6 => plot.basis(c.basis()),
                        7 => plot.size(i.count() as u32, i.count() as u32),
                        8 => plot.title(files::name(i)),
                        9 => plot.color(Color::rgb(0, 128, 255)).y_down(),
                        _ => match c.intersect(&i.partner(c)) {
                            Ok(found) => plot.intersections(&i.partner(c), &found),
                            Err(_) => continue,
                        },
                    };
                }
                [plot.to_svg(), Plot::grid(&vec![plot; i.below(3)], i.count())]
            },
        ]
    }
    run(for_each_type!(plots));
    run(curve_calls![i, c: Curve<f64, 2>;
        region => crate::hardening::absurd::region::region(i, c).map(|region| Plot::new().region(&region).to_svg()),
    ]);
}

#[cfg(feature = "kurbo013")]
#[test]
fn kurbo() {
    use deboor::io::kurbo013::{from_path, to_path};
    use kurbo013::{BezPath, CubicBez, Line, PathEl, PathSeg, Point, QuadBez};

    fn points(i: &mut Input) -> [Point; 4] {
        [(); 4].map(|()| Point::new(i.number(), i.number()))
    }

    run(curve_calls![i, c: Curve<f64, 2>;
        to_path => to_path(c, i.coarse_tolerance(c)).map(|path| assert!(path.is_finite())),
        to_segment => PathSeg::try_from(c).map(|segment| assert!(segment.is_finite())),
    ]);
    run(calls![i;
        from_segment => {
            let [a, b, c, d] = points(i);
            let segment = PathSeg::Cubic(CubicBez::new(a, b, c, d));
            [Curve::try_from(Line::new(a, b)), QuadBez::new(a, b, c).try_into(), segment.try_into()]
        },
        from_path => {
            let mut path = BezPath::new();
            path.move_to(points(i)[0]);
            path.extend(i.some(4, |i| {
                use PathEl::{ClosePath, CurveTo, LineTo, MoveTo, QuadTo};
                let [a, b, c, _] = points(i);
                i.pick(&[MoveTo(a), LineTo(a), QuadTo(a, b), CurveTo(a, b, c), ClosePath])
            }));
            from_path(&path)
        },
    ]);
}

#[cfg(feature = "serde")]
#[test]
fn serde() {
    use deboor::Real;
    use serde::{Serialize, de::DeserializeOwned};

    fn stores<T: Real + Serialize + DeserializeOwned, const D: usize>()
    -> crate::hardening::absurd::Calls {
        curve_calls![i, c: Curve<T, D>;
            json => {
                let text = serde_json::to_string(c).unwrap();
                assert_eq!(&serde_json::from_str::<Curve<T, D>>(&text).unwrap(), c);
            },
            postcard => {
                let mut bytes = postcard::to_allocvec(c).unwrap();
                let at = i.below(bytes.len());
                bytes[at] = i.pick(&[0, 1, 0x7f, 0xf0, 0xff]);
                postcard::from_bytes::<Curve<T, D>>(&bytes).ok()
            },
        ]
    }
    run(for_each_type!(stores));
}
