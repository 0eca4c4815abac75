use std::fs;

use anyhow::{Context, Result, ensure};

use super::Benchmark;
use crate::harness::{Bench, Contender, Row, process};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "atis",
    about: "The forests of the 98 ATIS sentences, with the tables already built, beside the charts of NLTK's \
            `LeftCornerChartParser`. Both sides' counts of parses are checked against the published ones, untimed.",
    slow: false,
    run,
};

fn run(bench: &mut Bench) -> Result<()> {
    let grammar = bench.data("atis/atis.cfg")?;
    let listing = fs::read(bench.data("atis/atis_sentences.txt")?)?;
    let listing = String::from_utf8_lossy(&listing);
    let lines = listing.lines().filter(|line| !line.starts_with('#') && !line.trim().is_empty());
    let (mut counts, mut sentences) = (Vec::new(), Vec::new());
    for line in lines.take(bench.size(usize::MAX, 8)) {
        let (count, sentence) = line.split_once(" : ").context("a line is not `PARSES : words`")?;
        counts.push(count.parse::<u64>()?);
        sentences.push(sentence);
    }

    let parser = flalr_gen::Grammar::load(&grammar)?.parser()?;
    bench.check("flalr's counts are right", || {
        let count =
            |sentence| parser.parse(sentence).map_or(Some(0), |forest| forest.count().to_u64());
        Ok(sentences
            .iter()
            .zip(&counts)
            .all(|(sentence, &published)| count(sentence) == Some(published)))
    })?;

    let [ours, nltk] = bench.race([
        Contender::ours(|| {
            anyhow::Ok(sentences.iter().filter(|sentence| parser.parse(sentence).is_ok()).count())
        }),
        Contender::peer_timed("NLTK", || {
            let run = process::nltk(bench, "left-corner", &grammar, &sentences)?;
            ensure!(
                run.answers.into_iter().eq(counts.iter().map(|&count| count as f64)),
                "its counts are wrong"
            );
            Ok(run.parsing)
        }),
    ])?;
    bench.report(
        Row::speed(&format!("{} sentences", sentences.len()), &ours, &nltk).at_least(200.0),
    );
    Ok(())
}
