//! `flalr learn` and `flalr score`.

use std::fs;

use serde_json::json;

use crate::support::Folder;

const DOGS: &str = "( (S (NP-SBJ (N dogs))\n     (VP (V bark))))\n";
const CATS: &str = "( (S (NP-SBJ (N cats)) (VP (V chase) (NP (N dogs)))))\n";

#[test]
fn a_folder_becomes_a_grammar_that_parses() {
    let folder = Folder::new();
    fs::create_dir_all(folder.path("bank/more")).unwrap();
    let utf16: Vec<_> =
        format!("\u{feff}{CATS}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let folder = (folder.with("bank/a.mrg", DOGS).with("bank/more/b.mrg", utf16))
        .with("bank/README", "Two trees (so far.")
        .with("bank/.a.mrg.swp", "(");
    let run = folder.run("learn bank -o g.flalr", &[]).ends(0);
    assert!(run.stderr.contains("README") && run.stderr.contains("from 2 trees"), "{}", run.stderr);
    assert_eq!(run.stdout, "");
    assert_eq!(folder.run("learn bank", &[]).stdout, folder.read("g.flalr"));

    let parse = folder.run("parse g.flalr --format json", &["wolves bark"]).ends(0).object();
    assert_eq!(parse["trees"][0]["brackets"], "(ROOT (S (NP (N wolves)) (VP (V bark))))");
    let plain = folder.run("learn bank/a.mrg --plain --format json", &[]).ends(0).object();
    assert_eq!((&plain["trees"], &plain["rules"]), (&json!(1), &json!(6)));
}

#[test]
fn a_bad_treebank_leaves_the_old_grammar() {
    let folder = Folder::with_grammar("old")
        .with("t.mrg", format!("{DOGS}( (S (N x))\n{CATS}"))
        .with("e", "");
    folder.run("learn t.mrg -o g.flalr", &[]).fails("t.mrg:3:1");
    folder.run("learn e -o g.flalr", &[]).fails("no tree");
    folder.run("learn missing -o g.flalr", &[]).fails("cannot read missing");
    assert_eq!(folder.read("g.flalr"), "old");
}

#[test]
fn a_grammar_or_a_file_of_parses_is_scored() {
    let grammar = r#"%words; S -> NP VP; NP -> N; VP -> V; N -> "dogs"; V -> "bark";"#;
    let folder = (Folder::with_grammar(grammar).with("gold", format!("{DOGS}{CATS}")))
        .with("parses", "(S (NP (N dogs)) (VP (V bark)))\n()\n")
        .with("swapped", format!("{CATS}{DOGS}"))
        .with("short", DOGS);
    let wanted = "sentences       2\nunparsed        1\nexact           1\n\
        precision  100.00\nrecall      42.86\nf1          60.00\n";
    assert_eq!(folder.run("score g.flalr gold", &[]).ends(0).stdout, wanted);
    assert_eq!(folder.run("score --parsed parses gold", &[]).ends(0).stdout, wanted);
    let short = folder.run("score g.flalr gold --max-words 2 --format json", &[]).object();
    assert_eq!((&short["sentences"], &short["f1"]), (&json!(1), &json!(1.0)));

    folder.run("score --parsed short gold", &[]).fails("the number of parses is 1");
    folder
        .run("score --parsed swapped gold", &[])
        .fails("tree 1: the gold tree is of \"dogs bark\"");
    folder.run("score g.flalr gold --max-words 1", &[]).fails("no sentence");
}

#[test]
fn a_name_under_which_the_grammar_would_not_load_is_pointed_out() {
    let folder = Folder::new().with("a.mrg", DOGS);
    let advises = |words, name| folder.run(words, &[]).ends(0).stderr.contains(name);
    assert!(advises("learn a.mrg -o g.pcfg", "name it g.flalr"));
    assert!(!advises("learn a.mrg -o g.flalr", "name it"));
    assert!(advises("transform g.flalr --to yacc -o h.gr", "name it h.y"));
    assert!(!advises("transform g.flalr --to yacc -o h.y", "name it"));
}
