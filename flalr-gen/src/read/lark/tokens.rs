//! Says with the dynamic lexer and preferences what Lark's lexer does.

use super::{
    Indenter, LarkOptions,
    patterns::Pattern,
    terminals::{Terminal, is_word},
};
use crate::{
    analysis::{Analysis, repeatable_rules},
    diagnostics::Diagnostic,
    ir::{Cfg, Dynamic, Indentation, Place, Spelling, Symbol, Token, TokenId},
};

/// The preference for one step of priority. It outweighs the choices between names and keywords.
const PRIORITY: i32 = 1_000;

/// A terminal that some rule uses, with its name and id.
pub type Used<'a> = (TokenId, &'a str, &'a Terminal);

/// Adds the tokens, and turns the priorities that the rules hold into preferences.
pub fn add(
    cfg: &mut Cfg,
    used: &[Used],
    options: &LarkOptions,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    let strings =
        Vec::from_iter(used.iter().filter_map(|(.., it)| it.pattern.as_ref()?.as_string()));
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
    drop_endless_preferences(cfg);
    if keywords.is_some() {
        keep_caseless_words_whole(cfg, used);
    }
    let indentation = match &options.indenter {
        Some(indenter) => Some(stated_indentation(indenter, used)?),
        None => usual_indentation(cfg, used).filter(|_| options.post_lexer.is_none()),
    };
    if options.post_lexer.is_none() {
        warn_of_declared(used, indentation.as_ref(), options.indenter.is_some(), warnings);
    }
    if let Some(Indentation { newline, indent, dedent, .. }) = indentation {
        [newline, indent, dedent].into_iter().for_each(|id| cfg.tokens[id].spellings.clear());
        cfg.skips.push(Spelling::line_break());
    }
    cfg.dynamic = Some(Dynamic { keywords, indentation, ..Dynamic::default() });
    Ok(())
}

/// A cycle could collect a preference without end, but Lark never goes round one.
fn drop_endless_preferences(cfg: &mut Cfg) {
    if cfg.rules.iter().any(|rule| rule.preference > 0) {
        // The caller may start at any rule.
        let anywhere = Cfg { starts: cfg.nonterminals.ids().collect(), ..cfg.clone() };
        let is_repeatable = repeatable_rules(&anywhere, &Analysis::new(&anywhere));
        for (rule, _) in cfg.rules.iter_mut().zip(is_repeatable.iter()).filter(|(_, it)| **it) {
            rule.preference = rule.preference.min(0);
        }
    }
}

fn token(name: &str, terminal: &Terminal) -> Token {
    let Terminal { pattern, is_anonymous, place, .. } = terminal;
    let spellings = Vec::from_iter(pattern.iter().map(|pattern| pattern.spelling(*place)));
    let literal = spellings.first().filter(|it| *is_anonymous && !it.kind.is_pattern());
    let (name, is_literal) = (literal.map_or(name, |it| &it.text).into(), literal.is_some());
    Token { name, is_literal, spellings, place: *place, ..Token::default() }
}

/// `%keywords` keeps only literals from ending inside a name, and `"word"i` is a pattern here.
fn keep_caseless_words_whole(cfg: &mut Cfg, used: &[Used]) {
    for &(id, _, terminal) in used {
        if let Some(pattern) = &terminal.pattern
            && pattern.ignores_case()
            && pattern.as_string().is_some_and(is_word)
        {
            cfg.tokens[id].spellings[0].text.push_str("(?![0-9A-Z_a-z])");
        }
    }
}

fn stated_indentation(indenter: &Indenter, used: &[Used]) -> Result<Indentation, Diagnostic> {
    let find = |wanted: &String| used.iter().find(|it| it.1 == wanted).map(|it| it.0);
    let fault = |message| Diagnostic::new(Place::default(), message);
    let [newline, indent, dedent] = indenter.layout.each_ref().map(|name| {
        find(name).ok_or_else(|| fault(format!("the Indenter names `{name}`, which no rule has")))
    });
    let (newline, indent, dedent) = (newline?, indent?, dedent?);
    if newline == indent || indent == dedent || dedent == newline {
        return Err(fault("the Indenter needs three different terminals".into()));
    }
    let pairs =
        indenter.brackets.iter().filter_map(|[open, close]| Some([find(open)?, find(close)?]));
    Ok(Indentation { newline, indent, dedent, brackets: pairs.collect() })
}

/// What Lark's `Indenter` usually does, if the grammar declares its terminals.
fn usual_indentation(cfg: &Cfg, used: &[Used]) -> Option<Indentation> {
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
    let (newline, indent, dedent) =
        (named(&["NL", "NEWLINE"])?.0, declared("INDENT")?, declared("DEDENT")?);
    Some(Indentation { newline, indent, dedent, brackets: brackets.collect() })
}

/// Warns of indentation that was only guessed, and of any other terminal that is only declared.
fn warn_of_declared(
    used: &[Used],
    indentation: Option<&Indentation>,
    is_stated: bool,
    warnings: &mut Vec<Diagnostic>,
) {
    for &(id, name, terminal) in used.iter().filter(|(.., it)| it.pattern.is_none()) {
        let message = match indentation {
            Some(found) if id == found.dedent || id == found.indent && is_stated => continue,
            Some(found) if id == found.indent => format!(
                "`{name}` is read as by Lark's Indenter, with lines joined inside (), [] and {{}}"
            ),
            _ => format!("`{name}` is only declared, so no text is read as it"),
        };
        warnings.push(Diagnostic::new(terminal.place, message).help(
            "to say something else, give `postlex=` in Python or `LarkOptions` in Rust, \
             or convert the grammar with `flalr transform --to flalr`",
        ));
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}
