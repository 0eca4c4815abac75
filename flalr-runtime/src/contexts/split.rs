//! The intersection of a forest with the automaton for one side.
//!
//! A *visit* is a vertex with the state before it. Its trees fall into *variants* by the state that
//! they leave after them, and each variant is a vertex of the new forest. A visit takes each of its
//! packings through the variants of the near child, and from each of those through the far child's.
//!
//! Tasks are taken last in, first out, so a child's visit is complete when its parent comes back
//! to it, unless the two lie on one cycle. Only then does the parent ask to hear of later variants.

use alloc::vec::Vec;

use super::{
    Rooted,
    judge::{Judge, Side},
    masks::{Masks, masks, near_and_far},
    sets::{Memo, Set},
};
use crate::{
    base::{Id, IdVec, Limit, ids},
    forest::sppf::{Content, Packing, Sppf, VertexId},
    source::Source,
    tables::{END, NONE, Run},
};

/// Stands for the state after a tree with no token, which is whatever came before it.
const UNCHANGED: Set = Set(NONE);

/// How many steps are taken between looks at the limits.
const STEPS_BETWEEN_CHECKS: u32 = 1 << 10;

ids! {
/// A [`Visit`].
VisitId,
/// An entry of [`Splitter::listeners`].
ListenerId,
}

#[derive(Clone, Copy)]
struct Visit {
    vertex: VertexId,
    state: Set,
    is_started: bool,
    /// Its oldest variant and its newest, once it has one.
    first_variant: VertexId,
    last_variant: VertexId,
    /// The newest of its entries in [`Splitter::listeners`].
    last_listener: ListenerId,
}

#[derive(Clone, Copy)]
struct Variant {
    state: Set,
    /// The variant of the same visit before it.
    previous: VertexId,
}

/// A packing on its way through its children.
#[derive(Clone, Copy)]
struct Progress {
    visit: VisitId,
    label: u32,
    /// The child that it waits for, and the one after that.
    child: VertexId,
    next_child: VertexId,
    /// The variant of the near child, once it has one.
    near: VertexId,
}

enum Task {
    Start(VisitId),
    /// Goes through the variants that a child's visit has.
    Resume(Progress, VisitId),
    /// Goes through one variant that came late.
    Hear(Progress, VertexId),
}

struct Splitter<'a, 'g> {
    source: &'a Source<'a>,
    judge: &'a mut Judge<'g>,
    side: Side,
    old: &'a Sppf,
    masks: Masks,
    /// For each vertex, its first visit. Most have no other, and so stay out of the map.
    first_visits: IdVec<VertexId, VisitId>,
    later_visits: Memo,
    visits: IdVec<VisitId, Visit>,
    later_variants: Memo,
    variants: IdVec<VertexId, Variant>,
    /// Who waits for a visit on a cycle, and the entry before for the same visit.
    listeners: IdVec<ListenerId, (Progress, ListenerId)>,
    tasks: Vec<Task>,
    /// The new forest. Its vertices count their packings, which wait in `packings`.
    new: Sppf,
    packings: Vec<(VertexId, Packing)>,
    /// The memory that does not change during the pass.
    fixed_bytes: usize,
    steps: u32,
}

/// The trees of an unfolded forest in which every node has a rule left on `side`. Nothing may refer
/// to the root. The caller holds `other_bytes` of memory besides.
pub fn split(
    source: &Source<'_>,
    judge: &mut Judge<'_>,
    side: Side,
    (old, root): (&Sppf, VertexId),
    other_bytes: usize,
) -> Result<Option<Rooted>, Limit> {
    let masks = masks(source, judge, side, (old, root));
    let first_visits = IdVec::filled(VisitId::NONE, masks.len());
    let mut splitter = Splitter {
        source,
        judge,
        side,
        old,
        fixed_bytes: other_bytes + old.bytes() + size_of_val(&*masks) + size_of_val(&*first_visits),
        visits: Vec::with_capacity(masks.len()).into(),
        variants: Vec::with_capacity(masks.len()).into(),
        packings: Vec::with_capacity(old.packings.len()),
        masks,
        first_visits,
        later_visits: Memo::default(),
        later_variants: Memo::default(),
        listeners: IdVec::default(),
        tasks: Vec::new(),
        new: Sppf::default(),
        steps: 0,
    };
    let visit = splitter.visit(root, Set::EMPTY);
    splitter.start(visit)?;
    while let Some(task) = splitter.tasks.pop() {
        match task {
            Task::Start(visit) => splitter.start(visit),
            Task::Resume(progress, visit) => splitter.resume(progress, visit),
            Task::Hear(progress, variant) => splitter.advance(progress, variant),
        }?;
    }
    splitter.check_limits()?;
    let root = splitter.visits[visit].first_variant;
    Ok((root.is_some()).then(|| (splitter.lay_out(), root)))
}

impl Splitter<'_, '_> {
    /// The visit to `vertex` after `state`.
    #[inline(always)]
    fn visit(&mut self, vertex: VertexId, state: Set) -> VisitId {
        let state = self.judge.sets.intersection(state, self.masks[vertex].reads);
        let first = self.first_visits[vertex];
        match self.visits.get(first) {
            Some(visit) if visit.state == state => first,
            _ => self.other_visit(vertex, state),
        }
    }

    #[inline(never)]
    fn other_visit(&mut self, vertex: VertexId, state: Set) -> VisitId {
        let (first, fresh) = (&mut self.first_visits[vertex], self.visits.next_id());
        if let Some(known) = find_or_note(first, &mut self.later_visits, (vertex.0, state.0), fresh)
        {
            return known;
        }
        self.visits.push(Visit {
            vertex,
            state,
            is_started: false,
            first_variant: VertexId::NONE,
            last_variant: VertexId::NONE,
            last_listener: ListenerId::NONE,
        });
        fresh
    }

    fn start(&mut self, visit: VisitId) -> Result<(), Limit> {
        let Visit { vertex, state, is_started, .. } = self.visits[visit];
        if is_started {
            return Ok(());
        }
        self.visits[visit].is_started = true;
        let packings = match self.old.content(vertex) {
            Content::Packed(packings) => packings,
            Content::Flat(nodes) => {
                let after = match nodes[0].symbol(self.source) {
                    // A skip parts no neighbours.
                    END => UNCHANGED,
                    token => self.judge.extend(self.side, state, token),
                };
                let variant = self.variant(visit, after);
                self.new.vertices[variant].packings.start = self.new.flat.len() as u32;
                self.new.flat.push(nodes[0]);
                return self.count_step();
            }
        };
        for &packing in packings {
            self.count_step()?;
            let Some(label) = self.judge.narrow(self.side, packing.rule, state) else { continue };
            let (child, next_child) = near_and_far(self.side, packing);
            let progress = Progress { visit, label, child, next_child, near: VertexId::NONE };
            if child.is_none() {
                self.complete(progress, VertexId::NONE);
            } else if let Some(child) = self.descend(progress, state) {
                self.resume(progress, child)?;
            }
        }
        Ok(())
    }

    /// Goes on to the child that `progress` waits for, which has `state` before it. Returns its
    /// visit if that has been started, and otherwise leaves tasks to come back to it.
    #[inline(always)]
    fn descend(&mut self, progress: Progress, state: Set) -> Option<VisitId> {
        let child = self.visit(progress.child, state);
        if self.visits[child].is_started {
            return Some(child);
        }
        self.tasks.extend([Task::Resume(progress, child), Task::Start(child)]);
        None
    }

    /// The newest variant of `child`. If more may come, `progress` will hear of them.
    #[inline(always)]
    fn variants_so_far(&mut self, progress: Progress, child: VisitId) -> VertexId {
        let cycle = self.masks[progress.child].cycle;
        if cycle != 0 && cycle == self.masks[self.visits[progress.visit].vertex].cycle {
            let last = &mut self.visits[child].last_listener;
            self.listeners.push((progress, core::mem::replace(last, self.listeners.next_id())));
        }
        self.visits[child].last_variant
    }

    #[inline(always)]
    fn resume(&mut self, progress: Progress, child: VisitId) -> Result<(), Limit> {
        let mut variant = self.variants_so_far(progress, child);
        while variant.is_some() {
            self.advance(progress, variant)?;
            variant = self.variants[variant].previous;
        }
        Ok(())
    }

    /// Takes `progress` past a variant of the child that it waits for, and through the next child.
    #[inline(always)]
    fn advance(&mut self, progress: Progress, variant: VertexId) -> Result<(), Limit> {
        if progress.next_child.is_none() {
            self.complete(progress, variant);
            return self.count_step();
        }
        let state = match self.variants[variant].state {
            UNCHANGED => self.visits[progress.visit].state,
            state => state,
        };
        let (child, next_child) = (progress.next_child, VertexId::NONE);
        let progress = Progress { child, next_child, near: variant, ..progress };
        let Some(child) = self.descend(progress, state) else { return self.count_step() };
        let mut last = self.variants_so_far(progress, child);
        while last.is_some() {
            self.complete(progress, last);
            self.count_step()?;
            last = self.variants[last].previous;
        }
        Ok(())
    }

    /// Adds the packing that `progress` makes with its `last` child.
    #[inline(always)]
    fn complete(&mut self, Progress { visit, label, near, .. }: Progress, last: VertexId) {
        let Visit { vertex, state: before, .. } = self.visits[visit];
        let mut after = Set::EMPTY;
        if self.masks[vertex].is_read != Set::EMPTY {
            let state_after = |child: VertexId| self.variants.get(child).map(|it| it.state);
            let mut states = [last, near].into_iter().filter_map(state_after);
            after = states.find(|&state| state != UNCHANGED).unwrap_or(UNCHANGED);
            if after != UNCHANGED && label != NONE {
                let own = self.judge.extend(self.side, before, self.judge.symbol(label));
                after = self.judge.sets.union(after, own);
            }
        }
        let (first, rest) = match self.side {
            Side::Left if near.is_some() => (near, last),
            _ => (last, near),
        };
        let variant = self.variant(visit, after);
        self.new.vertices[variant].packings.len += 1;
        self.packings.push((variant, Packing { rule: label, first, rest }));
    }

    /// The variant of `visit` that leaves `state`.
    #[inline(always)]
    fn variant(&mut self, index: VisitId, mut state: Set) -> VertexId {
        let Visit { vertex, first_variant, .. } = self.visits[index];
        if state != UNCHANGED {
            state = self.judge.sets.intersection(state, self.masks[vertex].is_read);
        }
        match self.variants.get(first_variant) {
            Some(first) if first.state == state => first_variant,
            _ => self.other_variant(index, state),
        }
    }

    #[inline(never)]
    fn other_variant(&mut self, index: VisitId, state: Set) -> VertexId {
        let (visit, fresh) = (&mut self.visits[index], self.variants.next_id());
        let (first, later) = (&mut visit.first_variant, &mut self.later_variants);
        if let Some(known) = find_or_note(first, later, (index.0, state.0), fresh) {
            return known;
        }
        let previous = core::mem::replace(&mut visit.last_variant, fresh);
        self.variants.push(Variant { state, previous });
        let mut listener = visit.last_listener;
        while let Some(&(progress, previous)) = self.listeners.get(listener) {
            self.tasks.push(Task::Hear(progress, fresh));
            listener = previous;
        }
        self.new.add_vertex(Run::default(), self.old.vertices[visit.vertex].end)
    }

    #[inline(always)]
    fn count_step(&mut self) -> Result<(), Limit> {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(STEPS_BETWEEN_CHECKS) { self.check_limits() } else { Ok(()) }
    }

    #[cold]
    fn check_limits(&self) -> Result<(), Limit> {
        let lists = size_of_val(&*self.visits)
            + size_of_val(&*self.variants)
            + size_of_val(&*self.listeners)
            + size_of_val(&*self.tasks)
            + self.packings.len() * (size_of::<(VertexId, Packing)>() + size_of::<Packing>());
        let maps = self.later_visits.bytes() + self.later_variants.bytes() + self.judge.bytes();
        self.source.settings().check(self.fixed_bytes + self.new.bytes() + lists + maps)
    }

    /// The new forest, with the packings of each vertex together.
    fn lay_out(mut self) -> Sppf {
        let Sppf { vertices, packings, .. } = &mut self.new;
        let mut end = 0;
        for run in vertices.iter_mut().map(|vertex| &mut vertex.packings).filter(|run| run.len > 0)
        {
            end += run.len;
            run.start = end;
        }
        packings.resize(end as usize, Packing::default());
        for &(vertex, packing) in self.packings.iter().rev() {
            let start = &mut vertices[vertex].packings.start;
            *start -= 1;
            packings[*start as usize] = packing;
        }
        self.new
    }
}

/// The entry for `key`, which is not its owner's `first`. If there is none, `fresh` becomes it: as
/// the first if the owner has none, and otherwise among the `later`.
fn find_or_note<I: Id>(first: &mut I, later: &mut Memo, key: (u32, u32), fresh: I) -> Option<I> {
    if first.is_none() {
        *first = fresh;
        return None;
    }
    let known = later.get(key).map_err(|slot| later.fill(slot, fresh.index() as u32));
    known.ok().map(|known| I::new(known as usize))
}
