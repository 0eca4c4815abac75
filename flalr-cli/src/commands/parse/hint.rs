//! Tells a grammar's author when only the longest match stands between a text and its parse.

use std::sync::{
    OnceLock,
    atomic::{AtomicBool, Ordering},
};

use flalr_gen::{
    Grammar, Limits, compile,
    ir::{Cfg, TokenId},
};
use flalr_runtime::{Parser, tables::Tables};
use flalr_toolkit::Engine as Choice;

use super::{engine::Engine, input::Input};
use crate::grammar::GrammarArgs;

/// A longer text is not tried again, so that its rejection stays about as quick as its parse.
const MAX_TEXT_BYTES: usize = 1 << 20;
/// The most memory that the trial may take.
const MAX_FOREST_BYTES: usize = 1 << 25;

pub struct DynamicHint {
    cfg: Cfg,
    limits: Limits,
    /// The parser to try and the directives that it has, made at the first rejection.
    trial: OnceLock<Option<(Parser, String)>>,
    is_given: AtomicBool,
}

impl DynamicHint {
    /// A hint for a grammar to which its author can add the directive.
    pub fn new(args: &GrammarArgs, grammar: &Grammar, engine: &Engine) -> Option<Self> {
        let cfg = grammar.cfg();
        let is_own = args.path().extension().is_some_and(|it| it == "flalr");
        let may_help =
            !cfg.is_words && cfg.dynamic.is_none() && engine.parser.engine() == Choice::Glr;
        let (limits, trial, is_given) = (grammar.options().limits, OnceLock::new(), false.into());
        (is_own && may_help).then(|| Self { cfg: cfg.clone(), limits, trial, is_given })
    }

    /// What to say of a rejected input, once in a run.
    pub fn for_rejected(&self, input: &Input, engine: &Engine) -> Option<String> {
        let text = input.text.as_ref().filter(|text| text.len() <= MAX_TEXT_BYTES)?;
        if self.is_given.load(Ordering::Relaxed) {
            return None;
        }
        let (parser, directives) =
            self.trial.get_or_init(|| self.prepare(engine.parser.runtime())).as_ref()?;
        let is_first =
            parser.parse_best(text).is_ok() && !self.is_given.swap(true, Ordering::Relaxed);
        is_first.then(|| {
            format!(
                "{}: only the longest match keeps this text from a parse; with `{directives}` the grammar reads it",
                input.origin
            )
        })
    }

    fn prepare(&self, longest: &Parser) -> Option<(Parser, String)> {
        let (keywords, settings) = (self.name_token(longest.tables()), longest.settings());
        let tables =
            compile::as_if_dynamic(&self.cfg, longest.tables(), keywords, &self.limits).ok()?;
        let mut limits = settings.limits;
        limits.forest_bytes = limits.forest_bytes.min(MAX_FOREST_BYTES);
        let parser = Parser::from_tables(tables).start_at(settings.start).limits(limits);
        let keywords = keywords.map(|name| format!(" %keywords {};", self.cfg.tokens[name].name));
        let directives = format!("%lexer dynamic;{}", keywords.unwrap_or_default());
        Some((parser.algebra(settings.algebra).min_degree(settings.min_degree), directives))
    }

    /// The pattern that loses words to the most keywords. They should stay reserved.
    fn name_token(&self, tables: &Tables) -> Option<TokenId> {
        let is_word = |token| tables.grammar.name(token).starts_with(char::is_alphabetic);
        let reservations = tables.lexer.reservations.iter().filter(|it| is_word(it.winner));
        let losses = |token| reservations.clone().filter(|it| it.loser == token).count();
        reservations
            .clone()
            .rev()
            .map(|it| it.loser)
            .max_by_key(|&token| losses(token))
            .map(TokenId)
    }
}
