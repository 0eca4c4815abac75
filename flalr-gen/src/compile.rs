//! From the checked grammar to the tables: analysis, automaton, lexer, packing.

use flalr_runtime::{
    Algebra, driver,
    forest::sum,
    tables::{Lexer, Tables},
};

pub use crate::lexer::FirstMatches;
use crate::{
    Limits, Method,
    analysis::Analysis,
    automaton::{Automaton, TooLarge},
    diagnostics::Diagnostic,
    ir::{Cfg, Dynamic, Place, TokenId},
    lexer, pack,
};

/// The tables of `cfg`, with the warnings that only the LR table can give.
pub fn compile(
    cfg: &Cfg,
    method: Method,
    limits: &Limits,
) -> Result<(Tables, Vec<Diagnostic>), Diagnostic> {
    let analysis = Analysis::new(cfg);
    let mut tables = without_automaton(cfg, &analysis, limits)?;
    let automaton = automaton(cfg, &analysis, method, limits)?;
    match cfg.with_end_marker().filter(|_| cfg.expected_conflicts.is_some()) {
        Some(cfg) => {
            check_expected_conflicts(&cfg, &self::automaton(&cfg, &analysis, method, limits)?)?
        }
        None => check_expected_conflicts(cfg, &automaton)?,
    }
    tables.automaton = pack::automaton(cfg, &automaton);
    tables.fast = pack::fast_cells(cfg, &tables.grammar, &automaton, &tables.automaton);
    if cfg.dynamic.is_some() {
        lexer::dynamic::add_quick_path(cfg, &mut tables);
    }
    if is_plain(&tables, &automaton) {
        tables.general = None;
    }
    let warnings = warnings(cfg, &automaton, &tables);
    Ok((tables, warnings))
}

/// The symbols, rules and lexer of `cfg`: all that a chart engine needs.
pub fn without_automaton(
    cfg: &Cfg,
    analysis: &Analysis,
    limits: &Limits,
) -> Result<Tables, Diagnostic> {
    let mut grammar = pack::grammar(cfg, analysis);
    let (strings, max_states) = (grammar.strings.to_mut(), limits.lexer_states);
    let lexer = match &cfg.dynamic {
        Some(settings) => lexer::dynamic::build(cfg, settings, analysis, strings, max_states)?,
        None => lexer::build(cfg, strings, max_states)?,
    };
    let (general, totaller) =
        (Some(driver::entry::LINK), (cfg.algebra == Algebra::Sum).then_some(sum::LINK));
    let hints = pack::hints(cfg, analysis, &lexer, grammar.strings.to_mut());
    let is_graded = grammar.least_degree.min(lexer.least_degree) < 1.0 || lexer.is_dynamic();
    let grader = is_graded.then_some(flalr_runtime::tree::GRADER);
    let mut tables =
        Tables { grammar, lexer, hints, general, totaller, grader, ..Tables::default() };
    if let Some((text, place)) = &cfg.model {
        let model = flalr_runtime::recovery::model::read(text, &tables);
        tables.hints.model = model.map_err(|error| Diagnostic::new(*place, error.to_string()))?;
    }
    Ok(tables)
}

/// Whether the plain LR loop can parse every input alone: text is scanned by the DFA, each lexeme
/// has one reading, and each cell has one action.
fn is_plain(tables: &Tables, automaton: &Automaton) -> bool {
    // The pattern is exhaustive, so a new way to lex cannot be overlooked.
    let Lexer {
        is_words,
        matchers,
        meanings,
        has_phrases: _,
        ignores_case: _,
        least_degree: _,
        dfa: _,
        dynamic: _,
        words: _,
        readings: _,
        best_degrees: _,
        reservations: _,
        samples: _,
    } = &tables.lexer;
    let conflicts = automaton.conflict_counts();
    !is_words
        && !tables.lexer.is_dynamic()
        && matchers.list.is_empty()
        && meanings.iter().all(|meaning| meaning.is_skipped || meaning.readings.len <= 1)
        && tables.grammar.contexts.is_empty()
        && tables.grammar.rules.iter().all(|rule| !rule.may_loop)
        && conflicts.shift_reduce + conflicts.reduce_reduce == 0
}

/// The `tables` of `cfg` as they would be under `%lexer dynamic`, with `keywords` for names.
pub fn as_if_dynamic(
    cfg: &Cfg,
    tables: &Tables,
    keywords: Option<TokenId>,
    limits: &Limits,
) -> Result<Tables, Diagnostic> {
    let cfg = Cfg { dynamic: Some(Dynamic { keywords, ..Dynamic::default() }), ..cfg.clone() };
    let Tables { grammar, lexer, general, grader, .. } =
        without_automaton(&cfg, &Analysis::new(&cfg), limits)?;
    let mut tables = Tables { grammar, lexer, general, grader, ..tables.clone() };
    lexer::dynamic::add_quick_path(&cfg, &mut tables);
    Ok(tables)
}

/// The automaton of `cfg`, unless it is past the limit.
pub fn automaton(
    cfg: &Cfg,
    analysis: &Analysis,
    method: Method,
    limits: &Limits,
) -> Result<Automaton, Diagnostic> {
    Automaton::new(cfg, analysis, method, limits.states).map_err(|limit| too_large(limit, method))
}

fn too_large(limit: TooLarge, method: Method) -> Diagnostic {
    let limit = match limit {
        TooLarge::States(count) => format!("the limit of {count} states"),
        TooLarge::Bytes(bytes) => {
            format!("the {} MB that the limit on states allows it", bytes / 1_000_000)
        }
    };
    let message = format!("the {} automaton exceeds {limit}", method.title());
    let mut diagnostic = Diagnostic::new(Place::default(), message);
    if method == Method::Lr1 {
        diagnostic = diagnostic
            .help("use LALR (`--method lalr`), which merges the states that have the same core");
    }
    diagnostic.help("raise the limit with `--max-states` or `Limits::states`")
}

/// The warnings that only the automaton or the lexer of `tables` can give.
pub fn warnings(cfg: &Cfg, automaton: &Automaton, tables: &Tables) -> Vec<Diagnostic> {
    [idle_precedences(cfg, automaton), lexer::hidden_tokens(cfg, &tables.lexer)].concat()
}

/// A warning for each precedence declaration that settles no conflict, even if degrees are ignored.
fn idle_precedences(cfg: &Cfg, automaton: &Automaton) -> Vec<Diagnostic> {
    let mut is_idle = vec![true; cfg.precedence_levels.len()];
    let mark_used = |is_idle: &mut [bool], automaton: &Automaton| {
        for resolution in &automaton.resolutions {
            let sides =
                [cfg.rules[resolution.rule].precedence, cfg.tokens[resolution.token].precedence];
            sides.into_iter().flatten().for_each(|side| is_idle[side.level as usize] = false);
        }
    };
    mark_used(&mut is_idle, automaton);
    if is_idle.contains(&true)
        && let Some(plain) = by_plain_precedence(cfg, automaton.method)
    {
        mark_used(&mut is_idle, &plain);
    }
    let idle = cfg.precedence_levels.iter().zip(is_idle).filter(|&(_, is_idle)| is_idle);
    let warning = |(&place, _)| {
        Diagnostic::new(place, "this precedence declaration settles nothing").help(
            "precedence chooses between shifting a token and reducing a rule, when both have one;\n\
             a rule takes it from its `%prec`, or else from the last token written in it",
        )
    };
    idle.map(warning).collect()
}

/// Holds the number of conflicts to what `%expect` says.
pub fn check_expected_conflicts(cfg: &Cfg, automaton: &Automaton) -> Result<(), Diagnostic> {
    let Some((expected, place)) = cfg.expected_conflicts else { return Ok(()) };
    let counts = automaton.conflict_counts();
    let found = counts.shift_reduce + counts.reduce_reduce;
    if found == expected
        || Some(found) == cfg.tolerated_conflicts
        || by_plain_precedence(cfg, automaton.method).is_some_and(|plain| {
            let counts = plain.conflict_counts();
            counts.shift_reduce + counts.reduce_reduce == expected
        })
    {
        return Ok(());
    }
    let message = format!(
        "expected {expected} conflict{}, but the {} table has {found}: {counts}",
        if expected == 1 { "" } else { "s" },
        automaton.method.title(),
    );
    Err(Diagnostic::new(place, message)
        .help("`flalr check` explains each conflict")
        .help(format!("if they are as you intend, write `%expect {found}`")))
}

/// The automaton that Bison would build, if that may differ: there a mistake rule can remove an
/// action of degree 1.
fn by_plain_precedence(cfg: &Cfg, method: Method) -> Option<Automaton> {
    if cfg.precedence_levels.is_empty() || cfg.rules.iter().all(|rule| rule.degree >= 1.0) {
        return None;
    }
    let mut plain =
        Automaton::without_precedence(cfg, &Analysis::new(cfg), method, usize::MAX).ok()?;
    plain.apply_precedence(cfg);
    Some(plain)
}
