//! The end of a [stretch](crate::forest::stretch): the stack that is left becomes the plain stack.
//!
//! If its symbols have one tree each, or only the best is wanted, their nodes are appended as if
//! the plain loop had made them, and the stretch's part of the forest is dropped. Otherwise each
//! symbol becomes a leaf for its vertex. Either way the cost is that of the stretch alone.

use alloc::vec::Vec;

use crate::{
    base::Id,
    driver::{
        Goal,
        lr::{self, Frame, Row},
    },
    forest::{
        sppf::{Content, Sppf, VertexId},
        stretch::{Stretch, StretchRanker},
    },
    source::Source,
    tree::{FlatNode, Label},
};

/// A stretch of up to this many packings is ranked even if the best tree may never be asked for.
/// That is quickest while it is in the cache.
const FEW_PACKINGS: usize = 256;

/// For the best tree, a stretch of up to this many packings is copied if ranking needs that. So is
/// one with fewer packings than there are nodes before it, which would otherwise be copied.
const PACKINGS_TO_COPY: usize = 4096;

/// A symbol on the stack that is left, and the state after it.
#[derive(Clone, Copy)]
pub struct Entry {
    pub state: u32,
    pub label: VertexId,
}

/// How things stood when a stretch began.
#[derive(Clone, Copy)]
pub struct Mark {
    pub stretch: Stretch,
    packings: usize,
    aside: usize,
    remains: Remains,
    /// The byte at which the last token ended.
    last_end: u32,
}

/// What stretches have left of the forest.
#[derive(Clone, Copy)]
pub struct Remains {
    /// No later vertex is part of a parse.
    pub vertices: usize,
    /// How many nodes the best tree has beyond the flat ones, unless a stretch was not ranked.
    pub best_phrases: Option<usize>,
}

pub struct Settler<'a> {
    source: &'a Source<'a>,
    goal: Goal,
    /// The byte at which the input ends.
    end: u32,
    pub remains: Remains,
    /// What the stack that is left has above the frames that it keeps, the top first.
    pub entries: Vec<Entry>,
    ranker: StretchRanker,
    /// The tokens and rules of the entries' trees, the last first. Only a rule's number and the
    /// start of the token after it are known.
    steps: Vec<FlatNode>,
    pending: Vec<FlatNode>,
}

impl<'a> Settler<'a> {
    pub fn new(source: &'a Source<'a>, goal: Goal, end: u32) -> Self {
        let (entries, ranker, steps, pending) = Default::default();
        let remains = Remains { vertices: 0, best_phrases: Some(0) };
        Self { source, goal, end, remains, entries, ranker, steps, pending }
    }

    /// Begins a stretch after a token that ends at `last_end`.
    #[inline]
    pub fn mark(&self, graph: &Sppf, last_end: u32, has_one_split: bool) -> Mark {
        let (first_vertex, first_node) = (graph.vertices.next_id(), graph.flat.len() as u32);
        Mark {
            stretch: Stretch { first_vertex, first_node, has_one_split },
            packings: graph.packings.len(),
            aside: graph.aside.len(),
            remains: self.remains,
            last_end,
        }
    }

    /// Drops what was added to `graph` since `mark`.
    #[inline]
    pub fn go_back(&mut self, graph: &mut Sppf, mark: &Mark) {
        graph.flat.truncate(mark.stretch.first_node as usize);
        graph.vertices.truncate(mark.stretch.first_vertex.index());
        graph.packings.truncate(mark.packings);
        graph.aside.truncate(mark.aside);
        self.remains = mark.remains;
    }

    /// Leaves `frames`, which are as they were at `mark`, with the first `kept` and then the entries.
    /// The next token starts at `next`. The other frames' vertices from before the mark are `taken`.
    pub fn settle(
        &mut self,
        (frames, graph): (&mut Vec<Frame>, &mut Sppf),
        mark: &Mark,
        (kept, taken): (usize, &[VertexId]),
        next: u32,
    ) {
        if self.choose(graph, mark, next, usize::MAX) {
            self.append(frames, graph, mark);
        } else {
            self.leave_vertices(frames, graph, mark, kept, taken);
        }
        debug_assert_eq!(frames.len(), kept + self.entries.len());
        for (frame, entry) in frames[kept..].iter_mut().zip(self.entries.iter().rev()) {
            frame.row = Row::of(self.source.tables(), entry.state);
        }
    }

    /// Ends a stretch that runs to the end of the input, and says whether the flat nodes now end
    /// with the tree of `root`.
    pub fn finish(
        &mut self,
        (frames, graph): (&mut Vec<Frame>, &mut Sppf),
        mark: &Mark,
        root: VertexId,
    ) -> bool {
        self.entries.clear();
        self.entries.push(Entry { state: 0, label: root });
        // If the stretch is most of the forest, ranking the whole of that costs no more.
        let is_flat = self.choose(graph, mark, self.end, mark.stretch.first_node as usize);
        if is_flat {
            self.append(frames, graph, mark);
        }
        is_flat
    }

    /// Lists the steps of the one tree that is needed, if there is one. For the best tree, a stretch
    /// of up to `most_packings` is ranked.
    #[inline]
    fn choose(&mut self, graph: &mut Sppf, mark: &Mark, next: u32, most_packings: usize) -> bool {
        let most = if self.goal == Goal::Best { most_packings } else { 0 }.max(FEW_PACKINGS);
        let mut phrases = None;
        if !graph.may_multiply {
            if self.list_steps(graph, mark.stretch, next, false) {
                return true;
            }
            let packings = graph.packings.len() - mark.packings;
            if packings <= most {
                let roots = self.entries.iter().rev().map(|entry| entry.label);
                let may_copy = self.goal == Goal::Best
                    && packings <= PACKINGS_TO_COPY.max(mark.stretch.first_node as usize);
                phrases = self.ranker.rank(self.source, graph, mark.stretch, roots, may_copy);
            }
        }
        self.remains.best_phrases = self.remains.best_phrases.zip(phrases).map(|(a, b)| a + b);
        phrases.is_some()
            && self.goal == Goal::Best
            && self.list_steps(graph, mark.stretch, next, true)
    }

    /// Lists the steps of the trees that take each first packing. It fails at a graded skip, which
    /// no flat tree holds, and at a choice of packings unless they are ranked.
    fn list_steps(
        &mut self,
        graph: &Sppf,
        stretch: Stretch,
        mut next: u32,
        is_ranked: bool,
    ) -> bool {
        let Self { source, entries, steps, pending, .. } = self;
        let token_count = source.grammar().token_count;
        steps.clear();
        pending.clear();
        pending.extend(entries.iter().rev().map(|entry| FlatNode::vertex(entry.label)));
        while let Some(node) = pending.pop() {
            match node.label() {
                Label::Token(it) if it >= token_count && node.is_skip(source) => return false,
                Label::Token(_) => {
                    next = node.token_span().start as u32;
                    steps.push(node);
                }
                Label::Rule(rule) => steps.push(FlatNode::empty(rule, 0, next)),
                Label::Vertex(vertex) if stretch.is_before(graph, vertex) => {}
                Label::Vertex(vertex) => match graph.content(vertex) {
                    Content::Flat(&[leaf]) => pending.push(leaf),
                    Content::Flat(nodes) => pending.extend_from_slice(nodes),
                    Content::Packed([_, _, ..]) if !is_ranked => return false,
                    Content::Packed(packings) => {
                        if let Some(rule) = packings[0].rule() {
                            steps.push(FlatNode::empty(rule, 0, next));
                        }
                        packings[0].children().for_each(|it| pending.push(FlatNode::vertex(it)));
                    }
                },
            }
        }
        true
    }

    /// Takes the steps as shifts and reductions. The new frames' rows are left to the caller.
    fn append(&mut self, frames: &mut Vec<Frame>, graph: &mut Sppf, mark: &Mark) {
        self.go_back(graph, mark);
        let (flat, mut last_end) = (&mut graph.flat, mark.last_end);
        lr::make_room(flat, self.steps.len(), last_end, self.end);
        for step in self.steps.iter().rev() {
            let index = flat.len() as u32;
            let Some(rule) = step.rule() else {
                frames.push(Frame { row: Row(0), first: index });
                flat.push(*step);
                last_end = step.end();
                continue;
            };
            let len = self.source.grammar().rules.get(rule).rhs.len as usize;
            if len == 0 {
                frames.push(Frame { row: Row(0), first: index });
                flat.push(FlatNode::empty(rule, last_end, step.token_span().start as u32));
            } else {
                let first_child = frames.len() - len;
                frames.truncate(first_child + 1);
                flat.push(FlatNode::phrase(rule, index + 1 - frames[first_child].first, last_end));
            }
        }
    }

    /// Puts a leaf for each entry in place of the frames after the first `kept`.
    fn leave_vertices(
        &mut self,
        frames: &mut Vec<Frame>,
        graph: &mut Sppf,
        mark: &Mark,
        kept: usize,
        taken: &[VertexId],
    ) {
        let Stretch { first_vertex, first_node, .. } = mark.stretch;
        let first = frames.get(kept).map_or(first_node, |frame| frame.first);
        // Doubling would leave up to half of a long forest unused.
        let (read, moved) = (mark.last_end, graph.flat.len() - first as usize);
        let spare = graph.vertices.len().min(FEW_PACKINGS);
        lr::make_room(&mut graph.aside, moved, read, self.end);
        lr::make_room(&mut graph.packings, spare, read, self.end);
        lr::make_room(graph.vertices.as_mut_vec(), spare, read, self.end);

        graph.set_aside(first, first_vertex, taken);
        frames.truncate(kept);
        for entry in self.entries.iter().rev() {
            frames.push(Frame { row: Row(0), first: graph.flat.len() as u32 });
            graph.flat.push(FlatNode::vertex(entry.label));
        }
        self.remains.vertices = graph.vertices.len();
    }
}
