//! `parse --lines`.

use std::{
    io::{BufRead, BufReader, Write},
    sync::mpsc,
    thread,
    time::Duration,
};

use crate::support::{Folder, SUMS};

const LINES: &str = "parse g.flalr --format json --lines -";

#[test]
fn results_keep_their_order_on_any_number_of_threads() {
    // Now and then a line takes far longer than its neighbours.
    let line =
        |n: usize| format!("{n}{}\n", "+1".repeat(if n.is_multiple_of(500) { 25 } else { 0 }));
    let folder = Folder::with_grammar(SUMS).with("lines", (0..3000).map(line).collect::<String>());
    for jobs in [1, 4] {
        let run =
            folder.run(&format!("parse g.flalr --format json --best --lines lines -j {jobs}"), &[]);
        let trees = run.ends(0).column("trees");
        assert_eq!(trees.len(), 3000);
        for (n, trees) in trees.iter().enumerate() {
            assert!(trees[0]["brackets"].as_str().unwrap().contains(&format!("(E (n {n}))")));
        }
    }
}

#[test]
fn a_blank_line_is_an_input_and_an_empty_file_has_none() {
    let folder = Folder::with_grammar(SUMS);
    let run = folder.pipe(LINES, "1\n\n2").ends(1);
    assert_eq!(run.column("accepted"), [true, false, true]);
    assert_eq!(run.objects()[1]["line"], 2);
    assert_eq!(folder.pipe(LINES, "").ends(0).stdout, "");
    assert_eq!(folder.pipe(LINES, "\u{feff}").ends(0).stdout, "");
}

#[test]
fn every_way_of_saving_a_file_gives_the_same_results() {
    // In UTF-16, the second letter holds the bytes of both line breaks.
    let clean = "café €\n\nÊ\u{d0a}\nend\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let saved = [
        format!("\u{feff}{clean}").into_bytes(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
        utf16(&clean.replace('\n', "\r\n"), u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
    ];
    let folder = Folder::with_grammar(r#"%token w = r"[^ \n]+" [0.5]; S -> w*;"#);
    for command in [LINES, "parse g.flalr --format json --file -"] {
        let wanted = folder.pipe(command, clean).ends(0).stdout;
        for bytes in &saved {
            assert_eq!(folder.pipe(command, bytes.clone()).stdout, wanted, "{bytes:?}");
        }
        assert_eq!(
            folder.pipe(command, *b"caf\xe9 \x80").stdout,
            folder.pipe(command, "café €").stdout
        );
    }
}

#[test]
fn a_line_over_a_limit_does_not_lose_the_others() {
    let input = format!("1\n{}1\n2\n{}\n+\n", "1+".repeat(60), "1".repeat(200_000));
    let flags = "--max-forest-bytes 20000 --max-input-bytes 1000";
    let run = Folder::with_grammar(SUMS).pipe(&format!("{LINES} {flags}"), input).ends(2);
    assert_eq!(run.column("accepted"), [true, false, true, false, false]);
    let errors: Vec<_> = run.column("error").iter().map(|error| error.to_string()).collect();
    assert!(errors[1].contains("--max-forest-bytes") && errors[3].contains("--max-input-bytes"));
    assert_eq!(errors[4], "null");
    assert!(run.stderr.contains("<stdin>:2: ") && run.stderr.contains("<stdin>:4: "));
}

#[test]
fn each_line_is_answered_before_the_next_is_written() {
    let folder = Folder::with_grammar(SUMS);
    let mut child = folder.command(LINES, &[]).spawn().unwrap();
    let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, answers) = mpsc::channel();
    thread::spawn(move || BufReader::new(stdout).lines().try_for_each(|line| sender.send(line)));
    // The last writes hold a line and part of the next.
    for (n, written) in (1..).zip(["1\n", "2\r\n", "3\r", "\n4\n", "5\n6", "\r\n7"]) {
        stdin.write_all(written.as_bytes()).unwrap();
        let answer = answers.recv_timeout(Duration::from_secs(120)).unwrap().unwrap();
        assert!(answer.contains(&format!("(n {n})")), "{answer}");
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

#[test]
fn threads_share_the_forest_limit_without_changing_any_answer() {
    let input: String = (0..60).map(|n| format!("{0}1\n{0}\n", "1+".repeat(n))).collect();
    let folder = Folder::with_grammar(SUMS);
    for engine in ["glr", "cyk"] {
        let flags = format!("--engine {engine} --trees 1 --max-forest-bytes 20000");
        let run = |jobs| folder.pipe(&format!("{LINES} {flags} --jobs {jobs}"), &*input).ends(2);
        assert_eq!(run(8).stdout, run(1).stdout);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn many_lines_over_the_forest_limit_fit_in_little_more_memory_than_one() {
    let lines = format!("{}\na\n", "a".repeat(20_000)).repeat(8);
    let folder = Folder::with_grammar(r#"S -> S S | "a";"#).with("lines", lines);
    let script = r#"ulimit -v 120000 && exec "$0" parse g.flalr --lines lines --format json \
        --jobs 8 --max-forest-bytes 12000000"#;
    let mut command = std::process::Command::new("sh");
    command.args(["-c", script, env!("CARGO_BIN_EXE_flalr")]).current_dir(folder.path(""));
    // Each further arena of glibc's reserves 64 MiB of addresses.
    command.env("MALLOC_ARENA_MAX", "1");
    let run = crate::support::Run::of(command, "").ends(2);
    assert_eq!(run.column("accepted"), [false, true].repeat(8));
}
