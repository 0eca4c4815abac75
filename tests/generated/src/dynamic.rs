//! Typed actions under the dynamic lexer.

mod settings {
    flalr_macros::grammar! {
        %lexer dynamic;
        %keywords Name;
        %indentation Newline Indent Dedent;
        %skip r"[ \t]+" | "please" [0.9, "no need to ask"];
        %token Name = r"[a-z]+";
        %token Text = r#"[^"\n]+"#;

        Block: Vec<String> -> entries:Entry* => { entries.concat() };
        Entry: Vec<String>
            -> key:Name "=" "\"" value:~Text? ~"\"" Newline => {
                vec![format!("{key}={}", value.unwrap_or_default())]
            }
             | key:Name ":" Newline Indent inner:Block Dedent => {
                inner.into_iter().map(|entry| format!("{key}.{entry}")).collect()
            };
    }
}

#[test]
fn actions_see_the_texts_of_tight_tokens_within_blocks() {
    let graded = settings::parse_value("a:\n  b = \" x \"\n  c:\n    d = \"\"\ne = \"y\"").unwrap();
    assert_eq!(
        (graded.value, graded.degree),
        (vec!["a.b= x ".into(), "a.c.d=".into(), "e=y".to_owned()], 1.0)
    );
}

#[test]
fn a_graded_skip_is_a_mistake_of_the_value() {
    let graded = settings::parse_value("a = please \"b\"").unwrap();
    assert_eq!((graded.value, graded.degree), (vec!["a=b".to_owned()], 0.9));
    assert_eq!(graded.mistakes[0].span(), 4..10);
}
