//! From a script to text that lexes to the tokens that the script meant.

use alloc::{format, string::String, vec::Vec};

use super::{Edit, EditKind, Parse};
use crate::{
    base::{Limit, TokenKind, real::Real},
    recovery::problem::{Op, Problem},
    tables::{END, NONE, Role, Tables},
    tokens::{Input, Lexeme},
    tree::{Label, Tree},
};

/// Ends each token in the key that tells repairs apart. No UTF-8 text has it.
const TOKEN_END: u8 = 0xFF;

/// Calls `then` with the tree of the edited input if it has one, a key that is equal for equal
/// tokens, and the text of each added token. It returns `false` if no way is found to write the
/// edited tokens so that they stay apart.
pub fn with_tree(
    problem: &Problem<'_>,
    script: &[Op],
    parse: Parse<'_>,
    then: impl FnOnce(&Tree<'_>, Vec<u8>, &[String]),
) -> Result<bool, Limit> {
    let (source, is_spaced) = (&problem.source, is_spaced(problem));
    let is_dynamic = source.tables().lexer.is_dynamic() && !source.has_own_tokens;
    // Whether a blank is needed is judged from two tokens, but a third may join them. Where blanks
    // do not help, another spelling may.
    for (is_spaced, respells) in [(is_spaced, false), (true, false), (is_spaced, true)] {
        let Writer { text, lexemes, key, added, .. } =
            Writer::new(problem, is_spaced, respells && !is_dynamic).write(script);
        let input =
            match Input::from_text(&source.setup, if source.has_own_tokens { "" } else { &text }) {
                _ if source.has_own_tokens => {
                    Input { lexemes: Some(lexemes.clone()), ..source.clone() }.with_text(&text)
                }
                Ok(input) if is_dynamic => input,
                Ok(mut input) => match is_lexed_as(problem, &mut input, &lexemes) {
                    true => input,
                    false => continue,
                },
                Err(_) => break,
            };
        match parse(input) {
            // The best tree may split the text in its own way, once blanks have been tried.
            Ok(tree) if is_dynamic && !respells && !is_split_as(problem, &tree, &lexemes) => {
                continue;
            }
            Ok(tree) => then(&tree, key, &added),
            Err(rejection) if is_dynamic && rejection.limit().is_none() => continue,
            Err(rejection) => rejection.limit().map_or(Ok(()), Err)?,
        }
        return Ok(true);
    }
    Ok(false)
}

fn is_lexed_as(problem: &Problem<'_>, input: &mut Input<'_>, meant: &[Lexeme]) -> bool {
    input.choose_rivals(meant);
    let count = input.find_lexemes().len();
    // A pattern that looks around may read the same text otherwise in its new place.
    let is_as_meant = |(found, meant): (Lexeme, &Lexeme)| {
        let tokens = || found.readings.indices().map(|reading| input.reading(reading).token);
        let is_kept =
            |reading| tokens().any(|token| token == problem.source.reading(reading).token);
        (found.start, found.end) == (meant.start, meant.end)
            && meant.readings.indices().all(is_kept)
    };
    count == meant.len() && input.scan().zip(meant).all(is_as_meant)
}

fn is_split_as(problem: &Problem<'_>, tree: &Tree<'_>, meant: &[Lexeme]) -> bool {
    let tokens = tree.nodes().iter().filter(|node| matches!(node.label(), Label::Token(_)));
    let tokens = tokens.filter(|node| problem.layout(node.symbol(tree.source())).is_none());
    tokens.map(|node| node.end()).eq(meant.iter().map(|lexeme| lexeme.end))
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
    /// Under `%indentation`, the blanks that start a line in each open block.
    blocks: Vec<String>,
    /// The same for the next token: whether it starts a line, and the blocks that it opens.
    starts_line: bool,
    indents: usize,
}

impl<'a> Writer<'a> {
    fn new(problem: &'a Problem<'a>, is_spaced: bool, respells: bool) -> Self {
        let (added, text, lexemes, key, gap, blocks, last_edit) = Default::default();
        let (starts_line, indents) =
            (!problem.source.tables().lexer.dynamic.layout_tokens.is_empty(), 0);
        Self {
            problem,
            is_spaced,
            respells,
            added,
            text,
            lexemes,
            key,
            gap,
            last_edit,
            blocks,
            starts_line,
            indents,
        }
    }

    /// An insertion goes straight after the token before it, where it cannot fall into a comment.
    fn write(mut self, script: &[Op]) -> Self {
        let Problem { source, lexemes, .. } = self.problem;
        let mut script = script.iter().peekable();
        let (mut end, mut is_swapping) = (0, false);
        for at in 0..=lexemes.len() as u32 {
            while let Some(op) = script.next_if(|op| op.at == at && op.kind == EditKind::Insert) {
                if self.starts_line {
                    // What is inserted at the start of a line goes after any blank lines.
                    let start =
                        lexemes.get(at as usize).map_or(source.text.len(), |it| it.start as usize);
                    self.add_gap(source.text.get(end..start));
                    end = end.max(start);
                }
                self.add(op);
            }
            let Some(lexeme) = lexemes.get(at as usize) else { break };
            self.add_gap(source.text.get(end..lexeme.start as usize));
            end = end.max(lexeme.end as usize);
            match script.next_if(|op| op.at == at) {
                None if core::mem::take(&mut is_swapping) => {
                    self.copy(at - 1, Some(EditKind::Swap))
                }
                None => self.copy(at, None),
                Some(_) if self.problem.layout(lexeme.token) == Some(0) => {
                    // To lose the end of a line is to join the next to it.
                    end = end.max(lexemes.get(at as usize + 1).map_or(0, |it| it.start as usize));
                    self.gap = " ".into();
                }
                Some(_) if self.problem.layout(lexeme.token).is_some() => {}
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
        let (problem, source) = (self.problem, &self.problem.source);
        let token = problem.token_of(lexeme);
        if let Some(layout) = problem.layout(token) {
            return self.put_layout(layout, text, edit);
        }
        let is_tight = token != NONE && source.tables().lexer.dynamic.loose(token) != token;
        if core::mem::take(&mut self.starts_line) {
            self.indent();
        } else if is_tight {
            self.gap.clear();
        } else if self.gap.is_empty()
            && edit.or(self.last_edit).is_some()
            && self.needs_blank(text, edit)
        {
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

    /// The end of a line is written out. An indent or a dedent shows only in the next token's line.
    fn put_layout(&mut self, layout: usize, text: &str, edit: Option<EditKind>) {
        match layout {
            0 => {
                self.text.extend([&core::mem::take(&mut self.gap), text]);
                (self.starts_line, self.last_edit) = (true, None);
            }
            1 => self.indents += 1,
            _ if self.indents > 0 => self.indents -= 1,
            _ => drop(self.blocks.pop()),
        }
        self.key.extend([layout as u8, u8::from(edit.is_some()), TOKEN_END]);
    }

    /// Makes the gap end with the blanks of the block that the next token is in.
    fn indent(&mut self) {
        let start = self.gap.rfind('\n').map_or(0, |at| at + 1);
        let len = self.gap[start..].len() - self.gap[start..].trim_start_matches([' ', '\t']).len();
        for _ in 0..core::mem::take(&mut self.indents) {
            let (own, outer) = (&self.gap[start..][..len], self.blocks.last().map_or("", |it| it));
            let is_deeper = own.len() > outer.len() && own.starts_with(outer);
            self.blocks.push(if is_deeper { own.into() } else { format!("{outer}    ") });
        }
        self.gap.replace_range(start..start + len, self.blocks.last().map_or("", |it| it));
        if start == 0 && !self.text.is_empty() && !self.text.ends_with('\n') {
            self.gap.insert(0, '\n');
        }
    }

    fn last_text(&self) -> Option<&str> {
        self.lexemes.last().map(|last| &self.text[last.start as usize..])
    }

    fn needs_blank(&self, next: &str, edit: Option<EditKind>) -> bool {
        let (problem, Some(last)) = (self.problem, self.last_text()) else { return false };
        // `f()end` is a sentence, but nobody writes it.
        let ends_phrase = |it: &Lexeme| it.token != NONE && problem.role(it.token) == Role::Closer;
        let is_cramped = edit == Some(EditKind::Insert)
            && next.len() > 1
            && next.starts_with(char::is_alphabetic)
            && self.lexemes.last().is_some_and(ends_phrase);
        self.is_spaced || is_cramped || !are_apart(problem, last, next)
    }
}

/// Whether two tokens stay two with nothing between them.
fn are_apart(problem: &Problem<'_>, first: &str, second: &str) -> bool {
    if problem.source.tables().lexer.is_dynamic() {
        // Only the parse of the whole text can tell for sure.
        let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        return !(first.ends_with(is_in_word) && second.starts_with(is_in_word));
    }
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
    let mut edit = |op @ &Op { at, kind, token }: &Op| {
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
            token: (token != NONE).then(|| TokenKind(source.tables().lexer.dynamic.loose(token))),
            is_placeholder: token != NONE
                && problem.is_named(token)
                && problem.layout(token).is_none(),
            degree: problem.degree(*op),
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
