//! Whole trees of input with errors.

use flalr_runtime::{Algebra, EditDegrees, EditKind, Limit, Node, Parser, Step, Token, Tree};
use flalr_tests::{
    assert_close,
    oracle::random::{self, Rng, Shape},
    parser,
    property::{for_grammars, with_context},
};

use super::{LUA, STRICT_JSON, limited};

fn leaves<'t, 'i>(tree: &'t Tree<'i>) -> impl Iterator<Item = Node<'t, 'i>> {
    tree.walk().filter_map(|step| match step {
        Step::Enter(node) if node.is_token() => Some(node),
        _ => None,
    })
}

/// Each mistake of the recovered tree, after its span.
#[track_caller]
pub fn errors(parser: &Parser, text: &str) -> Vec<String> {
    let tree = parser.recover(text).unwrap();
    let mut end = 0;
    for leaf in leaves(&tree) {
        assert!(leaf.span().start >= end && leaf.span().end <= text.len(), "{leaf:?}");
        assert!(!leaf.is_missing() || leaf.span() == (end..end), "{leaf:?}");
        end = leaf.span().end;
    }
    tree.mistakes().iter().map(|it| format!("{:?} {it}", it.span())).collect()
}

#[test]
fn each_kind_of_edit_is_a_mistake_in_the_original_text() {
    let (parser, text) =
        (parser(STRICT_JSON).algebra(Algebra::Product), r#"{"a" [1, 2), "b": 3,}"#);
    let said =
        [r#"4..4 expected ":""#, r#"10..11 expected "]", found ")""#, r#"19..20 unexpected ",""#];
    assert_eq!(errors(&parser, text), said);
    let tree = parser.recover(text).unwrap();
    let kinds = tree.mistakes().into_iter().map(|it| (it.edit_kind().unwrap(), it.degree()));
    assert!(kinds.eq([EditKind::Insert, EditKind::Replace, EditKind::Delete].map(|it| (it, 0.5))));
    assert_eq!((tree.degree(), tree.root().span()), (0.125, 0..text.len()));
    assert!(leaves(&tree).filter(Node::is_missing).map(|leaf| leaf.symbol()).eq([":"]));
    let added = leaves(&tree).filter_map(|leaf| Some((leaf.text(), leaf.placeholder()?)));
    assert!(added.eq([("", ":"), (")", "]")]));
}

#[test]
fn recovery_is_nearly_always_as_short_as_the_best_repair() {
    let (mut checked, mut shortest) = (0, 0);
    for has_graded_tokens in [false, true] {
        let shape = Shape { has_graded_tokens, has_groups: has_graded_tokens, ..Shape::PLAIN };
        for_grammars(shape, 25, |grammar, rng| {
            let parser = parser(&grammar.to_string()).algebra(Algebra::Product);
            let parser = limited(parser, |limits| limits.repair_steps = 2_000_000);
            for mut words in random::inputs(rng, grammar, 8, 2) {
                (0..2).for_each(|_| random::edit(rng, grammar, &mut words));
                let text = words.join(" ");
                let check = || {
                    let (tree, repair) =
                        (parser.recover(&text).unwrap(), parser.repair(&text).unwrap());
                    let mistakes = tree.mistakes();
                    assert_eq!(errors(&parser, &text).len(), mistakes.len());
                    assert_close(tree.degree(), mistakes.iter().map(|it| it.degree()).product());
                    let edits = mistakes.iter().filter(|it| it.edit_kind().is_some()).count();
                    assert!(edits >= repair.edits().len());
                    assert!(edits > 0 || tree == parser.parse_best(&text).unwrap());
                    (edits, repair.edits().len())
                };
                let (edits, fewest) = with_context(|| text.clone(), check);
                checked += usize::from(fewest > 0);
                shortest += usize::from(fewest > 0 && edits == fewest);
            }
        });
    }
    assert!(checked >= 100 && shortest * 100 >= checked * 95, "{shortest} of {checked}");
}

const STATEMENTS: &str = r#"
    %token Name = r"[a-z]+";
    %describe Expr "an expression";
    Program -> (Name "=" Expr ";")*;
    Expr -> Name | "(" Expr ")" | !;"#;

#[test]
fn an_error_symbol_stands_for_a_missing_or_unreadable_phrase() {
    let parser = parser(STATEMENTS).algebra(Algebra::Product);
    assert_eq!(errors(&parser, "a = ; b = c;"), ["3..3 expected an expression"]);
    assert_eq!(parser.recover("a = ;").unwrap().to_string(), "(Program (Name a) = (Expr (!)) ;)");

    let mut degrees = EditDegrees::default();
    (degrees.insert, degrees.replace) = (0.8, 0.0);
    let parser = parser.edit_degrees(degrees);
    assert_eq!(
        errors(&parser, "a = ? ? ; b = c;"),
        [r#"4..7 expected an expression, found "? ?""#]
    );
    let tree = parser.recover("a = ? ? ;").unwrap();
    assert_close(tree.degree(), 0.8 * 0.5 * 0.5);
    assert!(
        leaves(&tree).any(|it| (it.symbol(), it.text(), it.is_missing()) == ("!", "? ?", false))
    );
}

#[test]
fn only_recovery_knows_the_error_symbol() {
    let parser = parser(STATEMENTS);
    let rejection = parser.parse("a = !;").unwrap_err();
    assert!(rejection.expected().map(|token| token.name()).eq(["Name", "("]));
    assert_eq!(parser.repair("a = ;").unwrap().text(), "a = a ;");
    assert_eq!(parser.token_kind("!"), None);
    let mut input = parser.push_parser();
    input.push("a =").unwrap();
    assert_eq!(input.prospects().len(), 2);
}

#[test]
fn the_error_symbol_makes_no_conflict() {
    let grammar = r#"%expect 0; S -> T*; T -> E? ";" | ! ";"; E -> "n" | !;"#;
    assert_eq!(errors(&parser(grammar), "n; n").len(), 1);
}

#[test]
fn the_recovery_directives_are_written_back() {
    let text = format!(r#"{STATEMENTS} %insert ";" [0.9]; %delete Name [0];"#);
    let written = flalr_gen::Grammar::from_text(&text).unwrap().to_flalr();
    let tree = parser(&written).algebra(Algebra::Product).recover("a = ; b = c").unwrap();
    assert_eq!(
        format!("{:?}", tree.mistakes()),
        r#"[3..3 [0.5] expected an expression, 11..11 [0.9] expected ";"]"#
    );
}

#[test]
fn a_token_may_have_its_own_edit_degrees() {
    let rules = r#"%token N = r"[0-9]"; S -> "[" N (("," | ";") N)* "]";"#;
    for (directive, repaired, degree) in [
        ("", "[1, 2]", 0.5),
        (r#"%insert ";" [0.9];"#, "[1; 2]", 0.9),
        (r#"%insert "," [0];"#, "[1; 2]", 0.5),
        ("%delete N [0.7];", "[1 ]", 0.7),
    ] {
        let parser = parser(&format!("{directive} {rules}"));
        let repair = parser.repair("[1 2]").unwrap();
        assert_eq!((repair.text(), repair.degree(), repair.is_optimal()), (repaired, degree, true));
        assert_eq!(
            (repair.edits()[0].degree(), parser.recover("[1 2]").unwrap().degree()),
            (degree, degree)
        );
    }
}

#[test]
fn misused_recovery_directives_are_explained() {
    for (directive, said) in [
        (r#"%describe T "a thing";"#, "no such symbol"),
        ("%describe S;", "its description"),
        (r#"%describe S "one"; %describe S "two";"#, "described twice"),
        ("%insert S [0.5];", "only a token"),
        (r#"%delete "a";"#, "a degree in square brackets"),
        (r#"%model "no-such.model";"#, "no-such.model"),
    ] {
        let error =
            flalr_gen::Grammar::from_text(&format!(r#"{directive} S -> "a";"#)).unwrap_err();
        assert!(error.to_string().contains(said), "{error}");
    }
}

#[test]
fn own_tokens_are_recovered_too() {
    let parser = parser(STRICT_JSON);
    let token = |(name, at)| Token::new(parser.token_kind(name).unwrap(), at..at + 1);
    let tokens = [("[", 0), ("String", 1), ("String", 3), ("]", 4)].map(token);
    let tree = parser.recover_tokens("[x y]", tokens).unwrap();
    assert!(leaves(&tree).filter(Node::is_missing).map(|it| it.span().start).eq([2]));
}

#[test]
fn foreseen_mistakes_and_contexts_hold_beside_the_edits() {
    let lenient = parser(r#"S -> "a" ("b" | "B" [0.8, "a capital"]) "c" ";";"#).min_degree(0.7);
    assert_eq!(errors(&lenient, "a B c"), ["2..3 a capital", r#"5..5 expected ";""#]);
    let agreeing = parser(
        r#"%words; S -> N V; N -> One | Many; One -> "dog"; Many -> "dogs";
           V -> "barks" / One _ | "bark" / Many _;"#,
    );
    assert_eq!(errors(&agreeing, "dogs barks").len(), 1);
}

#[test]
fn with_no_edit_allowed_the_rejection_stands() {
    let mut degrees = EditDegrees::default();
    (degrees.insert, degrees.delete, degrees.replace) = (0.0, 0.0, 0.0);
    for (grammar, text) in [(STRICT_JSON, "[1, 2, 3, 4, 5, 6, 7 8]"), (LUA, "x = f(a, b, c, d e)")]
    {
        let rejection = parser(grammar).edit_degrees(degrees).recover(text).unwrap_err();
        assert_eq!((rejection.limit(), rejection.span().end), (None, text.len() - 1));
    }
}

#[test]
fn noise_and_open_brackets_meet_a_limit_and_separate_errors_do_not() {
    let mut rng = Rng::with_seed(1);
    let noise =
        String::from_utf8_lossy(&Vec::from_iter((0..5_000).map(|_| rng.u8(..)))).into_owned();
    let (json, lua) = (parser(STRICT_JSON), parser(LUA));
    for (parser, text) in
        [(&json, &noise), (&lua, &noise), (&json, &"[".repeat(5_000)), (&json, &LUA.into())]
    {
        let few = limited(parser.clone(), |limits| limits.crowded_edits = 10);
        assert_eq!(few.recover(text).unwrap_err().limit(), Some(Limit::CrowdedEdits(10)));
    }
    assert!((30..=60).contains(&errors(&json, &"[".repeat(60)).len()));
    assert_eq!(errors(&json, &format!("[{}0]", "[1, 2 3], ".repeat(500))).len(), 500);
}
