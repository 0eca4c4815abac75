//! From a derivation in a normal form back to a tree of the user's rules.

use flalr_runtime::{
    Limit,
    source::Source,
    tree::{FlatBuilder, FlatNode},
};

use super::{
    Normal,
    chomsky::{Chomsky, RuleAt},
    greibach::Greibach,
    trace::{Piece, Trace},
};

/// One use of a rule. A derivation is a list of these, parents first and then from left to right.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub rule: RuleAt,
    /// The token of the rule, if it has one.
    pub token: Option<FlatNode>,
}

impl Normal {
    /// The user's tree for a `derivation` from the start symbol at `start`; with no steps, that of
    /// the empty input.
    pub fn restore(
        &self,
        start: usize,
        derivation: Vec<Step>,
        source: &Source<'_>,
    ) -> Result<Vec<FlatNode>, Limit> {
        let chomsky = &self.chomsky;
        let mut writer = Writer { chomsky, source, tree: FlatBuilder::default(), len: 0 };
        if derivation.is_empty() {
            chomsky.empties[start].map_or(Ok(()), |empty| writer.write(empty.trace))?;
        }
        let derivation = match &self.greibach {
            Some(greibach) => to_chomsky(greibach, derivation),
            None => derivation,
        };
        // What each open rule has yet to write, and whether it is on its last child.
        let mut open: Vec<(Trace, bool)> = Vec::new();
        for Step { rule, token } in derivation {
            let frame = chomsky.frame(rule);
            writer.write(frame.before)?;
            open.push((frame.after, token.is_some()));
            let Some(token) = token else { continue };
            writer.tree.token(token);
            while let Some((after, _)) = open.pop_if(|(_, is_on_last)| *is_on_last) {
                writer.write(after)?;
            }
            open.last_mut().into_iter().for_each(|(_, is_on_last)| *is_on_last = true);
        }
        Ok(writer.tree.finish())
    }
}

/// Undoes the left-corner transform.
///
/// `A/B -> a C/E A/D` stands for `E -> a`, what `C/E` stands for, `D -> B C`, and what `A/D` stands
/// for: the Chomsky derivation, children first.
fn to_chomsky(greibach: &Greibach, derivation: Vec<Step>) -> Vec<Step> {
    let mut children_first = Vec::new();
    // The binary rules that wait for their `C/E` to end, and whether an `A/D` follows each.
    let mut waiting = Vec::new();
    for Step { rule: RuleAt(lhs, position), token } in derivation {
        let making = greibach.makings[lhs][position as usize];
        let children = greibach.rules[lhs][position as usize].children;
        children_first.push(Step { rule: making.lexical, token });
        waiting.push((making.binary, children[usize::from(making.has_inner)].is_some()));
        while !making.has_inner
            && let Some((binary, has_outer)) = waiting.pop()
        {
            children_first.extend(binary.map(|rule| Step { rule, token: None }));
            if has_outer {
                break;
            }
        }
    }
    parents_first(&children_first)
}

fn parents_first(children_first: &[Step]) -> Vec<Step> {
    // A binary rule's second child is just before it, and its first just before that subtree.
    let mut sizes: Vec<usize> = Vec::with_capacity(children_first.len());
    let children = |index: usize, sizes: &[usize]| [index - 1, index - 1 - sizes[index - 1]];
    for (index, step) in children_first.iter().enumerate() {
        let below = || children(index, &sizes).iter().map(|&child| sizes[child]).sum();
        sizes.push(1 + if step.token.is_some() { 0 } else { below() });
    }
    let mut steps = Vec::with_capacity(children_first.len());
    let mut pending = Vec::from_iter(children_first.len().checked_sub(1));
    while let Some(index) = pending.pop() {
        steps.push(children_first[index]);
        if children_first[index].token.is_none() {
            pending.extend(children(index, &sizes));
        }
    }
    steps
}

struct Writer<'a> {
    chomsky: &'a Chomsky,
    source: &'a Source<'a>,
    tree: FlatBuilder,
    len: usize,
}

impl Writer<'_> {
    fn write(&mut self, trace: Trace) -> Result<(), Limit> {
        let traces = &self.chomsky.traces;
        self.len = self.len.saturating_add(traces.len(trace));
        self.source.settings().check(self.len.saturating_mul(size_of::<FlatNode>()))?;
        let mut pending = vec![trace];
        while let Some(trace) = pending.pop() {
            match traces.piece(trace) {
                Piece::Empty => {}
                Piece::Rule(rule) => {
                    self.tree.rule(rule.0, self.source.grammar().rules.get(rule.0).rhs.len);
                }
                Piece::Pair(first, second) => pending.extend([second, first]),
            }
        }
        Ok(())
    }
}
