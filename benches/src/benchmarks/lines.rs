use std::fs;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};
use fastrand::Rng;

use super::Benchmark;
use crate::harness::{Bench, Contender, Row, process};
use crate::inputs::json::{files, pieces};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "lines",
    about: "`flalr parse builtin:json --lines FILE --format json` on seeded pieces of the JSON files, one a line, \
            with `--jobs 2` and `--jobs 1`. The outputs are checked equal. The last row is the machine's own \
            limit: half the time of two `--jobs 1` processes side by side.",
    slow: false,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    let count = bench.size(20_000, 2_000);
    let pieces = pieces(&files(bench)?, count, &mut Rng::with_seed(1))?;
    let input = bench.scratch("lines.jsonl")?;
    fs::write(&input, pieces.iter().map(|tokens| tokens.concat() + "\n").collect::<String>())?;

    let flalr = process::flalr(bench)?;
    let [mut one_job, mut two_jobs, mut first, mut second] = ["1", "2", "1", "1"].map(|jobs| {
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

    let side_by_side = || {
        let start = Instant::now();
        let mut other = second.stdout(Stdio::null()).spawn()?;
        let statuses = [first.stdout(Stdio::null()).status()?, other.wait()?];
        ensure!(statuses.iter().all(|status| status.success()), "flalr failed");
        Ok(start.elapsed() / 2)
    };
    let [two, one, apart] = bench.race([
        Contender::ours_timed(|| Ok(process::run(bench, &mut two_jobs)?.elapsed))
            .named("two cores"),
        Contender::ours_timed(|| Ok(process::run(bench, &mut one_job)?.elapsed)).named("one core"),
        Contender::ours_timed(side_by_side).named("two processes"),
    ])?;
    bench.report(Row::speed(&format!("{count} lines, two cores"), &two, &one).at_least(1.7));
    bench.report(Row::speed("two processes", &apart, &one));
    Ok(())
}
