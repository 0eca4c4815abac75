use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Error, Result};
use home_commands::{Recogniser, THRESHOLD};
use serde_json::{Map, Value};

use super::Benchmark;
use crate::harness::{Amount, Bench, Contender, Row, process};

pub const BENCHMARK: Benchmark = Benchmark {
    name: "commands",
    about: "[`examples/home-commands`](commands.md#an-example) beside hassil 3.13, on Home Assistant's 843 English \
            templates, in processor time. A test is right if it is correct input with its intent and slots; a fixed `domain` that the test \
            leaves out is allowed. The real requests are 44 light commands and 504 unrelated ones, judged by intent. \
            The example's tolerances and its threshold of 0.6 were settled with these requests in view, so expect \
            somewhat less on others.",
    slow: true,
    run,
};

/// An intent and its slots.
type Answer = Option<(String, Map<String, Value>)>;

fn run(bench: &mut Bench) -> Result<()> {
    let path = bench.data("commands/home.json")?;
    let json = fs::read_to_string(&path)?;
    let build = || Recogniser::new(&json).map_err(Error::msg);
    let recogniser = build()?;

    let mut tests = cases(&bench.data("commands/tests.jsonl")?)?;
    tests.truncate(bench.size(usize::MAX, 50));
    let mut theirs = Vec::new();
    let [ours, hassil, building] = bench.race([
        Contender::ours_timed(|| {
            process::processor_time(|| {
                Ok(texts(&tests).flat_map(|it| recogniser.recognise(it)).count())
            })
        }),
        Contender::peer_timed("hassil", || {
            let elapsed;
            (theirs, elapsed) = hassil(bench, &path, &tests)?;
            Ok(elapsed)
        }),
        Contender::ours_timed(|| process::processor_time(build)).named("building"),
    ])?;
    let right = |answers: &[Answer]| {
        let count = tests.iter().zip(answers).filter(|(test, it)| passes(test, it)).count();
        Amount::Percent(100.0 * count as f64 / tests.len() as f64)
    };
    let work = format!("{} tests", tests.len());
    let ours_right = right(&answers(&recogniser, &tests, 1.0));
    let row = Row::amounts(&format!("{work}, right"), ours_right, "hassil", right(&theirs));
    bench.report(row.ours_at_least(Amount::Percent(99.0)));
    bench.report(Row::speed(&work, &ours, &hassil).at_least(200.0));
    let [building, parsing] = [building, ours].map(|timing| Amount::Seconds(timing.seconds));
    let row = Row::amounts("building the parser", building, "parsing the tests", parsing);
    bench.report(row.ours_at_most(Amount::Seconds(1.0)));

    if bench.runs_peers() { report_curve(bench, &recogniser, &path) } else { Ok(()) }
}

fn report_curve(bench: &mut Bench, recogniser: &Recogniser, path: &Path) -> Result<()> {
    let requests = cases(&bench.data("commands/requests.jsonl")?)?;
    let unrelated = requests.iter().filter(|request| request["intent"].is_null()).count();
    let tally = |answers: &[Answer]| {
        let mut counts = [0.0; 3];
        for (request, answer) in requests.iter().zip(answers) {
            match (request["intent"].as_str(), answer) {
                (_, None) => {}
                (Some(meant), Some((found, _))) => counts[usize::from(meant != found)] += 1.0,
                (None, Some(_)) => counts[2] += 100.0 / unrelated as f64,
            }
        }
        (Amount::Count(counts[0]), Amount::Count(counts[1]), Amount::Percent(counts[2]))
    };
    let theirs = tally(&hassil(bench, path, &requests)?.0);
    for threshold in [1.0, 0.8, 0.7, THRESHOLD, 0.5, 0.4] {
        let (right, wrong, matched) = tally(&answers(recogniser, &requests, threshold));
        let work = |what| format!("from {threshold}: {what}");
        let mut rows = [
            Row::amounts(&work("commands right"), right, "hassil", theirs.0),
            Row::amounts(&work("commands wrong"), wrong, "those right", right),
            Row::amounts(&work("unrelated matched"), matched, "hassil", theirs.2),
        ];
        if threshold == THRESHOLD {
            let [right, wrong, matched] = rows;
            rows = [
                right.ours_at_least(Amount::Count(22.0)),
                wrong.ours_at_most(Amount::Count(2.0)),
                matched.ours_at_most(Amount::Percent(2.0)),
            ];
        }
        rows.into_iter().for_each(|row| bench.report(row));
    }
    Ok(())
}

fn cases(path: &Path) -> Result<Vec<Value>> {
    Ok(fs::read_to_string(path)?.lines().map(serde_json::from_str).collect::<Result<_, _>>()?)
}

fn texts(cases: &[Value]) -> impl Iterator<Item = &str> {
    cases.iter().map(|case| case["text"].as_str().unwrap_or_default())
}

fn answers(recogniser: &Recogniser, cases: &[Value], threshold: f64) -> Vec<Answer> {
    let reading = |text| recogniser.recognise(text).filter(|reading| reading.degree >= threshold);
    texts(cases).map(|text| reading(text).map(|it| (it.intent.into(), it.slots))).collect()
}

fn passes(test: &Value, answer: &Answer) -> bool {
    let (Some((intent, slots)), Some(wanted)) = (answer, test["slots"].as_object()) else {
        return false;
    };
    let agree = |a: &Value, b: &Value| a == b || a.is_number() && a.as_f64() == b.as_f64();
    test["intent"] == **intent
        && wanted.iter().all(|(name, value)| slots.get(name).is_some_and(|it| agree(it, value)))
        && slots.keys().all(|name| wanted.contains_key(name) || name == "domain")
}

fn hassil(bench: &Bench, intents: &Path, cases: &[Value]) -> Result<(Vec<Answer>, Duration)> {
    let input = bench.scratch("hassil-sentences.txt")?;
    fs::write(&input, Vec::from_iter(texts(cases)).join("\n"))?;
    let mut python = Command::new("python3");
    python.arg(crate::home().join("peers/hassil_peer.py")).arg(intents).arg(input);
    let (answers, seconds) = serde_json::from_str(&process::run(bench, &mut python)?.stdout)?;
    Ok((answers, Duration::from_secs_f64(seconds)))
}
