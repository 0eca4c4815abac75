"""Holds the package to `interface/python.txt`, by way of the stubs that match the module."""

import ast
import os
from collections.abc import Iterator
from pathlib import Path

import flalr

LISTING = Path(__file__).parents[2] / "interface" / "python.txt"
PACKAGE = Path(flalr.__file__).parent


def members(owner: str, body: list[ast.stmt]) -> Iterator[str]:
    for item in body:
        match item:
            case ast.ClassDef(name=name):
                bases = ", ".join(map(ast.unparse, item.bases))
                yield f"class {owner}.{name}({bases})".removesuffix("()")
                yield from members(f"{owner}.{name}", item.body)
            case ast.FunctionDef(name=name, returns=ast.expr() as returns):
                if "property" in map(ast.unparse, item.decorator_list):
                    yield f"{owner}.{name}: {ast.unparse(returns)}"
                else:
                    yield f"def {owner}.{name}({ast.unparse(item.args)}) -> {ast.unparse(returns)}"
            case ast.AnnAssign(target=ast.Name(id=name)):
                yield f"{owner}.{name}: {ast.unparse(item.annotation)}"


def test_the_interface_is_as_listed() -> None:
    definitions = {
        item.name: item
        for file in ("_flalr.pyi", "_types.py", "json.py")
        for item in ast.parse((PACKAGE / file).read_bytes()).body
        if isinstance(item, ast.ClassDef | ast.FunctionDef)
    }
    lines = [
        line
        for module in (flalr, flalr.json)
        for name in module.__all__
        if name != "json"
        for line in members(module.__name__, [definitions[name]])
    ]
    if os.environ.get("INSTA_UPDATE") == "always":
        LISTING.write_text("\n".join(lines) + "\n", encoding="utf-8")
    assert lines == LISTING.read_text(encoding="utf-8").splitlines()
