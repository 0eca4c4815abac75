//! Random sentences.
//!
//! `derive` draws tokens and `spell` writes them. The text is then parsed, which gives its degree
//! and throws out what precedence, contexts or the longest match do not allow.

mod derive;
mod spell;

use std::{fmt, ops::Range};

use fastrand::Rng;
use flalr_gen::{
    Error, Grammar,
    diagnostics::Diagnostic,
    ir::{Cfg, Place, TokenId},
};
use flalr_runtime::{Algebra, Parser, Rejection, tokens::Input};

use self::{derive::Deriver, spell::Speller};
use crate::{EngineOptions, EngineParser};

/// How many sentences in a row may be thrown out.
const ATTEMPTS: usize = 2000;

/// Draws random sentences of a grammar. The same seed gives the same sentences on every platform.
///
/// Rules and spellings are chosen in proportion to their degrees, so a probabilistic grammar is
/// sampled by its own distribution, given the bound on the length.
///
/// ```
/// use flalr_toolkit::Sampler;
///
/// let grammar = r#"%token n = r"[0-9]+"; E -> E "+" E | n | E "+" [0.3];"#.parse()?;
/// let mut sampler = Sampler::new(&grammar)?.seed(7).max_tokens(9);
/// let sample = sampler.sample()?;
/// assert_eq!(grammar.parser()?.parse(sample.text()).unwrap().degree(), sample.degree());
/// # Ok::<(), flalr_gen::Error>(())
/// ```
pub struct Sampler<'g> {
    cfg: &'g Cfg,
    parser: EngineParser,
    deriver: Deriver<'g>,
    speller: Speller<'g>,
    rng: Rng,
    max_tokens: usize,
}

/// A sentence from a [`Sampler`].
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    text: String,
    degree: f64,
    log_degree: f64,
}

impl Sample {
    /// The sentence.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The degree that parsing it gives, which may be that of a better tree than the one drawn.
    pub fn degree(&self) -> f64 {
        self.degree
    }

    /// The natural logarithm of the degree, which never underflows.
    pub fn log_degree(&self) -> f64 {
        self.log_degree
    }
}

impl<'g> Sampler<'g> {
    #[doc(hidden)]
    pub const DEFAULT_MAX_TOKENS: usize = 40;

    /// A sampler for the first start symbol of `grammar`, with seed 0.
    pub fn new(grammar: &'g Grammar) -> Result<Self, Error> {
        Self::with_options(grammar, &EngineOptions::default())
    }

    /// A sampler whose sentences parse, and have their degrees, under `options`.
    pub fn with_options(grammar: &'g Grammar, options: &EngineOptions) -> Result<Self, Error> {
        let (cfg, parser) = (grammar.cfg(), EngineParser::with_options(grammar, options)?);
        let speller = Speller::new(cfg, parser.runtime().clone());
        let deriver = Deriver::new(cfg, |token| speller.can_spell(token));
        let (rng, max_tokens) = (Rng::with_seed(0), Self::DEFAULT_MAX_TOKENS);
        Ok(Self { cfg, parser, deriver, speller, rng, max_tokens })
    }

    /// Starts the sequence of sentences that `seed` names.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.rng.seed(seed);
        self
    }

    /// Draws no sentence of more tokens than this. The default is 40.
    #[must_use]
    pub fn max_tokens(mut self, max_tokens: usize) -> Self {
        self.max_tokens = max_tokens;
        self
    }

    /// The next sentence. It fails if none is short enough, or if none that it draws parses.
    pub fn sample(&mut self) -> Result<Sample, Error> {
        let start = self.cfg.starts[self.parser.runtime().settings().start as usize];
        let max_tokens = self.max_tokens;
        let room = u32::try_from(max_tokens).unwrap_or(u32::MAX).min(u32::MAX - 1);
        match self.deriver.shortest(start) {
            Some(shortest) if shortest <= room => {}
            Some(shortest) => {
                let message = format!(
                    "the shortest sentence has {shortest} tokens, past the limit of {max_tokens}"
                );
                return Err(fault(message, "raise `--max-tokens`"));
            }
            None => {
                let message = "every sentence has a token that no text is read as".into();
                return Err(fault(message, "give each `%token` a spelling that no other takes"));
            }
        }
        for _ in 0..ATTEMPTS {
            let tokens = self.deriver.derive(start, room, &mut self.rng);
            let Some(text) = self.speller.spell(&tokens, &mut self.rng) else { continue };
            match self.degrees(&text) {
                Ok((degree, log_degree)) => return Ok(Sample { text, degree, log_degree }),
                Err(rejection) if rejection.limit().is_some() => {
                    return Err(fault(format!("{rejection:#}"), "lower `--max-tokens`"));
                }
                Err(_) => {}
            }
        }
        let help = "precedence, contexts or tokens that run together rule out nearly all that the \
                    rules derive; shorter sentences (`--max-tokens`) have a better chance";
        Err(fault(format!("none of {ATTEMPTS} random sentences could be parsed"), help))
    }

    /// The degree of `text` and its logarithm.
    fn degrees(&self, text: &str) -> Result<(f64, f64), Rejection> {
        match self.parser.runtime().settings().algebra {
            Algebra::Sum => self.parser.parse(text).map(|all| (all.degree(), all.log_degree())),
            _ => self.parser.parse_best(text).map(|tree| (tree.degree(), tree.log_degree())),
        }
    }
}

impl fmt::Debug for Sampler<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampler").field("max_tokens", &self.max_tokens).finish_non_exhaustive()
    }
}

fn fault(message: String, help: &str) -> Error {
    Error::new(Diagnostic::new(Place::default(), message).help(help), &Default::default())
}

/// A stretch of text, and the tokens that it may be.
struct Lexeme {
    span: Range<usize>,
    tokens: Vec<u32>,
}

impl Lexeme {
    fn is(&self, token: TokenId, span: &Range<usize>) -> bool {
        self.span == *span && self.tokens.contains(&token.0)
    }
}

/// How `parser` splits `text`, if nothing is skipped as a mistake.
fn lex(parser: &Parser, text: &str) -> Option<Vec<Lexeme>> {
    let mut source = Input::from_text(parser.setup(), text).ok()?;
    source.find_lexemes();
    let tokens = |lexeme: &flalr_runtime::tokens::Lexeme| {
        let tokens = lexeme.readings.indices().map(|reading| source.reading(reading).token);
        Lexeme { span: lexeme.start as usize..lexeme.end as usize, tokens: tokens.collect() }
    };
    source.skipped.is_empty().then(|| source.lexemes.iter().flatten().map(tokens).collect())
}

/// Things to choose from, each with the sum of the weights up to its own.
struct Lottery<T>(Vec<(f64, T)>);

impl<T> Lottery<T> {
    fn new(weighted: impl IntoIterator<Item = (f64, T)>) -> Self {
        let mut sum = 0.0;
        let add = |(weight, thing)| {
            sum += weight;
            (sum, thing)
        };
        Self(weighted.into_iter().map(add).collect())
    }

    /// One of the things that are `allowed`, which must come before the others.
    fn draw(&self, rng: &mut Rng, allowed: impl Fn(&T) -> bool) -> Option<&T> {
        let tickets = &self.0[..self.0.partition_point(|(_, thing)| allowed(thing))];
        let ((total, _), others) = tickets.split_last()?;
        let drawn = rng.f64() * total;
        Some(&tickets[others.partition_point(|&(sum, _)| sum <= drawn)].1)
    }
}
