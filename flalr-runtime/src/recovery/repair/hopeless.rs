//! Shows that no repair exists, on input that is too long for the chart.
//!
//! Costs do not matter to that question. And if tokens may be deleted, only the earliest place at
//! which a phrase can end matters, since any later one can be had by deleting. Likewise, if any token
//! may be inserted, only the furthest matters. So one number for each part and start is enough.
//!
//! Each test allows edits that may be switched off, and ignores precedence and contexts. That only
//! adds repairs, so if a test finds none there are none.

use alloc::{collections::BinaryHeap, vec::Vec};

use super::chart::Rules;
use crate::{
    base::{EditKind, Limit, key_map::KeyMap},
    recovery::problem::{NEVER, Problem},
    tables::{END, NONE},
};

/// Passing a task through the heap takes about this many steps.
const STEPS_PER_TASK: u64 = 16;
/// The memory of a goal or a listener, with its share of the table of keys.
const BYTES_PER_ENTRY: usize = 64;

/// Whether it is sure that the edits which are switched on make no sentence.
pub fn is_hopeless(problem: &Problem<'_>) -> bool {
    if !problem.is_split {
        return false;
    }
    let (rules, len) = (Rules::new(problem), problem.lexemes.len() as u32);
    let end = |allowed| Search::new(problem, &rules, allowed).end_of_sentence();
    end(Allowed::Deleting) == Ok(None)
        || problem.cost(EditKind::Delete) == NEVER
            && end(Allowed::Inserting).is_ok_and(|end| end != Some(len))
}

#[derive(Clone, Copy, PartialEq)]
enum Allowed {
    Deleting,
    Inserting,
}

/// A part that is wanted from some position.
struct Goal {
    /// The best place so far at which it can end.
    end: Option<u32>,
    /// Its last listener, or [`NONE`].
    listener: u32,
}

/// A goal that has got as far as `at`, and lacks only `part`, or nothing if that is [`NONE`]. After
/// `part` it lacks `then`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Task {
    /// Where the goal starts. Later goals go first, so that they are settled when they are used.
    start: u32,
    goal: u32,
    at: u32,
    part: u32,
    then: u32,
}

struct Search<'a> {
    problem: &'a Problem<'a>,
    rules: &'a Rules,
    allowed: Allowed,
    goals: Vec<Goal>,
    /// The goals by their part and start.
    numbers: KeyMap,
    /// Tasks that wait for a goal, each with the one before it.
    listeners: Vec<(Task, u32)>,
    tasks: BinaryHeap<Task>,
}

impl<'a> Search<'a> {
    fn new(problem: &'a Problem<'a>, rules: &'a Rules, allowed: Allowed) -> Self {
        let (goals, numbers, listeners, tasks) = Default::default();
        Self { problem, rules, allowed, goals, numbers, listeners, tasks }
    }

    fn end_of_sentence(mut self) -> Result<Option<u32>, Limit> {
        let mut budget = self.problem.growing_budget();
        let root = self.goal(self.rules.root, 0);
        while let Some(task) = self.tasks.pop() {
            let entries = self.goals.len() + self.listeners.len() + self.tasks.len();
            budget.spend(STEPS_PER_TASK, entries * BYTES_PER_ENTRY)?;
            match task.part {
                NONE => self.finish(task),
                part => {
                    let goal = self.goal(part, task.at);
                    let Goal { end, listener } = &mut self.goals[goal];
                    let before = core::mem::replace(listener, self.listeners.len() as u32);
                    self.listeners.push((task, before));
                    self.tasks.extend(end.map(|end| task.advanced_to(end)));
                }
            }
        }
        Ok(self.goals[root].end)
    }

    /// Tells the listeners of the task's goal where it ends, if that is better than they knew.
    fn finish(&mut self, Task { goal, at, .. }: Task) {
        let Goal { end, listener } = &mut self.goals[goal as usize];
        let is_better = |end| if self.allowed == Allowed::Deleting { at < end } else { at > end };
        if end.is_none_or(is_better) {
            *end = Some(at);
            let mut next = *listener;
            while let Some(&(task, before)) = self.listeners.get(next as usize) {
                self.tasks.push(task.advanced_to(at));
                next = before;
            }
        }
    }

    /// The goal for `part` from `start`. A new one gets a task for each way to make it.
    fn goal(&mut self, part: u32, start: u32) -> usize {
        let goal = self.goals.len() as u32;
        if let Some(known) = self.numbers.get_or_insert((part, start), goal) {
            return known as usize;
        }
        self.goals.push(Goal { end: None, listener: NONE });
        let task = |at, part, then| Task { start, goal, at, part, then };
        let problem = self.problem;
        let Some(&cost) = problem.token_costs.get(part as usize) else {
            let productions = self.rules.by_parent.get(part).iter();
            self.tasks.extend(productions.map(|it| task(start, it.left, it.right)));
            return goal as usize;
        };
        let adds = |kind| cost < NEVER && problem.cost(kind) < NEVER;
        if part == END || self.allowed == Allowed::Inserting || adds(EditKind::Insert) {
            self.tasks.push(task(start, NONE, NONE));
        }
        let len = problem.lexemes.len() as u32;
        if part != END && start < len {
            let swaps = u32::from(problem.cost(EditKind::Swap) < NEVER);
            let near = start.saturating_sub(swaps)..len.min(start + swaps + 1);
            let mut readings = near.flat_map(|index| problem.readings(index));
            if adds(EditKind::Replace) || readings.any(|reading| reading.token == part) {
                self.tasks.push(task(start + 1, NONE, NONE));
            } else if self.allowed == Allowed::Deleting && !adds(EditKind::Insert) {
                self.tasks.push(task(start + 1, part, NONE));
            }
        }
        goal as usize
    }
}

impl Task {
    fn advanced_to(self, at: u32) -> Self {
        Self { at, part: self.then, then: NONE, ..self }
    }
}
