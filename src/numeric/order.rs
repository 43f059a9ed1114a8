//! The number of control points on a span, known to the compiler for the common degrees.

use smallvec::SmallVec;

/// Degree + 1, with storage to match. A fixed order lets loops unroll and values stay in registers.
pub(crate) trait Order: Copy {
    type Buffer<X: Copy>: AsMut<[X]>;

    fn degree(self) -> usize;

    /// Room for one value for each control point of a span.
    fn buffer<X: Copy>(self, fill: X) -> Self::Buffer<X>;
}

#[derive(Clone, Copy)]
pub(crate) struct Fixed<const ORDER: usize>;

impl<const ORDER: usize> Order for Fixed<ORDER> {
    type Buffer<X: Copy> = [X; ORDER];

    #[inline(always)]
    fn degree(self) -> usize {
        ORDER - 1
    }

    #[inline(always)]
    fn buffer<X: Copy>(self, fill: X) -> [X; ORDER] {
        [fill; ORDER]
    }
}

/// One value for each control point of a span; on the stack up to degree 9.
pub(crate) type SpanVec<X> = SmallVec<[X; 10]>;

#[derive(Clone, Copy)]
pub(crate) struct AnyDegree(pub usize);

impl Order for AnyDegree {
    type Buffer<X: Copy> = SpanVec<X>;

    #[inline(always)]
    fn degree(self) -> usize {
        self.0
    }

    #[inline(always)]
    fn buffer<X: Copy>(self, fill: X) -> SpanVec<X> {
        SmallVec::from_elem(fill, self.0 + 1)
    }
}

/// Evaluates `$body` with `$order` bound to the [`Order`] of `$degree`, fixed if it is listed.
macro_rules! with_order {
    ($degree:expr, [$($fixed:literal),*], $order:ident => $body:expr) => {
        match $degree {
            $($fixed => {
                let $order = $crate::numeric::order::Fixed::<{ $fixed + 1 }>;
                $body
            })*
            degree => {
                let $order = $crate::numeric::order::AnyDegree(degree);
                $body
            }
        }
    };
}
pub(crate) use with_order;
