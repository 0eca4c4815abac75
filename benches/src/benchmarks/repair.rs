use std::convert::Infallible;

use anyhow::Result;
use fastrand::Rng;
use peers::json::{lrpar, serde_json};

use super::Benchmark;
use crate::harness::{Amount, Bench, Contender, Row};
use crate::inputs::json::{Damaged, damage, files, pieces};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "repair",
    about: "1,000 arrays and objects of 20 to 400 tokens from the JSON files, each with one to three tokens inserted, \
            deleted or replaced, under the strict grammar. A piece counts as repaired if it gets no more edits than \
            were seeded; serde_json checks flalr's repaired text. lrpar has no replacement, so its insertion beside a \
            deletion counts as one edit. flalr's time includes proving that no repair is better. The whole files have \
            one seeded error for each 1,000 tokens.",
    slow: false,
    run,
};

const TOKENS_PER_ERROR: usize = 1_000;

fn run(bench: &mut Bench) -> Result<()> {
    let mut random = Rng::with_seed(1);
    let files = files(bench)?;
    let pieces = pieces(&files, bench.size(1_000, 60), &mut random)?;
    let damaged: Vec<_> = pieces.iter().map(|piece| damage(piece, &mut random)).collect();
    let parser = ours::json::parser();

    let (mut repairs, mut peer_edits) = (Vec::new(), Vec::new());
    let [ours, peer] = bench.race([
        Contender::ours(|| {
            repairs = damaged.iter().map(|piece| parser.repair(&piece.text).ok()).collect();
            Ok::<_, Infallible>(())
        }),
        Contender::peer("lrpar", || {
            peer_edits = damaged.iter().map(|piece| lrpar::edits(&piece.text)).collect();
            Some(())
        }),
    ])?;
    bench.check("each repaired text is JSON", || {
        Ok(repairs.iter().flatten().all(|repair| serde_json::value(repair.text()).is_some()))
    })?;
    let edits: Vec<_> = repairs.iter().map(|repair| Some(repair.as_ref()?.edits().len())).collect();
    let rates = [&edits, &peer_edits].map(|edits| rate(&damaged, edits));
    let row = Row::amounts("pieces repaired", rates[0], &peer.name, rates[1]);
    bench.report(row.ours_at_least(Amount::Percent(99.0)));
    bench.report(Row::speed("pieces, all", &ours, &peer));

    for file in &files {
        let tokens = ours::tokens(&ours::json::parse_best(file.text)?);
        let (text, seeded) = damage_throughout(&tokens, &mut random);
        let mut edits = 0;
        let [ours, parse] = bench.race([
            Contender::ours(|| parser.repair(&text).inspect(|repair| edits = repair.edits().len())),
            Contender::ours(|| parser.parse_best(file.text)).named("parsing the sound file"),
        ])?;
        let [edits, seeded] = [edits, seeded].map(|count| Amount::Count(count as f64));
        bench.report(Row::amounts(&format!("{}, edits", file.name), edits, "seeded", seeded));
        bench.report(Row::time(file.name, &ours, &parse));
    }
    Ok(())
}

fn rate(damaged: &[Damaged], edits: &[Option<usize>]) -> Amount {
    let is_repaired = |(piece, edits): &(&Damaged, &Option<usize>)| {
        edits.is_some_and(|edits| edits <= piece.edits)
    };
    let repaired = damaged.iter().zip(edits).filter(is_repaired).count();
    Amount::Percent(100.0 * repaired as f64 / damaged.len() as f64)
}

/// The text with errors all through it, and their number.
fn damage_throughout(tokens: &[&str], random: &mut Rng) -> (String, usize) {
    // `damage` seeds two errors on average.
    let parts: Vec<_> =
        tokens.chunks(2 * TOKENS_PER_ERROR).map(|part| damage(part, random)).collect();
    let seeded = parts.iter().map(|part| part.edits).sum();
    (parts.into_iter().map(|part| part.text).collect::<Vec<_>>().join(" "), seeded)
}
