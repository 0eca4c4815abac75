//! A pattern's tree to instructions.

use flalr_runtime::tables::{Instruction, NONE, Op};
use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashMap;

use super::{Classes, first_bytes::first_characters};
use crate::pattern::{Look, Node, Repeat};

/// The slots that [`Op::Mark`] writes.
const MARK_SLOTS: u32 = 3;

/// Appends the program of `root` to `code`, and returns how many slots it needs. Fails if `code`
/// would get more than `most` instructions.
pub fn compile(
    root: &Node,
    code: &mut Vec<Instruction>,
    classes: &mut Classes,
    most: usize,
) -> Option<u32> {
    let mut program = Program { code, classes, most, slot_count: 0, groups: FxHashMap::default() };
    program.reserve_groups(root);
    program.node(root)?;
    program.emit(Op::Accept, 0);
    Some(program.slot_count)
}

struct Program<'a> {
    code: &'a mut Vec<Instruction>,
    classes: &'a mut Classes,
    most: usize,
    slot_count: u32,
    /// The first of two slots for each group that is referred to.
    groups: FxHashMap<u32, u32>,
}

impl Program<'_> {
    fn reserve_groups(&mut self, node: &Node) {
        if let Node::Backreference(reference) = node
            && !self.groups.contains_key(&reference.group)
        {
            let slot = self.slots(2);
            self.groups.insert(reference.group, slot);
        }
        node.children().iter().for_each(|child| self.reserve_groups(child));
    }

    fn node(&mut self, node: &Node) -> Option<()> {
        match node {
            Node::Class(class) => self.take(class, Repeat { min: 1, max: Some(1), is_lazy: false }),
            Node::Sequence(parts) => parts.iter().try_for_each(|part| self.node(part))?,
            Node::Choice(branches) => self.choice(branches)?,
            Node::Repeat(repeat, body) => match &**body {
                Node::Class(class) => self.take(class, *repeat),
                _ => self.repeat(*repeat, body)?,
            },
            Node::Group(number, body) => {
                let slot = self.groups.get(number).copied();
                slot.map(|slot| self.emit(Op::Save, slot));
                self.node(body)?;
                slot.map(|slot| self.emit(Op::Save, slot + 1));
            }
            Node::Backreference(reference) => {
                let op = if reference.ignores_case { Op::AgainInAnyCase } else { Op::Again };
                self.emit(op, self.groups[&reference.group]);
            }
            Node::Look(look, body) => match &**body {
                Node::Class(class) => self.peek(*look, class),
                _ => self.look(*look, body)?,
            },
            Node::Atomic(body) => {
                let mark = self.slots(MARK_SLOTS);
                self.emit(Op::Mark, mark);
                self.node(body)?;
                self.emit(Op::Cut, mark);
            }
            Node::Nested(delimiters) => self.nested(&delimiters[0], &delimiters[1])?,
        }
        (self.code.len() <= self.most).then_some(())
    }

    fn take(&mut self, class: &ClassUnicode, Repeat { min, max, is_lazy }: Repeat) {
        let (op, subject) = (if is_lazy { Op::TakeLazily } else { Op::Take }, self.class(class));
        self.code.push(Instruction { op, subject, target: 0, min, max: max.unwrap_or(NONE) });
    }

    fn choice(&mut self, branches: &[Node]) -> Option<()> {
        let (last, others) = branches.split_last().expect("a choice has branches");
        let mut exits = Vec::new();
        for branch in others {
            let fork = self.emit(Op::Fork, 0);
            self.node(branch)?;
            exits.push(self.emit(Op::Jump, 0));
            self.land([fork]);
        }
        self.node(last)?;
        self.land(exits);
        Some(())
    }

    /// Counted turns are written out. As in Python, an optional turn that takes nothing is the last.
    fn repeat(&mut self, Repeat { min, max, is_lazy }: Repeat, body: &Node) -> Option<()> {
        for _ in 0..min {
            let len = self.code.len();
            self.node(body)?;
            // The limit on size would never stop an empty body.
            if self.code.len() == len {
                break;
            }
        }
        let turn_start = (body.width().min == 0).then(|| self.slots(1));
        let (first, mut exits) = (self.code.len(), Vec::new());
        for _ in 0..max.map_or(1, |max| max - min) {
            exits.push(self.emit(if is_lazy { Op::ForkLazily } else { Op::Fork }, 0));
            turn_start.map(|slot| self.emit(Op::Save, slot));
            self.node(body)?;
            exits.extend(turn_start.map(|slot| self.emit(Op::JumpIfUnmoved, slot)));
        }
        if max.is_none() {
            self.jump_back(first);
        }
        self.land(exits);
        Some(())
    }

    fn peek(&mut self, Look { is_behind, is_negated }: Look, class: &ClassUnicode) {
        let op = match (is_behind, is_negated) {
            (false, false) => Op::Before,
            (false, true) => Op::NotBefore,
            (true, false) => Op::After,
            (true, true) => Op::NotAfter,
        };
        let class = self.class(class);
        self.emit(op, class);
    }

    /// A look-behind steps back as far as its body can be wide, and matches forwards from there.
    fn look(&mut self, Look { is_behind, is_negated }: Look, body: &Node) -> Option<()> {
        let verdict =
            |has_matched| if has_matched == is_negated { Op::Refute } else { Op::Confirm };
        let mark = self.slots(MARK_SLOTS);
        self.emit(Op::Mark, mark);
        let fork = self.emit(Op::Fork, 0);
        if is_behind {
            let (min, max) = (body.width().min, body.width().max.unwrap_or(NONE));
            self.code.push(Instruction { op: Op::Retreat, min, max, ..Instruction::default() });
        }
        self.node(body)?;
        if is_behind {
            self.emit(Op::AtMark, mark);
        }
        self.emit(Op::Cut, mark);
        self.emit(verdict(true), mark);
        let exit = self.emit(Op::Jump, 0);
        self.land([fork]);
        self.emit(verdict(false), mark);
        self.land([exit]);
        Some(())
    }

    /// Each turn takes a delimiter or other text, and its choices are cut when the next begins.
    fn nested(&mut self, opener: &Node, closer: &Node) -> Option<()> {
        let mark = self.slots(MARK_SLOTS);
        self.emit(Op::Mark, mark);
        self.node(opener)?;
        self.emit(Op::Open, 0);
        let turn = self.emit(Op::Cut, mark);
        // Where one delimiter starts the other, the longer is meant.
        let mut delimiters = [(closer, Op::Close), (opener, Op::Open)];
        delimiters.sort_by_key(|(delimiter, _)| std::cmp::Reverse(delimiter.width().max));
        let (mut plain, mut exit) = (ClassUnicode::empty(), None);
        for (delimiter, op) in delimiters {
            plain.union(&first_characters(delimiter));
            let fork = self.emit(Op::Fork, 0);
            self.node(delimiter)?;
            let count = self.emit(op, 0);
            exit = exit.or((op == Op::Close).then_some(count));
            self.jump_back(turn);
            self.land([fork]);
        }
        plain.negate();
        let mut any = ClassUnicode::empty();
        any.negate();
        self.node(&Node::Class(any))?;
        self.take(&plain, Repeat { min: 0, max: None, is_lazy: false });
        self.jump_back(turn);
        self.land(exit);
        self.emit(Op::Cut, mark);
        Some(())
    }

    /// Returns the new instruction's address.
    fn emit(&mut self, op: Op, subject: u32) -> usize {
        self.code.push(Instruction { op, subject, ..Instruction::default() });
        self.code.len() - 1
    }

    fn jump_back(&mut self, target: usize) {
        let jump = self.emit(Op::Jump, 0);
        self.code[jump].target = target as u32;
    }

    /// Makes the instructions at `addresses` lead to the next one that is added.
    fn land(&mut self, addresses: impl IntoIterator<Item = usize>) {
        let next = self.code.len() as u32;
        addresses.into_iter().for_each(|address| self.code[address].target = next);
    }

    /// The first of `count` new slots.
    fn slots(&mut self, count: u32) -> u32 {
        self.slot_count += count;
        self.slot_count - count
    }

    fn class(&mut self, class: &ClassUnicode) -> u32 {
        let ranges = class.iter().map(|range| (range.start(), range.end()));
        self.classes.insert_full(ranges.collect()).0 as u32
    }
}
