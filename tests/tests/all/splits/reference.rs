//! What a text should give: the oracle's splits, each parsed on its own as a list of tokens.
//!
//! That parse has no lexer in it, and other tests hold it to the oracle. It is used here because
//! it also knows precedence.

use std::{cell::RefCell, cmp::Reverse, collections::BTreeMap, ops::Range};

use flalr_runtime::{Algebra, Forest, Node, Parser, Rejection, Token, TokenKind, Tree};
use flalr_tests::{
    oracle::{
        Degree, Product, Rule,
        splits::{DynamicGrammar, Match, Splits, Terminal},
    },
    parser,
};

/// A text is passed over if its splits have more prefixes than this, or one place more gaps.
const MOST_PREFIXES: usize = 150;
const MOST_GAPS: usize = 16;

/// The parser of lists of tokens. A list starts with a `Gaps`, which has the degree of its weakest
/// skip, and so sets the same floor under `min`.
pub struct Reference<'g> {
    pub grammar: &'g DynamicGrammar,
    parser: Parser,
    kinds: Vec<TokenKind>,
    /// What can follow each list of terminals that was met, under each threshold.
    known: RefCell<BTreeMap<(Vec<usize>, Degree), Followers>>,
}

/// The terminals that can come next, and whether the end can.
type Followers = (Vec<usize>, bool);

/// A token with the graded skips before it.
#[derive(Clone, Debug)]
struct Lexeme {
    terminal: usize,
    found: Match,
    gap: Vec<Match>,
}

/// All of a text as tokens and skips.
#[derive(Clone, Debug)]
pub struct Split {
    lexemes: Vec<Lexeme>,
    last_gap: Vec<Match>,
}

/// What the search of one text finds.
#[derive(Default)]
pub struct Search {
    /// The splits that are sentences, if contexts are ignored.
    pub splits: Vec<Split>,
    /// The splits that are the start of a sentence.
    pub prefixes: Vec<Prefix>,
}

/// What can follow some tokens.
pub struct Prefix {
    /// Where the last of them ends, and whether it is cut.
    pub end: usize,
    pub is_cut: bool,
    /// Where the gaps after it end.
    pub gap_ends: Vec<usize>,
    /// The name of each terminal that can come next, and whether it has a `~`.
    pub expected: Vec<(String, bool)>,
}

/// All that a user sees of a tree: its nodes, parents first, and its mistakes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shown {
    nodes: Vec<(String, Graded)>,
    mistakes: Vec<Graded>,
}

/// A span unless it is empty, and a degree in millionths.
type Graded = (Option<(usize, usize)>, u32);

/// What orders trees, the least first, before their rules do: the degree, the product, the
/// preference, the ends of the tokens, and the number of nodes.
pub type Standing = (Reverse<(Product, Product, i32, Vec<usize>)>, usize);

/// What orders a phrase among those that start where it does.
type Rank = (Reverse<(usize, Product, i32)>, usize, Option<usize>);

/// A tree of one split.
pub struct Parse {
    pub standing: Standing,
    /// For each node, parents first.
    pub ranks: Vec<Rank>,
    pub skips: Vec<Match>,
    pub shown: Shown,
}

impl<'g> Reference<'g> {
    pub fn new(grammar: &'g DynamicGrammar) -> Self {
        let parser = parser(&format!("%token Gaps; Top -> Gaps S;\n{}", grammar.over_kinds()));
        let kind = |index| parser.token_kind(&format!("K{index}"));
        let absent = TokenKind::from_index(u32::MAX);
        let kinds = (0..grammar.terminals.len()).map(|index| kind(index).unwrap_or(absent));
        Self { grammar, kinds: kinds.collect(), parser, known: RefCell::default() }
    }

    /// The splits by what reaches `threshold`, unless there are too many.
    pub fn search(&self, splits: Splits, threshold: Degree) -> Option<Search> {
        let mut search = Search::default();
        self.extend(splits, threshold, &mut Vec::new(), &mut search)?;
        Some(search)
    }

    fn extend(
        &self,
        splits: Splits,
        threshold: Degree,
        lexemes: &mut Vec<Lexeme>,
        search: &mut Search,
    ) -> Option<()> {
        (search.prefixes.len() < MOST_PREFIXES).then_some(())?;
        let (end, is_cut) =
            lexemes.last().map_or((0, false), |it| (it.found.span.end, it.found.is_cut));
        let key = (lexemes.iter().map(|lexeme| lexeme.terminal).collect(), threshold);
        let find = || self.expected(lexemes, threshold);
        let (terminals, is_sentence) =
            self.known.borrow_mut().entry(key).or_insert_with(find).clone();
        let is_on = |found: &Match| threshold == Degree(0) || found.degree >= threshold.into();
        let mut gaps = if is_cut { Vec::new() } else { splits.gaps(end, MOST_GAPS)? };
        gaps.retain(|gap| gap.mistakes.iter().all(is_on));
        let name = |&it: &usize| (self.grammar.name(it), self.grammar.terminals[it].is_tight);
        let expected =
            terminals.iter().map(name).chain(is_sentence.then(|| ("<end>".into(), false)));
        let (expected, gap_ends) = (expected.collect(), gaps.iter().map(|gap| gap.end).collect());
        search.prefixes.push(Prefix { end, is_cut, gap_ends, expected });
        for gap in gaps.iter().filter(|gap| is_sentence && gap.end == splits.text.len()) {
            search.splits.push(Split { lexemes: lexemes.clone(), last_gap: gap.mistakes.clone() });
        }
        for terminal in terminals {
            let Terminal { token, is_tight } = self.grammar.terminals[terminal];
            let starts = match is_tight {
                true => vec![(end, Vec::new())],
                false => gaps.iter().map(|gap| (gap.end, gap.mistakes.clone())).collect(),
            };
            for (start, gap) in starts {
                for found in splits.matches(token, start).into_iter().filter(is_on) {
                    lexemes.push(Lexeme { terminal, found, gap: gap.clone() });
                    self.extend(splits, threshold, lexemes, search)?;
                    lexemes.pop();
                }
            }
        }
        Some(())
    }

    fn expected(&self, lexemes: &[Lexeme], threshold: Degree) -> Followers {
        let end = lexemes.last().map_or(0, |last| last.found.span.end);
        let tokens = self.tokens(lexemes, 1.0).chain([Token::unknown(end..end)]);
        let parser = self.parser.clone().min_degree(threshold.value());
        let rejection = parser.parse_tokens("", tokens).unwrap_err();
        if rejection.tokens_parsed() <= lexemes.len() {
            return (Vec::new(), false);
        }
        let kinds: Vec<_> = rejection.expected().map(|token| token.token_kind()).collect();
        let is_expected = |&terminal: &usize| kinds.contains(&Some(self.kinds[terminal]));
        ((0..self.kinds.len()).filter(is_expected).collect(), kinds.contains(&None))
    }

    fn tokens(&self, lexemes: &[Lexeme], weakest_skip: f64) -> impl Iterator<Item = Token> {
        let gaps = Token::new(self.parser.token_kind("Gaps").unwrap(), 0..0);
        let tokens = lexemes.iter().map(|Lexeme { terminal, found, .. }| {
            Token::new(self.kinds[*terminal], found.span.clone()).with_degree(value(found.degree))
        });
        [gaps.with_degree(weakest_skip)].into_iter().chain(tokens)
    }

    /// The trees of `split` by the rules that reach `threshold`.
    pub fn forest(
        &self,
        split: &Split,
        algebra: Algebra,
        threshold: Degree,
    ) -> Result<Forest<'static>, Rejection> {
        let skips = split.skips().map(|skip| value(skip.degree));
        let weakest_skip = if algebra == Algebra::Min { skips.fold(1.0, f64::min) } else { 1.0 };
        let parser = self.parser.clone().algebra(algebra).min_degree(threshold.value());
        parser.parse_tokens("", self.tokens(&split.lexemes, weakest_skip))
    }

    /// What is known of `tree`, which is one of the forest of `split`.
    pub fn parse(&self, split: &Split, tree: &Tree, algebra: Algebra) -> Parse {
        let (mut ranks, mut nodes) = (Vec::new(), Vec::new());
        let root = tree.root().children().next_back().unwrap();
        self.describe(root, &split.lexemes, &mut 0, &mut ranks, &mut nodes);
        let skips: Vec<_> = split.skips().cloned().collect();
        let (Reverse((_, inner, preference)), size, _) = ranks[0];
        let product = split.last_gap.iter().fold(inner, |all, skip| all * skip.degree);
        let own = nodes.iter().map(|(_, span, degree)| (span.clone(), *degree));
        let all: Vec<_> = own.chain(skips.iter().map(|it| (it.span.clone(), it.degree))).collect();
        let weakest = all.iter().map(|&(_, degree)| degree).min().unwrap();
        let degree = if algebra == Algebra::Min { weakest } else { product };
        let ends = split.lexemes.iter().map(|lexeme| lexeme.found.span.end).collect();
        let nodes = nodes.into_iter().map(|(name, span, it)| (name, graded(span, value(it))));
        let mistakes = all.into_iter().filter(|&(_, degree)| degree < Degree::ONE.into());
        let mistakes = mistakes.map(|(span, degree)| graded(span, value(degree)));
        let shown = Shown::new(nodes.collect(), mistakes.collect());
        Parse {
            standing: (Reverse((degree, product, preference, ends)), size),
            ranks,
            skips,
            shown,
        }
    }

    /// Adds the subtree of `node`, which starts at the lexeme numbered `next`.
    fn describe(
        &self,
        node: Node,
        lexemes: &[Lexeme],
        next: &mut usize,
        ranks: &mut Vec<Rank>,
        nodes: &mut Vec<(String, Range<usize>, Product)>,
    ) {
        let Some(rule) = node.rule().map(|rule| rule.message().unwrap().parse().unwrap()) else {
            let Lexeme { terminal, found, gap } = &lexemes[*next];
            *next += 1;
            let product = gap.iter().fold(found.degree, |all, skip| all * skip.degree);
            ranks.push((Reverse((*next, product, 0)), 1, None));
            return nodes.push((self.grammar.name(*terminal), found.span.clone(), found.degree));
        };
        let own: &Rule = &self.grammar.rules.plain.rules[rule];
        let (mut product, mut preference, mut size) = (own.degree.into(), own.preference, 1);
        let index = ranks.len();
        nodes.push((format!("rule {rule}"), node.span(), product));
        ranks.push((Reverse((0, product, 0)), 0, None));
        for child in node.children() {
            let first = ranks.len();
            self.describe(child, lexemes, next, ranks, nodes);
            let (Reverse((_, its_product, its_preference)), its_size, _) = ranks[first];
            (product, preference) = (product * its_product, preference + its_preference);
            size += its_size;
        }
        ranks[index] = (Reverse((*next, product, preference)), size, Some(rule));
    }
}

impl Split {
    pub fn skips(&self) -> impl Iterator<Item = &Match> {
        self.lexemes.iter().flat_map(|lexeme| &lexeme.gap).chain(&self.last_gap)
    }

    pub fn has_cut(&self) -> bool {
        self.lexemes.iter().any(|lexeme| lexeme.found.is_cut)
    }
}

impl Shown {
    fn new(nodes: Vec<(String, Graded)>, mut mistakes: Vec<Graded>) -> Self {
        mistakes.sort_unstable();
        Self { nodes, mistakes }
    }

    /// What a user sees of a tree under `%lexer dynamic`.
    pub fn of(tree: &Tree) -> Self {
        let (mut nodes, mut pending) = (Vec::new(), vec![tree.root()]);
        while let Some(node) = pending.pop() {
            let rule = node.rule().map(|rule| format!("rule {}", rule.message().unwrap()));
            let name = rule.unwrap_or_else(|| node.symbol().into());
            nodes.push((name, graded(node.span(), node.own_degree())));
            pending.extend(node.children().rev());
        }
        Self::new(nodes, tree.mistakes().iter().map(|it| graded(it.span(), it.degree())).collect())
    }
}

fn graded(span: Range<usize>, degree: f64) -> Graded {
    ((!span.is_empty()).then_some((span.start, span.end)), (degree * 1e6).round() as u32)
}

/// The degree of one match, which is a short decimal.
fn value(degree: Product) -> f64 {
    (degree.ln().exp() * 1e6).round() / 1e6
}
