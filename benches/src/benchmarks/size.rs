//! What a parser adds to a program. Each program is an example of `ours` or `peers`. It includes its parser
//! and does not use that crate's library, since the linker would keep the unwinding tables of all the other parsers.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use super::Benchmark;
use crate::harness::{Amount, Bench, Row, process};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "size",
    about: "The bytes that a parser adds to a stripped release binary that prints its argument. Each program reads \
            strict JSON, which has no conflict, with the parsers of `json-value`, and prints the error if there is one. \
            All must accept one sample and reject another.",
    slow: true,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    if !bench.runs_peers() {
        return Ok(());
    }
    let mut cargo = process::cargo();
    cargo.args(["build", "--release", "--workspace", "--examples", "--target-dir", "target"]);
    process::run(bench, cargo.current_dir(crate::home()))?;
    let empty = strip(bench, "no_parser")?.0;
    let added = |name| {
        let (bytes, program) = strip(bench, name)?;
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
fn strip(bench: &Bench, name: &str) -> Result<(f64, PathBuf)> {
    let (built, program) =
        (crate::home().join("target/release/examples").join(name), bench.scratch(name)?);
    process::run(bench, Command::new("strip").arg("-o").arg(&program).arg(built))?;
    Ok((fs::metadata(&program)?.len() as f64, program))
}
