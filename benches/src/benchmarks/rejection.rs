use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::Benchmark;
use crate::harness::{Bench, Contender, Row, process};
use crate::inputs::json::files;

pub const BENCHMARK: Benchmark = Benchmark {
    name: "rejection",
    about: "`flalr parse GRAMMAR --trees 0 --format json --file FILE` on an array of copies of the JSON files, with \
            and without a stray `}` at its end. Each process has a cap on its memory, by `ulimit -v`: 2 GB for 55 MB \
            of input, and 4 GB for 110 MB. The rejection is checked to be at the stray bracket, and to expect the end.",
    slow: false,
    run,
};

/// The grammar and its flags, the megabytes of input, and the gigabytes of memory.
const CASES: [(&str, usize, usize); 5] = [
    ("strict-json", 55, 2),
    ("json", 55, 2),
    ("json --best", 55, 2),
    ("json --min-degree 0.6", 55, 2),
    ("json", 110, 4),
];

fn run(bench: &mut Bench) -> Result<()> {
    let flalr = process::flalr(bench)?;
    let all = files(bench)?.iter().map(|file| file.text).collect::<Vec<_>>().join(",");
    let (sound, stray) = (bench.scratch("sound.json")?, bench.scratch("stray.json")?);
    for (grammar, megabytes, gigabytes) in CASES {
        let copies = bench.size(megabytes * 1_000_000, 1).div_ceil(all.len());
        let text = format!("[{}]", vec![&*all; copies].join(","));
        fs::write(&sound, &text)?;
        fs::write(&stray, format!("{text}}}"))?;
        let parse = |bench: &Bench, file: &Path, status| {
            let script = format!(
                r#"ulimit -v {gigabytes}000000; exec "$0" parse builtin:{grammar} --trees 0 --format json --file "$1""#
            );
            let mut command = Command::new("sh");
            process::run_to_status(
                bench,
                command.args(["-c", &script]).arg(&flalr).arg(file),
                status,
            )
        };
        bench.check("the stray bracket is found", || {
            let found: serde_json::Value = serde_json::from_str(&parse(bench, &stray, 1)?.stdout)?;
            Ok(found["span"][0] == text.len() && found["expected"] == serde_json::json!(["<end>"]))
        })?;
        let [rejecting, accepting] = bench.race([
            Contender::ours_timed(|| Ok(parse(bench, &stray, 1)?.elapsed)),
            Contender::ours_timed(|| Ok(parse(bench, &sound, 0)?.elapsed)).named("the sound file"),
        ])?;
        let work = format!("{} MB, {grammar}", text.len() / 1_000_000);
        bench.report(Row::time(&work, &rejecting, &accepting).at_most(3.0));
    }
    Ok([sound, stray].into_iter().try_for_each(fs::remove_file)?)
}
