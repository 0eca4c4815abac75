//! One pass over the input, changing between the two gears.

use alloc::vec::Vec;

use super::{
    actions::{Actions, Offer},
    glr::{
        Glr, merge_heads,
        stack::{Edge, Group, Head},
    },
    lr::{self, Cursor, Everything, Exit, Frame, Row},
};
use crate::{
    Limit,
    forest::graph::Graph,
    lex::Scanner,
    rejection::Stop,
    source::Source,
    tables::END,
    tree::{FlatNode, Label},
};

/// The most frames that the plain loop takes over from the graph. A bound keeps a change of gear
/// constant in time; a reduction that needs more is done in the graph.
const MAX_FRAMES_TAKEN: usize = 8;

/// How a pass ended.
pub enum Outcome {
    /// The plain loop parsed everything, to this tree.
    Single(Vec<FlatNode>),
    Packed {
        graph: Graph,
        root: u32,
        gear_changes: usize,
    },
    Rejected(Stop),
}

pub struct Gears<'a, S> {
    actions: Actions<'a>,
    source: &'a Source<'a>,
    scanner: &'a mut S,
    cursor: Cursor,
    lr: lr::Stack,
    /// The nodes that the lowest frames of `lr` were taken from.
    origins: Vec<Group>,
    glr: Glr,
    heads: Vec<Head>,
    next_heads: Vec<Head>,
    offers: Vec<Offer>,
    changes: usize,
}

impl<'a, S: Scanner> Gears<'a, S> {
    pub fn new(actions: Actions<'a>, source: &'a Source<'a>, scanner: &'a mut S) -> Self {
        Self {
            cursor: Cursor::new(scanner),
            actions,
            source,
            scanner,
            lr: lr::Stack::new(source),
            origins: Vec::new(),
            glr: Glr::default(),
            heads: Vec::new(),
            next_heads: Vec::new(),
            offers: Vec::new(),
            changes: 0,
        }
    }

    /// Parses the input. A rejection lists its expected tokens only if `explains`.
    pub fn run(mut self, explains: bool) -> Result<Outcome, Limit> {
        loop {
            let (cursor, flat) = (&mut self.cursor, &mut self.glr.graph.flat);
            match self.lr.run(self.actions, self.source, Everything, self.scanner, cursor, flat) {
                Exit::Full => {
                    self.check_limits()?;
                    continue;
                }
                Exit::Accepted if self.changes == 0 => {
                    self.check_limits()?;
                    return Ok(Outcome::Single(self.glr.graph.flat));
                }
                Exit::Accepted => {
                    let root = flat.len() as u32 - 1;
                    let root = self.glr.graph.wrap(root, self.cursor.last_end);
                    return Ok(self.packed(root));
                }
                Exit::Stuck => self.enter_graph(),
            }
            loop {
                let position = self.cursor.last_end;
                if self.cursor.lookahead.token == END {
                    let root = self.glr.accept(self.actions, &self.heads, position);
                    self.check_limits()?;
                    return Ok(match root {
                        Some(root) => self.packed(root),
                        None => self.rejected(explains),
                    });
                }
                if !self.step() {
                    return Ok(self.rejected(explains));
                }
                self.check_limits()?;
                if let [head] = self.heads[..]
                    && head.edge.below.bits.is_power_of_two()
                {
                    self.leave_graph(head);
                    break;
                }
            }
        }
    }

    fn check_limits(&self) -> Result<(), Limit> {
        self.source.parser.settings.check(self.glr.bytes() + size_of_val(&*self.lr.frames))
    }

    fn packed(self, root: u32) -> Outcome {
        Outcome::Packed { graph: self.glr.graph, root, gear_changes: self.changes }
    }

    fn rejected(mut self, explains: bool) -> Outcome {
        let Cursor { lookahead: found, last_end, shifted: tokens_parsed } = self.cursor;
        let expected = match explains {
            true => self.glr.expected(self.actions, &self.heads, last_end),
            false => Vec::new(),
        };
        Outcome::Rejected(Stop { tokens_parsed, found, expected })
    }

    /// Takes the next lexeme in the general gear, unless no stack can shift it.
    fn step(&mut self) -> bool {
        let Cursor { lookahead, last_end, .. } = self.cursor;
        self.offers.clear();
        self.offers.extend(self.actions.offers(self.source, lookahead, lookahead.end));
        let next = &mut self.next_heads;
        next.clear();
        self.glr.step(self.actions, &self.heads, last_end, &self.offers, |_, head| next.push(head));
        if next.is_empty() {
            return false;
        }
        merge_heads(next);
        core::mem::swap(&mut self.heads, next);
        self.cursor.advance(self.scanner);
        true
    }

    /// Turns the plain stack into nodes of the graph, and its top into the one head.
    fn enter_graph(&mut self) {
        self.changes += 1;
        let Glr { graph, stack, .. } = &mut self.glr;
        self.lr.rewind(self.actions.tables, &mut graph.flat);
        let (tables, frames) = (self.actions.tables, &self.lr.frames);
        let mut head = Head::entry(frames[0].row.state(tables));
        // While frames are as they were taken from the graph, their nodes still serve.
        let mut origins = &self.origins[..];
        let mut is_as_taken = true;
        for (index, frame) in frames.iter().enumerate().skip(1) {
            let below = match origins.split_off_first() {
                Some(&origin) if is_as_taken => origin,
                _ => stack.add_lone_node(head.state, (index > 1).then_some(head.edge)),
            };
            let after = frames.get(index + 1).map_or(graph.flat.len() as u32, |next| next.first);
            let root = graph.flat[after as usize - 1];
            is_as_taken &= matches!(root.label(), Label::Vertex(_));
            let label = graph.wrap(after - 1, root.end());
            head = Head { state: frame.row.state(tables), edge: Edge { label, below } };
        }
        if is_as_taken && let Some(lowest) = frames.get(1) {
            graph.flat.truncate(lowest.first as usize);
        }
        self.heads.clear();
        self.heads.push(head);
    }

    /// Turns `head`, and the unbranched stack just beneath it, into the plain stack.
    fn leave_graph(&mut self, head: Head) {
        self.changes += 1;
        let Glr { graph, stack, .. } = &mut self.glr;
        let (frames, flat) = (&mut self.lr.frames, &mut graph.flat);
        let first = flat.len();
        frames.clear();
        self.origins.clear();
        let (mut state, mut edge) = (head.state, Some(head.edge));
        while let Some(Edge { label, below }) = edge.filter(|_| frames.len() < MAX_FRAMES_TAKEN) {
            frames.push(Frame { row: Row::of(self.actions.tables, state), first: 0 });
            flat.push(FlatNode::vertex(label));
            self.origins.push(below);
            let node = stack.first_node(below);
            (state, edge) = (node.state, stack.only_edge(node));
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
