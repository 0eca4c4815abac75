//! The search for a fix, which serves both recovery and repair.
//!
//! A *guess* is a way to have read the input up to some place: a stack of LR states, and the edits
//! on the way. All guesses move through the input together, and of those that meet, the best goes on.
//!
//! When the last one dies, a [`plan`] names the *sites* at which the fault may lie. The search goes
//! back to a checkpoint before them and reads on again, now with one more edit at any site. No choice
//! between fixes is made there: all that fit go on, and later input weeds them out.
//!
//! For recovery it takes one [`stretch`] of the input at a time, and the driver reads what lies between.
//!
//! Under a model, edits are not counted but weighed, and a guess lives for as long as it is nearly as
//! likely as the best.

mod completion;
mod edits;
mod indentation;
pub mod items;
mod plan;
mod reading;
mod runs;
pub mod stacks;
pub mod stretch;

use alloc::{vec, vec::Vec};

use self::{
    edits::{Change, Spot},
    plan::Plan,
    stacks::Stacks,
    stretch::{Calm, Ending, Stretch},
};
pub use self::{indentation::indentation, plan::FAR_TOKENS};
use super::{
    model::Usual,
    problem::{Aim, Budget, Op, Problem},
};
use crate::{
    base::{EditKind, Limit, key_map::KeyMap},
    source::Skip,
    tables::{END, NONE},
    tokens::{
        Lexeme, Place,
        dynamic::{Editable, Next},
    },
};

/// How many of the fixes that the table accepts may be refused before the search gives up.
const MAX_REFUSALS: usize = 12;
/// An edit is crowded if fewer tokens than this lie between it and the last.
const CROWDED_TOKENS: u32 = 3;
/// One more crowded edit is allowed for each this many tokens that have been read.
const TOKENS_PER_CROWDED_EDIT: usize = 100;

/// A way to have read the input up to `place`, whose offset counts lexemes if the input is split.
#[derive(Clone, Copy)]
struct Guess {
    place: Place,
    stack: u32,
    /// The model's history of its last tokens.
    history: u32,
    /// Its last edit in [`Search::links`], or [`NONE`].
    script: u32,
    edit_count: u32,
    /// Its last lexeme in [`Search::trails`], or [`NONE`]. Input that is split needs none.
    trail: u32,
    /// The summed costs of its edits, and of its rules and readings.
    edits: u64,
    tree: u64,
    surprise: i64,
}

/// An edit, with the one before it.
#[derive(Clone, Copy)]
struct Link {
    change: Change,
    /// How many lexemes lie before it.
    at: u32,
    before: u32,
    /// How many edits up to here are crowded.
    crowded: u32,
}

/// A lexeme or a graded skip of one split of the text, with the one before it.
#[derive(Clone, Copy)]
struct Trail {
    lexeme: Lexeme,
    before: u32,
    /// How many lexemes there are up to here. A skip adds none.
    count: u32,
}

/// The best guess at some offset, as it arrived there.
#[derive(Clone, Copy)]
struct Mark {
    offset: u32,
    stack: u32,
    trail: u32,
}

/// All guesses at one time, from which the search can go on again.
struct Checkpoint {
    offset: u32,
    track_len: usize,
    /// Where they start in [`Search::saved`].
    first: usize,
}

/// Edits that the table accepts.
pub struct Fix {
    pub script: Vec<Op>,
    /// The lexemes that it counts, unless they are the problem's, and any skips that the problem lacks.
    pub split: Option<(Vec<Lexeme>, Vec<Skip>)>,
}

/// Says whether the caller has all that it wants, with this fix.
pub type Judge<'j> = &'j mut dyn FnMut(Fix) -> Result<bool, Limit>;

pub struct Search<'a> {
    problem: &'a Problem<'a>,
    pub stacks: Stacks<'a>,
    /// The text, unless it is split.
    text: Option<Editable<'a>>,
    usual: Option<Usual<'a>>,
    budget: Budget<'a>,
    stretch: Stretch,
    calm: Option<Calm>,
    plan: Plan,
    /// The guesses that wait for their turn, those that have it, and those that have been accepted.
    front: Vec<Guess>,
    here: Vec<Guess>,
    accepted: Vec<Guess>,
    /// All that got to the furthest offset.
    fallen: Vec<Guess>,
    /// The offset whose turn it is, and the best score of a guess there.
    offset: u32,
    best_score: i64,
    /// The best ranks of the guesses that have had their turn at this offset, by what they can still do.
    met: KeyMap,
    met_ranks: Vec<Rank>,
    links: Vec<Link>,
    trails: Vec<Trail>,
    track: Vec<Mark>,
    checkpoints: Vec<Checkpoint>,
    saved: Vec<Guess>,
    /// Room to work in.
    spots: Vec<Spot>,
    found: Vec<Next>,
    scripts: KeyMap,
    /// Whether the present pass has left out nothing that its sites allow.
    is_whole: bool,
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem<'a>, budget: Budget<'a>) -> Self {
        let source = &problem.source;
        let actions = source.setup.actions();
        let (here, accepted, fallen, met, links, trails, checkpoints) = Default::default();
        let (saved, spots, found, scripts) = Default::default();
        let mut search = Self {
            problem,
            stacks: Stacks::new(actions),
            text: (!problem.is_split).then(|| Editable::new(source, actions)),
            usual: Usual::of(problem),
            budget,
            stretch: Stretch::default(),
            calm: None,
            plan: Plan::default(),
            front: Vec::new(),
            here,
            accepted,
            fallen,
            offset: NONE,
            best_score: 0,
            met,
            met_ranks: Vec::new(),
            links,
            trails,
            track: Vec::new(),
            checkpoints,
            saved,
            spots,
            found,
            scripts,
            is_whole: true,
        };
        search.front = vec![search.first_guess()];
        search
    }

    /// The guess at the start of the input.
    fn first_guess(&mut self) -> Guess {
        let source = &self.problem.source;
        Guess {
            place: self.text.as_mut().map_or(Place::default(), Editable::first_place),
            stack: self.stacks.push(NONE, source.setup.entry(), END),
            history: source.tables().hints.model.start,
            script: NONE,
            edit_count: 0,
            trail: NONE,
            edits: 0,
            tree: 0,
            surprise: 0,
        }
    }

    /// Offers fixes to `judge`, the best first. It returns `false` if there are none.
    pub fn find(mut self, judge: Judge<'_>) -> Result<bool, Limit> {
        Ok(matches!(self.run(judge)?, Ending::Accepted))
    }

    /// The same for the present stretch.
    pub fn run(&mut self, judge: Judge<'_>) -> Result<Ending, Limit> {
        let (mut error, mut stalls, mut refusals) = (NONE, 0, 0);
        loop {
            self.pass()?;
            if let Some(ending) = self.calm_ending()? {
                return Ok(ending);
            }
            let leader = self.sort_fallen();
            stalls = if leader.place.offset == error { stalls + 1 } else { 0 };
            error = leader.place.offset;
            self.check_crowding(leader)?;
            if self.accepted.is_empty() && stalls == completion::STALLS {
                self.complete()?;
            }
            refusals += self.accepted.len();
            if self.offer(judge)? {
                return Ok(Ending::Accepted);
            } else if let Some(ending) = self.early_ending(leader, stalls) {
                return Ok(ending);
            } else if refusals > MAX_REFUSALS {
                return Err(self.budget.limit());
            } else if stalls > 0 && self.plan.is_everywhere && self.is_whole && self.stacks.are_all
            {
                return if refusals == 0 { Ok(Ending::NoFix) } else { Err(self.budget.limit()) };
            }
            self.plan = self.plan_for(leader, stalls);
            self.go_back();
        }
    }

    /// Tries every script that costs less than `cost`. It returns whether the table accepts none,
    /// and else offers them to `judge`.
    pub fn prove(mut self, cost: u64, judge: Judge<'_>) -> Result<bool, Limit> {
        (self.plan, self.usual) = (Plan::under(cost), None);
        self.pass()?;
        let is_proved = self.accepted.is_empty() && self.is_whole && self.stacks.are_all;
        self.offer(judge)?;
        Ok(is_proved)
    }

    /// The stacks that get furthest with no edit.
    pub fn stacks_at_error(&mut self) -> Result<Vec<u32>, Limit> {
        self.pass()?;
        Ok(self.fallen.iter().map(|guess| guess.stack).collect())
    }

    #[inline]
    fn rank(&self, guess: &Guess) -> Rank {
        rank_of(guess, self.usual.is_some())
    }

    /// Puts the best of the fallen first, and returns it.
    fn sort_fallen(&mut self) -> Guess {
        let mut fallen = core::mem::take(&mut self.fallen);
        fallen.sort_by_key(|guess| (self.rank(guess), self.stacks.depth(guess.stack)));
        self.fallen = fallen;
        self.fallen[0]
    }

    /// Input in which one error runs into the next is not of this language.
    fn check_crowding(&self, guess: Guess) -> Result<(), Limit> {
        let most = self.problem.source.settings().limits.crowded_edits;
        let tokens = self.stretch.start.tokens + self.track.len();
        let allowed = most.saturating_add(tokens / TOKENS_PER_CROWDED_EDIT);
        let is_over = self.problem.aim == Aim::Tree && self.crowded_edits(guess) as usize > allowed;
        if is_over { Err(Limit::CrowdedEdits(most)) } else { Ok(()) }
    }

    fn crowded_edits(&self, guess: Guess) -> u32 {
        self.stretch.start.crowded
            + self.links.get(guess.script as usize).map_or(0, |it| it.crowded)
    }

    fn offer(&mut self, judge: Judge<'_>) -> Result<bool, Limit> {
        let mut accepted = core::mem::take(&mut self.accepted);
        accepted.sort_by_key(|guess| (self.rank(guess), self.lexeme_count(guess), guess.script));
        accepted.dedup_by_key(|guess| guess.script);
        for guess in accepted.into_iter().take(MAX_REFUSALS) {
            self.check_crowding(guess)?;
            if judge(self.fix_of(guess))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The edits of `script`, the last first.
    fn links_of(&self, script: u32) -> impl Iterator<Item = &Link> {
        core::iter::successors(self.links.get(script as usize), |link| {
            self.links.get(link.before as usize)
        })
    }

    /// How many lexemes `guess` has read or dropped.
    #[inline]
    fn lexeme_count(&self, guess: &Guess) -> u32 {
        match self.text {
            Some(_) => self.trails.get(guess.trail as usize).map_or(0, |trail| trail.count),
            None => guess.place.offset,
        }
    }

    fn fix_of(&self, guess: Guess) -> Fix {
        let mut links = Vec::from_iter(self.links_of(guess.script));
        links.reverse();
        let op =
            |link: &&Link| Op { at: link.at, kind: link.change.kind, token: link.change.token };
        let mut script = Vec::from_iter(links.iter().map(op));
        if self.text.is_some() {
            return Fix { script, split: Some(self.split_of(guess)) };
        }
        let is_joint = |change: Change| {
            change.kind != EditKind::Swap && change.to.offset > change.from.offset + 1
        };
        let (mut lexemes, mut copied) = (Vec::new(), self.stretch.start.offset as usize);
        let all = &self.problem.lexemes[..guess.place.offset as usize];
        let is_all = copied == 0 && all.len() == self.problem.lexemes.len();
        if is_all && !links.iter().any(|link| is_joint(link.change)) {
            return Fix { script, split: None };
        }
        // Lexemes that one edit takes become one.
        for (op, link) in script.iter_mut().zip(links) {
            let at = op.at as usize;
            op.at -= (copied - lexemes.len()) as u32;
            if is_joint(link.change) {
                lexemes.extend(all[copied..at].iter().chain(&link.change.old));
                copied = link.change.to.offset as usize;
            }
        }
        lexemes.extend(&all[copied..]);
        Fix { script, split: Some((lexemes, Vec::new())) }
    }

    fn split_of(&self, guess: Guess) -> (Vec<Lexeme>, Vec<Skip>) {
        let (mut lexemes, mut skipped, mut next) = (Vec::new(), Vec::new(), guess.trail);
        while let Some(&Trail { lexeme, before, .. }) = self.trails.get(next as usize) {
            let Lexeme { token, readings, start, end } = lexeme;
            match token {
                END => skipped.push(Skip { reading: readings.start, start, end }),
                _ => lexemes.push(lexeme),
            }
            next = before;
        }
        lexemes.reverse();
        skipped.reverse();
        (lexemes, skipped)
    }

    /// Takes the steps that the stacks have counted from the budget.
    fn pay(&mut self) -> Result<(), Limit> {
        let bytes = self.stacks.bytes()
            + self.text.as_ref().map_or(0, Editable::bytes)
            + size_of_val(&*self.links)
            + size_of_val(&*self.trails)
            + size_of_val(&*self.track)
            + size_of_val(&*self.front)
            + size_of_val(&*self.saved);
        self.budget.spend(core::mem::take(&mut self.stacks.steps), bytes)
    }
}

impl Guess {
    /// Its surprise and the cost of its tree together, which is what a model ranks by.
    #[inline]
    fn score(&self) -> i64 {
        self.surprise + surprise_of(self.tree)
    }
}

/// What sorts guesses. Less is better.
type Rank = (u64, u64, i64);

#[inline]
fn rank_of(guess: &Guess, has_model: bool) -> Rank {
    if has_model { (0, 0, guess.score()) } else { (guess.edits, guess.tree, guess.surprise) }
}

/// The cost of a degree, in the units of a surprise.
#[inline]
fn surprise_of(cost: u64) -> i64 {
    (((cost >> 20) * 100) >> 16) as i64
}
