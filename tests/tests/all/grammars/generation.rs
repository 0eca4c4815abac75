//! Generated source, and the build script that writes it.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
    sync::LazyLock,
};

use flalr_gen::{Builder, Grammar, emit::in_macro};
use flalr_tests::files::in_repository;

use super::files::folder;
use crate::known_answers::ENGLISH;

const FILES: [(&str, &[u8]); 3] = [
    ("root.flalr", br#"%import "part.flalr" as part; S -> part::S; Spare -> "x";"#),
    ("part.flalr", br#"%lexicon "words.tsv"; S -> n;"#),
    ("words.tsv", b"a\tn"),
];

fn to_rust(name: &str, text: &str) -> String {
    let grammar = Grammar::from_text_with(name, text, Default::default(), &Default::default());
    grammar.unwrap().compile().unwrap().to_rust()
}

#[test]
fn the_source_for_english() {
    insta::assert_snapshot!(to_rust("english.flalr", &format!("%words; {ENGLISH}")));
}

#[test]
fn the_source_is_the_same_on_every_run() {
    let text = fs::read_to_string(in_repository("examples/json-value/src/json.flalr")).unwrap();
    assert_eq!(to_rust("json.flalr", &text), to_rust("json.flalr", &text));
}

/// A test cannot read what it prints, so this one runs itself again as the build script.
#[test]
fn a_build_script_tells_cargo_of_every_file_and_warning() {
    if let Some(folder) = env::var_os("FLALR_TEST_BUILD_IN") {
        let folder = Path::new(&folder);
        return Builder::new().grammar(folder.join("root.flalr")).out_dir(folder).build().unwrap();
    }
    let folder = folder("build-script", &FILES);
    let build = || {
        let mut script = Command::new(env::current_exe().unwrap());
        script
            .args(["a_build_script_tells_cargo", "--nocapture"])
            .env("FLALR_TEST_BUILD_IN", &folder);
        let printed = String::from_utf8(script.output().unwrap().stdout).unwrap();
        (printed, folder.join("root.flalr.rs").metadata().unwrap().modified().unwrap())
    };
    let (printed, written) = build();
    for (file, _) in FILES {
        let line = format!("cargo::rerun-if-changed={}\n", folder.join(file).display());
        assert!(printed.contains(&line), "{printed}");
    }
    assert!(printed.contains("cargo::warning=unused rule `Spare`"), "{printed}");
    assert_eq!(build().1, written, "an unchanged parser is left alone");
}

#[test]
fn two_grammars_cannot_share_a_name() {
    let error = Builder::new().grammar("a/g.flalr").grammar("b/g.cfg").out_dir(".").build();
    assert!(error.unwrap_err().message().contains("both be included as \"g\""));
}

#[test]
fn the_macro_depends_on_every_file() {
    let folder = folder("macro", &FILES);
    let body = r#"%import "part.flalr" as part; S -> part::S;"#.parse().unwrap();
    let expansion = in_macro::expand(body, std::slice::from_ref(&folder)).to_string();
    for file in ["part.flalr", "words.tsv"] {
        assert!(expansion.contains(&format!("include_bytes ! ({:?})", folder.join(file))));
    }
}

/// Checks the crate at `root`, and returns the messages if it fails.
fn check(tool: &str, root: &Path, flags: &[&str]) -> Option<String> {
    let mut command = Command::new(tool);
    command.args(["--crate-type=lib", "--emit=metadata"]).args(flags).arg(root);
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {tool}: {error}"));
    (!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into_owned())
}

/// The folder of the runtime, checked without `std`.
static RUNTIME: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = folder("runtime", &[]);
    let out_dir = format!("--out-dir={}", folder.display());
    let flags = ["--crate-name=flalr_runtime", "--cap-lints=allow", "--edition=2024", &out_dir];
    assert_eq!(check("rustc", &in_repository("flalr-runtime/src/lib.rs"), &flags), None);
    folder
});

/// Checks generated code as a `no_std` crate of its own, in each edition.
fn check_generated(name: &str, tool: &str, grammar: &str) -> [Option<String>; 2] {
    check_source(name, tool, &to_rust("src/sum.flalr", grammar))
}

fn check_source(name: &str, tool: &str, generated: &str) -> [Option<String>; 2] {
    let head = "//! A user's crate.\n#![no_std]\n#![forbid(unsafe_code)]\n#![deny(warnings, missing_docs)]";
    let source = format!("{head}\n{generated}");
    let folder = folder(name, &[("user.rs", source.as_bytes())]);
    let (library, out_dir) =
        (format!("-L{}", RUNTIME.display()), format!("--out-dir={}", folder.display()));
    ["--edition=2021", "--edition=2024"].map(|edition| {
        let flags = ["--extern=flalr_runtime", "-Wclippy::pedantic", edition, &library, &out_dir];
        check(tool, &folder.join("user.rs"), &flags)
    })
}

#[test]
fn rustc_leads_back_to_the_line_of_the_grammar() {
    let grammar =
        "Sum: u32\n -> \"0\" => { 0 }\n  | s:Sum \"1\" => {\n let n: u8 = s;\n n.into() };";
    for messages in check_generated("type-error", "rustc", grammar) {
        let messages = messages.expect("a type error");
        assert!(messages.contains("let n: u8 = s; // src/sum.flalr:4"), "{messages}");
    }
}

#[test]
fn code_of_another_table_format_is_refused_before_any_type_error() {
    let own = format!("check_format!({})", flalr_runtime::FORMAT);
    let source = to_rust("src/sum.flalr", r#"S -> "a";"#).replace(&own, "check_format!(0)");
    // Another format has other fields.
    let source = source.replace("automaton:", "machine:");
    for messages in check_source("table-format", "rustc", &source) {
        let messages = messages.expect("a refusal");
        let wanted = "error: this parser was generated for table format 0, which this \
                      flalr-runtime does not read: use the same version of every flalr crate";
        assert!(messages.starts_with(wanted), "{messages}");
    }
}

#[test]
#[ignore = "needs clippy"]
fn generated_code_passes_clippy_without_std_in_both_editions() {
    let grammar = r#"%start Sum, Count, Plain; %state total: u32; %token Digit = r"[0-9]";
        Sum: u32 -> first:Count rest:("+" Count)* end:(";" | ".")? Effect => {
            *total + first + u32::from(rest.is_empty() && end.is_some())
        };
        Count: u32 -> d:Digit =>? { Ok(d.parse()?) } | g:@degree s:@span "?" [0.5] => { g as u32 + s.end as u32 };
        Effect -> "!" => { *total += 1 } | ;
        Plain -> "p";"#;
    assert_eq!(check_generated("clippy", "clippy-driver", grammar), [None, None]);
    assert_eq!(
        check_generated("clippy", "clippy-driver", &format!("%words; {ENGLISH}")),
        [None, None]
    );
}
