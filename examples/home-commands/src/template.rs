//! Reads a template such as `<turn> (on;[the] light[s]) in {area}`.

use std::{cell::Cell, iter::Peekable};

/// Past this, an expansion rule is taken to use itself.
const MOST_DEPTH: usize = 64;
/// Expansion rules can double a template's size at each level.
const MOST_PARTS: usize = 100_000;
/// What flalr allows.
const MOST_IN_ANY_ORDER: usize = 12;

#[derive(Clone)]
pub enum Part {
    Blank,
    /// Text without blanks. It may be only a piece of a word.
    Text(String),
    /// `{list}` or `{list:slot}`
    Slot {
        list: String,
        slot: String,
    },
    Sequence(Vec<Part>),
    /// `(a|b)`, or `[a|b]` with an empty sequence as the last choice.
    Choice(Vec<Part>),
    /// `(a;b)`
    AnyOrder(Vec<Part>),
}

/// What the names in a template mean.
pub trait Names {
    fn rule(&self, name: &str) -> Option<&str>;
    fn has_list(&self, name: &str) -> bool;
}

/// `template`, with its expansion rules put in their places.
pub fn parse(template: &str, names: &dyn Names) -> Result<Part, String> {
    Reader::new(template, names, &Cell::new(0)).alternatives(None, 0)
}

struct Reader<'a> {
    template: &'a str,
    /// The characters, each with its column.
    rest: Peekable<std::iter::Zip<std::ops::RangeFrom<usize>, std::str::Chars<'a>>>,
    names: &'a dyn Names,
    parts_read: &'a Cell<usize>,
}

impl<'a> Reader<'a> {
    fn new(template: &'a str, names: &'a dyn Names, parts_read: &'a Cell<usize>) -> Self {
        Self { template, rest: (1..).zip(template.chars()).peekable(), names, parts_read }
    }

    fn fault(&self, column: usize, message: &str) -> String {
        format!("column {column}: {message}\n  {}\n  {:>column$}", self.template, "^")
    }

    /// Reads up to the bracket that closes `opener`, or else to the end.
    fn alternatives(
        &mut self,
        opener: Option<(usize, char)>,
        depth: usize,
    ) -> Result<Part, String> {
        let (mut parts, mut separator) = (vec![self.sequence(depth)?], None);
        loop {
            match (self.rest.next(), opener) {
                (None, None)
                | (Some((_, ')')), Some((_, '(')))
                | (Some((_, ']')), Some((_, '['))) => {
                    break;
                }
                (None, Some((column, _))) => return Err(self.fault(column, "this is never closed")),
                (Some((column, sign @ ('|' | ';'))), _) => {
                    if separator.replace(sign).is_some_and(|other| other != sign) {
                        return Err(self.fault(column, "`|` and `;` need brackets of their own"));
                    }
                    parts.push(self.sequence(depth)?);
                }
                (Some((column, _)), _) => return Err(self.fault(column, "this closes nothing")),
            }
        }
        if separator == Some(';') && parts.len() > MOST_IN_ANY_ORDER {
            let message = format!("more than {MOST_IN_ANY_ORDER} parts come in any order");
            return Err(self.fault(opener.map_or(1, |(column, _)| column), &message));
        }
        let part = if separator == Some(';') { vec![Part::AnyOrder(parts)] } else { parts };
        let nothing = matches!(opener, Some((_, '['))).then_some(Part::Sequence(Vec::new()));
        Ok(Part::Choice(part.into_iter().chain(nothing).collect()))
    }

    fn sequence(&mut self, depth: usize) -> Result<Part, String> {
        let mut parts = Vec::new();
        while let Some((column, next)) = self.rest.next_if(|&(_, next)| !"|;)]}>".contains(next)) {
            self.parts_read.set(self.parts_read.get() + 1);
            if depth > MOST_DEPTH || self.parts_read.get() > MOST_PARTS {
                return Err(self.fault(column, "this nests too deep or grows too large"));
            }
            match next {
                '(' | '[' => parts.push(self.alternatives(Some((column, next)), depth + 1)?),
                '<' => parts.push(self.rule(column, depth)?),
                '{' => parts.push(self.slot(column)?),
                _ if next.is_whitespace() => parts.push(Part::Blank),
                _ => {
                    let escaped = (next == '\\').then(|| self.rest.next()).flatten();
                    let next = escaped.map_or(next, |(_, escaped)| escaped);
                    match parts.last_mut() {
                        Some(Part::Text(text)) => text.push(next),
                        _ => parts.push(Part::Text(next.into())),
                    }
                }
            }
        }
        Ok(Part::Sequence(parts))
    }

    fn rule(&mut self, column: usize, depth: usize) -> Result<Part, String> {
        let name = self.name(column, '>')?;
        let body = self.names.rule(&name);
        let body =
            body.ok_or_else(|| self.fault(column, &format!("no rule is called `{name}`")))?;
        let part = Reader::new(body, self.names, self.parts_read).alternatives(None, depth + 1);
        part.map_err(|fault| {
            let step = format!("column {column}, in `<{name}>`, ");
            // A rule that uses itself is named once.
            if fault.contains(&step) { fault } else { step + &fault }
        })
    }

    fn slot(&mut self, column: usize) -> Result<Part, String> {
        let name = self.name(column, '}')?;
        let (list, slot) = name.split_once(':').unwrap_or((&name, &name));
        if !self.names.has_list(list) {
            return Err(self.fault(column, &format!("no list is called `{list}`")));
        }
        Ok(Part::Slot { list: list.into(), slot: slot.into() })
    }

    fn name(&mut self, column: usize, closer: char) -> Result<String, String> {
        let mut name = String::new();
        loop {
            match self.rest.next() {
                Some((_, next)) if next == closer => return Ok(name.trim().into()),
                Some((_, next)) if !"<{".contains(next) => name.push(next),
                _ => return Err(self.fault(column, "this is never closed")),
            }
        }
    }
}

/// The most ways to write one word.
const MOST_FORMS: usize = 10_000;

/// Every way to write `parts` without a choice, with the pieces of each word joined. So `light[s]`
/// gives whole words, which a typo can be told from.
pub fn forms(parts: &[Part]) -> Result<Vec<Vec<Part>>, String> {
    let mut starts = vec![Vec::new()];
    for part in parts {
        let ends = match part {
            Part::Sequence(parts) => forms(parts)?,
            Part::Choice(choices) => {
                let each = choices.iter().map(|choice| forms(std::slice::from_ref(choice)));
                each.collect::<Result<Vec<_>, _>>()?.concat()
            }
            _ => vec![vec![part.clone()]],
        };
        if starts.len() * ends.len() > MOST_FORMS {
            return Err(format!("parts with no blank between them have over {MOST_FORMS} forms"));
        }
        starts = starts.iter().flat_map(|start| ends.iter().map(|end| join(start, end))).collect();
    }
    Ok(starts)
}

fn join(start: &[Part], end: &[Part]) -> Vec<Part> {
    match (start, end) {
        ([start @ .., Part::Text(left)], [Part::Text(right), end @ ..]) => {
            [start, &[Part::Text(format!("{left}{right}"))], end].concat()
        }
        _ => [start, end].concat(),
    }
}
