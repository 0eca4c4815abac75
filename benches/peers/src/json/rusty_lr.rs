//! RustyLR's GLR parser, with logos.

use logos::Logos;
use values::json::Syntax;

/// Every parse. The text is `'static` because RustyLR's value types take no lifetime.
pub fn trees(text: &'static str) -> Option<Vec<Syntax<'static>>> {
    let mut context = grammar::ValueContext::with_default_userdata();
    for token in super::Token::lexer(text) {
        context.feed(token.ok()?).ok()?;
    }
    Some(context.accept_all().ok()?.map(|(tree, ())| tree).collect())
}

#[allow(warnings, clippy::all)]
mod grammar {
    use values::pushed;

    type Token = crate::json::Token<'static>;
    type Syntax = values::json::Syntax<'static>;
    type Member = (&'static str, Syntax);

    fn text_of(token: Token) -> &'static str {
        let (Token::Text(text) | Token::Number(text)) = token else { unreachable!() };
        text
    }

    rusty_lr::lr1! {
        %glr;
        %tokentype Token;
        %start Value;

        %token text Token::Text(_);
        %token number Token::Number(_);
        %token null Token::Null;
        %token yes Token::True;
        %token no Token::False;
        %token open_bracket Token::OpenBracket;
        %token close_bracket Token::CloseBracket;
        %token open_brace Token::OpenBrace;
        %token close_brace Token::CloseBrace;
        %token comma Token::Comma;
        %token colon Token::Colon;

        Value(Syntax)
            : null { Syntax::Scalar("null") }
            | yes { Syntax::Scalar("true") }
            | no { Syntax::Scalar("false") }
            | number { Syntax::Scalar(text_of(number)) }
            | text { Syntax::Scalar(text_of(text)) }
            | open_bracket close_bracket { Syntax::Array(Vec::new()) }
            | open_bracket Elements close_bracket { Syntax::Array(Elements) }
            | open_brace close_brace { Syntax::Object(Vec::new()) }
            | open_brace Members close_brace { Syntax::Object(Members) }
            ;
        Elements(Vec<Syntax>)
            : Value { vec![Value] }
            | Elements comma Value { pushed(Elements, Value) }
            ;
        Members(Vec<Member>)
            : text colon Value { vec![(text_of(text), Value)] }
            | Members comma text colon Value { pushed(Members, (text_of(text), Value)) }
            ;
    }
}
