//! NLTK's formats and `.gr`.

use flalr_gen::{Format, Grammar, Options, write};
use flalr_runtime::Algebra;
use flalr_tests::{assert_close, files::shared_data};

use super::{read, rules, warnings};

fn start(grammar: &Grammar) -> &str {
    &grammar.cfg().nonterminals[grammar.cfg().starts[0]].name
}

#[test]
fn a_cfg_is_read_as_nltk_reads_it() {
    let text = "# heading\r\nN->'#' | \"it's\" | # empty\r\n% start S/NP\r\n\
                S/NP -> N VP^<S>-1 \\\r\n  | 'a|b' 2ñ\r\n2ñ -> N";
    let grammar = read(text, Format::Cfg).unwrap();
    let expected = [
        "N -> \"#\" [1]",
        "N -> \"it's\" [1]",
        "N -> [1]",
        "S/NP -> N VP^<S>-1 [1]",
        "S/NP -> \"a|b\" 2ñ [1]",
        "2ñ -> N [1]",
    ];
    assert_eq!(rules(&grammar), expected);
    assert_eq!(start(&grammar), "S/NP");
    assert_eq!(warnings(&grammar), ["`VP^<S>-1` is not defined"]);
    let again = Grammar::from_text(&write::flalr(grammar.cfg())).unwrap();
    assert_eq!(rules(&again)[..6], expected);
}

#[test]
fn a_pcfg_loads_as_written() {
    let grammar = read("S -> 'a' [0.5] | S S[.25] | [1e-2]", Format::Pcfg).unwrap();
    assert_eq!(rules(&grammar), ["S -> \"a\" [0.5]", "S -> S S [0.25]", "S -> [0.01]"]);
    assert_eq!(grammar.cfg().algebra, Algebra::Product);
}

#[test]
fn a_pcfg_loads_as_nltk_prints_it() {
    let productions = r#"
    NP -> PRP$ # '' [1.0]
    S -> NP S|<NN-.> [9.5e-05]
    S|<NN-.> -> -LRB- . [1.0]
    # a remark
    PRP$ -> '1\\/2' [0.5]
    # -> '#' [1.0]
    '' -> "''" [1.0]
    -LRB- -> '\'"' [1.0]
    . -> '.' [1.0]"#;
    let heading = "Grammar with 8 productions (start state = S)";
    for first_line in [heading, "%start S"] {
        let grammar = read(&format!("{first_line}{productions}"), Format::Pcfg).unwrap();
        assert_eq!(warnings(&grammar), [""; 0]);
        let tree = grammar.parser().unwrap().parse_best(r#"1\/2 # '' '" ."#).unwrap();
        assert_close(tree.degree(), 4.75e-5);
        assert_eq!(rules(&grammar)[..2], ["NP -> PRP$ # '' [1]", "S -> NP S|<NN-.> [0.000095]"]);
    }
    let commented = read("S -> 'a\\\\' # b\n# -> 'c'\n#S -> 'd'", Format::Cfg).unwrap();
    assert_eq!(rules(&commented), [r#"S -> "a\\\\" [1]"#]);
}

#[test]
fn the_counts_of_a_repeated_rule_add_up() {
    for (format, text) in [
        (Format::Gr, "3 ROOT a\n2 ROOT b\n3 ROOT a"),
        (Format::Pcfg, "ROOT -> 'a' [3] | 'b' [2] | 'a' [3]"),
    ] {
        let options = Options::new().normalize(true);
        let grammar = Grammar::from_text_with("test", text, format, &options).unwrap();
        assert_eq!(rules(&grammar), ["ROOT -> \"a\" [0.75]", "ROOT -> \"b\" [0.25]"]);
    }
}

#[test]
fn in_gr_a_symbol_with_no_rule_is_a_word() {
    let text = "# heading\n0.5 S N ran # note\n1\tROOT\tS\n1 N #\n0.5 S\n";
    let grammar = read(text, Format::Gr).unwrap();
    let expected = ["S -> N \"ran\" [0.5]", "ROOT -> S [1]", "N -> \"#\" [1]", "S -> [0.5]"];
    assert_eq!(rules(&grammar), expected);
    assert_eq!(start(&grammar), "ROOT");
}

#[test]
fn faults_name_their_cause() {
    let cases = [
        (Format::Cfg, "S -> 'a\nT -> 'b'", "1:6", "never closed"),
        (Format::Cfg, "S -> ‘a’", "1:6", "curly quote"),
        (Format::Cfg, "S -> 'a'\n | 'b'", "2:2", "expected a nonterminal"),
        (Format::Cfg, "S 'a'", "1:3", "expected `->`"),
        (Format::Cfg, "S -> NP[NUM=?n]", "1:8", "feature grammar"),
        (Format::Cfg, "S -> 'a' [1.0]", "1:10", ".pcfg"),
        (Format::Cfg, "%start T\nS -> 'a'", "1:8", "start symbol `T`"),
        (Format::Pcfg, "S -> 'a' [1.5]", "1:10", "outside 0 to 1"),
        (Format::Gr, "1 S a\n3 S b", "2:1", "--normalize"),
        (Format::Gr, "S a b", "1:1", "weight lhs rhs"),
        (Format::Gr, "1", "1:1", "no left side"),
    ];
    for (format, text, position, cause) in cases {
        let error = read(text, format).unwrap_err();
        assert_eq!(error.location().unwrap().to_string(), format!("test:{position}"), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
    assert!(Grammar::load("any.fcfg").unwrap_err().message().contains("feature grammar"));
}

#[test]
#[ignore = "reads ../shared"]
fn the_shared_grammars_load_and_are_written_back() {
    let atis = Grammar::load(shared_data("atis/atis.cfg")).unwrap();
    assert_eq!(atis.cfg().rules.len(), 5517);
    let samples = std::fs::read_dir(shared_data("nltk")).unwrap();
    for grammar in samples.map(|file| Grammar::load(file.unwrap().path()).unwrap()).chain([atis]) {
        let again = Grammar::from_text(&write::flalr(grammar.cfg())).unwrap();
        assert!(rules(&again).starts_with(&rules(&grammar)));
    }
}
