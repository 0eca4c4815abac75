//! What a model has seen.

use alloc::collections::BTreeMap;

/// How many tokens in a row are counted together.
pub const ORDER: usize = 5;

/// What stands between two tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    /// Nothing.
    None,
    /// Something, on one line.
    Blank,
    /// A line break.
    Line,
}

impl Gap {
    /// That between the bytes `end` and `start` of `text`.
    pub fn between(text: &str, end: u32, start: u32) -> Self {
        match text.as_bytes().get(end as usize..start as usize) {
            None | Some([]) => Self::None,
            Some(gap) if gap.contains(&b'\n') => Self::Line,
            Some(_) => Self::Blank,
        }
    }
}

/// A token that was left out, put in, or typed for another. Unknown text is the token
/// [`NONE`](crate::tables::NONE).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slip {
    /// What was typed.
    pub old: Option<u32>,
    /// What was meant; `NONE` if that is nothing.
    pub new: u32,
    /// The token before it in the right text.
    pub previous: u32,
    /// The token after it in the wrong text.
    pub next: u32,
}

/// How often things were seen. The end marker stands before and after each text.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Counts {
    /// Runs of tokens in right text.
    pub runs: BTreeMap<[u32; ORDER], u64>,
    /// Each kind of [`Gap`] between two tokens there.
    pub gaps: BTreeMap<[u32; 2], [u64; 3]>,
    /// The slips.
    pub slips: BTreeMap<Slip, u64>,
    /// The tokens in the right texts of the pairs that those slips are from.
    pub paired_tokens: u64,
}
