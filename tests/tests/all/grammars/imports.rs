//! `%import` and `%splice`.

use flalr_gen::{Error, Grammar};

use super::{files::folder, warnings};

fn load(name: &str, root: &str) -> Result<Grammar, Error> {
    let files: [(&str, &[u8]); 7] = [
        ("root.flalr", root.as_bytes()),
        ("parts/a.flalr", br#"%import "b.flalr" as b; S -> "a" S [0.9] | b::S; Spare -> "spare";"#),
        ("parts/b.flalr", br#"%token n = "b" [0.5]; S -> n; Twice<T> -> T T;"#),
        ("parts/c.pcfg", b"S -> 'c' [0.25]"),
        ("parts/loop.flalr", br#"%import "../root.flalr" as root; S -> "a";"#),
        ("parts/faulty.flalr", b"S -> \"a\";\nSpare -> Nope;"),
        ("parts/words.flalr", br#"%words; S -> "a";"#),
    ];
    Grammar::load(folder(name, &files).join("root.flalr"))
}

#[test]
fn fuzzy_languages_combine_by_ordinary_rules() {
    let root = r#"%algebra product; %words;
        %import "parts/a.flalr" as a; %import "parts/c.pcfg" as c;
        S -> a::S | c::S+ "," a::b::Twice<a::S>;"#;
    let grammar = load("combined", root).unwrap();
    assert_eq!(warnings(&grammar), [""; 0]);
    let parser = grammar.parser().unwrap();
    let tree = parser.parse_best("a b").unwrap();
    assert_eq!(tree.to_string(), "(S (a::S a (a::S (a::b::S (a::b::n b)))))");
    assert_eq!(tree.degree(), 0.45);
    assert_eq!(parser.parse("c c , b b").unwrap().degree(), 0.25 * 0.25 * 0.5 * 0.5);
    assert_eq!(parser.token_kind("spare"), None);
}

#[test]
fn spliced_phrases_do_not_show() {
    let grammar = load("spliced", r#"%splice "parts/a.flalr" as a; S -> "(" a::S;"#).unwrap();
    let tree = grammar.parser().unwrap().parse_best("( a a b").unwrap();
    assert_eq!(tree.to_string(), r#"(S "(" a a (a::b::n b))"#);
}

#[test]
fn a_file_imported_by_two_ways_is_one_language() {
    let root =
        r#"%import "parts/a.flalr" as a; %import "./parts/b.flalr" as b; S -> b::n | a::S "!";"#;
    let grammar = load("diamond", root).unwrap();
    assert_eq!(grammar.cfg().tokens.iter().filter(|token| token.name.ends_with("::n")).count(), 1);
}

#[test]
fn faults_are_located_in_the_imported_file() {
    let cases = [("loop", "cycle", (1, 9)), ("faulty", "`Nope` is not defined", (2, 10))];
    for (file, message, position) in cases {
        let root = format!("%import \"parts/{file}.flalr\" as m; S -> m::S;");
        let error = load(file, &root).unwrap_err();
        let location = error.location().unwrap();
        assert!(error.message().contains(message), "{error}");
        assert!(location.file.ends_with(&format!("{file}.flalr")), "{error}");
        assert_eq!((location.line, location.column), position);
    }
}

#[test]
fn an_overruled_setting_is_a_warning() {
    let grammar = load("overruled", r#"%import "parts/words.flalr" as m; S -> m::S;"#).unwrap();
    assert_eq!(warnings(&grammar), ["`%words` has no effect in an imported file"]);
}
