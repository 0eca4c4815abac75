import gc
import itertools
import math
import multiprocessing
import pickle
from pathlib import Path
from typing import Any

import lark
import nltk
import pytest

import flalr

SUMS = 'S -> S "+" S | "n" | S "+" [0.5, "no operand"];'
WORDS = r'%token W = r"\w+"; S -> Item*; Item -> W | "?" [0.5, "a doubt"];'


def test_counts_are_exact_however_large() -> None:
    assert flalr.Parser(SUMS).parse("+".join("n" * 41)).count == math.comb(80, 40) // 41
    two_ways = flalr.Parser('S -> (A | B)*; A -> "a"; B -> "a";')
    assert two_ways.parse("a" * 15_000).count == 2**15_000
    assert flalr.Parser('S -> S | "a";').parse("a").count == math.inf


def test_trees_are_lazy_and_outlive_their_forest() -> None:
    trees = flalr.Parser('S -> S [0.5] | "a";', algebra="product").parse("a").trees()
    first = list(itertools.islice(trees, 3))
    del trees
    gc.collect()
    assert [tree.degree for tree in first] == [1, 0.5, 0.25]
    assert str(first[1]) == "(S (S a))"


def test_offsets_are_in_characters() -> None:
    text = "é語𐐀 " * 50 + "? x"
    tree = flalr.Parser(WORDS).parse_best(text)
    assert all(text[slice(*node.span)] == node.text for node in tree.root.walk())
    assert tree.mistakes == [flalr.Mistake("a doubt", (200, 201), 0.5, "Item")]
    with pytest.raises(flalr.Rejection) as raised:
        flalr.Parser(WORDS).parse("é\n語 !")
    rejection = pickle.loads(pickle.dumps(raised.value))
    assert (rejection.span, rejection.line, rejection.column) == ((4, 5), 2, 3)
    assert sorted(rejection.expected) == ["<end>", "?", "W"]


def test_nodes_know_their_family() -> None:
    root = flalr.Parser(WORDS).parse_best("a ? b").root
    assert [child.text for child in root.children] == ["a", "?", "b"]
    assert [child.parent for child in root.children] == [root] * 3
    assert [node.text for node in root.walk("W")] == ["a", "b"]
    assert root.parent is None
    assert root.walk("?")[0].children == []


def test_a_faulty_grammar_has_its_place_and_line() -> None:
    with pytest.raises(flalr.GrammarError, match="T -> Missing;") as raised:
        flalr.Parser("S -> T;\nT -> Missing;")
    assert (raised.value.line, raised.value.column) == (2, 6)


@pytest.mark.parametrize(
    ("settings", "error"),
    [
        ({"format": "ebnf"}, ValueError),
        ({"algebra": "max"}, ValueError),
        ({"min_degree": math.nan}, ValueError),
        ({"start": "T"}, flalr.GrammarError),
        ({"forest_bytes": -1}, OverflowError),
        ({"colour": 1}, TypeError),
    ],
)
def test_wrong_settings(settings: dict[str, Any], error: type[Exception]) -> None:
    with pytest.raises(error):
        flalr.Parser(SUMS, **settings)


@pytest.mark.parametrize("method", ["parse", "parse_best", "repair"])
def test_wrong_texts(method: str) -> None:
    parse = getattr(flalr.Parser(SUMS, input_bytes=5), method)
    with pytest.raises(TypeError, match="decode"):
        parse(b"n")
    with pytest.raises(TypeError, match="join the words"):
        parse(["n"])
    with pytest.raises(UnicodeEncodeError):
        parse("n\ud800")
    with pytest.raises(flalr.Rejection) as raised:
        parse("n + n + n")
    assert raised.value.reason == "limit"


def test_a_parse_that_outgrows_its_first_try_is_finished() -> None:
    grammar, text = 'S -> S S | "a";', "a" * 120
    with pytest.raises(flalr.Rejection):
        flalr.Parser(grammar, forest_bytes=2 << 20).parse_best(text)
    assert flalr.Parser(grammar).parse_best(text).root.text == text


def test_a_tree_a_million_deep() -> None:
    depth = 1_000_000
    tree = flalr.Parser('S -> "a" S | "b";').parse_best("a" * depth + "b")
    assert len(str(tree)) == 6 * depth + 5
    assert tree.transform({"S": lambda c: sum(c) + 1}, literals=False) == depth + 1
    assert tree.root.children[1].span == (1, depth + 1)
    assert tree._repr_svg_() is None


def test_transform_has_defaults_and_passes_on_exceptions() -> None:
    tree = flalr.Parser(WORDS).parse_best("1 ? 2")
    assert tree.transform({"W": int}) == [1, "?", 2]
    with pytest.raises(ZeroDivisionError):
        tree.transform({"Item": lambda _: 1 / 0})


def test_transform_refuses_actions_that_would_mislead() -> None:
    tree = flalr.Parser(WORDS).parse_best("1")
    with pytest.raises(ValueError, match="no symbol 'Itme'"):
        tree.transform({"Itme": int})
    with pytest.raises(ValueError, match="no symbol 'Itme'"):
        tree.root.walk("Itme")
    with pytest.raises(TypeError, match="to_lark"):
        tree.transform(lark.Transformer())


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ('start: "a"+', 'format="lark"'),
        ("S -> 'a' S\nS -> 'b'", 'format="cfg"'),
        ("%%\ns: 'a';", 'format="yacc"'),
        ('S -> "a" Missing;', None),
        ('S -> "a"\nT -> "b" (', None),
    ],
)
def test_a_grammar_in_another_format_gets_a_hint(text: str, hint: str | None) -> None:
    with pytest.raises(flalr.GrammarError) as raised:
        flalr.Parser(text)
    assert hint in str(raised.value) if hint else "format=" not in str(raised.value)


@pytest.mark.parametrize("engine", ["glr", "cyk", "descent", "greibach"])
def test_every_engine_agrees_with_nltk(engine: Any) -> None:
    grammar = "S -> S S [0.3] | A S [0.1] | 'a' [0.6]\nA -> 'a' [1.0]"
    parser = flalr.Parser(grammar, format="pcfg", engine=engine)
    (theirs,) = nltk.ViterbiParser(nltk.PCFG.fromstring(grammar)).parse(["a", "a"])
    ours = parser.parse("a a").best()
    assert (parser.engine, ours.to_nltk()) == (engine, nltk.Tree.convert(theirs))
    assert ours.degree == pytest.approx(theirs.prob())
    assert parser.repair("a a").edits == []
    assert len(parser.repair("a b a").edits) == 1


def test_parse_many_keeps_the_order() -> None:
    texts = ["+".join("n" * n) if n % 3 else "+" for n in range(1, 30)]
    parser = flalr.Parser(SUMS)
    for text, result in zip(texts, parser.parse_many(iter(texts)), strict=True):
        if text == "+":
            assert isinstance(result, flalr.Rejection)
        else:
            assert result == parser.parse_best(text)
    assert parser.parse_many([]) == []
    with pytest.raises(TypeError):
        parser.parse_many("n")


def degree_of(parser: flalr.Parser, text: str) -> float:
    return parser.parse(text).degree


def test_pickles_keep_grammar_and_settings(tmp_path: Path) -> None:
    (tmp_path / "inner.flalr").write_text('S -> ("a" [0.5])+;')
    (tmp_path / "outer.flalr").write_text('%import "inner.flalr" as i; T -> i::S;')
    (tmp_path / "gone.gr").write_text("0.5 S a a")
    parsers = [
        flalr.Parser('S -> ("a" [0.5])+;', algebra="product"),
        flalr.Parser.load(tmp_path / "outer.flalr", algebra="product"),
        flalr.Parser.load(tmp_path / "gone.gr"),
    ]
    (tmp_path / "gone.gr").unlink()
    with multiprocessing.Pool(2) as pool:
        degrees = pool.starmap(degree_of, [(parser, "a a") for parser in parsers])
    assert degrees == [0.25, 0.25, 0.5]


def test_a_refused_push_changes_nothing() -> None:
    pushed = flalr.Parser(WORDS).push_parser()
    pushed.push("éé")
    with pytest.raises(flalr.Rejection) as raised:
        pushed.push("é !")
    assert (raised.value.span, pushed.text) == ((5, 6), "éé")
    assert str(pushed.parse_best()) == "(S (Item (W éé)))"
    assert [pushed.undo(), pushed.undo()] == [True, False]


def test_samples_are_sentences() -> None:
    parser = flalr.Parser(SUMS)
    samples = parser.sample(20, seed=1, max_tokens=9)
    assert samples == parser.sample(20, seed=1, max_tokens=9)
    assert len(set(samples)) > 1
    assert all(isinstance(tree, flalr.Tree) for tree in parser.parse_many(samples))


def test_learning(tmp_path: Path) -> None:
    tree = "(S (N she) (V runs))"
    (tmp_path / "bank.mrg").write_text(tree)
    parser = flalr.Parser(flalr.learn(tmp_path / "bank.mrg", plain=True))
    assert tree in str(parser.parse_best("she runs"))


def test_notebooks_get_pictures() -> None:
    forest = flalr.Parser(SUMS).parse("n + n + n")
    assert "each circle is one way" in str(forest._repr_svg_())
    assert "<svg" in str(forest.best()._repr_svg_())


def test_advice_is_in_pythons_terms() -> None:
    with pytest.raises(flalr.GrammarError, match="the keyword `states`"):
        flalr.Parser(SUMS, states=1)
    with pytest.raises(flalr.GrammarError, match="Parser.load"):
        flalr.Parser(__file__)
