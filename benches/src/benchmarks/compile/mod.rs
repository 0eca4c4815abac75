//! What a parser costs to build. One grammar is written out as crates that differ only in their generator.

mod crates;
mod grammar;

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;

use super::Benchmark;
use crate::harness::{Amount, Bench, Contender, Row, process};
use crates::{EAGER_CRATE, LALRPOP_CRATE, OUR_CRATE};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "compile",
    about: "A crate that parses SQL into a typed syntax tree, with each generator and its own lexer: a clean debug \
            build with the dependencies already built, and the size of the stripped release binary. flalr is built \
            with and without `%eager`. All binaries must print the same tree for a sample.",
    slow: true,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    let rules = grammar::read(include_str!("sql.bnf"));
    let workspace = &bench.scratch("compile")?;
    crates::write(workspace, &rules)?;

    let all = [OUR_CRATE, EAGER_CRATE, LALRPOP_CRATE];
    let packages = if bench.runs_peers() { &all[..] } else { &all[..2] };
    for package in packages {
        cargo(bench, workspace, &["build", "--package", package])?;
    }
    bench.check("the parsers give the same tree", || {
        let [ours, eager, peer] = all.map(|package| {
            let mut parser = Command::new(workspace.join("target/debug").join(package));
            process::run(bench, parser.arg(include_str!("sample.sql")))
        });
        let tree = peer?.stdout;
        Ok(ours?.stdout == tree && eager?.stdout == tree)
    })?;

    let clean_build = |package| {
        cargo(bench, workspace, &["clean", "--package", package])?;
        cargo(bench, workspace, &["build", "--package", package])
    };
    let [ours, eager, peer] = bench.race([
        Contender::ours_timed(|| clean_build(OUR_CRATE)),
        Contender::ours_timed(|| clean_build(EAGER_CRATE)).named("flalr, eager"),
        Contender::peer_timed("lalrpop", || clean_build(LALRPOP_CRATE)),
    ])?;
    let count: usize = rules.iter().map(|rule| rule.alternatives.len()).sum();
    for (work, ours) in [("debug build", ours), ("eager, debug build", eager)] {
        bench.report(Row::speed(&format!("{count} rules, {work}"), &ours, &peer).at_least(1.8));
    }

    if bench.runs_peers() && !bench.options.quick {
        let size = |package| {
            cargo(bench, workspace, &["build", "--release", "--package", package])?;
            anyhow::Ok(Amount::Bytes(
                fs::metadata(workspace.join("target/release").join(package))?.len() as f64,
            ))
        };
        let row = Row::amounts(
            "stripped release binary",
            size(OUR_CRATE)?,
            "lalrpop",
            size(LALRPOP_CRATE)?,
        );
        bench.report(row.at_most(1.0));
    }
    Ok(())
}

fn cargo(bench: &Bench, workspace: &Path, arguments: &[&str]) -> Result<Duration> {
    let mut cargo = process::cargo();
    cargo.args(arguments).current_dir(workspace).env("CARGO_TARGET_DIR", workspace.join("target"));
    Ok(process::run(bench, &mut cargo)?.elapsed)
}
