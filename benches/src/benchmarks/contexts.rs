use anyhow::Result;
use flalr_runtime::Parser;

use super::Benchmark;
use crate::harness::{Bench, Contender, Row};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "contexts",
    about: "The forest, count and best tree of a sentence with many prepositional phrases, under a grammar with \
            contexts and under the same grammar without them. In the first grammar the contexts check agreement; the \
            second also has them on the ambiguous phrases. Each is checked to find more than 10^12 trees.",
    slow: false,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    let plain = ours::no_contexts::parser();
    for (name, parser) in
        [("agreement", ours::agreement::parser()), ("attachment", ours::attachment::parser())]
    {
        for phrases in [24, 100] {
            let text = &format!(
                "the dog sees the sheep{}",
                " with a dog with the sheep".repeat(phrases / 2)
            );
            let analyse =
                |parser: &Parser| parser.parse(text).map(|forest| (forest.count(), forest.best()));
            bench.check("there are more than 10^12 trees", || {
                let counts = [analyse(&parser)?.0, analyse(&plain)?.0];
                Ok(counts
                    .iter()
                    .all(|count| count.to_u64().is_none_or(|trees| trees > 10u64.pow(12))))
            })?;

            let [with, without] = bench.race([
                Contender::ours(|| analyse(&parser)).named(&format!("{name}, {phrases} phrases")),
                Contender::ours(|| analyse(&plain)).named("no contexts"),
            ])?;
            bench.report(Row::time(&with.name, &with, &without).at_most(5.0));
        }
    }
    Ok(())
}
