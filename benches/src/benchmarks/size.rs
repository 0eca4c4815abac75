//! What a parser adds to a program. Each program is a file in `examples`.

use std::fs;
use std::process::Command;

use anyhow::Result;

use super::Benchmark;
use crate::harness::{Amount, Bench, Row, process};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "size",
    about: "The bytes that a parser adds to a stripped release binary that prints its argument. Each program reads \
            strict JSON, which has no conflict, with the parsers of `json-value`; only flalr's also explain a rejection. \
            All must accept one sample and reject another.",
    slow: true,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    if !bench.runs_peers() {
        return Ok(());
    }
    let empty = build(bench, "no_parser")?.0;
    let added = |name| {
        let (bytes, program) = build(bench, name)?;
        let output =
            |text| anyhow::Ok(process::run(bench, Command::new(&program).arg(text))?.stdout);
        bench.check("the program tells JSON from other text", || {
            Ok(output(r#"{"a": [1]}"#)? == "accepted\n" && output("[1,]")?.starts_with("rejected"))
        })?;
        anyhow::Ok(Amount::Bytes(bytes - empty))
    };
    let peer = added("lalrpop_value")?;
    let row = |work, name| anyhow::Ok(Row::amounts(work, added(name)?, "lalrpop with logos", peer));
    let small =
        [row("typed value", "flalr_value")?, row("forest, count and degree", "flalr_forest")?];
    let general = row("typed value, with the GLR parser", "flalr_general")?;
    small.into_iter().for_each(|row| bench.report(row.ours_at_most(Amount::Bytes(150e3))));
    bench.report(general);
    Ok(())
}

/// The size and the path of a stripped example.
fn build(bench: &Bench, name: &str) -> Result<(f64, std::path::PathBuf)> {
    let target = crate::home().join("target");
    let mut cargo = process::cargo();
    cargo.args(["rustc", "--release", "--example", name, "--target-dir"]).arg(&target);
    process::run(bench, cargo.args(["--", "-C", "strip=symbols"]).current_dir(crate::home()))?;
    let program = target.join("release/examples").join(name);
    Ok((fs::metadata(&program)?.len() as f64, program))
}
