//! Lark's format. The Python package's tests compare the trees with Lark's own.

use flalr_gen::{Error, Format, Grammar, Indenter, LarkOptions, Options};
use flalr_toolkit::{Engine, EngineOptions, EngineParser};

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

fn engine(rules: &str, lark: LarkOptions) -> Result<EngineParser, Error> {
    let options = Options::new().lark(lark);
    EngineParser::new(&Grammar::from_text_with("g.lark", rules, Format::Lark, &options)?)
}

#[test]
fn the_parse_that_shifts_comes_first_and_no_tree_is_lost_or_repeated() {
    let rules = "start: \"i\" start | \"i\" start \"e\" start | \"x\"";
    let parser = engine(rules, LarkOptions::new()).unwrap();
    let glr = EngineParser::with_options(&read(rules).unwrap(), &Engine::Glr.into()).unwrap();
    let listed = |parser: &EngineParser| {
        Vec::from_iter(parser.parse("iiixex").unwrap().trees().map(|tree| tree.to_string()))
    };
    let (mut led, mut plain) = (listed(&parser), listed(&glr));
    assert_eq!(led[0], "(start i (start i (start i (start x) e (start x))))");
    assert_eq!(led[0], parser.parse_best("iiixex").unwrap().to_string());
    assert_eq!(parser.parse("iiixex").unwrap().count().unwrap(), 3);
    led.sort();
    plain.sort();
    assert_eq!(led, plain);
}

#[test]
fn glr_takes_over_where_larks_lalr_parser_fails() {
    let parser = engine(
        "start: A \"b\"\nA: /a+/ | \"x\"\n%extend start: AB \"c\"\nAB.2: \"ab\"",
        LarkOptions::new(),
    );
    let parser = parser.unwrap();
    assert_eq!(parser.parse_best("ab").unwrap().to_string(), "(start (A a) b)");
    assert_eq!(parser.parse_best("aab?").unwrap_err().span(), 3..4);
}

#[test]
fn a_collision_is_refused_only_if_lalr_is_asked_for() {
    let rules = "start: a | b\na: \"x\"\nb: \"x\"";
    assert_eq!(engine(rules, LarkOptions::new()).unwrap().parse("x").unwrap().count().unwrap(), 2);
    let error = engine(rules, LarkOptions::new().lalr(true)).unwrap_err();
    assert!(error.message().contains("two rules can be reduced before the end"), "{error}");
}

#[test]
fn an_indenter_may_call_its_terminals_anything() {
    let rules = "start: (\"a\" EOL [IN start OUT])+\nEOL: /\\n[ \\t]*/\n%declare IN OUT";
    let with = |indenter| engine(rules, LarkOptions::new().indenter(indenter));
    let parser = with(Indenter::new("EOL", "IN", "OUT").tab_len(2)).unwrap();
    assert!(parser.warnings().is_empty());
    let tree = parser.parse_best("a\n  a\n\ta\na\n").unwrap();
    let symbols = tree.root().children().map(|node| node.symbol());
    assert!(symbols.eq(["a", "EOL", "IN", "start", "OUT", "a", "EOL"]));
    assert!(with(Indenter::new("NL", "IN", "OUT")).unwrap_err().message().contains("`NL`"));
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
        ("start:\u{a0}\"a\"", r"found '\u{a0}'", 1),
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

#[test]
fn a_typo_is_a_mistake_and_never_beats_a_correct_reading() {
    let rules = "start: leave | pair\nleave.9: \"return\" CNAME\npair: CNAME CNAME \"!\"?\n\
                 %extend start: \"print\" INT\n%import common (CNAME, INT)\n%ignore \" \"";
    for lark in [LarkOptions::new().lalr(false), LarkOptions::new().lalr(true)] {
        let options = Options::new().lark(lark);
        let grammar = Grammar::from_text_with("g.lark", rules, Format::Lark, &options).unwrap();
        let parser = EngineParser::with_options(&grammar, &EngineOptions::new().typo_degree(0.5));
        let parser = parser.unwrap();
        let slipped = parser.parse_best("pritn 1").unwrap();
        assert_eq!((slipped.degree(), slipped.mistakes().len()), (0.5, 1));
        assert_eq!(parser.parse("pritn 1").unwrap().best(), slipped);
        let correct = parser.parse_best("retrun x").unwrap();
        assert_eq!(correct.to_string(), "(start (pair (CNAME retrun) (CNAME x)))");
    }
}
