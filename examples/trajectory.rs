//! A smooth trajectory through time-stamped waypoints, from rest to rest.

use deboor::fit::Interpolation;

fn main() -> deboor::Result<()> {
    // Seconds since 1970, and metres.
    let times = [0.0, 2.0, 3.5, 6.0, 8.0].map(|seconds: f64| 1.7e9 + seconds);
    let waypoints =
        [[0.0, 0.0, 0.0], [1.0, 0.0, 2.0], [3.0, 2.0, 2.5], [2.0, 5.0, 2.0], [0.0, 6.0, 0.0]];

    // A quintic takes a velocity and an acceleration at each end, and its jerk is continuous.
    let trajectory = Interpolation::new(5)
        .parameters(times)
        .start_derivative(1, [0.0; 3])
        .start_derivative(2, [0.0; 3])
        .end_derivative(1, [0.0; 3])
        .end_derivative(2, [0.0; 3])
        .fit(waypoints)?
        .curve;

    println!("  s      x      y      z    m/s   m/s²");
    for step in 0..=16 {
        let time = trajectory.domain().at(f64::from(step) / 16.0);
        let [x, y, z] = trajectory.eval(time)?.into();
        let speed = trajectory.derivative(time, 1)?.norm();
        let acceleration = trajectory.derivative(time, 2)?.norm();
        let elapsed = time - times[0];
        println!("{elapsed:.1} {x:6.2} {y:6.2} {z:6.2} {speed:6.2} {acceleration:6.2}");
    }
    Ok(())
}
