//! Look-around in input that arrives in pieces.

use fastrand::Rng;
use flalr_runtime::PushParser;
use flalr_tests::parser;

const LABELS: &str = r#"
    %skip " " | r"%(?= *$)" [0.5];
    %token Label = r"[a-z]+(?= *:)";
    %token Name = r"[a-z]+\b(?! *:)";
    %token First = r"^[0-9]";
    S -> First? (Label ":" Name?)* "."?;
"#;

fn state(input: &mut PushParser) -> String {
    let prospects = format!("{:?}", input.prospects());
    let tree = input.parse().map(|forest| (forest.best().to_string(), forest.degree()));
    format!("{:?} {prospects} {:?}", input.text(), tree.ok())
}

#[test]
fn a_look_ahead_waits_for_the_next_piece() {
    let mut input = parser(LABELS).push_parser();
    input.push("go").unwrap();
    assert!(input.parse().is_err());
    assert!(input.push("on").is_err());
    input.push(":").unwrap();
    input.push("on").unwrap();
    assert_eq!(input.parse().unwrap().best().to_string(), "(S (Label go) : (Name on))");
    input.push(":").unwrap();
    assert_eq!(input.parse().unwrap().best().to_string(), "(S (Label go) : (Label on) :)");
}

#[test]
fn a_look_behind_sees_the_earlier_pieces() {
    let mut input = parser(r#"%skip; S -> (r"^a" | r"(?<=a)b" | "c")*;"#).push_parser();
    assert!(input.push("b").is_err());
    input.push("a").unwrap();
    assert!(input.push("a").is_err());
    input.push("b").unwrap();
}

#[test]
fn shorter_tokens_are_tried_where_the_one_in_doubt_does_not_fit() {
    let mut input = parser(r#"S -> "a" "b" | "c" r"ab(?=c)";"#).push_parser();
    input.push("ab").unwrap();
    assert!(input.parse().is_ok());
}

#[test]
fn no_token_runs_on_into_the_next_piece() {
    let mut input = parser(r#"%skip; %token N = r"[0-9]+(?![a-z])"; S -> N*;"#).push_parser();
    ["1", "23"].into_iter().for_each(|piece| input.push(piece).unwrap());
    assert_eq!(input.parse().unwrap().best().to_string(), "(S (N 1) (N 23))");
}

#[test]
fn pieces_parse_as_their_text_does_and_can_be_taken_back() {
    let (parser, mut rng) = (parser(LABELS), Rng::with_seed(1));
    let best = |forest: flalr_runtime::Forest<'_>| (forest.best().to_string(), forest.degree());
    let mut sentences = 0;
    for _ in 0..100 {
        let (mut input, mut states) = (parser.push_parser(), Vec::new());
        for _ in 0..20 {
            let piece = rng.choice(["a", "b:", ":", ":", " ", "", "1", "%", ".", ": c"]).unwrap();
            let (before, text) = (state(&mut input), format!("{} {piece}", input.text()));
            if rng.u8(..4) == 0 && input.undo() {
                assert_eq!(Some(state(&mut input)), states.pop());
            } else if input.push(piece).is_ok() {
                states.push(before);
                let whole = parser.parse(input.text()).map(best).ok();
                sentences += u32::from(whole.is_some());
                assert_eq!(input.parse().map(best).ok(), whole, "{input:?}");
            } else {
                assert_eq!(state(&mut input), before);
                assert!(parser.parse(&text).is_err(), "{text:?}");
            }
        }
    }
    assert!(sentences > 300, "{sentences}");
}
