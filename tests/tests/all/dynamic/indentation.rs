//! `%indentation`.

use flalr_runtime::{Parser, Reason};

use super::{parser, splits};

fn blocks(more: &str) -> Parser {
    parser(&format!(
        r##"%indentation Newline Indent Dedent except "(" ")";
        %skip r"[ \t]+" | r"#.*" | "\\\n";
        File -> Line*;
        Line -> Item+ Newline | Item+ ":" Newline Indent Line+ Dedent;
        Item -> Name | "(" Item* ")"; {more}"##
    ))
}

#[test]
fn depth_opens_and_closes_blocks() {
    let text = "a:\n  b:\n     c\n  d:\n   e\nf";
    let split =
        "a|:|\n|Indent|b|:|\n|Indent|c|\n|Dedent|d|:|\n|Indent|e|\n|Dedent|Dedent|f|Newline";
    assert_eq!(splits(&blocks(""), text), [split]);
    assert_eq!(splits(&blocks(""), &text.replace('\n', "\r\n")), [split.replace('\n', "\r\n")]);
    assert_eq!(blocks("").parse(text).unwrap().gear_changes(), 0);
}

#[test]
fn blank_lines_comments_brackets_and_continuations_make_no_tokens() {
    let text = "\n # first\na: # why\n\n # so\n  (b\nc (\n)) \\\n d\n    ";
    assert_eq!(splits(&blocks(""), text), ["a|:|\n|Indent|(|b|c|(|)|)|d|\n|Dedent"]);
    assert_eq!(splits(&blocks(""), " \n"), [""]);
}

#[test]
fn the_general_gear_sees_the_same_layout() {
    let ambiguous = blocks(r#"Item -> Alias; Alias -> Name;"#);
    let forest = ambiguous.parse("a:\n  (b\n)\n  c:\n    d\ne\n").unwrap();
    assert_eq!(forest.count(), 32);
}

#[test]
fn a_graded_skip_on_a_line_of_its_own_opens_no_block() {
    let lenient = blocks(r#"%skip r"//.*" [0.5];"#);
    assert_eq!(splits(&lenient, "a // x\n   // y\nb\n"), ["a|\n|b|\n"]);
}

#[test]
fn a_depth_that_no_block_has_is_rejected() {
    for text in ["a:\n    b\n  c\n", "a:\n\tb\n        c\n", "a:\n  b:\n      x\n    c\n"] {
        let rejection = blocks("").parse(text).unwrap_err();
        assert_eq!(rejection.reason(), Reason::BadIndentation, "{text:?}");
        assert_eq!(rejection.span().start, text.find('c').unwrap());
    }
}

#[test]
fn layout_tokens_are_named_in_messages() {
    let message = |text| blocks("").parse(text).unwrap_err().to_string();
    assert!(message("a\n  b\n").starts_with("line 2, column 3: unexpected indent; expected Name"));
    assert_eq!(
        message("a:\nb\n"),
        r#"line 2, column 1: unexpected "b"; expected an indented block"#
    );
    assert_eq!(
        message("a:\n b:\nc"),
        "line 3, column 1: unexpected end of block; expected an indented block"
    );
    assert!(message("(a\n").starts_with("line 2, column 1: unexpected end of input"));
}
