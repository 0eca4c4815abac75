//! Long work that Ctrl-C can stop.

use std::{
    panic,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::Duration,
};

use flalr_toolkit::EngineParser;
use pyo3::prelude::*;

const BETWEEN_CHECKS: Duration = Duration::from_millis(50);

/// Runs `work` without the GIL, with a copy of `parser` that stops when a signal's handler raises.
///
/// Python runs handlers only on its main thread, so the work gets a thread of its own.
pub fn stoppable<T: Send>(
    py: Python<'_>,
    parser: &EngineParser,
    work: impl FnOnce(&EngineParser) -> T + Send,
) -> PyResult<T> {
    with_flag(py, |flag| work(&parser.clone().cancel_flag(flag)))
}

/// The same for work that heeds the flag itself.
pub fn with_flag<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(Arc<AtomicBool>) -> T + Send,
) -> PyResult<T> {
    py.detach(|| {
        let flag = Arc::new(AtomicBool::new(false));
        let (running, finished) = mpsc::channel::<()>();
        thread::scope(|scope| {
            let worker = thread::Builder::new().spawn_scoped(scope, || {
                let _dropped_at_the_end = running;
                work(flag.clone())
            })?;
            while finished.recv_timeout(BETWEEN_CHECKS) == Err(RecvTimeoutError::Timeout) {
                if let Some(Err(raised)) = Python::try_attach(|py| py.check_signals()) {
                    flag.store(true, Ordering::Relaxed);
                    return Err(raised);
                }
            }
            Ok(worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)))
        })
    })
}
