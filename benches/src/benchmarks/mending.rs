//! `flalr_json::mend` beside the libraries that repair JSON.

use std::ffi::OsStr;
use std::fs;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result};
use peers::json::jsonrepair;
use serde_json::Value;

use super::Benchmark;
use crate::harness::{Amount, Bench, Contender, Row, process};
use crate::inputs::json::{files, with_slips};

pub const REPLIES: Benchmark = Benchmark {
    name: "mend-replies",
    about: "1,500 replies of language models that are no JSON even without their fence. A result is right if it is an \
            object with the task's known `answer`, and with a `reasoning` that has four fifths of the letters and digits \
            that the reply wrote there. Any other value is wrong; a refusal is neither. Every third reply was held out \
            while the grammar was written.",
    slow: false,
    run: replies,
};

pub const TESTS: Benchmark = Benchmark {
    name: "mend-tests",
    about: "The tests of json_repair and of jsonrepair whose text and result are literals, compared as values. Each suite \
            records its own library's choices, some of which flalr makes otherwise on purpose: it refuses to quote plain \
            text, reads `007` as a number, and writes a missing value as `null`. jsonrepair-rs is a port of jsonrepair. \
            The suites were read while the grammar was written.",
    slow: false,
    run: tests,
};

pub const SPEED: Benchmark = Benchmark {
    name: "mend-speed",
    about: "twitter.json with a slip for each 4 kB: in turn a trailing comma, a missing comma, a bare key, single quotes, a \
            constant of Python and a comment. The values of flalr and jsonrepair-rs are checked equal to the file's. Valid \
            JSON is checked to come back unchanged, and is timed beside `parse_best` with `builtin:strict-json`.",
    slow: false,
    run: speed,
};

const PYTHON_PEERS: [&str; 2] = ["json_repair", "fast_json_repair"];

/// What a library made of each text; `None` is a refusal.
type Results = Vec<Option<String>>;

fn python(bench: &Bench, command: &str, library: &str, path: &OsStr) -> Result<String> {
    let mut python = Command::new("python3");
    python.arg(crate::home().join("peers/repair_peers.py")).args([command, library]).arg(path);
    Ok(process::run(bench, &mut python)?.stdout)
}

fn python_repair(bench: &Bench, library: &str, texts: &[&str]) -> Result<(Results, f64)> {
    let file = bench.scratch("texts.json")?;
    fs::write(&file, serde_json::to_string(texts)?)?;
    Ok(serde_json::from_str(&python(bench, "repair", library, file.as_os_str())?)?)
}

/// flalr's results, and each peer's with its name.
fn repair_all(bench: &Bench, texts: &[&str]) -> Result<(Results, Vec<(&'static str, Results)>)> {
    let ours = texts.iter().map(|text| flalr_json::mend(text).ok().map(|mended| mended.json));
    let mut peers = vec![("jsonrepair-rs", texts.iter().map(|text| jsonrepair(text)).collect())];
    for library in PYTHON_PEERS {
        peers.push((library, python_repair(bench, library, texts)?.0));
    }
    Ok((ours.collect(), peers))
}

fn share(verdicts: impl Iterator<Item = bool>) -> Amount {
    let (hits, all) =
        verdicts.fold((0, 0), |(hits, all), is_hit| (hits + u32::from(is_hit), all + 1));
    Amount::Percent(100.0 * f64::from(hits) / f64::from(all))
}

fn value(json: &str) -> Option<Value> {
    serde_json::from_str(json).ok()
}

fn is_right(reply: &str, answer: &str, json: &str) -> bool {
    let Some(Value::Object(object)) = value(json) else { return false };
    let letters = |text: &str| text.chars().filter(|it| it.is_alphanumeric()).count();
    let written = reply.rsplit_once("\"reasoning\"").map_or("", |(_, rest)| {
        rest.rsplit_once("\"answer\"").or(rest.rsplit_once('}')).map_or(rest, |(text, _)| text)
    });
    let kept = object.get("reasoning").and_then(Value::as_str).unwrap_or_default();
    let found = object.get("answer").map(|it| it.as_str().map_or(it.to_string(), String::from));
    found.as_deref() == Some(answer)
        && 5 * letters(kept) >= 4 * letters(&written.replace("\\n", ""))
}

fn replies(bench: &mut Bench) -> Result<()> {
    let lines = fs::read_to_string(bench.data("replies/replies.jsonl")?)?;
    let replies = lines.lines().map(serde_json::from_str).collect::<Result<Vec<Value>, _>>()?;
    let field = |name| -> Result<Vec<&str>> {
        replies.iter().map(|reply| reply[name].as_str().context("a field is missing")).collect()
    };
    let (texts, answers) = (field("text")?, field("answer")?);
    let (ours, peers) = repair_all(bench, &texts)?;
    for (part, first, step) in [("all", 0, 1), ("held out", 2, 3)] {
        for (verdict, wanted) in [("right", true), ("wrong", false)] {
            let share = |results: &Results| {
                share((first..texts.len()).step_by(step).map(|index| {
                    let judge = |json| is_right(texts[index], answers[index], json);
                    results[index].as_deref().map(judge) == Some(wanted)
                }))
            };
            // For the part that was held out, the strongest peer is enough.
            for (name, theirs) in peers.iter().rev().take(if step == 1 { peers.len() } else { 1 }) {
                let row =
                    Row::amounts(&format!("{part}, {verdict}"), share(&ours), name, share(theirs));
                bench.report(match wanted {
                    true => row.ours_at_least(Amount::Percent(97.0)),
                    false => row.ours_at_most(Amount::Percent(1.5)),
                });
            }
        }
    }
    let [ours, peer] = bench.race([
        Contender::ours(|| {
            anyhow::Ok(texts.iter().filter_map(|it| flalr_json::mend(it).ok()).count())
        }),
        Contender::peer("jsonrepair-rs", || {
            Some(texts.iter().filter_map(|it| jsonrepair(it)).count())
        }),
    ])?;
    bench.report(Row::time("all", &ours, &peer));
    Ok(())
}

/// Whether two values are equal, with `2` equal to `2.0`.
fn are_alike(one: &Value, other: &Value) -> bool {
    match (one, other) {
        (Value::Number(one), Value::Number(other)) => one.as_f64() == other.as_f64(),
        (Value::Array(one), Value::Array(other)) => {
            one.len() == other.len() && one.iter().zip(other).all(|(a, b)| are_alike(a, b))
        }
        (Value::Object(one), Value::Object(other)) => {
            one.len() == other.len()
                && one.iter().all(|(key, a)| other.get(key).is_some_and(|b| are_alike(a, b)))
        }
        _ => one == other,
    }
}

fn tests(bench: &mut Bench) -> Result<()> {
    let Some(folder) = bench.options.repair_tests.clone() else {
        println!(
            "  skipped: pass --repair-tests FOLDER, which docs/performance.md says how to get"
        );
        return Ok(());
    };
    for suite in ["json_repair", "jsonrepair"] {
        let listing = python(bench, "tests", suite, folder.join(suite).as_os_str())?;
        let cases: Vec<(String, Option<String>)> = serde_json::from_str(&listing)?;
        let (ours, peers) =
            repair_all(bench, &Vec::from_iter(cases.iter().map(|it| it.0.as_str())))?;
        let passed = |results: &Results| {
            share(cases.iter().zip(results).map(|((_, wanted), found)| {
                match [wanted, found].map(|json| json.as_deref().map(value)) {
                    [Some(Some(wanted)), Some(Some(found))] => are_alike(&wanted, &found),
                    [wanted, found] => wanted.is_none() && found.is_none(),
                }
            }))
        };
        for (name, theirs) in &peers {
            let work = format!("{} tests of {suite}", cases.len());
            bench.report(Row::amounts(&work, passed(&ours), name, passed(theirs)));
        }
    }
    Ok(())
}

fn speed(bench: &mut Bench) -> Result<()> {
    for file in files(bench)? {
        if file.name == "twitter" {
            race_on_slips(bench, file.text)?;
        }
        bench.check("valid JSON is unchanged", || {
            let mended = flalr_json::mend(file.text)?;
            Ok(mended.json == file.text && mended.degree == 1.0)
        })?;
        let [ours, strict] = bench.race([
            Contender::ours(|| flalr_json::mend(file.text)),
            Contender::ours(|| ours::json::parse_best(file.text)).named("strict grammar"),
        ])?;
        bench.report(Row::time(&format!("{}, valid", file.name), &ours, &strict).at_most(1.15));
    }
    Ok(())
}

fn race_on_slips(bench: &mut Bench, valid: &str) -> Result<()> {
    let text = &with_slips(valid, 4000)?;
    let longer = &format!("[{}]", [text.as_str(); 10].join(",\n"));
    bench.check("the slips are mended", || {
        let results = [Some(flalr_json::mend(text)?.json), jsonrepair(text)];
        Ok(value(text).is_none()
            && results.iter().all(|json| json.as_deref().and_then(value) == value(valid))
            && value(&flalr_json::mend(longer)?.json) == value(valid).map(|it| vec![it; 10].into()))
    })?;
    let python_peer = |library: &'static str| {
        let bench = &*bench;
        Contender::peer_timed(library, move || {
            Ok(Duration::from_secs_f64(python_repair(bench, library, &[text])?.1))
        })
    };
    let [ours, ten_times, rust, pure, fast] = bench.race([
        Contender::ours(|| flalr_json::mend(text)).named("the file once"),
        Contender::ours(|| flalr_json::mend(longer)),
        Contender::peer("jsonrepair-rs", || jsonrepair(text)),
        python_peer(PYTHON_PEERS[0]),
        python_peer(PYTHON_PEERS[1]),
    ])?;
    let row = |peer| Row::throughput("twitter, with slips", text.len() as f64, &ours, peer);
    for row in [row(&rust).at_least(1.0), row(&pure), row(&fast)] {
        bench.report(row);
    }
    bench.report(Row::time("ten times as long", &ten_times, &ours).at_most(15.0));
    Ok(())
}
