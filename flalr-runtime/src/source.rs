//! One input and the parser that reads it: what its forest and trees refer to.

use alloc::vec::Vec;

use crate::{
    Limit, Parser, Token,
    cost::cost,
    lex::{Lexeme, Scanner, TextScanner, read_typos, split_words},
    tables::{END, Grammar, NONE, Reading, Run, Tables},
    tree::FlatNode,
};

/// An input, with what the lexer learnt about it beside its lexemes.
#[derive(Clone, Debug)]
pub struct Source<'input> {
    /// The parser, with its settings.
    pub parser: Parser,
    /// The text that spans refer to.
    pub text: &'input str,
    /// The lexemes, unless the driver scans the text as it goes.
    pub lexemes: Option<Vec<Lexeme>>,
    /// Readings that the tables do not have, numbered after those that they do.
    pub own_readings: Vec<Reading>,
    /// Whether some tokens are not the lexer's.
    pub has_own_tokens: bool,
    /// What was skipped at a degree below 1. Every tree shares these mistakes.
    pub skipped: Vec<FlatNode>,
    /// Whether its tree has only the nodes that actions need. No user ever sees such a tree.
    pub is_thin: bool,
}

impl<'input> Source<'input> {
    /// A source with no lexemes yet.
    pub fn new(parser: &Parser, text: &'input str) -> Self {
        let parser = parser.clone();
        let (own_readings, skipped) = Default::default();
        Self {
            parser,
            text,
            lexemes: None,
            own_readings,
            has_own_tokens: false,
            skipped,
            is_thin: false,
        }
    }

    /// Text for the grammar's own lexer.
    pub fn from_text(parser: &Parser, text: &'input str) -> Result<Self, Limit> {
        parser.settings.limits.check_input(text.len())?;
        let mut source = Self::new(parser, text);
        if parser.tables().lexer.is_words {
            source.find_lexemes();
            if parser.settings.typo_degree > 0.0 {
                read_typos(&mut source)?;
            }
        }
        Ok(source)
    }

    /// Tokens from the user's lexer. The nth has the nth own reading.
    pub fn from_tokens(
        parser: &Parser,
        text: &'input str,
        tokens: impl IntoIterator<Item = Token>,
    ) -> Result<Self, Limit> {
        let limits = &parser.settings.limits;
        limits.check_input(text.len())?;
        let mut source = Self { has_own_tokens: true, ..Self::new(parser, text) };
        let mut lexemes = Vec::new();
        for token in tokens {
            limits.check_input(token.span.start.max(token.span.end))?;
            limits.check_forest(lexemes.len() * (size_of::<Lexeme>() + size_of::<Reading>()))?;
            lexemes.push(source.own_lexeme(&token));
        }
        source.lexemes = Some(lexemes);
        Ok(source)
    }

    /// Gives `token` the next own reading.
    pub fn own_lexeme(&mut self, token: &Token) -> Lexeme {
        let count = self.grammar().token_count;
        let kind = token.kind.map(|kind| kind.0).filter(|&kind| kind != END && kind < count);
        let kind = kind.filter(|_| token.degree > 0.0);
        let reading = self.add_reading(kind.unwrap_or(END), token.degree);
        Lexeme {
            token: kind.filter(|_| token.degree == 1.0).unwrap_or(NONE),
            readings: Run { start: reading, len: kind.is_some().into() },
            start: token.span.start as u32,
            end: token.span.end.max(token.span.start) as u32,
        }
    }

    /// Adds an own reading and returns its number.
    pub fn add_reading(&mut self, token: u32, degree: f64) -> u32 {
        let number = self.tables().lexer.readings.len() + self.own_readings.len() as u32;
        self.own_readings.push(Reading { token, degree, cost: cost(degree), ..Reading::default() });
        number
    }

    /// The lexemes of the whole input, found now if they were not before.
    pub fn find_lexemes(&mut self) -> &[Lexeme] {
        self.lexemes.get_or_insert_with(|| {
            let (tables, min_degree) = (self.parser.tables(), self.parser.settings.min_degree);
            let lexemes;
            if tables.lexer.is_words {
                (lexemes, self.skipped) = split_words(tables, self.text, min_degree);
            } else {
                let mut scanner = TextScanner::new(tables, self.text, min_degree);
                let all = core::iter::repeat_with(|| scanner.next());
                lexemes = all.take_while(|lexeme| lexeme.token != END).collect();
                self.skipped = scanner.into_skipped();
            }
            lexemes
        })
    }

    /// The byte at which the input ends. Own tokens may come without their text.
    pub fn end(&self) -> u32 {
        let last = self.lexemes.as_ref().and_then(|lexemes| lexemes.last());
        last.map_or(0, |lexeme| lexeme.end).max(self.text.len() as u32)
    }

    /// The same input over another copy of its text.
    pub fn with_text(self, text: &str) -> Source<'_> {
        let Self { parser, lexemes, own_readings, has_own_tokens, skipped, is_thin, .. } = self;
        Source { parser, text, lexemes, own_readings, has_own_tokens, skipped, is_thin }
    }

    /// The parser's tables.
    #[inline(always)]
    pub fn tables(&self) -> &Tables {
        self.parser.tables()
    }

    /// The parser's grammar.
    #[inline(always)]
    pub fn grammar(&self) -> &Grammar {
        &self.tables().grammar
    }

    /// The reading numbered `number`.
    #[inline]
    pub fn reading(&self, number: u32) -> Reading {
        let readings = &self.tables().lexer.readings;
        match number.checked_sub(readings.len()) {
            None => readings.get(number),
            Some(own) => self.own_readings[own as usize],
        }
    }

    /// The lowest degree that a rule or a token can have here.
    pub fn least_degree(&self) -> f64 {
        let tables = self.tables();
        let least = tables.grammar.least_degree.min(tables.lexer.least_degree);
        self.own_readings.iter().fold(least, |least, reading| least.min(reading.degree))
    }
}
