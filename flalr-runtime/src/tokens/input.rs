//! An input before it is parsed.

use alloc::{borrow::Cow, collections::BTreeMap, vec::Vec};
use core::ops::{Deref, DerefMut};

use super::{
    Lexeme, Scanner, Sorter, TextScanner,
    matchers::{self, Extent},
    phrases::join_phrases,
    read_typos, split_words, too_many_lexemes,
};
use crate::{
    base::{Limit, Token},
    source::{Setup, Skip, Source},
    tables::{END, NONE, Reading, Run},
};

/// A [`Source`] with where its tokens come from. Trees keep only the source.
#[derive(Clone, Debug)]
pub struct Input<'input> {
    /// The text and its readings.
    pub source: Source<'input>,
    /// The lexemes, unless the driver scans the text as it goes.
    pub lexemes: Option<Vec<Lexeme>>,
    /// In word input, the phrases and words that could stand in the place of some of `lexemes`.
    pub rivals: Vec<Lexeme>,
    /// Whether some tokens are not the lexer's.
    pub has_own_tokens: bool,
}

/// Settles on one split of a text that a dynamic lexer could split in many ways.
pub struct Splitter(pub fn(&Source<'_>) -> Split);

/// Lexemes, and what is skipped between them at a degree below 1.
pub type Split = (Vec<Lexeme>, Vec<Skip>);

impl<'input> Input<'input> {
    /// An input with no lexemes yet.
    pub fn new(setup: &Setup, text: &'input str) -> Self {
        Self {
            source: Source::new(setup, text),
            lexemes: None,
            rivals: Vec::new(),
            has_own_tokens: false,
        }
    }

    /// Text for the grammar's own lexer.
    pub fn from_text(setup: &Setup, text: &'input str) -> Result<Self, Limit> {
        setup.settings.limits.check_input(text.len())?;
        let mut input = Self::new(setup, text);
        let lexed = matchers::lex(&mut input, 0..text.len(), Extent::Whole).transpose()?;
        input.lexemes = lexed.map(|lexed| lexed.lexemes);
        if setup.tables().lexer.is_words {
            input.find_lexemes_within_limit()?;
            if setup.tables().lexer.has_phrases {
                join_phrases(&mut input)?;
            }
            if setup.settings.typo_degree > 0.0 {
                read_typos(&mut input)?;
            }
        }
        Ok(input)
    }

    /// Tokens from the user's lexer. The nth has the nth own reading, unless the grammar has a `~`.
    pub fn from_tokens(
        setup: &Setup,
        text: &'input str,
        tokens: impl IntoIterator<Item = Token>,
    ) -> Result<Self, Limit> {
        let limits = &setup.settings.limits;
        limits.check_input(text.len())?;
        let mut input = Self { has_own_tokens: true, ..Self::new(setup, text) };
        let mut lexemes = Vec::new();
        for token in tokens {
            limits.check_input(token.span.start.max(token.span.end))?;
            limits.check_forest(lexemes.len() * (size_of::<Lexeme>() + size_of::<Reading>()))?;
            let follows_at_once =
                lexemes.last().map_or(0, |last: &Lexeme| last.end as usize) == token.span.start;
            let lexeme = input.own_lexeme(&token);
            lexemes.push(if follows_at_once { input.or_tight(lexeme) } else { lexeme });
        }
        input.lexemes = Some(lexemes);
        Ok(input)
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

    /// `lexeme`, which has the last own reading, with that of its token with `~` as well.
    fn or_tight(&mut self, lexeme: Lexeme) -> Lexeme {
        let Some(Reading { token, degree, .. }) =
            lexeme.readings.indices().next().map(|it| self.reading(it))
        else {
            return lexeme;
        };
        let Some(tight) = self.tables().lexer.dynamic.tight(token) else { return lexeme };
        self.add_reading(tight, degree);
        Lexeme { token: NONE, readings: Run { len: 2, ..lexeme.readings }, ..lexeme }
    }

    /// Takes rivals in the place of lexemes, if that splits the text as `meant` does.
    pub(crate) fn choose_rivals(&mut self, meant: &[Lexeme]) {
        if self.rivals.is_empty() {
            return;
        }
        let span = |lexeme: &Lexeme| (lexeme.start, lexeme.end);
        let all = self.lexemes.iter().flatten().chain(&self.rivals);
        let all: BTreeMap<_, _> = all.map(|lexeme| (span(lexeme), *lexeme)).collect();
        let chosen = meant.iter().map(|lexeme| all.get(&span(lexeme)).copied());
        self.lexemes = chosen.collect::<Option<_>>().or(self.lexemes.take());
    }

    /// The lexemes of the whole input, found now if they were not before.
    pub fn find_lexemes(&mut self) -> &[Lexeme] {
        self.find_first_lexemes(usize::MAX)
    }

    /// The same, unless they would outgrow the limit on memory.
    pub fn find_lexemes_within_limit(&mut self) -> Result<(), Limit> {
        let limits = self.settings().limits;
        limits.check_forest(size_of_val(self.find_first_lexemes(too_many_lexemes(&limits))))
    }

    fn find_first_lexemes(&mut self, most: usize) -> &[Lexeme] {
        self.lexemes.get_or_insert_with(|| {
            if let Some(link) = self.source.tables().lexer.dynamic.splitter {
                let lexemes;
                (lexemes, self.source.skipped) = link.get::<Splitter>().0(&self.source);
                return lexemes;
            }
            let Source { setup, text, skipped, .. } = &mut self.source;
            let (tables, min_degree) = (setup.tables(), setup.settings.min_degree);
            debug_assert!(tables.lexer.matchers.list.is_empty(), "`from_text` runs the matchers");
            let lexemes;
            if tables.lexer.is_words {
                let mut sorter = Sorter::new(tables, min_degree);
                lexemes = split_words(text, most, &mut sorter, &mut |_, _, meaning| meaning);
                *skipped = sorter.skipped;
            } else {
                let mut scanner = TextScanner::new(tables, text, min_degree);
                let all = core::iter::repeat_with(|| scanner.next()).take(most);
                lexemes = all.take_while(|lexeme| lexeme.token != END).collect();
                *skipped = scanner.into_skipped();
            }
            lexemes
        })
    }

    /// The lexemes one at a time, for work that may not need them all.
    pub(crate) fn scan(&self) -> impl Iterator<Item = Lexeme> {
        let mut scanner = TextScanner::new(self.tables(), self.text, self.settings().min_degree);
        let splitter = self.tables().lexer.dynamic.splitter;
        let split = || splitter.map(|link| Cow::Owned(link.get::<Splitter>().0(self).0));
        let (listed, mut indices) =
            (self.lexemes.as_deref().map(Cow::Borrowed).or_else(split), 0..);
        core::iter::from_fn(move || match &listed {
            Some(listed) => listed.get(indices.next()?).copied(),
            None => Some(scanner.next()).filter(|lexeme| lexeme.token != END),
        })
    }

    /// The same as a reader would count them. The text scanner gives up one character at a time;
    /// here a run of unknown characters is one lexeme.
    pub(crate) fn scan_as_read(&self) -> impl Iterator<Item = Lexeme> {
        let has_runs = !self.has_own_tokens && !self.tables().lexer.is_words;
        let is_unknown = move |lexeme: &Lexeme| has_runs && lexeme.readings.len == 0;
        let mut lexemes = self.scan().peekable();
        core::iter::from_fn(move || {
            let mut run = lexemes.next()?;
            while is_unknown(&run)
                && let Some(next) = lexemes.next_if(|it| is_unknown(it) && it.start == run.end)
            {
                run.end = next.end;
            }
            Some(run)
        })
    }

    /// The byte at which the input ends. Own tokens may come without their text.
    pub fn end(&self) -> u32 {
        let last = self.lexemes.as_ref().and_then(|lexemes| lexemes.last());
        last.map_or(0, |lexeme| lexeme.end).max(self.text.len() as u32)
    }

    /// The same input over another copy of its text.
    pub fn with_text(self, text: &str) -> Input<'_> {
        let Self { source, lexemes, rivals, has_own_tokens } = self;
        Input { source: source.with_text(text), lexemes, rivals, has_own_tokens }
    }
}

impl<'input> Deref for Input<'input> {
    type Target = Source<'input>;

    #[inline(always)]
    fn deref(&self) -> &Source<'input> {
        &self.source
    }
}

impl DerefMut for Input<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.source
    }
}
