//! `--format json`: one object a line.

use std::{
    io::{self, Write},
    ops::Range,
};

use flalr_runtime::{Expected, ExpectedKind, Mistake, Permutation, Rejection, Tree};
use serde::{Serialize, Serializer, ser::SerializeMap};

use super::{
    Input, Outcome, Printer, Recovery,
    recovery_json::{self, RepairObject},
};
use crate::{
    commands::parse::{engine::outcome, outcome::Best},
    output::json::{Displayed, Listed, write_line},
};

pub fn write(
    printer: &Printer,
    input: &Input,
    outcome: &Outcome,
    recovery: &Recovery,
    out: &mut impl Write,
) -> io::Result<()> {
    write_line(out, &OutcomeObject { printer, input, outcome, recovery })
}

struct OutcomeObject<'a, 'i> {
    printer: &'a Printer,
    input: &'a Input,
    outcome: &'a Outcome<'i>,
    recovery: &'a Recovery,
}

impl Serialize for OutcomeObject<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        let Self { printer, input, outcome, recovery } = *self;
        outcome_entries(&mut object, printer, input, outcome)?;
        if let Some(repairs) = &recovery.repairs {
            let best = repairs.split_first().map(|(repair, others)| RepairObject {
                repair,
                has_tree: printer.trees > 0,
                alternatives: recovery.lists_all_repairs.then_some(others),
            });
            object.serialize_entry("repair", &best)?;
        }
        if let Some(orders) = &recovery.orders {
            let objects = || orders().map(|order| OrderObject { printer, input, order });
            object.serialize_entry("permutations", &Listed(objects))?;
        }
        if let Some(error) = &recovery.error {
            object.serialize_entry("error", error)?;
        }
        object.end()
    }
}

struct OrderObject<'a> {
    printer: &'a Printer,
    input: &'a Input,
    order: Permutation,
}

impl Serialize for OrderObject<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let parsed = self.order.parse().map(|forest| match self.printer.counts_parses {
            true => Box::new(flalr_toolkit::Parses::from(forest)) as _,
            false => Box::new(Best::from(flalr_toolkit::Parses::from(forest))) as _,
        });
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("input", self.order.text())?;
        if parsed.is_ok() {
            object.serialize_entry("tokens_parsed", &self.order.tokens_parsed())?;
        }
        outcome_entries(&mut object, self.printer, self.input, &outcome(parsed))?;
        object.end()
    }
}

fn outcome_entries<M: SerializeMap>(
    object: &mut M,
    printer: &Printer,
    input: &Input,
    outcome: &Outcome,
) -> Result<(), M::Error> {
    match outcome {
        Outcome::Accepted(parses) => {
            object.serialize_entry("accepted", &true)?;
            // A float that is not finite, as a sum that diverges, becomes null.
            object.serialize_entry("degree", &parses.degree())?;
            object.serialize_entry("log_degree", &(parses.log_degree() + 0.0))?;
            object.serialize_entry("grade", &Displayed(parses.grade()))?;
            if let Some(count) = parses.count() {
                object.serialize_entry("parses", &Displayed(count))?;
            }
            let trees = || parses.trees().take(printer.trees).map(TreeObject);
            object.serialize_entry("trees", &Listed(trees))?;
        }
        Outcome::Rejected(rejection) => {
            no_parse(object)?;
            if printer.counts_parses {
                object.serialize_entry("parses", "0")?;
            }
            rejected(object, input, rejection)?;
            recovery_json::fragments(object, rejection)?;
        }
        Outcome::OverLimit(error) => {
            no_parse(object)?;
            object.serialize_entry("error", error)?;
        }
    }
    Ok(())
}

fn no_parse<M: SerializeMap>(object: &mut M) -> Result<(), M::Error> {
    object.serialize_entry("accepted", &false)?;
    object.serialize_entry("degree", &0.0)?;
    object.serialize_entry("log_degree", &())?;
    object.serialize_entry("grade", "rejected")?;
    object.serialize_entry("trees", &[(); 0])
}

fn rejected<M: SerializeMap>(
    object: &mut M,
    input: &Input,
    rejection: &Rejection,
) -> Result<(), M::Error> {
    object.serialize_entry("message", &format!("{rejection:#}"))?;
    object.serialize_entry("span", &pair(rejection.span()))?;
    object.serialize_entry("line", &input.origin.line.unwrap_or(rejection.line()))?;
    object.serialize_entry("column", &rejection.column())?;
    object.serialize_entry("tokens_parsed", &rejection.tokens_parsed())?;
    if let Some(unmet) = rejection.unmet_context() {
        let contexts: Vec<_> = unmet.contexts().collect();
        let unmet = serde_json::json!({"symbol": unmet.symbol(), "contexts": contexts});
        object.serialize_entry("unmet_context", &unmet)?;
    }
    let expected: Vec<_> = rejection.expected().collect();
    object.serialize_entry("expected", &Listed(|| expected.iter().map(Expected::name)))?;
    object.serialize_entry("expected_tokens", &Listed(|| expected.iter().map(ExpectedObject)))
}

pub fn pair(span: Range<usize>) -> [usize; 2] {
    [span.start, span.end]
}

pub struct TreeObject<'i>(pub Tree<'i>);

impl Serialize for TreeObject<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (tree, mistakes) = (&self.0, self.0.mistakes());
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("degree", &tree.degree())?;
        object.serialize_entry("log_degree", &(tree.log_degree() + 0.0))?;
        object.serialize_entry("root_degree", &tree.root().own_degree())?;
        object.serialize_entry("brackets", &Displayed(tree))?;
        object.serialize_entry("mistakes", &Listed(|| mistakes.iter().map(MistakeObject)))?;
        object.end()
    }
}

pub struct MistakeObject<'a>(pub &'a Mistake);

impl Serialize for MistakeObject<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("span", &pair(self.0.span()))?;
        object.serialize_entry("degree", &self.0.degree())?;
        object.serialize_entry("message", &self.0.message())?;
        object.serialize_entry("symbol", &self.0.symbol())?;
        object.serialize_entry("rule", &self.0.rule().map(Displayed))?;
        object.end()
    }
}

struct ExpectedObject<'a, 'r>(&'a Expected<'r>);

impl Serialize for ExpectedObject<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let kind = match self.0.kind() {
            ExpectedKind::Literal => "literal",
            ExpectedKind::End => "end",
            _ => "named",
        };
        serializer.collect_map([("kind", kind), ("name", self.0.name())])
    }
}
