//! Reading bracketed trees.

use flalr_toolkit::{BracketTree, Learnt, Score, Treebank};

fn lines(text: &str, change: impl Fn(&BracketTree) -> BracketTree) -> Vec<String> {
    let treebank = Treebank::from_text(text).unwrap();
    treebank.trees().iter().map(|tree| change(tree).to_string()).collect()
}

#[test]
fn trees_are_read_in_any_layout() {
    let text = "\u{feff}*x* A header (1990) *x*\r\n; a comment\r\n<S ID=1>\r\n\
        ( (S\r\n\t(NP (# #) (CD 3))(VP (V is)) )\r\n)\r\n</S>\r\n(X a(Y)b)(())\r\n()";
    let wanted = ["(ROOT (S (NP (# #) (CD 3)) (VP (V is))))", "(X a (Y) b)", "(ROOT)", "(ROOT)"];
    assert_eq!(lines(text, BracketTree::clone), wanted);
}

#[test]
fn a_tree_may_share_its_line_with_tags() {
    let text = "<s id=1> (S (N a)) </s>\n<!-- > (old) --><p><s n=\"1>0\">(S (N b))</s><s>(S (N c))
        <title>Trees (draft)</title>\n(S\u{a0}(N\u{a0}d\u{a0}))";
    let wanted = ["(S (N a))", "(S (N b))", "(S (N c))", "(S (N d))"];
    assert_eq!(lines(text, BracketTree::clone), wanted);
}

#[test]
fn quotes_are_words_unless_a_parse_put_them_there() {
    let treebank = Treebank::from_text(r#"(S (Q ") (W "a") (Q ") (P "(") (Q "\""))"#).unwrap();
    assert!(treebank.trees()[0].words().eq(["\"", "\"a\"", "\"", "(", "\""]));
}

#[test]
fn simplifying_drops_traces_markup_and_function_tags() {
    let text = "( (S-TPC=2 (NP-SBJ-1 (NP (-NONE- *T*-2))) (CODE {x}) (-LRB- -LRB-) (VP=3 (V a-b))))
        ( (CODE <TURN>))";
    assert_eq!(
        lines(text, BracketTree::simplified),
        ["(ROOT (S (-LRB- -LRB-) (VP (V a-b))))", "()"]
    );
}

#[test]
fn a_fault_is_reported_with_its_line() {
    for (text, message, line) in [
        ("(S a)\n(S (N b)\n(S c)", "never closed", 2),
        ("(ROOT a)\n(ROOT (N b)\n(ROOT c))", "never closed", 2),
        ("( (S a))\n\n( (S\n  (N b))\n( (S c))", "never closed", 3),
        ("(S a)\n(S\n  (N b)))\n(S c)", "closes nothing", 3),
        ("(S a)\nS b)", "expected a tree", 2),
        ("(S a)\n(S ((N b)))", "no label", 2),
        ("(S a)\n(", "never closed", 2),
    ] {
        let error = Treebank::from_text(text).unwrap_err();
        assert!(error.message().contains(message), "{error}");
        assert_eq!(error.location().unwrap().line, line, "{error}");
    }
}

#[test]
fn a_deep_tree_needs_no_stack() {
    let text = "(S (A a) ".repeat(30_000) + "(B b)" + &")".repeat(30_000);
    let work = move || {
        let treebank = Treebank::from_text(&text).unwrap();
        let tree = &treebank.trees()[0];
        assert_eq!(tree.simplified().to_string(), text);
        assert_eq!(Score::new(tree, Some(tree)).unwrap().matched_brackets, 30_000);
        assert_eq!(Learnt::plain(&treebank).unwrap().rule_count(), 4);
        assert_eq!(Learnt::new(&treebank).unwrap().tree_count(), 1);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}
