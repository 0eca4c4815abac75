//! Says with the dynamic lexer and preferences what Lark's lexer does.

use super::{
    patterns::Pattern,
    terminals::{Terminal, is_word},
};
use crate::{
    diagnostics::Diagnostic,
    ir::{Cfg, Dynamic, Indentation, Place, Spelling, SpellingKind, Symbol, Token, TokenId},
};

/// The preference for one step of priority. It outweighs the choices between names and keywords.
const PRIORITY: i32 = 1_000;

/// A terminal that some rule uses, with its name and id.
pub type Used<'a> = (TokenId, &'a str, &'a Terminal);

/// Adds the tokens, and turns the priorities that the rules hold into preferences.
pub fn add(cfg: &mut Cfg, used: &[Used], warnings: &mut Vec<Diagnostic>) {
    let strings =
        Vec::from_iter(used.iter().filter_map(|(.., terminal)| match &terminal.pattern {
            Some(Pattern::String { text, .. }) => Some(text.as_str()),
            _ => None,
        }));
    let mut preferences = vec![0];
    let (mut keywords, mut most_words) = (None, 0);
    for &(id, name, terminal) in used {
        cfg.tokens.push(token(name, terminal));
        let mut tester = terminal.pattern.as_ref().and_then(Pattern::tester);
        let mut matches = |text: &str| tester.as_mut().is_some_and(|test| test(text));
        let rivals = Vec::from_iter(strings.iter().filter(|text| matches(text)));
        // Where a string and a pattern both fit the same text, Lark takes the string.
        let priority = terminal.priority.saturating_mul(PRIORITY);
        preferences.push(priority.saturating_sub(i32::from(!rivals.is_empty())));
        let words = rivals.iter().filter(|text| is_word(text) && text.len() > 1).count();
        let is_free_text = rivals.iter().any(|text| !text.contains(is_word_character))
            || ["a b", "A B"].into_iter().any(&mut matches);
        if words > most_words && !is_free_text {
            (keywords, most_words) = (Some(id), words);
        }
    }
    for rule in cfg.rules.iter_mut() {
        let of_tokens = rule.rhs.iter().map(|symbol| match symbol {
            Symbol::Token(token) => preferences[token.0 as usize],
            Symbol::Nonterminal(_) => 0,
        });
        rule.preference =
            of_tokens.fold(rule.preference.saturating_mul(PRIORITY), i32::saturating_add);
    }
    if keywords.is_some() {
        keep_caseless_words_whole(cfg, used);
    }
    let indentation = indentation(cfg, used, warnings);
    cfg.dynamic = Some(Dynamic { keywords, indentation, ..Dynamic::default() });
}

pub fn spelling(pattern: &Pattern, place: Place) -> Spelling {
    match pattern {
        Pattern::String { text, ignores_case: false } => {
            Spelling::new(text, SpellingKind::Soft, place)
        }
        _ => Spelling::new(&pattern.to_regex(), SpellingKind::Pattern, place),
    }
}

fn token(name: &str, terminal: &Terminal) -> Token {
    let Terminal { pattern, is_anonymous, place, .. } = terminal;
    let spellings = Vec::from_iter(pattern.iter().map(|pattern| spelling(pattern, *place)));
    let literal = spellings.first().filter(|it| *is_anonymous && !it.kind.is_pattern());
    let (name, is_literal) = (literal.map_or(name, |it| &it.text).into(), literal.is_some());
    Token { name, is_literal, spellings, place: *place, ..Token::default() }
}

/// `%keywords` keeps only literals from ending inside a name, and `"word"i` is a pattern here.
fn keep_caseless_words_whole(cfg: &mut Cfg, used: &[Used]) {
    for &(id, _, terminal) in used {
        if let Some(Pattern::String { text, ignores_case: true }) = &terminal.pattern
            && is_word(text)
        {
            cfg.tokens[id].spellings[0].text.push_str("(?![0-9A-Z_a-z])");
        }
    }
}

/// Does what Lark's `Indenter` usually does, if the grammar declares its terminals. Warns of that,
/// and of any other terminal that is only declared.
fn indentation(
    cfg: &mut Cfg,
    used: &[Used],
    warnings: &mut Vec<Diagnostic>,
) -> Option<Indentation> {
    let named = |wanted: &[&str]| {
        used.iter().find(|(_, name, _)| wanted.contains(&name.trim_start_matches('_')))
    };
    let declared = |name| named(&[name]).filter(|(.., it)| it.pattern.is_none()).map(|it| it.0);
    let bracket = |sign: &str| {
        let is_it = |token: &Token| matches!(&token.spellings[..], [only] if only.text == sign);
        cfg.tokens.enumerate().find(|(_, token)| is_it(token)).map(|(id, _)| id)
    };
    let pairs = [("(", ")"), ("[", "]"), ("{", "}")].into_iter();
    let brackets = pairs.filter_map(|(open, close)| Some([bracket(open)?, bracket(close)?]));
    let found = match (named(&["NL", "NEWLINE"]), declared("INDENT"), declared("DEDENT")) {
        (Some(&(newline, ..)), Some(indent), Some(dedent)) => {
            Some(Indentation { newline, indent, dedent, brackets: brackets.collect() })
        }
        _ => None,
    };
    for &(id, name, terminal) in used.iter().filter(|(.., it)| it.pattern.is_none()) {
        let message = match &found {
            Some(found) if id == found.dedent => continue,
            Some(found) if id == found.indent => format!(
                "`{name}` is read as by Lark's Indenter, with lines joined inside (), [] and {{}}"
            ),
            _ => format!("`{name}` is only declared, so no text is read as it"),
        };
        warnings.push(Diagnostic::new(terminal.place, message).help(
            "Lark's post-lexers are not supported; to say something else, \
             convert the grammar with `flalr transform --to flalr`",
        ));
    }
    let found = found?;
    cfg.tokens[found.newline].spellings.clear();
    cfg.skips.push(Spelling::line_break());
    Some(found)
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
