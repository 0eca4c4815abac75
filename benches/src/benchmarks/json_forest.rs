use anyhow::Result;
use peers::json::{rustemo, rusty_lr, tree_sitter};

use super::Benchmark;
use crate::harness::{Bench, Contender, Row};
use crate::inputs::json::{JsonFile, files};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "json-forest",
    about: "Every parse of each JSON file, by `parse`, beside other generalised LR parsers. Each must find one tree, \
            with the same scalars and nesting (rustemo's is compared on pieces of the file). RustyLR has logos for \
            its lexer.",
    slow: false,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    for file in files(bench)? {
        let JsonFile { name, text } = file;
        super::json_tree::check_rustemo(bench, &file)?;
        bench.check("the others find the same single tree", || {
            let forest = ours::json::parse(text)?;
            let outlines = [
                tree_sitter::tree(text).map(|tree| tree_sitter::outline(&tree, text)),
                rusty_lr::trees(text)
                    .filter(|trees| trees.len() == 1)
                    .map(|trees| trees[0].outline()),
            ];
            let ours = Some(ours::json_outline(&forest.best()));
            Ok(forest.count().to_u64() == Some(1)
                && outlines.iter().all(|outline| *outline == ours))
        })?;

        let [ours, rustemo, tree_sitter, rusty_lr] = bench.race([
            Contender::ours(|| ours::json::parse(text)),
            Contender::peer("rustemo GLR", || rustemo::forest(text)),
            Contender::peer("tree-sitter", || tree_sitter::tree(text)),
            Contender::peer("RustyLR GLR", || rusty_lr::trees(text)),
        ])?;
        bench.report(Row::throughput(name, file.bytes(), &ours, &rustemo).at_least(50.0));
        bench.report(Row::throughput(name, file.bytes(), &ours, &tree_sitter).at_least(15.0));
        bench.report(Row::throughput(name, file.bytes(), &ours, &rusty_lr));
    }
    Ok(())
}
