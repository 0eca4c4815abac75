use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::Benchmark;
use crate::harness::{Amount, Bench, Contender, Row, process};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "treebank",
    about: "Best parses under the plain grammar of the MASC training trees, beside NLTK's `ViterbiParser`. flalr's \
            time is that of the whole command, on one core, over 300 copies of the sentences; NLTK's is of parsing \
            alone. Both sides' probabilities are checked against known ones.",
    slow: true,
    run,
};

/// Enough that loading the grammar is a small part of the command's time.
const COPIES: u32 = 300;

fn run(bench: &mut Bench) -> Result<()> {
    let flalr = process::flalr(bench)?;
    let (treebank, grammar) = (bench.data("masc/train.txt")?, bench.scratch("masc.flalr")?);
    process::run(
        bench,
        Command::new(&flalr).args(["learn", "--plain", "-o"]).args([&grammar, &treebank]),
    )?;
    let parse = || {
        let mut command = Command::new(&flalr);
        command.arg("parse").arg(&grammar).args(["--best", "--format", "json", "--jobs", "1"]);
        command
    };

    let listing = fs::read_to_string(bench.data("masc/best.tsv")?)?;
    let known = listing.lines().filter_map(|line| line.split_once('\t'));
    let of_length = |words, most| -> Vec<_> {
        known.clone().filter(|row| row.1.split(' ').count() == words).take(most).collect()
    };
    let words = bench.size(9, 4);
    let short = of_length(words, 2);
    beside_nltk(bench, &parse, &treebank, &short)?;
    // NLTK takes minutes for one of these.
    beside_nltk(bench, &parse, &treebank, &of_length(bench.size(20, 6), 1))?;

    let trees = fs::read_to_string(&treebank)?;
    let long = trees
        .lines()
        .map(leaves)
        .find(|words| words.len() == 40)
        .context("no tree has 40 words")?
        .join(" ");
    let peak = |sentence: &str| {
        process::run(bench, parse().args(["--", sentence])).map(|run| run.peak_resident)
    };
    let row = Row::amounts(
        "40 words, peak resident",
        peak(&long)?,
        &format!("{words} words"),
        peak(short[0].1)?,
    );
    bench.report(row.ours_at_most(Amount::Bytes(200e6)));
    Ok(())
}

/// `known` are sentences of one length, each after the log of its best parse's probability.
fn beside_nltk(
    bench: &mut Bench,
    parse: &impl Fn() -> Command,
    treebank: &Path,
    known: &[(&str, &str)],
) -> Result<()> {
    let (logs, sentences): (Vec<_>, Vec<_>) = known.iter().copied().unzip();
    let first = sentences.first().context("masc/best.tsv has no sentence of that length")?;
    let logs = logs.into_iter().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
    let are_right = |found: &[f64]| {
        found.len() == logs.len() && found.iter().zip(&logs).all(|(a, b)| (a - b).abs() < 1e-6)
    };
    bench.check("flalr's probabilities are right", || {
        let output = process::run(bench, parse().arg("--").args(&sentences))?.stdout;
        let log =
            |line| serde_json::from_str::<serde_json::Value>(line).ok()?["log_degree"].as_f64();
        Ok(are_right(&output.lines().filter_map(log).collect::<Vec<_>>()))
    })?;

    let copies = bench.scratch("masc-sentences.txt")?;
    fs::write(&copies, (sentences.join("\n") + "\n").repeat(COPIES as usize))?;
    let [ours, nltk] = bench.race([
        Contender::ours_timed(|| {
            Ok(process::run(bench, parse().arg("--lines").arg(&copies))?.elapsed / COPIES)
        }),
        Contender::peer_timed("NLTK", || {
            let run = process::nltk(bench, "viterbi", treebank, &sentences)?;
            ensure!(are_right(&run.answers), "its probabilities are wrong");
            Ok(run.parsing)
        }),
    ])?;
    let work = match (sentences.len(), first.split(' ').count()) {
        (1, words) => format!("a sentence of {words} words"),
        (count, words) => format!("{count} sentences of {words} words"),
    };
    bench.report(Row::speed(&work, &ours, &nltk).at_least(2000.0));
    Ok(())
}

fn leaves(tree: &str) -> Vec<&str> {
    tree.split(' ')
        .filter(|part| !part.starts_with('('))
        .map(|part| part.trim_end_matches(')'))
        .collect()
}
