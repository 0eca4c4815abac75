//! The readers of grammars and lexicons. The data is a file's bytes.

use std::fs;

use flalr_gen::{Format, LarkOptions, decode::decode};
use flalr_toolkit::{EngineOptions, EngineParser, LarkTrees};

use crate::grammars::{exercise, is_tame, load, options, or_refusal};

/// The line between the parts of one piece of data.
pub const DIVIDER: &str = "\n---\n";

/// What follows a divider is `part.flalr`, for the grammar to import.
pub fn flalr(data: &[u8]) {
    let text = decode(data.into());
    let (root, part) = text.split_once(DIVIDER).unwrap_or((&text, ""));
    if root.contains("import") || root.contains("splice") || root.contains("lexicon") {
        if !is_tame(part) {
            return;
        }
        fs::write("part.flalr", part).unwrap();
    }
    load(root, Format::Flalr, &options()).inspect(exercise);
}

pub fn nltk(data: &[u8]) {
    foreign(data, if data.contains(&b'[') { Format::Pcfg } else { Format::Cfg });
}

pub fn gr(data: &[u8]) {
    foreign(data, Format::Gr);
}

pub fn yacc(data: &[u8]) {
    foreign(data, Format::Yacc);
}

/// What follows a divider is lines to parse. The length of the data picks Lark's parser.
pub fn lark(data: &[u8]) {
    let text = decode(data.into());
    let (rules, inputs) = text.split_once(DIVIDER).unwrap_or((&text, "a"));
    let lark = LarkOptions::new();
    let lark = if data.len() % 3 == 2 { lark } else { lark.lalr(data.len() % 3 == 1) };
    let Some(grammar) = load(rules, Format::Lark, &options().lark(lark)) else { return };
    exercise(&grammar);
    let mut limits = flalr_runtime::Limits::default();
    (limits.forest_bytes, limits.pattern_steps) = (1 << 20, 100_000);
    let parser = EngineParser::with_options(&grammar, &EngineOptions::new().limits(limits));
    let (Some(parser), shapes) = (or_refusal(parser), LarkTrees::new(&grammar).unwrap()) else {
        return;
    };
    for input in inputs.lines().take(4).chain([inputs]) {
        let Ok(parses) = parser.parse(input) else { continue };
        let tree = parser.parse_best(input).expect("a text with parses has no best");
        assert!(parses.trees().next() == Some(tree.clone()), "{input:?}");
        assert_eq!(String::from_iter(tree.pieces().map(|piece| piece.text())), input);
        let roots = shapes.nodes(&tree).fold(0, |roots: usize, node| match node {
            flalr_toolkit::LarkNode::Tree { children, .. } => roots - children + 1,
            _ => roots + 1,
        });
        assert_eq!(roots, 1, "{input:?}");
    }
}

/// Data of odd length has its weights normalised.
fn foreign(data: &[u8], format: Format) {
    let options = options().normalize(data.len() % 2 == 1);
    load(&decode(data.into()), format, &options).inspect(exercise);
}

/// The length of the data picks the mode. A listed word must be known to the parser.
pub fn lexicon(data: &[u8]) {
    const MODES: [&str; 4] = ["%words;", "%words; %ignore_case;", "%skip;", "%skip; %ignore_case;"];
    fs::write("words.tsv", data).unwrap();
    let text = format!(r#"{} %lexicon "words.tsv"; %token n; S -> n;"#, MODES[data.len() % 4]);
    let Some(grammar) = load(&text, Format::Flalr, &options()) else { return };
    exercise(&grammar);
    let Some(parser) = or_refusal(grammar.parser()) else { return };
    let noun = grammar.cfg().tokens.iter().find(|token| token.name == "n").unwrap();
    let words = noun.spellings.iter().filter(|word| !word.text.contains(char::is_whitespace));
    for word in words.filter(|word| word.degree > 0.0).take(8) {
        let degree = parser.parse(&word.text).expect("a listed word is rejected").degree();
        assert!(degree >= word.degree * (1.0 - 1e-9), "{:?} has degree {degree}", word.text);
        let doubled = format!("{0}{0}", word.text);
        drop(parser.clone().typo_degree(0.5).parse_best(&doubled).map(|tree| tree.mistakes()));
    }
}
