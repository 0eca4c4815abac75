//! How much of an input the chart is given.
//!
//! A chart narrows to get through its input, but even then each token costs many times what it
//! costs to parse. So long input is read only for as long as the steps look set to last to its end.

use alloc::vec::Vec;

use super::chart::{Chart, Cover, TOKENS_PER_LIMIT};
use crate::tokens::{Input, Lexeme};

/// What it costs to read a token of long input, besides a step for each byte.
const STEPS_PER_TOKEN: u64 = 32;
/// The memory of a token outside the chart's parts: its lexeme, position, cover and piece.
const BYTES_PER_TOKEN: usize = 160;
/// The search may run ahead of an even pace by one part in this many of the limit.
const HEAD_START: u64 = 32;

/// The lexemes that were read, and the best cover of each prefix of them.
pub struct Search {
    pub lexemes: Vec<Lexeme>,
    pub covers: Vec<Cover>,
    pub is_exact: bool,
    /// The byte at which the first lexeme starts that there were no steps for.
    pub cut_at: Option<usize>,
}

impl Search {
    /// Covers the first `tokens` tokens of `input`.
    pub fn new(input: &Input<'_>, tokens: usize) -> Self {
        let (settings, end) = (input.settings(), input.end().max(1));
        let limit = settings.limits.fragment_steps;
        let is_long = input.scan_as_read().nth(TOKENS_PER_LIMIT as usize).is_some();
        let (mut chart, mut lexemes, mut cut_at) = (Chart::new(input), Vec::new(), None);
        let has_run_out = |chart: &Chart<'_>, read: &[Lexeme]| {
            let bytes = read.last().map_or(0, |last| u64::from(last.end));
            let steps = chart.steps + bytes + read.len() as u64 * STEPS_PER_TOKEN;
            let earned = u128::from(limit) * u128::from(bytes) / u128::from(end);
            u128::from(steps) > earned + u128::from(limit / HEAD_START)
                || settings.check(chart.bytes() + read.len() * BYTES_PER_TOKEN).is_err()
        };
        for lexeme in input.scan_as_read().take(tokens) {
            if is_long && has_run_out(&chart, &lexemes) {
                cut_at = Some(lexeme.start as usize);
                break;
            }
            chart.push(lexeme);
            lexemes.push(lexeme);
        }
        Self { lexemes, covers: chart.covers, is_exact: chart.is_exact && cut_at.is_none(), cut_at }
    }
}
