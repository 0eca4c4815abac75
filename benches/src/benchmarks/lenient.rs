use anyhow::{Context, Result};
use ours::{json, json_outline, lenient_json};

use super::Benchmark;
use crate::harness::{Bench, Contender, Row};
use crate::inputs::json::{JsonFile, files};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "lenient",
    about: "`parse_best` with the grammar of `builtin:json` beside that of `builtin:strict-json`. The mistake is a \
            trailing comma in the file's last object, where it is found latest; the strict grammar reads the valid \
            file. The trees are checked equal, and to have no mistake or one.",
    slow: false,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    for JsonFile { name, text } in files(bench)? {
        let (body, end) = text.split_at(text.rfind('}').context("the file has no object")?);
        let mistaken = &format!("{body},{end}");
        bench.check("the trees differ only by the mistake", || {
            let strict = json_outline(&json::parse_best(text)?);
            let trees = [lenient_json::parse_best(text)?, lenient_json::parse_best(mistaken)?];
            Ok(trees.iter().map(|tree| tree.mistakes().len()).eq([0, 1])
                && trees.iter().all(|tree| json_outline(tree) == strict))
        })?;

        let [strict, valid, one_mistake] = bench.race([
            Contender::ours(|| json::parse_best(text)).named("strict grammar"),
            Contender::ours(|| lenient_json::parse_best(text)).named(&format!("{name}, valid")),
            Contender::ours(|| lenient_json::parse_best(mistaken))
                .named(&format!("{name}, one mistake")),
        ])?;
        bench.report(Row::time(&valid.name, &valid, &strict).at_most(1.15));
        bench.report(Row::time(&one_mistake.name, &one_mistake, &strict).at_most(4.0));
    }
    Ok(())
}
