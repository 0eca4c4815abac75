//! `%eager` changes when actions run, and nothing else.

use std::{cell::Cell, fmt, rc::Rc};

use fastrand::Rng;
use flalr_runtime::{Graded, ValueError};

/// Counts the values that actions make. Each holds a share of it until it is dropped.
#[derive(Default)]
pub struct Ledger(Rc<Cell<usize>>);

pub struct Value {
    text: String,
    _share: Rc<Cell<usize>>,
}

impl Ledger {
    fn value(&self, text: String) -> Value {
        self.0.set(self.0.get() + 1);
        Value { text, _share: self.0.clone() }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

macro_rules! grammar_in {
    ($module:ident: $($directives:tt)*) => {
        pub mod $module {
            use crate::eager::{Ledger, Value};
            flalr_macros::grammar! {
                %import "grammars/eager_rules.flalr" as rules;
                %start rules::Sum;
                $($directives)*
            }
        }
    };
}

/// The grammar with `%eager` and without.
macro_rules! eager_grammar {
    ($module:ident: $($directives:tt)*) => {
        mod $module {
            grammar_in!(eager: %eager; $($directives)*);
            grammar_in!(two_passes: $($directives)*);
        }
    };
}

mod from_build_script {
    pub mod eager {
        use crate::eager::{Ledger, Value};
        flalr_runtime::include_grammar!("eager");
    }
    grammar_in!(two_passes: %skip r" +" | r"#[a-z]*" [0.9, "comment"];);
}

eager_grammar!(backtracking: %skip r" +" | r"#[a-z]*" [0.9, "comment"] | nested("/*", "*/"););
eager_grammar!(large_lexer: %skip r" +" | r"%[a-z]{100}";);
eager_grammar!(dynamic: %lexer dynamic; %skip r" +" | r"#[a-z]*" [0.9, "comment"];);
eager_grammar!(with_keywords: %lexer dynamic; %keywords rules::Name; %skip r" +";);

const CORRECT: [&str; 16] = [
    "x",
    "yz",
    "12.5",
    "0",
    "?",
    "'a text of more than sixteen bytes, é^'^^'",
    "@+@",
    "@ + @",
    "@/@",
    "f(@, @,) ! ! ;",
    "h() ;",
    "[@]",
    "{@:@}",
    "{ @ : }",
    "<  @ >",
    "|a..............b",
];
/// Ambiguity, mistakes, failing actions, and text that has no parse.
const TROUBLE: [&str; 10] =
    ["??", "[@)", "X", "#c @", "let x=1", "@/0", "123456", "@ @", "[@", "@$"];

fn expression(rng: &mut Rng, depth: u32, trouble: f64) -> String {
    let form = match depth {
        0 => CORRECT[rng.usize(..6)],
        _ if rng.f64() < trouble => TROUBLE[rng.usize(..TROUBLE.len())],
        _ => CORRECT[rng.usize(..CORRECT.len())],
    };
    let fill = |c: char| if c == '@' { expression(rng, depth - 1, trouble) } else { c.into() };
    form.chars().map(fill).collect()
}

type Outcome = Result<Graded<Value>, ValueError<String>>;

/// The result in full, and how many values were made for it.
fn observe(evaluate: impl FnOnce(&mut Ledger) -> Outcome) -> (String, usize) {
    let mut ledger = Ledger::default();
    let outcome = evaluate(&mut ledger);
    assert_eq!(Rc::strong_count(&ledger.0), 1 + usize::from(outcome.is_ok()), "values left");
    (format!("{outcome:?}"), ledger.0.get())
}

type Evaluator = fn(&str, &mut Ledger) -> Outcome;

fn check(eagerly: Evaluator, in_two_passes: Evaluator) {
    // For values, failures and rejections: how often actions ran as in two passes, and how often more.
    let mut seen = [[0; 2]; 3];
    for mut rng in (0..1000).map(Rng::with_seed) {
        let trouble = [0.0, 0.1, 0.3][rng.usize(..3)];
        // At times deep enough for the stack to grow, and long enough to take shortcuts again.
        let (depth, terms) = if rng.usize(..20) == 0 { (150, 20) } else { (0, 2) };
        let terms: Vec<_> = (0..terms).map(|_| expression(&mut rng, 3, trouble)).collect();
        let text = format!(" {}{}{}", "[".repeat(depth), terms.join("+"), "]".repeat(depth));
        let (wanted, needed) = observe(|ledger| in_two_passes(&text, ledger));
        let (found, made) = observe(|ledger| eagerly(&text, ledger));
        assert_eq!(found, wanted, "{text}");
        assert!(made == needed || trouble > 0.0, "an action ran twice on {text}");
        let kind = ["Ok", "Err(Action", "Err(Rejected"].iter().position(|it| found.starts_with(it));
        seen[kind.unwrap()][usize::from(made > needed)] += 1;
    }
    assert!(seen.as_flattened().iter().all(|&count| count > 0), "{seen:?}");
}

macro_rules! same_as_two_passes {
    ($($test:ident: $module:ident,)*) => {$(
        #[test]
        fn $test() {
            check($module::eager::parse_value, $module::two_passes::parse_value);
        }
    )*};
}

same_as_two_passes! {
    the_longest_match_gives_the_results_of_two_passes: from_build_script,
    a_lexer_that_keeps_its_table_gives_the_results_of_two_passes: large_lexer,
    patterns_that_backtrack_give_the_results_of_two_passes: backtracking,
    the_dynamic_lexer_gives_the_results_of_two_passes: dynamic,
    reserved_words_give_the_results_of_two_passes: with_keywords,
}

#[test]
fn a_recovered_tree_has_the_value_that_it_has_without_the_directive() {
    use dynamic::{eager, two_passes};
    let mut mended = 0;
    for mut rng in (0..200).map(Rng::with_seed) {
        let text = expression(&mut rng, 2, 0.5);
        let found = observe(|ledger| eager::value_of(&eager::parser().recover(&text)?, ledger));
        let tree = two_passes::parser().recover(&text).unwrap();
        assert_eq!(found, observe(|ledger| two_passes::value_of(&tree, ledger)), "{text}");
        mended += usize::from(tree.mistakes().iter().any(|it| it.edit_kind().is_some()));
    }
    assert!(mended > 20);
    let foreign = blocks::parse_best("a\n").unwrap();
    let outcome = eager::value_of(&foreign, &mut Ledger::default());
    assert!(matches!(outcome, Err(ValueError::ForeignTree)));
}

#[test]
fn a_small_lexer_is_written_as_code() {
    assert!(include_str!(concat!(env!("OUT_DIR"), "/eager.flalr.rs")).contains("continue 'state_"));
}

#[test]
fn a_start_symbol_with_no_type_gives_its_text() {
    for (text, wanted) in [(" ! ! ", "! !"), ("  ", ""), ("", "")] {
        let graded =
            from_build_script::eager::MarksParser::parse_value(text, &mut Ledger::default());
        assert_eq!(graded.unwrap().value, wanted);
    }
}

mod blocks {
    flalr_macros::grammar! {
        %eager;
        %lexer dynamic;
        %indentation Newline Indent Dedent;
        %token Name = r"[a-z]+";
        Block: String -> lines:Line+ s:@span => { format!("{lines:?}{s:?}") };
        Line: String
            -> x:Name y:(~"." ~Name)? Newline => { format!("{x}{y:?}") }
             | x:Name ":" Newline Indent block:Block Dedent t:@text => { format!("{x}{block}{t}") };
    }
}

#[test]
fn layout_and_tight_tokens_give_the_results_of_two_passes() {
    let mut accepted = 0;
    for mut rng in (0..1000).map(Rng::with_seed) {
        let pieces = ["a\n", "a.b\n", "a .b\n", "c:\n  d\n", "  e:\n    f\n", "  g\n", "\n", "h"];
        let text: String = (0..rng.usize(..5)).map(|_| rng.choice(pieces).unwrap()).collect();
        let wanted =
            blocks::parse_best(&text).map_err(Into::into).and_then(|it| blocks::value_of(&it));
        assert_eq!(format!("{:?}", blocks::parse_value(&text)), format!("{wanted:?}"), "{text:?}");
        accepted += usize::from(wanted.is_ok());
    }
    assert!(accepted > 100);
}

#[test]
fn a_grammar_that_cannot_be_eager_is_told_so() {
    let grammar =
        flalr_gen::Grammar::from_text(r#"%eager; %words; S: u8 -> "a" => { 1 };"#).unwrap();
    let [warning] = grammar.warnings() else { panic!("{:?}", grammar.warnings()) };
    assert!(warning.to_string().contains("`%eager` has no effect in a grammar with `%words`"));
}
