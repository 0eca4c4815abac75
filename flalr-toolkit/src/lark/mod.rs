//! Grammars in Lark's format: the parse that Lark chooses, and the tree that it builds.
//!
//! Lark's LALR parser takes the first terminal that matches among those that the state can use, and
//! shifts where it could also reduce. No preference says that, so [`Lalr`] does the same on flalr's
//! automaton, which has the same states. Where that leads nowhere, or the grammar is for Lark's Earley
//! parser, GLR finds all the parses and `earley` chooses.

mod earley;
mod indenter;
mod led;
mod lexer;
mod parse;
mod table;
mod trees;

use flalr_gen::{
    Error, Grammar,
    ir::{Cfg, Indentation, Lark},
};
use flalr_runtime::{Limit, Parser, Rejection, Tree};
use rustc_hash::FxHashMap;

pub(crate) use self::led::Led;
use self::{earley::Earley, indenter::Indenter, lexer::Lexer, parse::Halt, table::Table};
pub use self::{
    parse::LarkParse,
    trees::{LarkNode, LarkTrees},
};

/// What stands for Lark's two parsers.
pub(crate) struct AsLark {
    pub lalr: Option<Lalr>,
    earley: Earley,
}

impl AsLark {
    /// That of `grammar`, whose automaton `parser` has. Unless the grammar's options name one of
    /// Lark's parsers, there is one only if it `may_guess`.
    pub fn new(grammar: &Grammar, parser: &Parser, may_guess: bool) -> Result<Option<Self>, Error> {
        let cfg = grammar.cfg();
        let Some(lark) = cfg.lark.as_ref().filter(|it| may_guess || it.is_lalr.is_some()) else {
            return Ok(None);
        };
        let lalr = match lark.is_lalr {
            Some(true) => Some(Lalr::new(grammar, lark, parser)?),
            Some(false) => None,
            None => Lalr::new(grammar, lark, parser).ok(),
        };
        Ok(Some(Self { lalr, earley: Earley::new(cfg, lark) }))
    }

    pub fn parse<'input>(
        &self,
        parser: &Parser,
        text: &'input str,
    ) -> Result<Led<'input>, Rejection> {
        match (self.by_lalr(parser, text)?, parser.parse(text)) {
            (Some(first), Ok(forest)) => Ok(Led { first, forest: Some(forest) }),
            (None, Ok(forest)) => {
                Ok(Led { first: self.earley.choose(&forest), forest: Some(forest) })
            }
            (Some(first), Err(it)) if it.limit().is_none() => Ok(Led { first, forest: None }),
            (_, Err(rejection)) => Err(rejection),
        }
    }

    pub fn parse_best<'input>(
        &self,
        parser: &Parser,
        text: &'input str,
    ) -> Result<Tree<'input>, Rejection> {
        self.by_lalr(parser, text)?.map_or_else(|| Ok(self.earley.choose(&parser.parse(text)?)), Ok)
    }

    fn by_lalr<'input>(
        &self,
        parser: &Parser,
        text: &'input str,
    ) -> Result<Option<Tree<'input>>, Rejection> {
        let tree = self.lalr.as_ref().map_or(Ok(None), |lalr| lalr.parse(parser, text));
        tree.map_err(|limit| Rejection::over(parser.setup(), limit))
    }
}

/// What stands for Lark's LALR parser with its contextual lexer.
pub(crate) struct Lalr {
    table: Table,
    lexer: Lexer,
    tokens_by_name: FxHashMap<String, u32>,
    indenter: Option<Indenter>,
}

impl Lalr {
    fn new(grammar: &Grammar, lark: &Lark, parser: &Parser) -> Result<Self, Error> {
        let (cfg, located) = (grammar.cfg(), |fault| Error::new(fault, grammar.sources()));
        let table = Table::new(cfg, lark, parser.tables()).map_err(located)?;
        let lexer = Lexer::new(lark, grammar.options().limits.lexer_states, parser.settings());
        let lexer = lexer.map_err(located)?;
        let tokens_by_name = lark.token_names.iter().cloned().zip(0..).skip(1).collect();
        let indenter = indentation(cfg).map(|it| Indenter::new(it, lark));
        Ok(Self { table, lexer, tokens_by_name, indenter })
    }

    /// The tree of `text`, if this way of parsing finds one.
    fn parse<'input>(
        &self,
        parser: &Parser,
        text: &'input str,
    ) -> Result<Option<Tree<'input>>, Limit> {
        let mut parse = LarkParse::new(self, parser, text)?;
        let done = match &self.indenter {
            Some(indenter) => indenter.run(&mut parse),
            None => parse.run(),
        };
        match done.and_then(|()| parse.accept()) {
            Ok(tree) => Ok(Some(tree).filter(Tree::reaches_min_degree)),
            Err(Halt::Limit(limit)) => Err(limit),
            Err(Halt::At(_)) => Ok(None),
        }
    }
}

fn indentation(cfg: &Cfg) -> Option<&Indentation> {
    cfg.dynamic.as_ref()?.indentation.as_ref()
}
