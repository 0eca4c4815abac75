//! A tree in the making, over an input that has errors.
//!
//! The [search](super::search) keeps no trees. Its edits are made in a list of lexemes, which the
//! driver then reads like any others.

use alloc::{format, string::String, sync::Arc, vec::Vec};

use super::{habits, problem::Problem, search::Fix};
use crate::{
    base::{EditKind, Limit, cost::cost, quoted::Excerpt},
    driver::{self, Goal, stem::Stem},
    rejection::Name,
    source::{Mend, Skip, Source},
    tables::{END, NONE, Reading, Run},
    tokens::{InOrder, Input, Lexeme, ListScanner},
    tree::{FlatNode, Label, Tree},
};

pub struct PartialTree<'a, 'input> {
    problem: &'a Problem<'input>,
    pub stem: Stem,
    /// The input, with one more reading for each edit. Those have degree 1 until the tree is whole,
    /// so that the minimum degree is for the grammar's own mistakes.
    pub input: Input<'input>,
    edits: Vec<Edit>,
}

/// How much a partial tree held at one time.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub nodes: usize,
    pub edits: usize,
    /// The skips that it has beside the problem's.
    pub skips: usize,
}

impl<'a, 'input> PartialTree<'a, 'input> {
    pub fn new(problem: &'a Problem<'input>, stem: Stem) -> Self {
        Self { problem, stem, input: problem.source.clone(), edits: Vec::new() }
    }

    pub fn extent(&self) -> Extent {
        let skips = self.input.skipped.len() - self.problem.source.skipped.len();
        Extent { nodes: self.stem.nodes.len(), edits: self.edits.len(), skips }
    }

    /// Drops all that came after `extent`.
    pub fn cut(&mut self, Extent { nodes, edits, skips }: Extent) {
        self.stem.nodes.truncate(nodes);
        self.edits.truncate(edits);
        self.input.own_readings.truncate(self.problem.source.own_readings.len() + edits);
        self.input.skipped.truncate(self.problem.source.skipped.len() + skips);
    }

    /// Adds the lexemes of `fix` to the stem. It says whether the plain loop could take them all.
    pub fn grow(&mut self, fix: &Fix) -> Result<bool, Limit> {
        let (lexemes, input) = (self.edit(fix), &self.input);
        let scanner = ListScanner::new(&lexemes, input.end());
        let mut tokens = InOrder::new(scanner, input, input.settings().min_degree);
        Ok(self.stem.grow(input, &mut tokens)?.tokens == lexemes.len())
    }

    /// The best tree that ends with `fix`, unless something that the table does not know forbids it.
    pub fn finish(mut self, fix: &Fix) -> Result<Option<Tree<'input>>, Limit> {
        let lexemes = self.edit(fix);
        self.end_with(lexemes)
    }

    /// The same if the stem has every token.
    pub fn accept(mut self) -> Result<Option<Tree<'input>>, Limit> {
        // Own tokens may come without their text, and then only the last tells where the input ends.
        let last = self.stem.pop(&self.input);
        self.end_with(Vec::from_iter(last))
    }

    fn end_with(self, lexemes: Vec<Lexeme>) -> Result<Option<Tree<'input>>, Limit> {
        let Self { problem, mut stem, input, edits } = self;
        let input = Input { lexemes: Some(lexemes), ..input };
        let tree = match driver::parse_after(Some(&mut stem), input, Goal::Best) {
            Ok(forest) => forest.into_best(),
            Err(rejection) => return rejection.limit().map_or(Ok(None), Err),
        };
        let mut source = Source::clone(tree.source());
        let (first, nodes) = (problem.source.reading_count(), tree.into_nodes());
        let names = phrase_names(&source, &nodes, first, edits.len());
        source.own_readings.truncate(problem.source.own_readings.len());
        for ((edit, phrase), reading) in edits.iter().zip(names).zip(first..) {
            let Edit { kind, token, old: Lexeme { start, end, .. }, degree } = *edit;
            source.own_readings.push(Reading {
                token,
                degree,
                cost: cost(degree),
                ..Reading::default()
            });
            source.mends.push(Mend { kind, message: edit.message(problem, phrase) });
            source.skipped.extend((token == END).then_some(Skip { reading, start, end }));
        }
        source.skipped.sort_by_key(|skip| skip.start);
        Ok(Some(Tree::new(Arc::new(source), nodes)))
    }

    /// Notes the edits of `fix`, and returns the lexemes that they leave.
    fn edit(&mut self, Fix { script, split }: &Fix) -> Vec<Lexeme> {
        let (problem, hints) = (self.problem, &self.problem.source.tables().hints);
        let all = split.as_ref().map_or(&problem.lexemes, |(lexemes, _)| lexemes);
        self.input.skipped.extend(split.iter().flat_map(|(_, skipped)| skipped));
        let mut lexemes = Vec::with_capacity(all.len() + script.len());
        let (mut edits, mut copied) = (Vec::<Edit>::new(), 0);
        for &op in script {
            let is_adjacent = copied == op.at as usize;
            lexemes.extend(&all[copied..op.at as usize]);
            copied = op.at as usize + usize::from(op.kind != EditKind::Insert);
            let end = lexemes.last().map_or(self.stem.end(), |last: &Lexeme| last.end);
            let old = if op.kind == EditKind::Insert {
                Lexeme::unknown(end, end)
            } else {
                all[copied - 1]
            };
            let token = if op.token == NONE { END } else { op.token };
            let mut edit = Edit { kind: op.kind, token, old, degree: problem.degree_at(op, old) };
            // A `!` covers what is deleted on either side of it.
            let covers = |one: &Edit, other: &Edit| hints.is_error(one.token) && other.token == END;
            while let Some(last) = edits.pop_if(|last| {
                is_adjacent && (covers(last, &edit) || covers(&edit, last) && last.old.start >= end)
            }) {
                lexemes.truncate(lexemes.len() - usize::from(last.token != END));
                let spans = [last.old, edit.old].map(|it| it.start..it.end);
                let mut spans = spans.iter().filter(|span| !span.is_empty());
                let start = spans.clone().next().map_or(end, |span| span.start);
                edit = Edit {
                    kind: EditKind::Replace,
                    token: hints.error_token,
                    old: Lexeme::unknown(start, spans.next_back().map_or(end, |span| span.end)),
                    degree: (last.degree * edit.degree).max(f64::MIN_POSITIVE),
                };
            }
            if edit.token != END {
                let readings =
                    Run { start: self.input.reading_count() + edits.len() as u32, len: 1 };
                lexemes.push(Lexeme { token: edit.token, readings, ..edit.old });
            }
            edits.push(edit);
        }
        lexemes.extend(&all[copied..]);
        edits.iter().for_each(|edit| _ = self.input.add_reading(edit.token, 1.0));
        self.edits.append(&mut edits);
        lexemes
    }
}

/// An edit as the tree has it.
struct Edit {
    kind: EditKind,
    /// What it adds, or [`END`].
    token: u32,
    /// The text that it drops or covers.
    old: Lexeme,
    degree: f64,
}

/// For each of the `count` readings from `first` on, the phrase that its token alone makes: the
/// largest that has a description, and for a `!` else the smallest that the tree shows.
fn phrase_names(source: &Source<'_>, nodes: &[FlatNode], first: u32, count: usize) -> Vec<u32> {
    let (mut names, hints) = (alloc::vec![NONE; count], &source.tables().hints);
    if hints.descriptions.is_empty() && hints.error_token == END {
        return names;
    }
    for (index, node) in nodes.iter().enumerate() {
        let Label::Token(reading) = node.label() else { continue };
        let Some(name) = names.get_mut(reading.wrapping_sub(first) as usize) else { continue };
        let is_error = hints.is_error(node.symbol(source));
        let above = nodes[index + 1..].iter().zip(2..).take_while(|(it, size)| it.size() == *size);
        for symbol in above.map(|(phrase, _)| phrase.symbol(source)) {
            let is_shown = !source.grammar().symbols.get(symbol).is_hidden;
            if hints.description(symbol).is_some() || is_error && is_shown && *name == NONE {
                *name = symbol;
            }
        }
    }
    names
}

impl Edit {
    /// What is said of it, where it makes all of `phrase`, which may be [`NONE`].
    fn message(&self, problem: &Problem<'_>, phrase: u32) -> String {
        let tables = problem.source.tables();
        let found = match (problem.layout(self.old.token), problem.text_in(self.old)) {
            (Some(2), _) if self.old.readings.len == 0 => {
                return "this line is indented like no open block".into();
            }
            (Some(layout), _) => crate::rejection::LAYOUT[layout].into(),
            (None, "") if problem.token_of(self.old) != NONE => {
                format!("{}", Name(tables, problem.token_of(self.old)))
            }
            (None, "") => "text".into(),
            (None, text) => format!("{}", Excerpt(text)),
        };
        let is_error = tables.hints.is_error(self.token);
        let is_made_up = is_error || self.kind == EditKind::Insert || problem.is_named(self.token);
        let wanted = Name(tables, if phrase != NONE && is_made_up { phrase } else { self.token });
        match self.kind {
            EditKind::Delete => format!("unexpected {found}"),
            EditKind::Insert if is_error && phrase == NONE => "something is missing".into(),
            _ if is_error && phrase == NONE => format!("unexpected {found}"),
            EditKind::Insert => format!("expected {wanted}"),
            _ if problem.is_stray_quote(self.old) && problem.is_string(self.token) => {
                match habits::is_quoted(problem.text_in(self.old)) {
                    true => "this string is malformed or in the wrong quotes".into(),
                    false => "this string is malformed or not closed".into(),
                }
            }
            _ => format!("expected {wanted}, found {found}"),
        }
    }
}
