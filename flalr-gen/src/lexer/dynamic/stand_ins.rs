//! What the DFA of all the spellings has in place of a phrase, or of a pattern that needs a matcher.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::FxHashSet;

use super::quick::MAX_STATES;
use crate::{
    ir::{Cfg, Spelling},
    lexer::{
        Candidate,
        dfa::Dfa,
        matchers::first_characters,
        typed_forms::{is_phrase, with_any_apostrophe},
    },
    pattern::{Look, Node, Pattern},
};

/// What the DFA has read when it accepts a spelling.
#[derive(Clone, Copy, PartialEq)]
pub enum Accepted {
    Match,
    /// A match and the character after it. Unless that is ASCII, it may be no match after all.
    MatchAndNext,
    /// Only something that every match starts with.
    Start,
}

/// One DFA for all of `candidates`, unless it is too large, and what it accepts for each.
///
/// Of the patterns that are `cut`, it has just the first character.
pub fn dfa_of(
    cfg: &Cfg,
    candidates: &[Candidate<'_>],
    cut: impl Fn(&Candidate<'_>) -> bool,
) -> Option<(Dfa, Vec<Accepted>)> {
    // A copy of a pattern stands for it in the DFA, so it is known by its text.
    let is_kept = |it: &&Candidate<'_>| it.is_pattern() && !cut(it);
    let kept: FxHashSet<_> =
        candidates.iter().filter(is_kept).map(|it| &it.spelling.text).collect();
    let read = |spelling: &Spelling| {
        let pattern = Pattern::new(spelling, cfg.ignores_case);
        pattern.map(|pattern| match !kept.contains(&spelling.text) {
            true => {
                let root = Node::Class(first_characters(&pattern.root));
                (Pattern { root, is_plain: true, ..pattern }, Accepted::Start)
            }
            false => stand_in(pattern),
        })
    };
    let mut forms = Vec::new();
    for (index, candidate) in (0..).zip(candidates) {
        forms.extend(forms_of(candidate.spelling).into_iter().map(|form| (index, form)));
    }
    let each =
        Vec::from_iter(forms.iter().map(|(_, spelling)| Candidate { token: None, spelling }));
    let mut dfa = Dfa::reading(&each, cfg.ignores_case, MAX_STATES, |it| Ok(read(it)?.0)).ok()?;
    for matches in &mut dfa.matches {
        matches.iter_mut().for_each(|form| *form = forms[*form as usize].0);
        matches.dedup();
    }
    let accepted = |candidate: &Candidate<'_>| match candidate.is_pattern() {
        true => Some(read(candidate.spelling).ok()?.1),
        false if is_phrase(&candidate.spelling.text) => Some(Accepted::Start),
        false => Some(Accepted::Match),
    };
    Some((dfa, candidates.iter().map(accepted).collect::<Option<_>>()?))
}

/// The ways to type a literal, or the first word of a phrase. A pattern is its only form.
fn forms_of(spelling: &Spelling) -> Vec<Spelling> {
    if spelling.kind.is_pattern() {
        return vec![spelling.clone()];
    }
    let first_word = spelling.text.split_whitespace().next().filter(|_| is_phrase(&spelling.text));
    let forms = with_any_apostrophe(first_word.unwrap_or(&spelling.text));
    forms.iter().map(|form| Spelling::new(form, spelling.kind, spelling.place)).collect()
}

fn stand_in(pattern: Pattern) -> (Pattern, Accepted) {
    if pattern.is_regular() {
        return (pattern, Accepted::Match);
    }
    let longer = Pattern { root: with_next(&pattern.root), ..pattern };
    if longer.is_regular() {
        return (longer, Accepted::MatchAndNext);
    }
    let root = Some(start_of(&pattern.root).0).filter(|start| start.width().min > 0);
    let root = root.unwrap_or_else(|| Node::Class(first_characters(&pattern.root)));
    (Pattern { root, is_plain: true, ..pattern }, Accepted::Start)
}

/// `node` and one more character, which takes the place of a look-ahead of one at its end.
fn with_next(node: &Node) -> Node {
    let from = |first| ClassUnicode::new([ClassUnicodeRange::new(first, char::MAX)]);
    match (node, node.children()) {
        (&Node::Look(Look { is_behind: false, is_negated }, _), [Node::Class(class)]) => {
            let mut class = class.clone();
            if is_negated {
                class.negate();
            }
            class.union(&from('\u{80}'));
            Node::Class(class)
        }
        (Node::Group(..), [body]) => with_next(body),
        (Node::Choice(_), branches) => Node::Choice(branches.iter().map(with_next).collect()),
        (Node::Sequence(_), [parts @ .., last]) => {
            Node::Sequence(parts.iter().cloned().chain([with_next(last)]).collect())
        }
        _ => Node::Sequence(vec![node.clone(), Node::Class(from('\0'))]),
    }
}

/// A plain pattern that matches a prefix of every match of `node`, and whether that is all of it.
fn start_of(node: &Node) -> (Node, bool) {
    let nothing = Node::Sequence(Vec::new());
    match node {
        Node::Class(_) => (node.clone(), true),
        Node::Look(..) => (nothing, true),
        Node::Backreference(_) => (nothing, false),
        Node::Group(_, body) | Node::Atomic(body) => start_of(body),
        Node::Nested(delimiters) => (start_of(&delimiters[0]).0, false),
        Node::Choice(branches) => {
            let (starts, are_whole): (_, Vec<bool>) = branches.iter().map(start_of).unzip();
            (Node::Choice(starts), !are_whole.contains(&false))
        }
        Node::Sequence(parts) => {
            let (mut starts, mut is_whole) = (Vec::new(), true);
            for (start, is_whole_part) in parts.iter().map(start_of) {
                starts.extend(is_whole.then_some(start));
                is_whole &= is_whole_part;
            }
            (Node::Sequence(starts), is_whole)
        }
        Node::Repeat(repeat, body) => match start_of(body) {
            (body, true) if !repeat.is_lazy => (Node::Repeat(*repeat, body.into()), true),
            (body, _) if repeat.min > 0 => (body, false),
            _ => (nothing, false),
        },
    }
}
