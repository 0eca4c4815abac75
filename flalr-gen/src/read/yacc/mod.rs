//! yacc and Bison files. Code is passed over; what shapes the automaton is read as Bison reads it.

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
    let file = parse::parse(&scan::scan(text, source)?)?;
    let mut faults = Vec::new();
    let symbols = Symbols::new(&file, &mut faults);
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
    cfg.expected_conflicts = expected_conflicts(&file);
    let is_used = |token| cfg.rules.iter().any(|rule| rule.rhs.contains(&Symbol::Token(token)));
    cfg.end_alias = cfg.end_alias.filter(|&token| is_used(token));
    let warnings = file.ielr.map(|place| {
        Diagnostic::new(place, "flalr builds LALR(1) tables in place of IELR(1)")
            .help("`%expect` is not checked; `--method lr1` has no conflict that IELR(1) has not")
    });
    Ok((cfg, warnings.into_iter().collect()))
}

/// The total of the two counts that Bison checks. It checks `%expect-rr` alone only under GLR.
fn expected_conflicts(file: &File) -> Option<(usize, Place)> {
    let expected = match (file.expected_shift_reduce, file.expected_reduce_reduce) {
        (Some((first, place)), Some((second, _))) => Some((first.saturating_add(second), place)),
        (shift_reduce, reduce_reduce) => shift_reduce.or(reduce_reduce.filter(|_| file.is_glr)),
    };
    expected.filter(|_| file.ielr.is_none())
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
