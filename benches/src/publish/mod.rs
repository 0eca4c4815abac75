//! Writes figures into docs/performance.md. The page is their only store: the chart is drawn from what it says.

mod chart;

use std::fs;
use std::process::Command;

use anyhow::{Context, Result};

use crate::benchmarks::{ALL, Benchmark};
use crate::harness::Row;

const BEGIN: &str = "<!-- figures: written by --publish -->\n";
const END: &str = "<!-- end of figures -->";
const HEADING: &str = "\n### ";

/// Replaces one benchmark's section, keeps the others, and redraws the chart.
pub fn update(benchmark: &Benchmark, rows: &[Row]) -> Result<()> {
    let docs = crate::repository().join("docs");
    let page = fs::read_to_string(docs.join("performance.md"))?;
    let (before, rest) =
        page.split_once(BEGIN).context("docs/performance.md has lost its first marker")?;
    let (figures, after) =
        rest.split_once(END).context("docs/performance.md has lost its last marker")?;

    let fresh = section(benchmark, rows);
    let mut sections = Vec::new();
    for Benchmark { name, .. } in ALL {
        let published = figures.split(HEADING).find(|section| section.lines().next() == Some(name));
        sections.extend(if *name == benchmark.name {
            Some(fresh.as_str())
        } else {
            published.map(str::trim_end)
        });
    }

    let figures: String = sections.iter().map(|section| format!("{HEADING}{section}\n")).collect();
    let chart = "\n![flalr's speed as a multiple of each peer's](performance.svg)\n";
    fs::write(
        docs.join("performance.md"),
        format!("{before}{BEGIN}{chart}{figures}\n{END}{after}"),
    )?;
    Ok(fs::write(docs.join("performance.svg"), chart::draw(&sections))?)
}

fn section(benchmark: &Benchmark, rows: &[Row]) -> String {
    let Benchmark { name, about, .. } = benchmark;
    // Targets are for those who work on flalr, and only the console shows them.
    let [headings @ .., _, _] = Row::HEADINGS;
    let mut text =
        format!("{name}\n\n{about}\n\n| {} |\n|---|--:|---|--:|--:|\n", headings.join(" | "));
    for row in rows {
        let [figures @ .., ratio, _, _] = row.cells();
        let ratio = if row.is_headline() { format!("**{ratio}**") } else { ratio };
        text += &format!("| {} | {ratio} |\n", figures.join(" | "));
    }
    text + &format!("\n`benches/run {name}` on {}.", machine())
}

fn machine() -> String {
    let first_line = |program: &str, arguments: &[&str]| {
        let output = Command::new(program).args(arguments).output().ok()?;
        Some(String::from_utf8(output.stdout).ok()?.lines().next()?.to_owned())
    };
    let described = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = described
        .lines()
        .find_map(|line| Some(line.strip_prefix("model name")?.split_once(": ")?.1.into()));
    let processor = model
        .or_else(|| first_line("sysctl", &["-n", "machdep.cpu.brand_string"]))
        .unwrap_or_else(|| std::env::consts::ARCH.into());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let rustc = first_line("rustc", &["--version"]).unwrap_or_default();
    let rustc = rustc.split(" (").next().unwrap_or_default();
    format!("{cores} cores of {processor}, {}, {rustc}", std::env::consts::OS)
}
