//! Work done by another process: Bison, cargo, NLTK and the `flalr` command.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, io};

use anyhow::{Context, Result, ensure};

use super::{Amount, Bench};

/// A process that ended as it should.
pub struct Finished {
    pub elapsed: Duration,
    pub peak_resident: Amount,
    pub stdout: String,
    pub stderr: String,
}

/// Runs a command to its end. Its output goes to files, so that no reader competes with it for a core.
pub fn run(bench: &Bench, command: &mut Command) -> Result<Finished> {
    run_to_status(bench, command, 0)
}

/// The same for a command that must exit with `code`.
pub fn run_to_status(bench: &Bench, command: &mut Command, code: i32) -> Result<Finished> {
    let [stdout, stderr] =
        ["stdout", "stderr"].map(|name| bench.scratch(&format!("{}.{name}", std::process::id())));
    let (stdout, stderr) = (stdout?, stderr?);
    command.stdout(File::create(&stdout)?).stderr(File::create(&stderr)?);
    let start = Instant::now();
    let child = command.spawn().with_context(|| format!("cannot start {command:?}"))?;
    let (status, usage) = wait(child.id())?;
    let elapsed = start.elapsed();
    let (stdout, stderr) = (take(stdout)?, take(stderr)?);
    ensure!(
        libc::WIFEXITED(status) && libc::WEXITSTATUS(status) == code,
        "{command:?} failed:\n{stderr}"
    );
    let unit = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    Ok(Finished {
        elapsed,
        peak_resident: Amount::Bytes(usage.ru_maxrss as f64 * unit),
        stdout,
        stderr,
    })
}

/// Runs a command and keeps its outcome in `last`, as the body of a timed contender.
pub fn run_into(
    bench: &Bench,
    command: &mut Command,
    last: &mut Option<Finished>,
) -> Result<Duration> {
    Ok(last.insert(run(bench, command)?).elapsed)
}

fn take(path: PathBuf) -> Result<String> {
    let text = String::from_utf8_lossy(&fs::read(&path)?).into_owned();
    fs::remove_file(path)?;
    Ok(text)
}

fn wait(child: u32) -> io::Result<(i32, libc::rusage)> {
    let mut status = 0;
    // SAFETY: `rusage` holds only integers, so zeroes are a value of it.
    let mut usage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live locals.
    match unsafe { libc::wait4(child as libc::pid_t, &mut status, 0, &mut usage) } {
        -1 => Err(io::Error::last_os_error()),
        _ => Ok((status, usage)),
    }
}

/// The processor time that this process spends on `work`. Unlike the time on the clock, it does not favour short work
/// on a busy machine.
pub fn processor_time<T>(work: impl FnOnce() -> Result<T>) -> Result<Duration> {
    let now = || {
        let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
        // SAFETY: the pointer is to a live local.
        unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
        Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
    };
    let start = now();
    let result = std::hint::black_box(work());
    let spent = now() - start;
    result.map(|_| spent)
}

pub fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// The `flalr` command: the one that `--flalr` names, or else a fresh release build.
pub fn flalr(bench: &Bench) -> Result<PathBuf> {
    if let Some(path) = &bench.options.flalr {
        return Ok(path.clone());
    }
    let target = crate::repository().join("target");
    let mut build = cargo();
    build.args(["build", "--release", "--package", "flalr-cli", "--target-dir"]).arg(&target);
    run(bench, build.current_dir(crate::repository()))?;
    Ok(target.join("release/flalr"))
}

/// What NLTK answered for each sentence, and how long it took to parse them all.
pub struct NltkRun {
    pub answers: Vec<f64>,
    pub parsing: Duration,
}

/// Runs a parser of `nltk_peer.py`, which says what `parser` and `source` can be.
pub fn nltk(
    bench: &Bench,
    parser: &str,
    source: &std::path::Path,
    sentences: &[&str],
) -> Result<NltkRun> {
    let input = bench.scratch("nltk-sentences.txt")?;
    fs::write(&input, sentences.join("\n"))?;
    let mut python = Command::new("python3");
    python.arg(crate::home().join("peers/nltk_peer.py")).arg(parser).arg(source).arg(input);
    let (answers, seconds) =
        serde_json::from_str::<(Vec<Option<f64>>, f64)>(&run(bench, &mut python)?.stdout)?;
    let answers = answers.into_iter().map(|answer| answer.unwrap_or(f64::NEG_INFINITY)).collect();
    Ok(NltkRun { answers, parsing: Duration::from_secs_f64(seconds) })
}
