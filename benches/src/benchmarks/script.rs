use anyhow::Result;

use super::Benchmark;
use crate::harness::{Bench, Contender, Heap, Row};
use crate::inputs::script::program;

pub const BENCHMARK: Benchmark = Benchmark {
    name: "script",
    about: "A seeded 2 MB program to its typed syntax tree, by `parse_value`, with and without `%eager`. The \
            language has 83 rules, 21 keywords and 14 levels of expressions. The trees are checked equal. Times are \
            processor time.",
    slow: false,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    let text = &program(2_000_000, 1);
    let our_value = || ours::script::parse_value(text);
    let eager_value = || ours::eager::script::parse_value(text);
    let peer_value = || peers::script::lalrpop_logos(text);
    let ascent_value = || peers::script::by_recursive_ascent(text);
    bench.check("the trees are equal", || {
        let ours = Some(our_value()?.value);
        Ok(Some(eager_value()?.value) == ours && peer_value() == ours && ascent_value() == ours)
    })?;

    let [ours, eager, peer, ascent] = bench.race([
        Contender::ours_on_processor(our_value),
        Contender::ours_on_processor(eager_value).named("flalr, eager"),
        Contender::peer_on_processor("lalrpop with logos", peer_value),
        Contender::peer_on_processor("lalrpop, recursive ascent", ascent_value),
    ])?;
    bench.report(Row::throughput("2 MB program", text.len() as f64, &ours, &peer).at_least(1.2));
    bench.report(Row::throughput("2 MB program", text.len() as f64, &ours, &ascent));
    bench.report(
        Row::throughput("2 MB program, eager", text.len() as f64, &eager, &ascent).at_least(2.5),
    );
    let heap_row =
        |work, ours: Heap| Row::amounts(work, ours.peak, &peer.name, Heap::of(peer_value).peak);
    bench.report_with(|| heap_row("peak heap", Heap::of(our_value)));
    bench.report_with(|| heap_row("peak heap, eager", Heap::of(eager_value)));
    Ok(())
}
