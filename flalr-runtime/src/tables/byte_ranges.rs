//! Passes over a run of bytes, sixteen at a time. This is the only `unsafe` code of flalr.

use core::ops::RangeInclusive;

const LANES: usize = 16;

/// Four ranges of bytes, laid out to test sixteen bytes at once.
///
/// A byte is outside a range if, shifted so that the range starts at -128, it is above the range's
/// end. The shift and the end are each stored sixteen times, as a vector.
#[derive(Clone, Copy)]
pub struct ByteRanges<'a>(pub &'a [u8; ByteRanges::SIZE]);

impl ByteRanges<'_> {
    /// The number of ranges.
    pub const COUNT: usize = 4;
    /// The length of the encoding in bytes.
    pub const SIZE: usize = Self::COUNT * 2 * LANES;

    /// Encodes one to four ranges.
    pub fn encode(ranges: &[RangeInclusive<u8>]) -> impl Iterator<Item = u8> {
        ranges.iter().cycle().take(Self::COUNT).flat_map(|range| {
            let shift = 0x80u8.wrapping_sub(*range.start());
            [[shift; LANES], [range.end().wrapping_add(shift); LANES]].into_iter().flatten()
        })
    }

    /// The sixteen bytes at `position`, if there are so many.
    #[inline(always)]
    pub fn chunk_at(bytes: &[u8], position: usize) -> Option<&[u8; LANES]> {
        bytes.get(position..position.wrapping_add(LANES))?.first_chunk()
    }

    /// Passes over the bytes in the ranges. It may stop early in the last sixteen bytes.
    #[inline(always)]
    pub fn skip(self, bytes: &[u8], mut position: usize) -> usize {
        while let Some(chunk) = Self::chunk_at(bytes, position) {
            match self.run_in(chunk) {
                Some(len) => return position + len,
                None => position += LANES,
            }
        }
        position
    }

    /// How many bytes of `chunk` stand before the first that is outside the ranges, if one is.
    #[inline(always)]
    pub fn run_in(self, chunk: &[u8; LANES]) -> Option<usize> {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        return self.run_by_sse2(chunk);
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        return self.run_portably(chunk);
    }

    /// [`run_in`](Self::run_in) on any target, in a form that the compiler can vectorise.
    #[inline(always)]
    pub fn run_portably(self, chunk: &[u8; LANES]) -> Option<usize> {
        let mut stops = [0; LANES];
        for (lane, stop) in stops.iter_mut().enumerate() {
            let is_outside = |range: usize| {
                let (shift, end) =
                    (self.0[2 * range * LANES + lane], self.0[(2 * range + 1) * LANES + lane]);
                chunk[lane].wrapping_add(shift) as i8 > end as i8
            };
            let is_stop = is_outside(0) & is_outside(1) & is_outside(2) & is_outside(3);
            *stop = if is_stop { u8::MAX } else { 0 };
        }
        let stops = u128::from_le_bytes(stops);
        (stops != 0).then(|| stops.trailing_zeros() as usize / 8)
    }

    /// The compiler does not find the one instruction that gathers a bit from each lane.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    #[allow(unsafe_code)]
    #[inline(always)]
    fn run_by_sse2(self, chunk: &[u8; LANES]) -> Option<usize> {
        use core::arch::x86_64::{
            _mm_add_epi8, _mm_and_si128, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8,
        };
        let vectors = self.0.as_chunks::<LANES>().0;
        // SAFETY: every intrinsic here needs only SSE2, and the `cfg` above compiles this only for
        // targets that have it. Only the load touches memory. It needs no alignment, and reads
        // sixteen bytes through a reference to exactly sixteen.
        let stops = unsafe {
            let load = |bytes: &[u8; 16]| _mm_loadu_si128(bytes.as_ptr().cast());
            let outside = |range: usize| {
                let shifted = _mm_add_epi8(load(chunk), load(&vectors[2 * range]));
                _mm_cmpgt_epi8(shifted, load(&vectors[2 * range + 1]))
            };
            _mm_movemask_epi8(_mm_and_si128(
                _mm_and_si128(outside(0), outside(1)),
                _mm_and_si128(outside(2), outside(3)),
            ))
        };
        (stops != 0).then(|| stops.trailing_zeros() as usize)
    }
}
