//! The parser as its users see it.

use alloc::{sync::Arc, vec::Vec};
use core::{fmt, sync::atomic::AtomicBool};

use crate::{
    base::{Algebra, EditDegrees, Grades, Limit, Limits, Settings, Token, TokenKind},
    driver::{self, entry, likely::Likely},
    forest::{Forest, sum},
    permutations::{self, Permutation},
    push::PushParser,
    recovery::{
        model::{self, ModelError},
        recover::recover,
        repair::Repair,
    },
    rejection::Rejection,
    source::Setup,
    tables::{END, Tables},
    tokens::{Input, lattice::Lattice},
    tree::{Piece, Tree, pieces::pieces},
    value::{self, Needs},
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
    setup: Setup,
}

impl Parser {
    #[doc(hidden)]
    pub const fn from_static(tables: &'static Tables) -> Self {
        Self { setup: Setup::from_static(tables) }
    }

    #[doc(hidden)]
    pub fn from_tables(tables: Tables) -> Self {
        Self { setup: Setup::from_tables(tables) }
    }

    #[doc(hidden)]
    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    #[doc(hidden)]
    pub fn tables(&self) -> &Tables {
        self.setup.tables()
    }

    #[doc(hidden)]
    pub fn settings(&self) -> &Settings {
        &self.setup.settings
    }

    /// Sets how degrees combine, in place of the grammar's `%algebra`.
    #[must_use]
    pub fn algebra(mut self, algebra: Algebra) -> Self {
        self.setup.settings.algebra = algebra;
        self.setup.totaller = Some(sum::LINK);
        self
    }

    /// Accepts input only if its best tree reaches `degree`, and lists no tree under it. Rules
    /// and tokens under it are switched off, and cost no work. The text is split into the same
    /// tokens whatever the minimum, and one above 1 rejects everything.
    #[must_use]
    pub fn min_degree(mut self, degree: f64) -> Self {
        self.setup.settings.min_degree = degree.max(0.0);
        if degree > 0.0 {
            self.setup.general = Some(entry::LINK);
        }
        self
    }

    /// Sets the bounds between grades.
    #[must_use]
    pub fn grades(mut self, grades: Grades) -> Self {
        self.setup.settings.grades = grades;
        self
    }

    /// Sets the bounds on the work of one parse.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.setup.settings.limits = limits;
        self
    }

    /// In word input, lets an unknown word stand for the listed words that are near it. Each slip
    /// multiplies their degree by `degree`, and the default of 0 allows none.
    ///
    /// A slip is a letter added, dropped, changed, or swapped with the next. A word of two or three
    /// letters may have one, and a longer word two. A tree lists each as a mistake, whose message
    /// names the word that was meant.
    #[must_use]
    pub fn typo_degree(mut self, degree: f64) -> Self {
        self.setup.settings.typo_degree = if degree > 0.0 { degree.min(1.0) } else { 0.0 };
        self
    }

    /// Sets the degree of each kind of edit in recovery and repair.
    #[must_use]
    pub fn edit_degrees(mut self, degrees: EditDegrees) -> Self {
        self.setup.settings.edit_degrees = degrees;
        self
    }

    /// Lets recovery and repair look for the likeliest fix, by a model that `flalr fit` wrote. It
    /// takes the place of the grammar's `%model`, and changes nothing for input that is accepted.
    pub fn model(mut self, text: &str) -> Result<Self, ModelError> {
        let mut tables = self.tables().clone();
        tables.hints.model = model::read(text, &tables)?;
        self.setup.replace_tables(tables);
        Ok(self)
    }

    /// Lets another thread stop a parse: soon after `flag` is set, the input is rejected with
    /// [`Limit::Cancelled`].
    #[must_use]
    pub fn cancel_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.setup.settings.cancel_flag = Some(flag);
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
        self.setup.settings.start = index;
        self
    }

    /// The token that the grammar calls `name`, or else the literal with that text. It searches
    /// all tokens, so look each kind up once.
    pub fn token_kind(&self, name: &str) -> Option<TokenKind> {
        let grammar = &self.tables().grammar;
        let tokens = (END + 1..grammar.token_count).filter(|&token| grammar.name(token) == name);
        let tokens = tokens.filter(|&token| !self.tables().hints.is_error(token));
        let tokens = tokens.map(|token| self.tables().lexer.dynamic.loose(token));
        tokens.min_by_key(|&token| grammar.symbols.get(token).is_literal).map(TokenKind)
    }

    /// The [`Node::kind`](crate::Node::kind) of the phrases or tokens that trees call `name`, or else
    /// of the literal with that text. It searches all symbols, so look each kind up once.
    pub fn node_kind(&self, name: &str) -> Option<u32> {
        let grammar = &self.tables().grammar;
        let symbols =
            grammar.symbols.iter().skip(1).filter(|it| it.name.of(&grammar.strings) == name);
        symbols.min_by_key(|symbol| symbol.is_literal).map(|symbol| symbol.kind)
    }

    /// The tokens of `text` and what is skipped between them, in order: those of its best tree, or
    /// if it has none, the likeliest. It shows why a text is rejected.
    pub fn pieces<'a>(&'a self, text: &'a str) -> Result<Vec<Piece<'a>>, Limit> {
        let grammar = &self.tables().grammar;
        match self.parse_best(text) {
            Ok(tree) => Ok(pieces(grammar, tree.source(), tree.lexemes()).collect()),
            Err(rejection) => {
                rejection.limit().map_or(Ok(()), Err)?;
                let mut input = Input::from_text(&self.setup, text)?;
                input.find_lexemes_within_limit()?;
                Ok(pieces(grammar, &input, input.scan_as_read()).collect())
            }
        }
    }

    /// Every parse of `text`.
    ///
    /// The time is linear where the grammar is deterministic, and cubic at worst.
    pub fn parse<'input>(&self, text: &'input str) -> Result<Forest<'input>, Rejection> {
        entry::every(&self.setup, text)
    }

    /// The best tree of `text`: the same as `parse(text)?.best()`.
    ///
    /// It first tries the rules and tokens of degree 1 alone, so correct input pays nothing for
    /// the grammar's mistake rules.
    pub fn parse_best<'input>(&self, text: &'input str) -> Result<Tree<'input>, Rejection> {
        entry::best(&self.setup, text)
    }

    /// A good tree of `text`, and whether it is proved best. It is for grammars whose mistake rules
    /// are so ambiguous that [`parse_best`](Self::parse_best) is too slow on long input.
    ///
    /// Those rules are tried only near the places where the rules of degree 1 fail. Input of up to
    /// 16 KiB is then searched for a better tree. Correct input gets the tree of `parse_best`, and
    /// input with no tree its rejection, if a sixteenth of [`Limits::forest_bytes`] is enough for that.
    ///
    /// ```
    /// let rules = r#"%algebra product; L -> "[" L* "]" | "[" L* [0.5, "unclosed"];"#;
    /// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
    /// assert!(parser.parse_likely("[[][]")?.optimal);
    ///
    /// let long = format!("[{}", "[]".repeat(10_000));
    /// let likely = parser.parse_likely(&long)?;
    /// assert_eq!((likely.tree.degree(), likely.optimal), (0.5, false));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn parse_likely<'input>(&self, text: &'input str) -> Result<Likely<'input>, Rejection> {
        let input = Input::from_text(&self.setup, text);
        driver::likely::parse(input.map_err(|limit| Rejection::over(&self.setup, limit))?)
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
        entry::every_of_tokens(self.input_of(text, tokens)?)
    }

    /// The best tree of `tokens`: the same as `parse_tokens(text, tokens)?.best()`.
    pub fn parse_tokens_best<'input>(
        &self,
        text: &'input str,
        tokens: impl IntoIterator<Item = Token>,
    ) -> Result<Tree<'input>, Rejection> {
        entry::best_of_tokens(self.input_of(text, tokens)?)
    }

    /// Every parse of every path through `lattice`, in one pass. The best tree has the path that
    /// the recogniser and the grammar together like best.
    ///
    /// A rejection is that of one path, which gets as far as any.
    pub fn parse_lattice<'input>(
        &self,
        lattice: &'input Lattice,
    ) -> Result<Forest<'input>, Rejection> {
        driver::lattice::parse(&self.setup, lattice)
    }

    /// The best tree of `text`, perhaps without the nodes that the actions do not need.
    #[doc(hidden)]
    pub fn parse_for_actions<'input>(
        &self,
        text: &'input str,
        needs: Needs<'_>,
    ) -> Result<Tree<'input>, Rejection> {
        value::thin_tree(&self.setup, text, needs).map_or_else(|| self.parse_best(text), Ok)
    }

    /// The same with a lexer that is written as code.
    #[doc(hidden)]
    pub fn parse_for_actions_by<'input>(
        &self,
        text: &'input str,
        needs: Needs<'_>,
        scan: impl crate::tokens::Scan,
    ) -> Result<Tree<'input>, Rejection> {
        let thin = value::thin_tree_by(&self.setup, text, needs, scan);
        thin.map_or_else(|| self.parse_best(text), Ok)
    }

    /// A parse with no input yet, to be fed in pieces.
    pub fn push_parser(&self) -> PushParser {
        PushParser::new(&self.setup)
    }

    /// A whole tree of `text` whatever its errors, each of which is among the tree's
    /// [`mistakes`](Tree::mistakes). For a sentence it is [`parse_best`](Self::parse_best).
    ///
    /// Spans refer to `text`. It fails only past a limit, or if the edits that are switched on make
    /// no sentence.
    ///
    /// ```
    /// let rules = r#"%token Name = r"[a-z]+"; Call -> Name "(" Name ("," Name)* ")";"#;
    /// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
    /// let tree = parser.recover("f(a b, c")?;
    /// let errors = tree.mistakes().into_iter().map(|it| format!("{:?} {it}", it.span()));
    /// assert!(errors.eq([r#"3..3 expected ",""#, r#"8..8 expected ")""#]));
    /// assert!(tree.root().children().last().unwrap().is_missing());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn recover<'input>(&self, text: &'input str) -> Result<Tree<'input>, Rejection> {
        let input = Input::from_text(&self.setup, text);
        recover(input.map_err(|limit| Rejection::over(&self.setup, limit))?)
    }

    /// The same for `tokens` from the caller's own lexer.
    pub fn recover_tokens<'input>(
        &self,
        text: &'input str,
        tokens: impl IntoIterator<Item = Token>,
    ) -> Result<Tree<'input>, Rejection> {
        recover(self.input_of(text, tokens)?)
    }

    /// Makes a sentence of `text` as [`Rejection::repair`] does. A sentence gets no edits.
    ///
    /// ```
    /// let rules = r#"Call -> "f" "(" "x" ")";"#;
    /// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
    /// let repair = parser.repair("f(x")?;
    /// assert_eq!((repair.text(), repair.degree()), ("f(x)", 0.5));
    /// assert_eq!(repair.edits()[0].kind(), flalr_runtime::EditKind::Insert);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn repair(&self, text: &str) -> Result<Repair, Rejection> {
        match self.parse_best(text) {
            Ok(tree) => Ok(Repair::needless(&tree)),
            Err(rejection) => rejection.repair(),
        }
    }

    /// Every distinct order of the words of `text`: the accepted ones first, by degree, then the
    /// others by how far they get. Ties start with the order that is closest to the one given.
    ///
    /// Orders share the parse of a common prefix, and those with a prefix that no sentence has cost
    /// no parsing at all. A word is whatever the lexer makes one token of; skipped text is dropped.
    /// It fails on more words than [`Limits::permutation_words`](crate::Limits).
    ///
    /// ```
    /// let rules = r#"%words; S -> "john" "is" "tall";"#;
    /// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
    /// let best = parser.permutations("is tall john")?.next().unwrap();
    /// assert_eq!((best.text(), best.degree(), best.log_degree()), ("john is tall", 1.0, 0.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn permutations(
        &self,
        text: &str,
    ) -> Result<impl ExactSizeIterator<Item = Permutation> + Clone + use<>, Limit> {
        permutations::permutations(&self.setup, text)
    }

    fn input_of<'input>(
        &self,
        text: &'input str,
        tokens: impl IntoIterator<Item = Token>,
    ) -> Result<Input<'input>, Rejection> {
        let input = Input::from_tokens(&self.setup, text, tokens);
        input.map_err(|limit| Rejection::over(&self.setup, limit))
    }
}

impl fmt::Debug for Parser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("settings", self.settings()).finish_non_exhaustive()
    }
}
