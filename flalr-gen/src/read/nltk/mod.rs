//! NLTK's `.cfg` and `.pcfg`.
//!
//! Whatever NLTK reads means the same here. Beyond that, a comment may follow a rule, the arrow
//! needs no space before it, and a probability may have an exponent, and the file may be
//! [`printed`].

mod printed;

use flalr_runtime::Algebra;

use self::printed::{Printed, python_string};
use super::{Degrees, curly_closing_quote, curly_quote, word_grammar::WordGrammar};
use crate::{
    diagnostics::Diagnostic,
    ir::{Cfg, NonterminalId, Place, Rule, Symbol},
};

/// Reads a grammar whose rules have probabilities in the range `degrees`, or have none.
pub fn read(text: &str, source: u32, degrees: Option<Degrees>) -> Result<Cfg, Diagnostic> {
    let algebra = if degrees.is_some() { Algebra::Product } else { Algebra::Min };
    let (printed, mut grammar) = (Printed::recognise(text), WordGrammar::new(algebra));
    let (start, offset) = printed.as_ref().map_or((None, 0), |it| (it.start, it.offset));
    let mut start = start.map(|name| grammar.nonterminal(name, Place::of(source, text, name)));
    let mut reader = Reader { text, source, offset, degrees, printed, grammar };
    while reader.offset < text.len() {
        if reader.eat("%") {
            start = Some(reader.start()?);
        } else if !reader.is_at_line_end() && !reader.is_at_comment_line() {
            reader.production()?;
        }
        reader.offset += reader.rest().find('\n').map_or(reader.rest().len(), |end| end + 1);
    }
    Ok(reader.grammar.finish(start, degrees))
}

struct Reader<'a> {
    text: &'a str,
    source: u32,
    offset: usize,
    degrees: Option<Degrees>,
    printed: Option<Printed<'a>>,
    grammar: WordGrammar<'a>,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// Passes blanks, and each line break that a backslash continues.
    fn skip_blanks(&mut self) {
        let is_blank = |character: char| character.is_whitespace() && character != '\n';
        let mut rest = self.rest().trim_start_matches(is_blank);
        while let Some(after) = rest.strip_prefix('\\').map(|r| r.trim_start_matches(is_blank))
            && (after.is_empty() || after.starts_with('\n'))
        {
            rest = after.get(1..).unwrap_or(after).trim_start_matches(is_blank);
        }
        self.offset = self.text.len() - rest.len();
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.skip_blanks();
        self.rest().starts_with(prefix) && self.take(prefix.len()).0 == prefix
    }

    fn take(&mut self, length: usize) -> (&'a str, Place) {
        let range = self.offset..self.offset + length;
        self.offset = range.end;
        (&self.text[range.clone()], Place::new(self.source, range))
    }

    fn is_at_line_end(&mut self) -> bool {
        self.skip_blanks();
        self.rest().is_empty() || self.is_at(['\n', '#'])
    }

    /// Whether one of `marks` comes next, and does not start a name.
    fn is_at<const N: usize>(&self, marks: [char; N]) -> bool {
        self.rest().starts_with(marks) && self.printed_name_length().is_none()
    }

    fn printed_name_length(&self) -> Option<usize> {
        self.printed.as_ref()?.name_length(self.rest())
    }

    /// Where `#` is a name, a line that starts with it is a rule only if an arrow follows.
    fn is_at_comment_line(&self) -> bool {
        self.rest().starts_with('#') && self.rest().split_whitespace().nth(1) != Some("->")
    }

    fn fault(&self, message: &str, help: &str) -> Diagnostic {
        let found = self.rest().chars().next().filter(|&found| found != '\n');
        let end = self.offset + found.map_or(0, char::len_utf8);
        let place = Place::new(self.source, self.offset..end);
        let curly = found.and_then(|found| curly_quote(found, place));
        curly.unwrap_or_else(|| Diagnostic::new(place, message).help(help))
    }

    fn start(&mut self) -> Result<NonterminalId, Diagnostic> {
        let help = "the only directive in this format is `%start Name`";
        if !self.eat("start") {
            return Err(self.fault("unknown directive", help));
        }
        self.skip_blanks();
        let (name, place) = self.take(self.name_length()?);
        if !self.is_at_line_end() {
            return Err(self.fault("expected the end of the line", help));
        }
        Ok(self.grammar.nonterminal(name, place))
    }

    fn name_length(&self) -> Result<usize, Diagnostic> {
        let length =
            self.printed_name_length().unwrap_or_else(|| ordinary_name_length(self.rest()));
        if length == 0 {
            return Err(self.fault(
                "expected a nonterminal",
                "a rule is `Name -> symbols | symbols` on one line, with its words in quotes; \
                 a `\\` at the end of a line continues it",
            ));
        }
        Ok(length)
    }

    fn production(&mut self) -> Result<(), Diagnostic> {
        let (start, length) = (self.offset, self.name_length()?);
        let (mut name, mut place) = self.take(length);
        if !self.eat("->") {
            let Some(arrow) = name.find("->") else {
                return Err(self.features().unwrap_or_else(|| {
                    self.fault("expected `->`", "a rule is `Name -> symbols | symbols`")
                }));
            };
            self.offset = start;
            (name, place) = self.take(arrow);
            self.eat("->");
        }
        let lhs = self.grammar.nonterminal(name, place);
        loop {
            self.alternative(lhs, place)?;
            if !self.eat("|") {
                return Ok(());
            }
        }
    }

    fn alternative(&mut self, lhs: NonterminalId, lhs_place: Place) -> Result<(), Diagnostic> {
        // As in NLTK, an alternative that lacks its probability has 0.
        let degree = if self.degrees.is_some() { 0.0 } else { 1.0 };
        let mut rule = Rule { degree, ..Rule::new(lhs, Vec::new(), lhs_place) };
        self.skip_blanks();
        let start = self.offset;
        while !self.is_at_line_end() && !self.is_at(['|']) {
            if self.rest().starts_with('[') {
                rule.degree = self.probability()?;
            } else {
                rule.rhs.push(self.symbol()?);
            }
            rule.place = Place::new(self.source, start..self.offset);
        }
        self.grammar.cfg.rules.push(rule);
        Ok(())
    }

    fn symbol(&mut self) -> Result<Symbol, Diagnostic> {
        let Some(quote) = self.rest().chars().next().filter(|_| self.is_at(['"', '\''])) else {
            let (name, place) = self.take(self.name_length()?);
            return Ok(Symbol::Nonterminal(self.grammar.nonterminal(name, place)));
        };
        if let Some((word, length)) = self.printed.as_ref().and_then(|_| python_string(self.rest()))
        {
            let (_, place) = self.take(length);
            return Ok(self.grammar.word(&word, place));
        }
        let (word, place) = self.enclosed(quote)?;
        Ok(self.grammar.word(word, place))
    }

    /// What lies between the character at the cursor and the next `close` on its line.
    fn enclosed(&mut self, close: char) -> Result<(&'a str, Place), Diagnostic> {
        let inner = &self.rest()[1..];
        let length = inner.find([close, '\n']).filter(|&end| inner[end..].starts_with(close));
        let length = length.ok_or_else(|| {
            curly_closing_quote(self.source, self.text, inner).unwrap_or_else(|| {
                self.fault("this is never closed", &format!("end it with `{close}`"))
            })
        })?;
        Ok((&inner[..length], self.take(length + 2).1))
    }

    fn probability(&mut self) -> Result<f64, Diagnostic> {
        if let Some(fault) = self.features() {
            return Err(fault);
        }
        let degrees = self.degrees.ok_or_else(|| {
            self.fault("a `.cfg` grammar has no probabilities", "name the file `.pcfg`")
        })?;
        let (number, place) = self.enclosed(']')?;
        degrees.parse(number.trim(), place)
    }

    fn features(&self) -> Option<Diagnostic> {
        let inner = self.rest().strip_prefix('[')?;
        inner.starts_with(|c: char| c.is_alphabetic() || c == '+').then(|| {
            self.fault("this is a feature grammar, which is not supported", super::FEATURES_HELP)
        })
    }
}

/// The length of the name that NLTK reads at the start of `text`, or 0.
fn ordinary_name_length(text: &str) -> usize {
    let can_start = |c: char| c.is_alphanumeric() || matches!(c, '_' | '/');
    let can_follow = |c| can_start(c) || "^<>-".contains(c) || unicode_ident::is_xid_continue(c);
    if text.starts_with(can_start) {
        text.find(|c| !can_follow(c)).unwrap_or(text.len())
    } else {
        0
    }
}
