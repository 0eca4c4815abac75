//! The actions of the stored grammars still compile, and give the same values.

enum Token {
    Number(i64),
    Plus,
}

mod text {
    flalr_runtime::include_grammar!("text");
}

mod tokens {
    use super::Token;

    flalr_runtime::include_grammar!("tokens");
}

#[test]
fn text_input_keeps_its_values() {
    let mut bound = Vec::new();
    let program = text::parse_value("??; let x = 1 - 2 - 3; 2^3^2; |//; sum(7 8)", &mut bound);
    assert_eq!((program.unwrap().value, &bound[..]), (vec![3, -4, 512, 2, 2], &["x".into()][..]));
    assert_eq!(text::ExprParser::parse_value("%IO", &mut bound).unwrap_err().span(), Some(1..3));
}

#[test]
fn own_tokens_keep_their_values() {
    let input = [(Token::Number(4), 0..1), (Token::Plus, 1..2), (Token::Number(5), 2..3)];
    let sum = tokens::parse_value("4+5", input).unwrap();
    assert_eq!((sum.value, sum.degree), (9, 0.5));
}
