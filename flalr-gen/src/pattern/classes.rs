//! The characters that are listed in a bracketed class.

use regex_syntax::ast::{
    ClassBracketed, ClassSet, ClassSetBinaryOpKind, ClassSetItem, Literal, LiteralKind,
};
use unicode_normalization::{UnicodeNormalization, char::compose};

/// Reads the members of classes as their author sees them.
#[derive(Default)]
pub struct Members {
    /// Whether the pattern may have been saved with its accents decomposed.
    pub may_be_decomposed: bool,
    pub names_carriage_return: bool,
    pub doubtful_accent: Option<char>,
}

impl Members {
    /// Makes a listed letter and its accents one member, and adds each member's composed form.
    /// The ends of a range stay as they are, since another end would bring in other characters.
    pub fn normalise(&mut self, class: &mut ClassBracketed, is_excluded: bool) {
        self.set(&mut class.kind, is_excluded || class.negated);
    }

    fn set(&mut self, set: &mut ClassSet, is_excluded: bool) {
        match set {
            ClassSet::Item(item) => self.item(item, is_excluded),
            ClassSet::BinaryOp(operation) => {
                let subtracts = operation.kind == ClassSetBinaryOpKind::Difference;
                self.set(&mut operation.lhs, is_excluded);
                self.set(&mut operation.rhs, is_excluded || subtracts);
            }
        }
    }

    fn item(&mut self, item: &mut ClassSetItem, is_excluded: bool) {
        match item {
            ClassSetItem::Bracketed(class) => self.normalise(class, is_excluded),
            ClassSetItem::Union(union) => {
                if self.may_be_decomposed {
                    union.items.dedup_by(|next, previous| self.join(previous, next));
                }
                union.items.iter_mut().for_each(|item| self.item(item, is_excluded));
            }
            ClassSetItem::Range(range) => {
                let ends = [range.start.c, range.end.c];
                self.names_carriage_return |= !is_excluded && ends.contains(&'\r');
            }
            ClassSetItem::Literal(literal) => {
                self.names_carriage_return |= !is_excluded && literal.c == '\r';
                if let Some(c) = raw(literal).and_then(other_form) {
                    let other = ClassSetItem::Literal(Literal { c, ..literal.clone() });
                    let (span, items) = (literal.span, vec![item.clone(), other]);
                    *item = ClassSetItem::Union(regex_syntax::ast::ClassSetUnion { span, items });
                }
            }
            _ => {}
        }
    }

    /// Whether `next` is an accent that has become part of `previous`.
    fn join(&mut self, previous: &mut ClassSetItem, next: &ClassSetItem) -> bool {
        let (letter, is_range) = match previous {
            ClassSetItem::Literal(letter) => (letter, false),
            ClassSetItem::Range(range) => (&mut range.end, true),
            _ => return false,
        };
        let ClassSetItem::Literal(accent) = next else { return false };
        let Some(composed) = raw(letter).zip(raw(accent)).and_then(|(a, b)| compose(a, b)) else {
            return false;
        };
        self.doubtful_accent.get_or_insert(accent.c);
        if !is_range {
            letter.c = composed;
        }
        !is_range
    }
}

/// The character, unless it is written as an escape, which no editor changes.
pub fn raw(literal: &Literal) -> Option<char> {
    (literal.kind == LiteralKind::Verbatim).then_some(literal.c)
}

/// The other character that composing makes of it, as it makes an omega of the ohm sign.
fn other_form(character: char) -> Option<char> {
    let mut composed = character.nfc();
    composed.next().filter(|&first| first != character && composed.next().is_none())
}
