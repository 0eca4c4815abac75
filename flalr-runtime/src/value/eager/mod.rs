//! `%eager`: values that are built as the plain LR loop reduces, with no tree.
//!
//! The loop takes only actions of degree 1, and only where there is no choice, so what it accepts is
//! the best parse. Anything else makes it give up, and the caller then parses to a tree.
//!
//! All of this is inlined into the generated parser, where the tables and the rules are constants.

mod lr;
mod phrases;
mod shortcuts;
mod stack;
mod values;

use alloc::{sync::Arc, vec};

use self::phrases::Store;
pub use self::{
    phrases::{Failure, Phrases},
    stack::Reduction,
    values::InPlace,
};
use super::{Graded, Needs, ValueError, Walk};
use crate::{
    source::{Setup, Source},
    tables::{Actions, ByteRanges, END, Tables},
    tokens::{
        Coded, InOrder, Input, Lexeme, ListScanner, QuickScanner, QuickText, Scan, TextScanner,
        dynamic::Splits,
    },
    tree::{FlatNode, Tree},
};

/// The stack for the values of one type.
#[cfg(not(debug_assertions))]
pub type Values<T> = InPlace<T>;
/// The stack for the values of one type. Unoptimised, [`InPlace`] would only take longer to compile.
#[cfg(debug_assertions)]
pub type Values<T> = alloc::vec::Vec<T>;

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

/// An input on which all the actions have run.
pub struct Accepted<'input> {
    /// The text of the start symbol.
    pub text: &'input str,
    /// It has the degree and the mistakes of the input.
    grading: Tree<'input>,
}

impl<'input> Accepted<'input> {
    /// What the loop took, whose only mistakes are the skips of `source`.
    fn new(text: &'input str, source: Source<'input>) -> Self {
        let end_marker = vec![FlatNode::token(END, 0, 0)];
        Self { text, grading: Tree::of_text(Arc::new(source), end_marker, false) }
    }

    /// `value` with the degree and the mistakes of the input.
    pub fn graded<T>(self, value: T) -> Graded<T> {
        Graded::new(value, &self.grading)
    }
}

/// Runs the action of a reduction. It gives the reduction back, in constants where it knows the rule.
pub trait Reduce<'input, E>:
    FnMut(Phrases<'_, 'input>, Reduction) -> Result<Reduction, Failure<E>>
{
}

impl<'input, E, F> Reduce<'input, E> for F where
    F: FnMut(Phrases<'_, 'input>, Reduction) -> Result<Reduction, Failure<E>>
{
}

/// Gives a closure the signature of [`Reduce`].
#[inline(always)]
pub fn actions<'input, E, F: Reduce<'input, E>>(closure: F) -> F {
    closure
}

/// A way to find the tokens. The generator picks one, so a program contains no other.
pub trait Lexing {
    /// Takes the loop through the tokens of the job. It gives up where the input needs the general
    /// gear, has a mistake, or is past a limit.
    fn run<'input>(
        &self,
        job: Job<'input>,
        setup: &Setup,
        reduce: impl FnMut(Phrases<'_, 'input>, Reduction) -> Reduction,
    ) -> Option<Accepted<'input>>;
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
    fn run<'input>(
        &self,
        job: Job<'input>,
        setup: &Setup,
        reduce: impl FnMut(Phrases<'_, 'input>, Reduction) -> Reduction,
    ) -> Option<Accepted<'input>> {
        let mut source = Source::new(setup, job.text);
        let scanner = Coded { by_table: TextScanner::new(job.tables, job.text, 0.0), scan: self.0 };
        let mut tokens = InOrder::new(scanner, &source, 1.0);
        let text = lr::run(job, &source, &mut tokens, reduce)?;
        source.skipped = tokens.scanner.by_table.into_skipped();
        Some(Accepted::new(text, source))
    }
}

/// The longest match with patterns that backtrack, found beforehand.
pub struct Listed;

impl Lexing for Listed {
    #[inline(always)]
    fn run<'input>(
        &self,
        job: Job<'input>,
        setup: &Setup,
        reduce: impl FnMut(Phrases<'_, 'input>, Reduction) -> Reduction,
    ) -> Option<Accepted<'input>> {
        let input = Input::from_text(setup, job.text).ok()?;
        let scanner = ListScanner::new(input.lexemes.as_deref()?, input.end());
        let mut tokens = InOrder::new(scanner, &input, 1.0);
        let text = lr::run(job, &input, &mut tokens, reduce)?;
        Some(Accepted::new(text, input.source))
    }
}

/// `%lexer dynamic`.
pub struct Dynamic;

impl Lexing for Dynamic {
    #[inline(always)]
    fn run<'input>(
        &self,
        job: Job<'input>,
        setup: &Setup,
        reduce: impl FnMut(Phrases<'_, 'input>, Reduction) -> Reduction,
    ) -> Option<Accepted<'input>> {
        let source = Source::new(setup, job.text);
        let actions = Actions { tables: job.tables, cutoff: 1.0 };
        let text = lr::run(job, &source, &mut Splits::new(&source, actions), reduce)?;
        Some(Accepted::new(text, source))
    }
}

/// Parses and runs the actions in one pass, or gives `None` if only a tree can tell the result.
#[inline(always)]
pub fn parse<'input, E>(
    job: Job<'input>,
    lexing: impl Lexing,
    mut actions: impl Reduce<'input, E>,
) -> Option<Result<Accepted<'input>, ValueError<E>>> {
    let mut setup = Setup::from_static(job.tables);
    setup.settings.start = job.start;
    setup.settings.limits.check_input(job.text.len()).ok()?;
    // A phrase that fails is in the best tree only if the rest of the input agrees, so the loop goes on.
    let mut failure = None;
    let accepted = lexing.run(
        job,
        &setup,
        #[inline(always)]
        |phrases, reduction| {
            if failure.is_none() {
                match actions(phrases, reduction) {
                    Ok(known) => return known,
                    Err(failed) => failure = Some(failed),
                }
            }
            reduction
        },
    )?;
    Some(failure.map_or(Ok(accepted), |failed| Err(failed.into_error())))
}

/// Runs the actions on `tree`, in place of a parse of the job's text.
#[inline(always)]
pub fn replay<'input, E>(
    job: Job<'input>,
    tree: &Tree<'input>,
    mut actions: impl Reduce<'input, E>,
) -> Result<Accepted<'input>, ValueError<E>> {
    let walk = Walk::new(tree, job.tables, job.start).map_err(|_| ValueError::ForeignTree)?;
    for (node, rule) in walk.rules() {
        // A tree has no frames, nor states to go to.
        let reduction = Reduction { rule, lhs: 0, frames: 0 };
        actions(Phrases(Store::Tree(&walk, node)), reduction).map_err(Failure::into_error)?;
    }
    Ok(Accepted { text: tree.root().text(), grading: tree.clone() })
}
