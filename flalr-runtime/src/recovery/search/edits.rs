//! The edits that a guess can make at a site, and how surprising each is.

use alloc::vec::Vec;

use super::{
    CROWDED_TOKENS, Guess, Link, Search,
    plan::{Allows, Site},
    surprise_of,
};
use crate::{
    base::{EditKind, Limit},
    recovery::{
        habits,
        model::{Gap, Slip},
        problem::NEVER,
    },
    tables::{END, NONE, Role, Run},
    tokens::{Lexeme, Place, dynamic::Next},
};

/// Making an edit takes about this many steps.
const STEPS_PER_EDIT: u64 = 24;
/// How much less surprising it is to have lost something at the end of a line.
pub const AT_LINE_END: i32 = 70;
/// The same for a token that is typed twice.
const DOUBLED: i32 = 150;
/// The same for a string that the lexer does not know. Each further lexeme in it adds one.
const STRING: i32 = 400;
/// The same for a whole comment, beside the mark that starts it.
const COMMENT: i32 = 50;
/// Under a model: the same for a slip that has just been made, and the least surprise at any.
const REPEATED: i32 = 150;
const LEAST_SURPRISE: i32 = 40;
/// Under a model: how much the layout's hints count, and what each token up to the error adds.
const HINT_PERCENT: i32 = 150;
const PER_DISTANT_TOKEN: i32 = 4;
const MAX_DISTANCE: u32 = 30;

/// An edit at a place.
#[derive(Clone, Copy, PartialEq)]
pub struct Change {
    pub kind: EditKind,
    /// What it drops, and the token that it adds or [`NONE`].
    pub old: Option<Lexeme>,
    pub token: u32,
    /// The tokens on either side.
    pub previous: u32,
    pub next: u32,
    pub from: Place,
    pub to: Place,
    /// How much less surprising the layout makes it.
    pub hint: i32,
}

/// What can be edited at one place.
#[derive(Clone, Copy)]
pub struct Spot {
    place: Place,
    /// The next lexeme, and the places that dropping it can lead to.
    pub lexeme: Lexeme,
    pub ways: [Option<Place>; 2],
    /// The lexeme after that, and the place after both.
    pub second: Lexeme,
    pub after_both: Option<Place>,
    is_line_end: bool,
}

impl Spot {
    pub fn is_end(&self) -> bool {
        self.lexeme.token == END
    }
}

impl Search<'_> {
    /// Makes the edits that the plan has for this offset.
    pub(super) fn edit(&mut self, here: &[Guess]) -> Result<(), Limit> {
        if self.plan.next_event(self.offset) != self.offset {
            return Ok(());
        }
        let (site, known) =
            (self.plan.site_at(self.offset), self.plan.known_at(self.offset).to_vec());
        for &guess in here {
            if self.text.as_ref().is_some_and(|text| text.is_cut(guess.place)) {
                continue;
            }
            for known in known.iter().filter(|known| known.change.from == guess.place) {
                if known.earlier == self.edits_at(guess.script, self.offset) {
                    self.make(guess, known.change);
                }
            }
            let is_likely = self.usual.is_none()
                || guess.score() + i64::from(self.usual.as_ref().map_or(0, |usual| usual.per_edit))
                    < self.best_score + self.plan.margin;
            match site {
                Some(site) if is_likely && guess.edit_count < site.most_edits => {
                    self.edit_freely(guess, site)?;
                    self.pay()?;
                }
                Some(_) => self.is_whole = false,
                None => {}
            }
        }
        Ok(())
    }

    fn edit_freely(&mut self, guess: Guess, site: Site) -> Result<(), Limit> {
        let (problem, spot) = (self.problem, self.spot(guess.place)?);
        let old = problem.token_of(spot.lexeme);
        // Between two separators, an item is as likely to be missing.
        let is_doubled =
            self.stacks.symbol(guess.stack) == old && problem.role(old) != Role::Separator;
        let deletion = Change {
            kind: EditKind::Delete,
            old: Some(spot.lexeme),
            next: problem.token_of(spot.second),
            hint: site.hints[1] + if is_doubled { DOUBLED } else { 0 },
            ..self.insertion(guess, &spot, NONE)
        };
        let ways = spot.ways.into_iter().flatten();
        ways.for_each(|to| self.try_edit(guess, site, Change { to, ..deletion }));
        if let Some((all, to)) = self.comment(guess, &spot)? {
            let change = Change { old: Some(all), to, next: NONE, hint: COMMENT, ..deletion };
            self.try_edit(guess, site, change);
        }

        let replacement = Change { kind: EditKind::Replace, hint: 0, ..deletion };
        let (joint, strings) = (self.joint(&spot), self.strings(&spot)?);
        for index in self.stacks.tokens_of(guess.stack).indices() {
            let token = self.stacks.listed_token(index);
            if problem.token_costs[token as usize] == NEVER {
                continue;
            }
            let insertion = self.insertion(guess, &spot, token);
            if let Some(to) = self.after_insertion(guess.place, token) {
                let hint = insertion.hint + site.hints[0];
                self.try_edit(guess, site, Change { to, hint, ..insertion });
            }
            // A token of the layout has no text to change.
            if problem.layout(token).or(problem.layout(old)).is_some() {
                continue;
            }
            let is_same = spot.lexeme.token == token
                || spot.lexeme.token == problem.source.tables().lexer.dynamic.loose(token);
            if let Some(to) = spot.ways[0].filter(|_| !is_same)
                && let Some(to) = self.after_insertion(to, token)
            {
                self.try_edit(guess, site, Change { token, to, ..replacement });
            }
            let is_string = !strings.is_empty() && problem.is_string(token);
            for (&(all, to), hint) in strings.iter().filter(|_| is_string).zip(STRING..) {
                let change = Change { old: Some(all), token, to, next: NONE, hint, ..replacement };
                self.try_edit(guess, site, change);
            }
            if let Some((both, to)) = joint.filter(|_| !problem.is_named(token))
                && self.is_joint_slip(&spot, both, token)
                && let Some(to) = self.after_insertion(to, token)
            {
                let change = Change { old: Some(both), token, to, next: NONE, ..replacement };
                self.try_edit(guess, site, change);
            }
        }
        if let Some(to) = spot.after_both.filter(|_| problem.cost(EditKind::Swap) < NEVER) {
            self.try_edit(guess, site, Change { kind: EditKind::Swap, to, hint: 0, ..deletion });
        }
        Ok(())
    }

    /// The insertion of `token` at `spot`, as if that changed nothing for the lexer.
    pub(super) fn insertion(&self, guess: Guess, spot: &Spot, token: u32) -> Change {
        let ends_line = spot.is_line_end
            && token != NONE
            && !matches!(self.problem.role(token), Role::Operator | Role::Opener);
        Change {
            kind: EditKind::Insert,
            old: None,
            token,
            previous: self.stacks.symbol(guess.stack),
            next: self.problem.token_of(spot.lexeme),
            from: guess.place,
            to: guess.place,
            hint: if ends_line && self.usual.is_none() { AT_LINE_END } else { 0 },
        }
    }

    pub(super) fn after_insertion(&mut self, place: Place, token: u32) -> Option<Place> {
        self.text.as_mut().map_or(Some(place), |text| text.after_insertion(place, token))
    }

    pub(super) fn spot(&mut self, place: Place) -> Result<Spot, Limit> {
        if let Some(&known) = self.spots.iter().find(|spot| spot.place == place) {
            return Ok(known);
        }
        let (lexeme, ways) = self.droppable(place)?;
        let (second, [after_both, _]) =
            ways[0].map_or(Ok((lexeme, [None; 2])), |after| self.droppable(after))?;
        let gap = Gap::between(self.problem.source.text, self.end_before(place), lexeme.start);
        let is_line_end =
            gap == Gap::Line || lexeme.token == END || self.problem.layout(lexeme.token) == Some(0);
        self.spots.push(Spot { place, lexeme, ways, second, after_both, is_line_end });
        self.spot(place)
    }

    pub(super) fn droppable(
        &mut self,
        place: Place,
    ) -> Result<(Lexeme, [Option<Place>; 2]), Limit> {
        match (&mut self.text, self.problem.lexemes.get(place.offset as usize)) {
            (Some(text), _) => text.droppable(place),
            (None, Some(&lexeme)) => Ok((lexeme, [Some(Place::at(place.offset + 1)), None])),
            (None, None) => Ok((Lexeme::end_of(self.problem.source.end()), [None; 2])),
        }
    }

    /// Makes `change` if the plan has room for it.
    fn try_edit(&mut self, guess: Guess, site: Site, change: Change) {
        let cost = self.cost_of(change);
        if cost == NEVER || !self.is_allowed(change, site.allows) {
            return;
        }
        let fits = guess.edits + cost <= self.plan.most_cost;
        if change.token != NONE && self.usual.is_none() {
            let ends = self.stacks.advance(guess.stack, change.token);
            if ends.is_empty() {
                return;
            }
            // Most edits fail at the next token, which is cheaper to see than to let happen.
            let is_last = guess.edit_count + 1 == site.most_edits && self.text.is_none();
            let next =
                self.problem.lexemes.get(change.to.offset as usize).map_or(NONE, |it| it.token);
            let mut fails = |index| self.stacks.advance(self.stacks.end(index).0, next).is_empty();
            if is_last && next != NONE && { ends }.all(&mut fails) {
                self.is_whole = false;
                return;
            }
        }
        // Scripts that are too dear are no part of a proof.
        self.is_whole &= fits || site.most_edits == u32::MAX;
        if fits {
            self.make_if(guess, change, self.best_score + self.plan.margin);
        }
    }

    fn is_allowed(&self, Change { old, token, .. }: Change, allows: Allows) -> bool {
        let usage = || self.problem.source.tables().hints.usages.get(token);
        match allows {
            Allows::Anything => true,
            Allows::Closer => old.is_none() && usage().role == Role::Closer,
            Allows::Keyword => {
                token != NONE && !self.problem.is_named(token) && usage().starts_phrase
            }
        }
    }

    fn cost_of(&self, change: Change) -> u64 {
        let old = change.old.map_or(NONE, |old| self.problem.token_of(old));
        self.problem.cost_of(change.kind, old, change.token)
    }

    /// Adds to the front what becomes of `guess` by `change`.
    pub(super) fn make(&mut self, guess: Guess, change: Change) {
        self.make_if(guess, change, i64::MAX);
    }

    /// The same, unless a model gives that a score over `worst`.
    fn make_if(&mut self, mut guess: Guess, change: Change, worst: i64) {
        self.stacks.steps += STEPS_PER_EDIT;
        let Some((surprise, history)) = self.surprise_at(&guess, change, worst) else {
            self.is_whole = false;
            return;
        };
        let (at, last) = (self.lexeme_count(&guess), self.links.get(guess.script as usize));
        let crowded = last.map_or(0, |it| it.crowded + u32::from(at < it.at + CROWDED_TOKENS));
        let link = Link { change, at, before: guess.script, crowded };
        (guess.surprise, guess.history) = (guess.surprise + i64::from(surprise), history);
        (guess.script, guess.edit_count) = (self.links.len() as u32, guess.edit_count + 1);
        guess.edits = guess.edits.saturating_add(self.cost_of(change)).min(NEVER);
        let waiting = self.front.len();
        let next = |lexeme| Next { lexeme, to: change.to, skips: Run::default() };
        change.old.into_iter().for_each(|old| self.follow(&mut guess, next(old)));
        if change.kind == EditKind::Swap {
            self.links.push(link);
            let [first, second] = [at, at + 1].map(|it| self.problem.lexemes[it as usize]);
            self.take(guess, next(second));
            let halves = Vec::from_iter(self.front.drain(waiting..));
            return halves.into_iter().for_each(|half| self.take(half, next(first)));
        } else if change.token == NONE {
            self.front.push(Guess { place: change.to, ..guess });
        } else {
            let own = self.problem.token_costs[change.token as usize];
            for index in self.stacks.advance(guess.stack, change.token) {
                let (stack, cost) = self.stacks.end(index);
                let tree = guess.tree.saturating_add(cost).saturating_add(own);
                self.front.push(Guess { place: change.to, stack, tree, ..guess });
            }
        }
        self.links.extend((self.front.len() > waiting).then_some(link));
    }

    /// The surprise at the slip that `change` mends and at its token, and the history afterwards.
    fn surprise_at(&self, guess: &Guess, change: Change, worst: i64) -> Option<(i32, u32)> {
        let (problem, Change { kind, old, token, next, hint, .. }) = (self.problem, change);
        if kind == EditKind::Swap {
            return Some((if self.usual.is_some() { 700 } else { 300 }, guess.history));
        }
        let Some(usual) = &self.usual else {
            // A fault is more likely near the place where it shows.
            let distance = self.plan.tokens_from_error(change.from.offset);
            let slip =
                habits::by_role(problem, old, token) - habits::by_spelling(problem, old, token);
            return Some((slip - hint + distance.min(6) as i32, 0));
        };
        let (of_token, history) = match token {
            NONE => (0, guess.history),
            _ => usual.of_token(guess.history, token),
        };
        let room = worst.saturating_sub(guess.score() + i64::from(of_token));
        if room < i64::from(LEAST_SURPRISE) {
            return None;
        }
        let previous = self.stacks.symbol(guess.stack);
        let old_token = old.map(|old| problem.token_of(old));
        let mut slip = usual.of_slip(Slip { old: old_token, new: token, previous, next });
        if let Some(old) = old.filter(|_| token != NONE && !problem.is_named(token))
            && let Some(near) = habits::of_misspelling(problem.text_in(old), problem.sample(token))
        {
            slip = slip.min(usual.of_misspelling(near));
        }
        let is_repeated = self.links.get(guess.script as usize).is_some_and(|last| {
            let last = last.change;
            (last.token, last.old.map(|it| problem.token_of(it))) == (token, old_token)
        });
        let by_degree = surprise_of(self.cost_of(change)) as i32 - 69;
        let distance = self.plan.tokens_from_error(change.from.offset).min(MAX_DISTANCE) as i32;
        let slip = slip + usual.per_edit + distance * PER_DISTANT_TOKEN + by_degree
            - hint * HINT_PERCENT / 100
            - if is_repeated { REPEATED } else { 0 };
        let slip = slip.max(LEAST_SURPRISE);
        if room < i64::from(slip) {
            return None;
        }
        let of_gap =
            old.filter(|_| token != NONE).map_or(0, |old| self.surprise_at_gap(guess, token, old));
        Some((slip + of_token + of_gap, history))
    }
}
