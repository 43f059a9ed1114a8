//! What a constructor takes as its points.

use crate::prelude::*;

/// A list or an iterator of points: anything that converts into a [`Point`], such as an array, a
/// vector or glam's types, or a borrowed point, vector or array.
///
/// The compiler finds `Kind`, which only keeps those cases apart. No other type can implement this.
///
/// ```
/// use deboor::Curve2;
///
/// let points = vec![[0.0, 0.0], [1.0, 2.0], [3.0, 2.0]];
/// let curve = Curve2::clamped(2, &points)?;
/// assert_eq!(Curve2::new(2, curve.knots(), curve.control_points())?, curve);
/// # Ok::<(), deboor::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a list of points in {D} dimensions of `{T}`",
    note = "a point is an array `[x, y]`, a nalgebra `Point` or vector, or converts into a `Point`",
    note = "a least-squares fit, and points of other types, need `.iter().copied()` if they are borrowed",
    note = "for values y = f(x), use `deboor::Function`"
)]
pub trait Points<T: Real, const D: usize, Kind = Owned>: Sealed<T, D, Kind> {}

#[diagnostic::do_not_recommend]
impl<T: Real, const D: usize, Kind, I: Sealed<T, D, Kind>> Points<T, D, Kind> for I {}

pub(crate) use sealed::{Owned, Sealed};

mod sealed {
    use crate::prelude::*;

    #[derive(Debug)]
    pub enum Owned {}

    pub trait Sealed<T: Real, const D: usize, Kind> {
        #[doc(hidden)]
        fn into_points(self) -> impl Iterator<Item = Point<T, D>>;
    }

    impl<T: Real, const D: usize, Kind, I: IntoIterator<Item: IntoPoint<T, D, Kind>>>
        Sealed<T, D, Kind> for I
    {
        fn into_points(self) -> impl Iterator<Item = Point<T, D>> {
            self.into_iter().map(IntoPoint::into_point)
        }
    }

    pub trait IntoPoint<T: Real, const D: usize, Kind> {
        fn into_point(self) -> Point<T, D>;
    }

    impl<T: Real, const D: usize, P: Into<Point<T, D>>> IntoPoint<T, D, Owned> for P {
        fn into_point(self) -> Point<T, D> {
            self.into()
        }
    }

    #[derive(Debug)]
    pub enum Borrowed {}

    macro_rules! borrowed {
        ($($type:ty),*) => {$(
            impl<T: Real, const D: usize> IntoPoint<T, D, Borrowed> for &$type {
                fn into_point(self) -> Point<T, D> {
                    (*self).into()
                }
            }
        )*};
    }
    borrowed!(Point<T, D>, SVector<T, D>, [T; D]);
}
