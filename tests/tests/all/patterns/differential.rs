//! Random patterns, against the backtracking engine of fancy-regex.
//!
//! Nothing that can be empty is repeated here, since that engine then differs from Python's.

use fancy_regex::Regex;
use fastrand::Rng;
use flalr_gen::Grammar;

struct Writer {
    rng: Rng,
    /// Whether it may write more than a DFA can match.
    may_look: bool,
    groups: u32,
    closed_groups: Vec<u32>,
}

impl Writer {
    fn choose(&mut self, choices: &[&str]) -> String {
        choices[self.rng.usize(..choices.len())].into()
    }

    fn character(&mut self) -> String {
        self.choose(&["a", "a", "b", "ж", "[ab]", "[^a]", ".", " ", r"\n", "(?i:ж)"])
    }

    /// A pattern that takes at least one character.
    fn solid(&mut self, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.character() };
        match self.rng.u8(..7) {
            0 => self.character(),
            1 => format!("(?:{}|{})", self.solid(depth), self.solid(depth)),
            2 => format!("(?:{}){}", self.solid(depth), self.choose(&["+", "+?", "{2}", "{1,2}?"])),
            3 => {
                self.groups += 1;
                let (number, body) = (self.groups, self.solid(depth));
                self.closed_groups.push(number);
                format!("({body})")
            }
            4 => self.any(depth) + &self.solid(depth),
            _ => self.solid(depth) + &self.any(depth),
        }
    }

    fn any(&mut self, depth: u32) -> String {
        match self.rng.u8(..if self.may_look { 9 } else { 3 }) {
            0 => self.solid(depth),
            1 | 2 => {
                let repeats = ["*", "*?", "?", "??", "{0,2}", "{0,2}?"];
                format!("(?:{}){}", self.solid(depth), self.choose(&repeats))
            }
            3 => self.choose(&[r"\b", r"\B", "^", r"\z", "(?m:^)", "(?m:$)"]),
            4 | 5 => format!("(?{}{})", self.choose(&["=", "!", ">"]), self.solid(depth)),
            6 => {
                let body: String = (0..self.rng.u8(1..3)).map(|_| self.character()).collect();
                format!("(?<{}{body})", self.choose(&["=", "!"]))
            }
            _ => self.rng.choice(&self.closed_groups).map_or(String::new(), |it| format!(r"\{it}")),
        }
    }
}

#[test]
fn tokens_are_the_matches_of_another_engine() {
    let (mut in_dfa, mut found) = (0, 0);
    for seed in 0..400 {
        let (rng, may_look) = (Rng::with_seed(seed), seed % 4 > 0);
        let mut writer = Writer { rng, may_look, groups: 0, closed_groups: Vec::new() };
        // The lazy repeat keeps the pattern from being plain.
        let pattern = writer.solid(3) + &writer.any(2) + "b??";
        let grammar = format!(r#"%skip r"(?s)."; S -> r"{pattern}"*;"#);
        let parser = Grammar::from_text(&grammar).unwrap().parser().unwrap();
        in_dfa += u32::from(parser.tables().lexer.matchers.list.is_empty());
        let regex = Regex::new(&pattern).unwrap();
        for _ in 0..20 {
            let letters = ['a', 'a', 'a', 'b', 'b', 'ж', 'Ж', ' ', '\n'];
            let text: String = (0..12).filter_map(|_| writer.rng.choice(letters)).collect();
            let tree = parser.parse_best(&text).unwrap();
            let tokens: Vec<_> = tree.root().children().map(|token| token.span()).collect();
            let matches: Vec<_> = regex.find_iter(&text).map(|it| it.unwrap().range()).collect();
            assert_eq!(tokens, matches, "{pattern} on {text:?}");
            found += tokens.len();
        }
    }
    assert!((100..250).contains(&in_dfa) && found > 4000, "{in_dfa} in the DFA, {found} matches");
}
