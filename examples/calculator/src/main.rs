//! A calculator that forgives an unclosed bracket, and says so.
//!
//! `cargo run -p calculator -- "1 + (2 * max(4, 5)"`

#![forbid(unsafe_code)]

use std::{env, process::ExitCode};

mod calc {
    flalr_macros::grammar! {
        %start Expr;
        %algebra product;
        %skip r"\s+" | r"#[^\n]*";
        %token Number = r"[0-9]+(\.[0-9]+)?";
        %left "+" "-";
        %left "*";

        Expr: f64
            -> l:Expr "+" r:Expr                        => { l + r }
             | l:Expr "-" r:Expr                        => { l - r }
             | l:Expr "*" r:Expr                        => { l * r }
             | "(" e:Expr ")"                           => { e }
             | "(" e:Expr [0.4, "unclosed bracket"]     => { e }
             | "max" "(" xs:Comma<Expr> ")"             => { xs.into_iter().fold(f64::MIN, f64::max) }
             | n:Number                                 => { n.parse().unwrap() }
             ;
        Comma<T>: Vec<T> -> first:T rest:("," T)* => { std::iter::once(first).chain(rest.into_iter().map(|(_, x)| x)).collect() };
    }
}

fn main() -> ExitCode {
    let text = env::args().skip(1).collect::<Vec<_>>().join(" ");
    match calc::parse_value(&text) {
        Ok(graded) => {
            println!("{} ({}, degree {})", graded.value, graded.grade, graded.degree);
            for mistake in &graded.mistakes {
                println!("  {mistake}: {}", &text[mistake.span()]);
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use super::calc;

    #[test]
    fn operators_keep_their_precedence() {
        let graded = calc::parse_value("10 - 2 - 1 + 2 * max(1, 3.5, 2) # seven twice").unwrap();
        assert_eq!((graded.value, graded.degree), (14.0, 1.0));
    }

    #[test]
    fn each_unclosed_bracket_costs() {
        let graded = calc::parse_value("2 * ((7").unwrap();
        assert_eq!((graded.value, graded.degree), (14.0, 0.16));
        assert_eq!(graded.mistakes[0].message(), Some("unclosed bracket"));
    }
}
