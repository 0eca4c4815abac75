//! What the server answers, and what it refuses.

use std::fs;

use serde_json::{Value, json};

use super::Server;
use crate::support::{Folder, SUMS, flalr};

impl Server {
    fn compile(&self, text: &str) -> Value {
        self.post("/grammar", json!({ "text": text, "is_given": true }))
    }

    /// The fields of `changes` replace those of a plain question.
    fn parse(&self, grammar: &Value, input: &str, changes: Value) -> Value {
        let mut question = json!({
            "grammar": grammar["id"], "input": input, "caret": 0, "view": "readings",
            "algebra": grammar["algebra"], "min_degree": 0, "typos": false,
        });
        question.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        self.post("/parse", question)
    }
}

fn column(list: &Value, field: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[field].clone()).collect()
}

fn cut<'a>(text: &'a str, span: &Value) -> &'a str {
    let [start, end] = [0, 1].map(|index| span[index].as_u64().unwrap() as usize);
    &text[start..end]
}

#[test]
fn a_node_names_its_text_and_its_rule() {
    let server = Server::play(&Folder::new(), "");
    let grammar = server.compile(SUMS);
    let answer = server.parse(&grammar, "((1 + 2", json!({ "algebra": "product" }));
    assert_eq!(answer["verdict"], "3 parses, degree 0.16 (capital blunder)");
    assert_eq!(column(&answer["readings"][0]["marks"], "message")[1], "unclosed bracket");

    let answer = server.parse(&grammar, "(1) + 2", json!({ "view": "forest", "min_degree": 0.5 }));
    let picture = roxmltree::Document::parse(answer["forest"].as_str().unwrap()).unwrap();
    let phrases = picture.descendants().filter_map(|node| {
        let rule = &grammar["rule_spans"][node.attribute("data-rule")?.parse::<usize>().unwrap()];
        Some((node.attribute("data-span")?, cut(SUMS, rule)))
    });
    let wanted = [("0 7", r#"E "+" E"#), ("0 3", r#""(" E ")""#), ("6 7", "n"), ("1 2", "n")];
    assert_eq!(Vec::from_iter(phrases), wanted);
}

#[test]
fn faults_and_repairs_have_their_places() {
    let server = Server::play(&Folder::new(), "");
    let faulty = r#"S -> "é" Missing;"#;
    let answer = server.compile(faulty);
    assert_eq!(
        (&answer["id"], cut(faulty, &answer["remarks"][0]["span"])),
        (&json!(null), "Missing")
    );

    let answer = server.parse(&server.compile(SUMS), "1 + 2)", json!({ "min_degree": 0.5 }));
    assert_eq!(column(&answer["marks"], "kind"), json!(["error", "repair"]));
    assert_eq!(answer["marks"][0]["span"], json!([5, 6]));
}

#[test]
fn stacks_split_and_merge_with_their_degrees() {
    let server = Server::play(&Folder::new(), "");
    for lexer in ["", "%lexer dynamic;"] {
        let grammar = server.compile(&format!("{lexer}{SUMS}"));
        let stacks = &server.parse(&grammar, "(1 + 2", json!({ "view": "stacks" }))["stacks"];
        let steps = &stacks["steps"];
        assert_eq!(column(steps, "shifted"), json!([[[0, 1]], [[1, 2]], [[3, 4]], [[5, 6]], []]));
        // The `+` follows the open bracket's number, or a phrase that lacks its bracket.
        let node = |id: &Value| &stacks["nodes"][id.as_u64().unwrap() as usize];
        let under_plus = steps[2]["heads"][0]["edges"].as_array().unwrap().iter();
        let mut degrees =
            Vec::from_iter(under_plus.map(|it| node(&it["below"])["degree"].as_str()));
        degrees.sort_unstable();
        assert_eq!(degrees, [Some("0.4"), Some("1")]);
        let last = node(&steps[4]["accepting"][0]);
        assert_eq!(last["degree"], "0.4");
        assert_eq!(last["edges"][0]["rules"].as_array().unwrap().len(), 2);
    }
}

#[test]
fn a_long_input_is_shown_at_its_caret() {
    let server = Server::play(&Folder::new(), "");
    let grammar = server.compile(r#"S -> Line*; Line -> "a" "=" ("b" | "c") ";";"#);
    let input = ["a = b;\n".repeat(1000), "a = c;\n".into(), "a = b;\n".repeat(999)].concat();
    let picture =
        &server.parse(&grammar, &input, json!({ "caret": 7004 }))["readings"][0]["picture"];
    assert_eq!(picture["is_whole"], false);
    assert!(picture["svg"].as_str().unwrap().contains(r#"data-span="7000 7006""#));
    let answer = server.parse(&grammar, &input, json!({ "caret": 7004, "view": "tokens" }));
    assert!(column(&answer["tokens"]["pieces"], "text").as_array().unwrap().contains(&json!("c")));
    assert_eq!(
        server.parse(&grammar, &input, json!({ "view": "stacks" }))["stacks"]["is_whole"],
        false
    );
}

#[test]
fn only_the_files_of_the_saved_grammar_are_read() {
    let root = r#"%lexicon "words.tsv"; %words; S -> N;"#;
    let folder =
        Folder::with_grammar(root).with("words.tsv", "cat\tN\n").with("other.tsv", "dog\tN\n");
    let server = Server::play(&folder, "g.flalr");
    assert_eq!(server.parse(&server.compile(root), "cat", json!({}))["accepted"], true);

    let other = root.replace("words.tsv", "other.tsv");
    assert_eq!(
        server.compile(&other)["remarks"][0]["message"],
        "only a saved grammar may name `other.tsv`"
    );
    let example = server.post("/grammar", json!({ "text": root, "is_given": false }));
    assert_eq!(example["remarks"][0]["message"], "only a saved grammar may name `words.tsv`");
    for path in ["/g.flalr", "/../other.tsv"] {
        assert_eq!(server.request("GET", path, "").0, 404);
    }
    assert_eq!(folder.read("g.flalr"), root);

    let version = &server.post("/given", json!({}))["version"];
    assert_eq!(server.post("/given", json!({ "version": version }))["text"], json!(null));
    fs::write(folder.path("words.tsv"), "cat\tN\nrat\tN\n").unwrap();
    assert_eq!(server.post("/given", json!({ "version": version }))["text"], root);
    fs::write(folder.path("g.flalr"), format!("{other}\n")).unwrap();
    assert_eq!(server.post("/given", json!({}))["text"], format!("{other}\n"));
    assert_eq!(server.parse(&server.compile(&other), "dog", json!({}))["accepted"], true);
}

#[test]
fn an_edit_of_a_lark_grammar_imports_no_other_file() {
    let folder = Folder::new().with("g.lark", "start: \"a\"\n").with("other.lark", "B: \"b\"\n");
    let answer = Server::play(&folder, "g.lark").compile("%import .other.B\nstart: B\n");
    assert_eq!(answer["remarks"][0]["message"], "only a saved grammar may name `other.lark`");
}

#[test]
fn bad_requests_get_a_message_and_the_server_lives_on() {
    let server = Server::play(&Folder::new(), "");
    let (host, port) = (server.host(), server.port);
    let cases = [
        (format!("Host: example.com:{port}\r\n\r\n"), 403),
        ("Host: 127.0.0.1:1\r\n\r\n".into(), 403),
        ("\r\n".into(), 403),
        (format!("Host: {host}\r\nOrigin: http://example.com\r\n\r\n"), 403),
        (format!("Host: {host}\r\nOrigin: null\r\n\r\n"), 403),
        (format!("Host: {host}\r\nContent-Length: 99999999999999\r\n\r\n"), 413),
        (format!("Host: {host}\r\nTransfer-Encoding: chunked\r\n\r\n"), 411),
        (format!("Host: {host}\r\nCookie: {}", "x".repeat(100_000)), 431),
        (format!("Host: {host}\r\nContent-Length: 9\r\n\r\n{{"), 408),
        (format!("Host: {host}\r\nContent-Length: 1\r\n\r\n{{"), 400),
        ("\0\r\n\r\n".into(), 400),
        (
            format!(
                "Host: localhost:{port}\r\nOrigin: http://localhost:{port}\r\nContent-Length: 2\r\n\r\n{{}}"
            ),
            200,
        ),
    ];
    for (rest, wanted) in cases {
        let (status, message) = server.send(&format!("POST /examples HTTP/1.1\r\n{rest}"));
        assert_eq!((status, message.is_empty()), (wanted, false), "{rest:.80}: {message}");
    }
    assert_eq!(server.request("POST", "/parse", r#"{"grammar": "1"}"#).0, 410);
    flalr(&format!("play --no-open --port {port}"), &[]).fails("try another --port");
    flalr("play --no-open missing.flalr", &[]).fails("missing.flalr");
}

#[test]
fn every_example_reads_its_input() {
    let server = Server::play(&Folder::new(), "");
    for example in server.post("/examples", json!({})).as_array().unwrap() {
        let grammar = server.compile(example["text"].as_str().unwrap());
        assert_eq!(grammar["remarks"], json!([]), "{}", example["name"]);
        for view in ["readings", "tokens", "forest", "stacks"] {
            let changes = json!({ "typos": example["typos"], "view": view });
            let answer = server.parse(&grammar, example["input"].as_str().unwrap(), changes);
            assert!(
                answer["accepted"] == true && !answer[view].is_null(),
                "{}: {view}",
                example["name"]
            );
        }
    }
}
