//! `--format json`: one object a line.

use std::{
    io::{self, Write},
    ops::Range,
};

use flalr_runtime::{Expected, ExpectedKind, Mistake, Rejection, Tree};
use serde::{Serialize, Serializer, ser::SerializeMap};

use super::{Input, Outcome, Printer};
use crate::output::json::{Displayed, Listed, write_line};

pub fn write(
    printer: &Printer,
    input: &Input,
    outcome: &Outcome,
    out: &mut impl Write,
) -> io::Result<()> {
    write_line(out, &OutcomeObject { printer, input, outcome })
}

struct OutcomeObject<'a, 'i> {
    printer: &'a Printer,
    input: &'a Input,
    outcome: &'a Outcome<'i>,
}

impl Serialize for OutcomeObject<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut object = serializer.serialize_map(None)?;
        match self.outcome {
            Outcome::Accepted(parses) => {
                object.serialize_entry("accepted", &true)?;
                // A float that is not finite, as a sum that diverges, becomes null.
                object.serialize_entry("degree", &parses.degree())?;
                object.serialize_entry("log_degree", &(parses.log_degree() + 0.0))?;
                object.serialize_entry("grade", &Displayed(parses.grade()))?;
                if let Some(count) = parses.count() {
                    object.serialize_entry("parses", &Displayed(count))?;
                }
                let trees = || parses.trees().take(self.printer.trees).map(TreeObject);
                object.serialize_entry("trees", &Listed(trees))?;
            }
            Outcome::Rejected(rejection) => {
                no_parse(&mut object)?;
                if self.printer.counts_parses {
                    object.serialize_entry("parses", "0")?;
                }
                rejected(&mut object, self.input, rejection)?;
            }
            Outcome::OverLimit(error) => {
                no_parse(&mut object)?;
                object.serialize_entry("error", error)?;
            }
        }
        object.end()
    }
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
    let expected: Vec<_> = rejection.expected().collect();
    object.serialize_entry("expected", &Listed(|| expected.iter().map(Expected::name)))?;
    object.serialize_entry("expected_tokens", &Listed(|| expected.iter().map(ExpectedObject)))
}

fn pair(span: Range<usize>) -> [usize; 2] {
    [span.start, span.end]
}

struct TreeObject<'i>(Tree<'i>);

impl Serialize for TreeObject<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (tree, mistakes) = (&self.0, self.0.mistakes());
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("degree", &tree.degree())?;
        object.serialize_entry("log_degree", &(tree.log_degree() + 0.0))?;
        object.serialize_entry("root_degree", &tree.root().degree())?;
        object.serialize_entry("brackets", &Displayed(tree))?;
        object.serialize_entry("mistakes", &Listed(|| mistakes.iter().map(MistakeObject)))?;
        object.end()
    }
}

struct MistakeObject<'a>(&'a Mistake);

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
