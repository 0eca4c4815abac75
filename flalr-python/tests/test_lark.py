"""Lark itself is the oracle."""

import itertools
from pathlib import Path
from typing import Any

import lark
import pytest
from lark.indenter import Indenter

import flalr

COMMON = """
%import common (CNAME, INT, SIGNED_NUMBER, ESCAPED_STRING, WS)
%ignore WS
"""

# Each grammar is followed by its texts.
CASES = {
    "json": (
        """
        ?start: value
        ?value: object | array | ESCAPED_STRING -> string | SIGNED_NUMBER
              // A comment between alternatives.
              | "true" -> true | "null" -> null
        array: "[" [value ("," value)*] "]"
        object: "{" [pair ("," pair)*] "}"
        pair: ESCAPED_STRING ":" value
        """,
        r'{"é\"": [1, -2.5e3, true, [], {}],' + '\n "b": null}',
        "7",
    ),
    "placeholders": (
        """
        start: "a" [CNAME "=" INT | _two] ["," [INT]] ("!" INT)? _END
        _two: "<" INT INT
        _END: ";"
        """,
        "a;",
        "a x = 1, ;",
        "a < 1 2, 3 ! 4;",
    ),
    "kept and anonymous tokens": (
        """
        start: (sign | /@+/ (/%+/ | "==" /&+/) | PLUS)+
        !sign: "-" ["if"] | "->" _X | "(" "+"* ")"
        PLUS: "+"
        _X: "x"
        """,
        "- -if -> x (++) @@ % @ == && +",
    ),
    "keywords": (
        """
        start: (call | loop | CNAME ";")*
        call: CNAME "(" CNAME ")"
        loop: "while" "(" CNAME ")" | "Until"i CNAME ";"
        """,
        "while (x) whiled (while) UNTIL y; untily;",
    ),
    "templates": (
        """
        start: _list{INT, ","} pair{CNAME, "!"} apply{box, INT}
        _list{item, gap}: item (gap item)*
        !pair{one, other}: one other
        apply{template, argument}: template{argument}
        box{x}: "[" x "]"
        """,
        "1, 2, 3 a ! [4]",
    ),
    "repeats and terminals": (
        r"""
        start: CODE ~ 2 ("," INT | "?") ~ 1..3 ODD*
        CODE: "#" ("a".."c" | DIGITS) ~ 2..3 ["\x21"]
        DIGITS: /[0-9]/
        ODD: /\<[[&&~-]{,2}{x}\>/ | / q [ ] r  # A comment.
                                    /xi | "\\\""
        """,
        r"#ab #1c2! , 1 ? <[&{x}> Q R \"",
    ),
    "priorities": (
        """
        start: (low | high | number | hex)+
        low: "a"
        high.2: "a"
        number: INT
        hex: HEX
        HEX.2: /[0-9]+h?/
        """,
        "a 12",
    ),
}


def described(node: Any) -> Any:
    """Lark's own equality looks at no place."""
    if isinstance(node, lark.Tree):
        return node.data, [described(child) for child in node.children]
    return node and [getattr(node, field) for field in lark.Token.__slots__]


@pytest.mark.filterwarnings("ignore:Possible:FutureWarning")
@pytest.mark.parametrize("case", CASES)
def test_the_tree_is_larks(case: str) -> None:
    rules, *texts = CASES[case]
    theirs = lark.Lark(rules + COMMON, parser="lalr")
    ours = flalr.Parser(rules + COMMON, format="lark")
    converted = flalr.Parser(ours.to_flalr())
    for text in texts:
        tree = ours.parse_best(text)
        assert described(tree.to_lark()) == described(theirs.parse(text))
        assert str(converted.parse_best(text)) == str(tree)


def test_imports(tmp_path: Path) -> None:
    (tmp_path / "parts.lark").write_text(
        'pair: key _gap VALUE -> entry\nkey: WORD\n_gap: "="\nVALUE: "0"\n'
        '%import common.WORD\n%ignore "-"\nunused: "?"'
    )
    main = tmp_path / "main.lark"
    main.write_text(
        'start: item+\n%import .parts.pair -> item\n%import .parts.VALUE\n%ignore " "\n'
        '%extend item: "!"\n%override VALUE: "1"'
    )
    theirs = lark.Lark.open(str(main), parser="lalr")
    ours = flalr.Parser.load(main)
    assert ours.parse_best("a = 1 !").to_lark() == theirs.parse("a = 1 !")
    with pytest.raises(flalr.Rejection):
        ours.parse("a -= 1")


class Blocks(Indenter):
    NL_type = "_NL"
    OPEN_PAREN_types = ["LPAR"]  # noqa: RUF012
    CLOSE_PAREN_types = ["RPAR"]  # noqa: RUF012
    INDENT_type = "_INDENT"
    DEDENT_type = "_DEDENT"
    tab_len = 8


def test_indentation() -> None:
    grammar = r"""
        start: _NL? item+
        item: (WORD | "(" WORD+ ")") _NL [_INDENT item+ _DEDENT]
        _NL: /(\r?\n[\t ]*)+/
        %import common.WORD
        %ignore " "
        %declare _INDENT _DEDENT
    """
    text = "\na\n  b\n\n    (c\n d)\ne\n"
    theirs = lark.Lark(grammar, parser="lalr", postlex=Blocks())
    ours = flalr.Parser(grammar, format="lark")
    assert ours.parse_best(text).to_lark() == theirs.parse(text)
    assert "Indenter" in ours.warnings[0]


@pytest.mark.parametrize(
    ("name", "letters"),
    [
        *[(name, "1.e-") for name in ["DECIMAL", "SIGNED_FLOAT", "SIGNED_NUMBER"]],
        ("ESCAPED_STRING", '"\\a\n'),
        ("C_COMMENT", "/*\n"),
        ("NEWLINE", "\r\n"),
        ("CNAME", "a_1é"),
    ],
)
def test_common_terminals(name: str, letters: str) -> None:
    grammar = f"start: {name}\n%import common.{name}"
    theirs = lark.Lark(grammar, parser="lalr")
    ours = flalr.Parser(grammar, format="lark")
    for length in range(6):
        texts = ["".join(text) for text in itertools.product(letters, repeat=length)]
        for text, result in zip(texts, ours.parse_many(texts), strict=True):
            try:
                theirs.parse(text)
            except lark.UnexpectedInput:
                assert isinstance(result, flalr.Rejection), text
            else:
                assert isinstance(result, flalr.Tree), text


def test_another_format_loses_just_its_literals() -> None:
    parser = flalr.Parser('%token N = r"[0-9]"; S -> "(" N* ")";')
    expected = lark.Tree("S", [lark.Token("N", "1")])
    assert parser.parse_best("(1)").to_lark() == expected
