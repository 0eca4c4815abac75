//! Finds the end of a JSON value, with no tree.

use std::ops::Range;

/// With more in a string, its degree could fall to that of some other reading.
const MOST_QUOTATIONS: usize = 6;

/// A place in a text, and what was passed on the way.
pub struct Scan<'a> {
    bytes: &'a [u8],
    pub at: usize,
    /// A member's value that is a string but for escapes, control characters or quotations.
    pub loose_string: Option<Range<usize>>,
}

impl<'a> Scan<'a> {
    /// The scan after the value at `at` and the blanks round it, if that is JSON but for one
    /// loose string.
    pub fn value(text: &'a str, at: usize) -> Option<Self> {
        let mut scan = Self { bytes: text.as_bytes(), at, loose_string: None };
        let mut closers = Vec::new();
        loop {
            match scan.next_mark()? {
                opener @ (b'{' | b'[') => {
                    let closer = if opener == b'{' { b'}' } else { b']' };
                    scan.blanks();
                    if !scan.eat(closer) {
                        closers.push(closer);
                        scan.key_before(closer)?;
                        continue;
                    }
                }
                b'"' => scan.string(closers.last() == Some(&b'}'))?,
                b't' => scan.word(b"rue")?,
                b'f' => scan.word(b"alse")?,
                b'n' => scan.word(b"ull")?,
                _ => scan.number()?,
            }
            loop {
                let Some(&closer) = closers.last() else {
                    scan.blanks();
                    return Some(scan);
                };
                match scan.next_mark()? {
                    b',' => break scan.key_before(closer)?,
                    mark => closers.pop_if(|closer| *closer == mark)?,
                };
            }
        }
    }

    /// In an object, passes a key and its colon.
    #[inline]
    fn key_before(&mut self, closer: u8) -> Option<()> {
        if closer == b'}' {
            self.next_mark().filter(|&mark| mark == b'"')?;
            self.string(false)?;
            self.next_mark().filter(|&mark| mark == b':')?;
        }
        Some(())
    }

    /// Passes the rest of a string.
    #[inline]
    fn string(&mut self, may_be_loose: bool) -> Option<()> {
        let may_be_loose = may_be_loose && self.loose_string.is_none();
        let (start, mut is_loose, mut quotations) = (self.at - 1, false, 0);
        loop {
            self.at += plain_len(self.bytes.get(self.at..)?);
            match self.bytes[self.at..] {
                [b'"', next, ..]
                    if may_be_loose && !matches!(next, 0..=b' ' | b',' | b':' | b'}' | b']') =>
                {
                    (is_loose, quotations) = (true, quotations + 1);
                    self.quotation().filter(|()| quotations <= MOST_QUOTATIONS)?;
                }
                [b'"', ..] => break,
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => self.at += 2,
                [b'\\', b'u', a, b, c, d, ..] if [a, b, c, d].iter().all(u8::is_ascii_hexdigit) => {
                    self.at += 6;
                }
                [_, ..] if may_be_loose => {
                    (self.at, is_loose) = (self.at + 1, true);
                }
                _ => return None,
            }
        }
        self.at += 1;
        if is_loose {
            self.loose_string = Some(start..self.at);
        }
        Some(())
    }

    /// Passes some words in quotes, unless either quote could start or end a string.
    #[cold]
    fn quotation(&mut self) -> Option<()> {
        match self.bytes[..self.at] {
            [.., b'(' | b'[' | b'`'] => {}
            [.., last, b' '] if last.is_ascii_graphic() && !b"\"{".contains(&last) => {}
            _ => return None,
        }
        self.at += 1 + plain_len(&self.bytes[self.at + 1..]);
        match self.bytes[self.at..] {
            [b'"', b')' | b'`' | b'.', ..] | [b'"', b' ', b'a'..=b'z' | b'(', ..] => {}
            [b'"', b',' | b']', b' ' | b')' | b'`' | b',' | b'.', next, ..] if next >= b' ' => {}
            _ => return None,
        }
        self.at += 1;
        Some(())
    }

    /// Passes the number whose first byte was just read.
    #[inline]
    fn number(&mut self) -> Option<()> {
        self.at -= 1;
        self.eat(b'-');
        if !self.eat(b'0') {
            self.digits()?;
        }
        if self.eat(b'.') {
            self.digits()?;
        }
        if self.eat(b'e') || self.eat(b'E') {
            let _has_sign = self.eat(b'+') || self.eat(b'-');
            self.digits()?;
        }
        Some(())
    }

    #[inline]
    fn digits(&mut self) -> Option<()> {
        let count = self.bytes[self.at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.at += count;
        (count > 0).then_some(())
    }

    fn word(&mut self, rest: &[u8]) -> Option<()> {
        self.bytes[self.at..].starts_with(rest).then(|| self.at += rest.len())
    }

    /// Passes blanks and the byte after them.
    #[inline]
    fn next_mark(&mut self) -> Option<u8> {
        self.blanks();
        self.bytes.get(self.at).copied().inspect(|_| self.at += 1)
    }

    #[inline]
    fn blanks(&mut self) {
        while let Some(b' ' | b'\t' | b'\n' | b'\r') = self.bytes.get(self.at) {
            self.at += 1;
            // Indentation comes in runs.
            if let Some(&chunk) = self.bytes[self.at..].first_chunk() {
                self.at += (u64::from_le_bytes(chunk) ^ each(b' ')).trailing_zeros() as usize / 8;
            }
        }
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.bytes.get(self.at) == Some(&byte);
        self.at += usize::from(is_next);
        is_next
    }
}

/// How many bytes come before the first quote, backslash or control character.
#[inline]
pub fn plain_len(bytes: &[u8]) -> usize {
    // The lowest byte that is under `bound` gets its high bit set. Higher ones may get it wrongly.
    let under = |word: u64, bound| word.wrapping_sub(each(bound)) & !word & each(0x80);
    let (chunks, rest) = bytes.as_chunks();
    for (index, &chunk) in chunks.iter().enumerate() {
        let word = u64::from_le_bytes(chunk);
        let stops = under(word, b' ') | under(word ^ each(b'"'), 1) | under(word ^ each(b'\\'), 1);
        if stops != 0 {
            return index * 8 + stops.trailing_zeros() as usize / 8;
        }
    }
    chunks.len() * 8 + rest.iter().take_while(|it| !matches!(it, ..b' ' | b'"' | b'\\')).count()
}

const fn each(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}
