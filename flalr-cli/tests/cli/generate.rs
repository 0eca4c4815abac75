//! `generate`.

use crate::support::{Folder, SUMS};

#[test]
fn the_source_is_the_same_on_every_run_and_in_every_form() {
    let folder = Folder::with_grammar(&format!("{SUMS}\nUnused -> n;"));
    let source = folder.run("generate g.flalr", &[]).ends(0).stdout;
    assert!(source.contains("pub fn parse_best"), "{source}");

    folder.run("generate g.flalr -o g.rs", &[]).ends(0);
    assert_eq!(folder.read("g.rs"), source);

    let report = folder.run("generate g.flalr --format json", &[]).ends(0).object();
    assert_eq!(report["source"], source);
    assert_eq!((&report["method"], &report["states"]), (&"lalr".into(), &8.into()));
    assert_eq!(report["warnings"][0]["line"], 4);
}

#[test]
fn a_bad_grammar_leaves_the_old_source() {
    let folder = Folder::with_grammar("S -> Undefined;").with("g.rs", "old");
    folder.run("generate g.flalr -o g.rs", &[]).fails("Undefined");
    assert_eq!(folder.read("g.rs"), "old");
}
