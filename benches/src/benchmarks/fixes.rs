//! How often the first repair is the fix that was meant.

use std::fs;
use std::time::Instant;

use anyhow::{Context, Result};
use fastrand::Rng;
use flalr_runtime::Parser;
use flalr_toolkit::ModelFitter;

use super::Benchmark;
use crate::harness::{Amount, Bench, Row};
use crate::inputs::slips::{self, File, KINDS};
use crate::inputs::sources::{all_under, luarocks};

pub const LUA: Benchmark = Benchmark {
    name: "fixes-lua",
    about: "The files of luarocks, with one slip at a time: 50 of each of ten kinds, at random among the places where \
            the grammar then rejects the file. A repair is right if it has the kinds of token of the original. The \
            model is fitted to the 1st, 3rd, 5th… file, and the slips are in the others. The search was tuned on \
            another library, Penlight.",
    slow: false,
    run: lua,
};

pub const PYTHON: Benchmark = Benchmark {
    name: "fixes-python",
    about: "Real syntax errors from Stack Overflow, under a grammar of Python's kinds of token. The model is fitted to \
            `train.jsonl`, on which alone the search was tuned. A repair of `dev.jsonl` is right if it equals the \
            author's own fix. The rows go by the number of edits between the two.",
    slow: false,
    run: python,
};

fn percent(right: usize, all: usize) -> Amount {
    Amount::Percent(100.0 * right as f64 / all as f64)
}

fn lua(bench: &mut Bench) -> Result<()> {
    let (parser, mut random) = (ours::lua::parser(), Rng::with_seed(1));
    let texts = all_under(&luarocks(bench)?, "lua")?;
    let mut fitter = ModelFitter::new(&parser);
    texts.iter().step_by(2).try_for_each(|text| fitter.add_text(text))?;
    let parsers = [parser.clone().model(&fitter.to_string())?, parser.clone()];
    let file = |text: String| Some(File { tokens: slips::tokens(&parser, &text)?, text });
    let files = texts.into_iter().skip(1).step_by(2).map(file).collect::<Option<Vec<_>>>();
    let files = files.context("a file is not Lua")?;

    let (count, mut totals) = (bench.size(50, 3), [0; 2]);
    for (kind, slip) in KINDS {
        let mut right = [0; 2];
        let seeded = std::iter::repeat_with(|| {
            let file = &files[random.u32(..files.len() as u32) as usize];
            Some((file, file.with_slip(slip, &parser, &mut random)?))
        });
        for (file, text) in seeded.flatten().take(count) {
            for (right, repairer) in right.iter_mut().zip(&parsers) {
                let repair = repairer.repair(&text);
                *right +=
                    usize::from(repair.is_ok_and(|it| file.is_restored_by(it.text(), &parser)));
            }
        }
        totals = [0, 1].map(|index| totals[index] + right[index]);
        let [fitted, plain] = right.map(|right| percent(right, count));
        bench.report(Row::amounts(kind, fitted, "no model", plain));
    }
    let [fitted, plain] = totals.map(|right| percent(right, count * KINDS.len()));
    let row = Row::amounts("all, with a model", fitted, "no model", plain);
    bench.report(row.ours_at_least(Amount::Percent(85.0)));
    let row = Row::amounts("all, with no model", plain, "a model", fitted);
    bench.report(row.ours_at_least(Amount::Percent(60.0)));
    Ok(())
}

fn pairs(bench: &Bench, name: &str) -> Result<Vec<[String; 2]>> {
    let pair = |line| {
        let object: serde_json::Value = serde_json::from_str(line)?;
        let side = |name| object[name].as_str().map(String::from).context("a pair lacks a side");
        Ok([side("wrong")?, side("right")?])
    };
    fs::read_to_string(bench.data(name)?)?.lines().map(pair).collect()
}

fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

/// How many of `pairs` get their own fix, and the seconds that each takes on average.
fn score(parser: &Parser, pairs: &[&[String; 2]]) -> (Amount, Amount) {
    let start = Instant::now();
    let is_right = |[wrong, right]: &&&[String; 2]| {
        parser.repair(wrong).is_ok_and(|repair| words(repair.text()) == words(right))
    };
    let right = percent(pairs.iter().filter(is_right).count(), pairs.len());
    (right, Amount::Seconds(start.elapsed().as_secs_f64() / pairs.len() as f64))
}

fn python(bench: &mut Bench) -> Result<()> {
    let parser = ours::python_kinds::parser();
    let mut fitter = ModelFitter::new(&parser);
    for [wrong, right] in pairs(bench, "python-fixes/train.jsonl")? {
        fitter.add_pair(&wrong, &right)?;
    }
    let fitted = parser.clone().model(&fitter.to_string())?;
    let dev = pairs(bench, "python-fixes/dev.jsonl")?;
    for (edits, target) in [(1, 80.0), (2, 35.0), (3, 12.0)] {
        let has_edits = |[wrong, right]: &&[String; 2]| {
            strsim::generic_levenshtein(&words(wrong), &words(right)) == edits
        };
        let pairs: Vec<_> = dev.iter().filter(has_edits).take(bench.size(usize::MAX, 20)).collect();
        let [(right, time), (plain_right, plain_time)] =
            [&fitted, &parser].map(|it| score(it, &pairs));
        let work =
            format!("{edits} edit{}, {} errors", if edits == 1 { "" } else { "s" }, pairs.len());
        let row = Row::amounts(&work, right, "no model", plain_right);
        bench.report(row.ours_at_least(Amount::Percent(target)));
        let row = Row::amounts("mean time of each", time, "no model", plain_time);
        bench.report(row.ours_at_most(Amount::Seconds(0.05)));
    }
    Ok(())
}
