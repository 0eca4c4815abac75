use anyhow::Result;
use peers::json::{count_tokens, lalrpop, serde_json};

use super::Benchmark;
use crate::harness::{Amount, Bench, Contender, Heap, Row};
use crate::inputs::json::{JsonFile, files};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "json-value",
    about: "Each JSON file to a typed value, by `parse_value` with and without `%eager`. Numbers are converted and \
            strings unescaped, and the values are checked equal. serde_json reads into the same type, and logos alone \
            only counts tokens. Times are processor time.",
    slow: false,
    run,
};

const PEER: &str = "lalrpop with logos";
const ASCENT: &str = "lalrpop, recursive ascent";

fn run(bench: &mut Bench) -> Result<()> {
    let mut rates = Vec::new();
    for file in files(bench)? {
        let JsonFile { name, text } = file;
        let our_value = || ours::json_value::parse_value(text);
        let eager_value = || ours::eager::json_value::parse_value(text);
        bench.check("the values are equal", || {
            let ours = Some(our_value()?.value);
            let peers =
                [lalrpop::value_with_logos, lalrpop::value_by_recursive_ascent, serde_json::value];
            Ok(Some(eager_value()?.value) == ours && peers.iter().all(|value| value(text) == ours))
        })?;

        let [ours, eager, lalrpop, ascent, serde_json, logos] = bench.race([
            Contender::ours_on_processor(our_value),
            Contender::ours_on_processor(eager_value).named("flalr, eager"),
            Contender::peer_on_processor(PEER, || lalrpop::value_with_logos(text)),
            Contender::peer_on_processor(ASCENT, || lalrpop::value_by_recursive_ascent(text)),
            Contender::peer_on_processor("serde_json", || serde_json::value(text)),
            Contender::peer_on_processor("logos alone", || count_tokens(text)),
        ])?;
        bench.report(Row::throughput(name, file.bytes(), &ours, &lalrpop).at_least(1.0));
        bench.report(Row::throughput(name, file.bytes(), &ours, &ascent));
        let eager_row =
            |other| Row::throughput(&format!("{name}, eager"), file.bytes(), &eager, other);
        bench.report(eager_row(&ascent).at_least(1.0));
        bench.report(eager_row(&serde_json));
        bench.report(eager_row(&logos));
        let heap_row = |work, ours: Heap| {
            let peer = Heap::of(|| lalrpop::value_with_logos(text));
            Row::amounts(&format!("{name}, {work}"), ours.peak, PEER, peer.peak)
        };
        bench.report_with(|| heap_row("peak heap", Heap::of(our_value)).at_most(2.0));
        bench.report_with(|| heap_row("eager, peak heap", Heap::of(eager_value)).at_most(1.1));
        rates.push(
            [ours, eager, lalrpop, ascent, serde_json].map(|timing| file.bytes() / timing.seconds),
        );
    }

    let mean = |side: usize| {
        let product: f64 = rates.iter().map(|file| file[side]).product();
        Amount::BytesPerSecond(product.powf(1.0 / rates.len() as f64))
    };
    let [ours, eager, lalrpop, ascent, serde_json] = [0, 1, 2, 3, 4].map(mean);
    bench.report(Row::amounts("geometric mean", ours, PEER, lalrpop).at_least(1.7));
    bench.report(Row::amounts("geometric mean", ours, ASCENT, ascent));
    bench.report(Row::amounts("geometric mean, eager", eager, ASCENT, ascent).at_least(1.3));
    bench.report(
        Row::amounts("geometric mean, eager", eager, "serde_json", serde_json).at_least(1.0),
    );
    Ok(())
}
