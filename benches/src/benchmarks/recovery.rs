use std::convert::Infallible;

use anyhow::Result;
use fastrand::Rng;
use peers::json::{lrpar, serde_json};

use super::Benchmark;
use crate::harness::{Amount, Bench, Contender, Row};
use crate::inputs::json::{Damaged, damage, files, pieces};
use crate::inputs::sources::{all_under, luarocks};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "recovery",
    about: "1,000 arrays and objects of 20 to 400 tokens from the JSON files, each with one to three tokens inserted, \
            deleted or replaced, under the strict grammar. A piece counts as repaired if it gets no more edits than \
            were seeded; lrpar has no replacement, so its insertion beside a \
            deletion counts as one edit. Both build a tree. `repair` also proves its answer and writes its text, which \
            serde_json checks. The whole files have one seeded error for each 1,000 tokens; the largest is an array \
            of ten copies of the last. The Lua text is all of luarocks, with a `then` lost in the middle.",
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

    let (mut edits, mut repairs, mut peer_edits) = (Vec::new(), Vec::new(), Vec::new());
    let [ours, repairing, peer] = bench.race([
        Contender::ours(|| {
            let count = |piece: &Damaged| Some(parser.recover(&piece.text).ok()?.mistakes().len());
            edits = damaged.iter().map(count).collect();
            Ok::<_, Infallible>(())
        }),
        Contender::ours(|| {
            let all = damaged.iter().map(|piece| parser.repair(&piece.text));
            all.collect::<Result<_, _>>().map(|all| repairs = all)
        }),
        Contender::peer("lrpar", || {
            peer_edits = damaged.iter().map(|piece| lrpar::edits(&piece.text)).collect();
            Some(())
        }),
    ])?;
    bench.check("each repaired text is JSON", || {
        Ok(repairs.iter().all(|repair| serde_json::value(repair.text()).is_some()))
    })?;
    let rates = [&edits, &peer_edits].map(|edits| rate(&damaged, edits));
    let row = Row::amounts("pieces recovered", rates[0], &peer.name, rates[1]);
    bench.report(row.ours_at_least(Amount::Percent(99.0)));
    bench.report(Row::speed("pieces, `recover`", &ours, &peer).at_least(1.0));
    bench.report(Row::speed("pieces, `repair`", &repairing, &peer));

    for file in &files {
        whole_file(bench, file.name, file.text, &mut random)?;
    }
    let Some(last) = files.last() else { return Ok(()) };
    let copies = format!("[{}]", [last.text; 10].join(","));
    whole_file(bench, &format!("{} × 10", last.name), &copies, &mut random)?;
    one_error(bench)?;
    let [ours, parse] = bench.race([
        Contender::ours(|| parser.recover(last.text)),
        Contender::ours(|| parser.parse_best(last.text)).named("`parse_best`"),
    ])?;
    bench.report(Row::time(&format!("{}, no error", last.name), &ours, &parse).at_most(1.05));
    Ok(())
}

fn one_error(bench: &mut Bench) -> Result<()> {
    let (parser, files) = (ours::lua::parser(), all_under(&luarocks(bench)?, "lua")?);
    let sound = String::from_iter(files.iter().map(|file| format!("do\n{file}\nend\n")));
    let (before, after) = sound.split_at(sound.floor_char_boundary(sound.len() / 2));
    let text = before.to_owned() + &after.replacen(" then\n", "\n", 1);
    let [ours, parse] = bench.race([
        Contender::ours(|| parser.recover(&text)),
        Contender::ours(|| parser.parse_best(&sound)).named("parsing the sound file"),
    ])?;
    bench.check("the lost word is the one error", || {
        Ok(parser
            .recover(&text)?
            .mistakes()
            .iter()
            .map(|it| it.to_string())
            .eq([r#"expected "then""#]))
    })?;
    bench.report(Row::time("Lua, one error", &ours, &parse));
    Ok(())
}

fn whole_file(bench: &mut Bench, name: &str, sound: &str, random: &mut Rng) -> Result<()> {
    let parser = ours::json::parser();
    let (text, seeded) = damage_throughout(&ours::tokens(&parser.parse_best(sound)?), random);
    let [ours, parse] = bench.race([
        Contender::ours(|| parser.recover(&text)),
        Contender::ours(|| parser.parse_best(sound)).named("parsing the sound file"),
    ])?;
    let edits = parser.recover(&text)?.mistakes().len();
    let [edits, seeded] = [edits, seeded].map(|count| Amount::Count(count as f64));
    bench.report(Row::amounts(&format!("{name}, edits"), edits, "seeded", seeded));
    bench.report(Row::time(name, &ours, &parse).at_most(10.0));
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
