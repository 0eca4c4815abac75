//! The backtracking machine. It makes its choices in the order of Python's `re`.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Extent, Matching};
use crate::{
    base::{Limit, Settings},
    tables::{Instruction, Matchers, NONE, Op},
};

/// Each byte that matchers have reached adds one part in this many to the limit on steps.
const BYTES_PER_LIMIT: u128 = 500_000;

/// How many steps pass between looks at the limit and the cancel flag.
const STEPS_PER_CHECK: u64 = 1 << 16;

/// What outlasts a run: the count of steps, and memory to use again.
#[derive(Default)]
pub struct State {
    steps: u64,
    next_check: u64,
    /// Where the text of a run starts in the input.
    pub origin: usize,
    /// The furthest that any run has got in the input.
    furthest: usize,
    slots: Vec<u32>,
    trail: Vec<Entry>,
}

/// What to do when the machine backtracks this far.
#[derive(Clone, Copy)]
enum Entry {
    /// Undo a [`Op::Save`], and backtrack further.
    Restore { slot: u32, value: u32 },
    /// Take the other way of a fork.
    Resume { address: u32, position: u32 },
    /// Try the next count for the repeat at `address`. `spare` counts are left.
    Recount { address: u32, position: u32, spare: u32 },
}

/// The end of the match of matcher `index` that starts `span` and stays within it.
pub fn run(
    matching: &mut Matching<'_>,
    index: u32,
    text: &str,
    span: Range<usize>,
) -> Result<Option<usize>, Limit> {
    let Matching { matchers, settings, extent, is_provisional, state } = matching;
    let matcher = matchers.list.get(index);
    state.trail.clear();
    state.slots.clear();
    state.slots.resize(matcher.slot_count as usize, NONE);
    state.steps += u64::from(matcher.slot_count);
    let mut machine = Machine {
        matchers,
        settings,
        state,
        text,
        extent: *extent,
        is_provisional,
        address: matcher.entry,
        position: span.start,
        ends_seen: 0,
        depth: 0,
    };
    loop {
        machine.charge()?;
        let instruction = matchers.code.get(machine.address);
        machine.address += 1;
        if instruction.op == Op::Accept && machine.position <= span.end {
            return Ok(Some(machine.position));
        }
        if !machine.execute(instruction) && !machine.backtrack() {
            return Ok(None);
        }
    }
}

struct Machine<'a> {
    matchers: &'a Matchers,
    settings: &'a Settings,
    state: &'a mut State,
    text: &'a str,
    extent: Extent,
    is_provisional: &'a mut bool,
    /// The next instruction.
    address: u32,
    position: usize,
    /// How often it has looked for a character beyond an end of the text.
    ends_seen: u32,
    /// The openers that are not yet closed. No program backtracks over one.
    depth: u32,
}

impl Machine<'_> {
    /// Counts a step, and makes room for the entry that it may add to the trail.
    #[inline]
    fn charge(&mut self) -> Result<(), Limit> {
        let state = &mut *self.state;
        state.steps += 1;
        state.furthest = state.furthest.max(state.origin + self.position);
        if state.steps > state.next_check || state.trail.len() == state.trail.capacity() {
            let most = self.settings.limits.pattern_steps;
            let allowed = u128::from(most) * (BYTES_PER_LIMIT + state.furthest as u128);
            let allowed = u64::try_from(allowed / BYTES_PER_LIMIT).unwrap_or(u64::MAX);
            if state.steps > allowed {
                return Err(Limit::PatternSteps(most));
            }
            state.next_check = allowed.min(state.steps + STEPS_PER_CHECK);
            self.settings.check(2 * size_of_val(&*state.trail))?;
            state.trail.reserve(1);
        }
        Ok(())
    }

    /// Returns whether the instruction succeeds.
    #[inline]
    fn execute(&mut self, instruction: Instruction) -> bool {
        let Instruction { op, subject, target, .. } = instruction;
        let (slot, position) = (subject as usize, self.position as u32);
        match op {
            Op::Accept => return false,
            Op::Take | Op::TakeLazily | Op::Retreat => return self.repeat(instruction),
            Op::Before | Op::NotBefore => {
                let ends_seen = self.ends_seen;
                let is_member = self.is_member(subject, self.next());
                self.see_end(self.position == self.text.len());
                return self.judge(is_member == (op == Op::Before), ends_seen);
            }
            Op::After | Op::NotAfter => {
                let (ends_seen, is_member) =
                    (self.ends_seen, self.is_member(subject, self.previous()));
                self.see_end(self.position == 0 && self.extent == Extent::Excerpt);
                return self.judge(is_member == (op == Op::After), ends_seen);
            }
            Op::Jump => self.address = target,
            Op::Fork => self.state.trail.push(Entry::Resume { address: target, position }),
            Op::ForkLazily => {
                let address = core::mem::replace(&mut self.address, target);
                self.state.trail.push(Entry::Resume { address, position });
            }
            Op::Save => {
                let value = core::mem::replace(&mut self.state.slots[slot], position);
                self.state.trail.push(Entry::Restore { slot: subject, value });
            }
            Op::JumpIfUnmoved if self.state.slots[slot] == position => self.address = target,
            Op::JumpIfUnmoved => {}
            Op::Again | Op::AgainInAnyCase => return self.again(slot, op == Op::AgainInAnyCase),
            // A mark needs no undoing: the machine never comes back into a body that it has left.
            Op::Mark => {
                let mark = [position, self.state.trail.len() as u32, self.ends_seen];
                self.state.slots[slot..slot + 3].copy_from_slice(&mark);
            }
            Op::Cut => self.cut(self.state.slots[slot + 1] as usize),
            Op::AtMark => return self.state.slots[slot] == position,
            Op::Confirm | Op::Refute => {
                self.position = self.state.slots[slot] as usize;
                return self.judge(op == Op::Confirm, self.state.slots[slot + 2]);
            }
            Op::Open => self.depth += 1,
            Op::Close => {
                self.depth -= 1;
                if self.depth == 0 {
                    self.address = target;
                }
            }
        }
        true
    }

    /// Goes back to the latest choice that has another way, and says whether there is one.
    #[inline]
    fn backtrack(&mut self) -> bool {
        self.state.furthest = self.state.furthest.max(self.state.origin + self.position);
        while let Some(entry) = self.state.trail.pop() {
            match entry {
                Entry::Restore { slot, value } => self.state.slots[slot as usize] = value,
                Entry::Resume { address, position } => {
                    (self.address, self.position) = (address, position as usize);
                    return true;
                }
                Entry::Recount { address, position, spare } => {
                    (self.address, self.position) = (address + 1, position as usize);
                    let Instruction { op, subject, .. } = self.matchers.code.get(address);
                    let moved = match op {
                        Op::TakeLazily => self.take_more(subject, spare),
                        _ => self.retreat(1),
                    };
                    if moved > 0 {
                        self.offer_counts(spare - moved);
                        return true;
                    }
                }
            }
        }
        false
    }

    /// Moves by the first count of characters that the instruction allows.
    #[inline]
    fn repeat(&mut self, Instruction { op, subject, min, max, .. }: Instruction) -> bool {
        let count = match op {
            Op::Take => self.take(subject, max),
            Op::TakeLazily => self.take(subject, min),
            _ => self.retreat(min),
        };
        self.state.steps += u64::from(count);
        if count >= min {
            self.offer_counts(if op == Op::Take { count } else { max } - min);
        }
        count >= min
    }

    /// Leaves `spare` more counts to try for the instruction before the next.
    #[inline]
    fn offer_counts(&mut self, spare: u32) {
        if spare > 0 {
            let (address, position) = (self.address - 1, self.position as u32);
            self.state.trail.push(Entry::Recount { address, position, spare });
        }
    }

    /// Takes up to `most` members of `class`, and returns how many.
    #[inline]
    fn take(&mut self, class: u32, most: u32) -> u32 {
        let (class, mut count) = (self.matchers.classes.get(class), 0);
        let mut characters = self.text[self.position..].chars();
        while count < most {
            match characters.next() {
                Some(next) if self.matchers.contains(class, next) => {
                    self.position += next.len_utf8();
                    count += 1;
                }
                other => {
                    self.see_end(other.is_none());
                    break;
                }
            }
        }
        count
    }

    /// Takes one more member of `class` for a lazy repeat, and up to `most` while the next
    /// instruction could only fail. Returns how many.
    #[inline]
    fn take_more(&mut self, class: u32, most: u32) -> u32 {
        let mut count = self.take(class, 1);
        let next = self.matchers.code.get(self.address);
        if count == 1 && next.op == Op::Take && next.min > 0 {
            let [class, wanted] = [class, next.subject].map(|it| self.matchers.classes.get(it));
            for character in self.text[self.position..].chars().take(most as usize - 1) {
                let is_in = |class| self.matchers.contains(class, character);
                if is_in(wanted) || !is_in(class) {
                    break;
                }
                self.position += character.len_utf8();
                count += 1;
            }
            self.state.steps += u64::from(count);
        }
        count
    }

    /// Goes back over up to `most` characters, and returns how many.
    #[inline]
    fn retreat(&mut self, most: u32) -> u32 {
        let passed = self.text[..self.position].chars().rev().take(most as usize);
        let count = passed.fold(0, |count, character| {
            self.position -= character.len_utf8();
            count + 1
        });
        self.see_end(count < most && self.extent == Extent::Excerpt);
        count
    }

    /// Takes the text of the group in `slot`. A group that took no part matches nothing.
    fn again(&mut self, slot: usize, ignores_case: bool) -> bool {
        let (start, end) = (self.state.slots[slot], self.state.slots[slot + 1]);
        let lower = |character: char| character.to_lowercase().next();
        end != NONE
            && self.text[start as usize..end as usize].chars().all(|wanted| {
                self.state.steps += 1;
                let Some(found) = self.next() else {
                    self.see_end(true);
                    return false;
                };
                self.position += found.len_utf8();
                found == wanted || ignores_case && lower(found) == lower(wanted)
            })
    }

    /// Drops the choices above `height`. What was saved there must still be undone.
    fn cut(&mut self, height: usize) {
        let State { trail, steps, .. } = self.state;
        *steps += (trail.len() - height) as u64;
        trail.extract_if(height.., |entry| !matches!(entry, Entry::Restore { .. })).count();
    }

    /// The verdict on a look-around that began when the end had been seen `ends_seen` times.
    fn judge(&mut self, holds: bool, ends_seen: u32) -> bool {
        let is_in_doubt = self.ends_seen != ends_seen;
        *self.is_provisional |= is_in_doubt;
        holds || is_in_doubt && self.extent != Extent::Whole
    }

    fn see_end(&mut self, is_seen: bool) {
        self.ends_seen = self.ends_seen.wrapping_add(is_seen.into());
    }

    fn is_member(&self, class: u32, character: Option<char>) -> bool {
        character.is_some_and(|it| self.matchers.contains(self.matchers.classes.get(class), it))
    }

    fn next(&self) -> Option<char> {
        self.text[self.position..].chars().next()
    }

    fn previous(&self) -> Option<char> {
        self.text[..self.position].chars().next_back()
    }
}
