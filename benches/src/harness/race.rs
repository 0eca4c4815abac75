//! Interleaved timing. Contenders take turns, so a slow spell of the machine falls on all of them, and each keeps its
//! least time, since noise only ever adds.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::{Amount, Options};

/// A shared machine changes speed from second to second. With many turns, each contender meets it at its best.
const ROUNDS: usize = 40;
/// A turn repeats its work for this long, so that all but its first run find their own caches and heap.
const TURN: Duration = Duration::from_millis(50);
/// A contender that has run for this long takes no more turns. A slower one runs once.
const BUDGET: Duration = Duration::from_secs(10);

pub struct Contender<'a> {
    name: String,
    is_ours: bool,
    run: Box<dyn FnMut() -> Result<Duration> + 'a>,
}

/// A contender's least time.
#[derive(Clone)]
pub struct Timing {
    pub name: String,
    pub seconds: f64,
}

impl<'a> Contender<'a> {
    /// flalr. The time ends when `work` returns, before its result is dropped.
    pub fn ours<T, E: Into<anyhow::Error>>(mut work: impl FnMut() -> Result<T, E> + 'a) -> Self {
        Self::ours_timed(move || time(|| work().map_err(Into::into)))
    }

    /// A peer, timed like [`Contender::ours`]. `None` is a failure.
    pub fn peer<T>(name: &str, mut work: impl FnMut() -> Option<T> + 'a) -> Self {
        Self::peer_timed(name, move || time(|| work().context("the input was rejected")))
    }

    /// Like [`Contender::ours`], by [`processor_time`].
    pub fn ours_on_processor<T, E: Into<anyhow::Error>>(
        mut work: impl FnMut() -> Result<T, E> + 'a,
    ) -> Self {
        Self::ours_timed(move || processor_time(&mut work))
    }

    /// Like [`Contender::peer`], by [`processor_time`].
    pub fn peer_on_processor<T>(name: &str, mut work: impl FnMut() -> Option<T> + 'a) -> Self {
        Self::peer_timed(name, move || processor_time(|| work().context("the input was rejected")))
    }

    /// flalr, for work that times itself.
    pub fn ours_timed(run: impl FnMut() -> Result<Duration> + 'a) -> Self {
        Contender { name: "flalr".into(), is_ours: true, run: Box::new(run) }
    }

    /// A peer, for work that times itself.
    pub fn peer_timed(name: &str, run: impl FnMut() -> Result<Duration> + 'a) -> Self {
        Contender { name: name.into(), is_ours: false, run: Box::new(run) }
    }

    /// Tells apart several runs of flalr.
    pub fn named(self, name: &str) -> Self {
        Contender { name: name.into(), ..self }
    }
}

fn time<T>(work: impl FnOnce() -> Result<T>) -> Result<Duration> {
    let start = Instant::now();
    let result = black_box(work());
    let elapsed = start.elapsed();
    result.map(|_| elapsed)
}

/// The processor time that `work` takes on this thread. On a busy machine the clock favours work so short that it can
/// run without being interrupted, and this does not.
pub fn processor_time<T, E: Into<anyhow::Error>>(
    work: impl FnOnce() -> Result<T, E>,
) -> Result<Duration> {
    let now = || {
        let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
        // SAFETY: the call only writes to `time`.
        let status = unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
        assert_eq!(status, 0, "threads have a clock");
        Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
    };
    let start = now();
    let result = black_box(work());
    let elapsed = now() - start;
    result.map(|_| elapsed).map_err(Into::into)
}

struct Lane<'a> {
    contender: Contender<'a>,
    least: f64,
    spent: Duration,
}

impl Lane<'_> {
    fn run_once(&mut self) -> Result<()> {
        let elapsed =
            (self.contender.run)().with_context(|| format!("{} failed", self.contender.name))?;
        self.least = self.least.min(elapsed.as_secs_f64());
        self.spent += elapsed;
        Ok(())
    }

    fn take_turn(&mut self) -> Result<()> {
        let start = Instant::now();
        while start.elapsed() < TURN && self.spent < BUDGET {
            self.run_once()?;
        }
        Ok(())
    }
}

pub fn run<const N: usize>(contenders: [Contender; N], options: &Options) -> Result<[Timing; N]> {
    let mut lanes =
        contenders.map(|contender| Lane { contender, least: f64::INFINITY, spent: Duration::ZERO });
    if let Some(runs) = options.ours {
        for lane in lanes.iter_mut().filter(|lane| lane.contender.is_ours) {
            (0..runs).try_for_each(|_| lane.run_once())?;
            println!("  {}: {}", lane.contender.name, Amount::Seconds(lane.least));
        }
    } else {
        for _ in 0..if options.quick { 1 } else { ROUNDS } {
            lanes.iter_mut().try_for_each(Lane::take_turn)?;
        }
    }
    Ok(lanes.map(|lane| Timing { name: lane.contender.name, seconds: lane.least }))
}
