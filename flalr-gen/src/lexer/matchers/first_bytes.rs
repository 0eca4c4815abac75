//! What a match can start with, so that a matcher is seldom run in vain.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::pattern::Node;

/// A bit for each byte that a match of `node` can start with, and perhaps for others.
pub fn of(node: &Node) -> [u8; 32] {
    let lead = |character: char| character.encode_utf8(&mut [0; 4]).as_bytes()[0];
    let mut bits = [0; 32];
    for range in first_characters(node).iter() {
        for byte in lead(range.start())..=lead(range.end()) {
            bits[usize::from(byte / 8)] |= 1 << (byte % 8);
        }
    }
    bits
}

/// The characters that a match of `node` can start with, and perhaps others.
pub fn first_characters(node: &Node) -> ClassUnicode {
    let parts = match node {
        Node::Class(class) => return class.clone(),
        Node::Backreference(_) => {
            return ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)]);
        }
        Node::Look(..) => &[],
        Node::Sequence(_) | Node::Nested(_) => {
            let parts = node.children();
            let first_solid = parts.iter().position(|part| part.width().min > 0);
            first_solid.map_or(parts, |index| &parts[..=index])
        }
        Node::Choice(_) | Node::Repeat(..) | Node::Group(..) | Node::Atomic(_) => node.children(),
    };
    let mut all = ClassUnicode::empty();
    parts.iter().for_each(|part| all.union(&first_characters(part)));
    all
}
