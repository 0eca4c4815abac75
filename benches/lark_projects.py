"""Real grammars of Lark's, with their projects' own inputs and arguments to `Lark`."""

import ast
import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lark.indenter import PythonIndenter

# Of each kind of file, so many are taken at even steps, among those up to this size.
MOST_FILES = 100
MOST_BYTES = 30_000


@dataclass
class Project:
    name: str
    grammar: Path
    texts: list[str]
    options: dict[str, Any] = field(default_factory=dict)


class VyperIndenter(PythonIndenter):
    tab_len = 4


def files(folder: Path, pattern: str) -> list[str]:
    paths = sorted(it for it in folder.glob(pattern) if it.stat().st_size <= MOST_BYTES)
    paths = paths[:: len(paths) // MOST_FILES + 1]
    return [path.read_text("utf-8", errors="replace") for path in paths]


def strings(folder: Path, pattern: str) -> list[str]:
    """The string literals of some tests. Those that Lark parses are the inputs."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        modules = [ast.parse(path.read_bytes()) for path in folder.glob(pattern)]
    nodes = (node for module in modules for node in ast.walk(module))
    values = {node.value for node in nodes if isinstance(node, ast.Constant)}
    return sorted(it for it in values if isinstance(it, str) and len(it) > 2)


def lines(texts: Iterable[str]) -> list[str]:
    return [text + "\n" for text in texts]


def projects(at: Path) -> Iterator[Project]:
    """What the checkout `at` has, which is known by its folder's name."""

    def lalr(name: str, grammar: str, texts: list[str], **options: Any) -> Project:
        return Project(name, at / grammar, texts, {"parser": "lalr", **options})

    match at.name:
        case "beancount-parser":
            texts = files(at, "**/*.bean") + lines(strings(at, "tests/**/*.py"))
            yield lalr("beancount", "beancount_parser/grammar/beancount.lark", texts)
        case "cel-python":
            steps = "\n".join(
                it.read_text("utf-8") for it in at.glob("features/*.feature")
            )
            texts = sorted(
                set(re.findall("When CEL expression ['\"](.*)['\"] is", steps))
            )
            yield lalr("CEL", "src/celpy/cel.lark", texts, start="expr")
        case "dolang.py":
            texts = strings(at, "**/test*.py")
            yield Project(
                "dolang", at / "dolang/grammar.lark", texts, {"parser": "earley"}
            )
        case "godot-gdscript-toolkit":
            from gdtoolkit.parser.gdscript_indenter import GDScriptIndenter

            yield lalr(
                "GDScript",
                "gdtoolkit/parser/gdscript.lark",
                lines(files(at, "tests/**/*.gd")),
                postlex=GDScriptIndenter(),
                maybe_placeholders=False,
            )
        case "lark":
            yield lalr("lark.lark", "lark/grammars/lark.lark", files(at, "**/*.lark"))
            yield lalr(
                "python.lark",
                "lark/grammars/python.lark",
                lines(files(at, "**/*.py")),
                start="file_input",
                postlex=PythonIndenter(),
            )
        case "LTLf2DFA":
            texts = strings(at, "tests/**/*.py")
            yield lalr("LTLf", "ltlf2dfa/parser/ltlf.lark", texts)
        case "optimade-python-tools":
            yield Project(
                "OPTIMADE",
                at / "optimade/grammar/v1.2.0.lark",
                strings(at, "tests/filter*/*.py"),
                {"parser": "earley", "maybe_placeholders": False},
            )
        case "pddl":
            for start, pattern in (
                ("domain", "**/domain*.pddl"),
                ("problem", "**/p0*.pddl"),
            ):
                texts = files(at, pattern)
                yield lalr(
                    f"PDDL {start}s", "pddl/parser/grammar.lark", texts, start=start
                )
        case "sql_to_ibis":
            texts = strings(at, "**/test*.py")
            yield lalr("SQL", "sql_to_ibis/grammar/sql.lark", texts)
        case "vyper":
            yield lalr(
                "Vyper",
                "vyper/ast/grammar.lark",
                lines(files(at, "**/*.vy")),
                start="module",
                postlex=VyperIndenter(),
            )
        case _:
            raise SystemExit(f"{at} is none of the projects that {__name__}.py knows")
