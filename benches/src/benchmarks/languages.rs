use std::fs;

use anyhow::{Context, Result};
use flalr_runtime::{Node, Parser, Rejection, Step, Tree};
use peers::languages::{Keystroke, TreeSitter, functions, toml_scalars, toml_table};

use super::Benchmark;
use crate::harness::{Bench, Contender, Heap, Row, Timing, processor_time};
use crate::inputs::sources::{all_under, luarocks, python_modules};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "languages",
    about: "A tree for each file, by `parse_best` with the grammars of `examples/languages`. A file that the peer \
            cannot read is left out. The trees are checked to have as many functions, or as many scalars. The Python \
            is the modules of the standard library that are in no package, and `Cargo.lock` is that of `benches`. The \
            `toml` crate builds its lightest tree, a `DeTable`; unlike flalr, it also unescapes strings and looks for \
            repeated keys. A keystroke adds a letter to a name in luarocks' `argparse.lua`: flalr parses the whole \
            file again, and tree-sitter edits its old tree and reuses it. The time is the mean over 50 names that are \
            spread evenly through the file. The rows for growth join files into one text, and time that beside ten copies of it. \
            All times are processor time.",
    slow: false,
    run,
};

/// The least size of the text of which ten copies are parsed.
const GROWTH_BYTES: usize = 100_000;
/// What an incremental parse costs depends on the place of the edit, so many are tried.
const KEYSTROKES: usize = 50;

fn run(bench: &mut Bench) -> Result<()> {
    let suite = bench.data("lua/suite").inspect_err(|missing| eprintln!("skipped: {missing}"));
    for (name, folder) in
        [("Lua, luarocks", Some(luarocks(bench)?)), ("Lua, test suite", suite.ok())]
    {
        if let Some(folder) = folder.filter(|_| bench.wants(name)) {
            let texts = all_under(&folder, "lua")?;
            let lua = (ours::lua::parser(), "FunctionBody");
            beside_tree_sitter(bench, name, lua, TreeSitter::lua(), texts)?;
        }
    }
    if bench.wants("Lua, keystroke") {
        after_keystroke(bench, "Lua, keystroke")?;
    }
    if bench.wants("Python, library") {
        let python = (ours::python::parser(), "Function");
        let texts = python_modules()?;
        beside_tree_sitter(bench, "Python, library", python, TreeSitter::python(), texts)?;
    }
    let lock_file = fs::read_to_string(crate::home().join("Cargo.lock"))?;
    let toml_tests = all_under(&bench.data("toml/valid")?, "toml")?;
    beside_toml(bench, "TOML, Cargo.lock", vec![lock_file.clone()])?;
    beside_toml(bench, "TOML, toml-test", toml_tests)?;

    // A `return` can only end a block.
    let blocks = all_under(&luarocks(bench)?, "lua")?;
    let blocks = blocks.iter().map(|text| format!("do {text}\nend"));
    growth(bench, "Lua, growth", ours::lua::parser(), blocks)?;
    growth(bench, "Python, growth", ours::python::parser(), python_modules()?)?;
    growth(bench, "TOML, growth", ours::toml::parser(), std::iter::repeat(lock_file))
}

/// `function` is the symbol that `parser` has once for each function.
fn beside_tree_sitter(
    bench: &mut Bench,
    name: &str,
    (parser, function): (Parser, &str),
    mut peer: TreeSitter,
    mut texts: Vec<String>,
) -> Result<()> {
    if bench.runs_peers() {
        texts.retain(|text| peer.tree(text).is_some());
    }
    for text in &texts {
        bench.check("the trees have as many functions", || {
            let ours = count(&parser.parse_best(text)?, |node| node.symbol() == function);
            Ok(peer.tree(text).as_ref().map(functions) == Some(ours))
        })?;
    }
    let peer = each_by("tree-sitter", &texts, |text| peer.tree(text));
    race(bench, name, &parser, &texts, peer, 20.0)
}

/// A whole parse beside an incremental one.
fn after_keystroke(bench: &mut Bench, name: &str) -> Result<()> {
    let text = fs::read_to_string(luarocks(bench)?.join("argparse.lua"))?;
    let (parser, mut peer) = (ours::lua::parser(), TreeSitter::lua());
    let (our_tree, old) = (parser.parse_best(&text)?, peer.tree(&text).context("it is Lua")?);
    let name_end = |step| match step {
        Step::Enter(node) if node.symbol() == "Name" => Some(node.span().end),
        _ => None,
    };
    let ends: Vec<usize> = our_tree.walk().filter_map(name_end).collect();
    let keystrokes: Vec<_> = (0..KEYSTROKES)
        .map(|index| Keystroke::new(&text, ends[(2 * index + 1) * ends.len() / (2 * KEYSTROKES)]))
        .collect();
    for keystroke in &keystrokes {
        bench.check("the trees have as many functions", || {
            let tree = parser.parse_best(&keystroke.text)?;
            let ours = count(&tree, |node| node.symbol() == "FunctionBody");
            Ok(peer.tree_after(&old, keystroke).as_ref().map(functions) == Some(ours))
        })?;
    }
    let whole = |it: &Keystroke| processor_time(|| parser.parse_best(&it.text));
    let mut incremental = |it: &Keystroke| {
        processor_time(|| peer.tree_after(&old, it).context("the file was rejected"))
    };
    let timings = bench.race([
        Contender::ours_timed(|| keystrokes.iter().map(whole).sum()),
        Contender::peer_timed("tree-sitter, incremental", || {
            keystrokes.iter().map(&mut incremental).sum()
        }),
    ])?;
    let [ours, peer] =
        timings.map(|all| Timing { seconds: all.seconds / KEYSTROKES as f64, ..all });
    bench.report(Row::speed(&format!("{name}, {} lines", text.lines().count()), &ours, &peer));
    Ok(())
}

fn beside_toml(bench: &mut Bench, name: &str, mut texts: Vec<String>) -> Result<()> {
    if !bench.wants(name) {
        return Ok(());
    }
    let parser = ours::toml::parser();
    texts.retain(|text| toml_table(text).is_some());
    for text in &texts {
        bench.check("the trees have as many scalars", || {
            let ours = count(&parser.parse_best(text)?, |node| {
                let is_scalar = |child: &Node| {
                    child.is_token() && !["=", "[", "]", ",", "\n", "\r\n"].contains(&child.text())
                };
                let holds_values = matches!(node.symbol(), "Pair" | "Array");
                if holds_values { node.children().filter(is_scalar).count() } else { 0 }
            });
            Ok(toml_table(text).as_ref().map(toml_scalars) == Some(ours))
        })?;
    }
    let peer = each_by("toml", &texts, toml_table);
    race(bench, name, &parser, &texts, peer, 1.0)
}

/// A peer that makes the `tree` of each of `texts`.
fn each_by<'a, T>(
    name: &str,
    texts: &'a [String],
    mut tree: impl FnMut(&'a str) -> Option<T> + 'a,
) -> Contender<'a> {
    Contender::peer_timed(name, move || {
        let trees = texts.iter().map(|text| tree(text).context("a file was rejected"));
        processor_time(|| trees.collect::<Result<Vec<_>>>())
    })
}

fn race(
    bench: &mut Bench,
    name: &str,
    parser: &Parser,
    texts: &[String],
    peer: Contender,
    target: f64,
) -> Result<()> {
    let trees = || texts.iter().map(|text| parser.parse_best(text)).collect::<Result<Vec<_>, _>>();
    let [ours, peer] = bench.race([Contender::ours_timed(|| processor_time(trees)), peer])?;
    let bytes = texts.iter().map(String::len).sum::<usize>();
    let work = format!("{name}, {} kB", bytes / 1000);
    bench.report(Row::throughput(&work, bytes as f64, &ours, &peer).at_least(target));
    Ok(())
}

fn growth(
    bench: &mut Bench,
    name: &str,
    parser: Parser,
    texts: impl IntoIterator<Item = String>,
) -> Result<()> {
    if !bench.wants(name) {
        return Ok(());
    }
    let (mut short, mut texts) = (String::new(), texts.into_iter());
    while short.len() < GROWTH_BYTES
        && let Some(text) = texts.next()
    {
        short.extend([&text, "\n"]);
    }
    let (long, base) = (short.repeat(10), format!("{} kB", short.len() / 1000));
    let best = |text| Ok::<_, Rejection>(parser.parse(text)?.best());
    let [short_time, long_time] = bench.race([
        Contender::ours_timed(|| processor_time(|| best(&short))).named(&base),
        Contender::ours_timed(|| processor_time(|| best(&long))).named(name),
    ])?;
    bench.report(Row::time(name, &long_time, &short_time).at_most(15.0));
    bench.report_with(|| {
        let [short, long] = [&short, &long].map(|text| Heap::of(|| best(text)).peak);
        Row::amounts(&format!("{name}, peak heap"), long, &base, short).at_most(15.0)
    });
    Ok(())
}

/// The sum of what `weight` gives for each node.
fn count<N: Into<usize>>(tree: &Tree<'_>, weight: impl Fn(&Node) -> N) -> usize {
    let entered = |step| if let Step::Enter(node) = step { weight(&node).into() } else { 0 };
    tree.walk().map(entered).sum()
}
