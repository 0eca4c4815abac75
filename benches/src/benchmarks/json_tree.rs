use anyhow::Result;
use fastrand::Rng;
use peers::json::{lalrpop, rustemo};

use super::Benchmark;
use crate::harness::{Bench, Contender, Heap, Row};
use crate::inputs::json::{JsonFile, files, pieces};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "json-tree",
    about: "A syntax tree for each JSON file, by `parse_best`. The trees are checked to have the same scalars and \
            nesting. rustemo needs quadratic time to take a tree from its forest, so it is timed only up to the forest, \
            and its trees are compared on pieces of the file.",
    slow: false,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    for file in files(bench)? {
        let JsonFile { name, text } = file;
        let our_tree = || ours::json::parse_best(text);
        bench.check("lalrpop's tree is ours", || {
            Ok(lalrpop::tree_with_own_lexer(text).map(|tree| tree.outline())
                == Some(ours::json_outline(&our_tree()?)))
        })?;
        check_rustemo(bench, &file)?;

        let [ours, lalrpop, rustemo] = bench.race([
            Contender::ours(our_tree),
            Contender::peer("lalrpop", || lalrpop::tree_with_own_lexer(text)),
            Contender::peer("rustemo GLR", || rustemo::forest(text)),
        ])?;
        bench.report(Row::throughput(name, file.bytes(), &ours, &lalrpop).at_least(1.0));
        bench.report(Row::throughput(name, file.bytes(), &ours, &rustemo).at_least(30.0));
        bench.report_with(|| {
            let peer = Heap::of(|| lalrpop::tree_with_own_lexer(text));
            let work = format!("{name}, allocations");
            Row::amounts(&work, Heap::of(our_tree).allocations, &lalrpop.name, peer.allocations)
        });
    }
    Ok(())
}

pub fn check_rustemo(bench: &Bench, file: &JsonFile) -> Result<()> {
    bench.check("rustemo finds one tree", || {
        Ok(rustemo::forest(file.text).is_some_and(|forest| forest.solutions() == 1))
    })?;
    bench.check("rustemo's trees are ours", || {
        let sample = pieces(std::slice::from_ref(file), 20, &mut Rng::with_seed(1))?;
        let text = format!(
            "[{}]",
            sample.iter().map(|tokens| tokens.concat()).collect::<Vec<_>>().join(",")
        );
        let ours = ours::json_outline(&ours::json::parse_best(&text)?);
        Ok(rustemo::forest(&text).as_ref().and_then(rustemo::outline) == Some(ours))
    })
}
