//! From counts to surprises, with room left for what was never seen.

use alloc::{collections::BTreeMap, vec, vec::Vec};

use super::{ANY, Counts, Gap, Key, NOTHING, ORDER, UNKNOWN, surprise};
use crate::tables::{END, History, Model, ModelEntry, NONE, Role, Tables};

/// What each run gives up for those that were not seen.
const DISCOUNT: f64 = 0.85;
/// What is believed of a slip beforehand counts as this many chances to make it.
const PRIOR_CHANCES: f64 = 60.0;
/// That a neighbour makes no difference counts as this many slips.
const PRIOR_SLIPS: f64 = 0.7;
/// That each token has its own gaps, whatever the other, counts as this many gaps.
const PRIOR_GAPS: f64 = 2.0;

/// The surprise at each edit where the rates of slips are known, where they are only believed, and
/// how many slips take it half way from the one to the other.
const PER_EDIT: [f64; 2] = [180.0, 500.0];
const HALF_KNOWN_SLIPS: f64 = 5.0;

type Entries = Vec<ModelEntry>;

fn add(entries: &mut Entries, key: Key, value: i32) {
    entries.push(ModelEntry { key: key.code(), value, next: 0 });
}

pub fn smooth(counts: &Counts, tables: &Tables) -> Model {
    let mut entries = Entries::new();
    let (histories, start) = add_tokens(counts, tables.grammar.token_count, &mut entries);
    add_slips(counts, tables, &mut entries);
    add_gaps(counts, &mut entries);
    let doubt = HALF_KNOWN_SLIPS / (HALF_KNOWN_SLIPS + counts.slips.values().sum::<u64>() as f64);
    add(&mut entries, Key::PerEdit, (PER_EDIT[0] + doubt * (PER_EDIT[1] - PER_EDIT[0])) as i32);

    let free = ModelEntry { key: ModelEntry::FREE, value: 0, next: 0 };
    let mut slots = vec![free; entries.len() * 3 / 2 + 1];
    for entry in entries {
        let mut slot = ModelEntry::home(entry.key, slots.len() as u32) as usize;
        while slots[slot] != free {
            slot = (slot + 1) % slots.len();
        }
        slots[slot] = entry;
    }
    Model {
        entries: slots.into_iter().collect(),
        histories: histories.into_iter().collect(),
        start,
    }
}

/// Interpolated Kneser-Ney smoothing. It returns the histories, and the first.
fn add_tokens(counts: &Counts, token_count: u32, entries: &mut Entries) -> (Vec<History>, u32) {
    // A shorter run counts once for each token that it was seen after.
    let seen = counts.runs.iter().filter(|(_, n)| **n > 0);
    let mut runs = BTreeMap::from_iter(seen.map(|(run, &n)| (&run[..], n as f64)));
    for len in (2..=ORDER).rev() {
        for run in Vec::from_iter(runs.keys().copied().filter(|run| run.len() == len)) {
            *runs.entry(&run[1..]).or_default() += 1.0;
        }
    }
    let singles = Vec::from_iter(0..token_count);
    singles.chunks(1).for_each(|single| _ = runs.entry(single).or_default());

    // For each history: its number, what follows it in all, and how many different tokens do.
    let mut totals = BTreeMap::<&[u32], (u32, f64, f64)>::new();
    for (run, &n) in &runs {
        let (_, total, kinds) = totals.entry(&run[..run.len() - 1]).or_default();
        (*total, *kinds) = (*total + n, *kinds + 1.0);
    }
    totals.values_mut().zip(0..).for_each(|(total, number)| total.0 = number);
    let longest = |run: &[u32]| (0..=run.len()).find_map(|cut| Some(totals.get(&run[cut..])?.0));
    let left_over = |(_, total, kinds): (u32, f64, f64)| DISCOUNT * kinds / total.max(1.0);

    let mut likelihoods = BTreeMap::new();
    for len in 1..=ORDER {
        for (&run, &n) in runs.iter().filter(|(run, _)| run.len() == len) {
            let total @ (history, all, kinds) = totals[&run[..len - 1]];
            let likelihood = match len {
                1 => (n + 0.5) / (all + 0.5 * kinds),
                _ => (n - DISCOUNT) / all + left_over(total) * likelihoods[&run[1..]],
            };
            likelihoods.insert(run, likelihood);
            let (key, next) = (Key::Token { history, token: run[len - 1] }, longest(run));
            let (key, value) = (key.code(), surprise(likelihood));
            entries.push(ModelEntry { key, value, next: next.unwrap_or(0) });
        }
    }
    let history = |(run, &total): (&&[u32], _)| History {
        shorter: run.get(1..).and_then(longest).unwrap_or(0),
        novelty: surprise(left_over(total)),
    };
    (totals.iter().map(history).collect(), longest(&[END; ORDER]).unwrap_or(0))
}

/// A slip's rate is how often it was made for each chance to make it, and each neighbour multiplies
/// that by how much more often it was made there.
fn add_slips(counts: &Counts, tables: &Tables, entries: &mut Entries) {
    let all = counts.runs.values().sum::<u64>().max(1) as f64;
    let scale = counts.paired_tokens as f64 / all;
    // How often the texts with slips had each token and each pair, where any token is `NOTHING` too.
    let mut chances = BTreeMap::<[u32; 2], f64>::new();
    let mut shares = vec![0.5 / all; tables.grammar.token_count as usize];
    for (&[.., first, second], &n) in &counts.runs {
        for pair in [[first, second], [first, NOTHING], [NOTHING, second], [NOTHING, NOTHING]] {
            *chances.entry(pair).or_default() += n as f64 * scale;
        }
        shares[second as usize] += n as f64 / all;
    }
    let chances = |pair| chances.get(&pair).copied().unwrap_or(0.0);

    let number = |token| if token == NONE { UNKNOWN } else { token };
    let (mut made, mut beside) = (BTreeMap::<_, f64>::new(), BTreeMap::<_, f64>::new());
    for (slip, &n) in &counts.slips {
        let (old, new) = (slip.old.map_or(NOTHING, number), slip.new.min(NOTHING));
        let is_swapped = old != NOTHING && new != NOTHING;
        let sides = [[old, ANY], [ANY, new]].into_iter().filter(|_| is_swapped);
        sides.chain([[old, new]]).for_each(|key| *made.entry(key).or_default() += n as f64);
        for neighbour in [(false, number(slip.previous)), (true, number(slip.next))] {
            *beside.entry(([old, new], neighbour)).or_default() += n as f64;
        }
    }
    let made_of = |key| made.get(&key).copied().unwrap_or(0.0);
    let tokens = || (END..tables.grammar.token_count).chain([UNKNOWN]);
    let role = |token| (token != UNKNOWN).then(|| tables.hints.usages.get(token).role);
    // Beforehand, a stray token is about as likely as that token is anywhere.
    let stray =
        |token: u32| shares.get(token as usize).map_or(0.05, |share| share.min(0.1) + 0.005);
    let rate = |made, chances: f64, prior, weight| (made + prior * weight) / (chances + weight);
    let replacements: f64 = tokens().map(|old| made_of([old, ANY])).sum();
    let typed = |old| rate(made_of([old, ANY]), replacements, stray(old), PRIOR_CHANCES / 2.0);
    let mistyped =
        |new| rate(made_of([ANY, new]), chances([NOTHING, new]), 0.002, 10.0 * PRIOR_CHANCES);
    // Most of the replacements that people make have been seen, if any have.
    let unseen = if replacements > 0.0 { 0.4 } else { 1.0 };

    let mut slips = Vec::from_iter(made.keys().copied().filter(|pair| !pair.contains(&ANY)));
    for token in tokens() {
        add(entries, Key::Slip { old: token, new: ANY }, surprise(unseen * typed(token)));
        add(entries, Key::Slip { old: ANY, new: token }, surprise(mistyped(token)));
        slips.extend([[token, NOTHING], [NOTHING, token]]);
    }
    slips.sort_unstable();
    slips.dedup();
    for pair @ [old, new] in slips {
        let (prior, weight) = match (old, new) {
            (_, NOTHING) => (0.001 * stray(old), 100.0 * PRIOR_CHANCES),
            (NOTHING, _) if role(new) >= Some(Role::Sequel) => (0.006, PRIOR_CHANCES),
            (NOTHING, _) if tables.hints.is_error(new) => (0.004, PRIOR_CHANCES),
            (NOTHING, _) => (0.0015, PRIOR_CHANCES),
            _ => (typed(old) * mistyped(new), PRIOR_CHANCES),
        };
        let rate = rate(made_of(pair), chances([NOTHING, new]), prior, weight).min(0.5);
        add(entries, Key::Slip { old, new }, surprise(rate));
        for other in tokens().filter(|_| made_of(pair) >= 2.0) {
            let sides = [
                (Key::SlipAfter { old, new, previous: other }, [other, new]),
                (Key::SlipBefore { old, new, next: other }, [new, other]),
            ];
            for ((key, neighbours), is_next) in sides.into_iter().zip([false, true]) {
                let seen = beside.get(&(pair, (is_next, other))).copied().unwrap_or(0.0);
                let factor = (seen + PRIOR_SLIPS) / (rate * chances(neighbours) + PRIOR_SLIPS);
                if surprise(factor).abs() >= 10 {
                    add(entries, key, surprise(factor));
                }
            }
        }
    }
}

fn add_gaps(counts: &Counts, entries: &mut Entries) {
    let mut sides = BTreeMap::<[u32; 2], [f64; 3]>::new();
    for (&[first, second], ns) in &counts.gaps {
        for side in [[first, ANY], [ANY, second], [ANY, ANY]] {
            // Each pair counts alike, so that a common one does not speak for the rest.
            let (sums, all) =
                (sides.entry(side).or_insert([0.05; 3]), ns.iter().sum::<u64>().max(1));
            sums.iter_mut().zip(ns).for_each(|(sum, &n)| *sum += n as f64 / all as f64);
        }
    }
    let mut add = |[first, second]: [u32; 2], weights| {
        for (gap, share) in [Gap::None, Gap::Blank, Gap::Line].into_iter().zip(shares_of(weights)) {
            add(entries, Key::Gap { first, second, gap }, ((share * 1e3) as i32).max(1));
        }
    };
    sides.iter().for_each(|(&side, &sums)| add(side, sums));
    for (&[first, second], ns) in &counts.gaps {
        let prior =
            joined([[first, ANY], [ANY, second], [ANY, ANY]].map(|it| shares_of(sides[&it])));
        add([first, second], [0, 1, 2].map(|gap| ns[gap] as f64 + PRIOR_GAPS * prior[gap]));
    }
}

/// The shares of the gaps between two tokens, from those after the first, before the second, and in all.
pub fn joined([after, before, all]: [[f64; 3]; 3]) -> [f64; 3] {
    shares_of([0, 1, 2].map(|gap| after[gap] * before[gap] / all[gap].max(0.05)))
}

fn shares_of(weights: [f64; 3]) -> [f64; 3] {
    weights.map(|weight| weight / weights.iter().sum::<f64>())
}
