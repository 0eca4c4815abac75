//! Values of recovered trees, and a model that is built in.

use std::ops::Range;

#[derive(Debug, PartialEq)]
pub enum Expr {
    Number(u32),
    Apply(char, Box<Expr>, u32),
    Error(Range<usize>),
}

mod sums {
    use super::Expr;

    flalr_macros::grammar! {
        %algebra product;
        %token Number = r"[0-9]+";
        Lines: Vec<Expr> -> all:(Expr ";")* => { all.into_iter().map(|(expr, _)| expr).collect() };
        Expr: Expr
            -> n:Number => { Expr::Number(n.parse().unwrap()) }
             | "(" sign:Sign left:Expr right:Number ")" => {
                 Expr::Apply(sign.parse().unwrap(), left.into(), right.parse().unwrap())
             }
             | span:@span ! => { Expr::Error(span) };
        Sign -> "+" | "*";
    }
}

#[test]
fn actions_run_on_placeholders_and_error_phrases() {
    let tree = sums::parser().recover("(1 2); ; (* 3 x);").unwrap();
    let graded = sums::value_of(&tree).unwrap();
    let apply = |sign, left, right| Expr::Apply(sign, Expr::Number(left).into(), right);
    assert_eq!(graded.value, [apply('+', 1, 2), Expr::Error(6..6), apply('*', 3, 0)]);
    assert!(graded.mistakes.iter().map(|mistake| mistake.span()).eq([1..1, 6..6, 14..15]));
    assert_eq!(graded.degree, 0.125);
}

mod products {
    flalr_macros::grammar! {
        %model "../grammars/products.model";
        %token Name = r"[a-z]+";
        Program -> (Expr ";")*;
        Expr -> Name | Expr ("+" | "*" | ".") Name | Expr "(" Expr? ")";
    }
}

#[test]
fn a_generated_parser_has_its_model() {
    assert_eq!(products::parser().recover("x y;").unwrap().mistakes()[0].symbol(), "*");
}
