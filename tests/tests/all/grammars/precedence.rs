//! `%left`, `%right`, `%nonassoc` and `%prec`.

use flalr_gen::Grammar;

fn trees(grammar: &str, text: &str) -> Vec<String> {
    let forest = Grammar::from_text(grammar).unwrap().parser().unwrap().parse(text).unwrap();
    forest.trees().map(|tree| tree.to_string()).collect()
}

#[test]
fn a_chain_of_nonassociative_operators_is_rejected() {
    let grammar = Grammar::from_text(r#"%nonassoc "~"; E -> E "~" E | "n";"#).unwrap();
    let parser = grammar.parser().unwrap();
    assert!(parser.parse("n ~ n").is_ok());
    assert_eq!(parser.parse("n ~ n ~ n").unwrap_err().tokens_parsed(), 3);
}

#[test]
fn a_declaration_that_settles_nothing_is_a_warning() {
    let grammar = Grammar::from_text(r#"%left "+"; E -> E Op E | "n"; Op -> "+";"#).unwrap();
    let compiled = grammar.compile().unwrap();
    let [warning] = compiled.warnings() else { panic!("{:?}", compiled.warnings()) };
    assert!(warning.message().contains("settles nothing"));
    assert_eq!(warning.location().unwrap().column, 1);
    assert_eq!(compiled.parser().parse("n + n + n").unwrap().count().to_u64(), Some(2));
}

#[test]
fn conflicts_that_precedence_does_not_settle_stay() {
    let grammar = r#"%right "^"; E -> E "^" E | E "?" E | "n";"#;
    assert_eq!(trees(grammar, "n ^ n ^ n"), ["(E (E n) ^ (E (E n) ^ (E n)))"]);
    assert_eq!(trees(grammar, "n ? n ? n").len(), 2);
    assert_eq!(trees(grammar, "n ^ n ? n").len(), 2);
}

#[test]
fn prec_settles_the_dangling_else() {
    let grammar = r#"%nonassoc THEN; %nonassoc "else";
        S -> "if" S %prec THEN | "if" S "else" S | "x";"#;
    assert_eq!(trees(grammar, "if if x else x"), ["(S if (S if (S x) else (S x)))"]);
}
