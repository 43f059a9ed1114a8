//! Parallel forms of the calls that repay them, on rayon's current thread pool.
//!
//! The work is cut into the same independent parts for any number of threads, so each result is
//! that of the serial call, bit for bit.

use rayon::prelude::*;

use crate::curve::{BLOCK, Curve, best_level, check_parameters};
use crate::intersect::{CurveSet, Meeting};
use crate::limits::check_length;
use crate::prelude::*;

/// The meetings of this many curves are sought at a time, so that an error ends the work soon.
const ROUND: usize = 1 << 10;

/// # Evaluation in parallel
impl<T: Real, const D: usize> Curve<T, D> {
    /// As [`eval_into`](Self::eval_into), on all threads.
    ///
    /// It repays long batches in no order. A sorted one does little but move memory.
    ///
    /// # Errors
    /// As [`eval_into`](Self::eval_into).
    pub fn par_eval_into(&self, us: &[T], out: &mut [Point<T, D>]) -> Result<()> {
        check_length("places for the output", us.len(), out.len())?;
        if us.len() <= BLOCK {
            return self.eval_into(us, out);
        }
        let (level, domain) = (best_level(), self.domain());
        in_pool(|| {
            let blocks = || us.par_chunks(BLOCK).with_max_len(1);
            if blocks().any(|us| check_parameters(level, domain, us).is_err()) {
                return domain.check_all(us);
            }
            blocks()
                .zip(out.par_chunks_mut(BLOCK))
                .for_each(|(us, out)| self.fill_points(level, us, out));
            Ok(())
        })
    }

    /// As [`eval_many`](Self::eval_many), on all threads.
    ///
    /// # Errors
    /// As [`eval_many`](Self::eval_many).
    pub fn par_eval_many(&self, us: &[T]) -> Result<Vec<Point<T, D>>> {
        let mut points: Vec<_> = rayon::iter::repeat_n(Point::origin(), us.len()).collect();
        self.par_eval_into(us, &mut points)?;
        Ok(points)
    }
}

/// As [`all_pairs`](crate::intersect::all_pairs), on all threads.
///
/// # Errors
/// As [`all_pairs`](crate::intersect::all_pairs).
pub fn all_pairs<T: Real, const D: usize>(curves: &[Curve<T, D>]) -> Result<Vec<Meeting<T, D>>> {
    meetings(curves, None)
}

/// As [`all_pairs_within`](crate::intersect::all_pairs_within), on all threads.
///
/// # Errors
/// As [`all_pairs_within`](crate::intersect::all_pairs_within).
pub fn all_pairs_within<T: Real, const D: usize>(
    curves: &[Curve<T, D>],
    tolerance: T,
) -> Result<Vec<Meeting<T, D>>> {
    meetings(curves, Some(tolerance))
}

fn meetings<T: Real, const D: usize>(
    curves: &[Curve<T, D>],
    tolerance: Option<T>,
) -> Result<Vec<Meeting<T, D>>> {
    in_pool(|| {
        let set = CurveSet::new(curves, tolerance)?;
        let round = |from: usize| -> Vec<_> {
            let firsts = (from..curves.len().min(from + ROUND)).into_par_iter();
            firsts.with_max_len(1).map(|first| set.meetings_of(first)).collect()
        };
        CurveSet::gather((0..curves.len()).step_by(ROUND).flat_map(round))
    })
}

/// Runs all the stages of `work` on a thread of the pool, so that none sleeps between them.
fn in_pool<X: Send>(work: impl FnOnce() -> X + Send) -> X {
    rayon::scope(|_| work())
}
