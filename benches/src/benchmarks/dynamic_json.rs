use anyhow::Result;

use super::Benchmark;
use crate::harness::{Bench, Contender, Row, processor_time};
use crate::inputs::json::{JsonFile, files};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "dynamic-json",
    about: "`parse_best` with the strict grammar of JSON under `%lexer dynamic`, beside the same under \
            `%lexer longest`, in processor time. The trees are checked to have the same tokens.",
    slow: false,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    for JsonFile { name, text } in files(bench)? {
        let dynamic = || ours::dynamic_json::parse_best(text);
        let longest = || ours::json::parse_best(text);
        bench.check("the tokens are the same", || {
            Ok(ours::tokens(&dynamic()?) == ours::tokens(&longest()?))
        })?;
        let [dynamic, longest] = bench.race([
            Contender::ours_timed(|| processor_time(dynamic)),
            Contender::ours_timed(|| processor_time(longest)).named("longest match"),
        ])?;
        bench.report(Row::time(name, &dynamic, &longest).at_most(1.15));
    }
    Ok(())
}
