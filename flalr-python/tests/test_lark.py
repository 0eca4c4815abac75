"""Lark itself is the oracle."""

import gc
import itertools
import pickle
import random
from collections.abc import Iterator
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

# Where Lark's lexer or its table settles a choice, which a converted grammar leaves open.
CHOICES = {
    "the wider pattern": (
        'start: (BOOL | CNAME)+\nBOOL: "true" | "false"',
        "true x false",
    ),
    "the longer of two patterns": (
        "start: (INT | SHORT | LONG)+\nSHORT: /[0-9a]+/\nLONG: /[5-9][0-9]*b?/",
        "12 a1 56 5b",
    ),
    "the first match": ('start: (A | "b")+\nA: /a|ab/', "ab"),
    "parts without brackets": ('start: A+\nA: /a|b/ "c"', "a bc"),
    "a keyword before a name": ('start: "let" INT | "le" /t[a-z]/', "let1"),
    "a terminal that starts like a skip": (
        "start: COLOUR\nCOLOUR.2: /#[a-f]+/\n%ignore /#.*/",
        "#fff # white",
    ),
    "a shift": ('start: x+\nx: "a" INT* | INT', "a 1 2"),
    "a priority": ('start: (a | b) INT\na: "x"\nb.1: "x" -> c', "x 1"),
    "a shared repeat": (
        'start: a b\na: ("." INT)+ ";"\n!b: ("." INT)+ [INT ~ 2]',
        ".1 ; .2",
    ),
}


def described(node: Any) -> Any:
    """Lark's own equality looks at no place."""
    if isinstance(node, lark.Tree):
        places = [getattr(node.meta, field, None) for field in lark.Token.__slots__]
        return repr(node.data), places, [described(child) for child in node.children]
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


@pytest.mark.parametrize("case", CHOICES)
def test_the_choice_is_larks(case: str) -> None:
    rules, text = CHOICES[case]
    expected = lark.Lark(rules + COMMON, parser="lalr").parse(text)
    ours = flalr.Parser(rules + COMMON, format="lark")
    trees = ours.parse_best(text), ours.parse(text).best(), ours.recover(text)
    assert [described(tree.to_lark()) for tree in trees] == [described(expected)] * 3


@pytest.mark.filterwarnings("ignore:Possible:FutureWarning")
@pytest.mark.parametrize(
    "options",
    [
        {"keep_all_tokens": True},
        {"maybe_placeholders": False},
        {"propagate_positions": True},
    ],
)
def test_larks_keywords(options: dict[str, Any]) -> None:
    for rules, text, *_ in CASES.values():
        theirs = lark.Lark(rules + COMMON, parser="lalr", **options)
        ours = flalr.Parser(rules + COMMON, format="lark", **options)
        assert described(ours.parse_best(text).to_lark()) == described(
            theirs.parse(text)
        )
    with pytest.raises(TypeError, match="for Lark's grammars"):
        flalr.Parser("S -> ;", **options)


def test_the_parser_is_guessed_unless_it_is_named() -> None:
    rules, text = 'start: start "-" start | INT' + COMMON, "1 - 2 - 3"
    earley = lark.Lark(rules).parse(text)
    lalr = lark.Lark(rules, parser="lalr").parse(text)
    assert earley != lalr
    assert flalr.Parser(rules, "lark").parse_best(text).to_lark() == earley
    assert flalr.Parser(rules, "lark", parser="lalr").parse_best(text).to_lark() == lalr


@pytest.mark.parametrize(
    ("rules", "text"),
    [
        ('start: a | A\n!a: A\nA: "x"', "x"),
        ('start: CNAME | "true" -> true', "true"),
        ('start: s+\ns: "r" | "c" /[a-z]/+', "c b r"),
        ('start: A B | AB\nA: "a"\nB.-20: "b"\nAB.-10: "ab"', "ab"),
        ("start: b | a\na.1: INT+ -> c\nb: INT INT", "1 2"),
        ('?start: start "*" start -> mul | start "+" start | INT', "1 + 2 * 3 + 4"),
    ],
)
def test_earleys_choice(rules: str, text: str) -> None:
    ours = flalr.Parser(rules + COMMON, format="lark", parser="earley")
    expected = lark.Lark(rules + COMMON).parse(text)
    assert ours.parse_best(text).to_lark() == expected
    assert next(ours.parse(text).trees()).to_lark() == expected


def test_a_priority_may_lie_on_a_cycle() -> None:
    ours = flalr.Parser('start: (a+)*\na.1: "A" |', format="lark")
    assert str(ours.parse_best("A")) == "(start (a A))"


def random_grammar(dice: random.Random) -> str:
    def item(depth: int) -> str:
        atoms = ["x", "y", "_z", "A", "_B", '"a"', '"b"', '"ab"', "/b+/", '"A"i']
        if depth and dice.random() < 0.3:
            return dice.choice(["({})", "[{}]", "({})+"]).format(choice(depth - 1))
        return dice.choice(atoms) + dice.choice(["", "", "", "?", "*", "~2"])

    def choice(depth: int) -> str:
        lengths = [dice.randint(1, 2) for _ in range(dice.randint(1, 2))]
        return " | ".join(" ".join(item(depth) for _ in range(it)) for it in lengths)

    marks = ["", "?", "!"]
    heads = ["start", dice.choice(marks) + "x", "_z"]
    terminals = ["/a+/", '"a" | "ba"', '"c"', "/[a-c]/", '"b" "c"?']
    rules = [f'{head}: {choice(1)} | "{n}"' for n, head in enumerate(heads)]
    # With a priority on a rule that reads no text, Lark can reduce for ever.
    rules.append(f'{dice.choice(marks)}y.1: {item(0)} "b" | "3"')
    first, second = dice.sample(terminals, 2)
    priority = dice.choice(["", ".1", ".-1"])
    return "\n".join([*rules, f"A{priority}: {first}", f"_B: {second}", '%ignore " "'])


def test_random_grammars() -> None:
    dice, compared = random.Random(1), 0
    for _ in range(300):
        grammar = random_grammar(dice)
        try:
            theirs = lark.Lark(grammar, parser="lalr", propagate_positions=True)
        except lark.GrammarError:
            continue
        ours = flalr.Parser(grammar, "lark", parser="lalr", propagate_positions=True)
        for _ in range(60):
            text = "".join(dice.choices("aaabbbc 123", k=dice.randint(1, 5)))
            try:
                expected = described(theirs.parse(text))
            except lark.UnexpectedInput:
                continue
            assert described(ours.parse_best(text).to_lark()) == expected, grammar
            compared += 1
    assert compared > 100


def test_the_collector_is_left_as_it_was() -> None:
    tree = flalr.Parser("start: INT+" + COMMON, "lark").parse_best("1 " * 2_000)
    for switch in gc.disable, gc.enable:
        switch()
        assert len(tree.to_lark().children) == 2_000
        assert gc.isenabled() == (switch is gc.enable)


def test_import_paths(tmp_path: Path) -> None:
    (tmp_path / "words.lark").write_text('WORD: "w"')
    grammar = "start: WORD\n%import words.WORD"
    ours = flalr.Parser(grammar, format="lark", import_paths=[tmp_path])
    assert str(ours.parse_best("w")) == "(start (WORD w))"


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


class EndedBlocks(Blocks):
    """Ends a line after each block, and writes its words in capitals."""

    def process(self, stream: Iterator[lark.Token]) -> Iterator[lark.Token]:
        for token in super().process(stream):  # type: ignore[no-untyped-call]
            yield token.update(value=token.upper()) if token.type == "WORD" else token
            if token.type == self.DEDENT_type:
                yield lark.Token(self.NL_type, "")


OUTLINE = r"""
    start: _NL? item+
    item: (WORD | "(" WORD+ ")") _NL [_INDENT item+ _DEDENT]
    _NL: /(\r?\n[\t ]*)+/
    %import common.WORD
    %ignore " "
    %declare _INDENT _DEDENT
"""
LINES = "\na\n  b\n\n    (c\n d)\ne\n"


def test_indentation() -> None:
    expected = lark.Lark(OUTLINE, parser="lalr", postlex=Blocks()).parse(LINES)
    guessed = flalr.Parser(OUTLINE, format="lark")
    stated = flalr.Parser(OUTLINE, format="lark", postlex=Blocks())
    for ours in guessed, stated, flalr.Parser(OUTLINE, "lark", engine="glr"):
        assert ours.parse_best(LINES).to_lark() == expected
        assert ours.parse(LINES).count == 1
    assert "Indenter" in guessed.warnings[0]
    assert stated.warnings == []


def test_any_other_post_lexer_is_called() -> None:
    grammar = OUTLINE.replace("_DEDENT]", "_DEDENT _NL]")
    expected = lark.Lark(grammar, parser="lalr", postlex=EndedBlocks()).parse(LINES)
    ours = flalr.Parser(grammar, format="lark", postlex=EndedBlocks())
    tree = pickle.loads(pickle.dumps(ours)).parse_best(LINES)
    assert described(tree.to_lark()) == described(expected)
    guessed = flalr.Parser(grammar, format="lark").parse_best(LINES.upper())
    assert guessed.to_lark() == expected

    accepted, rejected = ours.parse_many([LINES, "a\n(b ?"])
    assert isinstance(accepted, flalr.Tree)
    assert isinstance(rejected, flalr.Rejection)
    assert (rejected.span, rejected.expected) == ((5, 6), ["WORD", ")"])
    for method in ours.parse, ours.recover, ours.repair:
        with pytest.raises(ValueError, match="cannot call a post-lexer"):
            method(LINES)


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


def test_common_terminals_are_tried_in_larks_order() -> None:
    texts = {"INT": "1", "SIGNED_NUMBER": "1", "FLOAT": "1.", "CNAME": "a", "WORD": "a"}
    for name, text in texts.items():
        head = f"start: {name} | RIVAL\n%import common.{name}\n"
        theirs = lark.Lark(head + 'RIVAL: "?"', parser="lalr")
        length = len(theirs.get_terminal(name).pattern.value)
        for other in length - 1, length + 1:
            grammar = head + f"RIVAL: /[1.a{'?' * (other - 6)}]+/"
            ours = flalr.Parser(grammar, format="lark").parse_best(text).to_lark()
            assert ours == lark.Lark(grammar, parser="lalr").parse(text)
            assert (ours.children[0].type == name) == (other < length)


def test_another_format_loses_just_its_literals() -> None:
    parser = flalr.Parser('%token N = r"[0-9]"; S -> "(" N* ")";')
    expected = lark.Tree("S", [lark.Token("N", "1")])
    assert parser.parse_best("(1)").to_lark() == expected


def test_a_grammar_of_words_keeps_them() -> None:
    parser = flalr.Parser("S -> 'she' 'runs'", format="cfg")
    assert parser.parse_best("she runs").to_lark().children == ["she", "runs"]
