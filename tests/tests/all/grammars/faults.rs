//! Faulty grammars get a place and a remedy.

use flalr_gen::{Format, Grammar, Limits, Options};

use super::read;

/// `faults.txt` has one grammar a line, with ⏎ for a line break and ⇥ for a tab.
#[test]
fn each_fault_is_located() {
    let report = |line: &str| {
        let text = line.replace('⏎', "\n").replace('⇥', "\t");
        let error = read(&text, Format::Flalr).expect_err(line);
        assert!(error.location().is_some(), "{error}");
        error.to_string()
    };
    let reports: Vec<_> = include_str!("faults.txt").lines().map(report).collect();
    insta::assert_snapshot!(reports.join("\n\n"));
}

#[test]
fn warnings_are_located() {
    let text = r#"%words; %soft "lett";
        S -> "a" | "a" [0.5] | "b" [0] | Loop | "x" / Unused _ | "x" / "a" _ | "newyork ";
        Unused -> "c"+;
        Loop -> Loop "d";
        List<T> -> T;"#;
    let grammar = read(text, Format::Flalr).unwrap();
    let reports: Vec<_> = grammar.warnings().iter().map(ToString::to_string).collect();
    insta::assert_snapshot!(reports.join("\n\n"));
}

#[test]
fn a_pattern_without_its_r_draws_a_warning() {
    for (literal, warnings) in [("[0-9]+", 1), ("[a-z][a-z0-9]*", 1), ("[]+", 0), ("[0-9]", 0)] {
        let grammar = read(&format!("%token N = {literal:?}; S -> N;"), Format::Flalr).unwrap();
        assert_eq!(grammar.warnings().len(), warnings, "{literal}");
    }
}

fn nested(depth: usize) -> [String; 5] {
    let wrap = |open: &str, close: &str| {
        format!("S -> {}\"a\"{}; L<T> -> T;", open.repeat(depth), close.repeat(depth))
    };
    [wrap("(", ")"), wrap("L<", ">"), wrap("", "+"), wrap("(", ")+"), wrap("\"b\" / L<(", ")> _")]
}

#[test]
fn deep_nesting_names_its_limit_on_a_small_stack() {
    let refuse = || {
        for text in nested(10_000) {
            let error = Grammar::from_text(&text).unwrap_err();
            assert!(error.message().contains("limit of 256"), "{}", error.message());
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(refuse).unwrap().join().unwrap();
}

#[test]
fn the_nesting_limit_can_be_raised() {
    let mut limits = Limits::default();
    limits.nesting = 3000;
    for text in &nested(2999)[..3] {
        let options = Options::new().limits(limits);
        let grammar = Grammar::from_text_with("deep", text, Format::Flalr, &options).unwrap();
        assert_eq!(grammar.cfg().nonterminals.len(), 3000);
    }
}

#[test]
fn expansion_that_doubles_at_each_level_names_its_limit() {
    let level = |n| format!("L{n}<T> -> L{0}<(T \"a\")> L{0}<(T \"b\")>;", n + 1);
    let levels: String = (0..40).map(level).collect();
    let text = format!("%limit expansion 5000; S -> L0<\"x\">; {levels} L40<T> -> T;");
    assert!(Grammar::from_text(&text).unwrap_err().message().contains("limit of 5000"));
}

#[test]
fn the_callers_limit_overrides_the_grammars() {
    let compiles = |in_grammar: usize, given: usize| {
        let mut limits = flalr_gen::Limits::default();
        limits.states = given;
        let text = format!(r#"%limit states {in_grammar}; S -> "a" "b" "c";"#);
        let options = flalr_gen::Options::new().limits(limits);
        let grammar = Grammar::from_text_with("test", &text, flalr_gen::Format::Flalr, &options);
        grammar.unwrap().compile().is_ok()
    };
    assert!(compiles(2, 100));
    assert!(!compiles(100, 2));
    assert!(!compiles(2, flalr_gen::Limits::default().states));
}

/// Splices pieces of good and bad grammars into one another. FLALR_EFFORT searches longer.
#[test]
fn no_mangled_grammar_panics() {
    let typed = include_str!("../../../../examples/json-value/src/json.flalr");
    let others =
        ["%start S\nS -> A 'b' [0.5] | \\\n \"c\" [.5] # d\nA->'é' [1]", "0.5 ROOT S é # c\n1 S a"];
    let good = [super::language::EVERYTHING, typed, others[0], others[1]];
    let formats = [Format::Flalr, Format::Flalr, Format::Pcfg, Format::Gr];
    let donor: Vec<char> = (good.concat() + include_str!("faults.txt")).chars().collect();
    let effort = std::env::var("FLALR_EFFORT").map_or(1, |effort| effort.parse().unwrap());
    let (mut rng, mut accepted) = (fastrand::Rng::with_seed(9), 0);
    for case in 0..600 * effort {
        let mut text: Vec<char> = good[case % 4].chars().collect();
        for _ in 0..rng.usize(1..4) {
            let (at, from) = (rng.usize(..=text.len()), rng.usize(..donor.len() - 12));
            let end = text.len().min(at + rng.usize(..6));
            text.splice(at..end, donor[from..][..rng.usize(..12)].iter().copied());
        }
        let text = String::from_iter(text);
        match read(&text, formats[case % 4]) {
            Err(error) => assert!(error.to_string().contains("--> test:"), "{text}\n{error}"),
            Ok(grammar) => {
                accepted += 1;
                let written = flalr_gen::write::flalr(grammar.cfg());
                Grammar::from_text(&written).unwrap_or_else(|error| panic!("{text}\n{error}"));
                if let Ok(compiled) = grammar.compile() {
                    assert!(compiled.to_rust().contains("pub fn parse"));
                }
            }
        }
    }
    assert!(accepted > 30 * effort, "{accepted}");
}
