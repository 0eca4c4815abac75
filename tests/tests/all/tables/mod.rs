//! The automaton, its packed form, and the reports on it.

mod analysis;
mod bison;
mod conflicts;
mod methods;
mod mistake_rules;
mod precedence;
mod random;
mod scale;
mod text;
mod textbook;
mod yacc;

use flalr_gen::{Error, Format, Grammar, Method, Options};
use flalr_report::Tables;
use flalr_runtime::Parser;

const METHODS: [Method; 3] = [Method::Slr, Method::Lalr, Method::Lr1];

/// LR(1), but merging the two states after `c` makes two reduce/reduce conflicts.
const NOT_LALR: &str = r#"
S -> "a" A "d" | "b" B "d" | "a" B "e" | "b" A "e";
A -> "c";
B -> "c";
"#;

/// LALR(1), but `=` can follow an `R`, so SLR has a shift/reduce conflict.
const NOT_SLR: &str = r#"
S -> L "=" R | R;
L -> "*" R | "id";
R -> L;
"#;

fn grammar(text: &str, method: Method) -> Grammar {
    Grammar::from_text_with("test.flalr", text, Format::Flalr, &Options::new().method(method))
        .unwrap()
}

fn yacc(text: &str) -> Result<Grammar, Error> {
    Grammar::from_text_with("test.y", text, Format::Yacc, &Options::new())
}

fn english(method: Method) -> Grammar {
    let path = flalr_tests::files::in_repository("flalr-cli/grammars/english.flalr");
    Grammar::load_with(path, &Options::new().method(method)).unwrap()
}

fn tables(grammar: &Grammar) -> Tables {
    Tables::new(grammar).unwrap()
}

fn parser(grammar: &Grammar) -> Parser {
    grammar.parser().unwrap()
}

/// States, shift/reduce conflicts and reduce/reduce conflicts.
fn counts(grammar: &Grammar) -> [usize; 3] {
    let tables = tables(grammar);
    [tables.states(), tables.shift_reduce(), tables.reduce_reduce()]
}
