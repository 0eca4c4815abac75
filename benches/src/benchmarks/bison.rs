//! The generator beside Bison, each as a whole process.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use super::Benchmark;
use crate::harness::process::{self, Finished, run_into};
use crate::harness::{Bench, Contender, Row};

pub const POSTGRES: Benchmark = Benchmark {
    name: "bison-postgres",
    about: "PostgreSQL's grammar to packed tables (`Grammar::compile` beside `bison -fsyntax-only`) and to source \
            (`flalr generate` beside `bison -o`). The counts of states and of conflicts are checked equal.",
    slow: false,
    run: postgres,
};

pub const ATIS: Benchmark = Benchmark {
    name: "bison-atis",
    about: "The ATIS grammar to packed tables, by `Grammar::compile` and by `bison -fsyntax-only`, which reads the \
            output of `flalr transform --to yacc`. The counts of conflicts are checked equal.",
    slow: true,
    run: atis,
};

fn postgres(bench: &mut Bench) -> Result<()> {
    let Some(grammar) = bench.options.postgres.clone() else {
        println!("  skipped: pass --postgres FILE, which docs/performance.md says how to get");
        return Ok(());
    };
    let flalr = process::flalr(bench)?;
    let summary = tables(bench, &flalr, [&grammar, &grammar], 5.0, None)?;

    let c_source = bench.scratch("postgres.c")?;
    let mut generate = Command::new(flalr);
    generate.arg("generate").arg(&grammar);
    let mut bison = bison();
    bison.arg("-o").arg(&c_source).arg(&grammar);
    let [ours, peer] = bench.race([
        Contender::ours_timed(|| Ok(process::run(bench, &mut generate)?.elapsed)),
        Contender::peer_timed("Bison", || Ok(process::run(bench, &mut bison)?.elapsed)),
    ])?;
    bench.check("the counts of states are equal", || {
        let source = fs::read_to_string(&c_source)?;
        let states = source
            .lines()
            .find_map(|line| line.strip_prefix("#define YYNSTATES"))
            .context("no YYNSTATES")?;
        // Bison has one more state, after the end marker.
        Ok(summary["states"] == states.trim().parse::<u64>()? - 1)
    })?;
    bench.report(Row::speed("source", &ours, &peer).at_least(10.0));
    Ok(())
}

fn atis(bench: &mut Bench) -> Result<()> {
    let flalr = process::flalr(bench)?;
    let (grammar, as_yacc) = (bench.data("atis/atis.cfg")?, bench.scratch("atis.y")?);
    let converted = process::run(
        bench,
        Command::new(&flalr).arg("transform").arg(&grammar).args(["--to", "yacc"]),
    )?;
    fs::write(&as_yacc, converted.stdout)?;
    tables(bench, &flalr, [&grammar, &as_yacc], 25.0, Some(0.5)).map(drop)
}

/// Races the two to their tables, and returns flalr's summary of its own.
fn tables(
    bench: &mut Bench,
    flalr: &Path,
    [our_grammar, bison_grammar]: [&Path; 2],
    speed_target: f64,
    memory_target: Option<f64>,
) -> Result<serde_json::Value> {
    let summary = process::run(
        bench,
        Command::new(flalr).arg("tables").arg(our_grammar).args(["--summary", "--format", "json"]),
    )?;
    let summary: serde_json::Value = serde_json::from_str(&summary.stdout)?;

    // `flalr tables` does not pack its tables, and Bison does.
    let mut compile = Command::new(std::env::current_exe()?);
    compile.arg("--tables-of").arg(our_grammar);
    let mut bison = bison();
    bison.arg("-fsyntax-only").arg(bison_grammar);

    let (mut our_run, mut bison_run) = (None, None);
    let [ours, peer] = bench.race([
        Contender::ours_timed(|| run_into(bench, &mut compile, &mut our_run)),
        Contender::peer_timed("Bison", || run_into(bench, &mut bison, &mut bison_run)),
    ])?;
    if let (Some(our_run), Some(bison_run)) = (our_run, bison_run) {
        bench.check("the counts of conflicts are equal", || {
            Ok(summary["shift_reduce"] == conflicts(&bison_run, "shift/reduce")
                && summary["reduce_reduce"] == conflicts(&bison_run, "reduce/reduce"))
        })?;
        bench.report(Row::speed("tables", &ours, &peer).at_least(speed_target));
        let memory = Row::amounts(
            "tables, peak resident",
            our_run.peak_resident,
            "Bison",
            bison_run.peak_resident,
        );
        bench.report(if let Some(target) = memory_target {
            memory.at_most(target)
        } else {
            memory
        });
    }
    Ok(summary)
}

fn bison() -> Command {
    let mut command = Command::new("bison");
    // Its warnings are read below, so they must be in English.
    command.env("LC_ALL", "C");
    command
}

/// The number in Bison's warning `12 shift/reduce conflicts`, or 0 if it gave none.
fn conflicts(run: &Finished, kind: &str) -> u64 {
    let words: Vec<_> = run.stderr.split_whitespace().collect();
    words.windows(2).find_map(|pair| pair[0].parse().ok().filter(|_| pair[1] == kind)).unwrap_or(0)
}
