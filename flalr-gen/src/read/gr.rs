//! `.gr` files: one rule a line, as `weight lhs rhs…`.

use flalr_runtime::Algebra;

use super::{Degrees, word_grammar::WordGrammar};
use crate::{
    diagnostics::Diagnostic,
    ir::{Cfg, Place, Rule, Symbol},
};

pub fn read(text: &str, source: u32, degrees: Degrees) -> Result<Cfg, Diagnostic> {
    let place = |field: &str| Place::of(source, text, field);
    let lines =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));

    // A symbol is a nonterminal if any line defines it, so the left sides come first.
    let mut grammar = WordGrammar::new(Algebra::Product);
    let mut heads = Vec::new();
    for line in lines {
        let mut fields = line.split_whitespace();
        let help = "a rule is `weight lhs rhs…`, as in `0.5 NP Det Noun`";
        let weight = fields.next().unwrap_or(line);
        let degree = degrees.parse(weight, place(weight)).map_err(|fault| fault.help(help))?;
        let lhs = fields
            .next()
            .ok_or_else(|| Diagnostic::new(place(line), "this rule has no left side").help(help))?;
        heads.push((line, degree, grammar.nonterminal(lhs, place(lhs)), fields));
    }
    for (line, degree, lhs, fields) in heads {
        let mut rhs = Vec::new();
        for field in fields {
            // Treebanks have `#` as a tag and as its word; anywhere else it starts a comment.
            let is_tag_or_word =
                grammar.find(field).is_some() || rhs.is_empty() && line.ends_with(field);
            if field.starts_with('#') && !is_tag_or_word {
                break;
            }
            rhs.push(match grammar.find(field) {
                Some(nonterminal) => Symbol::Nonterminal(nonterminal),
                None => grammar.word(field, place(field)),
            });
        }
        grammar.cfg.rules.push(Rule { degree, ..Rule::new(lhs, rhs, place(line)) });
    }
    let root = grammar.find("ROOT");
    Ok(grammar.finish(root, Some(degrees)))
}
