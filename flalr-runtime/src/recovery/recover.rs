//! A whole tree over an input that has errors.
//!
//! The [search](super::search) keeps no trees. Its edits are made in the list of lexemes, which the
//! driver then parses like any other.

use alloc::{format, string::String, sync::Arc, vec::Vec};

use super::{
    problem::{Aim, Op, Problem},
    repair,
    search::{Fix, Search},
};
use crate::{
    base::{EditKind, Limit, cost::cost, quoted::Excerpt},
    driver::{self, Goal},
    rejection::{Name, Rejection},
    source::{Mend, Skip, Source},
    tables::{END, NONE, Reading, Run},
    tokens::{Input, Lexeme},
    tree::{FlatNode, Label, Tree},
};

/// The tree of `text`, which is the input of `rejection`.
pub fn recover<'input>(text: &'input str, rejection: Rejection) -> Result<Tree<'input>, Rejection> {
    if rejection.limit().is_some() || rejection.setup().tables().automaton.states.is_empty() {
        return Err(rejection);
    }
    match tree_of(rejection.input().with_text(text)) {
        Ok(tree) => tree.ok_or(rejection),
        Err(limit) => Err(Rejection::over(rejection.setup(), limit)),
    }
}

fn tree_of(input: Input<'_>) -> Result<Option<Tree<'_>>, Limit> {
    let (problem, mut tree) = (Problem::new(input, Aim::Tree)?, None);
    let mut judge = |fix| {
        tree = build(&problem, fix)?;
        Ok(tree.is_some())
    };
    match Search::new(&problem, problem.growing_budget()).find(&mut judge) {
        // The search knows nothing of contexts or of a bound on a product, but the chart tries on.
        Err(limit @ Limit::RepairSteps(_)) => match repair::by_chart(&problem, limit)? {
            Some(fix) => build(&problem, fix)?.ok_or(limit).map(Some),
            None => Ok(None),
        },
        outcome => outcome.map(|_| tree),
    }
}

/// The best tree with the edits of `fix`, unless something that the table does not know forbids it.
fn build<'input>(problem: &Problem<'input>, fix: Fix) -> Result<Option<Tree<'input>>, Limit> {
    let split = fix.split.map(|(lexemes, skipped)| problem.split_as(lexemes, skipped));
    let problem = split.as_ref().unwrap_or(problem);
    let (lexemes, edits) = edited(problem, &fix.script);
    let mut input = Input { lexemes: Some(lexemes), ..problem.source.clone() };
    // The parse sees them at degree 1, so that the minimum degree is for the grammar's own mistakes.
    edits.iter().for_each(|edit| _ = input.add_reading(edit.token, 1.0));
    let tree = match driver::parse(input, Goal::Best) {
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

/// An edit as the tree has it.
struct Edit {
    kind: EditKind,
    /// What it adds, or [`END`].
    token: u32,
    /// The text that it drops or covers.
    old: Lexeme,
    degree: f64,
}

/// The lexemes after `script`. The nth edit has the nth reading that the problem does not have.
fn edited(problem: &Problem<'_>, script: &[Op]) -> (Vec<Lexeme>, Vec<Edit>) {
    let (all, hints) = (&problem.lexemes, &problem.source.tables().hints);
    let mut lexemes = Vec::with_capacity(all.len() + script.len());
    let (mut edits, mut copied) = (Vec::<Edit>::new(), 0);
    for &op in script {
        let is_adjacent = copied == op.at as usize;
        lexemes.extend(&all[copied..op.at as usize]);
        copied = op.at as usize + usize::from(op.kind != EditKind::Insert);
        let end = lexemes.last().map_or(0, |last: &Lexeme| last.end);
        let old =
            if op.kind == EditKind::Insert { Lexeme::unknown(end, end) } else { all[copied - 1] };
        let token = if op.token == NONE { END } else { op.token };
        let mut edit = Edit { kind: op.kind, token, old, degree: problem.degree(op) };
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
                Run { start: problem.source.reading_count() + edits.len() as u32, len: 1 };
            lexemes.push(Lexeme { token: edit.token, readings, ..edit.old });
        }
        edits.push(edit);
    }
    lexemes.extend(&all[copied..]);
    (lexemes, edits)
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
            _ => format!("expected {wanted}, found {found}"),
        }
    }
}
