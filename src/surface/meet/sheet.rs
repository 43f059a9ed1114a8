//! A surface or a plane as patches in a common frame, made only where something comes near.

use alloc::boxed::Box;
use alloc::rc::Rc;
use core::cell::OnceCell;

use super::part::Part;
use super::stitch::Chart;
use crate::bounds::Bounds;
use crate::limits::check_count;
use crate::numeric::control::Control;
use crate::numeric::frame::LocalFrame;
use crate::numeric::patch::{Cell, Patch};
use crate::numeric::tree::BoxTree;
use crate::prelude::*;
use crate::surface::Surface;

pub(super) struct Sheet<'a> {
    /// The box of each patch that may matter.
    pub boxes: Vec<Bounds<f64, 3>>,
    cells: Vec<Cell>,
    parts: Vec<OnceCell<Rc<Part>>>,
    make: Box<dyn Fn(usize) -> Patch<3> + 'a>,
}

impl<'a> Sheet<'a> {
    /// The patches of a surface whose boxes pass a test.
    pub fn of<T: Real>(
        surface: &'a Surface<T, 3>,
        frame: LocalFrame<3>,
        matters: &dyn Fn(&Bounds<f64, 3>) -> bool,
    ) -> Self {
        let (mut boxes, mut all) = (Vec::new(), Vec::new());
        surface.each_hull(
            |point| frame.local(point),
            |spans, hull| {
                if matters(hull) {
                    boxes.push(*hull);
                    all.push(spans);
                }
            },
        );
        let range = |side: usize, span: usize| {
            [span, span + 1].map(|knot| surface.knots()[side][knot].wide())
        };
        let cells =
            all.iter().map(|spans| Cell([range(0, spans[0]), range(1, spans[1])])).collect();
        let parts = vec![OnceCell::new(); boxes.len()];
        Self { boxes, cells, parts, make: Box::new(move |index| surface.patch(all[index], &frame)) }
    }

    /// A flat patch with these corners, row after row, and these parameters.
    pub fn flat(corners: [Vector<3>; 4], cell: Cell) -> Self {
        let controls = corners.iter().map(|&corner| Control::new(corner.into(), 1.0)).collect();
        let patch = Patch { orders: [2; 2], controls, rational: false };
        Self {
            boxes: vec![patch.bounds()],
            cells: vec![cell],
            parts: vec![OnceCell::new()],
            make: Box::new(move |_| patch.clone()),
        }
    }

    pub fn part(&self, index: usize) -> &Rc<Part> {
        self.parts[index].get_or_init(|| Part::new((self.make)(index), Cell::WHOLE).into())
    }

    pub fn chart(&self, index: usize) -> Chart {
        Chart { index, cell: self.cells[index], lengths: self.part(index).lengths }
    }

    /// The pairs of a patch and one of some other boxes that come within `margin`, in order.
    pub fn near(&self, others: &[Bounds<f64, 3>], margin: f64) -> Result<Vec<[usize; 2]>> {
        let mut pairs = Vec::new();
        if !self.boxes.is_empty() && !others.is_empty() {
            BoxTree::new(&self.boxes, 1).pairs(
                Some(&BoxTree::new(others, 1)),
                margin,
                |own, other| {
                    pairs.push([own, other]);
                    check_count("number of pairs of patches", pairs.len())
                },
            )?;
        }
        pairs.sort_unstable();
        Ok(pairs)
    }
}
