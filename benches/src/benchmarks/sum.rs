use std::env;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::Result;
use num_bigint::BigUint;

use super::Benchmark;
use crate::harness::{Bench, Contender, Heap, Row, process};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "sum",
    about: "The forest of `E -> E \"+\" E | \"n\"`. flalr's count is checked against the Catalan number. rustemo can \
            count only small forests, so its count is checked at 10 operands, and at full size its ambiguous nodes. \
            The last row times the first parse of a new process, where both sizes take new pages from the kernel.",
    slow: false,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    let operands = bench.size(200, 80);
    let (text, doubled) = (&sum(operands), &sum(2 * operands));
    let our_forest = || ours::sum::parse(text);
    let peer_forest = || peers::sum::rustemo(text);
    bench.check("both forests hold every tree", || {
        let small_count = peers::sum::rustemo(&sum(10)).map(|forest| forest.solutions().into());
        let spans_of_three_or_more = (operands - 1) * (operands - 2) / 2;
        Ok(our_forest()?.count().to_string() == trees(operands).to_string()
            && small_count == Some(trees(10))
            && peer_forest().map(|forest| forest.ambiguities()) == Some(spans_of_three_or_more))
    })?;

    let work = format!("{operands} operands");
    let doubled_work = format!("{} operands", 2 * operands);
    let [ours, ours_doubled, rustemo] = bench.race([
        Contender::ours(our_forest).named(&work),
        Contender::ours(|| ours::sum::parse(doubled)).named(&doubled_work),
        Contender::peer("rustemo GLR", peer_forest),
    ])?;
    bench.report(Row::speed(&work, &ours, &rustemo).at_least(100.0));
    bench.report_with(|| {
        let (ours, peer) = (Heap::of(our_forest), Heap::of(peer_forest));
        Row::amounts(&format!("{work}, peak heap"), ours.peak, &rustemo.name, peer.peak)
            .at_most(0.2)
    });
    bench.report(Row::time(&doubled_work, &ours_doubled, &ours).at_most(10.0));

    let [first, first_doubled] = bench.race([
        Contender::ours_timed(|| time_apart(bench, operands)).named(&work),
        Contender::ours_timed(|| time_apart(bench, 2 * operands)).named(&doubled_work),
    ])?;
    let first_work = format!("{doubled_work}, first parse");
    bench.report(Row::time(&first_work, &first_doubled, &first).at_most(10.0));
    Ok(())
}

fn time_apart(bench: &Bench, operands: usize) -> Result<Duration> {
    let mut child = Command::new(env::current_exe()?);
    let seconds = process::run(bench, child.arg(format!("--sum-of={operands}")))?.stdout;
    Ok(Duration::from_secs_f64(seconds.trim().parse()?))
}

/// The time of one parse, for a process that does nothing else.
pub fn time_once(operands: usize) -> Result<Duration> {
    let text = sum(operands);
    let start = Instant::now();
    let _forest = ours::sum::parse(&text)?;
    Ok(start.elapsed())
}

fn sum(operands: usize) -> String {
    vec!["n"; operands].join("+")
}

/// The ways to bracket a sum: a Catalan number.
fn trees(operands: usize) -> BigUint {
    (1..operands).fold(BigUint::from(1u8), |catalan, n| catalan * (4 * n - 2) / (n + 1))
}
