//! Draws a small grammar and its inputs from bytes, so that nearly all data gives a legal one.

use std::fmt::Write;

/// Literals, named tokens and then nonterminals.
const SYMBOLS: [&str; 9] = [r#""a""#, r#""b""#, r#""cc""#, "T", "U", "S", "A", "B", "C"];
const TOKENS: usize = 5;
/// A spelling of each token, and then an unknown word and one that may be skipped.
const WORDS: [&str; 7] = ["a", "b", "cc", "t", "u", "zé", "_"];
const DEGREES: [f64; 12] = [1.0, 1.0, 1.0, 1.0, 0.5, 0.5, 0.25, 0.9, 0.2, 0.04, 1e-200, 0.0];
const MOST_WORDS: usize = 14;

const LONGEST: [&str; 4] = [
    "%words;",
    r#"%skip " ";"#,
    r#"%skip " " | "_" [0.5] | nested("<", ">");"#,
    r#"%words; %skip "_" [0.9];"#,
];
const DYNAMIC: [&str; 6] = [
    "%lexer dynamic;",
    r#"%lexer dynamic; %keywords T; %skip " " | nested("<", ">");"#,
    r#"%lexer dynamic; %skip " " | "_" [0.5] | r"[a_]+" [0.25];"#,
    r#"%lexer dynamic; %keywords U; %soft *; %skip r"\s+" | "a" [0.9] | r"_(?!_)";"#,
    r#"%lexer dynamic; %indentation N I D except "a" "b"; %skip " " | r"_.*";"#,
    r#"%lexer dynamic; %indentation N I D; %keywords T; %skip " " | r"_\n?" [0.5];"#,
];
/// What a named token may match beside its own word.
const SPELLINGS: [&str; 10] = [
    r#""a""#,
    r#""b""#,
    r#""ab""#,
    r#"r"[a-z]+""#,
    r#"r"[a-c ]+""#,
    r#"r"c(?!c)""#,
    r#"r"(?<!a)[bc]+\b""#,
    r#"r"(.)\1""#,
    r#"r"(?s)a.*?b""#,
    r#"nested("a", "b")"#,
];
/// What may follow a symbol under `%indentation`.
const LAYOUTS: [&str; 8] = ["", "", "", "", " N", " N?", " (N I S D)?", " (N | I | D)*"];
/// What may stand between two words.
const GAPS: [&str; 10] = [" ", " ", " ", "", "", "\n", "\n ", "\r\n\t", " <<>> ", "<"];

/// Data as a source of choices. When it runs out, each is the first.
pub struct Choices<'a>(pub &'a [u8]);

impl Choices<'_> {
    pub fn below(&mut self, count: usize) -> usize {
        self.0.split_off_first().map_or(0, |&byte| usize::from(byte) % count)
    }

    pub fn among<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }
}

/// A grammar's text, and each nonterminal's right sides as indices into [`SYMBOLS`].
pub struct Drawn {
    pub text: String,
    rules: Vec<Vec<Vec<usize>>>,
}

impl Drawn {
    pub fn new(choices: &mut Choices) -> Self {
        let is_dynamic = choices.one_in(2);
        let mut text = String::from(choices.among(if is_dynamic { &DYNAMIC } else { &LONGEST }));
        let has_layout = text.contains("%indentation");
        for (token, own) in [("T", "t"), ("U", "u")] {
            let (shared, degree) = (choices.among(&SPELLINGS), choices.among(&DEGREES));
            write!(text, "\n%token {token} = {own:?} | {shared} [{degree:?}];").unwrap();
        }
        let has_preferences = choices.one_in(3);
        let (has_precedence, has_contexts) = (choices.one_in(4), choices.one_in(3));
        for token in SYMBOLS[..4].iter().filter(|_| has_precedence) {
            let kind = choices.among(&["left", "right", "nonassoc", "precedence"]);
            write!(text, "\n%{kind} {token};").unwrap();
        }
        let symbols = TOKENS + 1 + choices.below(SYMBOLS.len() - TOKENS);
        let mut rules = Vec::new();
        for lhs in &SYMBOLS[TOKENS..symbols] {
            let mut sides = Vec::new();
            for _ in 0..=choices.below(4) {
                let len = choices.among(&[1, 2, 1, 2, 3, 0, 3, 5]);
                let rhs = Vec::from_iter((0..len).map(|_| choices.below(symbols + 3)));
                // The numbers past the last symbol make nonterminals likelier.
                let wrap = |symbol: usize| TOKENS + (symbol - TOKENS) % (symbols - TOKENS);
                let rhs = Vec::from_iter(rhs.iter().map(|&s| if s < TOKENS { s } else { wrap(s) }));
                write!(text, "\n{lhs} ->").unwrap();
                for &symbol in &rhs {
                    let repeat =
                        choices.below(32).checked_sub(29).map_or("", |i| ["?", "*", "+"][i]);
                    let is_tight = is_dynamic && symbol < TOKENS && choices.one_in(5);
                    let sign = if is_tight { "~" } else { "" };
                    let layout = if has_layout { choices.among(&LAYOUTS) } else { "" };
                    write!(text, " {sign}{}{repeat}{layout}", SYMBOLS[symbol]).unwrap();
                }
                if has_contexts && choices.one_in(3) {
                    let shape = choices.among(&["x_", "_x", "x_x", "xx_", "_xx"]);
                    text += " /";
                    for mark in shape.chars() {
                        let part =
                            if mark == 'x' { choices.among(&SYMBOLS[..symbols]) } else { "_" };
                        write!(text, " {part}").unwrap();
                    }
                }
                if has_precedence && choices.one_in(4) {
                    write!(text, " %prec {}", choices.among(&SYMBOLS[..4])).unwrap();
                }
                if has_preferences {
                    write!(text, " %prefer {}", choices.among(&[0, -1, 1, i32::MIN, i32::MAX]))
                        .unwrap();
                }
                write!(text, " [{:?}];", choices.among(&DEGREES)).unwrap();
                sides.push(rhs);
            }
            rules.push(sides);
        }
        Self { text, rules }
    }

    /// The words of a derivation, which may be cut short, with a few edits.
    pub fn input(&self, choices: &mut Choices) -> String {
        let (mut words, mut pending) = (Vec::new(), vec![TOKENS]);
        for _ in 0..4 * MOST_WORDS {
            match pending.pop().filter(|_| words.len() < MOST_WORDS) {
                None => break,
                Some(token @ ..TOKENS) => words.push(WORDS[token]),
                Some(symbol) => {
                    let sides = &self.rules[symbol - TOKENS];
                    pending.extend(sides[choices.below(sides.len())].iter().rev());
                }
            }
        }
        for _ in 0..choices.among(&[0, 0, 0, 1, 1, 3]) {
            let at = choices.below(words.len() + 1);
            let end = words.len().min(at + choices.below(2));
            words.splice(at..end, WORDS.get(choices.below(WORDS.len() + 2)).copied());
        }
        let gaps = if choices.one_in(2) { &GAPS[..] } else { &GAPS[..1] };
        words.into_iter().flat_map(|word| [word, choices.among(gaps)]).collect()
    }
}
