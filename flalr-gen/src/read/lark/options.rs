//! What a program tells Lark beside the grammar.

use std::path::PathBuf;

/// The arguments of `Lark(…)` that bear on the trees. Other formats pass them over.
///
/// ```
/// use flalr_gen::{Indenter, LarkOptions, Options};
///
/// let blocks = Indenter::new("_EOL", "_BEGIN", "_END").brackets("LPAR", "RPAR").tab_len(4);
/// let options = Options::new().lark(LarkOptions::new().indenter(blocks));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LarkOptions {
    pub(super) lalr: Option<bool>,
    pub(super) indenter: Option<Indenter>,
    pub(super) post_lexer: Option<Vec<String>>,
    pub(super) import_paths: Vec<PathBuf>,
    pub(super) keeps_all_tokens: bool,
    pub(super) drops_placeholders: bool,
}

impl LarkOptions {
    /// Lark's defaults, except that the parser is guessed from the grammar.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says that the grammar is for Lark's LALR parser, or else for its Earley parser. Of several
    /// parses, `flalr_toolkit::EngineParser` then puts that parser's first.
    #[must_use]
    pub fn lalr(self, lalr: bool) -> Self {
        Self { lalr: Some(lalr), ..self }
    }

    /// As `postlex=` with an `Indenter`.
    #[must_use]
    pub fn indenter(self, indenter: Indenter) -> Self {
        Self { indenter: Some(indenter), ..self }
    }

    /// Says that the caller runs a post-lexer, through `flalr_toolkit::LarkParse`. The terminals in
    /// `always_accept` are looked for in every state.
    #[must_use]
    pub fn post_lexer(self, always_accept: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { post_lexer: Some(always_accept.into_iter().map(Into::into).collect()), ..self }
    }

    /// Adds a folder in which `%import` looks, before that of the importing file.
    #[must_use]
    pub fn import_path(mut self, folder: impl Into<PathBuf>) -> Self {
        self.import_paths.push(folder.into());
        self
    }

    /// Whether Lark's trees keep every token, as if each rule had a `!`.
    #[must_use]
    pub fn keep_all_tokens(self, keep: bool) -> Self {
        Self { keeps_all_tokens: keep, ..self }
    }

    /// Whether Lark's trees have `None` for an absent `[…]`, as they do by default.
    #[must_use]
    pub fn maybe_placeholders(self, wanted: bool) -> Self {
        Self { drops_placeholders: !wanted, ..self }
    }
}

/// What a subclass of Lark's `Indenter` says, in Lark's names for the terminals.
#[derive(Clone, Debug, PartialEq)]
pub struct Indenter {
    pub(super) layout: [String; 3],
    pub(super) brackets: Vec<[String; 2]>,
    pub(super) tab_len: usize,
}

impl Indenter {
    /// One with no brackets, for which a tab is eight spaces.
    pub fn new(newline: &str, indent: &str, dedent: &str) -> Self {
        let layout = [newline, indent, dedent].map(String::from);
        Self { layout, brackets: Vec::new(), tab_len: 8 }
    }

    /// Adds a pair of terminals between which lines do not count.
    #[must_use]
    pub fn brackets(mut self, opener: &str, closer: &str) -> Self {
        self.brackets.push([opener, closer].map(String::from));
        self
    }

    /// Sets how many spaces a tab counts as.
    #[must_use]
    pub fn tab_len(self, tab_len: usize) -> Self {
        Self { tab_len, ..self }
    }
}
