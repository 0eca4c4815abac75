//! Checking a tree that is written in brackets.

use flalr_runtime::{Limit, Limits};
use flalr_tests::{
    agreement::Case,
    assert_close,
    oracle::{
        Algebra, Degree,
        random::{self, Shape},
    },
    parser,
    property::with_context,
};
use flalr_toolkit::{TreeChecker, TreeErrorKind};

use super::{
    AGREEMENT,
    random::{Verdicts, WITH_HELPERS, for_context_grammars},
};

fn checker(grammar: &str) -> TreeChecker {
    TreeChecker::new(&grammar.parse().unwrap()).unwrap()
}

fn sentence(noun: &str, verb: &str) -> String {
    format!("(S (NP (Det the) (N {noun}))\n   (VP (V {verb})))")
}

#[test]
fn a_tree_has_the_degree_of_its_best_rules() {
    let checker = checker(AGREEMENT);
    assert_eq!(checker.check(&sentence("(Npl dogs)", "(Vpl see)")).unwrap().degree(), 1.0);
    let checked = checker.check(&sentence("(Npl dogs)", "(Vsg sees)")).unwrap();
    assert_eq!((checked.degree(), checked.text()), (0.3, "the dogs sees"));
    let [mistake] = &checked.tree().mistakes()[..] else { panic!("{checked:?}") };
    assert_eq!((mistake.span(), mistake.message()), (9..13, Some("the verb should be plural")));
}

#[test]
fn the_first_node_that_satisfies_no_rule_is_named() {
    let checker = checker(AGREEMENT);
    let rows = [
        ("(Nsg dog)", "(Vpl see)", "line 2, column 8: the V \"see\" lacks the context `Npl _`"),
        ("(Nsg cat)", "(Vpl see)", "line 1, column 21: no rule gives `Nsg -> \"cat\"`"),
        ("(Nsg dog)", "(Vpl saw)", "line 2, column 8: the V \"saw\" lacks the context `Npl _`"),
        ("(Nsg dog)", "(Vsg saw)", "line 2, column 11: no rule gives `Vsg -> \"saw\"`"),
        ("(Nsg dog) (Nsg dog)", "(Vsg sees)", "line 1, column 18: no rule gives `N -> Nsg Nsg`"),
        ("(X dog)", "", "line 1, column 18: no rule gives `N -> X`: the grammar has no `X`"),
    ];
    for (noun, verb, message) in rows {
        assert_eq!(checker.check(&sentence(noun, verb)).unwrap_err().to_string(), message);
    }
    let tree = sentence("(Nsg dog)", "(Vpl see)");
    let fault = checker.check(&tree).unwrap_err();
    assert_eq!((fault.kind(), fault.symbol()), (TreeErrorKind::UnmetContext, Some("V")));
    assert_eq!(&tree[fault.span()], "(V (Vpl see))");

    let fault = checker.check("(Det the)").unwrap_err();
    assert_eq!(fault.kind(), TreeErrorKind::NoRule);
    assert_eq!(format!("{fault:#}"), "the root is `Det`, but the start symbol is `S`");
}

#[test]
fn a_malformed_tree_is_reported_with_its_position() {
    let rows = [
        ("", 1, 1, "expected a tree"),
        ("  S x", 1, 3, "expected a tree"),
        ("(S\n  (é (B b)", 2, 3, "never closed"),
        ("(S é))", 1, 6, "closes nothing"),
        ("(S a) (S b)", 1, 7, "expected nothing"),
        ("(S ((A a)))", 1, 5, "expected a label"),
        ("(", 1, 2, "expected a label"),
        ("(S \"a)", 1, 4, "quote is never closed"),
        ("(S \"a\\é\")", 1, 6, "no escape"),
        ("(S \"\\ud800\")", 1, 5, "no escape"),
        ("(S \"\\", 1, 5, "no escape"),
    ];
    let checker = checker(AGREEMENT);
    for (text, line, column, message) in rows {
        let fault = checker.check(text).unwrap_err();
        let place = (fault.kind(), fault.line(), fault.column());
        assert_eq!(place, (TreeErrorKind::Malformed, line, column), "{text}");
        assert!(fault.to_string().contains(message), "{fault}");
    }
}

#[test]
fn it_reads_what_trees_display() {
    let grammar = r##"%algebra product;
        %token text = r#""[^"]*""#; %token number = r"[0-9]+" | "many" [0.5];
        List as @"a list" -> "(" Items<(Item | "nil" [0.9])>? ")" | "😀";
        Items<T> as _ -> T ("," T)* ("," / _ ")" [0.8])?;
        Item -> text | number | List | r"[x-z]" | [0.7];"##;
    let (parser, checker) = (parser(grammar), checker(grammar));
    for text in ["()", "(1, many, nil,)", "((\"a (b)\\\t\u{1}\n\"), x, , 😀)"] {
        let best = parser.parse_best(text).unwrap();
        let checked = checker.check(&best.to_string()).unwrap();
        assert_eq!(checked.tree().to_string(), best.to_string());
        assert_close(checked.degree(), best.degree());
    }
    assert!(checker.check(r#"("a list" "\ud83d\ude00")"#).is_ok());
    let fault = checker.check(r#"("a list" "(" (Item (number one)) ")")"#).unwrap_err();
    assert_eq!(format!("{fault:#}"), r#"the token `number` does not match "one""#);
}

#[test]
fn a_token_of_the_users_lexer_may_have_any_text() {
    let checker = checker("%token name; S -> name name;");
    assert_eq!(checker.check("(S (name x) (name))").unwrap().text(), "x");
}

#[test]
fn trees_may_be_deep_and_wide_up_to_the_limit() {
    let checker = checker(r#"E -> "<" E (">" / E _) | "n"+;"#);
    let size = 5_000;
    let tree = format!("{}(E{}){}", "(E < ".repeat(size), " n".repeat(size), " >)".repeat(size));
    let mut limits = Limits::default();
    limits.forest_bytes = 10_000;
    let fault = checker.clone().limits(limits).check(&tree).unwrap_err();
    assert_eq!(fault.kind(), TreeErrorKind::Limit(Limit::ForestBytes(10_000)));
    let on_a_small_stack = std::thread::Builder::new().stack_size(256 << 10);
    let degree = on_a_small_stack.spawn(move || checker.check(&tree).unwrap().degree());
    assert_eq!(degree.unwrap().join().unwrap(), 1.0);
}

/// Several derivations may display alike, and the written tree has the degree of the best.
#[test]
fn random_trees_get_the_oracles_verdict() {
    let (mut admitted, mut refused) = (0, 0);
    for shape in [Shape::PLAIN, WITH_HELPERS] {
        for_context_grammars(shape, 60, |grammar, rng| {
            let checker = checker(&grammar.to_string()).algebra(flalr_runtime::Algebra::Product);
            for words in &random::inputs(rng, &grammar.plain, 5, 5) {
                let (algebra, threshold) = (Algebra::Product, Degree(0));
                let case = Case { grammar: &grammar.plain, words, algebra, threshold };
                let Some(verdicts) = Verdicts::new(grammar, case).filter(|it| it.is_complete)
                else {
                    continue;
                };
                for (tree, _) in verdicts.trees.iter().take(6) {
                    let text = tree.brackets(&grammar.plain, words);
                    let alike =
                        verdicts.admitted().filter(|it| it.brackets(&grammar.plain, words) == text);
                    let wanted = alike.map(|tree| tree.product).max();
                    *if wanted.is_some() { &mut admitted } else { &mut refused } += 1;
                    with_context(
                        || format!("on {text}"),
                        || match wanted {
                            Some(degree) => {
                                assert_close(
                                    checker.check(&text).unwrap().degree(),
                                    degree.ln().exp(),
                                );
                            }
                            None => {
                                assert_eq!(
                                    checker.check(&text).unwrap_err().kind(),
                                    TreeErrorKind::UnmetContext
                                );
                            }
                        },
                    );
                }
            }
        });
    }
    assert!(admitted >= 50 && refused >= 50, "{admitted} admitted, {refused} refused");
}
