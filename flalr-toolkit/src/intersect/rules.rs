//! The rules of an intersection, from the start symbols down.

use flalr_gen::ir::{Cfg, IdVec, Nonterminal, NonterminalId, Place, Rule, RuleId, Symbol, TokenId};
use flalr_runtime::base::real::Real;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{
    Machine,
    chart::{Chart, Item},
};
use crate::rewrite::{Names, with_rules};

/// A nonterminal of the intersection. Only starts and phrases show in trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Part {
    Start(NonterminalId),
    /// A nonterminal between two states.
    Phrase(NonterminalId, u32, u32),
    /// The same just under a start, whose node stands for it.
    Sentence(NonterminalId, u32, u32),
    /// A transition, which tells paths apart and bears its degree.
    Step(u32, TokenId, u32),
    /// The beginning of a long rule, so that no rule goes through more than three states.
    Prefix(Item),
}

struct Writer<'a> {
    cfg: &'a Cfg,
    machine: &'a Machine,
    chart: &'a Chart,
    parts: IndexSet<Part, FxBuildHasher>,
    rules: IdVec<RuleId, Rule>,
}

/// The intersection, unless the first start symbol has no sentence in it. Other start symbols that
/// have none are left out.
pub(super) fn write(cfg: &Cfg, machine: &Machine, chart: &Chart) -> Option<Cfg> {
    let (parts, rules) = Default::default();
    let mut writer = Writer { cfg, machine, chart, parts, rules };
    writer.paths(cfg.starts[0]).next()?;
    for &start in &cfg.starts {
        if writer.paths(start).next().is_some() {
            writer.parts.insert(Part::Start(start));
        }
    }
    let starts = (0..writer.parts.len() as u32).map(NonterminalId).collect();
    let (mut names, mut nonterminals) = (Names::new(cfg), IdVec::default());
    while let Some(&part) = writer.parts.get_index(nonterminals.len()) {
        let lhs = nonterminals.push(nonterminal(cfg, part, &mut names));
        writer.define(lhs, part);
    }
    Some(with_rules(cfg, nonterminals, writer.rules, starts))
}

fn nonterminal(cfg: &Cfg, part: Part, names: &mut Names) -> Nonterminal {
    match part {
        Part::Start(id) => cfg.nonterminals[id].clone(),
        Part::Phrase(id, from, to) if !cfg.nonterminals[id].is_hidden => {
            let Nonterminal { name, label, place, .. } = cfg.nonterminals[id].clone();
            let unique = names.fresh(&format!("{name}_{from}_{to}"));
            Nonterminal { name: unique, label: label.or(Some(name)), is_hidden: false, place }
        }
        _ => Nonterminal { name: names.numbered("X"), is_hidden: true, ..Nonterminal::default() },
    }
}

impl<'a> Writer<'a> {
    /// The states in which a sentence of `start` can begin and end, with the degree of both.
    fn paths(&self, start: NonterminalId) -> impl Iterator<Item = (u32, u32, f64)> + use<'a> {
        let Self { cfg, machine, chart, .. } = *self;
        machine.starts.iter().flat_map(move |(&from, &first)| {
            chart.ends(start, from).iter().filter_map(move |&to| {
                let last = *machine.accepts.get(&to)?;
                Some((from, to, cfg.algebra.join(Real::new(first), Real::new(last)).to_f64()))
            })
        })
    }

    fn define(&mut self, lhs: NonterminalId, part: Part) {
        let graded = |rhs, degree| Rule { degree, ..Rule::new(lhs, rhs, Place::default()) };
        match part {
            Part::Start(start) => {
                for (from, to, degree) in self.paths(start) {
                    let sentence = self.symbol(Part::Sentence(start, from, to));
                    self.rules.push(graded(vec![sentence], degree));
                }
            }
            Part::Phrase(id, from, to) | Part::Sentence(id, from, to) => {
                let mut rules = self.chart.phrases[&(id, from, to)].clone();
                rules.sort_unstable();
                for rule in rules {
                    let own = &self.cfg.rules[rule];
                    for rhs in self.sides(Item { rule, dot: own.rhs.len(), from, to }) {
                        let message = own.message.clone();
                        self.rules.push(Rule {
                            message,
                            preference: own.preference,
                            place: own.place,
                            ..graded(rhs, own.degree)
                        });
                    }
                }
            }
            Part::Step(from, token, to) => {
                let degree = self.machine.transitions[&(from, token, to)];
                self.rules.push(graded(vec![Symbol::Token(token)], degree));
            }
            Part::Prefix(item) => {
                for rhs in self.sides(item) {
                    self.rules.push(graded(rhs, 1.0));
                }
            }
        }
    }

    /// The right sides for `item`: all but its last symbol, then that.
    fn sides(&mut self, item: Item) -> Vec<Vec<Symbol>> {
        let Self { cfg, chart, .. } = *self;
        let Some(last) = item.dot.checked_sub(1) else { return vec![Vec::new()] };
        let between = |position: usize, from, to| match cfg.rules[item.rule].rhs[position] {
            Symbol::Token(token) => Part::Step(from, token, to),
            Symbol::Nonterminal(id) => Part::Phrase(id, from, to),
        };
        let side = |&middle: &u32| {
            let before = match last {
                0 => None,
                1 => Some(between(0, item.from, middle)),
                _ => Some(Part::Prefix(Item { dot: last, to: middle, ..item })),
            };
            let parts = before.into_iter().chain([between(last, middle, item.to)]);
            parts.map(|part| self.symbol(part)).collect()
        };
        chart.middles[&item].iter().map(side).collect()
    }

    fn symbol(&mut self, part: Part) -> Symbol {
        Symbol::Nonterminal(NonterminalId(self.parts.insert_full(part).0 as u32))
    }
}
