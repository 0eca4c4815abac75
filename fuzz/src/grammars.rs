//! Loads grammars under small limits, and puts them through the rest of the generator.

use std::{fmt::Display, hint::black_box};

use flalr_gen::{Error, Format, Grammar, Limits, Location, Options, Warning, write};

use crate::scratch;

pub fn options() -> Options {
    let mut limits = Limits::default();
    (limits.nesting, limits.expansion) = (24, 2_000);
    (limits.states, limits.lexer_states, limits.rules) = (400, 400, 1_000);
    Options::new().limits(limits)
}

/// Whether `.flalr` text keeps to the scratch folder and to our limit on expansion.
pub fn is_tame(text: &str) -> bool {
    scratch::is_confined(text) && !text.contains("expansion")
}

/// The grammar, unless it is refused or raises its own limits.
pub fn load(text: &str, format: Format, options: &Options) -> Option<Grammar> {
    if format == Format::Flalr && !is_tame(text) {
        return None;
    }
    let grammar = or_refusal(Grammar::from_text_with("fuzz", text, format, options))?;
    let (own, ours) = (grammar.options().limits, options.limits);
    (own.states <= ours.states && own.lexer_states <= ours.lexer_states && own.rules <= ours.rules)
        .then_some(grammar)
}

/// The value, or else `None` once the error has been rendered.
pub fn or_refusal<T>(result: Result<T, Error>) -> Option<T> {
    result.inspect_err(|error| render(error, error.location())).ok()
}

fn render(message: &impl Display, location: Option<Location>) {
    assert!(!message.to_string().is_empty());
    black_box(location);
}

/// Builds the tables and the source, and writes the grammar in both languages.
pub fn exercise(grammar: &Grammar) {
    let show = |warning: &Warning| render(warning, warning.location());
    grammar.warnings().iter().take(4).for_each(show);
    check_round_trip(grammar);
    black_box(write::yacc(grammar.cfg()));
    if let Some(compiled) = or_refusal(grammar.compile()) {
        compiled.warnings().iter().skip(grammar.warnings().len()).take(4).for_each(show);
        // Source takes most of the time, and varies little without values or several starts.
        let text = grammar.sources().text(1);
        if text.contains([':', '{', ',']) || text.len().is_multiple_of(8) {
            assert!(compiled.to_rust().contains("fn parser"));
        }
    }
}

/// What is written loads back with the same rules, and from then on is written the same.
fn check_round_trip(grammar: &Grammar) {
    let text = write::flalr(grammar.cfg());
    let again = Grammar::from_text_with("written", &text, Format::Flalr, &options())
        .unwrap_or_else(|error| panic!("the written grammar is refused: {error}\n{text}"));
    let (before, after) = (grammar.cfg(), again.cfg());
    assert!(before.rules.len() <= after.rules.len(), "rules are lost from\n{text}");
    let [before, after] = [before, after].map(|cfg| {
        let rules = cfg.rules.iter().take(before.rules.len());
        Vec::from_iter(rules.map(|rule| {
            let associativity = rule.precedence.map(|precedence| precedence.associativity);
            (rule.rhs.len(), rule.merit(), &rule.message, rule.twin, associativity)
        }))
    });
    assert_eq!(before, after, "in\n{text}");
    // Symbols and levels may be numbered anew, which changes the order of declarations.
    let words = |text: &str| {
        let mut words =
            Vec::from_iter(text.replace("[0]", "[0.0]").split([' ', ';', '\n']).map(str::to_owned));
        words.retain(|word| !word.is_empty() && !word.contains("LEVEL_"));
        words.sort();
        words
    };
    let rewritten = write::flalr(again.cfg());
    assert!(words(&text) == words(&rewritten), "{text}\nis written again as\n{rewritten}");
}
