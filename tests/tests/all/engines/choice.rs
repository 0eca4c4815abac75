//! Which engine runs, and what each refuses.

use flalr_gen::{Grammar, decode};
use flalr_runtime::Algebra;
use flalr_tests::files::{in_repository, shared_data};
use flalr_toolkit::{Engine, EngineOptions, EngineParser};

use super::parser;

const TABLE_FREE: [Engine; 3] = [Engine::Cyk, Engine::Descent, Engine::Greibach];

/// Every pair of six nonterminals makes each of them.
fn dense() -> String {
    let pairs: String = (0..36).map(|pair| format!("N{} N{} | ", pair / 6, pair % 6)).collect();
    (0..6).map(|lhs| format!("N{lhs} -> {pairs} \"w{lhs}\";")).collect()
}

fn refusal(grammar: &str, options: impl Into<EngineOptions>) -> flalr_gen::Error {
    EngineParser::with_options(&Grammar::from_text(grammar).unwrap(), &options.into()).unwrap_err()
}

#[test]
fn auto_takes_the_chart_for_a_dense_grammar_and_builds_no_table() {
    let grammar = format!("%limit states 2; {}", dense());
    let parser = parser(&grammar, Engine::Auto);
    assert_eq!((parser.engine(), parser.glr().is_none()), (Engine::Cyk, true));
    assert_eq!(parser.parse("w1 w2 w3").unwrap().count().unwrap(), 12);
    assert!(refusal(&grammar, Engine::Glr).message().contains("2 states"));
}

#[test]
fn auto_keeps_glr_for_all_else() {
    let commands: String = (0..300).map(|n| format!("| K{n} List \"end\"")).collect();
    let keywords: String = (0..300).map(|n| format!("K{n} -> \"k{n}\";")).collect();
    let large = format!("List -> List Item | ; Item -> \"x\" {commands}; {keywords}");
    let asks = ["%left \"w0\";", "%method slr;"].map(|setting| format!("{setting} {}", dense()));
    for grammar in asks.iter().chain([&large]) {
        assert_eq!(parser(grammar, Engine::Auto).engine(), Engine::Glr);
    }
    for builtin in ["english", "json", "strict-json"] {
        let grammar = decode::read(&in_repository(&format!("flalr-cli/grammars/{builtin}.flalr")));
        assert_eq!(parser(&grammar.unwrap(), Engine::Auto).engine(), Engine::Glr);
    }
}

#[test]
fn what_an_engine_cannot_honour_is_refused_by_name() {
    let precedence = "E -> E \"+\" E | \"n\";\n%left \"+\";";
    let context = "S -> A B; A -> \"a\";\nB -> \"b\" / A _;";
    for engine in TABLE_FREE {
        for (grammar, what) in [(precedence, "precedence"), (context, "contexts")] {
            let error = refusal(grammar, engine);
            assert_eq!(error.message(), format!("the {engine} engine cannot honour {what}"));
            assert_eq!(error.location().unwrap().line, 2);
        }
    }
    let options = EngineOptions::from(Engine::Descent).algebra(Algebra::Sum);
    assert!(refusal("S -> \"a\";", options).message().contains("`sum`"));
}

#[test]
fn engines_are_named() {
    TABLE_FREE.iter().for_each(|engine| assert_eq!(engine.to_string().parse().ok(), Some(*engine)));
    assert!("earley".parse::<Engine>().unwrap_err().message().contains("auto, glr, cyk"));
}

#[test]
#[ignore = "reads ../shared"]
fn the_shared_atis_grammar_is_dense_and_the_chart_answers_as_glr_does() {
    let grammar = Grammar::load(shared_data("atis/atis.cfg")).unwrap();
    let [glr, auto] = [Engine::Glr, Engine::Auto]
        .map(|engine| EngineParser::with_options(&grammar, &engine.into()).unwrap());
    assert_eq!(auto.engine(), Engine::Cyk);
    let file = decode::read(&shared_data("atis/atis_sentences.txt")).unwrap();
    let rows: Vec<_> = file.lines().filter_map(|line| line.split_once(" : ")).collect();
    let rows: Vec<_> = rows.into_iter().filter(|(count, _)| !count.starts_with('#')).collect();
    assert_eq!(rows.len(), 98);
    for (count, sentence) in rows {
        match auto.parse(sentence) {
            Ok(parses) => assert_eq!(parses.count().unwrap().to_string(), count, "{sentence}"),
            Err(found) => {
                let wanted = glr.parse(sentence).unwrap_err();
                assert_eq!((count, found.to_string()), ("0", wanted.to_string()));
                assert!(found.expected().map(|t| t.name()).eq(wanted.expected().map(|t| t.name())));
            }
        }
    }
}
