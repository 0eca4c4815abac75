//! From a script to text that lexes to the tokens that the script meant.

use alloc::{format, string::String, vec::Vec};

use super::{
    Edit, EditKind,
    problem::{Op, Problem},
};
use crate::{
    base::{TokenKind, real::Real},
    tables::{END, NONE, Tables},
    tokens::{Input, Lexeme},
};

/// Ends each token in the key that tells repairs apart. No UTF-8 text has it.
const TOKEN_END: u8 = 0xFF;

/// Calls `then` with the edited input, a key that is equal for equal tokens, and the text of each
/// added token, unless no way is found to write the edited tokens so that they stay apart.
pub fn with_input<T>(
    problem: &Problem<'_>,
    script: &[Op],
    then: impl FnOnce(Input<'_>, Vec<u8>, &[String]) -> T,
) -> Option<T> {
    let (source, is_spaced) = (&problem.source, is_spaced(problem));
    // Whether a blank is needed is judged from two tokens, but a third may join them. Where blanks
    // do not help, another spelling may.
    for (is_spaced, respells) in [(is_spaced, false), (true, false), (is_spaced, true)] {
        let Writer { text, lexemes, key, added, .. } =
            Writer::new(problem, is_spaced, respells).write(script);
        if source.has_own_tokens {
            let input = Input { lexemes: Some(lexemes), ..source.clone() };
            return Some(then(input.with_text(&text), key, &added));
        }
        let mut input = Input::from_text(&source.setup, &text).ok()?;
        input.choose_rivals(&lexemes);
        let count = input.find_lexemes().len();
        // A pattern that looks around may read the same text otherwise in its new place.
        let is_as_meant = |(found, meant): (Lexeme, &Lexeme)| {
            let tokens = || found.readings.indices().map(|reading| input.reading(reading).token);
            let is_kept = |reading| tokens().any(|token| token == source.reading(reading).token);
            (found.start, found.end) == (meant.start, meant.end)
                && meant.readings.indices().all(is_kept)
        };
        if count == lexemes.len() && input.scan().zip(&lexemes).all(is_as_meant) {
            return Some(then(input, key, &added));
        }
    }
    None
}

/// The sample of `token` with each first character that leaves it as good a match.
fn respellings(problem: &Problem<'_>, token: u32) -> impl Iterator<Item = String> {
    let Tables { grammar, lexer, .. } = problem.source.tables();
    let mut rest = problem.sample(token).chars();
    rest.next();
    let texts = ('!'..='~').map(move |first| format!("{first}{}", rest.as_str()));
    texts.filter(move |text| {
        let readings = lexer.readings_of(lexer.dfa.match_whole(text), grammar.token_count);
        let best = lexer.samples.get(token).degree;
        lexer.readings.run(readings).any(|it| it.token == token && it.degree >= best)
    })
}

/// Whether the input keeps its tokens apart, so that new ones should stand apart too.
fn is_spaced(problem: &Problem<'_>) -> bool {
    let mut gaps = problem.lexemes.windows(2).map(|pair| pair[0].end < pair[1].start);
    match problem.source.tables().lexer.is_words {
        _ if problem.source.has_own_tokens => true,
        true => gaps.len() == 0 || gaps.any(|is_apart| is_apart),
        false => gaps.len() > 0 && gaps.all(|is_apart| is_apart),
    }
}

struct Writer<'a> {
    problem: &'a Problem<'a>,
    is_spaced: bool,
    /// Whether an added token may be spelt otherwise than as its sample.
    respells: bool,
    added: Vec<String>,
    text: String,
    lexemes: Vec<Lexeme>,
    key: Vec<u8>,
    /// What the input had between tokens, to be written before the next.
    gap: String,
    /// The edit that last touched the place after the last token, if one did.
    last_edit: Option<EditKind>,
}

impl<'a> Writer<'a> {
    fn new(problem: &'a Problem<'a>, is_spaced: bool, respells: bool) -> Self {
        let (added, text, lexemes, key, gap) = Default::default();
        Self { problem, is_spaced, respells, added, text, lexemes, key, gap, last_edit: None }
    }

    /// An insertion goes straight after the token before it, where it cannot fall into a comment.
    fn write(mut self, script: &[Op]) -> Self {
        let Problem { source, lexemes, .. } = self.problem;
        let mut script = script.iter().peekable();
        let (mut end, mut is_swapping) = (0, false);
        for at in 0..=lexemes.len() as u32 {
            while let Some(op) = script.next_if(|op| op.at == at && op.kind == EditKind::Insert) {
                self.add(op);
            }
            let Some(lexeme) = lexemes.get(at as usize) else { break };
            self.add_gap(source.text.get(end..lexeme.start as usize));
            end = lexeme.end as usize;
            match script.next_if(|op| op.at == at) {
                None if core::mem::take(&mut is_swapping) => {
                    self.copy(at - 1, Some(EditKind::Swap))
                }
                None => self.copy(at, None),
                Some(Op { kind: EditKind::Delete, .. }) => self.last_edit = Some(EditKind::Delete),
                Some(Op { kind: EditKind::Swap, .. }) => {
                    self.copy(at + 1, Some(EditKind::Swap));
                    is_swapping = true;
                }
                Some(op) => self.add(op),
            }
        }
        if self.last_edit == Some(EditKind::Delete) && is_spaces(&self.gap) {
            self.gap.clear();
        }
        self.add_gap(source.text.get(end..));
        self.text.push_str(&self.gap);
        self
    }

    /// A deleted token takes the spaces after it along, unless they are all that is left there.
    fn add_gap(&mut self, gap: Option<&str>) {
        let gap = gap.unwrap_or_default();
        let is_spare = self.last_edit == Some(EditKind::Delete)
            && is_spaces(gap)
            && (!self.gap.is_empty() || self.text.is_empty());
        if !is_spare {
            self.gap.push_str(gap);
        }
    }

    fn add(&mut self, op: &Op) {
        let (problem, mut text) = (self.problem, String::from(self.problem.sample(op.token)));
        if self.respells {
            let next = op.at + u32::from(op.kind == EditKind::Replace);
            let next = ((next as usize) < problem.lexemes.len()).then(|| problem.text_of(next));
            let last = self.last_text().filter(|_| self.gap.is_empty());
            let clashes = |text: &String| {
                let joins = |first, second| usize::from(!are_apart(problem, first, second));
                2 * last.map_or(0, |last| joins(last, text))
                    + next.map_or(0, |next| joins(text, next))
            };
            let texts = [text].into_iter().chain(respellings(problem, op.token));
            text = texts.min_by_key(clashes).unwrap_or_default();
        }
        self.put(Lexeme::plain(op.token, 0, 0), &text, Some(op.kind));
        self.added.push(text);
    }

    fn copy(&mut self, index: u32, edit: Option<EditKind>) {
        self.put(self.problem.lexemes[index as usize], self.problem.text_of(index), edit);
    }

    fn put(&mut self, lexeme: Lexeme, text: &str, edit: Option<EditKind>) {
        let source = &self.problem.source;
        if self.gap.is_empty() && edit.or(self.last_edit).is_some() && self.needs_blank(text) {
            self.gap.push_str(if source.has_own_tokens {
                " "
            } else {
                source.tables().sample(END)
            });
        }
        self.text.push_str(&self.gap);
        self.gap.clear();
        let start = self.text.len() as u32;
        self.text.push_str(text);
        self.lexemes.push(Lexeme { start, end: self.text.len() as u32, ..lexeme });
        self.last_edit = edit;

        if source.has_own_tokens && lexeme.readings.len > 0 {
            self.key.extend(source.reading(lexeme.readings.start).token.to_le_bytes());
        }
        self.key.extend(text.bytes().chain([TOKEN_END]));
    }

    fn last_text(&self) -> Option<&str> {
        self.lexemes.last().map(|last| &self.text[last.start as usize..])
    }

    fn needs_blank(&self, next: &str) -> bool {
        self.last_text().is_some_and(|last| self.is_spaced || !are_apart(self.problem, last, next))
    }
}

/// Whether two tokens stay two with nothing between them.
fn are_apart(problem: &Problem<'_>, first: &str, second: &str) -> bool {
    let both = format!("{first}{second}");
    Input::from_text(&problem.source.setup, &both).is_ok_and(
        |mut both| matches!(both.find_lexemes(), [lexeme, _] if lexeme.end as usize == first.len()),
    )
}

fn is_spaces(text: &str) -> bool {
    text.bytes().all(|byte| byte == b' ')
}

/// The edits of `script`, whose tokens were spelt as `added`, as the user sees them.
pub fn edits(problem: &Problem<'_>, script: &[Op], added: &[String]) -> Vec<Edit> {
    let Problem { source, lexemes, .. } = problem;
    let between = |start: u32, end: u32| source.text.get(start as usize..end as usize);
    let mut added = added.iter().cloned();
    let mut edit = |&Op { at, kind, token }: &Op| {
        let lexeme = |index: u32| lexemes[index as usize];
        let (start, end) = match kind {
            EditKind::Insert => {
                at.checked_sub(1).map_or((0, 0), |i| (lexeme(i).end, lexeme(i).end))
            }
            EditKind::Delete | EditKind::Replace => (lexeme(at).start, lexeme(at).end),
            EditKind::Swap => (lexeme(at).start, lexeme(at + 1).end),
        };
        let new_text = match kind {
            EditKind::Insert | EditKind::Replace => added.next().unwrap_or_default(),
            EditKind::Delete => String::new(),
            EditKind::Swap => {
                let gap = between(lexeme(at).end, lexeme(at + 1).start).unwrap_or_default();
                [problem.text_of(at + 1), gap, problem.text_of(at)].concat()
            }
        };
        Edit {
            kind,
            span: start as usize..end as usize,
            old_text: between(start, end).unwrap_or_default().into(),
            new_text,
            token: (token != NONE).then_some(TokenKind(token)),
            is_placeholder: token != NONE && problem.is_named(token),
            degree: source.settings().edit_degrees.of(kind),
        }
    };
    // What is inserted between swapped words is part of the swap, so that no edits overlap.
    let mut edits: Vec<Edit> = Vec::new();
    let mut open_swap = None;
    for op in script {
        let next = edit(op);
        match (edits.last_mut(), open_swap) {
            (Some(swap), Some((middle, place))) if op.at == middle => {
                let word = format!(" {}", next.new_text);
                swap.new_text.insert_str(place, &word);
                swap.degree = (Real::new(swap.degree) * Real::new(next.degree)).tidy().to_f64();
                swap.is_placeholder |= next.is_placeholder;
                open_swap = Some((middle, place + word.len()));
            }
            _ => {
                let is_swap = op.kind == EditKind::Swap;
                open_swap = is_swap.then(|| (op.at + 1, problem.text_of(op.at + 1).len()));
                edits.push(next);
            }
        }
    }
    edits
}
