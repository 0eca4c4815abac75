//! `%indentation`: the tokens that line breaks and the depth of lines stand for.

use alloc::{collections::BTreeMap, vec, vec::Vec};
use core::{cmp::Ordering, ops::Range};

/// A tab goes on to the next multiple of this.
const TAB_WIDTH: u32 = 8;

/// How deep a line starts. As in Python it is measured twice, with wide tabs and with narrow ones,
/// so that a depth which depends on the width of a tab is refused.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Depth {
    wide: u32,
    narrow: u32,
}

impl Depth {
    /// The depth of the line that `text` starts with.
    pub fn of(text: &[u8]) -> Self {
        let spaces = leading_spaces(text);
        let mut depth = Self { wide: spaces as u32, narrow: spaces as u32 };
        for byte in &text[spaces..] {
            let Self { wide, narrow } = depth;
            depth = match byte {
                b' ' => Self { wide: wide.saturating_add(1), narrow: narrow + 1 },
                b'\t' => {
                    Self { wide: (wide | (TAB_WIDTH - 1)).saturating_add(1), narrow: narrow + 1 }
                }
                b'\x0C' => Self::default(),
                _ => break,
            };
        }
        depth
    }

    /// How it compares with `other`, if that holds for any width of a tab.
    fn compare(self, other: Self) -> Option<Ordering> {
        Some(self.wide.cmp(&other.wide)).filter(|&order| order == self.narrow.cmp(&other.narrow))
    }
}

/// Counts eight at a time, and so may miss some in the last bytes of `text`.
#[inline]
fn leading_spaces(text: &[u8]) -> usize {
    let mut count = 0;
    for chunk in text.as_chunks().0 {
        match u64::from_le_bytes(*chunk) ^ u64::from_le_bytes([b' '; 8]) {
            0 => count += 8,
            others => return count + others.trailing_zeros() as usize / 8,
        }
    }
    count
}

/// The first line break that ends a line in the `skipped` text, and the depth after the last.
#[inline]
pub fn line_breaks(text: &str, skipped: Range<usize>) -> Option<(usize, Depth)> {
    let (start, bytes) = (skipped.start, text.as_bytes());
    if bytes[start] == b'\n' {
        let depth = Depth::of(&bytes[start + 1..]);
        if start + 1 + depth.narrow as usize >= skipped.end {
            return Some((start, depth));
        }
    }
    // A line break within a comment, or after a backslash, ends no line.
    let skipped = Some(&text[skipped]).filter(|it| it.trim_start().is_empty())?;
    Some((start + skipped.find('\n')?, Depth::of(&bytes[start + skipped.rfind('\n')? + 1..])))
}

/// A stack of open blocks, by its number in [`Blocks`]. The default has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Block(u32);

/// What the first token of a line must wait for.
pub enum Change {
    Indent(Block),
    Dedent(Block),
    /// The line is as deep as no open block, and yet not deeper than all.
    Misaligned,
}

/// Every stack of blocks so far. Equal stacks have one number, so that splits of the text can meet.
#[derive(Clone)]
pub struct Blocks {
    /// The rest of each stack, and the depth of its innermost block.
    stacks: Vec<(Block, Depth)>,
    numbers: BTreeMap<(Block, Depth), Block>,
    /// For each stack, the one that was last opened from it, which is nearly always the next too.
    last_opened: Vec<Block>,
}

impl Default for Blocks {
    fn default() -> Self {
        Self {
            stacks: vec![Default::default()],
            numbers: BTreeMap::new(),
            last_opened: vec![Block(0)],
        }
    }
}

impl Blocks {
    /// `block` with one more that is barely deeper, for an indent that the text lacks.
    pub fn opened(&mut self, block: Block) -> Block {
        let Depth { wide, narrow } = self.stacks[block.0 as usize].1;
        self.open(block, Depth { wide: wide.saturating_add(1), narrow: narrow.saturating_add(1) })
    }

    /// `block` without its innermost, if it has one.
    pub fn closed(&self, block: Block) -> Option<Block> {
        (block != Block::default()).then(|| self.stacks[block.0 as usize].0)
    }

    /// The depth of the innermost of `block`.
    #[inline]
    pub fn depth(&self, block: Block) -> Depth {
        self.stacks[block.0 as usize].1
    }

    /// The next step from `block` towards a line of `depth`, unless the line belongs to it.
    #[inline]
    pub fn change(&mut self, block: Block, depth: Depth) -> Option<Change> {
        let (outer, own) = self.stacks[block.0 as usize];
        Some(match depth.compare(own) {
            Some(Ordering::Equal) => return None,
            Some(Ordering::Greater) => Change::Indent(self.open(block, depth)),
            Some(Ordering::Less)
                if depth.compare(self.stacks[outer.0 as usize].1).is_some_and(Ordering::is_le) =>
            {
                Change::Dedent(outer)
            }
            _ => Change::Misaligned,
        })
    }

    fn open(&mut self, outer: Block, depth: Depth) -> Block {
        let last = self.last_opened[outer.0 as usize];
        if self.stacks[last.0 as usize] == (outer, depth) {
            return last;
        }
        let inner = *self.numbers.entry((outer, depth)).or_insert_with(|| {
            self.stacks.push((outer, depth));
            self.last_opened.push(Block(0));
            Block(self.stacks.len() as u32 - 1)
        });
        self.last_opened[outer.0 as usize] = inner;
        inner
    }
}
