//! A grammar as a yacc file, from which Bison builds the same automaton.

use std::fmt::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Method,
    ir::{Associativity, Cfg, IdVec, NonterminalId, Precedence, Rule, Symbol, Token, TokenId},
};

/// The rules and precedences of `cfg` in yacc's language. Degrees, preferences and contexts become
/// comments.
pub fn yacc(cfg: &Cfg) -> String {
    Writer::new(cfg).to_string()
}

struct Writer<'a> {
    cfg: &'a Cfg,
    /// The rules that are written: none of degree 0, and duplicates only where they count.
    rules: Vec<&'a Rule>,
    /// Each symbol as it is written, by its number, then the tokens that only `%prec` needs.
    names: Vec<String>,
    /// For each precedence, and for none, the positions in `names` of the tokens that have it.
    holders: FxHashMap<Option<Precedence>, Vec<usize>>,
}

impl<'a> Writer<'a> {
    fn new(cfg: &'a Cfg) -> Self {
        let is_written =
            |rule: &&Rule| rule.degree > 0.0 && (rule.twin.is_none() || cfg.counts_duplicates);
        let rules: Vec<_> = cfg.rules.iter().filter(is_written).collect();
        let mut identifiers = Identifiers::default();
        let mut names = vec![String::new()];
        names.extend(cfg.tokens.iter().skip(1).map(|token| match token {
            Token { name, loose: Some(_), .. } => identifiers.fresh(&format!("tight_{name}")),
            Token { name, is_literal: true, .. } => quoted(name),
            Token { is_error: true, .. } => "error".into(),
            Token { name, .. } if name == "error" => name.clone(),
            Token { name, .. } => identifiers.fresh(name),
        }));
        names.extend(cfg.nonterminals.iter().map(|it| identifiers.fresh(&it.name)));

        let mut holders = FxHashMap::<_, Vec<_>>::default();
        for (index, token) in cfg.tokens.iter().enumerate().filter(|it| it.1.precedence.is_some()) {
            holders.entry(token.precedence).or_default().push(index);
        }
        for rule in rules.iter().filter(|rule| needs_prec(cfg, rule)) {
            holders.entry(rule.precedence).or_insert_with(|| {
                names.push(identifiers.fresh(if rule.precedence.is_some() {
                    "PREC"
                } else {
                    "NO_PREC"
                }));
                vec![names.len() - 1]
            });
        }
        Self { cfg, rules, names, holders }
    }

    fn name(&self, symbol: Symbol) -> &str {
        &self.names[self.cfg.number(symbol) as usize]
    }

    fn joined(&self, symbols: impl IntoIterator<Item = Symbol>) -> String {
        symbols.into_iter().map(|symbol| self.name(symbol)).collect::<Vec<_>>().join(" ")
    }

    fn declarations(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let cfg = self.cfg;
        if cfg.method == Some(Method::Lr1) {
            writeln!(f, "%define lr.type canonical-lr")?;
        }
        for (id, token) in cfg.tokens.enumerate().filter(|&(id, _)| id != TokenId::END) {
            let name = self.name(Symbol::Token(id));
            if cfg.end_alias == Some(id) {
                writeln!(f, "%token {name} 0")?;
            } else if !token.is_literal && name != "error" {
                writeln!(f, "%token {name}")?;
            }
        }
        let mut levels: Vec<_> = self.holders.iter().collect();
        levels.sort_by_key(|(precedence, _)| precedence.map(|it| it.level));
        for (precedence, holders) in levels {
            f.write_str(match precedence.map(|it| it.associativity) {
                None => "%token",
                Some(Associativity::Left) => "%left",
                Some(Associativity::Right) => "%right",
                Some(Associativity::Nonassoc) => "%nonassoc",
                Some(Associativity::Unspecified) => "%precedence",
            })?;
            holders.iter().try_for_each(|&holder| write!(f, " {}", self.names[holder]))?;
            writeln!(f)?;
        }
        let mut has_rule: IdVec<NonterminalId, _> = vec![false; cfg.nonterminals.len()].into();
        self.rules.iter().for_each(|rule| has_rule[rule.lhs] = true);
        for id in cfg.nonterminals.ids().filter(|&id| !has_rule[id]) {
            writeln!(f, "%nterm {}", self.name(Symbol::Nonterminal(id)))?;
        }
        writeln!(f, "%start {}", self.joined(cfg.starts.iter().copied().map(Symbol::Nonterminal)))
    }

    fn alternative(&self, f: &mut fmt::Formatter, rule: &Rule) -> fmt::Result {
        let joined = |symbols: &[Symbol]| self.joined(symbols.iter().copied());
        f.write_str(&if rule.rhs.is_empty() { "%empty".to_owned() } else { joined(&rule.rhs) })?;
        if needs_prec(self.cfg, rule) {
            // A name that is there only for `%prec` is usually the last of its declaration.
            let holders = &self.holders[&rule.precedence];
            write!(f, " %prec {}", self.names[holders[holders.len() - 1]])?;
        }
        let mut remark = String::new();
        if let Some(context) = &rule.context {
            write!(remark, " / {} _ {}", joined(&context.left), joined(&context.right))?;
        }
        if rule.preference != 0 {
            write!(remark, " %prefer {}", rule.preference)?;
        }
        if rule.degree < 1.0 {
            write!(remark, " [{:?}]", rule.degree)?;
        }
        if remark.is_empty() { writeln!(f) } else { writeln!(f, "  //{remark}") }
    }
}

impl fmt::Display for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.declarations(f)?;
        writeln!(f, "\n%%")?;
        // Rules keep their order, since precedence takes them in that order.
        for run in self.rules.chunk_by(|a, b| a.lhs == b.lhs) {
            writeln!(f, "\n{}", self.name(Symbol::Nonterminal(run[0].lhs)))?;
            for (index, rule) in run.iter().enumerate() {
                f.write_str(if index == 0 { "    : " } else { "    | " })?;
                self.alternative(f, rule)?;
            }
            writeln!(f, "    ;")?;
        }
        Ok(())
    }
}

/// Whether the precedence of `rule` is not that of its last token.
fn needs_prec(cfg: &Cfg, rule: &Rule) -> bool {
    rule.precedence != cfg.last_token(&rule.rhs).and_then(|token| token.precedence)
}

/// A literal as a character token if it can be one, or else as a string token.
fn quoted(text: &str) -> String {
    let quote = if text.len() == 1 { '\'' } else { '"' };
    let escaped = text.chars().map(|character| match character {
        '\\' => "\\\\".to_owned(),
        '\0' => "\\\\0".to_owned(),
        _ if character == quote => format!("\\{quote}"),
        '\n' | '\r' | '\t' => character.escape_default().to_string(),
        _ if character.is_ascii_control() => format!("\\{:03o}", u32::from(character)),
        _ => character.to_string(),
    });
    let escaped: String = escaped.collect();
    // Bison has no null character, so that one is written out, which takes a string.
    if text == "\0" { format!("\"{escaped}\"") } else { format!("{quote}{escaped}{quote}") }
}

/// Makes names that yacc can read, all different.
#[derive(Default)]
struct Identifiers {
    taken: FxHashSet<String>,
    /// How many names have been made of each stem.
    counts: FxHashMap<String, usize>,
}

impl Identifiers {
    fn fresh(&mut self, name: &str) -> String {
        let is_legal =
            |character: char| character.is_ascii_alphanumeric() || "_.".contains(character);
        let name = name
            .replace("$@", "action_")
            .replace('?', " opt")
            .replace('*', " star")
            .replace('+', " plus");
        let parts: Vec<_> =
            name.split(|it| !is_legal(it)).filter(|part| !part.is_empty()).collect();
        let mut stem = parts.join("_");
        let is_reserved = ["error", "YYerror", "YYEOF", "YYUNDEF"].contains(&stem.as_str());
        if is_reserved || stem.bytes().next().is_none_or(|first| first.is_ascii_digit()) {
            stem.insert(0, '_');
        }
        let count = self.counts.entry(stem.clone()).or_default();
        loop {
            *count += 1;
            let identifier = if *count == 1 { stem.clone() } else { format!("{stem}_{count}") };
            if self.taken.insert(identifier.clone()) {
                return identifier;
            }
        }
    }
}
