//! Contexts in `parse`, `check-tree` and `transform`.

use serde_json::json;

use crate::support::Folder;

const AGREEMENT: &str = r#"%words;
    S -> N V;
    N -> "he" | "they";
    V -> "is" / "he" _ | "are" / "they" _ | "is" [0.3, "the verb should be plural"];"#;

const SENTENCES: [&str; 4] = ["he is", "they are", "they is", "he are"];

#[test]
fn parse_honours_contexts_and_names_the_one_that_is_missing() {
    let folder = Folder::with_grammar(AGREEMENT);
    let run = folder.run("parse g.flalr --format json", &SENTENCES).ends(1);
    assert_eq!(run.column("degree"), [1.0, 1.0, 0.3, 0.0]);
    let rejected = &run.objects()[3];
    assert_eq!((&rejected["span"], &rejected["tokens_parsed"]), (&json!([3, 6]), &json!(2)));
    assert_eq!(rejected["unmet_context"], json!({"symbol": "V", "contexts": ["\"they\" _"]}));

    let text = folder.run("parse g.flalr --best", &["he are"]).ends(1).stdout;
    assert!(text.contains(r#"the V "are" lacks the context `"they" _`"#), "{text}");
}

#[test]
fn an_expanded_grammar_gives_the_same_answers() {
    let folder = Folder::with_grammar(AGREEMENT);
    let answers = |grammar: &str| {
        let run = folder.run(&format!("parse {grammar} --format json"), &SENTENCES).ends(1);
        let brackets = run.objects().into_iter().map(|it| it["trees"][0]["brackets"].clone());
        [run.column("degree"), run.column("parses"), brackets.collect()]
    };
    folder.run("transform g.flalr --to flalr --expand-contexts -o plain.flalr", &[]).ends(0);
    assert!(!folder.read("plain.flalr").contains('/'));
    assert_eq!(answers("plain.flalr"), answers("g.flalr"));

    folder.run("transform g.flalr --to cnf", &[]).fails("--expand-contexts");
    folder.run("transform g.flalr --to cnf --expand-contexts -o cnf.flalr", &[]).ends(0);
    assert_eq!(answers("cnf.flalr")[0], answers("g.flalr")[0]);
    let too_few = "transform g.flalr --to flalr --expand-contexts --max-rules 3";
    folder.run(too_few, &[]).fails("exceeds the limit of 3 rules");
}

#[test]
fn check_tree_gives_a_degree_or_a_node() {
    let folder = Folder::with_grammar(AGREEMENT);
    assert_eq!(
        folder.run("check-tree g.flalr", &["(S (N they) (V is))"]).ends(0).stdout,
        "accepted: degree 0.3 (mistake)\n  \"is\": the verb should be plural [0.3]\n"
    );
    assert_eq!(
        folder.pipe("check-tree g.flalr", "(S (N he)\n   (V are))").ends(1).stdout,
        "rejected: <stdin>:2:4: the V \"are\" lacks the context `\"they\" _`\n"
    );
    folder.run("check-tree g.flalr", &["(S (N he)))"]).fails("<text>:1:11: this bracket closes");
    folder.run("check-tree g.flalr --max-forest-bytes 9", &["(S)"]).fails("--max-forest-bytes");
}

#[test]
fn check_tree_answers_each_line_in_json() {
    let trees = "(S (N they) (V is))\n\n(S (N he\n(S (N she) (V is))\n";
    let folder = Folder::with_grammar(AGREEMENT).with("trees.txt", trees);
    let run = folder.run("check-tree g.flalr --lines trees.txt --format json", &[]).ends(2);
    let [accepted, malformed, rejected] = run.objects().try_into().unwrap();
    assert_eq!((&accepted["degree"], &accepted["text"]), (&json!(0.3), &json!("they is")));
    assert_eq!(accepted["mistakes"][0]["span"], json!([5, 7]));
    assert_eq!(malformed["error"], "this bracket is never closed");
    assert!(run.stderr.contains("trees.txt:3:4"), "{}", run.stderr);
    let wanted = json!({
        "accepted": false, "degree": 0.0, "log_degree": null, "grade": "rejected",
        "message": "no rule gives `N -> \"she\"`",
        "symbol": "N", "span": [3, 10], "line": 4, "column": 4,
    });
    assert_eq!(rejected, wanted);
}
