//! What every benchmark uses: its options, the ways to measure, and the rows that it reports.

mod heap;
pub mod process;
mod race;
mod row;

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

pub use heap::Heap;
pub use race::{Contender, Timing, processor_time};
pub use row::{Amount, Row, SPEED_SUFFIX};

/// Some peers recurse on the length of a list, to walk or to drop it.
pub const STACK_BYTES: usize = 512 << 20;

#[derive(Clone, clap::Args)]
pub struct Options {
    /// One round on smaller inputs, and the slow benchmarks only if named: shows that all works, in rough figures
    #[arg(long)]
    pub quick: bool,
    /// Run only flalr's side, this many times and without checks, as a profiler wants it
    #[arg(long, value_name = "RUNS", value_parser = clap::value_parser!(u32).range(1..))]
    pub ours: Option<u32>,
    /// Where a benchmark has several inputs, take only those whose name holds this text
    #[arg(long, value_name = "TEXT")]
    pub input: Option<String>,
    /// The folder of public data that docs/performance.md describes [default: ../shared/data, from the repository]
    #[arg(long, value_name = "FOLDER")]
    pub data: Option<PathBuf>,
    /// src/backend/parser/gram.y of PostgreSQL 17; without it, that benchmark is skipped
    #[arg(long, value_name = "FILE")]
    pub postgres: Option<PathBuf>,
    /// A folder with checkouts of json_repair and jsonrepair; without it, their tests are skipped
    #[arg(long, value_name = "FOLDER")]
    pub repair_tests: Option<PathBuf>,
    /// The flalr command to measure [default: a release build of this repository]
    #[arg(long, value_name = "FILE")]
    pub flalr: Option<PathBuf>,
}

/// One run of one benchmark.
pub struct Bench {
    pub options: Options,
    rows: Vec<Row>,
}

impl Bench {
    pub fn new(options: Options) -> Self {
        Bench { options, rows: Vec::new() }
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    pub fn runs_peers(&self) -> bool {
        self.options.ours.is_none()
    }

    /// Whether `--input` lets this input through.
    pub fn wants(&self, input: &str) -> bool {
        self.options.input.as_ref().is_none_or(|text| input.contains(text))
    }

    /// The size of an input: `full`, or `quick` under `--quick`.
    pub fn size(&self, full: usize, quick: usize) -> usize {
        if self.options.quick { quick } else { full }
    }

    /// A file of the public data.
    pub fn data(&self, name: &str) -> Result<PathBuf> {
        let folder =
            self.options.data.clone().unwrap_or_else(|| crate::repository().join("../shared/data"));
        let path = folder.join(name);
        ensure!(
            path.exists(),
            "{} is missing; docs/performance.md says what --data must hold",
            path.display()
        );
        Ok(path)
    }

    /// A place for a file that a benchmark writes.
    pub fn scratch(&self, name: &str) -> Result<PathBuf> {
        let folder = crate::home().join("target/scratch");
        fs::create_dir_all(&folder)?;
        Ok(folder.join(name))
    }

    /// Fails the benchmark unless `holds` confirms the claim.
    pub fn check(&self, claim: &str, holds: impl FnOnce() -> Result<bool>) -> Result<()> {
        if self.runs_peers() {
            ensure!(
                holds().with_context(|| format!("while checking that {claim}"))?,
                "it is not true that {claim}"
            );
        }
        Ok(())
    }

    /// Times the contenders against each other.
    pub fn race<const N: usize>(&self, contenders: [Contender; N]) -> Result<[Timing; N]> {
        race::run(contenders, &self.options)
    }

    /// Prints the row and keeps it. Under `--ours` there is nothing to compare, and races print their own times.
    pub fn report(&mut self, row: Row) {
        if self.runs_peers() {
            let [work, ours, other_name, other, ratio, target, met] = row.cells();
            println!(
                "  {work:34} {ours:>10}  {other_name:>25} {other:>10}  {ratio:>24}  {target:14} {met}"
            );
            self.rows.push(row);
        }
    }

    /// Reports a row that takes work to measure, which `--ours` leaves out.
    pub fn report_with(&mut self, measure: impl FnOnce() -> Row) {
        if self.runs_peers() {
            self.report(measure());
        }
    }
}
