//! The grammars in `examples/languages`.

mod lua;
mod python;
mod toml;

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use flalr_gen::Grammar;
use flalr_runtime::{Parser, Step, Tree};
use flalr_tests::files::in_repository;

fn parser(language: &str) -> Parser {
    let path = in_repository(&format!("examples/languages/{language}.flalr"));
    Grammar::load(path).unwrap().parser().unwrap()
}

/// The tree of `text`, which must be its only parse and have degree 1.
#[track_caller]
fn only_tree<'input>(parser: &Parser, text: &'input str, name: &str) -> Tree<'input> {
    let forest = parser.parse(text).unwrap_or_else(|rejection| panic!("{name}: {rejection}"));
    assert_eq!((forest.count().to_u64(), forest.degree()), (Some(1), 1.0), "{name}");
    forest.best()
}

/// Checks that each text has one parse, which the plain LR loop finds alone.
#[track_caller]
fn assert_plain(parser: &Parser, texts: &[&str]) {
    for text in texts {
        only_tree(parser, text, text);
        assert_eq!(parser.parse(text).unwrap().gear_changes(), 0, "{text}");
    }
}

#[track_caller]
fn assert_rejected(parser: &Parser, texts: &[&str]) {
    for text in texts {
        assert!(parser.parse(text).is_err(), "{text}");
    }
}

/// The text of each node called `symbol`, outer ones first.
fn texts_of<'input>(tree: &Tree<'input>, symbol: &str) -> Vec<&'input str> {
    let text = |step| match step {
        Step::Enter(node) if node.symbol() == symbol => Some(node.text()),
        _ => None,
    };
    tree.walk().filter_map(text).collect()
}

/// The files in `folder` and below it that have `extension`.
fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let within =
        |path: PathBuf| if path.is_dir() { files_under(&path, extension) } else { vec![path] };
    paths
        .flat_map(within)
        .filter(|path| path.extension().is_some_and(|it| it == extension))
        .collect()
}

/// What Python 3.11 prints for `script`.
fn run_python(script: &str, arguments: &[PathBuf]) -> String {
    let mut python = Command::new("python3.11");
    let output = python.args(["-W", "ignore", "-c", script]).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
