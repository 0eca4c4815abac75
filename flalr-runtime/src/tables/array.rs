//! Typed arrays over bytes.

use alloc::{borrow::Cow, vec::Vec};
use core::{fmt, marker::PhantomData, ops::Range};

/// A value with a fixed little-endian encoding.
pub trait Record: Copy {
    /// The length of the encoding in bytes.
    const SIZE: usize;
    /// Decodes the first `SIZE` bytes.
    fn read(bytes: &[u8]) -> Self;
    /// Appends the encoding.
    fn write(self, bytes: &mut Vec<u8>);
}

macro_rules! number_records {
    ($($number:ty),*) => {$(
        impl Record for $number {
            const SIZE: usize = size_of::<$number>();
            #[inline(always)]
            fn read(bytes: &[u8]) -> Self {
                Self::from_le_bytes(*bytes.first_chunk().expect("a whole record"))
            }
            #[inline]
            fn write(self, bytes: &mut Vec<u8>) {
                bytes.extend_from_slice(&self.to_le_bytes());
            }
        }
    )*};
}
number_records!(u8, u16, u32, i32, u64, f64);

impl Record for bool {
    const SIZE: usize = 1;
    #[inline(always)]
    fn read(bytes: &[u8]) -> Self {
        bytes[0] != 0
    }
    fn write(self, bytes: &mut Vec<u8>) {
        bytes.push(self.into());
    }
}

/// Declares a struct whose encoding is that of its fields in order.
macro_rules! record {
    ($(#[$meta:meta])* pub struct $name:ident {
        $($(#[$field_meta:meta])* pub $field:ident: $type:ty,)*
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub struct $name { $($(#[$field_meta])* pub $field: $type,)* }

        impl $crate::tables::Record for $name {
            const SIZE: usize = 0 $(+ <$type as $crate::tables::Record>::SIZE)*;
            #[inline(always)]
            fn read(bytes: &[u8]) -> Self {
                let mut end = 0;
                $(
                    let size = <$type as $crate::tables::Record>::SIZE;
                    end += size;
                    let $field = <$type as $crate::tables::Record>::read(&bytes[end - size..end]);
                )*
                Self { $($field),* }
            }
            #[inline]
            fn write(self, bytes: &mut alloc::vec::Vec<u8>) {
                $($crate::tables::Record::write(self.$field, bytes);)*
            }
        }
    };
}
pub(super) use record;

record! {
    /// Consecutive entries of an array, or bytes of a string.
    #[derive(Eq, Hash)]
    pub struct Run {
        /// The first index.
        pub start: u32,
        /// How many there are.
        pub len: u32,
    }
}

impl Run {
    /// The indices in the run.
    #[inline(always)]
    pub fn indices(self) -> Range<u32> {
        self.start..self.start + self.len
    }

    /// The part of `text` that the run names.
    #[inline]
    pub fn of(self, text: &str) -> &str {
        &text[self.start as usize..][..self.len as usize]
    }
}

/// An array of records: borrowed in generated code, owned for a grammar loaded at run time.
#[derive(Clone, PartialEq)]
pub struct Array<T> {
    bytes: Cow<'static, [u8]>,
    records: PhantomData<T>,
}

impl<T: Record> Array<T> {
    /// Wraps encoded records.
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self { bytes: Cow::Borrowed(bytes), records: PhantomData }
    }

    /// Takes encoded records.
    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        Self { bytes: Cow::Owned(bytes), records: PhantomData }
    }

    /// The encoded records.
    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The number of records.
    #[inline(always)]
    pub fn len(&self) -> u32 {
        (self.bytes.len() / T::SIZE) as u32
    }

    /// Whether there are no records.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// The record at `index`. Fields that the caller does not use are never loaded.
    #[inline(always)]
    pub fn get(&self, index: u32) -> T {
        let start = index as usize * T::SIZE;
        T::read(&self.bytes[start..start + T::SIZE])
    }

    /// The records of `run`.
    #[inline(always)]
    pub fn run(&self, run: Run) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator + Clone {
        let start = run.start as usize * T::SIZE;
        self.bytes[start..start + run.len as usize * T::SIZE].chunks_exact(T::SIZE).map(T::read)
    }

    /// Every record.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator + Clone {
        self.bytes.chunks_exact(T::SIZE).map(T::read)
    }

    /// Appends records, and says where they went.
    pub fn append(&mut self, records: impl IntoIterator<Item = T>) -> Run {
        let start = self.len();
        let bytes = self.bytes.to_mut();
        records.into_iter().for_each(|record| record.write(bytes));
        Run { start, len: self.len() - start }
    }
}

impl<T: Record> Default for Array<T> {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl<T: Record> FromIterator<T> for Array<T> {
    fn from_iter<I: IntoIterator<Item = T>>(records: I) -> Self {
        let mut array = Self::default();
        array.append(records);
        array
    }
}

impl<T: Record + fmt::Debug> fmt::Debug for Array<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
