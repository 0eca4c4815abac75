//! Runs a check on seeded random grammars, and says which one failed.

use std::thread;

use crate::oracle::{
    Grammar,
    random::{self, Rng, Shape},
};

/// Calls `check` with `count` grammars of `shape`, the shortest first, so that a failure is small.
pub fn for_grammars(shape: Shape, count: u64, mut check: impl FnMut(&Grammar, &mut Rng)) {
    let mut cases: Vec<_> = (0..count * effort())
        .map(Rng::with_seed)
        .map(|mut rng| (random::grammar(&mut rng, shape), rng))
        .collect();
    cases.sort_by_cached_key(|(grammar, _)| grammar.to_string().len());
    for (grammar, mut rng) in cases {
        with_context(|| format!("with the grammar\n{grammar}"), || check(&grammar, &mut rng));
    }
}

/// The environment variable `FLALR_EFFORT`, which multiplies the cases for a longer search.
pub fn effort() -> u64 {
    std::env::var("FLALR_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}

/// Runs `work`, and prints the context if it panics.
pub fn with_context<T>(context: impl Fn() -> String, work: impl FnOnce() -> T) -> T {
    struct Guard<F: Fn() -> String>(F);

    impl<F: Fn() -> String> Drop for Guard<F> {
        fn drop(&mut self) {
            if thread::panicking() {
                eprintln!("{}", self.0());
            }
        }
    }

    let _guard = Guard(context);
    work()
}
