//! Fitting a model for recovery and repair.

use std::{fmt, ops::Range};

use flalr_runtime::{
    Parser, Rejection,
    recovery::model::{self, Counts, Gap, ORDER, Slip},
    tables::{END, NONE},
    tokens::Input,
    tree::Label,
};

/// Texts that differ by more edits than this are a rewriting, and teach no slips.
const MAX_EDITS: usize = 12;

/// Learns what is usual in a language. `Display` writes the model, for
/// [`Parser::model`] or a grammar's `%model`.
///
/// ```
/// let parser = flalr_gen::Grammar::from_text(r#"S -> "a" ("+" | "*") "b";"#)?.parser()?;
/// let mut fitter = flalr_toolkit::ModelFitter::new(&parser);
/// fitter.add_text("a * b")?;
/// fitter.add_pair("a b", "a * b")?;
/// assert_eq!(parser.model(&fitter.to_string())?.repair("a b")?.text(), "a * b");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ModelFitter {
    parser: Parser,
    counts: Counts,
}

/// A token without any `~`, or [`NONE`] for unknown text, and its bytes.
type Token = (u32, Range<usize>);

impl ModelFitter {
    /// One that has seen nothing.
    pub fn new(parser: &Parser) -> Self {
        Self { parser: parser.clone(), counts: Counts::default() }
    }

    /// Learns from a sentence which tokens follow which, and how they are spaced. From any other
    /// text it learns nothing.
    pub fn add_text(&mut self, text: &str) -> Result<(), Rejection> {
        self.count_sentence(text).map(drop)
    }

    /// Learns the same from `right`, and which slips made `wrong` of it.
    pub fn add_pair(&mut self, wrong: &str, right: &str) -> Result<(), Rejection> {
        let meant = self.count_sentence(right)?;
        let typed = self.tokens_of(wrong)?;
        // One word may be several kinds of token, of which only the parse chooses.
        let is_same = |ours: &Token, theirs: &Token| {
            ours.0 == theirs.0
                || !ours.1.is_empty() && wrong[ours.1.clone()] == right[theirs.1.clone()]
        };
        if let Some(slips) = slips(&typed, &meant, is_same) {
            self.counts.paired_tokens += meant.len() as u64 + 1;
            slips.into_iter().for_each(|slip| *self.counts.slips.entry(slip).or_default() += 1);
        }
        Ok(())
    }

    fn count_sentence(&mut self, text: &str) -> Result<Vec<Token>, Rejection> {
        let (tree, lexer) = (self.parser.parse_best(text)?, &self.parser.tables().lexer);
        let leaves = tree.nodes().iter().filter(|node| matches!(node.label(), Label::Token(_)));
        let tokens =
            leaves.map(|it| (lexer.dynamic.loose(it.symbol(tree.source())), it.token_span()));
        let tokens = Vec::from_iter(tokens);
        let (mut run, mut end) = ([END; ORDER], 0);
        for (token, span) in tokens.iter().cloned().chain([(END, 0..0)]) {
            let gap = Gap::between(text, end as u32, span.start as u32);
            if token != END {
                self.counts.gaps.entry([run[ORDER - 1], token]).or_default()[gap as usize] += 1;
            }
            run.rotate_left(1);
            (run[ORDER - 1], end) = (token, span.end);
            *self.counts.runs.entry(run).or_default() += 1;
        }
        Ok(tokens)
    }

    /// The tokens of a text that need not be a sentence.
    fn tokens_of(&self, text: &str) -> Result<Vec<Token>, Rejection> {
        let (setup, lexer) = (self.parser.setup(), &self.parser.tables().lexer);
        let mut input = Input::from_text(setup, text).map_err(|it| Rejection::over(setup, it))?;
        let mut tokens: Vec<Token> = Vec::new();
        for lexeme in input.find_lexemes().to_vec() {
            let best =
                lexeme.readings.indices().map(|it| input.reading(it)).min_by_key(|it| it.cost);
            let token = best.map_or(NONE, |reading| lexer.dynamic.loose(reading.token));
            let (start, end) = (lexeme.start as usize, lexeme.end as usize);
            match tokens.last_mut() {
                Some((NONE, run)) if token == NONE && run.end == start => run.end = end,
                _ => tokens.push((token, start..end)),
            }
        }
        Ok(tokens)
    }
}

impl fmt::Display for ModelFitter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&model::write(&self.counts, self.parser.tables()))
    }
}

/// The fewest slips that make `typed` of `meant`, each as late as it can be, unless there are too many.
///
/// This is Ukkonen's algorithm: for each number of edits, how far each diagonal gets.
fn slips(
    typed: &[Token],
    meant: &[Token],
    is_same: impl Fn(&Token, &Token) -> bool,
) -> Option<Vec<Slip>> {
    let token = |tokens: &[Token], at: usize| tokens.get(at).map_or(END, |it| it.0);
    let slide = |at: [usize; 2]| {
        let pairs = typed[at[0]..].iter().zip(&meant[at[1]..]);
        let same = pairs.take_while(|(ours, theirs)| is_same(ours, theirs)).count();
        at.map(|position| position + same)
    };
    let mut paths = vec![(slide([0, 0]), Vec::new())];
    for _ in 0..=MAX_EDITS {
        if let Some(done) = paths.iter().position(|(at, _)| *at == [typed.len(), meant.len()]) {
            return Some(paths.swap_remove(done).1);
        }
        let mut longer = Vec::new();
        for (&([ours, theirs], ref slips), step) in
            paths.iter().flat_map(|path| [[0, 1], [1, 0], [1, 1]].map(|step| (path, step)))
        {
            let to = [ours + step[0], theirs + step[1]];
            if to[0] <= typed.len() && to[1] <= meant.len() {
                let slip = Slip {
                    old: (step[0] == 1).then(|| token(typed, ours)),
                    new: if step[1] == 1 { token(meant, theirs) } else { NONE },
                    previous: token(meant, theirs.wrapping_sub(1)),
                    next: token(typed, to[0]),
                };
                longer.push((slide(to), [&slips[..], &[slip]].concat()));
            }
        }
        let diagonal = |[ours, theirs]: [usize; 2]| ours.wrapping_sub(theirs);
        // Of two ways to one place, that with fewer replacements keeps more of what was typed.
        let replacements =
            |slips: &[Slip]| slips.iter().filter(|it| it.old.is_some() && it.new != NONE).count();
        longer.sort_by_key(|(at, slips)| {
            (diagonal(*at), std::cmp::Reverse(at[0]), replacements(slips))
        });
        longer.dedup_by_key(|(at, _)| diagonal(*at));
        paths = longer;
    }
    None
}
