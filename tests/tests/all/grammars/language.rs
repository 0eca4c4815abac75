//! What the grammar language lowers to, and how that is written back.

use flalr_gen::{Format, Grammar, Options, ir::RuleId, write};

use super::{rules, warnings};

pub const EVERYTHING: &str = r###"
    %start S, @"PRP$"; %algebra product; %method slr; %expect 3; %ignore_case;
    %skip " " | "\n" [0.5, "a break"];
    %token n = "é" [1e-10] | r#""."# [.5, "say \"no\""]; %token own; %token "spare";
    %soft "let"; /* a /* nested */ comment */
    %left "+" n; %right NEG;
    S -> S "+" S | "-" S %prec NEG | S n %prec _ | "let" L<n, ","> | r#fn / "+" n _ S [0.3];
    @"PRP$" as Pronoun -> ("a" | "b" [0.7])+ own?; // the end of a line
    fn as _ -> r"x+" Nothing; Nothing -> ;
    L<T, Gap> -> T (Gap T)*;
"###;

#[test]
fn a_written_grammar_loads_back_the_same() {
    let grammar = Grammar::from_text(EVERYTHING).unwrap();
    assert_eq!(warnings(&grammar), [""; 0]);
    let text = write::flalr(grammar.cfg());
    insta::assert_snapshot!(text);
    let again = Grammar::from_text(&text).unwrap();
    assert_eq!(rules(&again), rules(&grammar));
    assert_eq!(write::flalr(again.cfg()), text);
}

#[test]
fn equal_helpers_are_shared() {
    let text = r#"S -> ("a" "b")* "x" | ("a" "b")* "y" | ("a" | "b") | ("a" | "b" [0.5]);"#;
    let grammar = Grammar::from_text(text).unwrap();
    let expected = [
        r#"S -> ("a" "b")* "x" [1]"#,
        r#"S -> ("a" "b")* "y" [1]"#,
        r#"S -> ("a" | "b") [1]"#,
        r#"S -> ("a" | "b")#2 [1]"#,
        r#"("a" "b")* -> ("a" "b")* "a" "b" [1]"#,
        r#"("a" "b")* -> [1]"#,
    ];
    assert_eq!(rules(&grammar)[..6], expected);
}

#[test]
fn the_higher_then_the_earlier_duplicate_stands() {
    let grammar = Grammar::from_text(r#"S -> "a" [0.2] | "a" [0.5]; S -> "a" [0.5];"#).unwrap();
    let twins: Vec<_> = grammar.cfg().rules.iter().map(|rule| rule.twin).collect();
    assert_eq!(twins, [Some(RuleId(1)), None, Some(RuleId(1))]);
    assert_eq!(grammar.warnings().len(), 2);
}

#[test]
fn normalizing_scales_each_nonterminal_to_one() {
    let text = r#"S -> A [3] | "b" [1]; A -> "a" [1e308] | "c" [1e308];"#;
    let grammar = Grammar::from_text_with("", text, Format::Flalr, &Options::new().normalize(true));
    let degrees: Vec<_> = grammar.unwrap().cfg().rules.iter().map(|rule| rule.degree).collect();
    assert_eq!(degrees, [0.75, 0.25, 0.5, 0.5]);
}
