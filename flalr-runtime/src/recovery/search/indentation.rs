//! Where the layout of the text disagrees with its parse.
//!
//! Lines that are indented alike lie inside the same number of unfinished phrases. If a line lies
//! inside more than its indentation shows, a closer is missing before it. If it lies inside fewer,
//! there is one too many.

use alloc::vec::Vec;

use super::{
    Search,
    plan::{Allows, Site},
};
use crate::tables::Role;

/// How much less surprising an edit is at the end of an indented block, and at another line's end.
const AFTER_BLOCK: i32 = 420;
const AFTER_LINE: i32 = 320;
const MAX_SITES: usize = 24;

/// Lines that are indented alike.
#[derive(Clone, Copy)]
struct Block {
    indent: usize,
    nesting: u32,
    /// How many sites had been found at its last line.
    sites: usize,
}

impl Search<'_> {
    /// The last sites from the mark `first` on at which a line is out of place.
    pub(super) fn misplaced(&self, first: usize) -> Vec<Site> {
        let (problem, mut sites) = (self.problem, Vec::<Site>::new());
        let mut blocks: Vec<Block> = Vec::new();
        for index in first.max(1)..self.track.len() {
            let (mark, before) = (self.track[index], self.track[index - 1]);
            let lexeme = match self.trails.get(mark.trail as usize) {
                Some(trail) => trail.lexeme,
                None if self.text.is_some() => continue,
                None => problem.lexemes[mark.offset as usize - 1],
            };
            let Some(indent) = indentation(problem.source.text, lexeme.start) else { continue };
            let (token, nesting) =
                (self.stacks.symbol(mark.stack), self.stacks.nesting(mark.stack));
            if lexeme.start == lexeme.end || problem.layout(token).is_some() {
                continue;
            }
            let mut body = None;
            while let Some(inner) = blocks.pop_if(|block| block.indent > indent) {
                body = Some(inner);
            }
            let usage = problem.source.tables().hints.usages.get(token);
            let is_item = usage.starts_phrase && usage.role < Role::Opener;
            let peer = if is_item { blocks.pop_if(|block| block.indent == indent) } else { body };
            if let Some(peer) = peer {
                // A slip since that line may be why this one is out of place too.
                let share = if peer.sites < sites.len() { 2 } else { 1 };
                let hint = if body.is_some() { AFTER_BLOCK } else { AFTER_LINE } / share;
                let mut suspect = |offset, hints: [i32; 2]| {
                    let allows = if hints[0] > 0 { Allows::Closer } else { Allows::Anything };
                    sites.push(Site { offset, hints, most_edits: 0, allows })
                };
                if nesting > peer.nesting {
                    suspect(before.offset, [hint, 0]);
                } else if nesting < peer.nesting && is_item && index > 1 {
                    suspect(self.track[index - 2].offset, [0, AFTER_LINE / 2 / share]);
                }
            }
            blocks.extend(is_item.then_some(Block { indent, nesting, sites: sites.len() }));
        }
        sites.drain(..sites.len().saturating_sub(MAX_SITES));
        sites
    }
}

/// The width of the blanks before the byte `start`, if only those stand before it on its line.
#[inline]
pub fn indentation(text: &str, start: u32) -> Option<usize> {
    let mut width = 0;
    for byte in text.as_bytes().get(..start as usize)?.iter().rev() {
        match byte {
            b' ' => width += 1,
            b'\t' => width += 8,
            b'\n' | b'\r' => break,
            _ => return None,
        }
    }
    Some(width)
}
