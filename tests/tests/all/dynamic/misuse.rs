//! What is said of a grammar that misuses the dynamic lexer's directives.

use flalr_gen::Grammar;

#[test]
fn each_misuse_gets_its_place_and_what_to_do() {
    let grammars = [
        r#"S -> "a" ~"b";"#,
        r#"%token Name = r"\w+"; %keywords Name; S -> Name;"#,
        r#"%indentation A B C; S -> A;"#,
        r#"%lexer quick; S -> "a";"#,
        r#"%lexer dynamic; %words; S -> "a";"#,
        r#"%lexer dynamic; %extern T { "a" = T::A; } S -> "a";"#,
        r#"%lexer dynamic; S -> "a" ~T; T -> "b";"#,
        r#"%lexer dynamic; S -> "a" ~("b" | "c");"#,
        r#"%lexer dynamic; %keywords "if" "else"; S -> "if";"#,
        r#"%lexer dynamic; %keywords S; S -> "if";"#,
        r#"%lexer dynamic; %token Name; %keywords Name; S -> Name;"#,
        r#"%lexer dynamic; %indentation A B except "(" ")"; S -> A;"#,
        r#"%lexer dynamic; %indentation A B C except "("; S -> A;"#,
        r#"%lexer dynamic; %indentation A B C except "|" "|"; S -> A;"#,
        r#"%lexer dynamic; %indentation A B A; S -> A;"#,
    ];
    let errors = grammars.map(|text| Grammar::from_text(text).unwrap_err().to_string());
    insta::assert_snapshot!(errors.join("\n"));
}
