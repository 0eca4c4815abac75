//! Every fuzz target in one binary. `FLALR_FUZZ_TARGET` picks one; `fuzz/run` sets it.

#![no_main]

mod driver;
mod findings;
mod grammars;
mod processor_time;
mod readers;
mod scratch;
mod trees;

use std::{env, sync::LazyLock};

type Target = fn(&[u8]);

const TARGETS: [(&str, Target); 8] = [
    ("flalr", readers::flalr),
    ("nltk", readers::nltk),
    ("gr", readers::gr),
    ("yacc", readers::yacc),
    ("lark", readers::lark),
    ("lexicon", readers::lexicon),
    ("treebank", trees::treebank),
    ("driver", driver::driver),
];

static TARGET: LazyLock<Target> = LazyLock::new(|| {
    let wanted = env::var("FLALR_FUZZ_TARGET").unwrap_or_default();
    let found = TARGETS.iter().find(|(name, _)| *name == wanted);
    let names = TARGETS.map(|(name, _)| name);
    found.unwrap_or_else(|| panic!("set FLALR_FUZZ_TARGET to one of {names:?}")).1
});

libfuzzer_sys::fuzz_target!(
    init: {
        LazyLock::force(&TARGET);
        scratch::enter();
        processor_time::handle_signals();
    },
    |data: &[u8]| findings::watch(*TARGET, data)
);
