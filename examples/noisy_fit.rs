//! Three ways to recover a curve from noisy samples.

use deboor::fit::{LeastSquares, Parameters};
use deboor::nalgebra::{Point2, Vector2};

fn main() -> deboor::Result<()> {
    let truth = |u: f64| Point2::new(10.0 * u, (-2.0 * u).exp() * (15.0 * u).sin());
    let mut random = fastrand::Rng::with_seed(1);
    let mut noise = || Vector2::from_fn(|_, _| 0.1 * (random.f64() - 0.5));
    let samples: Vec<_> = (0..=1000).map(|i| truth(f64::from(i) / 1000.0) + noise()).collect();
    let points = || samples.iter().copied();

    // The samples came at a steady rate, whereas their distances are mostly noise.
    let cubic = LeastSquares::new(3).parameters(Parameters::Uniform);
    let fits = [
        ("a given size", cubic.fit(points(), 14)?),
        ("a tolerance", cubic.fit_within(points(), 0.08)?),
        ("smoothing", cubic.smoothing(0.07).fit(points(), 100)?),
    ];
    for (name, fit) in fits {
        let mut off_truth: f64 = 0.0;
        for &u in &fit.parameters {
            off_truth = off_truth.max((fit.curve.eval(u)? - truth(u)).norm());
        }
        let (count, off_samples) = (fit.curve.control_points().len(), fit.max_error);
        println!("{name}: {count} control points");
        println!("  within {off_samples:.3} of the samples and {off_truth:.3} of the truth");
    }
    Ok(())
}
