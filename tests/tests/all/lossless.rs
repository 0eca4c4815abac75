//! Comments and blanks, parents and kinds.

use flalr_runtime::{Piece, Step};
use flalr_tests::parser;

const RULES: &str = r##"%skip r"\s+" | r"#.*" | nested("/*", "*/") | "um" [0.5];
    %token Name = r"[a-z]+"; S -> Group*; Group -> "(" Inner* Nothing ")";
    Inner as Group -> Name | Group; Nothing -> ;"##;

const TEXT: &str = " # one\n( a /* b /* c */ */um (é)) # two\n";

fn texts<'a>(pieces: impl IntoIterator<Item = Piece<'a>>) -> Vec<&'a str> {
    pieces.into_iter().map(|piece| piece.text()).collect()
}

#[test]
fn the_pieces_are_the_input_under_either_lexer() {
    let text = TEXT.replace('é', "d");
    for lexer in ["", "%lexer dynamic; %keywords Name;"] {
        let parser = parser(&format!("{lexer} {RULES}"));
        let tree = parser.parse_best(&text).unwrap();
        let all = [
            " ",
            "# one",
            "\n",
            "(",
            " ",
            "a",
            " ",
            "/* b /* c */ */",
            "um",
            " ",
            "(",
            "d",
            ")",
            ")",
            " ",
            "# two",
            "\n",
        ];
        assert_eq!(texts(tree.pieces()), all);
        assert_eq!(parser.pieces(&text).unwrap(), Vec::from_iter(tree.pieces()));
        assert_eq!(texts(tree.root().skipped_before()), all[..3]);
        assert_eq!(texts(tree.root().skipped_after()), all[14..]);
        let um = tree.pieces().nth(8).unwrap();
        assert_eq!(
            (um.is_skipped(), um.degree()),
            if lexer.is_empty() { (true, 0.5) } else { (false, 1.0) }
        );
    }
}

#[test]
fn rejected_text_is_listed_whole() {
    for lexer in ["", "%lexer dynamic;"] {
        let parser = parser(&format!("{lexer} {RULES}"));
        let pieces = parser.pieces(TEXT).unwrap();
        assert_eq!(texts(pieces.clone()).concat(), TEXT);
        assert_eq!(texts(pieces.into_iter().filter(|piece| piece.degree() == 0.0)), ["é"]);
    }
}

#[test]
fn words_and_layout_lose_nothing() {
    let words = parser(r#"%words; %skip "um"; S -> "a" "b";"#);
    assert_eq!(texts(words.pieces("a  um b\n").unwrap()), ["a", "  ", "um", " ", "b", "\n"]);
    let blocks = parser(
        r##"%lexer dynamic; %indentation N I D; %skip r"#.*" | " "; S -> ("a" N (I S D)?)+;"##,
    );
    let all = ["a", " ", "# x", "\r\n", "  ", "", "a", "\n", "", "\n", "a", ""];
    assert_eq!(texts(blocks.pieces("a # x\r\n  a\n\na").unwrap()).concat(), all.concat());
    assert_eq!(
        texts(blocks.pieces("a # x\n  a").unwrap()),
        ["a", " ", "# x", "\n", " ", " ", "", "a", "", ""]
    );
}

#[test]
fn a_parent_has_its_child_and_a_kind_stands_for_a_name() {
    let parser = parser(RULES);
    let tree = parser.parse_best("(a (b c) ()) (d)").unwrap();
    let mut above: Vec<flalr_runtime::Node<'_, '_>> = Vec::new();
    for step in tree.walk() {
        if let Step::Enter(node) = step {
            assert_eq!(format!("{:?}", node.parent()), format!("{:?}", above.last()));
            assert_eq!(Some(node.kind()), parser.node_kind(node.symbol()));
            above.push(node);
        } else {
            above.pop();
        }
    }
    assert_ne!(parser.node_kind("Group"), parser.node_kind("Name"));
    assert_eq!(parser.node_kind("Inner"), None);
}
