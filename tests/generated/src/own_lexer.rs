//! Tokens of the user's own type.

use flalr_runtime::ValueError;

/// Neither `Clone` nor `Copy`.
enum Word {
    Text(String),
    Stop,
}

mod words {
    use super::Word;

    flalr_macros::grammar! {
        %extern Word {
            "and" = Word::Text(text) if text == "and";
            Text: String = Word::Text(text) => { text };
            Stop = Word::Stop;
        }
        List: Vec<String> -> first:Text rest:("and" Text)* stop:Stop => {
            [first].into_iter().chain(rest.into_iter().map(|(_, text)| text)).chain([stop.into()]).collect()
        };
    }
}

const TEXT: &str = "A & B!";

fn tokens() -> [(usize, Word, usize); 4] {
    let text = |text: &str| Word::Text(text.into());
    [(0, text("a"), 1), (2, text("and"), 3), (4, text("b"), 5), (5, Word::Stop, 6)]
}

#[test]
fn values_move_out_of_tokens() {
    assert_eq!(words::parse_value(TEXT, tokens()).unwrap().value, ["a", "b", "!"]);
}

#[test]
fn a_repair_has_a_value_unless_it_made_up_a_token_that_has_one() {
    let no_stop = || tokens().into_iter().take(3);
    let repair = words::parse(TEXT, no_stop()).unwrap_err().repair().unwrap();
    assert_eq!(words::value_of(&repair.tree(), no_stop()).unwrap().value[..2], ["a", "b"]);

    let only_stop = || tokens().into_iter().skip(3);
    let repair = words::parse(TEXT, only_stop()).unwrap_err().repair().unwrap();
    let error = words::value_of(&repair.tree(), only_stop()).unwrap_err();
    assert!(matches!(error, ValueError::MissingToken { .. }));
}

#[test]
fn any_tree_gets_its_value_from_the_same_tokens() {
    let parser = words::parser().min_degree(0.5);
    let tree = parser.parse_tokens_best(TEXT, tokens().map(words::to_token)).unwrap();
    assert_eq!(tree, words::parse(TEXT, tokens()).unwrap().best());
    assert_eq!(words::value_of(&tree, tokens()).unwrap().value, ["a", "b", "!"]);

    let error = words::value_of(&tree, tokens().into_iter().take(2)).unwrap_err();
    assert!(matches!(error, ValueError::MissingToken { span, .. } if span == (4..5)));
}

#[test]
fn a_recovered_tree_keeps_the_values_of_the_tokens_that_are_there() {
    let no_stop = || tokens().into_iter().take(3);
    let tree = words::parser().recover_tokens(TEXT, no_stop().map(words::to_token)).unwrap();
    assert_eq!(words::value_of(&tree, no_stop()).unwrap().value, ["a", "b", "Stop"]);
}
