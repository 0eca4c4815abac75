//! Files that are not UTF-8.

use crate::support::Folder;

/// The name of a code page, and three words as text and in that code page.
const CODE_PAGES: [(&str, &str, &[u8]); 4] = [
    (
        "windows-1251",
        "время стрела летит",
        b"\xe2\xf0\xe5\xec\xff \xf1\xf2\xf0\xe5\xeb\xe0 \xeb\xe5\xf2\xe8\xf2",
    ),
    ("gbk", "时间 中国 学生", b"\xca\xb1\xbc\xe4 \xd6\xd0\xb9\xfa \xd1\xa7\xc9\xfa"),
    (
        "shift_jis",
        "時間 こんにちは テレビ",
        b"\x8e\x9e\x8a\xd4 \x82\xb1\x82\xf1\x82\xc9\x82\xbf\x82\xcd \x83e\x83\x8c\x83r",
    ),
    ("windows-1250", "mały książka źródło", b"ma\xb3y ksi\xb9\xbfka \x9fr\xf3d\xb3o"),
];

/// Each of `words` between `before` and `after`.
fn each(words: &[u8], before: &str, after: &str) -> Vec<u8> {
    let words = words.split(|&byte| byte == b' ');
    words.flat_map(|word| [before.as_bytes(), word, after.as_bytes()].concat()).collect()
}

fn with_lexicon(clause: &str, lexicon: &[u8]) -> Folder {
    Folder::with_grammar(&format!("%words; %lexicon \"words.csv\" {clause}; S -> n+;"))
        .with("words.csv", lexicon)
}

#[test]
fn a_lexicon_in_another_code_page_draws_a_warning_whose_cure_works() {
    for (name, text, bytes) in CODE_PAGES {
        let (lexicon, clause) = (each(bytes, "", ",n\r\n"), format!("encoding \"{name}\""));
        let folder = with_lexicon("", &lexicon);
        let warning = folder.run("parse g.flalr", &[text]).ends(1).stderr;
        assert!(warning.contains("words.csv:1:") && warning.contains(&clause), "{warning}");
        let by_flag = folder.run(&format!("parse g.flalr --encoding {name}"), &[text]);
        let by_clause = with_lexicon(&clause, &lexicon).run("parse g.flalr", &[text]);
        assert_eq!([by_flag.ends(0).stderr, by_clause.ends(0).stderr], ["", ""]);
    }
}

#[test]
fn so_does_an_input_or_a_treebank() {
    for (name, text, bytes) in CODE_PAGES {
        let folder = with_lexicon("", &each(text.as_bytes(), "", ",n\n"))
            .with("input", each(bytes, "", "\n"))
            .with("trees", each(bytes, "(S (N ", "))\n"));
        for command in ["parse g.flalr --file input", "parse g.flalr --lines input", "learn trees"]
        {
            let (flag, warning) = (format!("--encoding {name}"), folder.run(command, &[]).stderr);
            assert_eq!(warning.matches(&flag).count(), 1, "{command}: {warning}");
            let run = folder.run(&format!("{command} {flag}"), &[]).ends(0);
            assert!(text.split(' ').all(|word| run.stdout.contains(word)), "{}", run.stdout);
            assert!(!run.stderr.contains("warning"), "{}", run.stderr);
        }
    }
}

#[test]
fn western_text_draws_no_warning() {
    let words = b"caf\xe9 gr\xf6\xdfe ni\xf1o informa\xe7\xe3o \xe9l\xe8ve l\x92\x9cuvre";
    let folder = with_lexicon("", &each(words, "", ",n\n"));
    assert_eq!(folder.run("parse g.flalr", &["niño élève"]).ends(0).stderr, "");
}

#[test]
fn bytes_that_do_not_fit_the_mark_or_the_name_draw_a_warning() {
    let cases: [(_, &[u8], _, _); 3] = [
        ("", b"\xef\xbb\xbfa,n\r\ncaf\xe9,n", "words.csv:2:4", "not UTF-8"),
        ("encoding \"shift_jis\"", b"a,n\n\x82,n", "words.csv:2:1", "not Shift_JIS"),
        ("encoding \"cp1251\"", "a,n\nвремя,n".as_bytes(), "words.csv:2:1", "looks like UTF-8"),
    ];
    for (clause, lexicon, place, cause) in cases {
        let warning = with_lexicon(clause, lexicon).run("parse g.flalr a", &[]).ends(0).stderr;
        assert!(warning.contains(place) && warning.contains(cause), "{warning}");
    }
}

#[test]
fn utf16_with_no_mark_can_be_named() {
    let wide = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes));
    let folder = with_lexicon("", &wide("a,n\nb,n")).with("input", wide("a\r\nb a\r\n"));
    let run = folder.run("parse g.flalr --lines input --encoding utf-16be --format json", &[]);
    assert_eq!(run.ends(0).column("accepted"), [true, true]);
}

#[test]
fn an_unknown_encoding_is_refused() {
    with_lexicon("", b"a,n").run("check g.flalr --encoding x", &[]).fails("unknown encoding `x`");
    with_lexicon("encoding \"x\"", b"a,n").run("check g.flalr", &[]).fails("g.flalr:1:39");
}

#[test]
fn json_that_is_not_utf8_draws_a_warning() {
    let folder = Folder::new().with("bad", b"[\"\xff\"]").with("good", "[\"ÿ\"]");
    for command in ["builtin:strict-json --file", "builtin:json --file", "builtin:json --lines"] {
        let warning = folder.run(&format!("parse {command} bad"), &[]).stderr;
        assert!(warning.starts_with("warning: bad: JSON is UTF-8"), "{warning}");
        assert_eq!(folder.run(&format!("parse {command} good"), &[]).ends(0).stderr, "");
    }
}
