//! The driver: every way of asking about an input must give the same answer.

mod accepted;
mod draw;
mod rejected;

use flalr_gen::{Format, Grammar, Method};
use flalr_runtime::{Algebra, Forest, Limits, Parser, Rejection};
use flalr_toolkit::{Engine, EngineOptions, EngineParser, expand_contexts};

use self::draw::{Choices, Drawn};
use crate::{
    grammars::{load, options},
    readers::DIVIDER,
};

type Outcome<'input> = Result<Forest<'input>, Rejection>;

const MOST_INPUTS: usize = 4;
const MOST_INPUT_BYTES: usize = 60;

/// The first bytes give the settings. The rest is a grammar, a divider and an input on each line,
/// or else, if there is no divider, the choices from which to draw them.
pub fn driver(data: &[u8]) {
    let Some((settings, data)) = data.split_at_checked(6) else { return };
    if let Some((grammar, inputs)) = str::from_utf8(data).ok().and_then(|t| t.split_once(DIVIDER)) {
        // A line break is part of an input where it can make tokens.
        let separator = if grammar.contains("%indentation") { "\n\n" } else { "\n" };
        let inputs = inputs.split_terminator(separator).filter(|it| it.len() <= MOST_INPUT_BYTES);
        return check(grammar, inputs.take(MOST_INPUTS), Choices(settings));
    }
    let mut choices = Choices(data);
    let drawn = Drawn::new(&mut choices);
    let next = || (!choices.0.is_empty()).then(|| drawn.input(&mut choices));
    let inputs = Vec::from_iter(std::iter::from_fn(next).take(MOST_INPUTS));
    check(&drawn.text, inputs.iter().map(String::as_str), Choices(settings));
}

/// One grammar with its settings.
struct Case<'a> {
    text: &'a str,
    grammar: &'a Grammar,
    settings: &'a EngineOptions,
    parser: &'a Parser,
    input: &'a str,
}

impl std::fmt::Display for Case<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let EngineOptions { engine, algebra, min_degree, typo_degree, limits, .. } = self.settings;
        writeln!(f, "\n{}\non {:?} beside {engine}", self.text, self.input)?;
        write!(f, "under {algebra:?} from {min_degree:?}, typos {typo_degree}, {limits:?}")
    }
}

fn check<'a>(text: &str, inputs: impl Iterator<Item = &'a str>, mut choices: Choices) {
    let Some(grammar) = load(text, Format::Flalr, &options()) else { return };
    let settings = settings(&mut choices);
    let glr = settings.clone().engine(Engine::Glr);
    let Ok(glr) = EngineParser::with_options(&grammar, &glr) else { return };
    let rival = rival(text, &grammar, &settings, &mut choices);
    for input in inputs {
        let parser = glr.glr().unwrap();
        let case = Case { text, grammar: &grammar, settings: &settings, parser, input };
        let outcome = parser.parse(input);
        match &outcome {
            Ok(forest) => accepted::check(&case, forest),
            Err(rejection) if rejection.limit().is_some() => continue,
            Err(rejection) => rejected::check(&case, rejection),
        }
        check_threshold(&case, &outcome);
        check_orders(&case, &outcome);
        rival.iter().for_each(|rival| check_rival(&case, &outcome, rival));
    }
}

fn settings(choices: &mut Choices) -> EngineOptions {
    let engines = [Engine::Cyk, Engine::Glr, Engine::Cyk, Engine::Descent, Engine::Greibach];
    let mut settings = EngineOptions::from(choices.among(&engines));
    settings.algebra = Some(choices.among(&[Algebra::Min, Algebra::Product, Algebra::Sum]));
    settings.min_degree = choices.among(&[0.0, 0.0, 0.0, 0.0, 0.04, 0.25, 0.5, 1.0]);
    (settings.typo_degree, settings.edit_degrees.swap) =
        choices.among(&[(0.0, 0.0), (0.0, 0.0), (0.5, 0.0), (0.0, 0.8)]);
    let (mut limits, steps) = (Limits::default(), choices.among(&[100_000, 100_000, 3_000, 40]));
    (limits.fragment_steps, limits.repair_steps) = (steps, steps);
    (limits.forest_bytes, limits.permutation_words) = (steps as usize * 40, 4);
    settings.limits(limits)
}

/// Another way to the same parses: another engine or table, or the contexts expanded.
fn rival(
    text: &str,
    grammar: &Grammar,
    settings: &EngineOptions,
    choices: &mut Choices,
) -> Option<EngineParser> {
    if !grammar.cfg().precedence_levels.is_empty() {
        return None;
    }
    let other = if has_contexts(grammar) {
        expand_contexts(grammar).ok()?
    } else {
        load(text, Format::Flalr, &options().method(choices.among(&[Method::Slr, Method::Lr1])))?
    };
    EngineParser::with_options(&other, settings).ok()
}

fn has_contexts(grammar: &Grammar) -> bool {
    grammar.cfg().rules.iter().any(|rule| rule.context.is_some())
}

/// Whether the logarithms of two degrees differ only by rounding.
fn is_close(one: f64, other: f64) -> bool {
    one == other || (one - other).abs() <= 1e-6 * one.abs().min(other.abs()).max(1.0)
}

fn check_rival(case: &Case, outcome: &Outcome, rival: &EngineParser) {
    match (outcome, rival.parse(case.input)) {
        (_, Err(other)) if other.limit().is_some() => {}
        (Ok(forest), Ok(other)) => {
            let (ours, theirs) = (forest.log_degree(), other.log_degree());
            assert!(is_close(ours, theirs), "degrees {ours} and {theirs} {case}");
            if let Some(count) = other.count() {
                assert_eq!(forest.count().to_string(), count.to_string(), "{case}");
                let ours = Vec::from_iter(forest.trees().take(4).map(|tree| tree.log_degree()));
                let theirs = Vec::from_iter(other.trees().take(4).map(|tree| tree.log_degree()));
                let is_same = ours.iter().zip(&theirs).all(|(&a, &b)| is_close(a, b));
                assert!(is_same && ours.len() == theirs.len(), "{ours:?} {theirs:?} {case}");
            }
        }
        // Expanded contexts show sooner that a prefix is hopeless.
        (Err(_), Err(_)) if has_contexts(case.grammar) => {}
        (Err(rejection), Err(other)) => {
            let [ours, theirs] = [rejection, &other].map(|rejection| {
                let expected = Vec::from_iter(rejection.expected().map(|next| next.to_string()));
                (rejection.span(), rejection.tokens_parsed(), expected)
            });
            assert_eq!(ours, theirs, "{case}");
        }
        (ours, theirs) => panic!("{ours:?}, but {theirs:?} {case}"),
    }
}

/// A threshold rejects just the inputs whose best tree is under it, and changes no best degree.
fn check_threshold(case: &Case, outcome: &Outcome) {
    let threshold = case.settings.min_degree.ln();
    let free = match case.parser.clone().min_degree(0.0).parse_best(case.input) {
        Err(rejection) if rejection.limit().is_some() => return,
        free => free.map(|tree| tree.log_degree()).ok(),
    };
    match (outcome, free) {
        (Ok(forest), Some(free)) => {
            assert!(free >= threshold || is_close(free, threshold), "under the threshold {case}");
            assert!(is_close(free, forest.best().log_degree()), "another best degree {case}");
        }
        (Ok(_), None) => panic!("accepted only with a threshold {case}"),
        (Err(_), free) => assert!(free.is_none_or(|free| free < threshold), "rejected {case}"),
    }
}

/// Each order of the words has the degree of its own parse, and pushed input that of the whole.
fn check_orders(case: &Case, outcome: &Outcome) {
    for order in case.parser.permutations(case.input).into_iter().flatten().take(3) {
        match order.parse() {
            Ok(forest) => assert!(is_close(forest.degree().ln(), order.degree().ln()), "{case}"),
            Err(rejection) => {
                assert!(rejection.limit().is_some() || !order.is_accepted(), "{case}")
            }
        }
    }
    let mut pushed = case.parser.push_parser();
    match (pushed.push(case.input), outcome) {
        (Err(rejection), _) => assert!(outcome.is_err() || rejection.limit().is_some(), "{case}"),
        (Ok(()), Ok(forest)) => match pushed.parse() {
            Ok(again) => assert!(is_close(again.log_degree(), forest.log_degree()), "{case}"),
            Err(rejection) => assert!(rejection.limit().is_some(), "{rejection} {case}"),
        },
        (Ok(()), Err(_)) => assert!(pushed.parse().is_err(), "{case}"),
    }
    let prospects = pushed.prospects();
    assert!(prospects.is_sorted_by(|a, b| a.degree() >= b.degree() * (1.0 - 1e-6)), "{case}");
}
