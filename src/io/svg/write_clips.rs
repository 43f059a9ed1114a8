//! Writing clip paths.

use alloc::format;
use alloc::string::String;
use std::collections::{HashMap, HashSet};

use super::data::Accuracy;
use crate::io::Drawing;
use crate::io::file::clip::{Clip, ClipKey};
use crate::prelude::*;

/// The `clipPath` elements of a document, one set for each clip however many shapes it has.
pub(super) struct Definitions<'a> {
    pub text: String,
    accuracy: Accuracy,
    /// The attribute that refers to each clip that is written.
    references: HashMap<ClipKey, String>,
    /// The ids of the shapes.
    taken: HashSet<&'a str>,
    last_number: usize,
}

impl<'a> Definitions<'a> {
    pub fn new(drawing: &'a Drawing<2>, accuracy: Accuracy) -> Self {
        let taken = drawing.shapes.iter().filter_map(|shape| shape.id()).collect();
        Self { text: String::new(), accuracy, references: HashMap::new(), taken, last_number: 0 }
    }

    /// The attribute that confines an element to a clip.
    pub fn reference(&mut self, clip: &Clip) -> Result<String> {
        if let Some(known) = self.references.get(&clip.key()) {
            return Ok(known.clone());
        }
        let map = clip.placement.in_plane();
        let mut references: Vec<String> = Vec::new();
        for path in clip.paths.iter() {
            let within = |index: Option<usize>| index.map_or("", |index| &references[index]);
            let id = self.unused_id();
            self.text += &format!("\n<clipPath id=\"{id}\"{}>", within(path.within));
            for part in &path.parts {
                let curves = part.placed(&map)?;
                let data = curves.iter().map(|curve| self.accuracy.data(curve, false));
                let data = data.collect::<Result<String>>()?;
                let rule = if part.even_odd { r#" clip-rule="evenodd""# } else { "" };
                self.text += &format!("<path d=\"{data}\"{rule}{}/>", within(part.within));
            }
            self.text += "</clipPath>";
            references.push(format!(r#" clip-path="url(#{id})""#));
        }
        let reference = references.pop().unwrap_or_default();
        self.references.insert(clip.key(), reference.clone());
        Ok(reference)
    }

    fn unused_id(&mut self) -> String {
        loop {
            self.last_number += 1;
            let id = format!("clip{}", self.last_number);
            if !self.taken.contains(&*id) {
                return id;
            }
        }
    }
}
