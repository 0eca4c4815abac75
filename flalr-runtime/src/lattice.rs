//! Input with rival tokens of different lengths, as a recogniser gives it.

use alloc::{
    collections::{BTreeMap, BTreeSet},
    string::String,
    vec,
    vec::Vec,
};
use core::ops::Range;

use crate::{
    Forest, Limit, Parser, Rejection, Token, TokenKind,
    cost::cost,
    driver::{
        self, Goal,
        actions::{Actions, Offer},
        glr::{
            Glr, merge_heads,
            stack::{Edge, Head},
        },
    },
    forest::graph::Content,
    lex::Lexeme,
    real::Real,
    source::Source,
    tables::{END, NONE, Reading, Run},
    tree::Label,
};

/// What a recogniser may have seen or heard between two positions.
#[derive(Clone, Debug, PartialEq)]
pub struct Hypothesis {
    positions: Range<usize>,
    text: String,
    kind: Option<TokenKind>,
    degree: f64,
}

impl Hypothesis {
    /// One word or token, of degree 1, for the grammar's lexer to look up. Positions may be in any
    /// unit, such as frames or pixels.
    pub fn new(positions: Range<usize>, text: impl Into<String>) -> Self {
        Self { positions, text: text.into(), kind: None, degree: 1.0 }
    }

    /// Sets how sure the recogniser is, which the algebra combines with the lexer's own degree. A
    /// degree above 1 counts as 1, and no parse uses one that is not above 0.
    #[must_use]
    pub fn with_degree(self, degree: f64) -> Self {
        Self { degree: if degree > 0.0 { degree.min(1.0) } else { 0.0 }, ..self }
    }

    /// Says which token it is, in place of the lexer.
    #[must_use]
    pub fn with_token_kind(self, kind: TokenKind) -> Self {
        Self { kind: Some(kind), ..self }
    }
}

/// Rival [`Hypothesis`] values, collected from an iterator, for [`Parser::parse_lattice`].
///
/// One hypothesis can follow another if it starts where the other ends. A *path* runs from the first
/// position of any hypothesis to the last. One whose range is empty is left out.
///
/// ```
/// use flalr_runtime::{Hypothesis, Lattice};
///
/// let lattice = Lattice::from_iter([
///     Hypothesis::new(0..2, "I").with_degree(0.6),
///     Hypothesis::new(2..7, "scream").with_degree(0.7),
///     Hypothesis::new(0..3, "ice").with_degree(0.8),
///     Hypothesis::new(3..7, "cream").with_degree(0.9),
/// ]);
/// assert_eq!(lattice.text(), "I ice scream cream");
/// assert_eq!(lattice.positions(2..18), Some(0..7));
///
/// let rules = r#"%words; S -> "I" "scream" | "ice" "cream";"#;
/// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
/// assert_eq!(parser.parse_lattice(&lattice)?.best().to_string(), "(S ice cream)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Lattice {
    text: String,
    /// By their first position, each with its bytes in `text`.
    hypotheses: Vec<(Hypothesis, Range<usize>)>,
}

impl FromIterator<Hypothesis> for Lattice {
    fn from_iter<I: IntoIterator<Item = Hypothesis>>(hypotheses: I) -> Self {
        let mut all: Vec<_> = hypotheses.into_iter().filter(|h| !h.positions.is_empty()).collect();
        all.sort_by_key(|hypothesis| hypothesis.positions.start);
        let mut lattice = Self::default();
        for hypothesis in all {
            lattice.text.push_str(if lattice.hypotheses.is_empty() { "" } else { " " });
            let start = lattice.text.len();
            lattice.text.push_str(&hypothesis.text);
            lattice.hypotheses.push((hypothesis, start..lattice.text.len()));
        }
        lattice
    }
}

impl Lattice {
    /// What the spans of trees refer to: the text of every hypothesis, by first position. So a
    /// token's text is its own, but a phrase's takes in the rivals that lie between its tokens.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The positions that a token or a non-empty phrase covers, given its span.
    pub fn positions(&self, span: Range<usize>) -> Option<Range<usize>> {
        let first = self.hypotheses.binary_search_by_key(&span.start, |(_, bytes)| bytes.start);
        let last = self.hypotheses.binary_search_by_key(&span.end, |(_, bytes)| bytes.end);
        let positions = |index: usize| &self.hypotheses[index].0.positions;
        Some(positions(first.ok()?).start..positions(last.ok()?).end)
    }
}

/// A hypothesis on some path, with positions numbered from 0.
struct Link {
    from: u32,
    to: u32,
    degree: f64,
    lexeme: Lexeme,
}

impl Parser {
    /// Every parse of every path through `lattice`, in one pass. The best tree has the path that
    /// the recogniser and the grammar together like best.
    ///
    /// A rejection is that of one path, which gets as far as any.
    pub fn parse_lattice<'input>(
        &self,
        lattice: &'input Lattice,
    ) -> Result<Forest<'input>, Rejection> {
        let over = |limit| Rejection::over(self, limit);
        self.settings.limits.check_input(lattice.text.len()).map_err(over)?;
        let mut source = Source { has_own_tokens: true, ..Source::new(self, &lattice.text) };
        let (links, end) = links(lattice, &mut source).map_err(over)?;
        if links.is_empty() {
            let gap = (end > 0).then(|| source.own_lexeme(&Token::unknown(0..lattice.text.len())));
            source.lexemes = Some(gap.into_iter().collect());
            return driver::parse(source, Goal::Every);
        }

        let actions = Actions { tables: self.tables(), cutoff: self.settings.min_degree };
        let first = Head::entry(actions.tables.automaton.entries.get(self.settings.start));
        let mut waiting = BTreeMap::from([(0, vec![first])]);
        let (mut glr, mut furthest) = (Glr::default(), (0, first));
        let mut root = None;
        while let Some((position, mut heads)) = waiting.pop_first() {
            merge_heads(&mut heads);
            furthest = (position, heads[0]);
            if position == end {
                root = glr.accept(actions, &heads, position);
            } else {
                let offers = starting_at(&links, position).iter();
                let offers = offers.flat_map(|link| actions.offers(&source, link.lexeme, link.to));
                let offers: Vec<Offer> = offers.collect();
                glr.step(actions, &heads, position, &offers, |offer, head| {
                    waiting.entry(offers[offer].to).or_default().push(head);
                });
            }
            self.settings.check(glr.bytes()).map_err(over)?;
        }

        // Whatever explains a rejection needs a plain list of lexemes, so the source gets one path.
        let (mut position, head) = furthest;
        let mut path = path_to(&glr, head, &links);
        while let Some(link) = surest(starting_at(&links, position)) {
            path.push(link.lexeme);
            position = link.to;
        }
        source.lexemes = Some(path);
        match root {
            Some(root) => driver::finish(source, glr.graph, root),
            None => driver::parse(source, Goal::Every),
        }
    }
}

fn starting_at(links: &[Link], position: u32) -> &[Link] {
    let later = &links[links.partition_point(|link| link.from < position)..];
    &later[..later.partition_point(|link| link.from == position)]
}

fn surest(links: &[Link]) -> Option<&Link> {
    links.iter().min_by(|a, b| b.degree.total_cmp(&a.degree))
}

/// The hypotheses that lie on a path, in order, and the last position.
fn links(lattice: &Lattice, source: &mut Source<'_>) -> Result<(Vec<Link>, u32), Limit> {
    let ranges = lattice.hypotheses.iter().map(|(hypothesis, _)| &hypothesis.positions);
    let positions: BTreeSet<usize> = ranges.flat_map(|range| [range.start, range.end]).collect();
    let positions = Vec::from_iter(positions);
    let number = |position| positions.partition_point(|&other| other < position) as u32;
    let end = positions.len().saturating_sub(1) as u32;

    let mut leads_to_end = vec![false; end as usize + 1];
    leads_to_end[end as usize] = true;
    let mut links = Vec::new();
    for (hypothesis, bytes) in lattice.hypotheses.iter().rev() {
        let (from, to) = (number(hypothesis.positions.start), number(hypothesis.positions.end));
        if leads_to_end[to as usize] {
            leads_to_end[from as usize] = true;
            let readings = add_readings(source, hypothesis)?;
            let (start, end) = (bytes.start as u32, bytes.end as u32);
            let lexeme = Lexeme { token: NONE, readings, start, end };
            links.push(Link { from, to, degree: hypothesis.degree, lexeme });
        }
    }
    links.retain(|_| leads_to_end[0]);
    links.reverse();
    Ok((links, end))
}

fn add_readings(source: &mut Source<'_>, hypothesis: &Hypothesis) -> Result<Run, Limit> {
    let parser = &source.parser;
    let mut readings = Vec::new();
    match hypothesis.kind {
        Some(TokenKind(token)) if token == END || token >= source.grammar().token_count => {}
        Some(TokenKind(token)) => readings.push(source.reading(token)),
        None => {
            // A recogniser has already weighed the spellings near its own.
            let mut word = Source::from_text(&parser.clone().typo_degree(0.0), &hypothesis.text)?;
            if let [only] = *word.find_lexemes() {
                readings.extend(only.readings.indices().map(|number| word.reading(number)));
            }
        }
    }
    readings.retain(|_| hypothesis.degree > 0.0);
    let start = source.tables().lexer.readings.len() + source.own_readings.len() as u32;
    let len = readings.len() as u32;
    for reading in readings {
        let both = [reading.degree, hypothesis.degree].map(Real::new);
        let degree = parser.settings.algebra.join(both[0], both[1]).tidy().to_f64();
        source.own_readings.push(Reading { degree, cost: cost(degree), ..reading });
    }
    Ok(Run { start, len })
}

/// The lexemes of one stack that ends in `head`.
///
/// A node's lowest edge and a vertex's first packing lead to what was made before it, so following
/// them never goes round a cycle.
fn path_to(glr: &Glr, head: Head, links: &[Link]) -> Vec<Lexeme> {
    let Glr { graph, stack, .. } = glr;
    let node_below = |edge: &Edge| stack.base(edge.below) + edge.below.bits.trailing_zeros();
    let mut vertices = Vec::new();
    let mut next = Some(head.edge).filter(|edge| edge.below.bits != 0);
    while let Some(edge) = next {
        vertices.push(edge.label);
        let node = node_below(&edge);
        let edges = stack.nodes[node as usize].edges.indices().map(|i| stack.edges[i as usize]);
        next = edges.filter(|edge| node_below(edge) < node).min_by_key(node_below);
    }
    let mut path = Vec::new();
    let mut seen = BTreeSet::new();
    while let Some(vertex) = vertices.pop() {
        match graph.content(vertex) {
            // Only an empty phrase is met twice, and it may be a tree of any size.
            _ if !seen.insert(vertex) => {}
            Content::Packed(packings) => vertices.extend(packings[0].children().rev()),
            Content::Flat(nodes) => path.extend(nodes.iter().filter_map(|node| {
                let start =
                    matches!(node.label(), Label::Token(_)).then(|| node.token_span().start)?;
                Some(
                    links[links.partition_point(|link| (link.lexeme.start as usize) < start)]
                        .lexeme,
                )
            })),
        }
    }
    path
}
