//! A short, plain text that a matcher takes.

use flalr_runtime::{Algebra, base::Settings, tables::Matchers, tokens::matchers::Matching};

use crate::{
    ir::Spelling,
    pattern::{Dice, Example, Pattern},
};

/// How many examples are drawn.
const DRAWS: u32 = 256;

/// The steps that trying them may take in all.
const STEPS: u64 = 1_000_000;

/// Text that `is_free` allows and that the matcher `index`, made from `spelling`, takes. If it can,
/// it is text that needs nothing beside it.
pub fn example(
    matchers: &Matchers,
    index: u32,
    spelling: &Spelling,
    mut is_free: impl FnMut(&str) -> bool,
) -> Option<String> {
    let pattern = Pattern::as_written(spelling).ok()?;
    let mut settings = Settings::new(Algebra::Product);
    settings.limits.pattern_steps = STEPS;
    let mut matching = Matching::new(matchers, &settings);
    let examples = (0..DRAWS).filter_map(|draw| pattern.draw(&mut Loaded::new(draw)));
    let tried = examples.filter_map(|Example { before, text, after }| {
        let mut is_match = |before: &str, after: &str| {
            let end = matching.end_of(index, &[before, &text, after].concat(), before.len());
            end == Ok(Some(before.len() + text.len()))
        };
        let needs_context = !is_match("", "");
        (is_free(&text) && (!needs_context || is_match(&before, &after)))
            .then_some((needs_context, text))
    });
    let shortest = tried.min_by_key(|(needs_context, text)| (*needs_context, text.len()));
    shortest.map(|(_, text)| text)
}

/// Dice that give the first choice in the first draw, and stray further in later ones.
struct Loaded {
    state: u64,
    reach: u32,
}

impl Loaded {
    fn new(draw: u32) -> Self {
        Self { state: draw.into(), reach: 1 + draw.div_ceil(2) }
    }
}

impl Dice for Loaded {
    /// Knuth's linear congruential generator for MMIX.
    fn below(&mut self, count: u32) -> u32 {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005);
        self.state = self.state.wrapping_add(1_442_695_040_888_963_407);
        (self.state >> 33) as u32 % count.min(self.reach)
    }

    fn member(&mut self, ranges: &[(char, char)]) -> Option<char> {
        let plainest_first = [('a', 'z'), ('0', '9'), ('!', '~'), (' ', char::MAX), ('\0', ' ')];
        let members = plainest_first.into_iter().flat_map(|(low, high)| {
            ranges.iter().flat_map(move |&(first, last)| first.max(low)..=last.min(high))
        });
        let members: Vec<char> = members.take(self.reach as usize).collect();
        (!members.is_empty()).then(|| members[self.below(members.len() as u32) as usize])
    }
}
