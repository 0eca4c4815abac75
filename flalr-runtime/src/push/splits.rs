//! Pushes under the dynamic lexer, where the text so far may have many splits.
//!
//! No match runs on from one piece into the next, so what a place offers is final unless its gap
//! reaches the end of the text. The parse rests before the first such place, and each push goes on
//! from there.

use alloc::{collections::BTreeMap, string::String, vec::Vec};
use core::mem::take;

use crate::{
    base::{Limit, TokenKind, real::Real},
    driver::{
        self, Goal,
        prefix::{Bookmark, Prefix},
    },
    forest::Forest,
    rejection::{Reason, Rejection, Stop},
    source::{Pushed, Setup, Source},
    tables::{END, NONE},
    tokens::{
        Input, Lexeme,
        dynamic::{Memory, Splits},
        matchers::Extent,
    },
};

#[derive(Clone)]
pub struct SplitPushes {
    pub setup: Setup,
    pub text: String,
    pushed: Vec<Pushed>,
    memory: Memory,
    /// It stands at the bookmark of the last frontier.
    prefix: Prefix,
    /// How things stand after each push, and before any.
    frontiers: Vec<Frontier>,
}

/// The end of the text so far.
#[derive(Clone)]
struct Frontier {
    bookmark: Bookmark,
    text_len: usize,
    pushed_len: usize,
    /// The best degree for each token that can come next.
    prospects: BTreeMap<u32, Real>,
    /// Whether any of those allows a blank before it.
    takes_gap: bool,
}

impl SplitPushes {
    pub fn new(setup: &Setup) -> Self {
        let source = Source::new(setup, "");
        let mut tokens = Splits::new(&source, setup.actions());
        let prefix = Prefix::new(&source, false).at(tokens.first_place());
        let (text, pushed, prospects) = Default::default();
        let start = Frontier {
            bookmark: prefix.bookmark(),
            text_len: 0,
            pushed_len: 0,
            prospects,
            takes_gap: true,
        };
        let (setup, memory) = (setup.clone(), tokens.into_memory());
        let mut pushes =
            Self { setup, text, pushed, memory, prefix, frontiers: Vec::from([start]) };
        if let Ok(Some(frontier)) = pushes.walk(Extent::Prefix) {
            pushes.frontiers[0].prospects = frontier.prospects;
        }
        pushes.undo();
        pushes
    }

    pub fn push(&mut self, text: &str, kind: Option<TokenKind>) -> Result<(), Rejection> {
        let setup = self.setup.clone();
        let (tables, over) = (setup.tables(), |limit| Rejection::over(&setup, limit));
        let token = kind.map_or(NONE, |kind| kind.0);
        // Only layout can be a token with no text.
        let text = match kind {
            Some(_) if text.is_empty() && token < tables.grammar.token_count => {
                tables.sample(token)
            }
            _ => text,
        };
        let is_solid = |character: char| !character.is_whitespace();
        let blank = if self.text.ends_with(is_solid) && text.starts_with(is_solid) {
            tables.sample(END)
        } else {
            ""
        };
        setup
            .settings
            .limits
            .check_input(self.text.len() + blank.len() + text.len())
            .map_err(over)?;
        let mut blanks = Vec::from([blank, ""]);
        blanks.dedup();
        if !self.frontier().takes_gap {
            blanks.reverse();
        }
        let is_spelt =
            kind.is_none() || !text.is_empty() && (1..tables.grammar.token_count).contains(&token);
        for &blank in blanks.iter().filter(|_| is_spelt) {
            // The benefit of the doubt can make a longer token, where only the shorter ones fit.
            let doubts = if tables.lexer.matchers.list.is_empty() { 1 } else { 2 };
            for &extent in &[Extent::Prefix, Extent::Whole][..doubts] {
                self.append(blank, text, token);
                let walked =
                    self.walk(extent).map(|frontier| frontier.map(|it| self.frontiers.push(it)));
                self.rest();
                if walked.map_err(over)?.is_some() {
                    return Ok(());
                }
            }
        }
        Err(self.refusal(blanks[0], text, token, is_spelt))
    }

    pub fn undo(&mut self) -> bool {
        let has_pushes = self.frontiers.len() > 1;
        self.frontiers.truncate(self.frontiers.len() - usize::from(has_pushes));
        self.rest();
        has_pushes
    }

    pub fn prospects(&self) -> Vec<(u32, Real)> {
        self.frontier().prospects.iter().map(|(&token, &degree)| (token, degree)).collect()
    }

    pub fn parse(&self) -> Result<Forest<'_>, Rejection> {
        driver::parse(self.input(), Goal::Every)
    }

    fn input(&self) -> Input<'_> {
        let mut input = Input::new(&self.setup, &self.text);
        input.pushed.clone_from(&self.pushed);
        input
    }

    fn frontier(&self) -> &Frontier {
        &self.frontiers[self.frontiers.len() - 1]
    }

    /// Goes back to the last frontier.
    fn rest(&mut self) {
        let Frontier { bookmark, text_len, pushed_len, .. } =
            &self.frontiers[self.frontiers.len() - 1];
        self.prefix.go_back(bookmark);
        self.text.truncate(*text_len);
        self.pushed.truncate(*pushed_len);
    }

    fn append(&mut self, blank: &str, text: &str, token: u32) {
        for (text, token) in
            [(blank, NONE), (text, token)].into_iter().filter(|it| !it.0.is_empty())
        {
            self.text.push_str(text);
            self.pushed.push(Pushed { end: self.text.len() as u32, token });
        }
    }

    fn refusal(&mut self, blank: &str, text: &str, token: u32, is_spelt: bool) -> Rejection {
        let start = (self.text.len() + blank.len()) as u32;
        self.append(blank, text, if is_spelt { token } else { NONE });
        let rejection = is_spelt.then(|| self.parse().err()).flatten().unwrap_or_else(|| {
            let found = Lexeme::unknown(start, self.text.len() as u32);
            let expected = self.frontier().prospects.keys().copied().collect();
            Rejection::new(
                self.input(),
                Stop { tokens_parsed: self.prefix.shifted(), found, expected },
                Reason::UnknownToken,
            )
        });
        self.rest();
        rejection
    }

    /// Reads on to the end of the text, and gives the frontier there if some sentence starts so.
    fn walk(&mut self, extent: Extent) -> Result<Option<Frontier>, Limit> {
        let source =
            Source { pushed: take(&mut self.pushed), ..Source::new(&self.setup, &self.text) };
        let mut tokens =
            Splits::new(&source, self.setup.actions()).resuming(take(&mut self.memory), extent);
        let (algebra, lexer) = (self.setup.settings.algebra, &self.setup.tables().lexer.dynamic);
        let (mut bookmark, mut prospects, mut takes_gap) = (None, BTreeMap::new(), false);
        let walked =
            driver::splits::walk(&mut self.prefix, &source, &mut tokens, |prefix, tokens| {
                let Some(arrival) = tokens.arrival(prefix.place()) else { return };
                bookmark.get_or_insert_with(|| prefix.bookmark());
                for (token, degree) in prefix.prospects(&source) {
                    let is_tight = lexer.loose(token) != token;
                    let degree = algebra.join(degree, arrival.degree_for(token, is_tight));
                    if degree > Real::ZERO {
                        let best = prospects.entry(lexer.loose(token)).or_insert(degree);
                        *best = degree.max(*best);
                        takes_gap |= !is_tight;
                    }
                }
            });
        self.memory = tokens.into_memory();
        self.pushed = source.pushed;
        let (text_len, pushed_len) = (self.text.len(), self.pushed.len());
        let bookmark = bookmark.filter(|_| !prospects.is_empty());
        walked.map(|()| {
            bookmark.map(|bookmark| Frontier {
                bookmark,
                text_len,
                pushed_len,
                prospects,
                takes_gap,
            })
        })
    }
}
