//! One interface to every engine.

mod density;
mod options;
mod parses;

use std::{
    fmt,
    sync::{Arc, atomic::AtomicBool},
};

use flalr_gen::{
    Error, Grammar, Warning, analysis::Analysis, compile, diagnostics::Diagnostic, ir::Cfg,
};
use flalr_runtime::{Algebra, Limit, Limits, Parser, Rejection, Repair, Tree, tokens::Input};

use self::parses::Body;
pub use self::{
    options::{Engine, EngineOptions},
    parses::Parses,
};
use crate::{LarkParse, NormalForm, cyk::Cyk, descent::Descent, lark::AsLark};

/// A parser that runs the chosen [`Engine`]. It is cheap to clone, and threads can share it.
///
/// ```
/// use flalr_toolkit::{Engine, EngineParser};
///
/// let grammar = r#"Sum -> Sum "+" Sum [0.9] | "n";"#.parse()?;
/// let parser = EngineParser::with_options(&grammar, &Engine::Cyk.into())?;
/// let parses = parser.parse("n + n + n")?;
/// assert_eq!(parses.degree(), 0.9);
/// assert_eq!(parses.trees().count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct EngineParser {
    engine: Engine,
    /// It has an automaton only for GLR.
    parser: Parser,
    machine: Machine,
    warnings: Arc<[Warning]>,
}

#[derive(Clone)]
enum Machine {
    Glr,
    /// GLR, with the parse that Lark chooses first.
    Lark(Arc<AsLark>),
    Cyk(Cyk),
    /// Descent learns too little of a rejected input, so the chart explains it.
    Descent(Arc<Descent>, Cyk),
}

impl EngineParser {
    /// Prepares `grammar` for the engine that suits it.
    pub fn new(grammar: &Grammar) -> Result<Self, Error> {
        Self::with_options(grammar, &EngineOptions::new())
    }

    /// Prepares `grammar` for the engine that `options` name. Only GLR builds an LR table.
    ///
    /// It fails if the engine cannot honour the grammar or the options, or a limit is exceeded.
    pub fn with_options(grammar: &Grammar, options: &EngineOptions) -> Result<Self, Error> {
        let (cfg, located) = (grammar.cfg(), |fault| Error::new(fault, grammar.sources()));
        let needs_glr = needs_glr(cfg, options.engine);
        if options.engine == Engine::Glr || options.engine == Engine::Auto && needs_glr.is_some() {
            return Self::with_glr(grammar, options);
        }
        needs_glr.map_or(Ok(()), |fault| Err(located(fault)))?;
        let analysis = Analysis::new(cfg);
        let engine = match options.engine {
            Engine::Auto if cfg.model.is_none() && suits_chart(grammar, &analysis) => Engine::Cyk,
            Engine::Auto => return Self::with_glr(grammar, options),
            engine => engine,
        };
        let tables = compile::without_automaton(cfg, &analysis, &grammar.options().limits);
        let parser = configure(Parser::from_tables(tables.map_err(located)?), cfg, options)?;
        if engine != Engine::Cyk && parser.settings().algebra == Algebra::Sum {
            return Err(Error::unlocated(format!(
                "the {engine} engine finds only a best tree, so it cannot total under `sum`; \
                 use the `cyk` or `glr` engine, or the `product` algebra"
            )));
        }
        let descend = |form| {
            let max_rules = grammar.options().limits.rules;
            let descent = Descent::new(cfg, form, parser.settings().algebra, max_rules);
            Ok(Machine::Descent(Arc::new(descent.map_err(located)?), Cyk::new(&parser)))
        };
        let machine: Result<_, Error> = match engine {
            Engine::Descent => descend(NormalForm::Chomsky),
            Engine::Greibach => descend(NormalForm::Greibach),
            _ => Ok(Machine::Cyk(Cyk::new(&parser))),
        };
        Ok(Self { engine, machine: machine?, parser, warnings: grammar.warnings().into() })
    }

    fn with_glr(grammar: &Grammar, options: &EngineOptions) -> Result<Self, Error> {
        let compiled = grammar.compile_to_parse()?;
        let parser = configure(compiled.parser(), grammar.cfg(), options)?;
        let warnings = compiled.warnings().into();
        let lark = AsLark::new(grammar, &parser, options.engine == Engine::Auto)?;
        let machine = lark.map_or(Machine::Glr, |lark| Machine::Lark(Arc::new(lark)));
        Ok(Self { engine: Engine::Glr, parser, machine, warnings })
    }

    /// Whether [`Engine::Auto`] parses `grammar` without an LR table.
    #[doc(hidden)]
    pub fn needs_no_table(grammar: &Grammar) -> bool {
        let cfg = grammar.cfg();
        needs_glr(cfg, Engine::Auto).is_none() && suits_chart(grammar, &Analysis::new(cfg))
    }

    /// The same parser with one of `parts` equal parts of its forest limit.
    #[doc(hidden)]
    #[must_use]
    pub fn with_part_of_forest(&self, parts: usize) -> Self {
        let mut limits = self.parser.settings().limits;
        limits.forest_bytes /= parts.max(1);
        self.clone().limits(limits)
    }

    /// The same parser with other limits. Nothing is built again.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { parser: self.parser.limits(limits), ..self }
    }

    /// The same parser with another [flag to stop it](Parser::cancel_flag).
    #[must_use]
    pub fn cancel_flag(self, flag: Arc<AtomicBool>) -> Self {
        Self { parser: self.parser.cancel_flag(flag), ..self }
    }

    /// The engine in use, which is never [`Engine::Auto`].
    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// The grammar's warnings, and under GLR those of its table.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// See [`Parser::node_kind`].
    pub fn node_kind(&self, name: &str) -> Option<u32> {
        self.parser.node_kind(name)
    }

    /// The lexer and the settings, which every engine has.
    #[doc(hidden)]
    pub fn runtime(&self) -> &Parser {
        &self.parser
    }

    /// The LR parser, for what only it can do, if the engine is GLR.
    pub fn glr(&self) -> Option<&Parser> {
        (self.engine == Engine::Glr).then_some(&self.parser)
    }

    /// Starts a parse of `text` for the caller's post-lexer, if the grammar is parsed as by Lark's
    /// LALR parser.
    pub fn lark_parse<'input>(
        &self,
        text: &'input str,
    ) -> Option<Result<LarkParse<'_, 'input>, Rejection>> {
        let Machine::Lark(lark) = &self.machine else { return None };
        Some(
            LarkParse::new(lark.lalr.as_ref()?, &self.parser, text)
                .map_err(|limit| self.over(limit)),
        )
    }

    /// The degree, count and trees of `text`, as far as the engine gives them.
    pub fn parse<'input>(&self, text: &'input str) -> Result<Parses<'input>, Rejection> {
        Ok(Parses(match &self.machine {
            Machine::Glr => Body::Forest(self.parser.parse(text)?),
            Machine::Lark(lark) => Body::Led(lark.parse(&self.parser, text)?),
            Machine::Descent(..) => Body::Best(self.parse_best(text)?),
            Machine::Cyk(cyk) => {
                let accepted = Box::new(cyk.parse(self.source(text)?)?);
                let over = |limit| self.over(limit);
                let degree = match self.parser.settings().algebra {
                    Algebra::Sum => accepted.total().map_err(over)?,
                    _ => accepted.best.real_degree(),
                };
                accepted.count_if_risky().map_err(over)?;
                Body::Chart { degree, accepted }
            }
        }))
    }

    /// The best tree of `text`: the same as `parse(text)?.best()`, for less work.
    pub fn parse_best<'input>(&self, text: &'input str) -> Result<Tree<'input>, Rejection> {
        match &self.machine {
            Machine::Glr => self.parser.parse_best(text),
            Machine::Lark(lark) => lark.parse_best(&self.parser, text),
            Machine::Cyk(cyk) => Ok(cyk.parse(self.source(text)?)?.best),
            Machine::Descent(descent, cyk) => {
                let source = self.source(text)?;
                let nodes = descent.best(&source).map_err(|limit| self.over(limit))?;
                match nodes.map(|nodes| Tree::new(Arc::new(source.source.clone()), nodes)) {
                    Some(tree) if tree.reaches_min_degree() => Ok(tree),
                    best => Err(cyk.reject(&source, best.map(|tree| tree.degree()))),
                }
            }
        }
    }

    /// The best repair of an input that this parser rejected. [`Rejection::repair`] finds none
    /// without an LR table; this does, though it then suits only short input.
    pub fn repair_of(&self, rejection: &Rejection) -> Result<Repair, Rejection> {
        Ok(self.repairs(rejection, false)?.swap_remove(0))
    }

    /// The same for [`Rejection::repairs`]: up to 100 equally good repairs.
    pub fn repairs_of(&self, rejection: &Rejection) -> Result<Vec<Repair>, Rejection> {
        self.repairs(rejection, true)
    }

    fn repairs(&self, rejection: &Rejection, lists_all: bool) -> Result<Vec<Repair>, Rejection> {
        match &self.machine {
            Machine::Glr | Machine::Lark(_) if lists_all => rejection.repairs(),
            Machine::Glr | Machine::Lark(_) => Ok(vec![rejection.repair()?]),
            Machine::Cyk(cyk) | Machine::Descent(_, cyk) => rejection.repair_with(
                &|mut source| {
                    source.find_lexemes();
                    Ok(cyk.parse(source)?.best)
                },
                lists_all,
            ),
        }
    }

    fn over(&self, limit: Limit) -> Rejection {
        Rejection::over(self.parser.setup(), limit)
    }

    fn source<'input>(&self, text: &'input str) -> Result<Input<'input>, Rejection> {
        let over = |limit| self.over(limit);
        let mut source = Input::from_text(self.parser.setup(), text).map_err(over)?;
        source.find_lexemes_within_limit().map_err(over)?;
        Ok(source)
    }
}

impl fmt::Debug for EngineParser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("EngineParser");
        fields.field("engine", &self.engine).field("settings", self.parser.settings()).finish()
    }
}

fn suits_chart(grammar: &Grammar, analysis: &Analysis) -> bool {
    let cfg = grammar.cfg();
    let asks_for_table =
        cfg.expected_conflicts.is_some() || grammar.options().method.or(cfg.method).is_some();
    !asks_for_table && density::is_dense(cfg, analysis)
}

/// The refusal that `engine` would owe to something in `cfg` that only GLR honours.
fn needs_glr(cfg: &Cfg, engine: Engine) -> Option<Diagnostic> {
    let precedence = cfg.precedence_levels.first().map(|&place| (place, "precedence"));
    let context = cfg.rules.iter().find(|rule| rule.context.is_some());
    let dynamic = cfg.dynamic.as_ref().map(|dynamic| (dynamic.place, "`%lexer dynamic`"));
    let preferred = cfg.rules.iter().find(|rule| rule.preference != 0);
    let (place, what) = dynamic
        .or(precedence)
        .or(context.map(|rule| (rule.place, "contexts")))
        .or(preferred.map(|rule| (rule.place, "`%prefer`")))?;
    let refusal = Diagnostic::new(place, format!("the {engine} engine cannot honour {what}"));
    Some(refusal.help("use the `glr` engine, which `auto` chooses for this grammar"))
}

fn configure(parser: Parser, cfg: &Cfg, options: &EngineOptions) -> Result<Parser, Error> {
    let mut parser = (parser.algebra(options.algebra.unwrap_or(cfg.algebra)))
        .min_degree(options.min_degree)
        .grades(options.grades)
        .edit_degrees(options.edit_degrees)
        .typo_degree(options.typo_degree)
        .limits(options.limits);
    if let Some(flag) = &options.cancel_flag {
        parser = parser.cancel_flag(flag.clone());
    }
    let Some(name) = &options.start else { return Ok(parser) };
    parser.start(name).ok_or_else(|| {
        let starts = cfg.starts.iter().map(|&start| &*cfg.nonterminals[start].name);
        Error::unlocated(format!(
            "`{name}` is not a start symbol; choose from {}, or add it to the grammar's %start",
            starts.collect::<Vec<_>>().join(", ")
        ))
    })
}
