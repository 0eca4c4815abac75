//! The grammar behind `builtin:json`.

use std::sync::LazyLock;

use flalr_gen::Grammar;
use flalr_runtime::Parser;
use flalr_tests::{files::in_repository, oracle::random::Rng};

fn grammar(name: &str) -> Grammar {
    Grammar::load(in_repository(&format!("flalr-cli/grammars/{name}.flalr"))).unwrap()
}

static LENIENT: LazyLock<Parser> = LazyLock::new(|| grammar("json").parser().unwrap());

#[test]
fn it_has_no_conflicts_and_no_warnings() {
    let tables = flalr_report::Tables::new(&grammar("json")).unwrap();
    assert_eq!((tables.shift_reduce(), tables.reduce_reduce()), (0, 0));
    let compiled = grammar("json").compile().unwrap();
    assert!(compiled.warnings().is_empty(), "{:?}", compiled.warnings());
}

#[test]
fn each_mistake_has_its_place_degree_and_message() {
    for (text, place, degree, message) in [
        ("[1, 2,]", ",", 0.9, "trailing comma"),
        (r#"{"a": 1,}"#, ",", 0.9, "trailing comma"),
        ("[1 2]", "", 0.6, "missing comma"),
        (r#"{"a": 1 "b": 2}"#, "", 0.6, "missing comma"),
        ("['a']", "'a'", 0.8, "single"),
        ("{größe: 1}", "größe", 0.8, "key needs quotes"),
        ("{n: 1}", "n", 0.8, "key needs quotes"),
        ("[1 // one\n]", "// one", 0.9, "comments"),
        ("/* a * b */ 1", "/* a * b */", 0.9, "comments"),
        ("[True]", "True", 0.9, "`true`"),
        ("None", "None", 0.9, "`null`"),
        ("[012]", "012", 0.7, "leading zero"),
        ("\"a\nb\"", "\"a\nb\"", 0.7, "line break"),
        (r#""\d""#, r#""\d""#, 0.6, "escape"),
        (" [1, [2]", "[1, [2]", 0.5, "array is closed"),
        (r#"{"a": 1"#, r#"{"a": 1"#, 0.5, "object is closed"),
        (r#""ab"#, r#""ab"#, 0.4, "inside this string"),
    ] {
        let mistakes = LENIENT.parse_best(text).unwrap().mistakes();
        let [mistake] = &mistakes[..] else { panic!("{text}: {mistakes:?}") };
        assert_eq!((&text[mistake.span()], mistake.degree()), (place, degree), "{text}");
        assert!(mistake.message().unwrap().contains(message), "{text}: {mistake}");
    }
}

#[test]
fn what_is_not_nearly_json_is_rejected() {
    for text in ["", "hello", "]", "[1}", "[[1}]", "[1,,2]", r#"{"a" 1}"#, "[tru]", "[-]", "1 2"] {
        assert!(LENIENT.parse(text).is_err(), "{text}");
    }
}

#[test]
fn one_thing_is_never_cut_into_several_values() {
    let numbers = "1.2.3 2024-03-15 15.03.2024 10.0.0.1 555-0100 1..5 1+2 -1-.5 1e3.5 .5.5";
    let strings = [r#""""a""""#, "'''a'''", "\"\"\"a\nb\"\"\"", r#""""a "1" \"""""#, r#""""""""#];
    for thing in numbers.split(' ').chain(strings) {
        for text in [format!("[{thing}]"), format!("[0, {thing}, 1"), format!("{{a: {thing}: 1}}")]
        {
            let rejection = LENIENT.parse(&text).unwrap_err();
            assert_eq!(&text[rejection.span()], thing);
        }
    }
}

#[test]
fn values_that_only_touch_lack_a_comma() {
    for text in ["[1 -2]", "[1.2 .3]", r#"["a""b"]"#, r#"["""a"]"#, r#"[1"a"]"#, "[[1][2]]"] {
        assert_eq!(LENIENT.parse_best(text).unwrap().degree(), 0.6, "{text}");
    }
    assert_eq!(LENIENT.parse_best(r#"[1e-5, -1.5E+3, "", "1.2.3"]"#).unwrap().degree(), 1.0);
}

fn random_value(rng: &mut Rng, depth: usize, pieces: &mut Vec<&str>) {
    const SCALARS: [&str; 7] = ["0", "-1.5e3", "true", "false", "null", r#""a""#, r#""\u00e9\n""#];
    let (open, key, close) = match rng.usize(..3) {
        _ if depth == 0 => return pieces.push(SCALARS[rng.usize(..SCALARS.len())]),
        0 => ("{", &[r#""k""#, ":"][..], "}"),
        _ => ("[", &[][..], "]"),
    };
    pieces.push(open);
    for index in 0..rng.usize(..4) {
        pieces.extend((index > 0).then_some(", ").iter().chain(key));
        let depth = rng.usize(..depth);
        random_value(rng, depth, pieces);
    }
    pieces.push(close);
}

#[test]
fn degree_one_is_exactly_strict_json_and_mistakes_never_change_gear() {
    const NOISE: [&str; 14] =
        [" ", ",", ":", "[", "]", "{", "}", "'s'", "\"", "n", "None", "/**/", "01", "-"];
    let strict = grammar("strict-json").parser().unwrap();
    let (mut valid, mut graded) = (0, 0);
    for rng in &mut (0..3000).map(Rng::with_seed).collect::<Vec<_>>() {
        let mut pieces = Vec::new();
        random_value(rng, 4, &mut pieces);
        for _ in 0..rng.usize(..3) {
            let at = rng.usize(..pieces.len());
            match rng.usize(..3) {
                0 => pieces.truncate(at + 1),
                1 => pieces[at] = NOISE[rng.usize(..NOISE.len())],
                _ => pieces.insert(at, NOISE[rng.usize(..NOISE.len())]),
            }
        }
        let text = pieces.concat();
        let forest = LENIENT.parse(&text).ok();
        let correct = forest.iter().find(|forest| forest.degree() == 1.0);
        let wanted = strict.parse_best(&text).ok().map(|tree| format!("(Json {tree})"));
        assert_eq!(correct.map(|forest| forest.best().to_string()), wanted, "{text}");
        if let Some(forest) = &forest {
            assert_eq!((forest.count().to_u64(), forest.gear_changes()), (Some(1), 0), "{text}");
            assert!(forest.best().mistakes().iter().all(|mistake| mistake.message().is_some()));
            *if correct.is_some() { &mut valid } else { &mut graded } += 1;
        }
    }
    assert!(valid > 500 && graded > 500, "{valid} valid, {graded} graded");
}

#[test]
fn many_open_brackets_are_as_many_mistakes() {
    let text = "[".repeat(100_000);
    assert_eq!(LENIENT.parse_best(&text).unwrap().mistakes().len(), 100_000);
}
