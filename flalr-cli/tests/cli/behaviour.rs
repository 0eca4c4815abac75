//! What any well-behaved command does.

use std::io::{Read, Write};

use crate::support::{Folder, Run, SUMS, flalr};

#[test]
fn every_subcommand_has_help_with_examples() {
    let help = flalr("--help", &[]).ends(0).stdout;
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let names: Vec<_> = listed.map_while(|line| line.split_whitespace().next()).collect();
    assert!(help.contains("Examples:") && names.contains(&"parse"), "{help}");
    for name in names.into_iter().filter(|&name| name != "help") {
        let help = flalr(name, &["--help"]).ends(0).stdout;
        assert!(help.contains(&format!("\n  flalr {name} ")), "{help}");
    }
}

#[test]
fn version_and_completions() {
    let version = format!("flalr {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(flalr("--version", &[]).ends(0).stdout, version);
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(flalr("completions", &[shell]).ends(0).stdout.contains("min-degree"));
    }
}

#[test]
fn a_bad_grammar_file_or_flag_is_named() {
    let folder = Folder::with_grammar(SUMS).with("bad.flalr", "S -> Nmae;\nName -> \"n\";");
    for (command, message) in [
        ("parse bad.flalr n", "bad.flalr:1:6"),
        ("parse absent.flalr n", "absent.flalr"),
        ("parse builtin:klingon n", "builtin:english"),
        ("parse g.flalr --file absent.txt", "cannot read absent.txt"),
        ("parse g.flalr --lines .", "cannot read ."),
        ("parse g.flalr 1 -o absent/out", "cannot write absent/out"),
        ("parse g.flalr 1 --min-degree 1.5", "from 0 to 1"),
        ("parse g.flalr 1 --min-degree NaN", "from 0 to 1"),
        ("parse g.flalr 1 --tiny-from 0.1", "--blunder-up-to"),
        ("parse g.flalr 1 --algebra max", "min, product, sum"),
        ("parse g.flalr 1 --jobs 0", "--jobs"),
        ("parse g.flalr 1 --max-states 2", "--max-states"),
    ] {
        folder.run(command, &[]).fails(message);
    }
}

#[test]
fn warnings_stay_out_of_the_results() {
    let folder = Folder::with_grammar(r#"S -> "a"; Unused -> "b";"#);
    let run = folder.run("parse g.flalr --format json a", &[]).ends(0);
    assert_eq!(run.object()["accepted"], true);
    assert!(run.stderr.contains("Unused"));
}

#[test]
fn no_color_beats_a_request_for_colours() {
    let folder = Folder::with_grammar(&format!(r#"{SUMS} Unused -> "b";"#));
    for no_color in ["", "1"] {
        let mut command = folder.command("parse g.flalr (1 +", &[]);
        command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color);
        let run = Run::of(command, "");
        let is_coloured = [run.stdout, run.stderr].map(|text| text.contains('\u{1b}'));
        assert_eq!(is_coloured, [no_color.is_empty(); 2]);
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let folder = Folder::with_grammar(r#"S -> S | "a";"#);
    for flags in ["a --trees 999999999", "a --trees 999999999 --format json", "--lines -"] {
        let mut child = folder.command(&format!("parse g.flalr {flags}"), &[]).spawn().unwrap();
        // Standard input stays open, so only the closed output can end the command.
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all("a\n".repeat(2000).as_bytes()).unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]), "{flags}");
    }
}

#[test]
fn an_output_file_is_replaced_only_by_a_whole_one() {
    let folder = Folder::with_grammar(SUMS).with("out", "old");
    folder.run("parse g.flalr 1 --file absent -o out", &[]).fails("absent");
    assert_eq!(folder.read("out"), "old");
    assert_eq!(folder.run("parse g.flalr 1 -o out", &[]).ends(0).stdout, "");
    assert_eq!(folder.read("out"), folder.run("parse g.flalr 1", &[]).stdout);
    assert_eq!(folder.path("").read_dir().unwrap().count(), 2, "a draft is left");
}

#[cfg(unix)]
#[test]
fn an_output_file_keeps_its_links_and_permissions() {
    use std::{fs, os::unix::fs::PermissionsExt};

    let folder = Folder::with_grammar(SUMS).with("out", "old");
    fs::set_permissions(folder.path("out"), fs::Permissions::from_mode(0o640)).unwrap();
    std::os::unix::fs::symlink("out", folder.path("link")).unwrap();
    folder.run("parse g.flalr 1 -o link", &[]).ends(0);
    assert!(folder.path("link").is_symlink() && folder.read("out").starts_with("accepted"));
    assert_eq!(folder.path("out").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(unix)]
#[test]
fn an_output_link_to_no_file_stays_a_link() {
    let folder = Folder::with_grammar(SUMS);
    std::os::unix::fs::symlink("new", folder.path("link")).unwrap();
    folder.run("parse g.flalr 1 -o link", &[]).ends(0);
    assert!(folder.path("link").is_symlink() && folder.read("new").starts_with("accepted"));
    std::os::unix::fs::symlink("circle", folder.path("circle")).unwrap();
    folder.run("parse g.flalr 1 -o circle", &[]).fails("circle");
    assert!(folder.path("circle").is_symlink());
}

#[cfg(unix)]
#[test]
fn standard_output_by_its_path_is_added_to_and_not_replaced() {
    for path in ["/dev/stdout", "/dev/fd/1"] {
        let folder = Folder::with_grammar(SUMS).with("log", "first\n");
        let log = std::fs::File::options().append(true).open(folder.path("log")).unwrap();
        let mut command = folder.command("parse g.flalr 1 -o", &[path]);
        assert!(command.stdout(log).status().unwrap().success());
        assert!(folder.read("log").starts_with("first\naccepted"), "{path}");
    }
}

#[test]
fn a_flag_that_can_have_no_effect_is_not_passed_over() {
    let folder = Folder::with_grammar(SUMS);
    folder.run("parse g.flalr 1 --swap-degree 0.5", &[]).fails("--repair");
    assert!(folder.run("parse g.flalr 1 --typos", &[]).ends(0).stderr.contains("%words"));
}
