//! JSON to a typed value, by lalrpop with logos.

#[path = "../src/json/token.rs"]
mod json;
lalrpop_util::lalrpop_mod!(json_value);

fn main() {
    let text = std::env::args().nth(1).unwrap();
    let tokens = <json::Token as logos::Logos>::lexer(&text).spanned();
    let tokens = tokens.map(|(token, span)| Ok((span.start, token?, span.end)));
    match std::hint::black_box(json_value::ValueParser::new().parse(tokens)) {
        Ok(_) => println!("accepted"),
        Err(error) => println!("rejected: {error:?}"),
    }
}
