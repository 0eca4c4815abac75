//! Seeded properties.

use std::borrow::Cow;

use fastrand::Rng;
use flalr_json::{Mender, mend};
use serde::de::IgnoredAny;
use serde_json::{Value, json};

use crate::{cases, value};

const PIECES: [&str; 40] = [
    "{", "}", "[", "]", "(", ")", ",", ":", "\"", "\"", "'", "“", "”", "`", "```", "json", "\\",
    "\\u", "\\n", "\n", " ", "\t", "\0", "a", "é", "😀", "0", "1", "-", "+", ".", "e", "0x",
    "true", "None", "//", "/*", "...", "\"k\": ", "\u{FEFF}",
];

fn rounds(usual: usize) -> usize {
    usual * std::env::var("FLALR_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}

#[test]
fn any_text_gives_strict_json_or_an_error_and_mending_twice_changes_nothing() {
    let (mut random, mut mended_count) = (Rng::with_seed(1), 0);
    let starts = Vec::from_iter(cases::all().map(|(text, _)| text));
    for _ in 0..rounds(1500) {
        let start = if random.u8(..4) == 0 { "" } else { random.choice(&starts).unwrap() };
        let mut pieces = Vec::from_iter(start.split_inclusive(|_| true));
        for _ in 0..random.u8(1..7) {
            let at = random.usize(..=pieces.len());
            let removed = at..pieces.len().min(at + random.usize(..3));
            pieces.splice(removed, random.choice(PIECES).filter(|_| random.u8(..4) > 0));
        }
        let text = pieces.concat();
        let Ok(once) = mend(&text) else { continue };
        let is_json = |text| serde_json::from_str::<IgnoredAny>(text).is_ok();
        assert!(is_json(&once.json), "{text:?} gave {once:?}");
        assert_eq!(once.degree == 1.0, is_json(&text), "{text:?}");
        assert_eq!(once.json == text, once.mistakes.is_empty(), "{text:?}");
        let twice = mend(&once.json).unwrap();
        assert_eq!((&twice.json, twice.degree), (&once.json, 1.0), "{text:?}");
        mended_count += 1;
    }
    assert!(mended_count > rounds(500), "{mended_count}");
}

#[test]
fn the_json_alone_is_that_of_the_best_reading() {
    let befores = [
        "",
        "```json\n",
        "Here it is:\n",
        "``` JSON",
        "Use `f(\"x\")` on [1, 2] or {a}:\n```json\n",
    ];
    let afters = ["", "\n```", "\n```\nSo \"a\": [1] is\n```py\nit\n```"];
    let strings = [r#""a""#, r#""\(x\)""#, "\"a,\n(b)\"", r#""C:\Users\\""#, r#""(\"\u00e9""#];
    let quoting = [r#""f("x") is "y z", so `"1"`.""#, r#""["a", "b"], "c" and d""#];
    let strings = [&strings[..], &quoting].concat();
    let more = [
        "\n{",
        "```json",
        "<think>",
        "</think>",
        "\n{\"k\": 1}",
        "#",
        "*",
        " \"w\" ",
        ", ",
        "`{\"k\": 1}`",
    ];
    let (mut random, mut borrowed) = (Rng::with_seed(3), 0);
    for _ in 0..rounds(1000) {
        let [one, two, three] = [(); 3].map(|()| *random.choice(&strings).unwrap());
        let gap = random.choice([" ", "\n  "]).unwrap();
        let value = match random.u8(..3) {
            0 => format!("{{\"a\": {one},{gap}\"(b)\": {two},{gap}\"c\": [{{\"d\": {three}}}]}}"),
            1 => format!("{{{gap}\"a\": {one}}}"),
            _ => format!("{:#}", json!({ "a": draw(&mut random, 2) })),
        };
        let text =
            [random.choice(befores).unwrap(), &value, random.choice(afters).unwrap()].concat();
        let mut pieces = Vec::from_iter(text.split_inclusive(|_| true));
        for _ in 0..random.u8(..3) {
            let piece = if random.bool() { random.choice(PIECES) } else { random.choice(more) };
            pieces.insert(random.usize(..=pieces.len()), piece.unwrap());
        }
        let (text, mender) = (pieces.concat(), Mender::new().min_degree(random.f64() - 0.2));
        let json = mender.to_json(&text);
        borrowed += usize::from(matches!(json, Ok(Cow::Borrowed(json)) if json != text));
        assert_eq!(json.map(String::from), mender.mend(&text).map(|it| it.json), "{text:?}");
    }
    assert!(borrowed > rounds(50), "{borrowed}");
}

fn draw(random: &mut Rng, depth: u32) -> Value {
    let words = ["red", "two words", "a, b", "x: y", "it's", "[1]", "é", "http://x.org/#a", ""];
    match random.u8(if depth == 0 { 2..6 } else { 0..6 }) {
        0 => (0..random.u8(..5)).map(|_| draw(random, depth - 1)).collect(),
        1 => (0..random.u8(..5)).map(|key| (format!("k{key}"), draw(random, depth - 1))).collect(),
        2 => json!(random.i16(..)),
        3 => json!(random.choice([Some(true), Some(false), None]).unwrap()),
        _ => json!(random.choice(words).unwrap()),
    }
}

/// One slip that leaves no doubt about the value, in a line of pretty JSON.
fn slip(line: &str, random: &mut Rng) -> String {
    match random.u8(..6) {
        0 => line.trim_end_matches(',').into(),
        1 if !line.contains('\'') => line.replace('"', "'"),
        2 if line.contains("\": ") => line.replacen('"', "", 2),
        3 => line.replace("true", "True").replace("null", "None"),
        4 if !line.ends_with([',', '[', '{']) => format!("{line},"),
        _ => format!("{line} // a \"note\""),
    }
}

#[test]
fn a_value_survives_any_number_of_plain_slips() {
    let mut random = Rng::with_seed(2);
    for round in 0..rounds(80) {
        // Some are too long for a proof, so that only the windows read them.
        let count = if round % 80 == 0 { 1000 } else { 4 };
        let wanted = Value::from_iter((0..count).map(|_| draw(&mut random, 3)));
        let (pretty, rarity) = (format!("{wanted:#}"), random.u8(1..20));
        let lines = pretty.lines().map(|line| match random.u8(..rarity) {
            0 => slip(line, &mut random),
            _ => line.into(),
        });
        let text = Vec::from_iter(lines).join("\n");
        let mended = mend(&text).unwrap_or_else(|error| panic!("{error}: {text}"));
        assert!(value(&mended.json) == wanted, "{text}\ngave {}", mended.json);
        assert!(count == 4 || !mended.optimal);
    }
}
