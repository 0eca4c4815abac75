//! Precedence declarations against precedence climbing.

use std::iter::Peekable;

mod expression {
    flalr_macros::grammar! {
        %token Digit = r"[0-9]";
        %nonassoc "<";
        %left "+" "-";
        %left "*";
        %right NEGATE;
        %right "^";
        %expect 0;

        E: String
            -> l:E "<" r:E          => { format!("({l}<{r})") }
             | l:E "+" r:E          => { format!("({l}+{r})") }
             | l:E "-" r:E          => { format!("({l}-{r})") }
             | l:E "*" r:E          => { format!("({l}*{r})") }
             | l:E "^" r:E          => { format!("({l}^{r})") }
             | "-" e:E %prec NEGATE => { format!("(-{e})") }
             | "(" e:E ")"          => { e }
             | digit:Digit          => { digit.into() };
    }
}

/// The expression with all its brackets, if its operators bind at least as tightly as `least`.
fn climb(signs: &mut Peekable<std::str::Chars<'_>>, least: u8) -> Option<String> {
    let mut left = match signs.next()? {
        '-' => format!("(-{})", climb(signs, 5)?),
        '(' => climb(signs, 0).filter(|_| signs.next() == Some(')'))?,
        digit => digit.to_string(),
    };
    let level = |sign| ["<", "+-", "*", "", "^"].iter().position(|signs| signs.contains(sign));
    let level = |sign: char| level(sign).map(|index| index as u8 + 1);
    while let Some(sign) = signs.next_if(|&sign| level(sign).is_some_and(|level| level >= least)) {
        let right = climb(signs, level(sign)? + u8::from(sign != '^'))?;
        if sign == '<' && signs.peek() == Some(&'<') {
            return None;
        }
        left = format!("({left}{sign}{right})");
    }
    Some(left)
}

fn random(rng: &mut fastrand::Rng, depth: u32) -> String {
    match if depth == 0 { 0 } else { rng.u8(0..8) } {
        0 => rng.digit(10).to_string(),
        1 => format!("-{}", random(rng, depth - 1)),
        2 => format!("({})", random(rng, depth - 1)),
        _ => {
            let sign = rng.choice(['<', '+', '-', '-', '*', '*', '^', '^']).unwrap();
            format!("{}{sign}{}", random(rng, depth - 1), random(rng, depth - 1))
        }
    }
}

#[test]
fn random_expressions_group_as_precedence_climbing_groups_them() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut rejected = 0;
    for _ in 0..2000 {
        let text = random(&mut rng, 4);
        let expected = climb(&mut text.chars().peekable(), 0);
        assert_eq!(
            expression::parse_value(&text).ok().map(|graded| graded.value),
            expected,
            "{text}"
        );
        match expression::parse(&text) {
            Ok(forest) => assert_eq!(forest.count().to_u64(), Some(1), "{text}"),
            Err(_) => rejected += 1,
        }
    }
    assert!((50..1000).contains(&rejected), "{rejected} chains of `<`");
}

mod with_mistakes {
    flalr_macros::grammar! {
        %left "-";
        %left "*";
        %left "(";

        E: i32
            -> l:E "-" r:E       => { l - r }
             | l:E "*" r:E       => { l * r }
             | l:E "*" [0.4]     => { l }
             | "-" e:E %prec "*" => { -e }
             | "(" e:E ")"       => { e }
             | "(" e:E [0.4]     => { e }
             | "2"               => { 2 };
    }
}

#[test]
fn mistake_rules_do_not_change_the_value_of_correct_input() {
    let cases =
        [("2 * - 2", -4, 1.0), ("2 * (2 - 2)", 0, 1.0), ("(2 * 2", 4, 0.4), ("2 *", 2, 0.4)];
    for (text, value, degree) in cases {
        let graded = with_mistakes::parse_value(text).unwrap();
        assert_eq!((graded.value, graded.degree), (value, degree), "{text}");
    }
}
