//! Reading and writing yacc files.

use fastrand::Rng;
use flalr_gen::{Grammar, Method, write};

use super::{counts, english, parser, random, yacc};

const FEATURES: &str = include_str!("features.y");

#[test]
fn every_feature_is_read() {
    let grammar = yacc(FEATURES).unwrap();
    assert!(grammar.warnings().is_empty(), "{:?}", grammar.warnings());
    insta::assert_snapshot!(write::flalr(grammar.cfg()));
}

#[test]
fn a_word_is_a_tokens_name_its_alias_or_its_character() {
    let parser = parser(&yacc(FEATURES).unwrap());
    let forest = parser.parse(r"NUMBER plus number PLUS ID ( ) \n").unwrap();
    assert_eq!(forest.count().to_u64(), Some(1));
    assert_eq!(
        forest.best().root().children().last().unwrap().to_string(),
        r#"(one-line (sum (sum (sum (NUMBER NUMBER)) (PLUS plus) (sum (NUMBER number))) (PLUS PLUS) (sum (ID ID) "(" ")")) \n)"#
    );
}

#[test]
fn duplicates_conflict_as_in_bison_and_give_one_parse() {
    let grammar = yacc("%expect-rr 1 %glr-parser %% s: 'a' { one(); } | 'a' { two(); };").unwrap();
    assert_eq!(counts(&grammar), [3, 0, 1]);
    assert_eq!(parser(&grammar).parse("a").unwrap().count().to_u64(), Some(1));
    let converted = Grammar::from_text(&write::flalr(grammar.cfg())).unwrap();
    assert_eq!(parser(&converted).parse("a").unwrap().count().to_u64(), Some(1));
}

#[test]
fn token_zero_conflicts_as_the_end_marker_and_is_parsed_as_a_word() {
    let grammar = yacc("%token END 0 %expect 1 %% s: 'a' | 'a' END;").unwrap();
    assert_eq!(counts(&grammar), [4, 1, 0]);
    let parser = parser(&grammar);
    assert_eq!(parser.parse_best("a").unwrap().to_string(), "(s a)");
    assert_eq!(parser.parse_best("a END").unwrap().to_string(), "(s a (END END))");
}

#[test]
fn the_file_chooses_its_method() {
    let with = |value| yacc(&format!("%define lr.type {value} %expect 5 %% s: 'a';")).unwrap();
    assert_eq!(with("canonical-lr").method(), Method::Lr1);
    assert!(with("lalr").compile().is_err());
    assert!(with("ielr").compile().is_ok());
    assert!(with("ielr").warnings()[0].message().contains("IELR"));
}

#[test]
fn an_unknown_directive_is_a_warning_with_the_nearest() {
    for (text, nearest) in
        [("%lefft '+' %% s: 'a';", "`%left`"), ("%% s: 'a' %prce 'a';", "`%prec`")]
    {
        let grammar = yacc(text).unwrap();
        let [warning] = grammar.warnings() else { panic!("{:?}", grammar.warnings()) };
        assert!(warning.to_string().contains(nearest), "{warning}");
    }
    assert!(yacc("%tokn A %% s: A;").unwrap_err().to_string().contains("mean `%token`"));
}

#[test]
fn expect_rr_must_be_met_only_under_glr() {
    let compiles = |text: &str| yacc(text).unwrap().compile().is_ok();
    assert!(compiles("%expect 1\n%expect-rr 2\n%%\ns: s s | 'x';"));
    assert!(!compiles("%glr-parser %expect 1 %expect-rr 2 %% s: s s | 'x';"));
    assert!(compiles("%expect 0 %expect-rr 1 %% s: a | b; a: 'x'; b: 'x';"));
    assert!(!compiles("%expect 0 %expect-rr 2 %% s: s s | 'x';"));
}

#[test]
fn a_file_of_grmtools_is_read() {
    let plain = yacc("%%\nSum -> u32: \"N\" { 1 } ;").unwrap();
    assert_eq!(parser(&plain).parse_best("N").unwrap().to_string(), "(Sum N)");
    let text = r#"
        %grmtools{yacckind: Grmtools}
        %parse-param names: &'a mut Vec<String>
        %token N
        %avoid_insert "N"
        %left '+'
        %%
        Sum->Result<(&'input str, std::ops::Range<u8>), Box<dyn Error>>:
              Sum "+" Sum { let f = |x: &'a str| { g::<'a>(x, '}')
                            }; f($1) }
            | "N" { Ok(1) }
            ;"#;
    let grammar = yacc(text).unwrap();
    assert!(grammar.warnings().is_empty(), "{:?}", grammar.warnings());
    let forest = parser(&grammar).parse("N + N + N").unwrap();
    assert_eq!(forest.count(), 1);
    assert_eq!(forest.best().to_string(), "(Sum (Sum (Sum (N N)) + (Sum (N N))) + (Sum (N N)))");
}

#[test]
fn any_white_space_is_a_blank() {
    for blank in ["\u{a0}", "\u{3000}", "\x0b"] {
        let grammar = yacc(&"%token N %% s : s '+' N { é } | N ;".replace(' ', blank)).unwrap();
        assert_eq!(
            parser(&grammar).parse_best("N + N").unwrap().to_string(),
            "(s (s (N N)) + (N N))"
        );
    }
}

#[test]
fn a_file_of_lemon_is_named() {
    for text in
        ["sum ::= N.", "%%\nsum ::= N.", "%left PLUS.\nsum(A) ::= sum(B) PLUS N. { A = B; }"]
    {
        assert!(yacc(text).unwrap_err().message().contains("lemon"), "{text}");
    }
    assert!(yacc("%%\ns: + ; /*\ns ::= N\n*/").unwrap_err().message().contains("`+`"));
}

#[test]
fn faults_are_located() {
    let faulty = [
        "",
        "s: 'a';",
        "%token A\n%%\n",
        "%%\ns: 'a' { if (x) { y(); } ;\n",
        "%{ int a;\n%%\ns: 'a';",
        "%%\ns: 'a' /* b;",
        "%%\ns: 'a;\n",
        "%token <int A\n%%\ns: A;",
        "%%\ns: a + b;",
        "%%\ns 'a';",
        "%token NUMBER\n%%\ns: NUMBR s | term;",
        "%token A\n%%\nA: 'a';",
        "%start t\n%%\ns: 'a';",
        "%left 'a'\n%right 'a'\n%%\ns: 'a';",
        "%%\ns: 'a' %prec s;",
        "%%\ns: %empty 'a';",
        "%expect 99999999999999999999999\n%%\ns: 'a';",
        "%%\ns: s 'a';",
    ];
    insta::assert_snapshot!(faulty.map(|text| yacc(text).unwrap_err().to_string()).join("\n\n"));
}

#[test]
fn a_damaged_file_is_read_or_refused_with_a_place() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..600 {
        let (cut, resumed) = (rng.usize(..FEATURES.len()), rng.usize(..40));
        let junk =
            rng.choice(["", "é", "'", "\"", "\\", "{", "}", "<", "[", "%", "%%", "_(\"", ":"]);
        let rest = FEATURES.get(cut + resumed..).filter(|_| rng.bool()).unwrap_or_default();
        let text = [&FEATURES[..cut], junk.unwrap(), rest].concat();
        if let Err(error) = yacc(&text) {
            assert!(error.location().is_some() && !error.to_string().is_empty(), "{text}");
        }
    }
}

#[test]
fn a_grammar_is_written_with_its_degrees_as_comments() {
    insta::assert_snapshot!(write::yacc(english(Method::Lalr).cfg()));
}

#[test]
fn conversion_either_way_keeps_the_automaton() {
    let texts = (0..150).map(|seed| random::yacc(&mut Rng::with_seed(seed)));
    let grammars: Vec<_> = texts.chain([FEATURES.into()]).filter_map(|it| yacc(&it).ok()).collect();
    assert!(grammars.len() > 100);
    for grammar in grammars {
        let (cfg, written) = (grammar.cfg(), write::yacc(grammar.cfg()));
        assert_eq!(counts(&yacc(&written).unwrap()), counts(&grammar), "{written}");
        if cfg.end_alias.is_none() && cfg.rules.iter().all(|rule| rule.twin.is_none()) {
            let converted = Grammar::from_text(&write::flalr(cfg)).unwrap();
            assert_eq!(counts(&converted), counts(&grammar), "{written}");
        }
    }
}
