use std::path::PathBuf;
use std::process::{Command, ExitCode};
use std::{env, thread};

use anyhow::{Context, Result, anyhow};
use clap::Parser;
use flalr_bench::benchmarks::{ALL, Benchmark, sum};
use flalr_bench::harness::{Bench, Options};
use flalr_bench::publish;

/// Measures flalr beside other parsers.
///
/// The exit status is 0 if every target is met, 1 if one is missed, and 2 if a benchmark fails.
#[derive(Parser)]
struct Arguments {
    /// The benchmarks to run, or the starts of their names [default: all]
    names: Vec<String>,
    /// List the benchmarks
    #[arg(long)]
    list: bool,
    /// Write the figures of the benchmarks that ran into docs/performance.md, and redraw its chart
    #[arg(long, conflicts_with_all = ["quick", "ours", "input", "flalr"])]
    publish: bool,
    #[command(flatten)]
    options: Options,
    #[arg(long, hide = true)]
    child: Option<String>,
    /// Builds a grammar's tables and does nothing else, so that the whole process can be measured
    #[arg(long, hide = true)]
    tables_of: Option<PathBuf>,
    /// Builds the forest of a sum of so many operands, once, and prints the seconds that it took
    #[arg(long, hide = true)]
    sum_of: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Met,
    Missed,
    Failed,
}

fn main() -> ExitCode {
    let outcome = run(&Arguments::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        Outcome::Failed
    });
    ExitCode::from(outcome as u8)
}

fn run(arguments: &Arguments) -> Result<Outcome> {
    if let Some(grammar) = &arguments.tables_of {
        std::hint::black_box(flalr_gen::Grammar::load(grammar)?.compile()?);
        return Ok(Outcome::Met);
    }
    if let Some(operands) = arguments.sum_of {
        println!("{}", sum::time_once(operands)?.as_secs_f64());
        return Ok(Outcome::Met);
    }
    if arguments.list {
        ALL.iter().for_each(|benchmark| println!("{:16}{}", benchmark.name, benchmark.about));
        return Ok(Outcome::Met);
    }
    match chosen(arguments)?[..] {
        [benchmark] => run_here(benchmark, arguments),
        ref several => run_apart(several),
    }
}

fn chosen(arguments: &Arguments) -> Result<Vec<&'static Benchmark>> {
    if let Some(name) = &arguments.child {
        return Ok(ALL.iter().filter(|benchmark| benchmark.name == name).collect());
    }
    if arguments.names.is_empty() {
        return Ok(ALL
            .iter()
            .filter(|benchmark| !(benchmark.slow && arguments.options.quick))
            .collect());
    }
    for name in &arguments.names {
        let known = ALL.iter().find(|benchmark| benchmark.name.starts_with(name));
        known.with_context(|| format!("no benchmark is named `{name}`; --list shows them"))?;
    }
    Ok(ALL
        .iter()
        .filter(|benchmark| arguments.names.iter().any(|name| benchmark.name.starts_with(name)))
        .collect())
}

/// Gives each benchmark a process, so that none inherits another's heap, and one failure does not end the run.
fn run_apart(benchmarks: &[&Benchmark]) -> Result<Outcome> {
    let mut outcomes = Vec::new();
    for benchmark in benchmarks {
        let mut child = Command::new(env::current_exe()?);
        child.args(["--child", benchmark.name]).args(env::args_os().skip(1));
        outcomes.push(match child.status()?.code() {
            Some(0) => Outcome::Met,
            Some(1) => Outcome::Missed,
            _ => Outcome::Failed,
        });
    }
    for (label, outcome) in [("missed a target", Outcome::Missed), ("failed", Outcome::Failed)] {
        let names: Vec<_> = benchmarks
            .iter()
            .zip(&outcomes)
            .filter(|x| *x.1 == outcome)
            .map(|x| x.0.name)
            .collect();
        if !names.is_empty() {
            println!("{label}: {}", names.join(", "));
        }
    }
    Ok(outcomes.into_iter().max().unwrap_or(Outcome::Met))
}

fn run_here(benchmark: &Benchmark, arguments: &Arguments) -> Result<Outcome> {
    println!("{}", benchmark.name);
    let mut bench = Bench::new(arguments.options.clone());
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(flalr_bench::harness::STACK_BYTES);
        let worker = worker.spawn_scoped(scope, || (benchmark.run)(&mut bench))?;
        worker.join().map_err(|_| anyhow!("the benchmark panicked"))?
    })?;
    println!();
    if arguments.publish && !bench.rows().is_empty() {
        publish::update(benchmark, bench.rows())?;
    }
    Ok(if bench.rows().iter().any(|row| row.met() == Some(false)) {
        Outcome::Missed
    } else {
        Outcome::Met
    })
}
