//! Grammars and words as other people's tools save them.

use flalr_gen::{Format, Grammar};
use flalr_tests::parser;
use flalr_toolkit::Treebank;

use super::{files::folder, read};

#[test]
fn a_pattern_matches_accents_in_both_forms() {
    let patterns = [
        "café",
        "cafe\u{301}",
        r"\w+é",
        "[a-zé]+",
        "[a-ze\u{301}]+",
        "[a-zà-ÿ]{4}",
        r"\p{L}+",
        r"\p{Ll}{4}",
        "(?i)CAFÉ",
    ];
    for (pattern, mode) in patterns.iter().flat_map(|each| [(each, ""), (each, "%words;")]) {
        let parser = parser(&format!("{mode} S -> r\"{pattern}\";"));
        for word in ["café", "cafe\u{301}"] {
            assert_eq!(
                parser.parse(word).map(|forest| forest.degree()).ok(),
                Some(1.0),
                "{pattern}"
            );
        }
    }
}

#[test]
fn a_pattern_takes_no_other_accent() {
    for (pattern, word) in [("[éà]", "e\u{300}"), ("[a-z]+", "e\u{301}"), ("[^e]", "e\u{301}")] {
        assert!(parser(&format!("S -> r\"{pattern}\";")).parse(word).is_err(), "{pattern}");
    }
}

#[test]
fn a_message_leaves_marks_on_their_letters() {
    let rejection = parser(r#"%words; S -> "नमस्ते";"#).parse("l'e\u{301}te\u{301}").unwrap_err();
    let wanted = "unknown word \"l'e\u{301}te\u{301}\"; expected \"नमस्ते\"";
    assert_eq!(format!("{rejection:#}"), wanted);
}

#[test]
fn a_stray_byte_in_utf8_is_located() {
    let lexicon = ["café\tn\r\nthé\tn\r\nx".as_bytes(), b"\x92\tn"].concat();
    let treebank = ["(S (N café))\n(S (N ".as_bytes(), b"\xe9))"].concat();
    let files: [(_, &[u8]); 4] = [
        ("g.flalr", br#"%words; %lexicon "mixed.tsv"; %lexicon "legacy.tsv"; S -> n;"#),
        ("mixed.tsv", &lexicon),
        ("legacy.tsv", b"caf\xe9\tn"),
        ("mixed.mrg", &treebank),
    ];
    let folder = folder("stray-byte", &files);
    let grammar = Grammar::load(folder.join("g.flalr")).unwrap();
    let treebank = Treebank::load([folder.join("mixed.mrg")]).unwrap();
    for (warnings, place) in
        [(grammar.warnings(), "mixed.tsv:3:2"), (treebank.warnings(), "mixed.mrg:2:7")]
    {
        let [warning] = warnings else { panic!("{warnings:?}") };
        assert!(warning.message().contains("Windows-1252"), "{warning}");
        assert!(warning.location().unwrap().to_string().ends_with(place), "{warning}");
    }
}

#[test]
fn utf16_without_a_mark_is_named_in_every_format() {
    let wide = |text: &str| -> Vec<u8> { text.encode_utf16().flat_map(u16::to_le_bytes).collect() };
    let files = [
        ("g.flalr", wide("S -> \"a\";")),
        ("g.cfg", wide("S -> 'a'")),
        ("g.gr", wide("1 S a")),
        ("g.y", wide("%%\nS: 'a';")),
        ("lexicon.flalr", br#"%lexicon "words.tsv"; S -> n;"#.into()),
        ("words.tsv", wide("a\tn")),
        ("trees.mrg", wide("(S (N a))")),
    ];
    let folder = folder("no-mark", &files.each_ref().map(|(name, bytes)| (*name, &**bytes)));
    let grammars = files[..5].iter().map(|(name, _)| Grammar::load(folder.join(name)).unwrap_err());
    for error in grammars.chain([Treebank::load([folder.join("trees.mrg")]).unwrap_err()]) {
        assert!(error.message().contains("UTF-16"), "{error}");
    }
}

#[test]
fn a_curly_quote_is_named_at_either_end_of_a_literal() {
    let cases = [
        ("%%\nS: ‘a’;", Format::Yacc, (2, 4)),
        ("%%\nS: 'a’;", Format::Yacc, (2, 6)),
        ("S -> 'a’", Format::Cfg, (1, 8)),
        ("S -> \"a”;", Format::Flalr, (1, 8)),
        ("S -> \"a” T;\nT -> \"b\";", Format::Flalr, (1, 8)),
        ("S -> \"a” | \"b\";", Format::Flalr, (1, 8)),
    ];
    for (text, format, place) in cases {
        let error = read(text, format).unwrap_err();
        let location = error.location().unwrap();
        assert!(error.message().contains("curly quote"), "{error}");
        assert_eq!((location.line, location.column), place, "{error}");
    }
    assert!(read("S -> \"“\" \"a”\";", Format::Flalr).is_ok());
}

#[test]
fn a_name_or_a_literal_is_the_same_in_both_forms() {
    let grammars = [
        (Format::Flalr, "%words; S -> Né; Ne\u{301} -> \"café\" | \"cafe\u{301}\";"),
        (Format::Cfg, "S -> Né\nNe\u{301} -> 'café' | 'cafe\u{301}'"),
        (Format::Gr, "1 S Né\n1 Ne\u{301} café\n1 Né cafe\u{301}"),
    ];
    for (format, text) in grammars {
        let grammar = Grammar::from_text_with("test", text, format, &Default::default()).unwrap();
        for word in ["café", "cafe\u{301}"] {
            let forest = grammar.parser().unwrap().parse(word).unwrap();
            assert_eq!(forest.count(), 1, "{text}");
            assert_eq!(forest.best().to_string(), format!("(S (Né {word}))"));
        }
    }
}

#[test]
fn a_literal_whose_marks_are_in_no_normal_order_matches_itself() {
    // Shadda before fatha, as Arabic is typed.
    let word = "\u{628}\u{651}\u{64e}";
    assert!(parser(&format!("S -> \"{word}\";")).parse(word).is_ok());
}

#[test]
fn a_treebank_counts_a_word_in_both_forms_together() {
    let treebank = Treebank::from_text("(S café) (S cafe\u{301}) (S a) (S a)").unwrap();
    let grammar = flalr_toolkit::Learnt::plain(&treebank).unwrap().grammar().unwrap();
    let forest = grammar.parser().unwrap().parse("café").unwrap();
    assert_eq!((forest.count().to_u64(), forest.degree()), (Some(1), 0.5));
}

#[test]
fn a_treebank_in_unmarked_utf16_is_refused_in_a_folder_too() {
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes: Vec<u8> = "(S a)".encode_utf16().flat_map(unit).collect();
        let error = Treebank::load([folder("unmarked-folder", &[("a.mrg", &bytes)])]).unwrap_err();
        assert!(error.message().contains("UTF-16"), "{error}");
    }
}

#[test]
fn a_yacc_string_is_the_same_in_both_forms() {
    let text = "%%\ns: \"café\" | \"cafe\u{301}\";";
    let grammar = Grammar::from_text_with("test", text, Format::Yacc, &Default::default()).unwrap();
    assert_eq!(grammar.parser().unwrap().parse("café").unwrap().count(), 1);
}
