//! Pictures of trees and forests.
//!
//! `unfold` turns a tree or a forest into a [`Diagram`]. `dot` writes diagrams for Graphviz, and
//! `svg` draws them where `layout` puts them.

mod dot;
mod layout;
mod svg;
mod unfold;

use std::{fmt::Display, ops::Range};

use flalr_runtime::{Forest, Grade, Tree};

use crate::{decimal::Decimal, escape::visible};

/// How many characters of a name or a token are shown.
const LONGEST_LABEL: usize = 32;
/// How many characters of a caption or a note are shown.
const LONGEST_LINE: usize = 120;
/// How many degrees a node shows.
const MOST_DEGREES: usize = 3;
/// How many mistakes are listed under a tree.
const MOST_NOTES: usize = 20;

/// Some trees or a forest, under a title.
pub struct Picture {
    title: Vec<String>,
    diagrams: Vec<Diagram>,
    /// How many more nodes and edges there may be.
    room: usize,
}

/// A picture would have more nodes and edges than it was given room for.
#[derive(Debug)]
pub struct TooLarge;

/// One tree or forest. The root is the first node.
struct Diagram {
    caption: String,
    nodes: Vec<Node>,
    /// Whether each node has one parent, and comes after it.
    is_tree: bool,
    notes: Vec<(Grade, String)>,
}

struct Node {
    kind: Kind,
    name: String,
    /// What a token matched.
    text: String,
    /// The bytes of a token. Other nodes have none.
    span: Option<Range<usize>>,
    /// The rule that makes it, if just one does.
    rule: Option<u32>,
    /// The mistakes of its own rule or token, and of the helpers that stand in its place.
    mistakes: Vec<Mistake>,
    children: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Phrase,
    Token,
    /// A group, a repeat or the tail of a rule. It shows only where it has several parses.
    Helper,
    /// One of several ways to make its parent.
    Way,
}

struct Mistake {
    degree: f64,
    grade: Grade,
    message: Option<String>,
}

impl Picture {
    /// A picture of nothing yet, with room for `size` nodes and edges.
    pub fn new(title: &[&str], size: usize) -> Self {
        let title = title.iter().map(|line| shorten(line, LONGEST_LINE)).collect();
        Self { title, diagrams: Vec::new(), room: size }
    }

    /// Adds a tree, and lists under it the mistakes that have a message.
    pub fn add_tree(&mut self, tree: &Tree) -> Result<(), TooLarge> {
        let nodes = unfold::phrase(tree, tree.nodes().len() - 1, &mut self.room)?;
        let mistakes = tree.mistakes();
        let explained = mistakes.iter().filter(|mistake| mistake.message().is_some());
        let notes = explained.take(MOST_NOTES).map(|mistake| {
            let (span, degree) = (mistake.span(), mistake.degree());
            let note = format!("[{}] bytes {span:?}: {mistake}", Decimal::new(degree));
            (unfold::grade(tree.source(), degree), shorten(&note, LONGEST_LINE))
        });
        let (number, degree) = (self.diagrams.len() + 1, Decimal::from_log(tree.log_degree()));
        let caption = format!("tree {number}, degree {degree}");
        self.diagrams.push(Diagram { caption, nodes, is_tree: true, notes: notes.collect() });
        Ok(())
    }

    /// Adds the phrase at `index` among the nodes of `tree`, with no caption and no notes.
    pub fn add_phrase(&mut self, tree: &Tree, index: usize) -> Result<(), TooLarge> {
        let (caption, nodes) = (String::new(), unfold::phrase(tree, index, &mut self.room)?);
        self.diagrams.push(Diagram { caption, nodes, is_tree: true, notes: Vec::new() });
        Ok(())
    }

    /// Adds every parse of a forest, with each shared part once.
    pub fn add_forest(&mut self, forest: &Forest) -> Result<(), TooLarge> {
        let nodes = unfold::forest(forest, &mut self.room)?;
        let caption = "forest: each circle is one way to make the phrase above it".into();
        self.diagrams.push(Diagram { caption, nodes, is_tree: false, notes: Vec::new() });
        Ok(())
    }

    /// The picture as an SVG document.
    pub fn svg(&self) -> impl Display {
        svg::Svg(self)
    }

    /// The nodes of the first diagram as SVG for a page that has its own style. Each has its bytes
    /// in `data-span`, and the number of its rule in `data-rule`.
    pub fn linked_svg(&self) -> impl Display {
        svg::Linked(&self.diagrams[0])
    }

    /// The picture as a graph for Graphviz.
    pub fn dot(&self) -> impl Display {
        dot::Graph(self)
    }
}

impl Diagram {
    /// The bytes under each node. An empty phrase has none.
    fn spans(&self) -> Vec<Option<Range<usize>>> {
        let mut spans = Vec::from_iter(self.nodes.iter().map(|node| node.span.clone()));
        // One sweep settles a tree. In a forest a child may come before its parent.
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (index, node) in self.nodes.iter().enumerate().rev() {
                let parts =
                    node.children.iter().chain([&index]).filter_map(|&it| spans[it].clone());
                let whole = parts.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
                has_changed |= spans[index] != whole;
                spans[index] = whole;
            }
        }
        spans
    }
}

impl Node {
    /// The degrees of its mistakes, or nothing.
    fn degrees(&self) -> String {
        let shown = self.mistakes.iter().take(MOST_DEGREES);
        let degrees = shown.map(|mistake| Decimal::new(mistake.degree).to_string());
        let others = (self.mistakes.len() > MOST_DEGREES).then(|| "…".to_owned());
        degrees.chain(others).collect::<Vec<_>>().join(", ")
    }

    /// The messages of its mistakes, or nothing.
    fn messages(&self) -> String {
        let messages = self.mistakes.iter().filter_map(|mistake| mistake.message.as_deref());
        messages.take(MOST_DEGREES).collect::<Vec<_>>().join("; ")
    }

    /// The grade of its worst mistake.
    fn grade(&self) -> Grade {
        let worst = self.mistakes.iter().min_by(|a, b| a.degree.total_cmp(&b.degree));
        worst.map_or(Grade::Correct, |mistake| mistake.grade)
    }
}

/// The fill and the outline that mark a grade.
fn colours(grade: Grade) -> (&'static str, &'static str) {
    match grade {
        Grade::Correct => ("#f4f6f8", "#59636e"),
        Grade::TinyMistake => ("#fff8c5", "#8a6a00"),
        Grade::Mistake => ("#ffe2c4", "#b54a00"),
        _ => ("#ffd8d6", "#c21c2c"),
    }
}

fn shorten(text: &str, longest: usize) -> String {
    let mut characters = visible(text);
    let start: String = characters.by_ref().take(longest).collect();
    start + characters.next().map_or("", |_| "…")
}

/// `tree` as SVG, unless that takes more than `max_size` nodes and edges.
pub fn tree_svg(tree: &Tree, max_size: usize) -> Option<String> {
    let mut picture = Picture::new(&[], max_size);
    picture.add_tree(tree).ok().map(|()| picture.svg().to_string())
}

/// `forest` as SVG, unless that takes more than `max_size` nodes and edges.
pub fn forest_svg(forest: &Forest, max_size: usize) -> Option<String> {
    let mut picture = Picture::new(&[], max_size);
    picture.add_forest(forest).ok().map(|()| picture.svg().to_string())
}
