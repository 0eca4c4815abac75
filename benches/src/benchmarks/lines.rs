use std::fs;
use std::process::Command;

use anyhow::Result;
use fastrand::Rng;

use super::Benchmark;
use crate::harness::{Bench, Contender, Row, process};
use crate::inputs::json::{files, pieces};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "lines",
    about: "`flalr parse builtin:json --lines FILE --format json` on seeded pieces of the JSON files, one a line, \
            with `--jobs 2` and `--jobs 1`. The outputs are checked equal.",
    slow: false,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    let count = bench.size(20_000, 2_000);
    let pieces = pieces(&files(bench)?, count, &mut Rng::with_seed(1))?;
    let input = bench.scratch("lines.jsonl")?;
    fs::write(&input, pieces.iter().map(|tokens| tokens.concat() + "\n").collect::<String>())?;

    let flalr = process::flalr(bench)?;
    let [mut one_job, mut two_jobs] = ["1", "2"].map(|jobs| {
        let mut command = Command::new(&flalr);
        command
            .args(["parse", "builtin:json", "--format", "json", "--jobs", jobs, "--lines"])
            .arg(&input);
        command
    });
    bench.check("both print the same result for each line", || {
        let output = process::run(bench, &mut one_job)?.stdout;
        Ok(output.lines().count() == count && output == process::run(bench, &mut two_jobs)?.stdout)
    })?;

    let [two, one] = bench.race([
        Contender::ours_timed(|| Ok(process::run(bench, &mut two_jobs)?.elapsed))
            .named("two cores"),
        Contender::ours_timed(|| Ok(process::run(bench, &mut one_job)?.elapsed)).named("one core"),
    ])?;
    bench.report(Row::speed(&format!("{count} lines, two cores"), &two, &one).at_least(1.7));
    Ok(())
}
