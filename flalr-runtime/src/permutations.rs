//! Every order of an input's words, best first.

use alloc::{string::String, sync::Arc, vec, vec::Vec};
use core::{cmp::Reverse, fmt};

use crate::{
    base::{Algebra, Limit, real::Real},
    driver::{self, Goal, prefix::Prefix},
    forest::Forest,
    rejection::Rejection,
    source::Setup,
    tables::{END, Run},
    tokens::{Input, Lexeme, matchers::Extent},
};

/// One order of the words of an input, from [`Parser::permutations`](crate::Parser::permutations). `Display` writes its text.
#[derive(Clone)]
pub struct Permutation {
    words: Arc<Words>,
    text: String,
    order: Vec<u8>,
    degree: Real,
    tokens_parsed: usize,
}

/// What all the orders share.
struct Words {
    /// The input, without its text, its lexemes and what was skipped.
    source: Input<'static>,
    /// Each different word, in the order in which the input first has them.
    distinct: Vec<(String, Lexeme)>,
}

impl Words {
    fn text(&self, order: &[u8]) -> String {
        let words: Vec<&str> = order.iter().map(|&word| &*self.distinct[word as usize].0).collect();
        words.join(self.source.tables().sample(END))
    }

    /// The input of the words in `order`, whose text is `text`.
    fn input<'a>(&self, order: &[u8], text: &'a str) -> Input<'a> {
        let gap = self.source.tables().sample(END).len() as u32;
        let lexemes = order.iter().scan(0, |next, &word| {
            let (text, lexeme) = &self.distinct[word as usize];
            let (start, end) = (*next, *next + text.len() as u32);
            *next = end + gap;
            Some(Lexeme { start, end, ..*lexeme })
        });
        Input { lexemes: Some(lexemes.collect()), ..self.source.clone() }.with_text(text)
    }
}

impl Permutation {
    /// The words in this order, with a blank between them.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether this order is a sentence.
    pub fn is_accepted(&self) -> bool {
        self.degree > Real::ZERO
    }

    /// The degree of this order as an input, and 0 if it is rejected.
    pub fn degree(&self) -> f64 {
        self.degree.to_f64()
    }

    /// The natural logarithm of the degree, which never underflows; −∞ if it is rejected.
    pub fn log_degree(&self) -> f64 {
        self.degree.ln()
    }

    /// The length in words of the longest prefix that some sentence starts with.
    pub fn tokens_parsed(&self) -> usize {
        self.tokens_parsed
    }

    /// The trees of this order, or its rejection with the partial degree and all else.
    pub fn parse(&self) -> Result<Forest<'_>, Rejection> {
        driver::parse(self.words.input(&self.order, &self.text), Goal::Every)
    }
}

impl fmt::Display for Permutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl fmt::Debug for Permutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?} ({} parsed)", self.degree(), self.text, self.tokens_parsed)
    }
}

/// Every distinct order of the words of `text`, best first.
pub fn permutations(
    setup: &Setup,
    text: &str,
) -> Result<impl ExactSizeIterator<Item = Permutation> + Clone + use<>, Limit> {
    let mut source = Input::from_text(setup, text)?;
    let most = setup.settings.limits.permutation_words.min(u8::MAX.into());
    let lexemes: Vec<_> = source.scan_as_read().take(most + 1).collect();
    if lexemes.len() > most {
        return Err(Limit::PermutationWords(most));
    }
    source.lexemes = None;
    source.skipped.clear();
    let (mut distinct, mut unused) = (Vec::<(String, Lexeme)>::new(), Vec::new());
    for lexeme in &lexemes {
        let word = &text[lexeme.start as usize..lexeme.end as usize];
        match distinct.iter().position(|(known, _)| known == word) {
            Some(known) => unused[known] += 1,
            None => {
                let is_dynamic = setup.tables().lexer.is_dynamic();
                distinct.push((
                    word.into(),
                    if is_dynamic { any_token(&mut source, word)? } else { *lexeme },
                ));
                unused.push(1);
            }
        }
    }
    let words = Arc::new(Words { source: source.with_text(""), distinct });
    let mut search = Search {
        words: &words,
        prefix: Prefix::without_prospects(&words.source),
        unused,
        order: vec![0; lexemes.len()],
        orders: Vec::new(),
        results: Vec::new(),
    };
    search.extend(0, 0)?;
    let Search { orders, mut results, .. } = search;
    results.sort_unstable();
    let len = lexemes.len();
    Ok(results.into_iter().map(move |(Reverse((degree, tokens_parsed)), index)| {
        let order = orders[index * len..][..len].to_vec();
        let (words, text) = (words.clone(), words.text(&order));
        Permutation { words, text, order, degree, tokens_parsed }
    }))
}

/// `word` as each token that it can be between blanks. The split that found it has only one.
fn any_token(source: &mut Input<'_>, word: &str) -> Result<Lexeme, Limit> {
    let (mut alone, start) = (Input::new(&source.setup, word), source.reading_count());
    let readings =
        alone.readings_as_one_token(Extent::Whole)?.into_iter().map(|it| alone.reading(it));
    let lexer = &alone.tables().lexer.dynamic;
    source
        .own_readings
        .extend(readings.filter(|reading| lexer.loose(reading.token) == reading.token));
    Ok(Lexeme {
        readings: Run { start, len: source.reading_count() - start },
        ..Lexeme::unknown(0, 0)
    })
}

/// A walk over the trie of all orders.
struct Search<'a> {
    words: &'a Words,
    prefix: Prefix,
    /// How many times each word has yet to be placed.
    unused: Vec<u8>,
    order: Vec<u8>,
    /// The finished orders, one after another.
    orders: Vec<u8>,
    /// For each, its degree and tokens parsed, and its number.
    results: Vec<(Reverse<(Real, usize)>, usize)>,
}

impl Search<'_> {
    /// Visits the orders that start with the first `placed` words, of which the prefix took `parsed`.
    /// It recurses once for each word, and there are at most 255.
    fn extend(&mut self, placed: usize, parsed: usize) -> Result<(), Limit> {
        let source = &self.words.source;
        if placed == self.order.len() {
            let degree = if parsed == placed { self.degree()? } else { Real::ZERO };
            self.results.push((Reverse((degree, parsed)), self.results.len()));
            self.orders.extend(&self.order);
            let bytes = self.orders.len() + size_of_val(&*self.results) + self.prefix.bytes();
            return source.settings().check(bytes);
        }
        let bookmark = (parsed == placed).then(|| self.prefix.bookmark());
        for word in 0..self.unused.len() {
            if self.unused[word] == 0 {
                continue;
            }
            self.order[placed] = word as u8;
            self.unused[word] -= 1;
            match &bookmark {
                Some(bookmark) if self.prefix.push(source, self.words.distinct[word].1) => {
                    self.extend(placed + 1, parsed + 1)?;
                    self.prefix.go_back(bookmark);
                }
                _ => self.extend(placed + 1, parsed)?,
            }
            self.unused[word] += 1;
        }
        Ok(())
    }

    /// The degree of the present order, all of which the prefix has taken.
    fn degree(&mut self) -> Result<Real, Limit> {
        let source = &self.words.source;
        let settings = source.settings();
        let best = self.prefix.best_sentence(source);
        let is_local = settings.algebra != Algebra::Sum && source.grammar().contexts.is_empty();
        if best == Real::ZERO || is_local {
            let best = if settings.algebra == Algebra::Min { best } else { best.tidy() };
            return Ok(if best.to_f64() >= settings.min_degree { best } else { Real::ZERO });
        }
        // A total and contexts need the whole forest.
        let text = self.words.text(&self.order);
        match driver::parse(self.words.input(&self.order, &text), Goal::Every) {
            Ok(forest) => Ok(forest.real_degree()),
            Err(rejection) => rejection.limit().map_or(Ok(Real::ZERO), Err),
        }
    }
}
