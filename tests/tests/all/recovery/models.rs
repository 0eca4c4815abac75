//! Fixes by a model of what is usual.

use flalr_runtime::Parser;
use flalr_tests::parser;
use flalr_toolkit::ModelFitter;

use super::{STRICT_JSON, trees::errors};

const RULES: &str = r#"%token Name = r"[a-z]+";
    Program -> (Expr ";")*;
    Expr -> Name | Expr ("+" | "*" | ".") Name | Expr "(" Expr? ")";"#;

fn fitted(parser: &Parser, texts: &[&str], pairs: &[(&str, &str)]) -> String {
    let mut fitter = ModelFitter::new(parser);
    for _ in 0..20 {
        texts.iter().for_each(|text| fitter.add_text(text).unwrap());
        pairs.iter().for_each(|(wrong, right)| fitter.add_pair(wrong, right).unwrap());
    }
    fitter.to_string()
}

fn repaired(parser: &Parser, model: &str, text: &str) -> String {
    parser.clone().model(model).unwrap().repair(text).unwrap().text().replace(' ', "")
}

#[test]
fn correct_text_teaches_which_tokens_follow_which() {
    let parser = parser(RULES);
    for sign in ["+", "*"] {
        let model = fitted(&parser, &[&format!("a {sign} b; c {sign} d;")], &[]);
        assert_eq!(repaired(&parser, &model, "x y;"), format!("x{sign}y;"));
    }
}

#[test]
fn spacing_tells_what_was_lost() {
    let parser = parser(RULES);
    let model = fitted(&parser, &["a + b;\nc;", "c;\na + b;", "c;\nd;", "a + b;"], &[]);
    assert_eq!(repaired(&parser, &model, "x y;"), "x+y;");
    assert_eq!(repaired(&parser, &model, "x\ny;"), "x;\ny;");
}

#[test]
fn pairs_teach_a_fix_that_is_not_the_shortest() {
    let parser = parser(RULES);
    let model =
        fitted(&parser, &["a + b; c.d;"], &[("print a;", "print(a);"), ("f a + b;", "f(a + b);")]);
    let trained = parser.clone().model(&model).unwrap();
    let repair = trained.repair("show x + y;").unwrap();
    assert_eq!(
        (repair.text(), repair.degree(), repair.is_optimal()),
        ("show( x + y);", 0.25, false)
    );
    assert_eq!(errors(&trained, "show x;"), [r#"4..4 expected "(""#, r#"6..6 expected ")""#]);
    assert_eq!(parser.repair("show x + y;").unwrap().edits().len(), 1);
    // However unusual a sentence is, it stays as it is.
    assert_eq!(
        trained.recover("a * b * c();").unwrap(),
        parser.parse_best("a * b * c();").unwrap()
    );
}

#[test]
fn a_model_outlives_a_small_edit_of_its_grammar() {
    let model = fitted(&parser(RULES), &["a * b; c.d;", "a * b;"], &[("a b;", "a * b;")]);
    let edited = parser(&RULES.replace(r#""+" | "*" | ".""#, r#""-" | "+" | "*""#));
    assert_eq!(repaired(&edited, &model.replace('\n', "\r\n"), "x y;"), "x*y;");
}

#[test]
fn a_model_that_does_not_fit_is_refused() {
    let (parser, json) = (parser(RULES), parser(STRICT_JSON));
    let model = fitted(&parser, &["a + b;"], &[("a b;", "a * b;")]);
    let said = |parser: &Parser, text: &str| parser.clone().model(text).unwrap_err().to_string();
    assert!(said(&json, &model).contains("fitted to another grammar"));
    assert!(said(&parser, RULES).contains("no model"));
    assert!(said(&parser, &model.replacen("model 1", "model 2", 1)).contains("version 2"));
    assert!(said(&parser, &model.replacen(" 20\n", " 21\n", 1)).contains("damaged"));
    for (cut, _) in model.trim_end().match_indices('\n') {
        assert!(said(&parser, &model[..cut]).contains("damaged"), "{cut}");
    }
}

#[test]
fn the_first_version_of_the_format_is_written_and_read() {
    let parser = parser(RULES);
    let stored = include_str!("../../../grammars/products.model");
    assert_eq!(fitted(&parser, &["a + b;"], &[("a b;", "a * b;"), ("a ?;", "a;")]), stored);
    assert_eq!(repaired(&parser, stored, "x y;"), "x*y;");
}
