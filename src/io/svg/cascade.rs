//! Which declarations of style sheets and `style` attributes hold for each element.

use alloc::format;
use alloc::string::String;
use std::collections::HashMap;

use roxmltree::{Document, Node, NodeId};

use super::css::{self, Compound, Declaration, Test};
use super::properties::GEOMETRY;
use super::xml::{attribute, svg_name};
use crate::io::file::limits::MAX_STYLE_WORK;
use crate::io::file::{Parsed, quoted};
use crate::limits::check_limit;
use crate::prelude::*;

/// The winning declaration of each property, for the elements that have any. Those that are not
/// valid have a winner of their own.
pub(super) type Styles<'a> = HashMap<NodeId, Vec<Declaration<'a>>>;

/// Each `style` element with its text.
pub(super) fn sheets<'a>(tree: &'a Document<'a>) -> Vec<(Node<'a, 'a>, String)> {
    let text = |style: Node| {
        style.children().filter(Node::is_text).filter_map(|node| node.text()).collect()
    };
    tree.descendants()
        .filter(|&node| svg_name(node) == Some("style"))
        .map(|node| (node, text(node)))
        .collect()
}

struct Rule<'a> {
    selector: Vec<Compound<'a>>,
    /// The index of its declarations.
    block: usize,
}

#[derive(Default)]
pub(super) struct Cascade<'a> {
    /// The rules by the rarest test of the element that they select.
    rules: HashMap<Test<'a>, Vec<Rule<'a>>>,
    blocks: Vec<Vec<Declaration<'a>>>,
}

impl<'a> Cascade<'a> {
    /// Takes the rules of a sheet, and tells of those that matter and are not understood.
    pub fn add(&mut self, sheet: &'a str) -> Parsed<()> {
        let mut ignored = Vec::new();
        for (head, block) in css::rules(sheet) {
            // Paint that depends on the medium or on the pointer is not worth a complaint.
            let matters =
                |block| css::declarations(block).any(|found| GEOMETRY.contains(&found.property));
            if head.starts_with('@') {
                let nested = |(head, block): (&str, _)| head.starts_with('@') || matters(block);
                if head.starts_with("@import") || css::rules(block).any(nested) {
                    ignored.push(head);
                }
                continue;
            }
            let (declarations, matters): (Vec<_>, _) =
                (css::declarations(block).collect(), matters(block));
            if declarations.is_empty() {
                continue;
            }
            let paints = declarations.iter().any(|found| found.property != "font-size");
            for text in css::split(head, b",").map(css::trimmed) {
                let Some(selector) = css::selector(text) else {
                    let passing = [":hover", ":focus", ":active"].map(|state| text.contains(state));
                    ignored.extend((matters || paints && passing == [false; 3]).then_some(text));
                    continue;
                };
                let key = selector.last().and_then(|subject| subject.tests.iter().min().copied());
                let rule = Rule { selector, block: self.blocks.len() };
                self.rules.entry(key.unwrap_or(Test::Any)).or_default().push(rule);
            }
            self.blocks.push(declarations);
        }
        ignored.first().map_or(Ok(()), |first| {
            let (count, first) = (ignored.len(), quoted(first));
            Err(format!("unsupported rules were not applied: {count}, the first {first}").into())
        })
    }

    pub fn apply(&self, tree: &'a Document<'a>) -> Result<Styles<'a>> {
        let (mut styles, mut work) = (Styles::new(), Work(0));
        for node in tree.descendants().filter(Node::is_element) {
            let mut matched = Vec::new();
            for rule in passed_tests(node).filter_map(|test| self.rules.get(&test)).flatten() {
                if work.matches(&rule.selector, node)? {
                    matched.push((specificity(&rule.selector), rule.block));
                }
            }
            matched.sort_unstable();
            let sheets = matched.iter().flat_map(|&(_, block)| &self.blocks[block]).copied();
            let mut winners: Vec<Declaration> = Vec::new();
            for declaration in
                sheets.chain(css::declarations(attribute(node, "style").unwrap_or_default()))
            {
                work.spend(declaration.value.len())?;
                let rank = |of: &Declaration| (of.property, of.valid);
                match winners.iter_mut().find(|winner| rank(winner) == rank(&declaration)) {
                    Some(winner) if winner.important && !declaration.important => {}
                    Some(winner) => *winner = declaration,
                    None => winners.push(declaration),
                }
            }
            if !winners.is_empty() {
                styles.insert(node.id(), winners);
            }
        }
        Ok(styles)
    }
}

fn passed_tests<'a>(node: Node<'a, 'a>) -> impl Iterator<Item = Test<'a>> {
    let classes = attribute(node, "class").unwrap_or_default().split_whitespace().map(Test::Class);
    classes
        .chain(attribute(node, "id").map(Test::Id))
        .chain([Test::Name(node.tag_name().name()), Test::Any])
}

/// The numbers of ids, classes and names.
fn specificity(selector: &[Compound]) -> [usize; 3] {
    let mut counts = [0; 3];
    for test in selector.iter().flat_map(|compound| &compound.tests) {
        match test {
            Test::Id(_) => counts[0] += 1,
            Test::Class(_) => counts[1] += 1,
            Test::Name(_) => counts[2] += 1,
            Test::Any => {}
        }
    }
    counts
}

/// The bytes looked at so far. Rules times elements, and backtracking, can make them many.
struct Work(usize);

impl Work {
    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.0 = self.0.saturating_add(bytes + 8);
        check_limit("work of applying the style sheets", self.0, MAX_STYLE_WORK)
    }

    fn matches(&mut self, selector: &[Compound], node: Node) -> Result<bool> {
        let Some((subject, context)) = selector.split_last() else { return Ok(true) };
        for test in &subject.tests {
            self.spend(node.attributes().len() + attribute(node, "class").map_or(0, str::len))?;
            if !passed_tests(node).any(|passed| passed == *test) {
                return Ok(false);
            }
        }
        let reach = if subject.direct { 1 } else { usize::MAX };
        for ancestor in node.ancestors().skip(1).take(reach).filter(Node::is_element) {
            if self.matches(context, ancestor)? {
                return Ok(true);
            }
        }
        Ok(context.is_empty())
    }
}
