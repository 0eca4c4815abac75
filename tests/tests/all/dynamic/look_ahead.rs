//! The quick DFA settles a look-ahead of one character at the end of a pattern. An atomic group
//! around the pattern changes no match, but leaves all of them to the matcher.

use fastrand::Rng;

use super::splits;

const BODIES: [&str; 9] =
    ["a", "a+", "(a|ab)", "(ab|a)", "a+?", "[ab]+c?", "[aé]+", "b(ca)*", "c[^c]*c"];
const ENDS: [&str; 7] = ["", "(?!a)", "(?![bc])", "(?=b)", "(?=[^a])", "(?![^ ])", "(b|(?!c))"];

#[test]
fn the_quick_dfa_agrees_with_the_matcher() {
    let (mut random, mut accepted) = (Rng::with_seed(1), 0);
    for _ in 0..150 {
        let [name, one, other, skip] = std::array::from_fn(|_| {
            format!("{}{}", random.choice(BODIES).unwrap(), random.choice(ENDS).unwrap())
        });
        let keywords = random.choice(["", "%keywords N;"]).unwrap();
        let rules =
            random.choice([r#"(N | T | "ab" | "c")*"#, r#"(N T | "b" ~T | "a" N)*"#]).unwrap();
        let skip = if random.u8(..4) == 0 { skip } else { "d".into() };
        let [quick, careful] = ["?:", "?>"].map(|group| {
            let spelt = |pattern: &str| match pattern.contains("(?") {
                true => format!("r\"({group}{pattern})\""),
                false => format!("r\"{pattern}\""),
            };
            let [name, one, other, skip] = [&name, &one, &other, &skip].map(|it| spelt(it));
            format!(
                r#"%lexer dynamic; {keywords} %skip " " | {skip};
                   %token N = {name}; %token T = {one} | {other}; S -> {rules};"#
            )
        });
        let parsers = [&quick, &careful].map(|rules| flalr_tests::parser(rules));
        for _ in 0..100 {
            let letters =
                (0..random.usize(..7)).flat_map(|_| random.choice(['a', 'a', 'b', 'c', 'é', ' ']));
            let text: String = letters.collect();
            let [found, wanted] = parsers.each_ref().map(|parser| splits(parser, &text));
            assert_eq!(found, wanted, "{text:?} under {quick}");
            accepted += usize::from(!found.is_empty());
        }
    }
    assert!(accepted > 3000, "{accepted}");
}
