use anyhow::Result;

use super::Benchmark;
use crate::harness::{Bench, Contender, Heap, Row};
use crate::inputs::script::program;

pub const BENCHMARK: Benchmark = Benchmark {
    name: "script",
    about: "A seeded 2 MB program to its typed syntax tree, by `parse_value`. The language has 83 rules, 21 keywords \
            and 14 levels of expressions. The trees are checked equal.",
    slow: false,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    let text = &program(2_000_000, 1);
    let our_value = || ours::script::parse_value(text);
    let peer_value = || peers::script::lalrpop_logos(text);
    let ascent_value = || peers::script::by_recursive_ascent(text);
    bench.check("the trees are equal", || {
        let ours = Some(our_value()?.value);
        Ok(peer_value() == ours && ascent_value() == ours)
    })?;

    let [ours, peer, ascent] = bench.race([
        Contender::ours(our_value),
        Contender::peer("lalrpop with logos", peer_value),
        Contender::peer("lalrpop, recursive ascent", ascent_value),
    ])?;
    bench.report(Row::throughput("2 MB program", text.len() as f64, &ours, &peer).at_least(1.2));
    bench.report(Row::throughput("2 MB program", text.len() as f64, &ours, &ascent));
    bench.report_with(|| {
        Row::amounts("peak heap", Heap::of(our_value).peak, &peer.name, Heap::of(peer_value).peak)
    });
    Ok(())
}
