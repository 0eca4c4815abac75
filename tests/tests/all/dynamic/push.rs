//! Push input under the dynamic lexer.

use flalr_runtime::PushParser;

use super::{parser, pieces};

fn next(input: &mut PushParser) -> String {
    let show = |next: &flalr_runtime::Prospect<'_>| {
        format!("{} {}", next.expected().name(), next.degree())
    };
    input.prospects().iter().map(show).collect::<Vec<_>>().join(", ")
}

#[test]
fn every_split_stays_open_until_a_later_piece_decides() {
    let mut input = parser(r#"S -> "<" "<" "a" | "<<" "b" [0.5];"#).push_parser();
    assert_eq!(next(&mut input), "< 1, << 0.5");
    input.push("<<").unwrap();
    assert_eq!(next(&mut input), "a 1, b 0.5");
    assert_eq!(input.push("c").unwrap_err().span(), 3..4);
    input.push("b").unwrap();
    assert_eq!((input.text(), input.parse().unwrap().degree()), ("<< b", 0.5));
    assert!(input.undo() && input.undo() && !input.undo());
    input.push("<").unwrap();
    assert_eq!(next(&mut input), "< 1");
}

#[test]
fn a_tight_token_gets_no_blank_and_no_token_runs_on() {
    let rules = r##"%token Text = r#"[^"]+"#; S -> "-" ~Name "\"" ~Text* ~"\"";"##;
    let mut input = parser(rules).push_parser();
    ["-", "tag", "\"", "a", "b", "\""].into_iter().for_each(|piece| input.push(piece).unwrap());
    assert_eq!(input.text(), "-tag \"ab\"");
    assert_eq!(pieces(&input.parse().unwrap().best()), "-|tag|\"|a|b|\"");
    assert!(parser(rules).push_parser().push("- ").is_err());
}

#[test]
fn a_graded_skip_at_the_end_lowers_what_can_follow_it() {
    let mut input = parser(r#"%skip " " | "um" [0.8]; S -> "go" ("um" "!" | "?");"#).push_parser();
    input.push("go um").unwrap();
    assert_eq!(next(&mut input), "! 1, um 0.8, ? 0.8");
}

#[test]
fn a_named_token_may_be_any_text() {
    let parser = parser(r#"S -> "let" Name;"#);
    let mut input = parser.push_parser();
    input.push_token(parser.token_kind("let").unwrap(), "").unwrap();
    assert!(input.push_token(parser.token_kind("let").unwrap(), "x").is_err());
    input.push_token(parser.token_kind("Name").unwrap(), "let").unwrap();
    assert_eq!(input.parse().unwrap().best().to_string(), "(S let (Name let))");
}

#[test]
fn the_depth_of_a_line_waits_for_its_first_token() {
    let rules =
        r#"%indentation Newline Indent Dedent; S -> L+; L -> Name+ Newline (Indent L+ Dedent)?;"#;
    let mut input = parser(rules).push_parser();
    input.push("a").unwrap();
    assert_eq!(next(&mut input), "Name 1, Newline 1, <end> 1");
    ["\n", "  ", "b\n  c", "\n"].into_iter().for_each(|piece| input.push(piece).unwrap());
    assert!(input.push(" d").is_err());
    input.push("d").unwrap();
    assert_eq!(pieces(&input.parse().unwrap().best()), "a|\n|Indent|b|\n|c|\n|Dedent|d|Newline");
}
