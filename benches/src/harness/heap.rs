//! Heap use, from an allocator that counts only when asked to. While work is timed, it costs one untaken branch.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicBool, AtomicIsize, AtomicUsize, Ordering::Relaxed};
use std::thread;

use super::Amount;

/// What some work took from the heap, its result included.
#[derive(Clone, Copy)]
pub struct Heap {
    /// The most bytes held at once.
    pub peak: Amount,
    /// Calls to allocate or resize.
    pub allocations: Amount,
}

impl Heap {
    /// Runs `work` once, on a new thread, so that buffers which a parser keeps for each thread are counted too.
    pub fn of<T>(work: impl FnOnce() -> T + Send) -> Heap {
        let counted = || {
            HELD.store(0, Relaxed);
            PEAK.store(0, Relaxed);
            CALLS.store(0, Relaxed);
            COUNTING.store(true, Relaxed);
            let _result = black_box(work());
            COUNTING.store(false, Relaxed);
        };
        thread::scope(|scope| {
            thread::Builder::new()
                .stack_size(super::STACK_BYTES)
                .spawn_scoped(scope, counted)
                .expect("a new thread");
        });
        Heap {
            peak: Amount::Bytes(PEAK.load(Relaxed) as f64),
            allocations: Amount::Count(CALLS.load(Relaxed) as f64),
        }
    }
}

static COUNTING: AtomicBool = AtomicBool::new(false);
static HELD: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);
static CALLS: AtomicUsize = AtomicUsize::new(0);

#[inline]
fn note(old_size: usize, new_size: usize) {
    #[cold]
    fn count(growth: isize, allocates: bool) {
        PEAK.fetch_max(HELD.fetch_add(growth, Relaxed) + growth, Relaxed);
        CALLS.fetch_add(usize::from(allocates), Relaxed);
    }
    if COUNTING.load(Relaxed) {
        count(new_size as isize - old_size as isize, new_size > 0);
    }
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: each method hands its arguments unchanged to the system allocator, and `note` never allocates.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(0, layout.size());
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        note(0, layout.size());
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        note(layout.size(), new_size);
        unsafe { System.realloc(block, layout, new_size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        note(layout.size(), 0);
        unsafe { System.dealloc(block, layout) }
    }
}
