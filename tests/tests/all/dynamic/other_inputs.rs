//! A dynamic grammar with the user's own tokens, lattices, word orders and the toolkit.

use flalr_gen::Grammar;
use flalr_runtime::{Hypothesis, Lattice, Token};
use flalr_toolkit::{Engine, EngineParser, NormalForm, Sampler, Transform, TreeChecker};

use super::parser;

const TAGS: &str = r#"S -> "find" ("-" ~Name | "as" Name);  %soft "as";"#;

const BLOCKS: &str = r##"%lexer dynamic; %keywords Name; %token Name = r"[a-z]{1,3}"; %token "go";
    %indentation Newline Indent Dedent except "(" ")"; %skip r" +"; %left "+"; %token Text = r#"[^"\n]+"#;
    S -> L+; L -> E Newline | "if" E Newline Indent L+ Dedent;
    E -> Name | E "+" E | E ~"+" ~"+" | "(" E ")" | "\"" ~Text ~"\"";"##;

#[test]
fn an_own_token_is_tight_where_it_touches_the_one_before() {
    let parser = parser(TAGS);
    let tokens = |name_start| {
        let spans = [("find", 0..4), ("-", 5..6), ("Name", name_start..9)];
        spans.map(|(name, span)| Token::new(parser.token_kind(name).unwrap(), span))
    };
    assert!(parser.parse_tokens("", tokens(6)).is_ok());
    assert_eq!(parser.parse_tokens("", tokens(7)).unwrap_err().tokens_parsed(), 2);
}

#[test]
fn a_hypothesis_or_a_word_is_every_token_that_it_can_be() {
    let words = ["find", "-", "as"]
        .into_iter()
        .zip(0..)
        .map(|(word, at)| Hypothesis::new(at..at + 1, word));
    assert_eq!(parser(TAGS).parse_lattice(&Lattice::from_iter(words)).unwrap().count(), 1);
    let best = parser(TAGS).permutations("as as find").unwrap().next().unwrap();
    assert_eq!((best.text(), best.degree()), ("find as as", 1.0));
}

#[test]
fn samples_have_their_layout_and_their_trees_check() {
    let grammar: Grammar = BLOCKS.parse().unwrap();
    let (parser, checker) = (grammar.parser().unwrap(), TreeChecker::new(&grammar).unwrap());
    let mut sampler = Sampler::new(&grammar).unwrap();
    let samples: Vec<_> = (0..40).map(|_| sampler.sample().unwrap()).collect();
    assert!(
        ["\n  ", "++", "\""].iter().all(|part| samples.iter().any(|it| it.text().contains(part)))
    );
    for sample in &samples {
        let tree = parser.parse_best(sample.text()).unwrap().to_string();
        assert_eq!(checker.check(&tree).unwrap().degree(), 1.0, "{tree}");
    }
}

#[test]
fn it_is_written_back_as_it_was() {
    let grammar: Grammar = BLOCKS.parse().unwrap();
    let again: Grammar = grammar.to_flalr().parse().unwrap();
    assert_eq!(again.to_flalr(), grammar.to_flalr());
    let parser = again.parser().unwrap();
    assert!(parser.parse("if a\n (b++\n)").is_ok());
    assert!(["go", "a+ +"].iter().all(|text| parser.parse(text).is_err()));
}

#[test]
fn charts_and_transformations_refuse_it_by_name() {
    let grammar: Grammar = r#"%lexer dynamic; S -> "a" ~"b";"#.parse().unwrap();
    let refusals = [
        EngineParser::with_options(&grammar, &Engine::Cyk.into()).unwrap_err(),
        Transform::to(NormalForm::Chomsky).apply(&grammar).unwrap_err(),
    ];
    assert!(
        refusals.iter().all(|error| error.message().contains("cannot honour `%lexer dynamic`"))
    );
}

#[test]
fn a_token_that_is_always_hidden_draws_a_warning() {
    let hidden = |rules: &str| {
        let compiled = rules.parse::<Grammar>().unwrap().compile().unwrap();
        let messages = compiled.warnings().iter().map(|warning| warning.message().to_owned());
        messages.collect::<Vec<_>>()
    };
    let colour = r##"%lexer dynamic; %skip r"\s+" | r"#.*"; %token Colour = r"#[0-9a-f]+";"##;
    assert_eq!(
        hidden(&format!(r#"{colour} S -> Colour "\n";"#)),
        ["Colour", r#""\n""#]
            .map(|name| format!("no text is ever read as `{name}`: a skip always comes first"))
    );
    assert!(hidden(&format!(r#"{colour} S -> ":" ~Colour | r"[#$]a";"#)).is_empty());
    assert_eq!(
        hidden(r#"%token Sign = r"[+-]"; S -> Sign "+" "-";"#),
        ["no text is ever read as `Sign`: literals take all that it matches"]
    );
}
