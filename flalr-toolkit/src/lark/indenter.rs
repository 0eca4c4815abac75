//! Lark's `Indenter`.

use flalr_gen::ir::{Indentation, Lark};
use flalr_runtime::tokens::Lexeme;

use super::parse::{Halt, LarkParse};

pub struct Indenter {
    newline: u32,
    indent: u32,
    dedent: u32,
    /// What each token adds to the depth of brackets.
    bracket_changes: Vec<isize>,
    tab_len: usize,
    /// Whether the post-lexer is not known, and only taken to be an `Indenter`.
    is_guess: bool,
}

impl Indenter {
    pub fn new(of: &Indentation, lark: &Lark) -> Self {
        let mut bracket_changes = vec![0; lark.token_names.len()];
        for [opener, closer] in &of.brackets {
            (bracket_changes[opener.0 as usize], bracket_changes[closer.0 as usize]) = (1, -1);
        }
        let (newline, indent, dedent) = (of.newline.0, of.indent.0, of.dedent.0);
        let (tab_len, is_guess) = (lark.tab_len.unwrap_or(8), lark.tab_len.is_none());
        Self { newline, indent, dedent, bracket_changes, tab_len, is_guess }
    }

    /// Feeds `parse` its whole text.
    pub fn run(&self, parse: &mut LarkParse<'_, '_>) -> Result<(), Halt> {
        // The depths of the open blocks, and that of the brackets.
        let (mut blocks, mut brackets) = (Vec::new(), 0);
        let mut end = 0;
        while let Some(lexeme) = parse.lex()? {
            end = lexeme.end;
            if lexeme.token != self.newline {
                parse.shift(lexeme)?;
                brackets += self.bracket_changes[lexeme.token as usize];
                continue;
            }
            if brackets > 0 {
                continue;
            }
            parse.shift(lexeme)?;
            let Some(depth) = self.depth(&parse.text[lexeme.start as usize..end as usize]) else {
                continue;
            };
            if depth > blocks.last().copied().unwrap_or(0) {
                blocks.push(depth);
                parse.shift(Lexeme::plain(self.indent, end, end))?;
            }
            while blocks.pop_if(|open| depth < *open).is_some() {
                self.close_block(parse, end)?;
            }
            if depth != blocks.last().copied().unwrap_or(0) {
                return Err(Halt::At(Lexeme::misaligned(self.dedent, end)));
            }
        }
        blocks.iter().try_for_each(|_| self.close_block(parse, end))
    }

    fn close_block(&self, parse: &mut LarkParse<'_, '_>, at: u32) -> Result<(), Halt> {
        parse.shift(Lexeme::plain(self.dedent, at, at))?;
        // Where nothing else can follow a block, its post-lexer must be one that ends a line there.
        if self.is_guess && parse.expected().eq([self.newline]) {
            parse.shift(Lexeme::plain(self.newline, at, at))?;
        }
        Ok(())
    }

    /// The depth of the line after the last line break in `newline`.
    fn depth(&self, newline: &str) -> Option<usize> {
        let width = |byte| match byte {
            b' ' => 1,
            b'\t' => self.tab_len,
            _ => 0,
        };
        Some(newline.rsplit_once('\n')?.1.bytes().map(width).fold(0, usize::saturating_add))
    }
}
