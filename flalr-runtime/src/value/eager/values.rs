//! The stack for the values of one type.

use alloc::vec::Vec;
use core::{
    mem::ManuallyDrop,
    ops::{Deref, DerefMut},
};

/// A vector that values are built into directly.
///
/// `Vec::push` must be ready to drop its value, so that is first put together in memory and then
/// copied. Reading it back so soon stalls the processor.
pub struct Values<T>(Vec<T>);

impl<T> Values<T> {
    /// An empty stack.
    #[allow(clippy::new_without_default, reason = "only generated code makes one")]
    pub fn new() -> Self {
        Self(Vec::new())
    }

    /// Adds `value`. It is leaked only if the stack outgrows the address space.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        let value = ManuallyDrop::new(value);
        // After a loop, the compiler knows that there is room.
        while self.0.len() == self.0.capacity() {
            self.grow();
        }
        self.0.push(ManuallyDrop::into_inner(value));
    }

    #[cold]
    fn grow(&mut self) {
        self.0.reserve(1);
    }
}

impl<T> Deref for Values<T> {
    type Target = Vec<T>;

    #[inline(always)]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for Values<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}
