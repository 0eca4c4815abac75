//! Large, deep and explosive grammars.

use flalr_gen::{Format, Grammar, Method, Options};
use flalr_report::Limits;

use super::{grammar, parser, tables};

#[test]
fn thirty_thousand_rules_and_fifty_thousand_states_build_into_small_tables() {
    let pairs =
        (0..30_000).map(|it| format!("1 ROOT head{it} tail{}\n", it % 7)).collect::<String>();
    let parser =
        parser(&Grammar::from_text_with("big.gr", &pairs, Format::Gr, &Options::new()).unwrap());
    let automaton = &parser.tables().automaton;
    assert_eq!(automaton.states.len(), 60_002);
    assert!(automaton.token_sets.len() < 100_000 && automaton.exceptions.len() < 100_000);
    assert!(parser.parse("head29999 tail4").is_ok() && parser.parse("head29999 tail5").is_err());
}

#[test]
fn a_chain_as_deep_as_the_grammar_is_long_needs_no_stack() {
    let chain: String = (0..6_000).map(|it| format!("1 N{it} N{}\n", it + 1)).collect();
    let text = chain + "1 N6000 N0 N0\n1 N6000 a\n";
    let work = move || {
        let grammar =
            Grammar::from_text_with("deep.gr", &text, Format::Gr, &Options::new()).unwrap();
        let mut limits = Limits::default();
        limits.conflict_steps = 20_000;
        let conflicts = tables(&grammar).conflicts(limits);
        conflicts.explained.iter().map(|conflict| conflict.stack.join(" ")).collect::<Vec<_>>()
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap();
    assert_eq!(thread.join().unwrap(), ["N0 N0"]);
}

#[test]
fn an_automaton_of_exponential_size_stops_at_the_limit() {
    // A state must remember which of the letters have not been seen.
    let letters = || (0..24).map(|letter| format!("\"x{letter}\""));
    let rules = letters().enumerate().map(|(index, own)| {
        let others: String =
            letters().filter(|it| *it != own).map(|it| format!("{it} A{index} | ")).collect();
        format!("S -> A{index}; A{index} -> {others} \"end{index}\";")
    });
    let text = format!("%limit states 2000; {}", rules.collect::<String>());
    let refusal = |method| grammar(&text, method).compile().map(drop).unwrap_err().to_string();
    assert!(refusal(Method::Lalr).contains("LALR(1) automaton exceeds the limit of 2000 states"));
    assert!(refusal(Method::Lalr).contains("--max-states"));
    assert!(refusal(Method::Lr1).contains("use LALR"));
}
