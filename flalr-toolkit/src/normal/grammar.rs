//! A normal form as a grammar of its own.

use flalr_gen::{
    diagnostics::Diagnostic,
    ir::{self, Cfg, Id, IdVec, Nonterminal, NonterminalId, Place, Symbol},
};
use flalr_runtime::{Algebra, base::real::Real};

use super::{Normal, chomsky::RuleAt, trace::Trace, weight::Weight};
use crate::rewrite::{Names, with_rules};

/// The grammar of `normal`, which is a form of `cfg`. A rule keeps the message of the weakest rule
/// that went into it and has one.
pub(super) fn build(cfg: &Cfg, normal: &Normal, algebra: Algebra) -> Result<Cfg, Diagnostic> {
    let messenger = normal.chomsky.traces.messengers(cfg);
    let rule = |lhs, rhs, weight: Weight, traces: &[Trace]| {
        let degree = if algebra == Algebra::Min { weight.degree } else { weight.degree.tidy() };
        if degree < Real::new(f64::MIN_POSITIVE) {
            return Err(too_small(degree));
        }
        let message = messenger(traces).and_then(|rule| cfg.rules[rule].message.clone());
        let plain = ir::Rule::new(lhs, rhs, Place::default());
        Ok(ir::Rule { degree: degree.to_f64(), message, ..plain })
    };
    let rules_of = |id: NonterminalId, lhs| {
        normal.rules()[id].iter().enumerate().map(move |(position, own)| {
            let children = own.children.into_iter().flatten().map(Symbol::Nonterminal);
            let rhs = own.token.map(Symbol::Token).into_iter().chain(children).collect();
            rule(lhs, rhs, own.weight, &traces(normal, RuleAt(id, position as u32)))
        })
    };

    let mut names = Names::new(cfg);
    let mut nonterminals = name_nonterminals(cfg, normal, &mut names);
    let mut is_used = vec![false; nonterminals.len()];
    for child in normal.rules().iter().flatten().flat_map(|rule| rule.children).flatten() {
        is_used[child.index()] = true;
    }
    let (mut starts, mut rules) = (Vec::new(), Vec::new());
    let mut is_written = vec![false; nonterminals.len()];
    for (&solid, empty) in normal.starts().iter().zip(&normal.chomsky.empties) {
        let mut start = solid;
        if empty.is_some() && is_used[solid.index()] {
            start = nonterminals.push(nonterminals[solid].clone());
            nonterminals[solid] =
                named(names.fresh(&format!("{}_nonempty", nonterminals[solid].name)));
        } else {
            is_written[solid.index()] = true;
        }
        starts.push(start);
        rules.extend(rules_of(solid, start));
        rules.extend(empty.map(|empty| rule(start, Vec::new(), empty.weight, &[empty.trace])));
    }
    let others = normal.rules().ids().filter(|id| !is_written[id.index()]);
    rules.extend(others.flat_map(|id| rules_of(id, id)));
    let rules = rules.into_iter().collect::<Result<_, _>>()?;
    Ok(Cfg { algebra, ..with_rules(cfg, nonterminals, rules, starts) })
}

/// What a rule of `normal` writes of the user's tree.
fn traces(normal: &Normal, at: RuleAt) -> Vec<Trace> {
    let sources = match &normal.greibach {
        None => [Some(at), None],
        Some(greibach) => {
            let making = greibach.makings[at.0][at.1 as usize];
            [Some(making.lexical), making.binary]
        }
    };
    let frames = sources.into_iter().flatten().map(|at| normal.chomsky.frame(at));
    frames.flat_map(|frame| [frame.before, frame.after]).collect()
}

fn name_nonterminals(
    cfg: &Cfg,
    normal: &Normal,
    names: &mut Names,
) -> IdVec<NonterminalId, Nonterminal> {
    let is_word = |text: &str| text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let name = |origin: &Symbol| match *origin {
        Symbol::Token(token) if is_word(&cfg.tokens[token].name) => {
            named(names.fresh(&format!("T_{}", cfg.tokens[token].name)))
        }
        Symbol::Token(_) => named(names.numbered("T")),
        Symbol::Nonterminal(id) => match cfg.nonterminals.get(id) {
            Some(own) if !own.is_hidden || cfg.starts.contains(&id) => own.clone(),
            _ => named(names.numbered("X")),
        },
    };
    let chomsky: IdVec<NonterminalId, _> = normal.chomsky.origins.iter().map(name).collect();
    let Some(greibach) = &normal.greibach else { return chomsky };
    let remainders = greibach.remainders.iter().map(|remainder| {
        let whole = &chomsky[remainder.whole];
        match remainder.corner {
            None => whole.clone(),
            Some(corner) => {
                named(names.fresh(&format!("{}_after_{}", whole.name, chomsky[corner].name)))
            }
        }
    });
    remainders.collect()
}

fn named(name: String) -> Nonterminal {
    Nonterminal { name, ..Nonterminal::default() }
}

fn too_small(degree: Real) -> Diagnostic {
    let power = (degree.ln() / std::f64::consts::LN_10).round();
    let message = format!("a rule would have a degree near 1e{power}, which is too small to write");
    Diagnostic::new(Place::default(), message)
        .help("raise the smallest degrees; `--engine descent` parses with such degrees as they are")
}
