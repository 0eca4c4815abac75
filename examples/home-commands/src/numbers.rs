//! The value of a `Number` of `commands.flalr`.

use flalr_runtime::Node;

const UP_TO_NINETEEN: &str = "zero one two three four five six seven eight nine ten eleven twelve \
    thirteen fourteen fifteen sixteen seventeen eighteen nineteen";
const TENS: &str = "twenty thirty forty fifty sixty seventy eighty ninety";

/// The words that give a number its value.
pub fn words() -> impl Iterator<Item = &'static str> {
    UP_TO_NINETEEN.split(' ').chain(TENS.split(' ')).chain(["hundred", "thousand", "minus"])
}

pub fn value(number: Node<'_, '_>) -> Option<f64> {
    let words: Vec<_> = number.children().map(|token| token.symbol()).collect();
    if words == ["Digits"] {
        return number.text().parse().ok();
    }
    let point = words.iter().position(|&word| word == "point").unwrap_or(words.len());
    let (mut thousands, mut rest) = (0, 0);
    for &word in &words[..point] {
        match word {
            "a" => rest = 1,
            "hundred" => rest *= 100,
            "thousand" => (thousands, rest) = (rest * 1000, 0),
            _ => rest += small(word).unwrap_or(0),
        }
    }
    let sign = if words[0] == "minus" { "-" } else { "" };
    let decimals = words[point..].iter().filter_map(|word| small(word)).map(|it| it.to_string());
    format!("{sign}{}.{}0", thousands + rest, String::from_iter(decimals)).parse().ok()
}

fn small(word: &str) -> Option<usize> {
    let position = |list: &str| list.split(' ').position(|other| other == word);
    position(UP_TO_NINETEEN).or_else(|| Some(20 + 10 * position(TENS)?))
}
