//! A file before its blocks are placed.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::sync::Arc;
use std::collections::HashSet;

use super::entities::Grid;
use super::pen::Pen;
use crate::curve::Curve3;
use crate::io::Drawing;
use crate::io::file::{Cause, Layer, Parsed};
use crate::prelude::*;

#[derive(Default)]
pub(super) struct Document {
    /// Those outside any block.
    pub entities: Vec<Entity>,
    pub blocks: Vec<Block>,
    /// The handles of the `INSERT`s that are clipped.
    pub clipped: HashSet<String>,
    /// All of the drawing but its shapes.
    pub drawing: Drawing<3>,
}

pub(super) struct Block {
    pub name: String,
    /// The line of its definition, if it has one.
    pub line: Option<usize>,
    /// The base point, or why the block cannot be placed.
    pub base: Parsed<Vector<3>>,
    pub entities: Vec<Entity>,
}

#[derive(Clone)]
pub(super) struct LayerState {
    pub layer: Arc<Layer>,
    pub off: bool,
}

pub(super) struct Entity {
    pub line: usize,
    pub handle: Option<Arc<str>>,
    pub layer: LayerState,
    /// There is none if it takes all from its layer.
    pub pen: Option<Box<Pen>>,
    pub invisible: bool,
    pub paper_space: bool,
    pub content: Content,
    pub repairs: Option<Cause>,
}

pub(super) enum Content {
    Curve(&'static str, Curve3),
    /// The loops of its boundary.
    Hatch(Vec<Curve3>),
    /// The index of a block, and where it goes.
    Insert(usize, Box<Grid>),
    /// The type of something that is no curve.
    Other(String),
    /// The type and the fault.
    Malformed(String, Cause),
}
