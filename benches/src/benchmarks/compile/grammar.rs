//! A plain grammar, written out for either generator with the same actions: each nonterminal is an enum, and each
//! alternative a variant that holds its nonterminals and named tokens.

/// The named tokens, and their patterns.
const TOKENS: [(&str, &str); 3] =
    [("Name", "[a-z_][a-z0-9_]*"), ("Number", r"[0-9]+(\.[0-9]+)?"), ("Text", "'[^']*'")];

pub struct Nonterminal {
    name: &'static str,
    pub alternatives: Vec<Vec<&'static str>>,
}

/// Reads paragraphs of the form `A -> B C | | D`. A symbol that is not a nonterminal or a named token is a literal.
pub fn read(text: &'static str) -> Vec<Nonterminal> {
    let words: Vec<_> = text
        .lines()
        .filter(|line| !line.starts_with('#'))
        .flat_map(str::split_whitespace)
        .collect();
    let starts: Vec<_> = (1..words.len())
        .filter(|&at| words[at] == "->")
        .map(|at| at - 1)
        .chain([words.len()])
        .collect();
    let nonterminal = |words: &[&'static str]| Nonterminal {
        name: words[0],
        alternatives: words[2..].split(|word| *word == "|").map(<[_]>::to_vec).collect(),
    };
    starts.windows(2).map(|bounds| nonterminal(&words[bounds[0]..bounds[1]])).collect()
}

enum Symbol {
    Literal,
    Token,
    Nonterminal,
}

fn classify(symbol: &str) -> Symbol {
    if TOKENS.iter().any(|(name, _)| *name == symbol) {
        Symbol::Token
    } else if symbol.contains(char::is_lowercase) {
        Symbol::Nonterminal
    } else {
        Symbol::Literal
    }
}

/// The types of the syntax tree.
pub fn syntax_tree(grammar: &[Nonterminal]) -> String {
    let mut text = String::new();
    for Nonterminal { name, alternatives } in grammar {
        text += &format!("#[derive(Debug)]\npub enum {name} {{\n");
        for (index, symbols) in alternatives.iter().enumerate() {
            let fields = symbols.iter().filter_map(|symbol| match classify(symbol) {
                Symbol::Literal => None,
                Symbol::Token => Some("String".into()),
                Symbol::Nonterminal => Some(format!("Box<{symbol}>")),
            });
            text += &format!("    V{index}({}),\n", fields.collect::<Vec<_>>().join(", "));
        }
        text += "}\n";
    }
    text
}

/// Each alternative's symbols, with `bind` around those that have values, and its action.
fn alternatives(
    nonterminal: &Nonterminal,
    bind: fn(String) -> String,
) -> impl Iterator<Item = (String, String)> {
    nonterminal.alternatives.iter().enumerate().map(move |(index, symbols)| {
        let (mut written, mut fields) = (Vec::new(), Vec::new());
        for (place, symbol) in symbols.iter().enumerate() {
            let field = match classify(symbol) {
                Symbol::Literal => None,
                Symbol::Token => Some(format!("v{place}.to_owned()")),
                Symbol::Nonterminal => Some(format!("Box::new(v{place})")),
            };
            written.push(if field.is_some() {
                bind(format!("v{place}:{symbol}"))
            } else {
                format!("{symbol:?}")
            });
            fields.extend(field);
        }
        (written.join(" "), format!("tree::{}::V{index}({})", nonterminal.name, fields.join(", ")))
    })
}

pub fn for_flalr(grammar: &[Nonterminal]) -> String {
    let mut text: String =
        TOKENS.map(|(name, pattern)| format!("%token {name} = r\"{pattern}\";\n")).concat();
    for nonterminal in grammar {
        let rules = alternatives(nonterminal, |binding| binding);
        let rules: Vec<_> =
            rules.map(|(symbols, action)| format!("{symbols} => {{ {action} }}")).collect();
        text +=
            &format!("{0}: tree::{0}\n    -> {1};\n", nonterminal.name, rules.join("\n     | "));
    }
    text
}

pub fn for_lalrpop(grammar: &[Nonterminal]) -> String {
    let tokens = TOKENS.map(|(name, pattern)| format!("    r\"{pattern}\" => {name},\n")).concat();
    let mut text = format!("grammar;\nmatch {{\n{tokens}    _\n}}\npub ");
    for nonterminal in grammar {
        let rules = alternatives(nonterminal, |binding| format!("<{binding}>"));
        let rules: String =
            rules.map(|(symbols, action)| format!("    {symbols} => {action},\n")).collect();
        text += &format!("{0}: tree::{0} = {{\n{rules}}};\n", nonterminal.name);
    }
    text
}
