//! Short input, against a list of every short sentence.

use std::collections::BTreeSet;

use flalr_runtime::{Algebra, EditDegrees, EditKind, Parser, Repair, Token};
use flalr_tests::{
    assert_close,
    oracle::random::{self, Rng, Shape},
    parser,
    property::{for_grammars, with_context},
};

use super::{STRICT_JSON, limited, random_case, tokens};

const OFF: usize = 1_000;

/// The degrees of inserting, deleting, replacing and swapping, as powers of a half.
#[derive(Clone, Copy, Debug)]
struct Costs([usize; 4]);

impl Costs {
    fn random(rng: &mut Rng) -> Self {
        let mut cost = || [1, 1, 2, 3, OFF][rng.usize(..5)];
        let costs = Self([cost().min(2), cost(), cost(), cost()]);
        if rng.bool() { costs } else { Self([1, 1, 1, OFF]) }
    }

    fn configure(self, parser: &Parser) -> Parser {
        let mut degrees = EditDegrees::default();
        [degrees.insert, degrees.delete, degrees.replace, degrees.swap] =
            self.0.map(|cost| if cost == OFF { 0.0 } else { 0.5f64.powi(cost as i32) });
        parser.clone().edit_degrees(degrees)
    }

    /// The least cost of turning `from` into `to`.
    fn distance(self, from: &[&str], to: &[&str]) -> usize {
        let [insert, delete, replace, swap] = self.0;
        let mut least = vec![vec![OFF; to.len() + 1]; from.len() + 1];
        least[0][0] = 0;
        for (i, j) in (0..=from.len()).flat_map(|i| (0..=to.len()).map(move |j| (i, j))) {
            let mut moves = vec![(i, j + 1, insert), (i + 1, j, delete)];
            moves.push((i + 1, j + 1, if from.get(i) == to.get(j) { 0 } else { replace }));
            for k in (j + 1..to.len()).filter(|&k| from.get(i..i + 2) == Some(&[to[k], to[j]])) {
                moves.push((i + 2, k + 1, swap + insert * (k - j - 1)));
            }
            for (p, q, cost) in moves.into_iter().filter(|m| m.0 <= from.len() && m.1 <= to.len()) {
                least[p][q] = least[p][q].min(least[i][j] + cost);
            }
        }
        least[from.len()][to.len()]
    }
}

/// Every sentence of up to `longest` words, with its degree.
struct Language {
    sentences: Vec<(Vec<&'static str>, f64)>,
    longest: usize,
}

impl Language {
    fn new(parser: &Parser, words: &[&'static str], longest: usize) -> Self {
        let (mut sentences, mut prefixes) = (Vec::new(), vec![Vec::new()]);
        while let Some(prefix) = prefixes.pop() {
            match parser.parse_best(&prefix.join(" ")) {
                Ok(tree) => sentences.push((prefix.clone(), tree.degree())),
                Err(rejection) if rejection.tokens_parsed() < prefix.len() => continue,
                Err(_) => {}
            }
            if prefix.len() < longest {
                prefixes.extend(words.iter().map(|&word| [&prefix[..], &[word]].concat()));
            }
        }
        Self { sentences, longest }
    }

    /// Checks the repairs of `words`, unless they are a sentence or a longer sentence might do.
    fn check(&self, parser: &Parser, words: &[&str], costs: Costs, is_literal: bool) -> bool {
        let distances = self.sentences.iter().map(|(sentence, _)| costs.distance(words, sentence));
        let distances: Vec<_> = distances.collect();
        let least = distances.iter().copied().fold(OFF, usize::min);
        if least == 0 || least >= costs.0[0] * (self.longest + 1).saturating_sub(words.len()) {
            return false;
        }
        let nearest = self.sentences.iter().zip(distances).filter(|&(_, cost)| cost == least);
        let degree = nearest.clone().map(|((_, degree), _)| *degree).fold(0.0, f64::max);
        let best: BTreeSet<_> = nearest
            .filter(|((_, d), _)| *d == degree)
            .map(|((words, _), _)| words.join(" "))
            .collect();

        let text = words.join(" ");
        with_context(
            || format!("on {text:?} at {costs:?} with {parser:?}"),
            || {
                let rejection = costs.configure(parser).parse(&text).unwrap_err();
                let (first, all) = (rejection.repair().unwrap(), rejection.repairs().unwrap());
                let spaced = |repair: &Repair| tokens(&repair.tree()).join(" ");
                for repair in all.iter().chain([&first]) {
                    assert!(
                        repair.is_optimal() && best.contains(&spaced(repair)),
                        "{repair:?} {best:?}"
                    );
                    assert_close(repair.degree(), 0.5f64.powi(least as i32) * degree);
                    assert_eq!(repair.tree(), parser.parse_best(repair.text()).unwrap());
                }
                if is_literal {
                    assert_eq!(all.len(), best.len(), "{all:?} {best:?}");
                    assert_eq!(all.iter().map(spaced).collect::<BTreeSet<_>>(), best);
                }
            },
        );
        true
    }
}

#[test]
fn repairs_are_the_nearest_sentences() {
    let mut checked = 0;
    for has_graded_tokens in [false, true] {
        let shape = Shape { has_graded_tokens, has_groups: has_graded_tokens, ..Shape::PLAIN };
        for_grammars(shape, 40, |grammar, rng| {
            let parser = random_case(rng, grammar, &[]).configure(&parser(&grammar.to_string()));
            let spellings = grammar.tokens.iter().flat_map(|token| &token.spellings);
            let words = Vec::from_iter(spellings.map(|&(word, _)| word).collect::<BTreeSet<_>>());
            let language = Language::new(&parser, &words, 4);
            for mut words in random::inputs(rng, grammar, 6, 2) {
                random::edit(rng, grammar, &mut words);
                let mut costs = Costs::random(rng);
                costs.0[3] = if grammar.is_words { costs.0[3] } else { OFF };
                checked += usize::from(language.check(&parser, &words, costs, !has_graded_tokens));
            }
        });
    }
    assert!(checked >= 100, "{checked}");
}

#[test]
fn precedence_and_thresholds_rule_repairs_out() {
    let grammar = r#"%words; %nonassoc "~"; %left "+"; E -> E "~" E | E "+" E [0.6] | "n";"#;
    let (mut rng, mut checked) = (Rng::with_seed(1), 0);
    let words = ["n", "~", "+"];
    for parser in [parser(grammar), parser(grammar).algebra(Algebra::Product).min_degree(0.5)] {
        let language = Language::new(&parser, &words, 9);
        checked +=
            usize::from(language.check(&parser, &["n", "~", "n", "~", "n"], Costs([1; 4]), true));
        for _ in 0..40 {
            let mut word =
                |at: usize| words[if rng.u8(..4) == 0 { rng.usize(..3) } else { at % 2 }];
            let input: Vec<_> = (0..7).map(&mut word).collect();
            checked += usize::from(language.check(&parser, &input, Costs::random(&mut rng), true));
        }
    }
    assert!(checked >= 30, "{checked}");
}

#[test]
fn a_missing_bracket_has_five_repairs() {
    for mode in ["", "%words;"] {
        let parser = parser(&format!(r#"{mode} S -> "[" S "]" S | "(" S ")" S | ;"#));
        let repairs = parser.parse("[[][]").unwrap_err().repairs().unwrap();
        let texts: BTreeSet<_> = repairs.iter().map(Repair::text).collect();
        assert_eq!(texts, ["[][][]", "[[]][]", "[[][]]", "[][]", "[[]]"].into());
        assert!(
            repairs.iter().all(|r| r.edits().len() == 1 && r.degree() == 0.5 && r.is_optimal())
        );
    }
}

#[track_caller]
fn check_texts(grammar: &str, rows: &[(&str, &str)]) {
    let parser = parser(grammar);
    for &(text, repaired) in rows {
        let repair = parser.repair(text).unwrap();
        assert_eq!((repair.text(), repair.is_optimal()), (repaired, true), "{text}");
    }
}

#[test]
fn ties_go_to_the_most_modest_repair() {
    let rows = [
        ("[1,2]", "[1,2]"),
        ("[10 20]", "[10, 20]"),
        ("[1,2,]", "[1,2]"),
        (r#"{"key" 1}"#, r#"{"key": 1}"#),
        (r#"{"a":[1"#, r#"{"a":[1]}"#),
        (r#"{"a":}"#, r#"{"a":0}"#),
        ("[1, nope]", "[1, 0]"),
        ("", "0"),
    ];
    check_texts(STRICT_JSON, &rows);
}

#[test]
fn repaired_tokens_stay_apart() {
    let statements = r##"
        %skip r"\s+" | r"#[^\n]*";
        %token name = r"[a-z]+";
        S -> "let" name name ";";"##;
    let rows = [
        ("let a;", "let a a;"),
        ("let one;two;", "let one two;"),
        ("one two;", "let one two;"),
        ("let one two # end", "let one two ; # end"),
    ];
    check_texts(statements, &rows);
    check_texts(r#"%skip "_"; %token n = r"[0-9]+"; S -> n n;"#, &[("12", "12_0")]);
    check_texts(r#"%words; %token w = r"[a-z]+"; S -> "a" w;"#, &[("a", "a b")]);
}

#[test]
fn edits_say_what_changed() {
    let mut degrees = EditDegrees::default();
    degrees.swap = 0.8;
    let grammar = r#"%words; %token n = "cat" [0.5] | "dog"; S -> "the" n "barks" "now";"#;
    let parser = parser(grammar).edit_degrees(degrees);
    let repair = parser.repair("the  now barks").unwrap();
    assert_eq!((repair.text(), repair.degree()), ("the dog  barks now", 0.4));
    let [insert, swap] = repair.edits() else { panic!("{repair:?}") };
    assert_eq!((insert.span(), insert.token_kind()), (3..3, parser.token_kind("n")));
    assert_eq!((insert.to_string(), insert.is_placeholder()), (r#"insert "dog""#.into(), true));
    assert_eq!((swap.kind(), swap.span(), swap.new_text()), (EditKind::Swap, 5..14, "barks now"));
}

#[test]
fn what_is_inserted_between_swapped_words_is_part_of_the_swap() {
    let parser = Costs([1, OFF, OFF, 1]).configure(&parser(r#"%words; S -> "b" "x" "y" "a" "z";"#));
    let repair = parser.repair("a b").unwrap();
    assert_eq!((repair.text(), repair.degree()), ("b x y a z", 0.0625));
    let [swap, insert] = repair.edits() else { panic!("{repair:?}") };
    assert_eq!((swap.span(), swap.new_text(), swap.degree()), (0..3, "b x y a", 0.125));
    assert_eq!((insert.span(), insert.new_text()), (3..3, "z"));
}

#[test]
fn with_no_sentence_in_reach_the_rejection_stands() {
    let parser = Costs([OFF, 1, OFF, OFF]).configure(&parser(r#"S -> "a" "b";"#));
    assert_eq!(parser.repair("a a b").unwrap().text(), "a b");
    let rejection = parser.repair("a a").unwrap_err();
    assert_eq!((rejection.limit(), rejection.tokens_parsed()), (None, 1));
}

#[test]
fn own_tokens_are_repaired_too() {
    let parser = parser(STRICT_JSON);
    let token = |(name, at)| Token::new(parser.token_kind(name).unwrap(), at..at + 1);
    let rejection = parser.parse_tokens("[x", [("[", 0), ("String", 1)].map(token)).unwrap_err();
    let repair = rejection.repair().unwrap();
    assert_eq!(repair.tree().to_string(), r#"(Value (Array "[" (Value (String x)) "]"))"#);
}

#[test]
fn contexts_rule_repairs_out() {
    let parser = parser(
        r#"%words; S -> N V | N V N; N -> Nsg | Npl; Nsg -> "dog"; Npl -> "dogs";
           V -> "sees" / Nsg _ | "see" / Npl _ | "sees" / Npl _ [0.3];"#,
    );
    let words = ["dog", "dogs", "sees", "see"];
    let language = Language::new(&parser, &words, 8);
    for input in [&["dog", "see"][..], &["see"], &["sees", "dog"], &["dog", "see", "see", "dogs"]] {
        assert!(language.check(&parser, input, Costs([1, 1, 1, OFF]), true));
    }
}

#[test]
fn another_spelling_is_tried_where_tokens_would_run_together() {
    let grammar = r#"%skip; %token W = r"[a-z]+|[0-9]"; S -> W W | "(" "(" "(" W;"#;
    let repair = parser(grammar).repair("a").unwrap();
    assert!(["a0", "0a"].contains(&repair.text()) && repair.is_optimal(), "{repair:?}");
    assert_eq!(Vec::from_iter(repair.edits().iter().map(|edit| edit.new_text())), ["0"]);
}

#[test]
fn nothing_is_proved_while_a_spelling_that_was_not_tried_may_do_better() {
    let parser = parser(r#"%skip; %token W = r"[a-z]+|<[0-9]>"; S -> W W | "(" "(" "(" W;"#);
    assert!(parser.parse("a<0>").is_ok());
    let repair = parser.repair("a").unwrap();
    assert_eq!((repair.text(), repair.is_optimal()), ("(((a", false));
}

#[test]
fn nothing_is_proved_while_more_edits_of_degree_one_may_do_better() {
    let parser = parser(r#"S -> "a" "b" [0.5] | "a" "c" "d";"#);
    let parser = Costs([0, 1, 1, OFF]).configure(&parser);
    let repair = parser.repair("a").unwrap();
    assert_eq!(repair.is_optimal(), repair.degree() == 1.0, "{repair:?}");
    assert!(parser.repair("a c").unwrap().is_optimal());
}

#[test]
fn nothing_is_proved_while_listed_words_hide_the_best_spelling() {
    let listed = ('a'..='z').flat_map(|x| ('a'..='c').map(move |y| format!(r#""{y}{x}" | "#)));
    let listed = String::from_iter(listed);
    let parser = parser(&format!(
        r#"%words; %token w = r"[a-z][a-z]"; %token v = {listed} "v"; S -> "!" w | "!" v v;"#
    ));
    assert!(parser.parse("! zz").is_ok());
    let repair = parser.repair("!").unwrap();
    assert_eq!(repair.is_optimal(), repair.edits().len() == 1, "{repair:?}");
}

#[test]
fn a_phrase_is_edited_further_to_keep_a_product_above_the_minimum() {
    let grammar = r#"%words; S -> A B "!" | "a" "b" "x" "y" "z";
        A -> "a" [0.6] | "a" "c"; B -> "b" [0.6];"#;
    let parser = parser(grammar).algebra(Algebra::Product).min_degree(0.5);
    let repair = parser.repair("a b").unwrap();
    assert_eq!((repair.text(), repair.is_optimal()), ("a c b !", true));
}

/// With too few steps for the chart, "no repair" must be as true as the chart's.
#[test]
fn no_repair_is_told_from_a_limit_whichever_edits_are_off() {
    let (mut repaired, mut hopeless) = (0, 0);
    for_grammars(Shape::PLAIN, 60, |grammar, rng| {
        let parser = parser(&grammar.to_string());
        for mut words in random::inputs(rng, grammar, 6, 2) {
            (0..2).for_each(|_| random::edit(rng, grammar, &mut words));
            let (text, costs) = (words.join(" "), Costs([0; 4].map(|_| [1, OFF][rng.usize(..2)])));
            let parser = costs.configure(&parser);
            let by_chart = parser.repair(&text).map(drop).map_err(|it| it.limit());
            let hasty = limited(parser, |limits| limits.repair_steps = 3_000).repair(&text);
            let is_hopeless = hasty.is_err_and(|it| it.limit().is_none());
            assert!(!is_hopeless || by_chart == Err(None), "{text:?} at {costs:?}");
            repaired += usize::from(by_chart.is_ok());
            hopeless += usize::from(is_hopeless);
        }
    });
    assert!(repaired >= 50 && hopeless >= 50, "{repaired} repaired, {hopeless} hopeless");
}

#[test]
fn long_input_with_no_repair_is_not_past_a_limit() {
    let (nested, pairs) = (r#"S -> "(" S* ")" | "a";"#, r#"S -> ("a" "a")+;"#);
    let ended = r#"S -> T* "b"; T -> "(" T* ")";"#;
    let too_long =
        format!("S -> {};", "A ".repeat(40)) + &format!("A -> {};", r#""a" "#.repeat(40));
    for (grammar, text, costs) in [
        (r#"S -> "a"+ "b";"#, "a".repeat(1_000), [OFF, 1, OFF, OFF]),
        (ended, "(()".repeat(400), [OFF, 1, OFF, OFF]),
        (ended, "()".repeat(500) + "b(", [1, OFF, OFF, OFF]),
        (nested, "(a".repeat(500) + "?", [1, OFF, OFF, OFF]),
        (pairs, "a".repeat(1_001), [OFF, OFF, 1, OFF]),
        (&too_long, "a".repeat(1_000), [OFF, 1, 1, OFF]),
        (&too_long, "a".repeat(2_000), [1, OFF, 1, OFF]),
    ] {
        let parser = limited(parser(grammar), |limits| limits.repair_steps = 2_000_000);
        let rejection = Costs(costs).configure(&parser).repair(&text).unwrap_err();
        assert_eq!(rejection.limit(), None, "{grammar} at {costs:?}");
    }
}
