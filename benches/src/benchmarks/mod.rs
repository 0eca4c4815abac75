//! The benchmarks, one module each.
//!
//! To add one, write a module with a `BENCHMARK` and list it in [`ALL`]; `sum.rs` is a short model. A grammar saved in
//! `ours/grammars` and named in `ours/src/lib.rs` becomes a parser. Check that the results agree ([`Bench::check`]),
//! time them ([`Bench::race`]) and report rows ([`Bench::report`]); options and publishing then need nothing more.

mod atis;
mod bison;
mod commands;
mod compile;
mod contexts;
mod dynamic_json;
mod fixes;
mod growth;
mod json_forest;
mod json_tree;
mod json_value;
mod languages;
mod lenient;
mod lines;
mod mending;
mod recovery;
mod rejection;
mod script;
mod size;
pub mod sum;
mod treebank;

use anyhow::Result;

use crate::harness::Bench;

pub struct Benchmark {
    /// Not the start of another's name.
    pub name: &'static str,
    /// The work, and how the results are checked. It stands above the figures in docs/performance.md.
    pub about: &'static str,
    /// Takes long even under `--quick`, which leaves it out unless it is named.
    pub slow: bool,
    pub run: fn(&mut Bench) -> Result<()>,
}

pub const ALL: &[Benchmark] = &[
    json_value::BENCHMARK,
    script::BENCHMARK,
    json_tree::BENCHMARK,
    json_forest::BENCHMARK,
    languages::BENCHMARK,
    dynamic_json::BENCHMARK,
    sum::BENCHMARK,
    atis::BENCHMARK,
    treebank::BENCHMARK,
    lenient::BENCHMARK,
    mending::REPLIES,
    mending::TESTS,
    mending::SPEED,
    rejection::BENCHMARK,
    recovery::BENCHMARK,
    fixes::LUA,
    fixes::PYTHON,
    commands::BENCHMARK,
    contexts::BENCHMARK,
    growth::BENCHMARK,
    lines::BENCHMARK,
    bison::POSTGRES,
    bison::ATIS,
    compile::BENCHMARK,
    size::BENCHMARK,
];
