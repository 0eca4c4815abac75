//! One pass over the input, changing between the two gears.

use alloc::vec::Vec;
use core::mem::take;

use super::{
    Goal,
    glr::{
        Glr,
        gss::{Edge, Head},
    },
    lr::{self, Cursor, Everything, Exit, Frame, Row},
    scheduler::Scheduler,
    stem::Stem,
    stop::{self, StackEntry},
    stretch::Stretches,
};
use crate::{
    base::Limit,
    forest::{
        admission::Enforcer,
        sppf::{Sppf, VertexId},
    },
    rejection::Stop,
    source::Source,
    tables::Actions,
    tokens::{InOrder, Lexeme, Place, Scanner, TokenStream},
    tree::{FlatNode, Label},
};

/// The most frames that the plain loop takes over from the GSS. A bound keeps a change of gear
/// constant in time; a reduction that needs more is done in the GSS.
const MAX_FRAMES_TAKEN: usize = 8;

/// How a pass ended.
pub enum Outcome {
    /// The only tree, or the only one that is wanted.
    Single {
        nodes: Vec<FlatNode>,
        gear_changes: usize,
    },
    Packed {
        graph: Sppf,
        root: VertexId,
        gear_changes: usize,
    },
    /// If one stack was left and nothing was explained, it is given too.
    Rejected(Stop, Option<Vec<StackEntry>>),
}

pub struct Gears<'a> {
    pub(super) actions: Actions<'a>,
    pub(super) source: &'a Source<'a>,
    pub(super) lr: lr::Stack,
    /// The edges that the lowest frames of `lr` were taken from.
    origins: Vec<Edge>,
    pub(super) general: Scheduler,
    pub(super) stretches: Stretches<'a>,
    pub(super) changes: usize,
    /// Where the GLR gear last took over, with the stack and the number of tokens there.
    last_change: (Place, Head, usize),
    /// What the pass goes on from. If every stack dies, it gets the nodes that were settled by then.
    stem: Option<&'a mut Stem>,
}

impl<'a> Gears<'a> {
    /// Ready for an input that ends at byte `end`.
    pub fn new(actions: Actions<'a>, source: &'a Source<'a>, goal: Goal, end: u32) -> Self {
        let (lr, general) = (lr::Stack::new(source, end), Scheduler::default());
        let last_change = (Place::default(), Head::entry(source.setup.entry()), 0);
        let stretches = Stretches::new(source, goal, end);
        Self {
            actions,
            source,
            lr,
            origins: Vec::new(),
            general,
            stretches,
            changes: 0,
            last_change,
            stem: None,
        }
    }

    /// The same for an input that follows the tokens of `stem`.
    pub fn after(self, stem: Option<&'a mut Stem>) -> Self {
        Self { stem, ..self }
    }

    /// Parses `tokens`. A rejection lists its expected tokens only if `explains`.
    pub fn run(
        mut self,
        tokens: &mut InOrder<'_, impl Scanner>,
        explains: bool,
    ) -> Result<Outcome, Limit> {
        Ok(self.drive(tokens)?.unwrap_or_else(|| self.rejected(tokens.last, explains)))
    }

    /// The trees of `tokens`, or `None` if every stack dies.
    pub fn drive(&mut self, tokens: &mut impl TokenStream) -> Result<Option<Outcome>, Limit> {
        let (mut state, mut end, mut stem_len) = (self.source.setup.entry(), 0, None);
        if let Some(stem) = &mut self.stem {
            end = stem.end();
            state = stem.unpack(self.source, &mut self.lr, &mut self.general.glr.graph.flat);
        }
        let mut cursor = Cursor::new(tokens, state, end, 0);
        // Contexts are applied to the whole forest.
        let settles = Enforcer::of(self.source).is_none();
        loop {
            let flat = &mut self.general.glr.graph.flat;
            match self.lr.run(self.actions, self.source, Everything, tokens, &mut cursor, flat) {
                Exit::Full => {
                    self.check_limits()?;
                    continue;
                }
                Exit::Accepted if settles && !self.stretches.is_open() => {
                    self.check_limits()?;
                    return Ok(Some(self.settled(cursor.last_end)));
                }
                Exit::Accepted => return self.accepted(cursor.last_end).map(Some),
                Exit::Stuck if settles && self.follow_forks(tokens, &mut cursor) => {
                    self.check_limits()?;
                    continue;
                }
                Exit::Stuck => {
                    let place = tokens.unread(cursor.lookahead, cursor.last_end);
                    let begins = settles && !self.stretches.is_open();
                    let head =
                        if begins { self.begin_stretch(cursor.last_end) } else { self.enter_gss() };
                    if begins || stem_len.is_none() {
                        stem_len = Some(self.general.glr.graph.flat.len());
                    }
                    self.general.begin(place, head, cursor.shifted);
                    self.last_change = (place, head, cursor.shifted);
                }
            }
            let head = loop {
                self.general.step(self.actions, tokens, self.general.place.offset)?;
                self.check_limits()?;
                if !self.general.advance() {
                    if let (Some(stem), None) = (&mut self.stem, self.general.root) {
                        **stem =
                            Stem::within(&self.general.glr.graph.flat[..stem_len.unwrap_or(0)]);
                    }
                    return Ok(self.general.root.map(|root| self.end_last_stretch(root)));
                }
                if let Some(head) = self.general.only_head()
                    && tokens.seek(self.general.place)
                {
                    break head;
                }
            };
            if !self.end_stretch(head) {
                self.leave_gss(head, MAX_FRAMES_TAKEN);
            }
            let Scheduler { place, shifted, .. } = self.general;
            cursor = Cursor::new(tokens, head.state, place.offset, shifted);
        }
    }

    /// The GLR gear, set back to where it last took over.
    pub fn into_last_stretch(self) -> Scheduler {
        let Self { mut general, last_change: (place, head, shifted), .. } = self;
        general.begin(place, head, shifted);
        general
    }

    pub(super) fn check_limits(&self) -> Result<(), Limit> {
        let frames = size_of_val(&*self.lr.frames) + self.stretches.frame_bytes();
        self.source.settings().check(self.general.bytes() + frames)
    }

    /// The outcome when the plain loop accepts, and stretches are not settled.
    pub(super) fn accepted(&mut self, last_end: u32) -> Result<Outcome, Limit> {
        self.check_limits()?;
        if self.changes == 0 {
            return Ok(self.settled(last_end));
        }
        let graph = &mut self.general.glr.graph;
        let root = graph.wrap(graph.flat.len() as u32 - 1, last_end);
        Ok(self.packed(root))
    }

    pub(super) fn packed(&mut self, root: VertexId) -> Outcome {
        Outcome::Packed {
            graph: take(&mut self.general.glr.graph),
            root,
            gear_changes: self.changes,
        }
    }

    fn rejected(self, found: Lexeme, explains: bool) -> Outcome {
        let Scheduler { mut glr, place, heads, shifted: tokens_parsed, .. } = self.general;
        let stack = if explains { None } else { stop::only_stack(&glr, &heads) };
        let expected = match explains {
            true => glr.expected(self.actions, &heads, place.offset),
            false => Vec::new(),
        };
        Outcome::Rejected(Stop { tokens_parsed, found, expected }, stack)
    }

    /// Turns the plain stack into nodes of the GSS, and its top into the one head.
    pub(super) fn enter_gss(&mut self) -> Head {
        self.changes += 1;
        let Glr { graph, gss, .. } = &mut self.general.glr;
        self.lr.rewind(self.actions.tables, &mut graph.flat);
        debug_assert!(
            self.lr.frames.len() == 1
                || graph.flat.last().is_some_and(|node| node.rule().is_none()),
            "gears change only between tokens"
        );
        let (tables, frames) = (self.actions.tables, &self.lr.frames);
        let mut head = Head::entry(frames[0].row.state(tables));
        // While frames are as they were taken from the GSS, their nodes still serve.
        let mut origins = &self.origins[..];
        let mut is_as_taken = true;
        for (index, frame) in frames.iter().enumerate().skip(1) {
            let origin = origins.split_off_first();
            let below = match origin {
                Some(origin) if is_as_taken => origin.below,
                _ => gss.add_lone_node(head.state, (index > 1).then_some(head.edge)),
            };
            let after = frames.get(index + 1).map_or(graph.flat.len() as u32, |next| next.first);
            let root = graph.flat[after as usize - 1];
            is_as_taken &= origin.is_some_and(|origin| root.label() == Label::Vertex(origin.label));
            let label = graph.wrap(after - 1, root.end());
            head = Head { state: frame.row.state(tables), edge: Edge { label, below } };
        }
        if is_as_taken && let Some(lowest) = frames.get(1) {
            graph.flat.truncate(lowest.first as usize);
        }
        head
    }

    /// Turns `head`, and the unbranched stack just beneath it, into the plain stack.
    pub(super) fn leave_gss(&mut self, head: Head, most_frames: usize) {
        self.changes += 1;
        let Glr { graph, gss, .. } = &mut self.general.glr;
        let (frames, flat) = (&mut self.lr.frames, &mut graph.flat);
        let first = flat.len();
        frames.clear();
        self.origins.clear();
        let (mut state, mut edge) = (head.state, Some(head.edge));
        while let Some(origin @ Edge { label, below }) = edge.filter(|_| frames.len() < most_frames)
        {
            frames.push(Frame { row: Row::of(self.actions.tables, state), first: 0 });
            flat.push(FlatNode::vertex(label));
            self.origins.push(origin);
            let node = gss.first_of(below);
            (state, edge) = (gss.nodes[node].state, gss.only_edge(node));
        }
        frames.push(Frame { row: Row::of(self.actions.tables, state), first: 0 });
        frames.reverse();
        flat[first..].reverse();
        self.origins.reverse();
        for (frame, first) in frames[1..].iter_mut().zip(first as u32..) {
            frame.first = first;
        }
    }
}
