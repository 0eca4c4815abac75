//! Tables that never leave a choice have a driver of their own. It answers as the general one does.

use fastrand::Rng;
use flalr_runtime::{Algebra, Parser, Rejection, Token, Tree, driver::entry::LINK, tables::Tables};
use flalr_tests::{
    oracle::{
        Grammar,
        random::{self, Shape},
    },
    parser,
    property::{for_grammars, with_context},
};

fn is_plain(parser: &Parser) -> bool {
    parser.setup().general.is_none()
}

fn describe(result: Result<Tree<'_>, Rejection>) -> String {
    match result {
        Ok(tree) => format!("{tree:?} {:?}", tree.mistakes()),
        Err(rejection) => {
            let expected = Vec::from_iter(rejection.expected());
            format!("{rejection} {:?}", (rejection.span(), rejection.tokens_parsed(), expected))
        }
    }
}

/// How many inputs the two drivers accepted and rejected alike.
#[derive(Debug, Default)]
struct Tally {
    accepted: usize,
    rejected: usize,
}

impl Tally {
    fn compare(&mut self, plain: &Parser, words: &[&str], rng: &mut Rng) {
        let general = Parser::from_tables(Tables { general: Some(LINK), ..plain.tables().clone() });
        let text = words.join(" ");
        let own = |(at, word)| match plain.token_kind(word) {
            Some(kind) => Token::new(kind, at..at + 1).with_degree([1.0, 0.5][rng.usize(..2)]),
            None => Token::unknown(at..at + 1),
        };
        let tokens: Vec<_> = words.iter().copied().enumerate().map(own).collect();
        let answers = |parser: &Parser| {
            let parser = parser.clone().algebra(Algebra::Product);
            [
                describe(parser.parse(&text).map(|forest| forest.best())),
                describe(parser.parse_best(&text)),
                describe(parser.parse_tokens("", tokens.clone()).map(|forest| forest.best())),
                describe(parser.parse_tokens_best("", tokens.clone())),
            ]
        };
        assert_eq!(answers(plain), answers(&general), "on {text:?}");
        *(if plain.parse(&text).is_ok() { &mut self.accepted } else { &mut self.rejected }) += 1;
    }

    fn assert_varied(&self) {
        assert!(self.accepted >= 100 && self.rejected >= 100, "{self:?}");
    }
}

#[test]
fn the_drivers_agree_on_random_grammars() {
    let mut tally = Tally::default();
    for_grammars(Shape { alternatives: 3, ..Shape::PLAIN }, 600, |grammar, rng| {
        let grammar = Grammar { is_words: false, ..grammar.clone() };
        let parser = parser(&grammar.to_string());
        if is_plain(&parser) {
            let inputs = random::inputs(rng, &grammar, 8, 8);
            inputs.iter().for_each(|words| tally.compare(&parser, words, rng));
        }
    });
    tally.assert_varied();
}

#[test]
fn the_drivers_agree_under_precedence_and_graded_skips() {
    let mut tally = Tally::default();
    for mut rng in (0..60).map(Rng::with_seed) {
        let mut operators = ["+", "*", "-"];
        rng.shuffle(&mut operators);
        let levels = operators
            .map(|it| format!("%{} {it:?};", rng.choice(["left", "right", "nonassoc"]).unwrap()));
        let method = rng.choice(["lalr", "slr", "lr1"]).unwrap();
        let grammar = levels.concat()
            + &format!("%method {method};")
            + r##"%skip " "; %skip "#" [0.9];
                  E -> E "+" E | E "*" E | "-" E | "(" E Comma ")" | "n" | "m" [0.5];
                  Comma -> | ",";"##;
        let parser = parser(&grammar);
        assert!(is_plain(&parser), "{grammar}");
        for _ in 0..30 {
            let operands: [&[_]; 5] =
                [&["n"], &["m"], &["-", "n"], &["#", "n"], &["(", "n", "+", "n", ")"]];
            let mut words = rng.choice(operands).unwrap().to_vec();
            for _ in 0..rng.usize(..4) {
                words.extend(rng.choice(["+", "*"]).iter().chain(rng.choice(operands).unwrap()));
            }
            if rng.bool() {
                let at = rng.usize(..words.len());
                words[at] = rng.choice(["n", "+", "(", ")", ",", "?"]).unwrap();
            }
            with_context(|| grammar.clone(), || tally.compare(&parser, &words, &mut rng));
        }
    }
    tally.assert_varied();
}

#[test]
fn whatever_may_leave_a_choice_takes_the_general_driver() {
    let list = r#"S -> S "a" | "b" [0.5];"#;
    assert!(is_plain(&parser(list)) && is_plain(&parser(list).min_degree(0.0)));
    assert!(!is_plain(&parser(list).min_degree(0.1)));
    for grammar in [
        r#"S -> S S | "a";"#,
        r#"%words; S -> "a";"#,
        r#"%lexer dynamic; S -> "a";"#,
        r#"%token A = "x"; %token B = "x"; S -> A "a" | B "b";"#,
        r#"%token A = r"a(?!b)"; S -> A;"#,
        r#"S -> A B; A -> "a"; B -> "b" / A _;"#,
    ] {
        assert!(!is_plain(&parser(grammar)), "{grammar}");
    }
}
