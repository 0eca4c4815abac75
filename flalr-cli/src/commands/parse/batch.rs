//! Many lines on all cores, in order and in bounded memory.
//!
//! One thread cuts the lines into chunks. Each chunk goes to the workers, and a slot for its answer
//! joins a bounded queue, which the calling thread empties in order.

use std::{
    io::{self, IsTerminal, Write},
    num::NonZero,
    sync::{
        Arc, Mutex,
        atomic::{AtomicUsize, Ordering::Relaxed},
        mpsc::{self, Receiver, Sender, SyncSender},
    },
    thread,
    time::{Duration, Instant},
};

use indicatif::{ProgressBar, ProgressStyle};

use super::{
    Job, Verdict,
    input::{Input, Lines},
};
use crate::status::{Failure, Status};

/// Work for this long hides the cost of handing a chunk over, and still spreads evenly.
const CHUNK_TIME: Duration = Duration::from_millis(4);
const MOST_CHUNK_LINES: usize = 1024;
const MOST_CHUNK_BYTES: u64 = 1 << 16;
/// How far the other workers may run ahead of a slow chunk.
const CHUNKS_PER_WORKER: usize = 16;

struct Chunk {
    inputs: Vec<Input>,
    slot: SyncSender<io::Result<Answer>>,
}

struct Answer {
    printed: Vec<u8>,
    verdict: Verdict,
}

/// A chunk as the writer waits for it.
struct Pending {
    slot: Receiver<io::Result<Answer>>,
    /// Where it ends in the file.
    position: u64,
}

struct Workshop {
    job: Job,
    chunks: Mutex<Receiver<Chunk>>,
    /// How many lines took [`CHUNK_TIME`] lately.
    chunk_lines: AtomicUsize,
}

/// Answers each of `lines`.
pub fn run(
    mut job: Job,
    lines: Lines,
    jobs: Option<usize>,
    out: &mut impl Write,
) -> Result<Status, Failure> {
    let workers = jobs.unwrap_or_else(|| thread::available_parallelism().map_or(1, NonZero::get));
    job.engine.share_among(workers);
    let progress = progress_bar(&lines);
    let (to_workers, chunks) = mpsc::channel();
    let (to_writer, queue) = mpsc::sync_channel(workers * CHUNKS_PER_WORKER);
    let workshop = Arc::new(Workshop { job, chunks: chunks.into(), chunk_lines: 1.into() });

    // No thread is joined: when the output closes, the reader may be waiting for input.
    for _ in 0..workers {
        let workshop = workshop.clone();
        spawn(move || workshop.work())?;
    }
    spawn(move || cut(lines, &workshop.chunk_lines, &to_workers, &to_writer))?;

    let status = write_in_order(&queue, &progress, out);
    progress.finish_and_clear();
    status
}

fn spawn(work: impl FnOnce() + Send + 'static) -> Result<(), Failure> {
    let spawned = thread::Builder::new().spawn(work).map(drop);
    spawned.map_err(|error| Failure::Message(format!("cannot start a thread: {error}")))
}

/// It hides itself where standard error is no terminal.
fn progress_bar(lines: &Lines) -> ProgressBar {
    let (bar, template) = match lines.len {
        _ if lines.is_typed => return ProgressBar::hidden(),
        Some(len) => (ProgressBar::new(len), "{wide_bar} {percent}%, {eta} left"),
        None => (ProgressBar::no_length(), "{spinner} {bytes} in {elapsed}"),
    };
    bar.with_style(ProgressStyle::with_template(template).expect("the templates are valid"))
}

fn cut(
    mut lines: Lines,
    chunk_lines: &AtomicUsize,
    to_workers: &Sender<Chunk>,
    to_writer: &SyncSender<Result<Pending, Failure>>,
) {
    let mut inputs = Vec::new();
    let mut chunk_start = 0;
    loop {
        let (is_last, failure) = match lines.next() {
            Some(Ok(input)) => {
                inputs.push(input);
                (false, None)
            }
            end => (true, end.and_then(Result::err)),
        };
        let is_full = inputs.len() >= chunk_lines.load(Relaxed)
            || lines.position - chunk_start >= MOST_CHUNK_BYTES;
        // Whoever writes the lines may be waiting for an answer before writing more.
        if is_last || is_full || !lines.is_ready() {
            chunk_start = lines.position;
            let (answer, slot) = mpsc::sync_channel(1);
            let chunk = Chunk { inputs: std::mem::take(&mut inputs), slot: answer };
            let pending = Pending { slot, position: lines.position };
            if to_workers.send(chunk).is_err() || to_writer.send(Ok(pending)).is_err() {
                return;
            }
        }
        if is_last {
            if let Some(failure) = failure {
                let _ = to_writer.send(Err(failure));
            }
            return;
        }
    }
}

impl Workshop {
    fn work(&self) {
        while let Some(Chunk { inputs, slot }) = self.next_chunk() {
            let start = Instant::now();
            let answer = self.answer(&inputs);
            let pace = CHUNK_TIME.div_duration_f64(start.elapsed());
            let lines = (inputs.len() as f64 * pace.min(2.0)) as usize;
            self.chunk_lines.store(lines.clamp(1, MOST_CHUNK_LINES), Relaxed);
            if slot.send(answer).is_err() {
                return;
            }
        }
    }

    fn next_chunk(&self) -> Option<Chunk> {
        self.chunks.lock().ok()?.recv().ok()
    }

    fn answer(&self, inputs: &[Input]) -> io::Result<Answer> {
        let mut answer = Answer { printed: Vec::new(), verdict: Verdict::default() };
        for input in inputs {
            answer.verdict.add(self.job.answer(input, &mut answer.printed)?);
        }
        Ok(answer)
    }
}

fn write_in_order(
    queue: &Receiver<Result<Pending, Failure>>,
    progress: &ProgressBar,
    out: &mut impl Write,
) -> Result<Status, Failure> {
    let mut status = Status::Success;
    let is_terminal = io::stdout().is_terminal();
    for pending in queue {
        let Pending { slot, position } = pending?;
        let answer = slot.recv().map_err(|_| Failure::Message("a thread failed".into()))??;
        // The bar makes way only for what may land on its terminal, since that redraws it.
        let is_shown = is_terminal || !answer.verdict.errors.is_empty();
        let write = || {
            out.write_all(&answer.printed)?;
            out.flush().map(|()| answer.verdict.report())
        };
        let chunk_status = if is_shown { progress.suspend(write) } else { write() }?;
        status = status.max(chunk_status);
        progress.set_position(position);
    }
    Ok(status)
}
