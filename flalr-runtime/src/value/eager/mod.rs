//! `%eager`: values that are built as the plain LR loop reduces, with no tree.
//!
//! The loop takes only actions of degree 1, and only where there is no choice, so what it accepts is
//! the best parse. Anything else makes it give up, and the caller then parses to a tree.
//!
//! All of this is inlined into the generated parser, where the tables and the rules are constants.

mod lr;
mod shortcuts;
mod stack;
mod values;

use alloc::{sync::Arc, vec};
use core::convert::Infallible;

pub use self::{
    stack::{Failure, Phrases, Reduction},
    values::Values,
};
use super::{Graded, Needs, ValueError};
use crate::{
    source::{Setup, Source},
    tables::{Actions, ByteRanges, END, Tables},
    tokens::{
        Coded, InOrder, Input, Lexeme, ListScanner, QuickScanner, QuickText, Scan, TextScanner,
        dynamic::Splits,
    },
    tree::{FlatNode, Tree},
};

/// What an eager parse is given, beside its actions.
#[derive(Clone, Copy)]
pub struct Job<'input> {
    /// The generated tables.
    pub tables: &'static Tables,
    /// An index into the grammar's start symbols.
    pub start: u32,
    /// The rules that do more than pass a value on.
    pub needs: Needs<'static>,
    /// The input.
    pub text: &'input str,
}

/// An input that the loop took to its end.
pub struct Accepted<'input> {
    /// The text of the start symbol.
    pub text: &'input str,
    source: Source<'input>,
}

impl Accepted<'_> {
    /// `value` with the degree and the mistakes of the input, which come from its skips alone.
    pub fn graded<T>(self, value: T) -> Graded<T> {
        let end_marker = vec![FlatNode::token(END, 0, 0)];
        Graded::new(value, &Tree::of_text(Arc::new(self.source), end_marker, false))
    }
}

/// Why the loop did not reach the end.
pub enum Halt<E> {
    /// The input needs the general gear, has a mistake, or is past a limit.
    Stuck,
    /// An action failed.
    Failed(E),
}

/// Runs the action of a reduction. It gives the reduction back, in constants where it knows the rule.
pub trait Reduce<'input, E>: FnMut(Phrases<'_, 'input>, Reduction) -> Result<Reduction, E> {}

impl<'input, E, F> Reduce<'input, E> for F where
    F: FnMut(Phrases<'_, 'input>, Reduction) -> Result<Reduction, E>
{
}

/// A way to find the tokens. The generator picks one, so a program contains no other.
pub trait Lexing {
    /// Takes the loop through the tokens of the job.
    fn run<'input, E>(
        &self,
        job: Job<'input>,
        setup: &Setup,
        reduce: impl Reduce<'input, E>,
    ) -> Result<Accepted<'input>, Halt<E>>;
}

/// The longest match, found as the parse goes by [`scan`], or by generated code that does the same.
pub struct Longest<F>(pub F);

/// The next token from `position` on, if it is easy to find.
#[inline(always)]
pub fn scan(tables: &Tables, bytes: &[u8], position: usize) -> Option<Lexeme> {
    QuickText::new(tables, bytes, position).next()
}

/// Passes over the bytes of the DFA's loop `index`.
#[inline(always)]
pub fn skip(tables: &Tables, index: usize, bytes: &[u8], position: usize) -> usize {
    ByteRanges(&tables.lexer.dfa.loops.bytes().as_chunks().0[index]).skip(bytes, position)
}

impl<F: Scan> Lexing for Longest<F> {
    #[inline(always)]
    fn run<'input, E>(
        &self,
        job: Job<'input>,
        setup: &Setup,
        reduce: impl Reduce<'input, E>,
    ) -> Result<Accepted<'input>, Halt<E>> {
        let mut source = Source::new(setup, job.text);
        let scanner = Coded { by_table: TextScanner::new(job.tables, job.text, 0.0), scan: self.0 };
        let mut tokens = InOrder::new(scanner, &source, 1.0);
        let text = lr::run(job, &source, &mut tokens, reduce)?;
        source.skipped = tokens.scanner.by_table.into_skipped();
        Ok(Accepted { text, source })
    }
}

/// The longest match with patterns that backtrack, found beforehand.
pub struct Listed;

impl Lexing for Listed {
    #[inline(always)]
    fn run<'input, E>(
        &self,
        job: Job<'input>,
        setup: &Setup,
        reduce: impl Reduce<'input, E>,
    ) -> Result<Accepted<'input>, Halt<E>> {
        let input = Input::from_text(setup, job.text).map_err(|_| Halt::Stuck)?;
        let scanner = ListScanner::new(input.lexemes.as_deref().ok_or(Halt::Stuck)?, input.end());
        let mut tokens = InOrder::new(scanner, &input, 1.0);
        let text = lr::run(job, &input, &mut tokens, reduce)?;
        Ok(Accepted { text, source: input.source })
    }
}

/// `%lexer dynamic`.
pub struct Dynamic;

impl Lexing for Dynamic {
    #[inline(always)]
    fn run<'input, E>(
        &self,
        job: Job<'input>,
        setup: &Setup,
        reduce: impl Reduce<'input, E>,
    ) -> Result<Accepted<'input>, Halt<E>> {
        let source = Source::new(setup, job.text);
        let actions = Actions { tables: job.tables, cutoff: 1.0 };
        let text = lr::run(job, &source, &mut Splits::new(&source, actions), reduce)?;
        Ok(Accepted { text, source })
    }
}

/// Parses and runs the actions in one pass, or gives `None` if only a tree can tell the result.
#[inline(always)]
pub fn parse<'input, E>(
    job: Job<'input>,
    lexing: impl Lexing,
    reduce: impl FnMut(Phrases<'_, 'input>, Reduction) -> Result<Reduction, Failure<E>>,
) -> Option<Result<Accepted<'input>, ValueError<E>>> {
    let mut setup = Setup::from_static(job.tables);
    setup.settings.start = job.start;
    setup.settings.limits.check_input(job.text.len()).ok()?;
    match lexing.run(job, &setup, reduce) {
        Ok(accepted) => Some(Ok(accepted)),
        Err(Halt::Stuck) => None,
        // The phrase that failed is in the best tree only if the rest of the input agrees.
        Err(Halt::Failed(Failure { error, span })) => {
            accepts(job, &setup, lexing).then_some(Err(ValueError::Action { error, span }))
        }
    }
}

/// Whether the loop reaches the end when no action runs.
#[cold]
fn accepts(job: Job<'_>, setup: &Setup, lexing: impl Lexing) -> bool {
    lexing.run(job, setup, |_: Phrases<'_, '_>, reduction| Ok::<_, Infallible>(reduction)).is_ok()
}
