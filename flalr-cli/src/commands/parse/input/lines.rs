//! The lines of a stream, in any encoding and with any line breaks, without reading ahead.

use std::{
    io::{self, BufRead, BufReader, Read},
    sync::Arc,
};

use super::{Decoding, Input, Opened, Origin, unreadable};
use crate::status::Failure;

const MARKS: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];

/// Each line of a file as an input. A line ends at LF, CRLF or CR.
pub struct Lines {
    name: Arc<str>,
    reader: BufReader<Box<dyn Read + Send>>,
    /// The file's byte-order mark. The decoder is shown it before each line.
    mark: &'static [u8],
    max_bytes: usize,
    /// Whether the last line ended at a CR, so that an LF now ends no line.
    follows_cr: bool,
    count: usize,
    decoding: Decoding,
    /// The bytes read so far.
    pub position: u64,
    /// The bytes in all, if that is known.
    pub len: Option<u64>,
    /// Whether someone types the lines at a terminal.
    pub is_typed: bool,
}

impl Lines {
    pub(super) fn new(
        mut opened: Opened,
        max_bytes: usize,
        decoding: Decoding,
    ) -> Result<Self, Failure> {
        let start = read_mark(&mut opened.bytes).map_err(|e| unreadable(&opened.name, &e))?;
        let mark = MARKS.into_iter().find(|&mark| mark == start).unwrap_or_default();
        // An empty start is the end, and a terminal would not say so twice.
        let rest = opened.bytes.take(if start.is_empty() { 0 } else { u64::MAX });
        let bytes = io::Cursor::new(start[mark.len()..].to_vec()).chain(rest);
        Ok(Self {
            name: opened.name,
            reader: BufReader::with_capacity(1 << 16, Box::new(bytes)),
            mark: if mark.is_empty() { decoding.implied_mark() } else { mark },
            max_bytes,
            follows_cr: false,
            count: 0,
            decoding,
            position: mark.len() as u64,
            len: opened.len,
            is_typed: opened.is_typed,
        })
    }

    /// Whether the next line can be had without waiting for whoever writes the stream.
    pub fn is_ready(&self) -> bool {
        let mut after_lf = self.reader.buffer().iter().skip(usize::from(self.follows_cr));
        self.len.is_some() || !self.is_utf16() && after_lf.any(|&byte| is_break(byte))
    }

    fn is_utf16(&self) -> bool {
        self.mark.len() == 2
    }

    /// The bytes of the next line after the mark, cut off just past the limit.
    fn read_line(&mut self) -> io::Result<Option<Vec<u8>>> {
        loop {
            let mut line = self.mark.to_vec();
            let end = match self.is_utf16() {
                true => self.read_utf16_to_break(&mut line)?,
                false => self.read_bytes_to_break(&mut line)?,
            };
            let is_empty = line.len() == self.mark.len();
            let follows_cr = std::mem::replace(&mut self.follows_cr, end == Some(b'\r'));
            match end {
                None if is_empty => return Ok(None),
                Some(b'\n') if is_empty && follows_cr => {}
                _ => return Ok(Some(line)),
            }
        }
    }

    /// Returns the line break, or nothing at the end of the stream.
    fn read_bytes_to_break(&mut self, line: &mut Vec<u8>) -> io::Result<Option<u8>> {
        loop {
            let has_room = self.has_room(line);
            let buffer = self.reader.fill_buf()?;
            let len = buffer.iter().position(|&byte| is_break(byte)).unwrap_or(buffer.len());
            let end = buffer.get(len).copied();
            if has_room {
                line.try_reserve(len)?;
                line.extend_from_slice(&buffer[..len]);
            }
            let consumed = len + usize::from(end.is_some());
            self.reader.consume(consumed);
            self.position += consumed as u64;
            if end.is_some() || consumed == 0 {
                return Ok(end);
            }
        }
    }

    fn read_utf16_to_break(&mut self, line: &mut Vec<u8>) -> io::Result<Option<u8>> {
        let low = usize::from(self.mark == MARKS[2]);
        let mut unit = Vec::new();
        loop {
            unit.clear();
            self.position += self.reader.by_ref().take(2).read_to_end(&mut unit)? as u64;
            if unit.len() == 2 && unit[1 - low] == 0 && is_break(unit[low]) {
                return Ok(Some(unit[low]));
            }
            if self.has_room(line) {
                line.extend_from_slice(&unit);
            }
            if unit.len() < 2 {
                return Ok(None);
            }
        }
    }

    fn has_room(&self, line: &[u8]) -> bool {
        line.len() - self.mark.len() <= self.max_bytes
    }
}

fn is_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Reads the first bytes, for just as long as they could become a byte-order mark.
fn read_mark(bytes: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    while MARKS.iter().any(|mark| mark.len() > start.len() && mark.starts_with(&start))
        && bytes.by_ref().take(1).read_to_end(&mut start)? == 1
    {}
    Ok(start)
}

impl Iterator for Lines {
    type Item = Result<Input, Failure>;

    fn next(&mut self) -> Option<Self::Item> {
        let line = self.read_line().map_err(|error| unreadable(&self.name, &error)).transpose()?;
        self.count += 1;
        Some(line.map(|line| {
            Input {
                origin: Origin { file: Some(self.name.clone()), line: Some(self.count) },
                text: self
                    .has_room(&line)
                    .then(|| self.decoding.text(&self.name, line, self.reader.buffer())),
            }
        }))
    }
}
