//! `%lexicon` files, as people save them.

use flalr_gen::{Error, Grammar};
use flalr_tests::files::shared_data;

use super::files::folder;

fn load(name: &str, lexicon: &[u8]) -> Result<Grammar, Error> {
    let root = br#"%words; %lexicon "words.txt"; S -> n | v | sign;"#;
    Grammar::load(folder(name, &[("root.flalr", root), ("words.txt", lexicon)]).join("root.flalr"))
}

fn entries(grammar: &Grammar) -> Vec<String> {
    let spellings = grammar.cfg().tokens.iter().flat_map(|token| {
        token.spellings.iter().map(|each| format!("{} {} {}", each.text, token.name, each.degree))
    });
    spellings.collect()
}

#[test]
fn every_way_of_saving_gives_the_same_words() {
    let clean = "café\tn\ncafé\tv\t0.25\n,\tsign\t1\n\"\tsign\n";
    let utf16 = format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files: [Vec<u8>; 18] = [
        "café\0\0,n\0\ncafé \0,v,0.25\0\n\",\",sign\n\",sign".into(),
        "café,n\n\u{feff}café,v,0.25\n\",\",sign\n\",sign".into(),
        clean.replace('é', "e\u{301}").into(),
        "sep=;\ncafé;n\ncafé;v;25 %\n,;sign;100%\n\";sign".into(),
        ";café;n\n;café;v;0,25\n;,;sign\n;\";sign".into(),
        "Word;Part of speech;Degree (0-1)\ncafé;n\ncafé;v;0,25\n,;sign\n\";sign".into(),
        "word;category;score\ncafé;n\ncafé;v;0,25\n,;sign;1\n\";sign".into(),
        "Words, by hand\ncafé;n;1,0\ncafé;v;0,25\n,;sign;1,0\n\"\"\"\";sign;1,0".into(),
        "My words, 2nd draft\ncafé,n\ncafé,v,0.25\n\",\",sign\n\"\"\"\",sign".into(),
        clean.into(),
        utf16,
        "word\tcategory\tdegree\rcafé\tn\t\r\rcafé\tv\t0,25\r,\tsign\r\"\"\"\"\tsign".into(),
        "\u{feff}Word,CATEGORY,Degree\r\ncafé,n,\r\ncafé,v,\"0,25\"\r\n\",\",sign,1\r\n\"\"\"\",sign,\r\n".into(),
        b"My words, 2nd draft;;\r\n;;\r\nWord;Category;Degree\r\ncaf\xe9;n;1\r\ncaf\xe9;v;0,25\r\n;;\r\n,;sign;\r\n\"\"\"\";sign;".into(),
        "My words\ncafé;n\ncafé;v;0,25\n,;sign\n\";sign".into(),
        "Lexicon\ndegree,note,category,word\n,a drink,n,café\n.25,,v,café\n,,sign,\",\"\n,,sign,\"\"\"\"".into(),
        "\"café\", \"n\"\n\"café\", \"v\", \"0.25\"\n\",\", sign\n\"\"\"\", sign".into(),
        "word,category\ncafé,n\ncafé,v,0.25\n\",\",sign\n\",sign".into(),
    ];
    for (index, file) in files.iter().enumerate() {
        let grammar = load("saved", file).unwrap_or_else(|error| panic!("file {index}: {error}"));
        let expected = ["café n 1", "café v 0.25", ", sign 1", "\" sign 1"];
        assert_eq!(entries(&grammar), expected, "file {index}");
    }
}

/// The entries of a lexicon that loads with no warning.
#[track_caller]
fn entries_of(name: &str, text: &str) -> Vec<String> {
    let grammar = load(name, text.as_bytes()).unwrap();
    assert!(grammar.warnings().is_empty(), "{text}: {:?}", grammar.warnings());
    entries(&grammar)
}

#[test]
fn a_quoted_cell_may_span_lines() {
    for text in [
        "word,category,notes,degree\ntime,n,\"one\nrare, as a verb\",0.5\nfly,v\n!,sign",
        "notes;word;category;degree\r\n\"a; \"\"b\"\"\r\n\r\nc\";time;n;0,5\r\n;fly;v\r\n;!;sign",
        "\"Words,\nall mine\"\nword,\"part of\nspeech\",\"degree\n(0-1)\"\ntime,n,.5\nfly,v\n!,sign",
        "\"time\n\",n,0.5\nfly,v\n!,sign",
    ] {
        assert_eq!(entries_of("lines", text), ["time n 0.5", "fly v 1", "! sign 1"], "{text}");
    }
}

#[test]
fn quotes_that_are_words_do_not_join_their_rows() {
    for header in ["", "word\tcategory\n"] {
        let text = format!("{header}\"\tsign\na\tn\n\"\tv\n\"b\tv\nc\"\tv");
        let wanted = ["\" sign 1", "a n 1", "\" v 1", "\"b v 1", "c\" v 1"];
        assert_eq!(entries_of("quotes", &text), wanted);
    }
}

#[test]
fn entries_above_what_looks_like_a_header_are_kept() {
    let cases: [(_, &[_]); 4] = [
        (
            "apple,n\npear,n\nword,token\nplum,n",
            &["apple n 1", "pear n 1", "plum n 1", "word token 1"],
        ),
        ("My words\nice cream,n,.5\nword,category,degree\nzoo,n", &["ice cream n 0.5", "zoo n 1"]),
        ("word,category,degree\na,n\nword,category,degree\nb,n", &["a n 1", "b n 1"]),
        (
            "New York,proper noun\nRome,proper noun\na,n",
            &["New York proper noun 1", "Rome proper noun 1", "a n 1"],
        ),
    ];
    for (text, wanted) in cases {
        let found = entries_of("above", &format!("{text}\ngo,v\n!,sign"));
        assert_eq!(found, [wanted, &["go v 1", "! sign 1"]].concat());
    }
}

#[test]
fn a_first_line_may_name_the_delimiter() {
    let lines =
        [("sep=|", "|"), ("\"sep=;\"", ";"), ("SEP=\t", "\t"), ("sep=;;;", ";"), ("sep=;", ",")];
    for ((line, delimiter), header) in
        lines.iter().flat_map(|it| [(it, ""), (it, "word category\n")])
    {
        let rows = format!("{header}time n\nfly v\n! sign").replace(' ', delimiter);
        let found = entries_of("sep", &format!("{line}\r\n{rows}"));
        assert_eq!(found, ["time n 1", "fly v 1", "! sign 1"], "{line}");
    }
}

#[test]
fn a_word_listed_twice_is_one_reading_of_the_higher_degree() {
    let parser = load("twice", b"a\tn\t0.2\na\tn\t0.5\nb\tv\n!\tsign").unwrap().parser().unwrap();
    let forest = parser.parse("a").unwrap();
    assert_eq!((forest.count().to_u64(), forest.degree()), (Some(1), 0.5));
}

#[test]
fn a_column_of_counts_or_flags_is_not_taken_for_degrees() {
    for rows in ["a,n,0\nb,v,1\n!,sign,0", "a,n,12\nb,v,0.5\n!,sign,1"] {
        let grammar = load("counts", format!("word,category,other\n{rows}").as_bytes()).unwrap();
        assert_eq!(entries(&grammar), ["a n 1", "b v 1", "! sign 1"]);
    }
}

#[test]
fn a_guess_that_could_be_wrong_is_a_warning() {
    let cases = [
        ("word;category;Grad\na;n;0,5\nb;v;0,3", Some("`Grad` is read as the degree")),
        ("word;category;Grad\na;n;0,5\nb;v;O,3", Some("`Grad` is ignored")),
        ("word;category;gloss;sure\na;n;x;0,5\nb;v", Some("`sure` is ignored")),
        ("word;category;Grad;degree\na;n;0,5\nb;v", None),
        ("word;category;count\na;n;12\nb;v;1", None),
        ("a;n\nb;v\nc;V", Some("no rule uses the token `V`")),
        ("a;n\nb;v\nc;adj", None),
        ("big;adj\nword;token\na;n\nb;v", Some("`big` is taken for a title")),
        ("Version;2\nword;token\na;n\nb;v", None),
        ("word;category;note\na;n;\"\nc;n;\"\nb;v", Some("looks like a row")),
        ("a;n\n\u{1b}[32mb\u{1b}[0m;v", Some("invisible character U+001B")),
        ("a\u{200b};n\nb\u{200b};v", Some("invisible character U+200B")),
        ("\u{200b};n\nمی\u{200c}رود;v", None),
    ];
    for (text, wanted) in cases {
        let grammar = load("doubt", format!("{text}\n!;sign").as_bytes()).unwrap();
        let found: Vec<_> = grammar.warnings().iter().map(|warning| warning.message()).collect();
        assert_eq!(found.len(), wanted.iter().len(), "{text}: {found:?}");
        assert!(wanted.is_none_or(|wanted| found[0].contains(wanted)), "{text}: {found:?}");
    }
}

#[test]
fn a_lexicon_with_no_words_draws_a_warning() {
    let root = br#"%words; %lexicon "words.txt"; %token n = "a"; S -> n;"#;
    for text in ["", "word,category\n"] {
        let files = folder("wordless", &[("root.flalr", root), ("words.txt", text.as_bytes())]);
        let grammar = Grammar::load(files.join("root.flalr")).unwrap();
        assert_eq!(super::warnings(&grammar), ["this lexicon has no words"]);
        let error = load("wordless", text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains("has no words"), "{error}");
    }
}

#[test]
fn a_bad_row_is_located() {
    let cases = [
        ("a\tn\nb\nc\tv", (2, 1), "no category"),
        ("b\na\tn\nc\tv", (1, 1), "no category"),
        ("a n\nb v", (1, 1), "tabs, commas or semicolons"),
        ("a n\nb,v\nc,n", (1, 1), "no category"),
        ("word,category,message\na,n,\"two\nlines", (3, 1), "no category"),
        ("a,n\nb,n,lots\nword,token\nc,n", (2, 5), "not a degree"),
        ("sep=§\na§n", (1, 1), "not ASCII"),
        ("a,n\n“b”,v", (2, 1), "curly quote"),
        ("a\tn\n\tv", (2, 1), "no word"),
        ("a\tn\t1.5", (1, 5), "outside 0 to 1"),
        ("a\tn\nb\tv\tlots", (2, 5), "not a degree"),
        ("a\tn\tNaN", (1, 5), "not a degree"),
        ("a,n,1\nb,v,0,5", (2, 7), "decimal comma"),
        ("word,category,degree,note\nb,v,0,5", (2, 5), "decimal comma"),
        ("\tn\t0.5\n\tv\t1", (1, 1), "no word"),
        ("Wort;Art;Grad\na;n;1", (1, 10), "a header has"),
        ("a\tS", (1, 1), "both a token and a rule"),
    ];
    for (text, (line, column), cause) in cases {
        let report = load("bad-row", text.as_bytes()).unwrap_err().to_string();
        assert!(report.contains(&format!("words.txt:{line}:{column}")), "{report}");
        assert!(report.contains(cause), "{report}");
    }
}

#[test]
#[ignore = "reads ../shared"]
fn the_tables_do_not_grow_with_the_shared_lexicon() {
    let rules = "S -> pron v art? adj* n;";
    let path = shared_data("masc/lexicon.tsv");
    let large = Grammar::from_text(&format!("%words; %lexicon {path:?}; {rules}")).unwrap();
    assert!(entries(&large).len() > 30_000);
    let names: Vec<_> =
        large.cfg().tokens.iter().skip(1).map(|token| token.name.as_str()).collect();
    let bare = Grammar::from_text(&format!("%words; %token {}; {rules}", names.join(" "))).unwrap();
    let (large, bare) = (large.parser().unwrap(), bare.parser().unwrap());
    assert_eq!(large.tables().automaton, bare.tables().automaton);
    assert_eq!(large.tables().lexer.dfa, bare.tables().lexer.dfa);
    assert_eq!(large.parse("she saw the old house").unwrap().count().to_u64(), Some(1));
}
