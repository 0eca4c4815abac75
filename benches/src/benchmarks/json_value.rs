use anyhow::Result;
use peers::json::{count_tokens, lalrpop, serde_json};

use super::Benchmark;
use crate::harness::{Amount, Bench, Contender, Heap, Row};
use crate::inputs::json::{JsonFile, files};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "json-value",
    about: "Each JSON file to a typed value, by `parse_value`, with numbers converted and strings unescaped. The \
            values are checked equal. serde_json, reading into the same type, and logos, only counting tokens, show \
            the limits.",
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
        bench.check("the values are equal", || {
            let ours = Some(our_value()?.value);
            let peers =
                [lalrpop::value_with_logos, lalrpop::value_by_recursive_ascent, serde_json::value];
            Ok(peers.iter().all(|value| value(text) == ours))
        })?;

        let [ours, lalrpop, ascent, serde_json, logos] = bench.race([
            Contender::ours(our_value),
            Contender::peer(PEER, || lalrpop::value_with_logos(text)),
            Contender::peer(ASCENT, || lalrpop::value_by_recursive_ascent(text)),
            Contender::peer("serde_json", || serde_json::value(text)),
            Contender::peer("logos alone", || count_tokens(text)),
        ])?;
        bench.report(Row::throughput(name, file.bytes(), &ours, &lalrpop).at_least(1.0));
        for other in [&ascent, &serde_json, &logos] {
            bench.report(Row::throughput(name, file.bytes(), &ours, other));
        }
        bench.report_with(|| {
            let peer = Heap::of(|| lalrpop::value_with_logos(text));
            Row::amounts(&format!("{name}, peak heap"), Heap::of(our_value).peak, PEER, peer.peak)
                .at_most(2.0)
        });
        rates.push([ours, lalrpop, ascent].map(|timing| file.bytes() / timing.seconds));
    }

    let mean = |side: usize| {
        let product: f64 = rates.iter().map(|file| file[side]).product();
        Amount::BytesPerSecond(product.powf(1.0 / rates.len() as f64))
    };
    bench.report(Row::amounts("geometric mean", mean(0), PEER, mean(1)).at_least(1.5));
    bench.report(Row::amounts("geometric mean", mean(0), ASCENT, mean(2)));
    Ok(())
}
