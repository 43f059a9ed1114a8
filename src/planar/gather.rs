//! Gathering points that nearly coincide.

use crate::prelude::*;

/// For each point, its leader: an earlier one within its `reach`, which is at most `radius`, or
/// itself. Leaders are out of each other's reach, so a row of close points does not collapse.
pub(super) fn gather(
    points: &[Vector<2>],
    radius: f64,
    reach: impl Fn(usize) -> f64,
) -> Vec<usize> {
    // Columns several radii wide, each sorted by y, so that most points need no other column.
    let column = |x: f64| ((x + 4.0) / (8.0 * radius)) as u64;
    let mut sorted: Vec<_> =
        points.iter().enumerate().map(|(index, point)| (column(point.x), point.y, index)).collect();
    sorted.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut ranks = vec![0; points.len()];
    sorted.iter().enumerate().for_each(|(rank, &(_, _, index))| ranks[index] = rank);

    let mut leaders = vec![usize::MAX; points.len()];
    for (index, point) in points.iter().enumerate() {
        if leaders[index] != usize::MAX {
            continue;
        }
        leaders[index] = index;
        for column in column(point.x - radius)..=column(point.x + radius) {
            let is_before =
                |&(other, y, _): &(u64, f64, usize)| (other, y) < (column, point.y - radius);
            let first = match ranks[index] {
                rank if sorted[rank].0 == column => {
                    sorted[..rank].iter().rposition(is_before).map_or(0, |last| last + 1)
                }
                _ => sorted.partition_point(is_before),
            };
            let level = sorted[first..]
                .iter()
                .take_while(|&&(other, y, _)| other == column && y <= point.y + radius);
            for &(_, _, other) in level {
                if leaders[other] == usize::MAX
                    && (points[other] - point).norm_squared() <= reach(other).powi(2)
                {
                    leaders[other] = index;
                }
            }
        }
    }
    leaders
}
