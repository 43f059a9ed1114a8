//! Which declarations of style sheets and `style` attributes hold for each element.

use alloc::format;
use alloc::string::String;
use std::collections::HashMap;

use roxmltree::{Document, Node, NodeId};

use super::comments::without_comments;
use super::css::{self, Compound, Declaration, Test};
use super::properties::GEOMETRY;
use super::values::is_any;
use super::xml::{attribute, svg_name};
use crate::io::file::limits::{MAX_MEDIA_DEPTH, MAX_STYLE_WORK};
use crate::io::file::{Parsed, quoted};
use crate::limits::check_limit;
use crate::prelude::*;

/// The winning declaration of each property, for the elements that have any. Those that are not
/// valid have a winner of their own.
pub(super) type Styles<'a> = HashMap<NodeId, Vec<Declaration<'a>>>;

/// Each `style` element with its text, less the comments.
pub(super) fn sheets<'a>(tree: &'a Document<'a>) -> Vec<(Node<'a, 'a>, String)> {
    let text = |style: Node| -> String {
        style.children().filter(Node::is_text).filter_map(|node| node.text()).collect()
    };
    tree.descendants()
        .filter(|&node| svg_name(node) == Some("style"))
        .map(|node| (node, without_comments(&text(node))))
        .collect()
}

/// Each `style` attribute that has comments, less those.
pub(super) fn commented_styles(tree: &Document) -> HashMap<NodeId, String> {
    let styles = tree.descendants().filter_map(|node| Some((node.id(), attribute(node, "style")?)));
    let commented = styles.filter(|(_, style)| style.contains("/*"));
    commented.map(|(id, style)| (id, without_comments(style))).collect()
}

/// Whether a list of media queries holds on every screen.
pub(super) fn is_for_screen(queries: &str) -> bool {
    let holds = |query: &str| match Vec::from_iter(query.split_whitespace().take(3))[..] {
        [word, medium] if is_any(word, &["not"]) => is_any(medium, &["print", "speech"]),
        [word, medium] => is_any(word, &["only"]) && is_any(medium, &["all", "screen"]),
        [medium] => is_any(medium, &["all", "screen"]),
        _ => false,
    };
    queries.trim().is_empty() || queries.split(',').any(holds)
}

/// What follows the name of an at-rule, if it has that name.
fn at_rule<'a>(head: &'a str, name: &str) -> Option<&'a str> {
    head.split_at_checked(name.len())
        .filter(|(start, _)| is_any(start, &[name]))
        .map(|(_, rest)| rest)
}

/// Whether a block says where something is drawn. Colours that depend on the medium or on the
/// pointer are not worth a complaint.
fn matters(block: &str) -> bool {
    let hides = |value| is_any(value, &["none"]);
    css::declarations(block).any(|found| GEOMETRY.contains(&found.property) || hides(found.value))
}

fn has_rules(block: &str) -> bool {
    css::split(block, b";}").any(css::is_rule)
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
        self.add_rules(sheet, 0, &mut ignored);
        ignored.first().map_or(Ok(()), |first| {
            let (count, first) = (ignored.len(), quoted(first));
            Err(format!("unsupported rules were not applied: {count}, the first {first}").into())
        })
    }

    fn add_rules(&mut self, sheet: &'a str, depth: usize, ignored: &mut Vec<&'a str>) {
        for (head, block) in css::rules(sheet) {
            if at_rule(head, "@media").is_some_and(is_for_screen) && depth < MAX_MEDIA_DEPTH {
                self.add_rules(block, depth + 1, ignored);
                continue;
            }
            if head.starts_with('@') {
                // What these hold is not for some media only, so its colours matter too.
                let always = ["@layer", "@supports", "@scope"]
                    .iter()
                    .any(|name| at_rule(head, name).is_some());
                let is_missed = |(head, block): (&str, _)| {
                    head.starts_with('@')
                        || matters(block)
                        || has_rules(block)
                        || always && css::declarations(block).next().is_some()
                };
                if at_rule(head, "@import").is_some() || css::rules(block).any(is_missed) {
                    ignored.push(head);
                }
                continue;
            }
            let nested = css::split(block, b";}").filter(|part| css::is_rule(part));
            ignored.extend(nested.map(str::trim));
            let (declarations, matters): (Vec<_>, _) =
                (css::declarations(block).collect(), matters(block));
            if declarations.is_empty() {
                continue;
            }
            let paints = declarations.iter().any(|found| found.property != "font-size");
            for text in css::split(head, b",").map(str::trim) {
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
    }

    pub fn apply(
        &self,
        tree: &'a Document<'a>,
        commented: &'a HashMap<NodeId, String>,
    ) -> Result<Styles<'a>> {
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
            let own = commented.get(&node.id()).map(String::as_str).or(attribute(node, "style"));
            for declaration in sheets.chain(css::declarations(own.unwrap_or_default())) {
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
