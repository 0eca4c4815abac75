//! Long input, in which the driver and the search take turns.

use flalr_runtime::{Algebra, Parser, Step, Token, Tree};
use flalr_tests::{
    oracle::random::{self, Rng, Shape},
    parser,
    property::{for_grammars, with_context},
};

use super::{LUA, PYTHON, STRICT_JSON, limited, tokens, trees::errors};

/// A grammar, what comes first and last in its texts, a piece that can be repeated between those,
/// and slips in that piece as what is meant and what is typed.
struct Language {
    grammar: &'static str,
    frame: [&'static str; 2],
    piece: &'static str,
    slips: &'static [(&'static str, &'static str)],
}

const JSON_TEXTS: Language = Language {
    grammar: STRICT_JSON,
    frame: ["[\n", "  0\n]"],
    piece: "  {\"a\": [1, 2], \"b\": {}},\n",
    slips: &[("1, 2", "1 2"), ("\"a\":", "\"a\""), ("2]", "2)"), ("{}", "{} ?")],
};

/// It has no stray token, since one edit could turn that into an `end` that is lost nearby.
const LUA_TEXTS: Language = Language {
    grammar: LUA,
    frame: ["", "return f\n"],
    piece: "function f(x)\n  if x ~= 1 then\n    g(x, {})\n  end\n  h()\nend\n",
    slips: &[("~=", "!="), (" then", ""), ("  end\n", ""), ("h()", "h(")],
};

const PYTHON_TEXTS: Language = Language {
    grammar: PYTHON,
    frame: ["", ""],
    piece: "def f(x):\n    if x:\n        g(x, [1,\n  2])\n    return x\n",
    slips: &[("if x:", "if x"), ("2])", "2]"), ("return", "retrun")],
};

/// It has graded rules and skips, and its last statement has two parses.
const LENIENT_TEXTS: Language = Language {
    grammar: r#"%skip r"\s+" | "um" [0.8]; %token N = r"[0-9]";
        S -> (("let" | "LET" [0.9]) N "=" E ";")*; E -> N | "(" E ")" | E "+" E;"#,
    frame: ["", "let 1 = 1 + 2 + 3; let 2 = 3;"],
    piece: "LET 1 = um (2 + 3); let 4 = 5;\n",
    slips: &[("1 =", "1"), ("5;", "5")],
};

/// The symbols of a tree, and where each of its phrases ends.
fn shape<'t>(tree: &'t Tree<'_>) -> Vec<&'t str> {
    let name = |step| if let Step::Enter(node) = step { node.symbol() } else { "" };
    tree.walk().map(name).collect()
}

impl Language {
    fn text(&self, pieces: impl Iterator<Item = String>) -> String {
        [self.frame[0], &String::from_iter(pieces), self.frame[1]].concat()
    }

    /// A text of `count` pieces, with one slip in each of those that are `damaged`.
    fn with_slips(&self, count: usize, damaged: &[usize], rng: &mut Rng) -> String {
        self.text((0..count).map(|index| {
            let (meant, typed) = self.slips[rng.usize(..self.slips.len())];
            self.piece.replacen(meant, typed, usize::from(damaged.contains(&index)))
        }))
    }
}

#[test]
fn errors_at_any_distance_leave_the_tree_of_the_sound_text() {
    let mut rng = Rng::with_seed(1);
    for language in [JSON_TEXTS, LUA_TEXTS, PYTHON_TEXTS, LENIENT_TEXTS] {
        let parser = parser(language.grammar);
        let sound = language.with_slips(150, &[], &mut rng);
        let sound = parser.parse_best(&sound).unwrap();
        for _ in 0..6 {
            let mut damaged = Vec::from_iter((0..4).map(|_| 3 * rng.usize(..50)));
            damaged.sort_unstable();
            damaged.dedup();
            let text = language.with_slips(150, &damaged, &mut rng);
            let tree = parser.recover(&text).unwrap();
            let said = errors(&parser, &text);
            assert!(shape(&tree) == shape(&sound), "{damaged:?} {said:?} in\n{text}");
            assert_eq!(said.len(), sound.mistakes().len() + damaged.len());
        }
    }
}

#[test]
fn sound_text_around_an_error_takes_no_steps_of_the_search() {
    for language in [JSON_TEXTS, LUA_TEXTS, PYTHON_TEXTS] {
        // That is a step for each token, and a search of them all would take at least four.
        let parser = limited(parser(language.grammar), |limits| limits.repair_steps = 199_999);
        let (meant, typed) = language.slips[0];
        let piece = |index| language.piece.replacen(meant, typed, usize::from(index == 2_500));
        let text = language.text((0..5_000).map(piece));
        assert_eq!(parser.recover(&text).unwrap().mistakes().len(), 1);
    }
}

#[test]
fn ambiguity_long_before_an_error_keeps_its_best_tree_and_takes_no_steps() {
    let sums = r#"%algebra product; S -> (E ";")*; E -> "n" | E "+" E | E "+" E "+" E [0.9];"#;
    let parser = limited(parser(sums), |limits| limits.repair_steps = 50_000);
    let before = "n + n + n + n;".repeat(5_000) + &"n;".repeat(1_000);
    let (text, sound) = (format!("{before} n n;"), format!("{before} n; n;"));
    let (tree, sound) = (parser.recover(&text).unwrap(), parser.parse_best(&sound).unwrap());
    assert_eq!(tree.mistakes().len(), 1);
    assert!(shape(&tree) == shape(&sound));
}

#[test]
fn own_tokens_need_no_text_to_be_resumed() {
    let parser = parser(r#"%token N; S -> (N ",")* End; End -> ;"#);
    let token = |at| Token::new(parser.token_kind(["N", ","][at % 2]).unwrap(), at..at + 1);
    let lost = [1_001, 3_001];
    let tree = parser.recover_tokens("", (0..4_000).filter(|at| !lost.contains(at)).map(token));
    let tree = tree.unwrap();
    assert!(tree.mistakes().iter().map(|it| it.span()).eq(lost.map(|at| at..at)));
    assert_eq!(tree.root().children().last().unwrap().span(), 4_000..4_000);
}

/// A parser of lists of the sentences of `grammar`.
fn list_parser(grammar: &str) -> Parser {
    let start = grammar.lines().find_map(|line| line.split_once(" -> ")).unwrap().0;
    parser(&format!(r#"%start List; {grammar} List -> ({start} "|")*;"#)).algebra(Algebra::Product)
}

#[test]
fn a_long_recovered_tree_is_the_best_of_its_tokens() {
    let mut checked = 0;
    for_grammars(Shape { has_graded_tokens: false, ..Shape::PLAIN }, 20, |grammar, rng| {
        let parser = list_parser(&grammar.to_string());
        let items = random::inputs(rng, grammar, 8, 3).into_iter();
        let items = items.map(|words| words.join(" ") + " | ");
        let items = Vec::from_iter(items.filter(|item| parser.parse_best(item).is_ok()));
        if items.is_empty() {
            return;
        }
        let stray = |index| if index % 250 == 200 { "? " } else { "" };
        let item = |index| [stray(index), &items[rng.usize(..items.len())]].concat();
        let text = String::from_iter((0..600).map(item));
        let check = || {
            let tree = parser.recover(&text).unwrap();
            let edits = tree.mistakes().into_iter().filter(|it| it.edit_kind().is_some());
            assert!(edits.map(|it| &text[it.span()]).eq(["?", "?"]));
            if !tokens(&tree).contains(&"?") {
                let sound = text.replace('?', " ");
                let sound = parser.parse_best(&sound).unwrap();
                assert!((tree.log_degree() - sound.log_degree() - 0.25f64.ln()).abs() < 1e-6);
                assert_eq!(tokens(&tree), tokens(&sound));
                checked += 1;
            }
        };
        with_context(|| text.clone(), check);
    });
    assert!(checked >= 10, "{checked}");
}
