//! yacc and Bison files. Code is passed over; what shapes the automaton is read as Bison reads it.

mod dialects;
mod parse;
mod scan;
mod symbols;

use rustc_hash::FxHashSet;

use self::{
    parse::File,
    scan::{Kind, Lexeme},
    symbols::Symbols,
};
use crate::{
    diagnostics::Diagnostic,
    ir::{Cfg, Nonterminal, Place, Rule, Symbol},
};

/// Past this many undefined names no more are reported, since each costs a search for its nearest.
const MOST_UNDEFINED: usize = 50;

/// The grammar in `text` with its warnings, or its faults.
pub fn read(text: &str, source: u32) -> Result<(Cfg, Vec<Diagnostic>), Vec<Diagnostic>> {
    let file = scan::scan(text, source)
        .and_then(|lexemes| parse::parse(&lexemes))
        .map_err(|fault| dialects::lemon(text, source, &fault).unwrap_or(fault))?;
    let mut warnings = file.unknown_directives.clone();
    // A misspelt `%token` is why its names are not defined.
    let cfg = grammar(&file).map_err(|faults| [faults, warnings.clone()].concat())?;
    warnings.extend(file.ielr.map(|place| {
        Diagnostic::new(place, "flalr builds LALR(1) tables in place of IELR(1)")
            .help("`%expect` is not checked; `--method lr1` has no conflict that IELR(1) has not")
    }));
    Ok((cfg, warnings))
}

fn grammar(file: &File) -> Result<Cfg, Vec<Diagnostic>> {
    let mut faults = Vec::new();
    let symbols = Symbols::new(file, &mut faults);
    if !faults.is_empty() {
        return Err(faults);
    }
    let mut reader = Reader { symbols, faults, undefined: FxHashSet::default(), action_count: 0 };
    for rule in &file.rules {
        reader.rule(rule, file.needs_prec)?;
    }
    let first = [file.rules[0].lhs];
    for &name in if file.starts.is_empty() { &first[..] } else { &file.starts } {
        if reader.symbol(name).is_some() {
            let start = reader.symbols.nonterminal(name)?;
            let starts = &mut reader.symbols.cfg.starts;
            starts.extend((!starts.contains(&start)).then_some(start));
        }
    }
    if !reader.faults.is_empty() {
        return Err(reader.faults);
    }

    let mut cfg = reader.symbols.cfg;
    cfg.precedence_levels = file.levels.iter().map(|&(_, place)| place).collect();
    cfg.method = file.method;
    expect_conflicts(file, &mut cfg);
    let is_used = |token| cfg.rules.iter().any(|rule| rule.rhs.contains(&Symbol::Token(token)));
    cfg.end_alias = cfg.end_alias.filter(|&token| is_used(token));
    Ok(cfg)
}

/// Bison heeds `%expect-rr` only under GLR. Berkeley yacc and grmtools always do.
fn expect_conflicts(file: &File, cfg: &mut Cfg) {
    if file.ielr.is_some() {
        return;
    }
    let (shift_reduce, reduce_reduce) = (file.expected_shift_reduce, file.expected_reduce_reduce);
    let both = shift_reduce.zip(reduce_reduce);
    let total = both.map(|((first, place), (second, _))| (first.saturating_add(second), place));
    if file.is_glr {
        cfg.expected_conflicts = total.or(shift_reduce).or(reduce_reduce);
    } else {
        cfg.expected_conflicts = shift_reduce;
        cfg.tolerated_conflicts = total.filter(|_| total != shift_reduce).map(|(total, _)| total);
    }
}

struct Reader<'a> {
    symbols: Symbols<'a>,
    faults: Vec<Diagnostic>,
    undefined: FxHashSet<&'a str>,
    action_count: usize,
}

impl<'a> Reader<'a> {
    fn rule(&mut self, rule: &parse::Rule<'a>, needs_prec: bool) -> Result<(), Diagnostic> {
        let lhs = self.symbols.nonterminal(rule.lhs)?;
        let rhs = rule.rhs.iter().filter_map(|&part| match part.kind {
            Kind::Code => Some(self.mid_rule_action(part.place)),
            _ => self.symbol(part),
        });
        let rhs: Vec<_> = rhs.collect();
        let precedence = match rule.prec {
            Some(prec) => self.symbols.precedence(prec)?,
            None if needs_prec => None,
            None => self.symbols.cfg.last_token(&rhs).and_then(|token| token.precedence),
        };
        self.symbols.cfg.rules.push(Rule { precedence, ..Rule::new(lhs, rhs, rule.place) });
        Ok(())
    }

    /// An action inside a rule runs when a helper with one empty rule is reduced in its place.
    fn mid_rule_action(&mut self, code: Place) -> Symbol {
        self.action_count += 1;
        let (name, place) =
            (format!("$@{}", self.action_count), Place { end: code.start + 1, ..code });
        let cfg = &mut self.symbols.cfg;
        let helper =
            cfg.nonterminals.push(Nonterminal { name, label: None, is_hidden: true, place });
        cfg.rules.push(Rule::new(helper, Vec::new(), place));
        Symbol::Nonterminal(helper)
    }

    fn symbol(&mut self, symbol: Lexeme<'a>) -> Option<Symbol> {
        let found = self.symbols.find(symbol);
        if found.is_none()
            && self.faults.len() < MOST_UNDEFINED
            && self.undefined.insert(symbol.text)
        {
            self.faults.push(self.symbols.undefined(symbol));
        }
        found
    }
}
