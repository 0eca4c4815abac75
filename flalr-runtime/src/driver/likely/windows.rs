//! The plain loop on the rules of degree 1, with a *window* of the GLR gear wherever it is stuck.
//!
//! A window opens a few tokens back, since a mistake often shows only after it was made. All rules
//! are on in it. It closes once the cheapest stack has read some more tokens with no mistake, and
//! that stack alone goes on.

use super::beam::Beam;
use crate::{
    base::{Limit, cost::cost},
    driver::{
        gears::{Gears, Outcome},
        glr::gss::Head,
        lr::{Cursor, Everything, Exit},
    },
    tables::Actions,
    tokens::{Place, TokenStream},
    tree::Label,
};

/// The most frames that the plain loop takes over. A reduction that needs more opens a window.
const MOST_FRAMES: usize = 64;

/// How much of the search is left out. Costs are those of [`cost`].
#[derive(Clone, Copy)]
pub struct Plan {
    /// If not, the whole input is one window.
    pub has_windows: bool,
    /// How many tokens back a window opens.
    back: usize,
    /// How many tokens with no mistake close it.
    calm: usize,
    /// How much more than the cheapest a stack may cost.
    pub width: u64,
    /// The same once its window has closed, for a stack with the same top as the cheapest.
    pub margin: u64,
    /// The most ways down from a node. Without it, ties could make the time quadratic.
    pub edges: usize,
    /// The most that any stack may cost.
    pub bound: u64,
    /// The memory at which the search gives up.
    bytes: usize,
}

impl Plan {
    pub fn narrow() -> Self {
        let (width, margin, all) = (cost(0.01), cost(0.7), Self::exact(u64::MAX, usize::MAX));
        Self { has_windows: true, back: 2, calm: 4, width, margin, edges: 4, ..all }
    }

    pub fn wide(bytes: usize) -> Self {
        let (width, margin) = (cost(0.0001), cost(0.1));
        Self { back: 32, calm: 32, width, margin, edges: 16, bytes, ..Self::narrow() }
    }

    /// Finds every tree that costs at most `bound`.
    pub fn exact(bound: u64, bytes: usize) -> Self {
        let (width, margin, edges) = (u64::MAX, u64::MAX, usize::MAX);
        Self { has_windows: false, back: 0, calm: 0, width, margin, edges, bound, bytes }
    }
}

impl Gears<'_> {
    /// The trees that `plan` finds, if any. The first of `sources` has the tokens of degree 1, and
    /// the second those that `weak` leaves on. Both start at `first`.
    pub(super) fn run_in_windows(
        mut self,
        [mut strong_tokens, mut tokens]: [impl TokenStream; 2],
        weak: Actions<'_>,
        first: Place,
        plan: Plan,
    ) -> Result<Option<Outcome>, Limit> {
        let mut beam = Beam::new(self.source, plan);
        let (mut place, mut head) = (first, Head::entry(self.source.setup.entry()));
        loop {
            let mut stuck = u32::MAX;
            if plan.has_windows {
                let mut cursor = Cursor::new(&mut strong_tokens, head.state, place.offset, 0);
                if self.run_plain(&mut strong_tokens, &mut cursor)? {
                    return self.accepted(cursor.last_end).map(Some);
                }
                stuck = cursor.last_end;
                place.offset = self.step_back(plan.back).max(place.offset);
                head = self.enter_gss();
            }
            self.general.begin(place, head, 0);
            beam.open(&self.general.glr);
            let mut calm = 0;
            head = loop {
                self.general.step(weak, &mut tokens, self.general.place.offset)?;
                self.check_limits()?;
                if self.general.bytes() > plan.bytes {
                    return Ok(None);
                }
                if !beam.advance(&mut self.general) {
                    return Ok(self.general.root.map(|root| self.packed(root)));
                }
                let Some(leader) = beam.leader.filter(|_| self.general.place.offset > stuck) else {
                    continue;
                };
                let is_strong = weak.tables.automaton.states.get(leader.head.state).degree >= 1.0;
                calm = if is_strong && leader.costs_no_more { calm + 1 } else { 0 };
                if calm >= plan.calm
                    && leader.is_alone
                    && self.general.root.is_none()
                    && self.general.place.phase == first.phase
                {
                    break leader.head;
                }
            };
            beam.close(&mut self.general);
            self.leave_gss(head, MOST_FRAMES);
            place = self.general.place;
            strong_tokens.seek(place);
        }
    }

    /// Runs the plain loop until it is stuck or accepts, and says whether it accepts.
    fn run_plain(
        &mut self,
        tokens: &mut impl TokenStream,
        cursor: &mut Cursor,
    ) -> Result<bool, Limit> {
        loop {
            let flat = &mut self.general.glr.graph.flat;
            match self.lr.run(self.actions, self.source, Everything, tokens, cursor, flat) {
                Exit::Full => self.check_limits()?,
                exit => return Ok(matches!(exit, Exit::Accepted)),
            }
        }
    }

    /// Takes back up to `count` of the plain loop's tokens. Gives the end of the last one that
    /// stays, or 0 if none does.
    fn step_back(&mut self, count: usize) -> u32 {
        let (tables, flat) = (self.actions.tables, &mut self.general.glr.graph.flat);
        self.lr.rewind(tables, flat);
        for _ in 0..count {
            if flat.pop_if(|node| matches!(node.label(), Label::Token(_))).is_some() {
                self.lr.frames.pop();
                self.lr.rewind(tables, flat);
            }
        }
        flat.last().map_or(0, |node| node.end())
    }
}
