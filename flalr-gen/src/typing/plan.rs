//! Says what each rule does.

use indexmap::IndexMap;

use super::{
    Call, Carrier, Parameter, Plan, Step, Work,
    demand::is_unit,
    needs::needs,
    types::{self, Typed, Types},
};
use crate::{
    diagnostics::Diagnostic,
    ir::{Cfg, IdVec, NonterminalId, Rule, Symbol},
    lower::{Annotations, Origin, RuleCode},
    syntax::{
        Code, Kind,
        ast::{Action, Bound, Repeat},
    },
};

pub struct Planner<'a> {
    cfg: &'a Cfg,
    annotations: &'a Annotations,
    types: &'a Types<'a>,
    stacks: Vec<Code>,
    stack_of: IdVec<NonterminalId, Option<usize>>,
}

impl<'a> Planner<'a> {
    pub fn new(
        cfg: &'a Cfg,
        annotations: &'a Annotations,
        types: &'a Types,
        is_demanded: &IdVec<NonterminalId, bool>,
    ) -> Typed<Self> {
        let mut stacks = IndexMap::<Vec<(Kind, String)>, Code>::new();
        let mut stack_of = IdVec::default();
        for (id, &is_demanded) in is_demanded.enumerate() {
            let ty = is_demanded.then(|| types.of(Symbol::Nonterminal(id))).transpose()?;
            stack_of.push(ty.map(|ty| {
                let entry = stacks.entry(ty.iter().map(|l| (l.kind, l.text.clone())).collect());
                let stack = entry.index();
                entry.or_insert(ty);
                stack
            }));
        }
        Ok(Self { cfg, annotations, types, stacks: stacks.into_values().collect(), stack_of })
    }

    pub fn plan(self) -> Result<Plan, Vec<Diagnostic>> {
        let (mut steps, mut faults) = (Vec::new(), Vec::new());
        for (id, rule) in self.cfg.rules.enumerate() {
            match self.step(rule, &self.annotations.rules[id]) {
                Ok(step) => steps.extend(step.map(|step| (id, step))),
                Err(fault) => faults.push(fault),
            }
        }
        if !faults.is_empty() {
            return Err(faults);
        }
        let starts = self.cfg.starts.iter().copied().map(Symbol::Nonterminal);
        let starts = starts.map(|start| Ok((self.types.of(start)?, self.carrier(start))));
        let starts: Vec<_> = starts.collect::<Typed<_>>()?;
        let carriers: Vec<_> = starts.iter().map(|&(_, carrier)| carrier).collect();
        let needs = needs(self.cfg, &steps, &carriers);
        Ok(Plan { starts, steps, stacks: self.stacks, needs })
    }

    fn carrier(&self, symbol: Symbol) -> Carrier {
        match (symbol, self.types.is_text(symbol)) {
            (Symbol::Token(_), true) => Carrier::Token,
            (Symbol::Token(token), false) => Carrier::Own(token),
            (Symbol::Nonterminal(_), true) => Carrier::Phrase,
            (Symbol::Nonterminal(id), false) => {
                self.stack_of[id].map_or(Carrier::Nothing, Carrier::Stack)
            }
        }
    }

    fn step(&self, rule: &Rule, code: &RuleCode) -> Typed<Option<Step>> {
        let children: Vec<_> = rule.rhs.iter().map(|&symbol| self.carrier(symbol)).collect();
        let target = self.stack_of[rule.lhs];
        let work = match &code.action {
            Some(action) => Work::Call(self.call(rule, code, action)?),
            None => {
                Some(self.implied_work(rule)?).filter(|_| target.is_some()).unwrap_or(Work::Unit)
            }
        };
        let is_idle = match (&work, target) {
            (Work::Tuple, Some(stack)) => children == [Carrier::Stack(stack)],
            (Work::Call(call), Some(stack)) => only_passes_on(call, &children, stack),
            (Work::Unit, None) => !children.iter().any(|child| matches!(child, Carrier::Stack(_))),
            _ => false,
        };
        Ok((!is_idle).then_some(Step { rhs: rule.rhs.clone(), children, work, target }))
    }

    fn call(&self, rule: &Rule, code: &RuleCode, action: &Action) -> Typed<Call> {
        let parameters = code.bindings.iter().map(|binding| {
            let ty = match binding.bound {
                Bound::Child(child) => self.types.of(rule.rhs[child])?,
                Bound::Span => types::span(),
                Bound::Text => types::text(),
                Bound::Degree => types::degree(),
            };
            Ok(Parameter { pattern: binding.pattern.clone(), ty, bound: binding.bound })
        });
        let block = match &self.annotations.origins[rule.lhs] {
            Origin::Named { arguments, .. } => self.types.substitute(&action.block, arguments)?,
            _ => unreachable!("a helper has no actions"),
        };
        Ok(Call {
            parameters: parameters.collect::<Typed<_>>()?,
            ty: self.types.of(Symbol::Nonterminal(rule.lhs))?,
            block,
            is_fallible: action.is_fallible,
        })
    }

    /// What a rule with no action does.
    fn implied_work(&self, rule: &Rule) -> Typed<Work> {
        let recurses = rule.rhs.first() == Some(&Symbol::Nonterminal(rule.lhs));
        Ok(match &self.annotations.origins[rule.lhs] {
            _ if is_unit(rule.lhs, self.annotations) => Work::Unit,
            Origin::Named { .. } => self.check_passing(rule).map(|()| Work::Tuple)?,
            Origin::Group => Work::Tuple,
            Origin::AnyOrder { parts, present } => {
                let at = present.iter().position(|part| rule.rhs.first() == Some(part));
                at.map_or(Work::LeftOut(parts.len()), |at| Work::Insert { at, len: parts.len() })
            }
            Origin::Repeat(Repeat::Optional, _) if rule.rhs.is_empty() => Work::None,
            Origin::Repeat(Repeat::Optional, _) => Work::Some,
            Origin::Repeat(..) if rule.rhs.is_empty() => Work::EmptyList,
            Origin::Repeat(..) if recurses => Work::Append,
            Origin::Repeat(..) => Work::NewList,
        })
    }

    /// A typed rule can do without an action if it passes on a lone symbol of its own type.
    fn check_passing(&self, rule: &Rule) -> Typed<()> {
        let ty = self.types.of(Symbol::Nonterminal(rule.lhs))?;
        if let [only] = *rule.rhs
            && types::reads_the_same(&ty, &self.types.of(only)?)
        {
            return Ok(());
        }
        let (lhs, ty) = (&self.cfg.nonterminals[rule.lhs], types::show(&ty));
        Err(Diagnostic::new(rule.place, format!("missing action: `{}` needs a value", lhs.name))
            .label(lhs.place, format!("its type is `{ty}`"))
            .help("add `=> { … }`; only a lone symbol of the same type is passed on without one"))
    }
}

/// Whether `call` is `x:X => { x }`, for the only child on a stack, and that the target's.
fn only_passes_on(call: &Call, children: &[Carrier], target: usize) -> bool {
    let ([parameter], [_, returned, _]) = (&call.parameters[..], &call.block[..]) else {
        return false;
    };
    let stacks = children.iter().filter(|child| matches!(child, Carrier::Stack(_)));
    !call.is_fallible
        && matches!(&parameter.pattern[..], [name] if name.text == returned.text && name.text != "_")
        && matches!(parameter.bound, Bound::Child(child) if children[child] == Carrier::Stack(target))
        && stacks.count() == 1
}
