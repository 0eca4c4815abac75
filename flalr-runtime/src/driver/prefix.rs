//! A parse that takes one lexeme at a time, and only those that some sentence has next.

use alloc::{vec, vec::Vec};

use super::{
    actions::{Actions, Offer},
    glr::{Checkpoint, Glr, Phrase, merge_heads, stack::Head},
    outlook::Outlook,
};
use crate::{forest::graph::Content, lex::Lexeme, real::Real, source::Source, tables::NONE};

/// The start of a sentence. Unlike the driver's own loop it is exact when rules are switched off,
/// at the price of an [`Outlook`]. Its positions count lexemes.
#[derive(Clone)]
pub struct Prefix {
    /// The forest and the stacks.
    pub glr: Glr,
    /// Absent if the table is exact and no prospects are wanted.
    outlook: Option<Outlook>,
    heads: Vec<Head>,
    len: u32,
    /// The best degree of each vertex.
    degrees: Vec<Real>,
}

/// A shorter prefix that a [`Prefix`] can go back to.
#[derive(Clone, Debug)]
pub struct Bookmark {
    checkpoint: Checkpoint,
    heads: Vec<Head>,
    len: u32,
}

fn actions<'a>(source: &'a Source<'_>) -> Actions<'a> {
    Actions { tables: source.tables(), cutoff: source.parser.settings.min_degree }
}

impl Prefix {
    /// The empty prefix. Tokens that come from the user may have any degree; the lexer's have only
    /// those of their spellings.
    pub fn new(source: &Source<'_>, has_own_tokens: bool) -> Self {
        let (tables, settings) = (source.tables(), &source.parser.settings);
        let start = tables.grammar.starts.get(settings.start);
        let token_degree =
            |token| if has_own_tokens { 1.0 } else { tables.lexer.best_degrees.get(token) };
        Self::with(
            source,
            Some(Outlook::new(actions(source), settings.algebra, start, token_degree)),
        )
    }

    /// The empty prefix, which is quicker if nothing is switched off but then gives no prospects.
    pub fn without_prospects(source: &Source<'_>) -> Self {
        if source.parser.settings.min_degree > source.least_degree() {
            Self::new(source, source.has_own_tokens)
        } else {
            Self::with(source, None)
        }
    }

    fn with(source: &Source<'_>, outlook: Option<Outlook>) -> Self {
        let entry = source.tables().automaton.entries.get(source.parser.settings.start);
        let mut glr = Glr::default();
        glr.phrases = outlook.is_some().then(Vec::new);
        Self { glr, outlook, heads: vec![Head::entry(entry)], len: 0, degrees: Vec::new() }
    }

    /// Adds `lexeme` if some sentence has it next. If none does, nothing changes.
    pub fn push(&mut self, source: &Source<'_>, lexeme: Lexeme) -> bool {
        let (actions, checkpoint) = (actions(source), self.glr.checkpoint());
        let offers: Vec<Offer> = actions.offers(source, lexeme, self.len + 1).collect();
        let mut shifts = Vec::new();
        self.glr.step(actions, &self.heads, self.len, &offers, |offer, head| {
            shifts.push((offers[offer].token, head));
        });
        self.look_ahead(source);
        if let Some(outlook) = &self.outlook {
            shifts.retain(|&(token, _)| outlook.prospect(token) > Real::ZERO);
        }
        if shifts.is_empty() {
            self.drop_since(checkpoint);
            return false;
        }
        self.heads = shifts.into_iter().map(|(_, head)| head).collect();
        merge_heads(&mut self.heads);
        self.len += 1;
        true
    }

    /// The tokens that can come next, each with the best degree that a sentence can then reach.
    pub fn prospects(&mut self, source: &Source<'_>) -> Vec<(u32, Real)> {
        let checkpoint = self.glr.checkpoint();
        let tokens = self.glr.expected(actions(source), &self.heads, self.len);
        self.look_ahead(source);
        let prospect = |token| Some((token, self.outlook.as_ref()?.prospect(token)));
        let prospects = tokens.into_iter().filter_map(prospect);
        let prospects = prospects.filter(|&(_, degree)| degree > Real::ZERO).collect();
        self.drop_since(checkpoint);
        prospects
    }

    /// The degree of the best tree that the tables give the prefix as a whole sentence, or zero.
    pub fn best_sentence(&mut self, source: &Source<'_>) -> Real {
        let checkpoint = self.glr.checkpoint();
        let root = self.glr.accept(actions(source), &self.heads, self.len);
        let degree = root.map_or(Real::ZERO, |root| {
            self.grade_new_vertices(source);
            self.degrees[root as usize]
        });
        self.glr.phrases.iter_mut().for_each(Vec::clear);
        self.drop_since(checkpoint);
        degree
    }

    /// The prefix as it is now.
    pub fn bookmark(&self) -> Bookmark {
        Bookmark { checkpoint: self.glr.checkpoint(), heads: self.heads.clone(), len: self.len }
    }

    /// Drops everything added since `bookmark`.
    pub fn go_back(&mut self, bookmark: &Bookmark) {
        self.heads.clone_from(&bookmark.heads);
        self.len = bookmark.len;
        self.drop_since(bookmark.checkpoint);
    }

    /// The memory that grows with the input.
    pub fn bytes(&self) -> usize {
        self.glr.bytes()
            + self.outlook.as_ref().map_or(0, Outlook::bytes)
            + size_of_val(&*self.degrees)
    }

    fn drop_since(&mut self, checkpoint: Checkpoint) {
        self.glr.go_back(checkpoint);
        self.degrees.truncate(self.glr.graph.vertices.len());
        if let Some(outlook) = &mut self.outlook {
            outlook.truncate(self.len as usize);
        }
    }

    /// Adds the present position to the outlook, from the phrases just found to end there.
    fn look_ahead(&mut self, source: &Source<'_>) {
        self.grade_new_vertices(source);
        let Some(outlook) = &mut self.outlook else { return };
        let graph = &self.glr.graph;
        let mut labels: Vec<u32> = self.heads.iter().map(|head| head.edge.label).collect();
        labels.sort_unstable();
        labels.dedup();
        let tokens = labels.into_iter().filter(|_| self.len > 0).map(|vertex| {
            let leaf = graph.flat[graph.vertices[vertex as usize].packings.start as usize];
            Phrase { symbol: leaf.symbol(source), from: self.len - 1, vertex }
        });
        let phrases = self.glr.phrases.iter_mut().flat_map(|phrases| phrases.drain(..));
        let graded =
            |phrase: Phrase| (phrase.symbol, phrase.from, self.degrees[phrase.vertex as usize]);
        outlook.push(source.grammar(), tokens.chain(phrases).map(graded));
    }

    /// Vertices are made in nearly the order in which they depend on each other, so this settles in
    /// a few sweeps.
    fn grade_new_vertices(&mut self, source: &Source<'_>) {
        let (graph, algebra) = (&self.glr.graph, source.parser.settings.algebra);
        let new = self.degrees.len()..graph.vertices.len();
        self.degrees.resize(new.end, Real::ZERO);
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            for vertex in new.clone() {
                let degree = match graph.content(vertex as u32) {
                    Content::Flat(token) => Real::new(token[0].degree(source)),
                    Content::Packed(packings) => {
                        packings.iter().fold(Real::ZERO, |best, packing| {
                            let own = match packing.rule {
                                NONE => Real::ONE,
                                rule => Real::new(source.grammar().rules.get(rule).degree),
                            };
                            let parts =
                                packing.children().map(|child| self.degrees[child as usize]);
                            best.max(parts.fold(own, |all, part| algebra.join(all, part)))
                        })
                    }
                };
                has_changed |= core::mem::replace(&mut self.degrees[vertex], degree) != degree;
            }
        }
    }
}
