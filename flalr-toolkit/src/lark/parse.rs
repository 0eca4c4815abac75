//! One run of Lark's LALR parser.

use std::{fmt, ops::Range, sync::Arc};

use flalr_gen::ir::LarkTerminal;
use flalr_runtime::{
    Limit, Parser, Rejection, Tree,
    rejection::Stop,
    source::Source,
    tables::END,
    tokens::{Input, Lexeme},
    tree::FlatNode,
};

use super::{Lalr, lexer::Scanner, table::Action};

/// The most nodes that room is made for at a time, so that limits are looked at often.
const MOST_ROOM: usize = 1 << 20;

/// Why a parse cannot go on.
pub enum Halt {
    At(Lexeme),
    Limit(Limit),
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// A parse as by Lark's LALR parser, with the caller's post-lexer between its lexer and its table.
///
/// ```
/// use flalr_gen::{Format, Grammar, LarkOptions, Options};
///
/// let rules = "start: WORD _STOP\n%import common.WORD\n%declare _STOP";
/// let options = Options::new().lark(LarkOptions::new().post_lexer(["WORD"]));
/// let grammar = Grammar::from_text_with("g.lark", rules, Format::Lark, &options)?;
/// let parser = flalr_toolkit::EngineParser::new(&grammar)?;
/// let mut parse = parser.lark_parse("hello").unwrap()?;
/// while let Some((terminal, span)) = parse.next_terminal()? {
///     parse.feed(terminal, span)?;
/// }
/// parse.feed("_STOP", 5..5)?;
/// assert_eq!(parse.finish()?.root().children().len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct LarkParse<'parser, 'input> {
    lalr: &'parser Lalr,
    parser: &'parser Parser,
    pub(super) text: &'input str,
    scanner: Scanner<'parser, 'input>,
    /// The state on top of the stack.
    state: u32,
    /// For each symbol on the stack, the state beneath it and the index of its first node.
    frames: Vec<(u32, u32)>,
    nodes: Vec<FlatNode>,
    /// The byte at which the last token ends.
    end: u32,
    shifted: usize,
}

impl<'parser, 'input> LarkParse<'parser, 'input> {
    /// Reads the next terminal that the parser can use now, and gives Lark's name for it and its span.
    pub fn next_terminal(&mut self) -> Result<Option<(&'parser str, Range<usize>)>, Rejection> {
        let found = self.scan().map_err(|halt| self.reject(halt))?;
        Ok(found.map(|(terminal, start)| (&*terminal.name, start..self.scanner.position)))
    }

    /// Gives the parser a token of `terminal`. Tokens do not overlap, so whatever of `span` lies
    /// before the end of the last one is cut off.
    pub fn feed(&mut self, terminal: &str, span: Range<usize>) -> Result<(), Rejection> {
        let within = |byte: usize, least: u32| match self.text.is_char_boundary(byte) {
            true => least.max(byte as u32),
            false => least,
        };
        let start = within(span.start, self.end);
        let end = within(span.end, start);
        let shifted = match self.lalr.tokens_by_name.get(terminal) {
            Some(&token) => self.shift(Lexeme::plain(token, start, end)),
            None => Err(Halt::At(Lexeme::unknown(start, end))),
        };
        shifted.map_err(|halt| self.reject(halt))
    }

    /// The tree of the tokens that were fed.
    pub fn finish(mut self) -> Result<Tree<'input>, Rejection> {
        self.accept().map_err(|halt| self.reject(halt))
    }

    pub(crate) fn new(
        lalr: &'parser Lalr,
        parser: &'parser Parser,
        text: &'input str,
    ) -> Result<Self, Limit> {
        parser.settings().limits.check_input(text.len())?;
        Ok(Self {
            lalr,
            parser,
            text,
            scanner: Scanner::new(&lalr.lexer, parser.settings(), text),
            state: parser.setup().entry(),
            frames: Vec::with_capacity(32),
            nodes: Vec::new(),
            end: 0,
            shifted: 0,
        })
    }

    /// Feeds it its whole text, with no post-lexer.
    pub(super) fn run(&mut self) -> Result<(), Halt> {
        while let Some(lexeme) = self.lex()? {
            self.shift(lexeme)?;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn lex(&mut self) -> Result<Option<Lexeme>, Halt> {
        let Some((terminal, start)) = self.scan()? else { return Ok(None) };
        let (start, end) = (start as u32, self.scanner.position as u32);
        let token = terminal.token.ok_or_else(|| Halt::At(Lexeme::unknown(start, end)))?;
        Ok(Some(Lexeme::plain(token.0, start, end)))
    }

    #[inline]
    fn scan(&mut self) -> Result<Option<(&'parser LarkTerminal, usize)>, Halt> {
        let row = self.lalr.table.row(self.state);
        match self.scanner.next(row)? {
            None if self.scanner.position < self.text.len() => Err(Halt::At(self.unwanted()?)),
            found => Ok(found),
        }
    }

    /// What stands where no wanted terminal does.
    #[cold]
    fn unwanted(&mut self) -> Result<Lexeme, Limit> {
        let (position, anything) =
            (self.scanner.position, vec![Action::Doubt; self.lalr.table.row(0).len()]);
        let found = self.scanner.next(&anything)?;
        let end = std::mem::replace(&mut self.scanner.position, position);
        Ok(match found {
            Some((LarkTerminal { token: Some(token), .. }, start)) => {
                Lexeme::plain(token.0, start as u32, end as u32)
            }
            _ => {
                let len = self.text[position..].chars().next().map_or(0, char::len_utf8);
                Lexeme::unknown(position as u32, (position + len) as u32)
            }
        })
    }

    /// Reduces as `lexeme` calls for, and shifts it.
    pub(super) fn shift(&mut self, lexeme: Lexeme) -> Result<(), Halt> {
        let tables = self.parser.tables();
        loop {
            if self.nodes.len() == self.nodes.capacity() {
                self.make_room()?;
            }
            let index = self.nodes.len() as u32;
            match self.lalr.table.row(self.state)[lexeme.token as usize] {
                Action::Shift(_) if lexeme.token == END => return Ok(()),
                Action::Shift(target) => {
                    self.frames.push((self.state, index));
                    self.nodes.push(FlatNode::token(lexeme.token, lexeme.start, lexeme.end));
                    (self.state, self.end, self.shifted) = (target, lexeme.end, self.shifted + 1);
                    return Ok(());
                }
                Action::Reduce(number) => {
                    let rule = tables.grammar.rules.get(number);
                    if rule.rhs.len == 0 {
                        self.frames.push((self.state, index));
                    } else {
                        self.frames.truncate(self.frames.len() + 1 - rule.rhs.len as usize);
                    }
                    let (beneath, first) = self.frames[self.frames.len() - 1];
                    self.nodes.push(match rule.rhs.len {
                        0 => FlatNode::empty(number, self.end, lexeme.start),
                        _ => FlatNode::phrase(number, index + 1 - first, self.end),
                    });
                    self.state = tables.automaton.goto(beneath, rule.lhs);
                }
                Action::Refuse | Action::Doubt => return Err(Halt::At(lexeme)),
            }
        }
    }

    #[cold]
    fn make_room(&mut self) -> Result<(), Limit> {
        self.parser.settings().check(size_of_val(&*self.nodes) + size_of_val(&*self.frames))?;
        self.nodes.reserve_exact(self.nodes.len().max(self.text.len() / 2).clamp(64, MOST_ROOM));
        Ok(())
    }

    pub(super) fn accept(&mut self) -> Result<Tree<'input>, Halt> {
        self.shift(Lexeme::end_of(self.text.len() as u32))?;
        self.parser.settings().check(size_of_val(&*self.nodes))?;
        let source = Arc::new(Source::new(self.parser.setup(), self.text));
        Ok(Tree::new(source, std::mem::take(&mut self.nodes)))
    }

    /// The tokens on which the state has an action.
    pub(super) fn expected(&self) -> impl Iterator<Item = u32> {
        let actions = (0..).zip(self.lalr.table.row(self.state));
        actions.filter(|(_, action)| **action != Action::Refuse).map(|(token, _)| token)
    }

    fn reject(&self, halt: Halt) -> Rejection {
        let found = match halt {
            Halt::At(found) => found,
            Halt::Limit(limit) => return Rejection::over(self.parser.setup(), limit),
        };
        let stop = Stop { tokens_parsed: self.shifted, found, expected: self.expected().collect() };
        Rejection::at(Input::new(self.parser.setup(), self.text), stop)
    }
}

impl fmt::Debug for LarkParse<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LarkParse")
            .field("position", &self.scanner.position)
            .finish_non_exhaustive()
    }
}
