use std::cmp::Reverse;

use flalr_runtime::{Limit, Rejection};
use flalr_tests::{
    agreement::Case,
    assert_close,
    oracle::{
        Algebra, Degree, Form, Grammar, Lattice, Parses, Product, Rule, Symbol,
        random::{self, Shape},
    },
    parser,
    property::{for_grammars, with_context},
};

use super::{STRICT_JSON, limited, random_case};

/// Pieces, bare tokens and degree.
type Rank = (usize, usize, Reverse<Product>);

/// `grammar` with a new start symbol, which is any one of its named nonterminals.
fn any_phrase(grammar: &Grammar) -> Grammar {
    let mut wider = grammar.clone();
    wider.nonterminals.insert(0, Form::Named("Any".into()));
    for rule in &mut wider.rules {
        rule.lhs += 1;
        for symbol in &mut rule.rhs {
            if let Symbol::Nonterminal(index) = symbol {
                *index += 1;
            }
        }
    }
    // A literal that no rule has is not in the grammar's text.
    for (index, token) in wider.tokens.iter_mut().enumerate() {
        let is_used = grammar.rules.iter().any(|rule| rule.rhs.contains(&Symbol::Token(index)));
        token.spellings.retain(|_| is_used || !token.is_literal);
    }
    for (index, form) in grammar.nonterminals.iter().enumerate() {
        let rule = Rule::new(0, vec![Symbol::Nonterminal(index + 1)], Degree::ONE);
        wider.rules.extend(matches!(form, Form::Named(_)).then_some(rule));
    }
    wider
}

/// The rank of `words` as a single piece, if they can be one.
fn piece(case: &Case, phrases: &Grammar, words: &[&str]) -> Option<Rank> {
    let (input, floor) = (Lattice::of_words(phrases, words), case.threshold.max(Degree::LEAST));
    let phrase = Parses::new(phrases, &input, floor).map(|parses| parses.best(case.algebra));
    let token = input.edges.iter().map(|edge| edge.degree).filter(|&degree| degree >= floor).max();
    let bare = (words.len() == 1).then(|| (1, 1, Reverse(token.unwrap_or(Degree::ONE).into())));
    phrase.map(|tree| (1, 0, Reverse(tree.degree(case.algebra)))).or(bare)
}

/// The best rank of every way to cut the first `len` words.
fn best_cover(case: &Case, pieces: &[Vec<Option<Rank>>], len: usize) -> Rank {
    let join = |(p, b, Reverse(d)): Rank, (q, c, Reverse(e)): Rank| {
        (p + q, b + c, Reverse(if case.algebra == Algebra::Min { d.min(e) } else { d * e }))
    };
    let covers = (0..len).filter_map(|from| {
        Some(join(best_cover(case, pieces, from), pieces[from][len - from - 1]?))
    });
    covers.min().unwrap_or((0, 0, Reverse(Degree::ONE.into())))
}

fn check(case: &Case, phrases: &Grammar, rejection: &Rejection) {
    let (words, fragments) = (case.words, rejection.fragments());
    let from =
        |from| (from + 1..=words.len()).map(move |to| piece(case, phrases, &words[from..to]));
    let pieces: Vec<Vec<_>> = (0..words.len()).map(|start| from(start).collect()).collect();
    let (mut end, mut log_degree) = (0, 0f64);
    for fragment in &fragments {
        assert_eq!(fragment.token_range().start, end);
        assert_eq!(
            Vec::from_iter(fragment.text().split_whitespace()),
            words[fragment.token_range()]
        );
        let (_, bare, degree) =
            pieces[end][fragment.token_range().len() - 1].expect("it is no phrase");
        assert_eq!(fragment.is_bare(), bare == 1);
        if fragment.symbol().is_some() {
            assert_close(fragment.degree().ln(), degree.0.ln());
        }
        let log = degree.0.ln();
        log_degree =
            if case.algebra == Algebra::Min { log_degree.min(log) } else { log_degree + log };
        end = fragment.token_range().end;
    }
    let (count, bare, degree) = best_cover(case, &pieces, words.len());
    let found_bare = fragments.iter().filter(|fragment| fragment.is_bare()).count();
    assert_eq!((end, fragments.len(), found_bare), (words.len(), count, bare));
    assert_close(log_degree, degree.0.ln());
    assert!(fragments.is_exact());

    let partial = match rejection.tokens_parsed() {
        0 => 0.0,
        parsed => best_cover(case, &pieces, parsed).2.0.ln().exp(),
    };
    assert_close(rejection.partial_degree(), partial);
    assert_close(fragments.partial_degree(), partial);
}

#[test]
fn covers_are_the_best_of_all_cuts() {
    let mut with_long_pieces = 0;
    for shape in [Shape::PLAIN, Shape { has_groups: true, ..Shape::PLAIN }] {
        for_grammars(shape, 70, |grammar, rng| {
            let (parser, phrases) = (parser(&grammar.to_string()), any_phrase(grammar));
            for mut words in random::inputs(rng, grammar, 4, 4) {
                (0..2).for_each(|_| random::edit(rng, grammar, &mut words));
                let case = random_case(rng, grammar, &words);
                if let Err(rejection) = case.configure(&parser).parse(&case.text()) {
                    let context =
                        || format!("on {words:?}, {:?} from {}", case.algebra, case.threshold);
                    with_context(context, || check(&case, &phrases, &rejection));
                    with_long_pieces += usize::from(rejection.fragments().len() < words.len());
                }
            }
        });
    }
    assert!(with_long_pieces >= 50, "{with_long_pieces}");
}

fn shown(rejection: &Rejection) -> Vec<String> {
    rejection.fragments().iter().map(ToString::to_string).collect()
}

#[test]
fn a_phrase_need_not_be_reachable() {
    let parser = parser(r#"%words; S -> "a"; Other -> "b" "c" [0.3];"#);
    let rejection = parser.parse("a b c what b").unwrap_err();
    assert_eq!(shown(&rejection), [r#"S "a""#, r#"Other "b c""#, r#"unknown "what""#, r#""b""#]);
    assert_eq!(parser.min_degree(0.5).parse("b c").unwrap_err().fragments().len(), 2);
}

#[test]
fn a_run_of_unknown_characters_is_one_piece() {
    let rejection = parser(STRICT_JSON).parse("[1] wh@t 2").unwrap_err();
    assert_eq!(shown(&rejection), [r#"Value "[1]""#, r#"unknown "wh@t""#, r#"Value "2""#]);
}

#[test]
fn a_long_repeat_takes_linear_steps() {
    let parser = limited(parser(STRICT_JSON), |limits| limits.fragment_steps = 300_000);
    let rejection = parser.parse(&format!("[{}1]]", "1,".repeat(2_000))).unwrap_err();
    let fragments = rejection.fragments();
    assert_eq!((fragments.len(), fragments.is_exact()), (2, true));
}

#[test]
fn past_the_limit_the_cover_is_approximate_and_says_so() {
    let parser = parser(r#"S -> "[" List "]"; List -> List "," "x" | "x";"#);
    let parser = limited(parser, |limits| limits.fragment_steps = 4_000_000);
    let rejection = parser.parse(&format!("[{}x]]", "x,".repeat(2_000))).unwrap_err();
    let fragments = rejection.fragments();
    assert_eq!((fragments.len(), fragments.is_exact()), (2, false));

    let rejection = limited(parser, |limits| limits.fragment_steps = 0).parse("[x,x").unwrap_err();
    assert_eq!(shown(&rejection), [r#""[""#, r#"List "x""#, r#"",""#, r#"List "x""#]);
}

#[test]
fn open_brackets_are_bare_tokens() {
    let rejection = parser(STRICT_JSON).parse(&"[".repeat(100_000)).unwrap_err();
    let fragments = rejection.fragments();
    assert_eq!((fragments.len(), fragments.is_exact()), (100_000, true));
}

#[test]
fn long_input_is_covered_only_if_the_steps_will_last() {
    let text = format!("[{}1]}}", "1, ".repeat(60_000));
    let rejection = parser(STRICT_JSON).parse(&text).unwrap_err();
    let fragments = rejection.fragments();
    assert_eq!((fragments.len(), fragments.is_exact(), fragments.cut_at()), (2, true, None));

    let few_steps = limited(parser(STRICT_JSON), |limits| limits.fragment_steps = 1_000_000);
    let rejection = few_steps.parse(&text).unwrap_err();
    assert_eq!(rejection.span(), text.len() - 1..text.len());
    assert!(rejection.expected().map(|token| token.name()).eq(["<end>"]));
    let fragments = rejection.fragments();
    let (cut_at, last) = (fragments.cut_at().unwrap(), fragments.iter().last().unwrap());
    assert!(!fragments.is_exact() && (100..3_000).contains(&cut_at), "{cut_at}");
    assert_eq!(text[last.span().end..cut_at].trim(), "");
    assert_eq!((fragments.partial_degree(), rejection.partial_degree()), (1.0, 1.0));
}

#[test]
fn the_tokens_of_long_input_count_against_the_limit_on_memory() {
    let small = |grammar| limited(parser(grammar), |limits| limits.forest_bytes = 100_000);
    let rejection = small(STRICT_JSON).parse(&"]".repeat(200_000)).unwrap_err();
    assert!(rejection.fragments().cut_at().is_some_and(|byte| byte < 1_000));
    let over = Some(Limit::ForestBytes(100_000));
    assert_eq!(rejection.repair().unwrap_err().limit(), over);
    assert_eq!(
        small(r#"%words; S -> "a";"#).parse(&"a ".repeat(10_000)).unwrap_err().limit(),
        over
    );
}

#[test]
fn under_a_minimum_degree_a_rejection_needs_no_more_memory_than_a_parse() {
    let parser = parser(r#"S -> "[" Item* "]"; Item -> "x" | "y" [0.8] | "z" [0.2];"#);
    let parser = limited(parser, |limits| limits.forest_bytes = 1_000_000);
    let parser = parser.algebra(flalr_runtime::Algebra::Product).min_degree(0.7);
    let items = "x".repeat(10_000);
    assert!(parser.parse(&format!("[{items}]")).is_ok());
    for (end, parsed, expected) in
        [("z]", 10_001, &["]", "x", "y"][..]), ("yy]", 10_004, &["<end>"])]
    {
        let rejection = parser.parse(&format!("[{items}{end}")).unwrap_err();
        assert_eq!((rejection.limit(), rejection.tokens_parsed()), (None, parsed));
        assert_eq!(Vec::from_iter(rejection.expected().map(|token| token.name())), expected);
    }
}
