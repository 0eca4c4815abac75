//! Bracketed text to trees.

use std::borrow::Cow;

use flalr_gen::{decode::composed, diagnostics::Diagnostic, ir::Place};

use super::{
    ROOT,
    tree::{BracketTree, Builder},
};

/// How the lines between trees begin: comments, the headers of Penn Treebank files, and SGML.
const REMARKS: [&str; 5] = ["#", ";", "%", "*x*", "<"];

/// Whether the first thing in `text` is a tree, or would be if this were not UTF-16 misread.
pub fn starts_with_tree(text: &str) -> bool {
    let text = if text.contains('\0') { text.replace('\0', "").into() } else { Cow::from(text) };
    skip_remarks(&text).starts_with('(')
}

/// The trees of `text`, which is the source numbered `source`.
pub fn trees(text: &str, source: u32) -> Result<Vec<BracketTree>, Diagnostic> {
    let mut reader = Reader { text, source, rest: skip_remarks(text) };
    let mut trees = Vec::new();
    while !reader.rest.is_empty() {
        trees.push(reader.tree()?);
        reader.rest = skip_remarks(reader.rest);
    }
    Ok(trees)
}

fn skip_remarks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if !REMARKS.iter().any(|remark| text.starts_with(remark)) {
            return text;
        }
        text = tree_after_tags(text)
            .unwrap_or_else(|| text.trim_start_matches(|character| character != '\n'));
    }
}

/// The tree that follows SGML tags on the first line of `text`, as in `<s id=1> (S …) </s>`.
fn tree_after_tags(mut text: &str) -> Option<&str> {
    while text.starts_with('<') {
        let (is_comment, mut is_quoted) = (text.starts_with("<!--"), false);
        let mut line = text.char_indices().take_while(|&(_, character)| character != '\n');
        let (end, _) = line.find(|&(at, character)| {
            is_quoted ^= character == '"';
            character == '>' && if is_comment { text[..at].ends_with("--") } else { !is_quoted }
        })?;
        text = text[end + 1..].trim_start_matches([' ', '\t']);
    }
    text.starts_with('(').then_some(text)
}

struct Reader<'a> {
    text: &'a str,
    source: u32,
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn tree(&mut self) -> Result<BracketTree, Diagnostic> {
        let first = self.here();
        if !self.rest.starts_with('(') {
            return Err(match self.rest.starts_with(')') {
                true => Diagnostic::new(first, "unbalanced brackets: this one closes nothing"),
                false => Diagnostic::new(first, "expected a tree, as in `(S (NP it) (VP rains))`")
                    .help("if this is part of the tree before it, that has a `)` too many"),
            });
        }
        let unclosed = || Diagnostic::new(first, "unbalanced brackets: this tree is never closed");
        let mut builder = Builder::default();
        loop {
            let bracket = self.here();
            if self.eat('(') {
                let label = self.atom(ends_label);
                let begins_line = self.text[..bracket.start as usize].ends_with('\n');
                let is_root = label.is_empty() || label == ROOT || label == "TOP";
                if is_root && begins_line && builder.root().is_some() {
                    return Err(unclosed().label(bracket, "the next tree starts here"));
                } else if !label.is_empty() {
                    builder.open(&label);
                } else if builder.root().is_none() {
                    builder.open(ROOT);
                } else if !self.eat(')') {
                    return Err(Diagnostic::new(bracket, "this bracket has no label")
                        .help("if it starts a tree, the tree before it lacks a `)`"));
                }
            } else if self.eat(')') {
                builder.close();
                if builder.root().is_none() {
                    return Ok(builder.take());
                }
            } else if self.rest.is_empty() {
                return Err(unclosed());
            } else {
                builder.word(&self.atom(ends_word));
            }
        }
    }

    /// The next character.
    fn here(&self) -> Place {
        let len = self.rest.chars().next().map_or(0, char::len_utf8);
        Place::of(self.source, self.text, &self.rest[..len])
    }

    fn eat(&mut self, bracket: char) -> bool {
        self.rest.strip_prefix(bracket).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    /// A label or a word; empty before a bracket.
    fn atom(&mut self, is_end: fn(char) -> bool) -> Cow<'a, str> {
        let (atom, len) = quoted(self.rest).unwrap_or_else(|| {
            let atom = self.rest.split(is_end).next().unwrap_or_default().trim_end();
            (composed(atom), atom.len())
        });
        self.rest = self.rest[len..].trim_start();
        atom
    }
}

fn ends_label(character: char) -> bool {
    character.is_whitespace() || matches!(character, '(' | ')')
}

/// As in evalb, a no-break space or another wide blank does not split a word.
fn ends_word(character: char) -> bool {
    character.is_ascii() && ends_label(character)
}

/// The word at the start of `text` and its length there, if it is in the quotes that a parse puts
/// round a word with a bracket or a quote. Any other quote is a character like the rest.
fn quoted(text: &str) -> Option<(Cow<'_, str>, usize)> {
    let mut characters = text.strip_prefix('"')?.chars();
    let mut word = String::new();
    loop {
        match characters.next().filter(|character| !character.is_whitespace())? {
            '"' => break,
            '\\' => word.push(characters.next().filter(|escaped| matches!(escaped, '"' | '\\'))?),
            character => word.push(character),
        }
    }
    let after = characters.as_str();
    let is_quoted = word.contains(|c| "()[]{}\"".contains(c)) && after.starts_with(ends_label);
    is_quoted.then(|| (composed(&word).into_owned().into(), text.len() - after.len()))
}
