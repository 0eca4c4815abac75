//! Bounds on the work of one parse.

use core::fmt;

/// Bounds on one parse. Past one, the input is rejected with [`Reason::Limit`](crate::Reason).
///
/// ```
/// let mut limits = flalr_runtime::Limits::default();
/// limits.forest_bytes = 10_000;
/// let rules = r#"S -> S S | "a";"#;
/// let parser = flalr_gen::Grammar::from_text(rules)?.parser()?;
/// let rejection = parser.limits(limits).parse(&"a".repeat(100)).unwrap_err();
/// assert_eq!(rejection.limit(), Some(flalr_runtime::Limit::ForestBytes(10_000)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The length of the input. The default is 256 MiB, and no setting allows 4 GiB or more.
    pub input_bytes: usize,
    /// The memory in the forest and the stack. The default is 1 GiB, and no setting allows more
    /// than 8 GiB.
    pub forest_bytes: usize,
    /// The steps of the search for fragments, past which they are approximate. Each token adds a
    /// 100,000th to it, but input of over 100,000 tokens gets no more and is cut short instead. The
    /// default is 50 million.
    pub fragment_steps: u64,
    /// The steps of each search for a repair. In those for long input, each token
    /// adds a 100,000th to it. The default is 200 million.
    pub repair_steps: u64,
    /// The number of words whose orders are tried. The default is 9, and no setting allows more
    /// than 255.
    pub permutation_words: usize,
    /// The steps of the patterns that backtrack, and of `nested(…)`. Each byte that they reach adds
    /// a 500,000th to it. The default is 50 million.
    pub pattern_steps: u64,
    /// The edits of [`Parser::recover`](crate::Parser::recover) that come within three tokens of the
    /// one before, as they do in noise or in another language. Each 100 tokens add one. The default
    /// is 100.
    pub crowded_edits: usize,
}

impl Limits {
    pub(crate) const DEFAULT: Self = Self {
        input_bytes: 256 << 20,
        forest_bytes: 1 << 30,
        fragment_steps: 50_000_000,
        repair_steps: 200_000_000,
        permutation_words: 9,
        pattern_steps: 50_000_000,
        crowded_edits: 100,
    };

    #[doc(hidden)]
    pub fn check_input(&self, bytes: usize) -> Result<(), Limit> {
        let most = self.input_bytes.min(u32::MAX as usize - 1);
        if bytes > most { Err(Limit::InputBytes(most)) } else { Ok(()) }
    }

    #[doc(hidden)]
    pub fn check_forest(&self, bytes: usize) -> Result<(), Limit> {
        // Twelve bytes a node keeps every index within the 30 bits of a label.
        let most = self.forest_bytes.min(usize::try_from(8u64 << 30).unwrap_or(usize::MAX));
        if bytes > most { Err(Limit::ForestBytes(most)) } else { Ok(()) }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::DEFAULT
    }
}

/// What stopped a parse before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The input is longer than [`Limits::input_bytes`], given here.
    InputBytes(usize),
    /// The forest outgrew [`Limits::forest_bytes`], given here.
    ForestBytes(usize),
    /// No repair was found within [`Limits::repair_steps`], given here.
    RepairSteps(u64),
    /// There are more words to permute than [`Limits::permutation_words`], given here.
    PermutationWords(usize),
    /// The caller set the flag given to [`Parser::cancel_flag`](crate::Parser::cancel_flag).
    Cancelled,
    /// Matching patterns took more than [`Limits::pattern_steps`], given here.
    PatternSteps(u64),
    /// Recovery needs more than [`Limits::crowded_edits`], given here.
    CrowdedEdits(usize),
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InputBytes(most) => write!(
                f,
                "the input is longer than the limit of {most} bytes; \
                 parse it in pieces, or raise `input_bytes`"
            ),
            Self::ForestBytes(most) => write!(
                f,
                "the forest outgrew the limit of {most} bytes; parse shorter pieces, make the \
                 grammar less ambiguous, set a minimum degree, or raise `forest_bytes`"
            ),
            Self::RepairSteps(most) => write!(
                f,
                "no repair was found within the limit of {most} steps; \
                 repair shorter pieces, or raise `repair_steps`"
            ),
            Self::PermutationWords(most) => write!(
                f,
                "there are more words to permute than the limit of {most}; \
                 permute fewer, or raise `permutation_words`"
            ),
            Self::PatternSteps(most) => write!(
                f,
                "matching patterns took more than the limit of {most} steps; look for an opener \
                 with no closer or a repeat within a repeat, or raise `pattern_steps`"
            ),
            Self::CrowdedEdits(most) => write!(
                f,
                "more errors run into one another than the limit of {most}; \
                 see whether the input is in the right language, or raise `crowded_edits`"
            ),
            Self::Cancelled => f.write_str("the parse was cancelled"),
        }
    }
}

impl core::error::Error for Limit {}
