//! From flalr's trees to Lark's.

use std::ops::Range;

use flalr_gen::{
    Grammar,
    ir::{LarkShape, LarkSlot, Symbol},
};
use flalr_runtime::{Tree, tree::Label};
use indexmap::IndexSet;

/// How Lark shapes the trees of a grammar in its format.
///
/// ```
/// use flalr_gen::{Format, Grammar, Options};
/// use flalr_toolkit::{LarkNode, LarkTrees};
///
/// let rules = r#"start: "(" [INT] ")"
///                %import common.INT"#;
/// let grammar = Grammar::from_text_with("g.lark", rules, Format::Lark, &Options::new())?;
/// let (shapes, tree) = (LarkTrees::new(&grammar).unwrap(), grammar.parser()?.parse_best("()")?);
/// let nodes: Vec<_> = shapes.nodes(&tree).collect();
/// assert!(matches!(nodes[..], [LarkNode::Placeholder, LarkNode::Tree { children: 1, .. }]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct LarkTrees {
    /// Those of the tokens come first, each at its token's number.
    names: Vec<String>,
    rules: Vec<RuleShape>,
    /// The tokens for an indent and a dedent, whose text in Lark is the blanks that start their line.
    layout: Option<[usize; 2]>,
}

#[derive(Clone, Debug)]
struct RuleShape {
    shape: LarkShape,
    name: usize,
    /// Whether its one symbol always stands in its place.
    is_passage: bool,
}

/// A node of Lark's tree. Its `name` is an index into [`LarkTrees::names`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LarkNode {
    /// A `Token`.
    #[non_exhaustive]
    Token {
        /// Its `type`.
        name: usize,
        /// Its bytes in the input.
        span: Range<usize>,
        /// How many tokens the parser took before it, whether or not the tree keeps them.
        index: usize,
        /// Its text, if recovery [added it](flalr_runtime::Node::placeholder).
        added: Option<Box<str>>,
    },
    /// A `Tree`.
    #[non_exhaustive]
    Tree {
        /// Its `data`.
        name: usize,
        /// Whether that is given by `-> name`. Lark's `data` is then a `str`, and else a `Token`.
        is_alias: bool,
        /// The bytes that its `meta` tells of, unless it has no token.
        span: Option<Range<usize>>,
        /// How many children it has.
        children: usize,
    },
    /// The `None` of an absent `[…]`.
    Placeholder,
}

/// A phrase whose children are being listed, from the last to the first.
struct Open<'a> {
    rule: &'a RuleShape,
    /// Those that are still to come.
    slots: &'a [LarkSlot],
    /// Its place in the list, unless it is inlined.
    at: Option<usize>,
    children: usize,
    span: Option<Range<usize>>,
}

impl LarkTrees {
    /// There is none for a grammar in another format.
    pub fn new(grammar: &Grammar) -> Option<Self> {
        let cfg = grammar.cfg();
        let lark = cfg.lark.as_ref()?;
        let mut rule_names = IndexSet::new();
        let rules = lark.shapes.iter().zip(cfg.rules.iter()).map(|(shape, rule)| {
            let is_hidden =
                |it: &Symbol| it.nonterminal().is_some_and(|id| cfg.nonterminals[id].is_hidden);
            let is_passage = shape.slots == [LarkSlot::Kept]
                && (shape.is_inlined || shape.collapses && !rule.rhs.iter().any(is_hidden));
            let name = lark.token_names.len() + rule_names.insert_full(&shape.name).0;
            RuleShape { shape: shape.clone(), name, is_passage }
        });
        let rules = rules.collect();
        let layout =
            super::indentation(cfg).map(|it| [it.indent, it.dedent].map(|id| id.0 as usize));
        Some(Self {
            names: lark.token_names.iter().chain(rule_names).cloned().collect(),
            rules,
            layout,
        })
    }

    /// The names of terminals, rules and aliases.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Lark's tree for `tree`, with each node after its children. It may panic if `tree` is of
    /// another grammar.
    pub fn nodes(&self, tree: &Tree<'_>) -> impl Iterator<Item = LarkNode> + use<> {
        // From the root down it is known which tokens to keep, and where the placeholders go.
        let (mut list, mut open) = (Vec::with_capacity(tree.nodes().len() / 2), Vec::<Open>::new());
        let mut index = tree.nodes().iter().filter(|node| node.rule().is_none()).count();
        for node in tree.nodes().iter().rev() {
            match node.label() {
                Label::Rule(rule) => {
                    let rule = &self.rules[rule as usize];
                    let is_inlined = rule.shape.is_inlined && !open.is_empty();
                    if rule.is_passage && is_inlined == rule.shape.is_inlined {
                        continue;
                    }
                    open.last_mut().map(Open::take_slot);
                    let at = (!is_inlined).then_some(list.len());
                    list.extend(at.map(|_| None));
                    open.push(Open { rule, slots: &rule.shape.slots, at, children: 0, span: None });
                }
                label => {
                    let (name, span) = (node.symbol(tree.source()) as usize, node.token_span());
                    let is_kept = open.last_mut().is_none_or(Open::take_slot);
                    index -= 1;
                    open.last_mut()
                        .into_iter()
                        .for_each(|it| it.add(is_kept.into(), Some(span.clone())));
                    if is_kept {
                        let span = self.as_in_lark(name, span, tree.source().text);
                        let added = match label {
                            Label::Token(reading) => tree.source().placeholder(reading),
                            _ => None,
                        };
                        let added = added.map(Box::from);
                        list.push(Some(LarkNode::Token { name, span, index, added }));
                    }
                }
            }
            close_finished(&mut open, &mut list);
        }
        list.into_iter().rev().flatten()
    }

    fn as_in_lark(&self, token: usize, span: Range<usize>, text: &str) -> Range<usize> {
        match self.layout.is_some_and(|layout| layout.contains(&token)) {
            true => text[..span.end].trim_end_matches([' ', '\t']).len()..span.end,
            false => span,
        }
    }
}

/// Lists the placeholders that come next, and finishes each phrase that has all its children.
fn close_finished(open: &mut Vec<Open>, list: &mut Vec<Option<LarkNode>>) {
    while let Some(top) = open.last_mut() {
        while let [before @ .., LarkSlot::Placeholder] = top.slots {
            (top.slots, top.children) = (before, top.children + 1);
            list.push(Some(LarkNode::Placeholder));
        }
        let Some(Open { rule, at, children, mut span, .. }) = open.pop_if(|it| it.slots.is_empty())
        else {
            return;
        };
        match at {
            Some(at) if rule.shape.collapses && children == 1 => {
                // The child moves up, so that an outer phrase finds it at once.
                list.swap(at, at + 1);
                // Lark forgets the filtered tokens around an only child, unless that is a tree.
                match &mut list[at] {
                    Some(LarkNode::Token { span: own, .. }) => span = Some(own.clone()),
                    Some(LarkNode::Tree { span: own, .. }) => *own = own.take().or(span.clone()),
                    _ => span = None,
                }
            }
            Some(at) => {
                let (name, is_alias) = (rule.name, rule.shape.is_alias);
                list[at] = Some(LarkNode::Tree { name, is_alias, span: span.clone(), children });
            }
            None => {}
        }
        if let Some(parent) = open.last_mut() {
            parent.add(if at.is_some() { 1 } else { children }, span);
        }
    }
}

impl Open<'_> {
    /// Goes on to the next symbol, and says whether the tree keeps it.
    fn take_slot(&mut self) -> bool {
        self.slots.split_off_last() == Some(&LarkSlot::Kept)
    }

    /// Adds children before those that it has.
    fn add(&mut self, children: usize, span: Option<Range<usize>>) {
        self.children += children;
        if let Some(span) = span {
            self.span = Some(span.start..self.span.as_ref().map_or(span.end, |later| later.end));
        }
    }
}
