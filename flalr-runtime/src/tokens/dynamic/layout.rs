//! `%indentation`: the tokens that line breaks and the depth of lines stand for.

use alloc::{collections::BTreeMap, vec, vec::Vec};
use core::cmp::Ordering;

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
        let mut depth = Self::default();
        for byte in text {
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
pub struct Blocks {
    /// The rest of each stack, and the depth of its innermost block.
    stacks: Vec<(Block, Depth)>,
    numbers: BTreeMap<(Block, Depth), Block>,
}

impl Default for Blocks {
    fn default() -> Self {
        Self { stacks: vec![Default::default()], numbers: BTreeMap::new() }
    }
}

impl Blocks {
    /// The next step from `block` towards a line of `depth`, unless the line belongs to it.
    pub fn change(&mut self, block: Block, depth: Depth) -> Option<Change> {
        let (outer, own) = self.stacks[block.0 as usize];
        Some(match depth.compare(own) {
            Some(Ordering::Equal) => return None,
            Some(Ordering::Greater) => {
                Change::Indent(*self.numbers.entry((block, depth)).or_insert_with(|| {
                    self.stacks.push((block, depth));
                    Block(self.stacks.len() as u32 - 1)
                }))
            }
            Some(Ordering::Less)
                if depth.compare(self.stacks[outer.0 as usize].1).is_some_and(Ordering::is_le) =>
            {
                Change::Dedent(outer)
            }
            _ => Change::Misaligned,
        })
    }
}
