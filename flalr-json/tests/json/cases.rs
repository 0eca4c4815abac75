//! Each kind of slip, and what is said of it.

use flalr_json::{Error, Mender, mend};

use crate::value;

pub fn all() -> impl Iterator<Item = (String, &'static str)> {
    let lines = include_str!("cases.txt").lines();
    let cases = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    let cases = cases.map(|line| line.rsplit_once(" => ").unwrap());
    cases.map(|(text, wanted)| (text.replace('⏎', "\n"), wanted))
}

#[test]
fn each_text_gives_its_value() {
    let mut faults = Vec::new();
    for (text, wanted) in all() {
        let wanted = if wanted == "refused" { Err(Error::NoJson) } else { Ok(value(wanted)) };
        let mended = mend(&text);
        if mended.clone().map(|mended| value(&mended.json)) != wanted {
            faults.push(format!("{text:?}\n    gave {mended:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn windows_line_ends_change_only_the_strings() {
    for (text, _) in all() {
        let json =
            |text: &str| mend(text).map(|mended| value(&mended.json.replace(r"\r\n", r"\n")));
        assert_eq!(json(&text.replace('\n', "\r\n")), json(&text), "{text:?}");
    }
}

#[test]
fn valid_json_is_left_as_it_is() {
    let text =
        " {\"b\": 1.50, \"a\": [1E+400, -0, 12345678901234567890123], \"b\": \"\\frac\"}\r\n";
    let readings = Mender::new().min_degree(1.0).readings(text).unwrap();
    let [mended] = &readings[..] else { panic!("{readings:?}") };
    assert_eq!((mended.json.as_str(), mended.degree, mended.optimal), (text, 1.0, true));
    assert_eq!(mended.mistakes, []);
}

#[test]
fn each_change_has_its_span_and_the_rest_is_copied() {
    let text = "Here:\n{\n  a: None,\n  \"b\": [1.50 2,]\n}";
    let mended = mend(text).unwrap();
    assert_eq!(mended.json, "{\n  \"a\": null,\n  \"b\": [1.50, 2]\n}");
    let changes = mended.mistakes.iter().map(|it| (&text[it.span()], it.message().unwrap()));
    assert_eq!(
        Vec::from_iter(changes),
        [
            ("Here:\n", "the text before the JSON is dropped"),
            ("a", "a key needs quotes"),
            ("None", "JSON writes `null`"),
            ("", "missing comma"),
            (",", "trailing comma"),
        ]
    );
    let product: f64 = mended.mistakes.iter().map(|mistake| mistake.degree()).product();
    assert!((mended.degree - product).abs() < 1e-12 && mended.optimal);
}

#[test]
fn the_minimum_degree_refuses_the_best_reading_and_picks_no_other() {
    assert_eq!(Mender::new().min_degree(0.9).mend("[1,]").unwrap().json, "[1]");
    assert_eq!(Mender::new().min_degree(0.7).mend("[1 2]"), Err(Error::BelowMinDegree(0.6)));
}

#[test]
fn json_can_be_cut_anywhere() {
    let text = r#"{ "a": [true, false, null, -1.5e+3, {}, []], "é\"\\": {"b": "\ud83d\ude00\n"} }"#;
    for (end, _) in text.char_indices().skip(1) {
        let mended = mend(&text[..end]).unwrap_or_else(|error| panic!("{}: {error}", &text[..end]));
        assert!(value(&mended.json).is_object(), "{} gave {}", &text[..end], mended.json);
    }
}
