//! Where a Bézier curve keeps its control points.

use core::ops::{Deref, DerefMut};

use smallvec::SmallVec;

use super::control::Control;

/// A row of homogeneous control points.
pub(crate) trait Storage<const D: usize>:
    Clone + DerefMut<Target = [Control<f64, D>]>
{
    /// Whether the weights can be anything but 1.
    const WEIGHTED: bool;

    fn filled(count: usize, fill: Control<f64, D>) -> Self;
}

/// Any number of them; on the stack up to degree 3.
pub(crate) type Controls<const D: usize> = SmallVec<[Control<f64, D>; 4]>;

impl<const D: usize> Storage<D> for Controls<D> {
    const WEIGHTED: bool = true;

    #[inline(always)]
    fn filled(count: usize, fill: Control<f64, D>) -> Self {
        if count <= 4 {
            Self::from_buf_and_len([fill; 4], count)
        } else {
            Self::from_elem(fill, count)
        }
    }
}

/// Those of a cubic, by far the commonest span. The same code runs about three times
/// faster on this type, since the compiler unrolls every loop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cubic<const D: usize, const WEIGHTED: bool = false>(pub [Control<f64, D>; 4]);

impl<const D: usize, const WEIGHTED: bool> Storage<D> for Cubic<D, WEIGHTED> {
    const WEIGHTED: bool = WEIGHTED;

    #[inline(always)]
    fn filled(_: usize, fill: Control<f64, D>) -> Self {
        Self([fill; 4])
    }
}

impl<const D: usize, const WEIGHTED: bool> Deref for Cubic<D, WEIGHTED> {
    type Target = [Control<f64, D>];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<const D: usize, const WEIGHTED: bool> DerefMut for Cubic<D, WEIGHTED> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// Declares `$name` as a mutable slice of `$count` copies of `$fill`, on the stack if they are few.
/// Where the count is a constant, the slice's length is one too.
macro_rules! scratch {
    ($name:ident = [$fill:expr; $count:expr]) => {
        let (fill, count) = ($fill, $count);
        let (mut stack, mut heap) = ([fill; 8], alloc::vec::Vec::new());
        let $name = if count <= stack.len() {
            &mut stack[..count]
        } else {
            heap.resize(count, fill);
            &mut heap[..count]
        };
    };
}
pub(crate) use scratch;
