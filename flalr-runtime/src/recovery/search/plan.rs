//! Where one pass may edit.
//!
//! Most faults lie in a *window* of a few tokens before the error. An opener may be missing where a
//! phrase on the stack starts, and a closer where the [`indentation`](super::indentation) shows. To
//! get from such a far site to the error, a guess may repeat the edits that are known to be needed.

use alloc::vec::Vec;

use super::{Guess, Search, edits::Change};
use crate::recovery::problem::{BYTES_PER_TOKEN, NEVER};

/// The tokens before an error that are in the window, without a model and with one.
const NEAR_TOKENS: usize = 5;
const NEAR_TOKENS_WITH_MODEL: usize = 48;
/// With a model, the window goes on for this many tokens after the error.
const LATER_TOKENS: u32 = 40;
/// Earlier edits this near are thought over together with the new one, unless there are more.
const JOINT_TOKENS: usize = 10;
const MAX_JOINT_EDITS: usize = 3;
/// How far back, and how many, starts of phrases are sites.
pub const FAR_TOKENS: usize = 512;
const MAX_FAR_SITES: usize = 8;
/// How many scripts of each length go on while they are on trial, which lasts this many tokens past
/// the window; and how many in all go on afterwards.
const TRIAL_WIDTH: usize = 24;
/// Where the text is not split, no look at the next token weeds out the edits that fail there.
const TRIAL_WIDTH_UNSPLIT: usize = 64;
const TRIAL_WIDTH_WITH_MODEL: usize = 64;
const TRIAL_TOKENS: u32 = 6;
const RESTING_WIDTH: usize = 6;
/// With a model, how much more surprising than the best a guess may be, beyond what one edit adds.
const MARGIN: i64 = 1_250;

/// An offset that is worth editing.
#[derive(Clone, Copy, Default)]
pub struct Site {
    pub offset: u32,
    /// How many edits a guess may have after one here.
    pub most_edits: u32,
    /// How much less surprising the layout makes an insertion, and a deletion.
    pub hints: [i32; 2],
    pub allows: Allows,
}

/// The edits at a site. Far from the error, most would be a guess in the dark: a closer in place of
/// an opener, say, which hides two slips as one. Of two sites at one offset, the later variant holds.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Allows {
    /// Adding a literal that starts a phrase, alone or in the place of a token.
    Keyword,
    #[default]
    Anything,
    /// Inserting a closer.
    Closer,
}

/// An edit that some guess needed, and how many it had made at that offset before.
#[derive(Clone, Copy, PartialEq)]
pub struct Known {
    pub change: Change,
    pub earlier: usize,
}

pub struct Plan {
    /// The offset of the error, and about how far a token takes an offset.
    error: u32,
    units: u32,
    /// The offsets of the window.
    window: core::ops::Range<u32>,
    /// In the window, the bounds on a guess's edits.
    most_edits: u32,
    pub most_cost: u64,
    /// In the order of their offsets.
    sites: Vec<Site>,
    known: Vec<Known>,
    /// Those that got to the error. They join in there, so that no pass ends earlier.
    pub fallen: Vec<Guess>,
    trial_end: u32,
    trial_width: usize,
    has_layers: bool,
    pub margin: i64,
    /// Whether the window has all the input that has been reached.
    pub is_everywhere: bool,
}

impl Default for Plan {
    fn default() -> Self {
        Self {
            error: 0,
            units: 1,
            window: 0..0,
            most_edits: 0,
            most_cost: NEVER - 1,
            sites: Vec::new(),
            known: Vec::new(),
            fallen: Vec::new(),
            trial_end: 0,
            trial_width: RESTING_WIDTH,
            has_layers: false,
            margin: MARGIN,
            is_everywhere: false,
        }
    }
}

impl Plan {
    /// Every script that costs less than `cost`.
    pub fn under(cost: u64) -> Self {
        Self {
            window: 0..u32::MAX,
            most_edits: u32::MAX,
            most_cost: cost - 1,
            trial_end: u32::MAX,
            trial_width: usize::MAX,
            ..Self::default()
        }
    }

    /// About how many tokens lie between `offset` and the error.
    pub fn tokens_from_error(&self, offset: u32) -> u32 {
        self.error.abs_diff(offset).div_ceil(self.units)
    }

    /// Whether nothing is edited or on trial from `offset` on.
    pub fn is_over(&self, offset: u32) -> bool {
        offset >= self.trial_end && self.fallen.is_empty()
    }

    /// The first offset at which any edit may be made.
    pub fn first_edit(&self) -> u32 {
        self.window.start
    }

    pub fn first_site(&self) -> u32 {
        self.sites.first().map_or(self.window.start, |site| site.offset.min(self.window.start))
    }

    pub fn site_at(&self, offset: u32) -> Option<Site> {
        let index = self.sites.binary_search_by_key(&offset, |site| site.offset);
        let site = index.ok().map(|index| self.sites[index]);
        match self.window.contains(&offset) {
            true => Some(Site {
                offset,
                most_edits: self.most_edits,
                allows: Allows::Anything,
                ..site.unwrap_or_default()
            }),
            false => site,
        }
    }

    pub fn known_at(&self, offset: u32) -> &[Known] {
        let until = |end| self.known.partition_point(|it| it.change.from.offset < end);
        &self.known[until(offset)..until(offset + 1)]
    }

    /// The first offset from `offset` on at which the plan has something to do.
    pub fn next_event(&self, offset: u32) -> u32 {
        if offset >= self.window.end {
            return u32::MAX;
        }
        let sites = self.sites.iter().map(|site| site.offset);
        let known = &self.known[self.known.partition_point(|it| it.change.from.offset < offset)..];
        let events = sites.chain(known.first().map(|it| it.change.from.offset));
        events.filter(|&at| at >= offset).fold(self.window.start.max(offset), u32::min)
    }

    /// How many scripts go on from `offset`, and whether that is for each length.
    pub fn width_at(&self, offset: u32) -> (usize, bool) {
        match offset < self.trial_end {
            true => (self.trial_width, self.has_layers),
            false => (RESTING_WIDTH, false),
        }
    }
}

impl Search<'_> {
    /// The plan for the error at which `leader` fell, where `stalls` passes have got no further.
    pub(super) fn plan_for(&mut self, leader: Guess, stalls: u32) -> Plan {
        let (error, has_model) = (leader.place.offset, self.usual.is_some());
        let index_before = |tokens: usize| self.track.len().saturating_sub(tokens + 1);
        let offset_before = |tokens| self.track.get(index_before(tokens)).map_or(0, |it| it.offset);
        let edited = || self.links_of(leader.script).map(|link| link.change.from.offset);
        let is_near = |&offset: &u32| offset >= offset_before(JOINT_TOKENS);
        let joint_edits = edited().take(MAX_JOINT_EDITS + 1).take_while(is_near).count();
        // Among so many errors, more care would not find what was meant.
        let is_hasty = joint_edits > MAX_JOINT_EDITS && stalls == 0;
        let near = match (is_hasty, has_model) {
            (true, _) => 1,
            (_, true) => NEAR_TOKENS_WITH_MODEL,
            _ if joint_edits > 0 => JOINT_TOKENS + NEAR_TOKENS / 2,
            _ => NEAR_TOKENS,
        } << stalls.min(20);
        let units = if self.text.is_some() { BYTES_PER_TOKEN as u32 } else { 1 };
        let is_weighed = has_model && !is_hasty;
        let later = if is_weighed { LATER_TOKENS * units } else { 0 };
        let window = offset_before(near)..error.saturating_add(later + 1);

        let mut sites = Vec::new();
        if !is_hasty {
            // At the end of the input, the last error was perhaps long after the first slip.
            let last_edit = edited().next().filter(|_| !self.is_at_end(leader)).unwrap_or(0);
            let since = self.track.partition_point(|mark| mark.offset < last_edit);
            let (far, first) = (index_before(FAR_TOKENS), index_before(near));
            sites = self.misplaced(far.min(since));
            sites.extend(self.phrase_starts(far.min(first), first));
            self.stacks.steps += (self.track.len() - far.min(since)) as u64;
        }
        sites.sort_by_key(|site| site.offset);
        sites.dedup_by(|next, site| {
            let is_same = next.offset == site.offset;
            if is_same {
                site.hints = [0, 1].map(|kind| site.hints[kind].max(next.hints[kind]));
                site.allows = site.allows.max(next.allows);
            }
            is_same
        });
        // Cheap edits get more turns, so that two of them can beat a dear one.
        let dearest = self.problem.costs().max().unwrap_or(0);
        let turns = (dearest / self.problem.least_cost()).clamp(1, 3) as u32;
        let more = stalls + 1;
        let mut links = self.links_of(leader.script).peekable();
        let mut count = leader.edit_count;
        for site in sites.iter_mut().rev() {
            while links.next_if(|link| link.change.from.offset > site.offset).is_some() {
                count -= 1;
            }
            site.most_edits = count + more;
        }
        let per_edit = self.usual.as_ref().map_or(0, |usual| i64::from(usual.per_edit));
        let most_cost = leader.edits.saturating_add(dearest.saturating_mul(more.into()));
        Plan {
            error,
            units,
            is_everywhere: window.start == 0,
            trial_end: window.end.saturating_add(TRIAL_TOKENS * units),
            window,
            most_edits: if is_weighed { u32::MAX } else { leader.edit_count + more * turns },
            most_cost: if is_weighed { NEVER - 1 } else { most_cost.min(NEVER - 1) },
            sites,
            trial_width: match (is_hasty, has_model) {
                (true, _) => RESTING_WIDTH,
                (_, true) => TRIAL_WIDTH_WITH_MODEL << stalls.min(2),
                _ if self.text.is_some() => TRIAL_WIDTH_UNSPLIT << stalls.saturating_sub(1).min(7),
                _ => TRIAL_WIDTH << stalls.saturating_sub(1).min(8),
            },
            has_layers: !is_weighed,
            margin: (MARGIN + per_edit) * i64::from(stalls + 2) / 2,
            ..Plan::default()
        }
    }

    /// The starts of the phrases that are open at the mark `last`, back to the mark `first`: after
    /// each token on the stack, and also before one that may stand where a keyword should.
    fn phrase_starts(&self, first: usize, last: usize) -> impl Iterator<Item = Site> {
        let mut lowest = self.track.get(last).map_or(0, |mark| self.stacks.depth(mark.stack) + 1);
        let open = (first..last).rev().filter(move |&index| {
            let depth = self.stacks.depth(self.track[index].stack);
            let is_open = depth < lowest;
            lowest = lowest.min(depth);
            is_open
        });
        let marks = open.take(MAX_FAR_SITES).flat_map(|index| {
            let symbol = self.stacks.symbol(self.track[index].stack);
            let usage = self.problem.source.tables().hints.usages.get(symbol);
            let before = index.checked_sub(1).filter(|_| usage.starts_phrase);
            [(index, Allows::Anything)].into_iter().chain(before.zip(Some(Allows::Keyword)))
        });
        marks.map(|(index, allows)| Site {
            offset: self.track[index].offset,
            allows,
            ..Site::default()
        })
    }

    /// Lets the plan know the edits that the best of the fallen have made from `offset` on.
    pub(super) fn recall_edits(&mut self, offset: u32) {
        let mut known = Vec::new();
        for guess in self.fallen.iter().take(RESTING_WIDTH) {
            let links = self.links_of(guess.script);
            for link in links.take_while(|link| link.change.from.offset >= offset) {
                let earlier = self.edits_at(link.before, link.change.from.offset);
                known.push(Known { change: link.change, earlier });
            }
        }
        known.sort_by_key(|it| (it.change.from, it.earlier, it.change.kind, it.change.token));
        known.dedup();
        self.stacks.steps += 16 * known.len() as u64;
        self.plan.known = known;
    }

    /// How many edits of `script`, which has none later, are at `offset`.
    pub(super) fn edits_at(&self, script: u32, offset: u32) -> usize {
        self.links_of(script).take_while(|link| link.change.from.offset == offset).count()
    }

    pub(super) fn is_at_end(&self, guess: Guess) -> bool {
        match self.text {
            Some(_) => {
                self.spots.iter().any(|spot| spot.is_end())
                    || self.problem.source.text[guess.place.offset as usize..]
                        .trim_start()
                        .is_empty()
            }
            None => guess.place.offset as usize == self.problem.lexemes.len(),
        }
    }
}
