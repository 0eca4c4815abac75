//! yacc's relatives, whose files are called `.y` too.

use rustc_hash::FxHashSet;

use super::scan::{Kind, Lexeme};
use crate::{check::did_you_mean, diagnostics::Diagnostic, ir::Place};

/// The directives of Bison, Berkeley yacc and grmtools.
const DIRECTIVES: &str = "actiontype avoid-insert binary code debug default-prec define defines \
    destructor dprec empty epp error-verbose expect expect-rr expect-unused file-prefix \
    fixed-output-files glr-parser grmtools header ident implicit-tokens initial-action language \
    left lex-param locations merge name-prefix no-default-prec no-lines nonassoc \
    nondeterministic-parser nterm output param parse-generics parse-param prec precedence printer \
    pure-parser require right skeleton start term token token-table type union verbose yacc";

/// A warning if no yacc has `directive`.
pub(super) fn unknown_directive(directive: Lexeme) -> Option<Diagnostic> {
    let name = directive.text[1..].replace('_', "-");
    if DIRECTIVES.split(' ').any(|known| known == name) {
        return None;
    }
    let message = format!("unknown directive `{}`, which is passed over", directive.text);
    let help = did_you_mean(&name, DIRECTIVES.split(' '), "%");
    Some(Diagnostic::new(directive.place, message).help(help.unwrap_or_else(|| "remove it".into())))
}

/// Gives each token one spelling, since to grmtools `N`, `'N'` and `"N"` are the same.
pub(super) fn unify_quotes(lexemes: &mut [Lexeme]) {
    let heads = lexemes.windows(2).filter(|pair| pair[1].kind == Kind::Colon);
    let heads: FxHashSet<_> = heads.map(|pair| pair[0].text).collect();
    let names = lexemes.iter().filter(|lexeme| lexeme.kind == Kind::Name);
    let names: FxHashSet<_> = names.map(|it| it.text).filter(|it| !heads.contains(it)).collect();
    for quoted in lexemes.iter_mut().filter(|it| matches!(it.kind, Kind::Character | Kind::String))
    {
        let inner = &quoted.text[1..quoted.text.len() - 1];
        (quoted.kind, quoted.text) = match names.contains(inner) {
            true => (Kind::Name, inner),
            false => (Kind::Character, quoted.text),
        };
    }
}

/// The fault to report in place of `fault`, if the rules of `text` are written as lemon's are.
pub(super) fn lemon(text: &str, source: u32, fault: &Diagnostic) -> Option<Diagnostic> {
    let is_in_head = |character: char| character.is_alphanumeric() || "_() \t".contains(character);
    let rule = text.lines().find(|line| {
        line.split_once("::=").is_some_and(|(head, _)| head.chars().all(is_in_head))
    })?;
    let place = Place::of(source, text, rule);
    // Lemon has no `%%`, and a yacc file may quote such rules in a comment.
    let is_at_fault = (place.start..place.end).contains(&fault.place.start);
    (is_at_fault || !text.lines().any(|line| line.starts_with("%%"))).then(|| {
        Diagnostic::new(place, "this is a grammar for lemon, which is not supported").help(
            "write `sum ::= sum PLUS N.` as yacc does: `sum: sum PLUS N;` below a line with `%%`, \
             and `%token PLUS N` above it",
        )
    })
}
