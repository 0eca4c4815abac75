//! Lark's format. The Python package's tests compare the trees with Lark's own.

use flalr_gen::{Error, Format, Grammar, Options};

fn read(text: &str) -> Result<Grammar, Error> {
    Grammar::from_text_with("g.lark", text, Format::Lark, &Options::new())
}

#[test]
fn a_keyword_beats_a_name_and_does_not_end_inside_one() {
    let rules = "start: CNAME+ | \"not\" CNAME -> negation\n%import common.CNAME\n%ignore \" \"";
    let parser = read(rules).unwrap().parser().unwrap();
    let best = |text| parser.parse_best(text).unwrap().to_string();
    assert_eq!(best("not a"), "(start (negation not (CNAME a)))");
    assert_eq!(best("nota"), "(start (CNAME nota))");
    assert_eq!(best("not"), "(start (CNAME not))");
}

#[test]
fn a_fault_is_named_at_its_place() {
    let deep = format!("start: {}", "(".repeat(100_000));
    let wide = format!("start: {}", "\"a\"? ".repeat(64));
    let cases = [
        ("start: a\na: missing", "`missing` is not defined", 2),
        ("start: A\nA: \"a\" A", "contains itself", 2),
        ("start: A\nA: start", "cannot contain a rule", 2),
        ("start: /a/l", "flag `l`", 1),
        ("start: \"a", "never closed", 1),
        ("start: \"a\"~3..2", "backwards", 1),
        ("start: \"a\"~99999999999", "past the limit", 1),
        ("start: t{\"a\"}\nt{x}: t{t{x}}", "past the limit", 2),
        ("start: t\nt{x}: x", "needs arguments", 1),
        ("start: \"a\"\nstart: \"b\"", "defined twice", 2),
        ("start: \"a\"\n%extend b: \"b\"", "no `b` to", 2),
        ("start: \"a\"\n%include b", "no directive `%include`", 2),
        ("%import common.NAME", "does not define `NAME`", 1),
        ("%import python.NAME", "cannot read python.lark", 1),
        ("start: “a”", "curly quote", 1),
        (&deep, "nested past the limit", 1),
        (&wide, "past the limit", 1),
    ];
    for (text, message, line) in cases {
        let error = read(text).unwrap_err();
        assert!(error.message().contains(message), "{message}: {}", error.message());
        assert_eq!(error.location().unwrap().line, line, "{message}");
    }
}

#[test]
fn no_prefix_of_a_grammar_panics() {
    let rules = "?start.2: [a{\"é\"i}]~1..2 -> b // é\n | /\\/[é]/x \\\n A*\n!a{x}: x\n\
                 A: \"a\"..\"\\x7a\"\n%import common (WS, INT)\n%declare B\n%ignore WS\n";
    let loads = |end| read(&rules[..end]).and_then(|grammar| grammar.parser()).is_ok();
    assert!(rules.char_indices().filter(|&(end, _)| !loads(end)).count() > 50);
    assert!(loads(rules.len()));
}
