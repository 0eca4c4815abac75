//! A parse that takes one lexeme at a time, and only those that some sentence has next.

use alloc::vec::Vec;

use super::{
    glr::{
        self, Glr, Phrase,
        gss::{Edge, Head},
    },
    outlook::Outlook,
    scheduler::{Checkpoint, Scheduler},
    stop::StackEntry,
};
use crate::{
    base::{Id, IdVec, Limit, real::Real},
    forest::sppf::{Content, Sppf, VertexId},
    source::Source,
    tokens::{Input, Lexeme, Place, TokenSource},
    tree::FlatNode,
};

/// The start of a sentence. Unlike the driver's own loop it is exact when rules are switched off,
/// at the price of an [`Outlook`]. Its positions count lexemes.
#[derive(Clone)]
pub struct Prefix {
    scheduler: Scheduler,
    /// Absent if the table is exact and no prospects are wanted.
    outlook: Option<Outlook>,
    len: u32,
    /// The best degree of each vertex.
    degrees: IdVec<VertexId, Real>,
}

/// A shorter prefix that a [`Prefix`] can go back to.
#[derive(Clone, Debug)]
pub struct Bookmark {
    checkpoint: Checkpoint,
    len: u32,
}

impl Prefix {
    /// The empty prefix. Tokens that come from the user may have any degree; the lexer's have only
    /// those of their spellings.
    pub fn new(source: &Source<'_>, has_own_tokens: bool) -> Self {
        let (tables, settings) = (source.tables(), source.settings());
        let start = tables.grammar.starts.get(settings.start);
        let token_degree =
            |token| if has_own_tokens { 1.0 } else { tables.lexer.best_degrees.get(token) };
        Self::with(
            source,
            Some(Outlook::new(source.setup.actions(), settings.algebra, start, token_degree)),
        )
    }

    /// The empty prefix, which is quicker if nothing is switched off but then gives no prospects.
    pub fn without_prospects(input: &Input<'_>) -> Self {
        if input.settings().min_degree > input.least_degree() {
            Self::new(input, input.has_own_tokens)
        } else {
            Self::with(input, None)
        }
    }

    fn with(source: &Source<'_>, outlook: Option<Outlook>) -> Self {
        let mut scheduler = Scheduler::default();
        scheduler.begin(Place::default(), Head::entry(source.setup.entry()), 0);
        scheduler.glr.phrases = outlook.is_some().then(Vec::new);
        Self { scheduler, outlook, len: 0, degrees: IdVec::default() }
    }

    /// Goes on with `scheduler`, whose table must be exact.
    pub(super) fn from_scheduler(scheduler: Scheduler) -> Self {
        Self { scheduler, outlook: None, len: 0, degrees: IdVec::default() }
    }

    /// The empty prefix of a token source that starts at `place`.
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.scheduler.place = place;
        self
    }

    /// The place whose turn it is.
    pub(crate) fn place(&self) -> Place {
        self.scheduler.place
    }

    /// The fewest tokens that lead there.
    pub(crate) fn shifted(&self) -> usize {
        self.scheduler.shifted
    }

    /// The leaves of one way there.
    pub(super) fn tokens(&self) -> Vec<FlatNode> {
        self.scheduler.glr.tokens_under(self.scheduler.heads[0])
    }

    /// Asks `tokens` what the place offers.
    pub(super) fn read(&mut self, tokens: &mut impl TokenSource) -> Result<(), Limit> {
        self.scheduler.read(tokens)
    }

    /// The tokens that can come next.
    pub(super) fn expected(&mut self, source: &Source<'_>) -> Vec<u32> {
        if self.outlook.is_some() {
            return self.prospects(source).into_iter().map(|(token, _)| token).collect();
        }
        let Scheduler { glr, heads, .. } = &mut self.scheduler;
        let checkpoint = glr.checkpoint();
        let tokens = glr.expected(source.setup.actions(), heads, self.len);
        glr.go_back(checkpoint);
        tokens
    }

    /// Adds `lexeme` if some sentence has it next. If none does, nothing changes.
    pub fn push(&mut self, source: &Source<'_>, lexeme: Lexeme) -> bool {
        let offers = &mut self.scheduler.offers;
        offers.clear();
        offers.tokens.extend(lexeme.offers(
            source,
            source.setup.actions().cutoff,
            Place::at(self.len + 1),
        ));
        self.take_offers(source)
    }

    /// Shifts the offers that some sentence has next, and goes on to the next place if there is one.
    pub(super) fn take_offers(&mut self, source: &Source<'_>) -> bool {
        let (actions, checkpoint) = (source.setup.actions(), self.scheduler.glr.checkpoint());
        self.scheduler.take_offers(actions, self.len);
        self.look_ahead(source);
        if let Some(outlook) = &self.outlook {
            let Scheduler { shifts, offers, .. } = &mut self.scheduler;
            shifts.retain(|&(offer, _)| outlook.prospect(offers.tokens[offer].token) > Real::ZERO);
        }
        if !self.scheduler.advance() {
            self.drop_since(checkpoint);
            return false;
        }
        self.len += 1;
        true
    }

    /// Adds a phrase or token that the table has already put on its stack, as one position.
    pub(super) fn push_entry(&mut self, source: &Source<'_>, entry: StackEntry) {
        self.look_ahead(source);
        let (top, Glr { graph, gss, .. }) = (self.scheduler.heads[0], &mut self.scheduler.glr);
        let below = gss.add_lone_node(top.state, (self.len > 0).then_some(top.edge));
        gss.levels[below.level].position = self.len;
        self.len += 1;
        graph.flat.push(entry.leaf);
        let label = graph.wrap(graph.flat.len() as u32 - 1, self.len);
        let head = Head { state: entry.state, edge: Edge { label, below } };
        self.scheduler.begin(Place::at(self.len), head, self.len as usize);
    }

    /// The tokens that can come next, each with the best degree that a sentence can then reach.
    pub fn prospects(&mut self, source: &Source<'_>) -> Vec<(u32, Real)> {
        let checkpoint = self.scheduler.glr.checkpoint();
        let tokens =
            self.scheduler.glr.expected(source.setup.actions(), &self.scheduler.heads, self.len);
        self.look_ahead(source);
        let prospect = |token| Some((token, self.outlook.as_ref()?.prospect(token)));
        let prospects = tokens.into_iter().filter_map(prospect);
        let prospects = prospects.filter(|&(_, degree)| degree > Real::ZERO).collect();
        self.drop_since(checkpoint);
        prospects
    }

    /// The degree of the best tree that the tables give the prefix as a whole sentence, or zero.
    pub fn best_sentence(&mut self, source: &Source<'_>) -> Real {
        let checkpoint = self.scheduler.glr.checkpoint();
        let root =
            self.scheduler.glr.accept(source.setup.actions(), &self.scheduler.heads, self.len);
        let degree = root.map_or(Real::ZERO, |root| {
            self.grade_new_vertices(source);
            self.degrees[root]
        });
        self.scheduler.glr.phrases.iter_mut().for_each(Vec::clear);
        self.drop_since(checkpoint);
        degree
    }

    /// The prefix as it is now.
    pub fn bookmark(&self) -> Bookmark {
        Bookmark { checkpoint: self.scheduler.checkpoint(), len: self.len }
    }

    /// Drops everything added since `bookmark`.
    pub fn go_back(&mut self, bookmark: &Bookmark) {
        self.scheduler.go_back(&bookmark.checkpoint);
        self.len = bookmark.len;
        self.drop_since(bookmark.checkpoint.glr);
    }

    /// The memory that grows with the input.
    pub fn bytes(&self) -> usize {
        self.scheduler.bytes()
            + self.outlook.as_ref().map_or(0, Outlook::bytes)
            + size_of_val(&*self.degrees)
    }

    fn drop_since(&mut self, checkpoint: glr::Checkpoint) {
        self.scheduler.glr.go_back(checkpoint);
        self.degrees.truncate(self.scheduler.glr.graph.vertices.len());
        if let Some(outlook) = &mut self.outlook {
            outlook.truncate(self.len as usize);
        }
    }

    /// Adds the present position to the outlook, from the phrases just found to end there.
    fn look_ahead(&mut self, source: &Source<'_>) {
        if self.outlook.is_some() {
            self.grade_new_vertices(source);
        }
        let Some(outlook) = &mut self.outlook else { return };
        let Glr { graph, gss, phrases, .. } = &mut self.scheduler.glr;
        let mut edges: Vec<_> = self.scheduler.heads.iter().map(|head| head.edge).collect();
        edges.sort_unstable();
        edges.dedup_by_key(|edge| edge.label);
        let tokens = edges.into_iter().filter(|_| self.len > 0).map(|edge| {
            let token = graph
                .packings_of(edge.label)
                .first()
                .map_or(edge.label, |after_gap| after_gap.rest);
            let leaf = graph.flat[graph.vertices[token].packings.start as usize];
            let from = gss.levels[edge.below.level].position;
            Phrase { symbol: leaf.symbol(source), from, vertex: edge.label }
        });
        let phrases = phrases.iter_mut().flat_map(|phrases| phrases.drain(..));
        let graded = |phrase: Phrase| (phrase.symbol, phrase.from, self.degrees[phrase.vertex]);
        outlook.push(source.grammar(), tokens.chain(phrases).map(graded));
    }

    fn grade_new_vertices(&mut self, source: &Source<'_>) {
        grade_new_vertices(&self.scheduler.glr.graph, source, &mut self.degrees);
    }
}

/// Adds to `degrees` the best degree of each vertex that it lacks. Vertices are made in nearly the
/// order in which they depend on each other, so this settles in a few sweeps.
pub fn grade_new_vertices(graph: &Sppf, source: &Source<'_>, degrees: &mut IdVec<VertexId, Real>) {
    let algebra = source.settings().algebra;
    let new = degrees.len()..graph.vertices.len();
    degrees.resize(new.end, Real::ZERO);
    let mut has_changed = true;
    while core::mem::take(&mut has_changed) {
        for vertex in new.clone().map(VertexId::new) {
            let degree = match graph.content(vertex) {
                Content::Flat(token) => Real::new(token[0].degree(source)),
                Content::Packed(packings) => packings.iter().fold(Real::ZERO, |best, packing| {
                    let own = Real::new(packing.degree(source.grammar()));
                    let parts = packing.children().map(|child| degrees[child]);
                    best.max(parts.fold(own, |all, part| algebra.join(all, part)))
                }),
            };
            has_changed |= core::mem::replace(&mut degrees[vertex], degree) != degree;
        }
    }
}
