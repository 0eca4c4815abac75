//! A stack of values for optimised builds.

use alloc::vec::Vec;
use core::{
    mem::ManuallyDrop,
    ops::{Deref, DerefMut},
};

/// A vector that values are built into directly.
///
/// `Vec::push` must be ready to drop its value, so that is first put together in memory and then
/// copied. Reading it back so soon stalls the processor.
pub struct InPlace<T>(Vec<T>);

impl<T> InPlace<T> {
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

impl<T> Deref for InPlace<T> {
    type Target = Vec<T>;

    #[inline(always)]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for InPlace<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

// Generated parsers use it only in optimised builds, which the tests are not.
#[cfg(test)]
mod tests {
    use alloc::rc::Rc;

    #[test]
    fn it_keeps_each_value_once_as_it_grows() {
        let (mut stack, share) = (super::InPlace::new(), Rc::new(()));
        (0..100).for_each(|index| stack.push((index, share.clone())));
        assert!(stack.iter().map(|(index, _)| *index).eq(0..100));
        assert_eq!(Rc::strong_count(&share), 101);
        drop(stack);
        assert_eq!(Rc::strong_count(&share), 1);
    }
}
