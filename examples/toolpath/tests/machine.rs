//! A machine that reads G-code, and refuses what Grbl or LinuxCNC would.

use std::f64::consts::TAU;

use deboor::nalgebra::{Point2, Rotation2, Vector2};

/// Points along each run between M3 and M5, at most `step` apart. Each arc whose ends `f32` holds
/// within the `tolerance` is also run in `f32`.
pub fn run(program: &str, step: f64, tolerance: f64) -> Vec<Vec<Point2<f64>>> {
    let millimetres = if program.starts_with("G20") { 25.4 } else { 1.0 };
    let mut runs = Vec::<Vec<Point2<f64>>>::new();
    let mut at = Point2::origin();
    for line in program.lines().filter(|line| !line.starts_with('(')) {
        let word = |letter| {
            let digits = line.split(' ').find_map(|word| word.strip_prefix(letter));
            digits.unwrap().parse::<f64>().unwrap()
        };
        let pair = |letters: [char; 2]| Vector2::from(letters.map(word));
        let mut trace = |length: f64, point: &dyn Fn(f64) -> Point2<f64>| {
            let steps = (length / step).ceil().max(4.0);
            let points = (1..=steps as u32).map(|i| point(f64::from(i) / steps));
            runs.last_mut().unwrap().extend(points);
        };
        match line.split(' ').next().unwrap() {
            "G0" => {}
            "G1" => {
                let way = pair(['X', 'Y']) - at.coords;
                trace(way.norm(), &|t| at + way * t);
            }
            command @ ("G2" | "G3") => {
                let side = if command == "G3" { 1.0 } else { -1.0 };
                let arc =
                    Arc { start: at.coords, end: pair(['X', 'Y']), offset: pair(['I', 'J']), side };
                arc.check_linuxcnc(millimetres);
                if f64::from(f32::EPSILON) / 2.0 * arc.start.amax().max(arc.end.amax()) <= tolerance
                {
                    arc.check_grbl(millimetres, tolerance);
                }
                trace(arc.sweep() * arc.offset.norm(), &|t| arc.point(t).into());
            }
            "M3" => {
                assert!(word('S') > 0.0, "the laser is off");
                runs.push(vec![at]);
                continue;
            }
            "G4" | "G17" | "G20" | "G21" | "M5" | "M2" => continue,
            _ => {
                assert!(word('F') > 0.0, "{line}");
                continue;
            }
        }
        at = pair(['X', 'Y']).into();
    }
    runs
}

#[derive(Debug)]
struct Arc {
    start: Vector2<f64>,
    end: Vector2<f64>,
    /// From the start to the centre.
    offset: Vector2<f64>,
    side: f64,
}

impl Arc {
    /// From the centre to the start and to the end.
    fn radii(&self) -> [Vector2<f64>; 2] {
        [-self.offset, self.end - self.start - self.offset]
    }

    /// Ends that coincide mean a full circle.
    fn sweep(&self) -> f64 {
        let [from, to] = self.radii();
        TAU - (-self.side * from.perp(&to).atan2(from.dot(&to))).rem_euclid(TAU)
    }

    fn point(&self, t: f64) -> Vector2<f64> {
        let [from, to] = self.radii();
        let growth = 1.0 + t * (to.norm() / from.norm() - 1.0);
        self.start + self.offset + Rotation2::new(self.side * self.sweep() * t) * from * growth
    }

    fn check_linuxcnc(&self, millimetres: f64) {
        let [from, to] = self.radii().map(|radius| radius.norm() * millimetres);
        assert!(from.min(to) >= 0.00127, "too small: {self:?}");
        assert!((from - to).abs() <= 0.00127, "its radii differ: {self:?}");
    }

    /// Grbl compares the radii, and then turns the first in small steps, of which every thirteenth
    /// is computed afresh. All of it is in millimetres and `f32`.
    fn check_grbl(&self, millimetres: f64, tolerance: f64) {
        let read = |vector: Vector2<f64>| vector.cast::<f32>() * millimetres as f32;
        let [start, end, offset] = [self.start, self.end, self.offset].map(read);
        let mismatch = ((end - start - offset).norm() - offset.norm()).abs();
        assert!(mismatch <= (0.001 * offset.norm()).clamp(0.005, 0.5), "error 33: {self:?}");

        let center = start + offset;
        let [from, to] = [-offset, end - center];
        let side = self.side as f32;
        let mut sweep = side * from.perp(&to).atan2(from.dot(&to));
        if sweep <= 5e-7 {
            sweep += TAU as f32;
        }
        assert!((f64::from(sweep) - self.sweep()).abs() < 1.0, "a full circle: {self:?}");

        // The chord error of its steps is a setting, so only the points count here.
        let steps = (sweep * (offset.norm() / (8.0 * 0.002)).sqrt()).ceil() as u32;
        let angle = side * sweep / steps as f32;
        let mut spoke = from;
        for step in 1..steps {
            spoke = match step % 13 {
                0 => Rotation2::new(angle * step as f32) * from,
                _ => Rotation2::new(angle) * spoke,
            };
            let point = (center + spoke).cast::<f64>() / millimetres;
            let stray = ((point - self.start - self.offset).norm() - self.offset.norm()).abs();
            // No kind of move is spared the rounding of its coordinates.
            let rounding = 2.0 * f64::from(f32::EPSILON) * self.start.amax().max(point.amax());
            assert!(stray <= 0.2 * tolerance + rounding, "it strays by {stray}: {self:?}");
        }
    }
}
