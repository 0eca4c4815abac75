//! `^`, `$` and `\b` as look-arounds, with the meanings that Python gives them.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::{Look, Node, Repeat};

pub fn start_of_text() -> Node {
    peek(BEHIND, false, all_but(None))
}

pub fn end_of_text() -> Node {
    peek(AHEAD, false, all_but(None))
}

pub fn start_of_line() -> Node {
    peek(BEHIND, false, all_but(Some('\n')))
}

pub fn end_of_line() -> Node {
    peek(AHEAD, false, all_but(Some('\n')))
}

/// The end of the text, or just before a line break that ends it.
pub fn end_of_last_line() -> Node {
    let optional = Repeat { min: 0, max: Some(1), is_lazy: false };
    let line_break = Node::Repeat(optional, Node::character('\n').into());
    let look = Look { is_behind: false, is_negated: false };
    Node::Look(look, Node::Sequence(vec![line_break, end_of_text()]).into())
}

/// `\b` if `is_wanted`, else `\B`.
pub fn boundary(word: &ClassUnicode, is_wanted: bool) -> Node {
    let sides = |is_after_word: bool| {
        let behind = peek(BEHIND, is_after_word, word.clone());
        Node::Sequence(vec![behind, peek(AHEAD, is_after_word != is_wanted, word.clone())])
    };
    Node::Choice(vec![sides(true), sides(false)])
}

const BEHIND: bool = true;
const AHEAD: bool = false;

fn peek(is_behind: bool, is_wanted: bool, class: ClassUnicode) -> Node {
    Node::Look(Look { is_behind, is_negated: !is_wanted }, Node::Class(class).into())
}

fn all_but(character: Option<char>) -> ClassUnicode {
    let mut class = ClassUnicode::new(character.map(|it| ClassUnicodeRange::new(it, it)));
    class.negate();
    class
}
