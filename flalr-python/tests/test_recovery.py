from pathlib import Path

import pytest

import flalr

STORED = Path(__file__).parents[2] / "interface" / "stored" / "0.2"


def test_a_tree_has_every_error_at_its_character() -> None:
    parser = flalr.Parser('S -> ("(" "é" ")" ";")*;')
    tree = parser.recover("(é; (é); (é;")
    assert [mistake.span for mistake in tree.mistakes] == [(2, 2), (11, 11)]
    assert [node.symbol for node in tree.root.walk() if node.is_missing] == [")", ")"]


def test_added_tokens_give_values() -> None:
    own = flalr.Parser('S -> "(" N ")"; %token N = r"[0-9]+";').recover("()")
    assert own.transform({"N": int}) == ["(", 0, ")"]
    larks = flalr.Parser('start: "(" N ")"\nN: /[0-9]+/', format="lark").recover("()")
    for tree in own, larks:
        (token,) = tree.to_lark().children
        assert (token, token.start_pos, token.end_pos) == ("0", 1, 1)


def test_a_model_chooses_the_fix() -> None:
    grammar = (
        'Expr -> Name | Expr "." Name | Expr "(" Expr ")"; %token Name = r"[a-z]+";'
    )
    assert len(flalr.Parser(grammar).recover("print x").mistakes) == 1
    fitted = flalr.Parser(grammar, model=STORED / "calls.model")
    assert fitted.recover("print x").root.children[1].symbol == "("
    with pytest.raises(flalr.GrammarError, match="another grammar"):
        flalr.Parser('S -> "a";', model=STORED / "calls.model")
