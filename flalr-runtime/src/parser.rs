//! A grammar's tables with the caller's settings.

use alloc::sync::Arc;
use core::{
    fmt,
    sync::atomic::{AtomicBool, Ordering},
};

use crate::{
    Algebra, EditDegrees, Forest, Grades, Limit, Limits, Rejection, Token, TokenKind, Tree,
    driver::{self, Goal},
    source::Source,
    tables::{END, Tables},
};

/// A parser for one grammar. It is cheap to clone, and can be shared between threads.
///
/// Generated code gives one from `parser()`, and `flalr_gen::Grammar` gives one at run time. Each
/// setting returns the changed parser:
///
/// ```
/// let rules = r#"List -> List "a" [0.5] | "a";"#;
/// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
/// assert_eq!(parser.parse("a a a")?.degree(), 0.5);
///
/// let strict = parser.algebra(flalr_runtime::Algebra::Product).min_degree(0.2);
/// assert_eq!(strict.parse("a a a")?.degree(), 0.25);
/// assert!(strict.parse("a a a a").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Parser {
    tables: Storage,
    pub(crate) settings: Settings,
}

#[derive(Clone)]
enum Storage {
    Static(&'static Tables),
    Shared(Arc<Tables>),
}

#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Settings {
    pub algebra: Algebra,
    pub min_degree: f64,
    pub grades: Grades,
    pub limits: Limits,
    pub edit_degrees: EditDegrees,
    /// The degree of one slip in a word, or 0.
    pub typo_degree: f64,
    /// An index into the grammar's start symbols.
    pub start: u32,
    pub cancel_flag: Option<Arc<AtomicBool>>,
}

impl Settings {
    const fn new(algebra: Algebra) -> Self {
        Self {
            algebra,
            min_degree: 0.0,
            grades: Grades::DEFAULT,
            limits: Limits::DEFAULT,
            edit_degrees: EditDegrees::DEFAULT,
            typo_degree: 0.0,
            start: 0,
            cancel_flag: None,
        }
    }

    /// Whether a parse that holds `bytes` of memory may go on.
    pub fn check(&self, bytes: usize) -> Result<(), Limit> {
        if self.cancel_flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Limit::Cancelled);
        }
        self.limits.check_forest(bytes)
    }
}

impl Parser {
    #[doc(hidden)]
    pub const fn from_static(tables: &'static Tables) -> Self {
        Self { settings: Settings::new(tables.grammar.algebra), tables: Storage::Static(tables) }
    }

    #[doc(hidden)]
    pub fn from_tables(tables: Tables) -> Self {
        let settings = Settings::new(tables.grammar.algebra);
        Self { settings, tables: Storage::Shared(Arc::new(tables)) }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn tables(&self) -> &Tables {
        match &self.tables {
            Storage::Static(tables) => tables,
            Storage::Shared(tables) => tables,
        }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Sets how degrees combine, in place of the grammar's `%algebra`.
    #[must_use]
    pub fn algebra(mut self, algebra: Algebra) -> Self {
        self.settings.algebra = algebra;
        self
    }

    /// Accepts input only if its best tree reaches `degree`, and lists no tree under it. Rules
    /// and tokens under it are switched off, and cost no work. The text is split into the same
    /// tokens whatever the minimum, and one above 1 rejects everything.
    #[must_use]
    pub fn min_degree(mut self, degree: f64) -> Self {
        self.settings.min_degree = degree.max(0.0);
        self
    }

    /// Sets the bounds between grades.
    #[must_use]
    pub fn grades(mut self, grades: Grades) -> Self {
        self.settings.grades = grades;
        self
    }

    /// Sets the bounds on the work of one parse.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.settings.limits = limits;
        self
    }

    /// Lets another thread stop a parse: soon after `flag` is set, the input is rejected with
    /// [`Limit::Cancelled`].
    #[must_use]
    pub fn cancel_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.settings.cancel_flag = Some(flag);
        self
    }

    /// Parses from another of the grammar's `%start` symbols; `None` if `name` is not one.
    pub fn start(self, name: &str) -> Option<Self> {
        let grammar = &self.tables().grammar;
        let index = grammar.starts.iter().position(|symbol| grammar.name(symbol) == name)?;
        Some(self.start_at(index as u32))
    }

    /// Parses from the start symbol at `index` in the grammar's list.
    #[doc(hidden)]
    pub const fn start_at(mut self, index: u32) -> Self {
        self.settings.start = index;
        self
    }

    /// The token that the grammar calls `name`, or else the literal with that text. It searches
    /// all tokens, so look each kind up once.
    pub fn token_kind(&self, name: &str) -> Option<TokenKind> {
        let grammar = &self.tables().grammar;
        let tokens = (END + 1..grammar.token_count).filter(|&token| grammar.name(token) == name);
        tokens.min_by_key(|&token| grammar.symbols.get(token).is_literal).map(TokenKind)
    }

    /// Every parse of `text`.
    ///
    /// The time is linear where the grammar is deterministic, and cubic at worst.
    pub fn parse<'input>(&self, text: &'input str) -> Result<Forest<'input>, Rejection> {
        self.run(Source::from_text(self, text), Goal::Every)
    }

    /// The best tree of `text`: the same as `parse(text)?.best()`.
    ///
    /// It first tries the rules and tokens of degree 1 alone, so correct input pays nothing for
    /// the grammar's mistake rules.
    pub fn parse_best<'input>(&self, text: &'input str) -> Result<Tree<'input>, Rejection> {
        self.run(Source::from_text(self, text), Goal::Best).map(Forest::into_best)
    }

    /// Every parse of `tokens` from the caller's own lexer. Their spans refer to `text`, which
    /// may be empty if trees need not show it.
    ///
    /// ```
    /// use flalr_runtime::Token;
    ///
    /// let rules = r#"%token Digit; Number -> Digit+;"#;
    /// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
    /// let digit = parser.token_kind("Digit").unwrap();
    /// let tokens = [Token::new(digit, 0..1), Token::new(digit, 1..2).with_degree(0.7)];
    /// assert_eq!(parser.parse_tokens("1O", tokens)?.degree(), 0.7);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse_tokens<'input>(
        &self,
        text: &'input str,
        tokens: impl IntoIterator<Item = Token>,
    ) -> Result<Forest<'input>, Rejection> {
        self.run(Source::from_tokens(self, text, tokens), Goal::Every)
    }

    /// The best tree of `tokens`: the same as `parse_tokens(text, tokens)?.best()`.
    pub fn parse_tokens_best<'input>(
        &self,
        text: &'input str,
        tokens: impl IntoIterator<Item = Token>,
    ) -> Result<Tree<'input>, Rejection> {
        self.run(Source::from_tokens(self, text, tokens), Goal::Best).map(Forest::into_best)
    }

    fn run<'input>(
        &self,
        source: Result<Source<'input>, Limit>,
        goal: Goal,
    ) -> Result<Forest<'input>, Rejection> {
        driver::parse(source.map_err(|limit| Rejection::over(self, limit))?, goal)
    }
}

impl fmt::Debug for Parser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("settings", &self.settings).finish_non_exhaustive()
    }
}
