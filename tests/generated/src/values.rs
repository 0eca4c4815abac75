//! What actions are given, and when they run.

use flalr_runtime::{Algebra, Grade, ValueError};

mod shapes {
    flalr_macros::grammar! {
        %token Name = r"[a-z]+";
        %token Digit = r"[0-9]";
        %start Shapes, Pair<Name, Number>, Phrase;

        Shapes: String -> a:Name? b:Number* ";" c:("+" | "-")+ d:(Name "=" Number)? e:Phrase f:() => {
            format!("{a:?} {b:?} {c:?} {d:?} {e:?} {f:?}")
        };
        Pair<A, B>: (Vec<A>, B) -> mut list:List<A> Number? ":" b:B => {
            list.append(&mut Vec::<A>::new());
            (list, B::clone(&b))
        };
        List<T>: Vec<T> -> T+;
        Number: u32 -> digit:Digit => { digit.parse().unwrap() };
        Phrase -> "<" Number* ">" | ;
    }
}

#[test]
fn repeats_and_groups_give_options_lists_and_tuples() {
    let value = |text| shapes::parse_value(text).unwrap().value;
    assert_eq!(value("; +"), r#"None [] ["+"] None "" ()"#);
    let full = r#"Some("x") [1, 2] ["-", "+"] Some(("y", "=", 3)) "< 4 5>" ()"#;
    assert_eq!(value("x 1 2 ; - + y = 3  < 4 5> "), full);
}

#[test]
fn each_start_symbol_has_its_own_type() {
    let pair = shapes::PairNameNumberParser::parse_value("a b 1 : 2").unwrap();
    assert_eq!(pair.value, (vec!["a", "b"], 2));
    assert_eq!(shapes::PhraseParser::parse_value(" <1> ").unwrap().value, "<1>");
    assert!(shapes::ShapesParser::parse("<1>").is_err());
}

#[test]
fn a_tree_of_another_grammar_or_start_has_no_value() {
    for tree in [shapes::PhraseParser::parse_best("<>"), minus::parse_best("1")] {
        assert!(matches!(shapes::value_of(&tree.unwrap()), Err(ValueError::ForeignTree)));
    }
}

mod minus {
    flalr_macros::grammar! {
        %token Digit = r"[0-9]";
        %error u8;
        E: i32 -> l:E "-" r:Atom => { l - r } | l:Atom "-" r:E [0.5] => { l - r } | Atom;
        Atom: i32
            -> digit:Digit => { digit.parse().unwrap() }
             | "!" e:Atom =>? { if e == 0 { Err(7) } else { Ok(e) } }
             | "(" e:E ")" => { e };
    }
}

#[test]
fn every_tree_has_its_value_in_order() {
    let forest = minus::parse("8 - 4 - 1").unwrap();
    let values: Vec<_> = minus::values_of(&forest).map(Result::unwrap).collect();
    assert_eq!((values[0].value, values[0].grade), (3, Grade::Correct));
    assert_eq!(values.len() as u64, forest.count().to_u64().unwrap());
    assert!(values[1..].iter().all(|graded| graded.degree == 0.5 && !graded.mistakes.is_empty()));
    assert!(values.iter().any(|graded| graded.value == 5));
}

#[test]
fn a_failure_is_the_users_error_with_its_span() {
    let error = minus::parse_value("1 - ! 0 - 2").unwrap_err();
    assert!(
        matches!(&error, ValueError::Action { error: 7, span, .. } if *span == (4..7)),
        "{error}"
    );
    assert!(matches!(minus::parse_value("1 -"), Err(ValueError::Rejected(_))));
}

#[test]
fn actions_do_not_recurse() {
    let text = format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000));
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    let value = thread.spawn(move || minus::parse_value(&text).unwrap().value).unwrap().join();
    assert_eq!(value.unwrap(), 1);
}

mod logged {
    flalr_macros::grammar! {
        %state log: Vec<String>;
        %token Word = "w" [0.8];
        S -> Loser "!" | Winner Winner "." | Loser Loser "." [0.1];
        Loser -> Word? "x" => { log.push("loser".into()) };
        Winner -> span:@span text:@text degree:@degree Word? "x" [0.5] => {
            log.push(format!("{span:?} {text:?} {degree}"));
        };
    }
}

#[test]
fn actions_run_once_and_only_on_the_chosen_tree() {
    let mut log = Vec::new();
    logged::parse_value(" w  x x .", &mut log).unwrap();
    assert_eq!(log, [r#"1..5 "w  x" 0.5"#, r#"6..7 "x" 0.5"#]);
}

#[test]
fn the_degree_in_an_action_follows_the_algebra() {
    let tree = logged::parser().algebra(Algebra::Product).parse_best("w x x .").unwrap();
    let mut log = Vec::new();
    assert_eq!(logged::value_of(&tree, &mut log).unwrap().degree, 0.2);
    assert_eq!(log, [r#"0..3 "w x" 0.4"#, r#"4..5 "x" 0.5"#]);
}

mod empty_child {
    flalr_macros::grammar! {
        D: Vec<String> -> => { Vec::new() } | mut d:D i:I => { d.push(i); d };
        I: String -> "m" d:D c:C => { format!("m{d:?}{c}") } | w:"w" => { w.into() };
        C: u8 -> => { 0 } | "m" => { 1 };
    }
}

#[test]
fn an_empty_child_has_a_value() {
    let forest = empty_child::parse("m w").unwrap();
    let mut values: Vec<_> = empty_child::values_of(&forest).map(|v| v.unwrap().value).collect();
    values.sort();
    assert_eq!(values, [vec![r#"m["w"]0"#], vec!["m[]0", "w"]]);
}

#[test]
fn a_grammar_loaded_at_run_time_gives_trees_that_have_values() {
    mod counted {
        flalr_macros::grammar! { N: usize -> all:"a"* => { all.len() }; }
    }
    let grammar = flalr_gen::Grammar::from_text(r#"N -> "a"*;"#).unwrap();
    assert_eq!(grammar.parser().unwrap().tables(), counted::parser().tables());
    let tree = grammar.parser().unwrap().parse_best("a a a").unwrap();
    assert_eq!(counted::value_of(&tree).unwrap().value, 3);
}

#[test]
fn a_macro_can_write_the_grammar() {
    macro_rules! constant {
        ($word:literal, $ty:ty, $value:expr) => {
            flalr_macros::grammar! { S: $ty -> $word => { 2 * $value }; }
        };
    }
    constant!("three", core::primitive::u8, 1 + 2);
    assert_eq!(parse_value("three").unwrap().value, 6);
}

mod orders {
    flalr_macros::grammar! {
        %token Name = r"[a-z]+";
        %token Digit = r"[0-9]";
        %start Parts, Unbound;

        Parts: String -> parts:(Name & Number? & "+"* & "@" Number & ("#" Name)?) => {
            format!("{parts:?}")
        };
        Unbound: u32 -> (Number & Name?) ";" pair:(Number & Number) => { pair.0 * 10 + pair.1 };
        Number: u32 -> digit:Digit => { digit.parse().unwrap() };
    }
}

#[test]
fn parts_in_any_order_give_a_tuple_in_the_order_written() {
    let value = |text| orders::parse_value(text).unwrap().value;
    assert_eq!(value("@1 a"), r#"("a", None, [], ("@", 1), None)"#);
    for text in ["a 2 + + @1 #b", "#b @1 + + 2 a", "+ + #b a @1 2"] {
        assert_eq!(value(text), r##"("a", Some(2), ["+", "+"], ("@", 1), Some(("#", "b")))"##);
    }
    assert_eq!(orders::UnboundParser::parse_value("a 9; 1 2").unwrap().value, 12);
}
