//! JSON as a typed value, as a syntax tree, and as an outline by which trees of different types are compared.

use std::borrow::Cow;

/// A JSON value with its numbers converted and its strings unescaped.
#[derive(Debug, PartialEq)]
pub enum Json<'i> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'i, str>),
    Array(Vec<Json<'i>>),
    Object(Vec<Member<'i>>),
}

pub type Member<'i> = (Cow<'i, str>, Json<'i>);

/// The value of a number token.
#[inline]
pub fn number(token: &str) -> f64 {
    token.parse().expect("the lexer matched a number")
}

/// The value of a string token, borrowed unless it holds an escape.
#[inline]
pub fn string(token: &str) -> Cow<'_, str> {
    let body = &token[1..token.len() - 1];
    if body.contains('\\') { Cow::Owned(unescape(body)) } else { Cow::Borrowed(body) }
}

fn unescape(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some(backslash) = rest.find('\\') {
        text.push_str(&rest[..backslash]);
        rest = &rest[backslash..];
        if rest.starts_with("\\u") {
            let units = std::iter::from_fn(|| {
                let (digits, after) = rest.strip_prefix("\\u")?.split_at(4);
                rest = after;
                u16::from_str_radix(digits, 16).ok()
            });
            text.extend(
                char::decode_utf16(units)
                    .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)),
            );
        } else {
            text.push(match rest.as_bytes()[1] {
                b'b' => '\u{8}',
                b'f' => '\u{c}',
                b'n' => '\n',
                b'r' => '\r',
                b't' => '\t',
                itself => char::from(itself),
            });
            rest = &rest[2..];
        }
    }
    text + rest
}

/// The cheapest tree for a peer that has no tree type of its own: no spans, no punctuation, nothing converted.
#[derive(Clone, Debug)]
pub enum Syntax<'i> {
    Scalar(&'i str),
    Array(Vec<Syntax<'i>>),
    Object(Vec<(&'i str, Syntax<'i>)>),
}

/// One step of a walk over a JSON tree. Two trees are equal if their outlines are.
#[derive(Debug, PartialEq)]
pub enum Step<'i> {
    Array,
    Object,
    /// The end of the innermost array or object.
    End,
    /// A key or a scalar, as written.
    Scalar(&'i str),
}

impl<'i> Step<'i> {
    /// The step that a token stands for. Punctuation has none: nesting must come from a tree's own nodes.
    pub fn of_token(text: &'i str) -> Option<Self> {
        (!matches!(text, "[" | "]" | "{" | "}" | "," | ":")).then_some(Step::Scalar(text))
    }
}

impl<'i> Syntax<'i> {
    pub fn outline(&self) -> Vec<Step<'i>> {
        let mut steps = Vec::new();
        self.trace(&mut steps);
        steps
    }

    fn trace(&self, steps: &mut Vec<Step<'i>>) {
        match self {
            Syntax::Scalar(text) => return steps.push(Step::Scalar(text)),
            Syntax::Array(elements) => {
                steps.push(Step::Array);
                elements.iter().for_each(|element| element.trace(steps));
            }
            Syntax::Object(members) => {
                steps.push(Step::Object);
                for (key, value) in members {
                    steps.push(Step::Scalar(key));
                    value.trace(steps);
                }
            }
        }
        steps.push(Step::End);
    }
}
