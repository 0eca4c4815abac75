//! The workspace in which the parsers are built.

use std::fs;
use std::path::Path;

use anyhow::Result;

use super::grammar::{self, Nonterminal};

pub const OUR_CRATE: &str = "sql-flalr";
pub const EAGER_CRATE: &str = "sql-eager";
pub const LALRPOP_CRATE: &str = "sql-lalrpop";

const WORKSPACE: &str = r#"[workspace]
resolver = "3"
members = ["tree", "sql-flalr", "sql-eager", "sql-lalrpop"]

# Cargo builds a dependency from a registry so. Ours are paths, and would differ from the peer's.
[profile.dev.package."*"]
incremental = false

[profile.release]
strip = true
"#;

const OUR_BUILD: &str = r#"fn main() -> Result<(), flalr_gen::Error> {
    flalr_gen::Builder::new().grammar("src/sql.flalr").build()
}
"#;
const OUR_MAIN: &str = r#"mod sql { flalr_runtime::include_grammar!("sql"); }
fn main() {
    let text = std::env::args().nth(1).unwrap();
    println!("{:?}", sql::parse_value(&text).unwrap().value);
}
"#;

const LALRPOP_BUILD: &str = "fn main() { lalrpop::process_src().unwrap() }\n";
const LALRPOP_MAIN: &str = r#"lalrpop_util::lalrpop_mod!(sql);
fn main() {
    let text = std::env::args().nth(1).unwrap();
    println!("{:?}", sql::ScriptParser::new().parse(&text).unwrap());
}
"#;

pub fn write(workspace: &Path, rules: &[Nonterminal]) -> Result<()> {
    let manifest = |name: &str, rest: &str| {
        format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n{rest}")
    };
    let parser_manifest = |name, runtime: &str, generator: &str| {
        let tree = r#"tree = { path = "../tree" }"#;
        manifest(
            name,
            &format!("[dependencies]\n{tree}\n{runtime}\n[build-dependencies]\n{generator}\n"),
        )
    };
    let local = |name| format!("{name} = {{ path = {:?} }}", crate::repository().join(name));
    let lalrpop_util = r#"lalrpop-util = { version = "*", features = ["lexer", "unicode"] }"#;

    let files = [
        ("Cargo.toml", WORKSPACE.into()),
        // Pins every version to the one that the other benchmarks use.
        ("Cargo.lock", fs::read_to_string(crate::home().join("Cargo.lock"))?),
        ("tree/Cargo.toml", manifest("tree", "")),
        ("tree/src/lib.rs", grammar::syntax_tree(rules)),
        (
            "sql-lalrpop/Cargo.toml",
            parser_manifest(LALRPOP_CRATE, lalrpop_util, r#"lalrpop = "*""#),
        ),
        ("sql-lalrpop/build.rs", LALRPOP_BUILD.into()),
        ("sql-lalrpop/src/main.rs", LALRPOP_MAIN.into()),
        ("sql-lalrpop/src/sql.lalrpop", grammar::for_lalrpop(rules)),
    ];
    let our_files = [(OUR_CRATE, ""), (EAGER_CRATE, "%eager;\n")].map(|(name, directive)| {
        [
            ("Cargo.toml", parser_manifest(name, &local("flalr-runtime"), &local("flalr-gen"))),
            ("build.rs", OUR_BUILD.into()),
            ("src/main.rs", OUR_MAIN.into()),
            ("src/sql.flalr", format!("{directive}{}", grammar::for_flalr(rules))),
        ]
        .map(|(file, text)| (Path::new(name).join(file), text))
    });
    let files = files.map(|(file, text)| (file.into(), text));
    for (name, text) in our_files.into_iter().flatten().chain(files) {
        let path = workspace.join(name);
        // An untouched file lets cargo keep the builds that are not timed.
        if fs::read_to_string(&path).ok().as_ref() != Some(&text) {
            fs::create_dir_all(path.parent().unwrap_or(workspace))?;
            fs::write(path, text)?;
        }
    }
    Ok(())
}
