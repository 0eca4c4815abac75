//! Conflicts in words.

use std::fmt::{self, Formatter};

use super::{Cause, Choice, Conflict, Conflicts};
use crate::names::DOT;

/// How many tokens of a conflict, and items of a shift, are listed.
const MOST_LISTED: usize = 8;

impl fmt::Display for Conflicts {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.explained.iter().try_for_each(|conflict| writeln!(f, "{conflict}"))?;
        if self.unexplained > 0 {
            let (rest, total) = (self.unexplained, self.total);
            write!(f, "{rest} of the {total} conflicts are not explained: ")?;
            writeln!(f, "raise `--max-conflicts` or `Limits::conflicts`.")?;
        }
        if self.total > 0 {
            writeln!(
                f,
                "Conflicts are legal: the parser follows every action and returns every parse."
            )?;
            writeln!(f, "`%expect {};` makes a change in their number an error.", self.total)?;
        }
        Ok(())
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let listed = self.tokens[..self.tokens.len().min(MOST_LISTED)].join(" ");
        write!(f, "{} conflict in state {} on {listed}", self.kind(), self.state)?;
        if self.tokens.len() > MOST_LISTED {
            write!(f, " and {} more", self.tokens.len() - MOST_LISTED)?;
        }
        let token = &self.tokens[0];
        let input =
            self.input.as_deref().map_or("too long to show".to_owned(), |it| before(it, token));
        writeln!(f, "\n  shortest input: {input}")?;
        writeln!(f, "  on the stack:   {}", before(&self.stack, token))?;
        self.choices.iter().try_for_each(|choice| self.write_choice(f, choice))?;

        writeln!(f, "\n  {}", self.verdict())?;
        if let Some(example) = &self.example {
            let mut words = example.sentence.clone();
            words.insert(example.position, DOT.to_owned());
            writeln!(f, "      {}", words.join(" "))?;
            let labels = example.trees.each_ref().map(|tree| self.choices[tree.choice].label());
            let width = labels[0].len().max(labels[1].len());
            for (label, tree) in labels.iter().zip(&example.trees) {
                writeln!(f, "      {label:width$}  {}", tree.abridged)?;
            }
        }
        writeln!(f, "  Ways out:")?;
        self.remedies
            .iter()
            .zip(1..)
            .try_for_each(|(remedy, number)| writeln!(f, "    {number}. {remedy}"))
    }
}

/// `words`, the dot and `token`.
fn before(words: &[String], token: &str) -> String {
    words.iter().map(String::as_str).chain([DOT, token]).collect::<Vec<_>>().join(" ")
}

impl Choice {
    /// The action as the tables show it.
    fn label(&self) -> String {
        match (self.action, &self.items[..]) {
            ("reduce", [item]) => format!("reduce {}", item.rule.0),
            (action, _) => action.to_owned(),
        }
    }
}

impl Conflict {
    fn write_choice(&self, f: &mut Formatter, choice: &Choice) -> fmt::Result {
        writeln!(f)?;
        if choice.items.is_empty() {
            writeln!(f, "  {}", choice.action)?;
        }
        for item in choice.items.iter().take(MOST_LISTED) {
            let location = item.location.as_ref().map(|location| format!("  ({location})"));
            writeln!(f, "  {}:  {}{}", choice.label(), item.text, location.unwrap_or_default())?;
        }
        if choice.items.len() > MOST_LISTED {
            writeln!(f, "          and {} more items", choice.items.len() - MOST_LISTED)?;
        }
        if let Some(input) = &choice.own_input {
            writeln!(
                f,
                "    is right only after another input, such as: {}",
                before(input, &self.tokens[0])
            )?;
        } else if choice.derivation.is_empty() && self.cause == Cause::FollowSets {
            writeln!(f, "    is never right before {} in this state", self.tokens[0])?;
        }
        choice.derivation.iter().try_for_each(|line| writeln!(f, "      {line}"))
    }

    /// The cause in a sentence.
    pub fn verdict(&self) -> &'static str {
        match self.cause {
            Cause::Grammar if self.example.is_some() => {
                "The grammar is ambiguous. This sentence has two parses:"
            }
            Cause::Grammar => {
                "One token of lookahead cannot decide here. The search found no sentence with two parses."
            }
            Cause::Merging => {
                "This conflict comes only from merging states: no input makes both actions right."
            }
            Cause::FollowSets => {
                "This conflict comes only from SLR's use of FOLLOW sets for lookaheads."
            }
            Cause::Duplicates => "These rules are duplicates, and give one parse.",
            Cause::Unknown => "The search ran out of steps before it found the cause.",
        }
    }
}

pub(super) fn remedies(conflict: &Conflict) -> Vec<String> {
    let token = &conflict.tokens[0];
    let precedence = format!(
        "Give the reduced rule and {token} a precedence: `%left` reduces, `%right` shifts, and a later declaration wins."
    );
    let precedence = (conflict.choices[0].action == "shift").then_some(precedence.as_str());
    let harmless = "Keep it: the wrong branch dies by itself, and costs only time.";
    let more_steps = "Search further with `--max-conflict-steps` or `Limits::conflict_steps`.";
    let remedies = match conflict.cause {
        Cause::Grammar if conflict.example.is_some() => {
            let ranking =
                "Keep both parses, and rank them by giving the less likely rule a lower degree.";
            precedence
                .into_iter()
                .chain([ranking, "Rewrite the rules so that only one derives this sentence."])
                .collect()
        }
        Cause::Grammar => {
            let keep = "Keep it: the parser follows both actions until the input decides.";
            let inline = "Put off the choice: write the reduced rule's symbols out where its left side is used.";
            [keep, inline].into_iter().chain(precedence).chain([more_steps]).collect()
        }
        Cause::Merging => vec![
            "Use canonical LR(1), with `%method lr1;` or `--method lr1`.",
            "Keep the states apart: give one of the two uses a nonterminal of its own.",
            harmless,
        ],
        Cause::FollowSets => {
            vec!["Use LALR(1), with `%method lalr;` or `--method lalr`.", harmless]
        }
        Cause::Duplicates => vec!["Remove all but one of them."],
        Cause::Unknown => vec![more_steps],
    };
    remedies.into_iter().map(str::to_owned).collect()
}
