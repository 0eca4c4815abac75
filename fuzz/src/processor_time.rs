//! Bounds inputs and runs by processor time. libFuzzer's own bounds go by the clock, which on a busy
//! machine makes false hangs and short runs.

use std::{process, ptr};

/// Makes [`abort_after`] work, and has the run end cleanly at its soft `ulimit -t`.
pub fn handle_signals() {
    extern "C" fn on_hang(_signal: libc::c_int) {
        const MESSAGE: &str = "hang: the input took too much processor time\n";
        // SAFETY: the bytes are static, and a signal handler may call `write`.
        unsafe { libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len()) };
        process::abort();
    }
    extern "C" fn on_time_up(_signal: libc::c_int) {
        // SAFETY: a signal handler may call `raise`. libFuzzer takes this as a request to stop.
        unsafe { libc::raise(libc::SIGUSR1) };
    }
    // SAFETY: both handlers are safe at any point, and nothing else here handles these signals.
    unsafe {
        libc::signal(libc::SIGPROF, on_hang as *const () as libc::sighandler_t);
        libc::signal(libc::SIGXCPU, on_time_up as *const () as libc::sighandler_t);
    }
}

/// Sets the timer, or with 0 stops it. libFuzzer saves the input at an abort.
pub fn abort_after(seconds: u8) {
    let time = |seconds: u8| libc::timeval { tv_sec: seconds.into(), tv_usec: 0 };
    let timer = libc::itimerval { it_interval: time(0), it_value: time(seconds) };
    // SAFETY: the new value outlives the call, and the old one is not asked for.
    unsafe { libc::setitimer(libc::ITIMER_PROF, &timer, ptr::null_mut()) };
}
