//! What writes text or grammars, where patterns look around.

use flalr_gen::Grammar;
use flalr_tests::parser;
use flalr_toolkit::{Sampler, TreeChecker};

const RULES: &str = r#"
    %skip r"\s+" | nested("/*", "*/") [0.9, "a comment"];
    %token Long = r"\[(=*)\[(?s:.)*?\]\1\]";
    %token Group = nested("{", "\"}");
    %token Label = r"[a-z]+(?=:)";
    %token Name = r"\b(?![a-c])[a-z]+\b" | r"[a-z]+\b" [0.5];
    %token Tag = r"(?<=@)[0-9]+";
    %token Heading = r"(?m)^=+";
    S -> (Label ":" Name | Long Group | "@" Tag | Heading "d")+;
"#;

#[test]
fn the_sampler_writes_each_token_with_what_it_needs_around_it() {
    let grammar = Grammar::from_text(RULES).unwrap();
    let (parser, mut sampler) = (parser(RULES), Sampler::new(&grammar).unwrap());
    let tree = |_| parser.parse_best(sampler.sample().unwrap().text()).unwrap().to_string();
    let trees: Vec<String> = (0..40).map(tree).collect();
    for token in [r#"(Long "[="#, "(Group ", "(Label ", "(Tag ", "(Heading "] {
        assert!(trees.iter().any(|tree| tree.contains(token)), "{token}");
    }
    assert!(trees.iter().any(|tree| tree.contains("(Label ") && tree.contains("(Tag ")));
}

#[test]
fn a_repair_writes_text_that_the_matcher_takes() {
    for (rules, text, wanted) in [
        (r#"%token Long = r"\[(=*)\[.*?\]\1\]"; S -> "x" Long;"#, "x", "x[[]]"),
        (r#"%token Group = nested("<", ">"); S -> "x" Group;"#, "x", "x<>"),
        (r#"%token Name = r"\b(?!b)[a-z]\b"; S -> "a" Name;"#, "a", "a c"),
        (r#"%token Label = r"[a-z]+(?=:)"; S -> Label ":";"#, ":", "a:"),
        (r#"%token Tag = r"(?<=@)[0-9]+"; S -> "@" Tag;"#, "@", "@0"),
    ] {
        assert_eq!(parser(rules).repair(text).unwrap().text(), wanted);
    }
}

#[test]
fn a_written_grammar_has_the_same_tables() {
    let written = Grammar::from_text(RULES).unwrap().to_flalr();
    assert_eq!(parser(&written).tables().lexer, parser(RULES).tables().lexer, "{written}");
}

#[test]
fn the_tree_checker_does_not_ask_for_text_that_a_tree_cannot_show() {
    let checker = TreeChecker::new(&Grammar::from_text(RULES).unwrap()).unwrap();
    let degree = |tree| checker.check(tree).ok().map(|checked| checked.degree());
    assert_eq!(degree("(S (Label go) : (Name on) @ (Tag 1))"), Some(1.0));
    assert_eq!(degree("(S (Label go) : (Name at))"), Some(0.5));
    assert_eq!(degree("(S (Label 1) : (Name on))"), None);
}
