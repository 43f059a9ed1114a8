//! Shaded pictures of meshes, with a depth buffer.

use deboor::nalgebra::{Point3, Rotation3, Vector2, Vector3};
use deboor::surface::Mesh;

/// Each pixel is the mean of this many samples in each direction.
const SAMPLES: usize = 3;

/// The colours from shadow to light. The last is the background's.
const RAMP: [[f64; 3]; 3] = [[12.0, 30.0, 60.0], [70.0, 140.0, 205.0], [255.0; 3]];
const SHADES: u8 = 96;

/// The depth and the brightness of each sample.
struct Canvas {
    width: usize,
    samples: Vec<(f64, f64)>,
}

/// A PNG of the meshes side by side, each as large as a square of `size` pixels allows.
pub fn draw(meshes: &[Mesh<f64>], size: usize, edges: bool) -> Result<Vec<u8>, png::EncodingError> {
    let (side, width) = (size * SAMPLES, size * SAMPLES * meshes.len());
    let mut canvas = Canvas { width, samples: vec![(f64::MIN, 1.0); width * side] };
    let view = Rotation3::look_at_rh(&Vector3::new(1.0, 0.9, -0.6), &Vector3::z());
    for (index, mesh) in meshes.iter().enumerate() {
        let seen: Vec<_> = mesh.points.iter().map(|point| view * point).collect();
        let (min, max) = seen.iter().fold((seen[0], seen[0]), |(a, b), p| (a.inf(p), b.sup(p)));
        let scale = 0.92 * side as f64 / (max - min).xy().max();
        let middle = Point3::new(index as f64 + 0.5, 0.5, 0.0) * side as f64;
        for corners in mesh.triangles.iter().map(|triangle| triangle.map(|i| i as usize)) {
            let points = corners.map(|i| middle + (seen[i] - min.lerp(&max, 0.5)) * scale);
            canvas.fill(points, corners.map(|i| view * mesh.normals[i]), edges);
        }
    }
    canvas.to_png()
}

impl Canvas {
    fn fill(&mut self, [a, b, c]: [Point3<f64>; 3], normals: [Vector3<f64>; 3], edges: bool) {
        let (min, max) = (a.inf(&b).inf(&c), a.sup(&b).sup(&c));
        let sides = [(b, c), (c, a), (a, b)].map(|(from, to)| (from.xy().coords, (to - from).xy()));
        let (area, light) = (sides[0].1.perp(&sides[1].1), Vector3::new(-0.45, 0.6, 0.66));
        for y in min.y.ceil() as usize..=max.y as usize {
            for x in min.x.ceil() as usize..=max.x as usize {
                let at = Vector2::new(x as f64, y as f64);
                let shares = sides.map(|(from, side)| side.perp(&(at - from)) / area);
                let depth = a.z * shares[0] + b.z * shares[1] + c.z * shares[2];
                let sample = &mut self.samples[y * self.width + x];
                if shares.iter().all(|&share| share >= 0.0) && depth > sample.0 {
                    let normal: Vector3<f64> = (0..3).map(|i| normals[i] * shares[i]).sum();
                    let lit = (normal.normalize().dot(&light) * area.signum()).max(0.0);
                    let on_edge = (0..3).any(|i| shares[i] * area.abs() < sides[i].1.norm());
                    let shade = 0.15 + 0.5 * lit + 0.2 * lit.powi(30);
                    *sample = (depth, if edges && on_edge { 0.0 } else { shade });
                }
            }
        }
    }

    fn to_png(&self) -> Result<Vec<u8>, png::EncodingError> {
        let (width, mut pixels) = (self.width / SAMPLES, Vec::new());
        for band in self.samples.chunks(self.width * SAMPLES).rev() {
            pixels.extend((0..width).map(|x| {
                let block = band.chunks(self.width).flat_map(|row| &row[x * SAMPLES..][..SAMPLES]);
                let mean = block.map(|sample| sample.1).sum::<f64>() / (SAMPLES * SAMPLES) as f64;
                (mean * f64::from(SHADES)).round() as u8
            }));
        }
        let color = |shade: u8| {
            let along = 2.0 * f64::from(shade) / f64::from(SHADES);
            let step = usize::from(along > 1.0);
            let [from, to] = [RAMP[step], RAMP[step + 1]];
            [0, 1, 2].map(|i| (from[i] + (to[i] - from[i]) * (along - step as f64)) as u8)
        };
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, width as u32, (pixels.len() / width) as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette((0..=SHADES).flat_map(color).collect::<Vec<_>>());
        encoder.set_compression(png::Compression::High);
        encoder.write_header()?.write_image_data(&pixels)?;
        Ok(file)
    }
}
