"""The Python libraries that repair JSON, and the tests of json_repair and jsonrepair.

    repair_peers.py repair LIBRARY TEXTS   each text as the library repairs it, or null
    repair_peers.py tests json_repair FOLDER
    repair_peers.py tests jsonrepair FOLDER

TEXTS holds a JSON list of strings; `repair` prints `[results, seconds]`. FOLDER is a checkout of the library; `tests`
prints a list of `[text, wanted JSON or null]`. It only reads the test files, and takes each call of the library with
the default settings whose text and result are literals.
"""

import ast
import importlib
import json
import re
import sys
import time
from collections.abc import Iterator
from pathlib import Path

Case = tuple[str, str | None]

STRING = r"""('(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")"""


def repair(library: str, texts: list[str]) -> tuple[list[str | None], float]:
    repair_json = importlib.import_module(library).repair_json
    results: list[str | None] = []
    start = time.perf_counter()
    for text in texts:
        try:
            results.append(repair_json(text) or None)
        except (ValueError, RecursionError):
            results.append(None)
    return results, time.perf_counter() - start


def json_repair_tests(folder: Path) -> Iterator[Case]:
    files = [
        folder / "tests/test_json_repair.py",
        *sorted(folder.glob("tests/test_parse_*.py")),
    ]
    for node in (
        node for file in files for node in ast.walk(ast.parse(file.read_text("utf-8")))
    ):
        match node:
            case ast.Compare(
                ast.Call(ast.Name("repair_json"), [given], keywords),
                [ast.Eq()],
                [result],
            ):
                settings = {keyword.arg for keyword in keywords}
                try:
                    text, wanted = ast.literal_eval(given), ast.literal_eval(result)
                except ValueError:
                    continue
                if settings <= {"return_objects", "skip_json_loads"}:
                    as_json = (
                        json.dumps(wanted) if "return_objects" in settings else wanted
                    )
                    yield text, None if wanted == "" else as_json


def jsonrepair_tests(folder: Path) -> Iterator[Case]:
    def read(literal: str) -> str:
        text: str = ast.literal_eval(literal)
        # JavaScript writes some characters as two halves.
        return text.encode("utf-16", "surrogatepass").decode("utf-16")

    source = (folder / "src/index.test.ts").read_text("utf-8")
    for text, wanted in re.findall(
        rf"expect\(jsonrepair\({STRING}\)\)\.toBe\(\s*{STRING}\s*\)", source
    ):
        yield read(text), read(wanted)


def main() -> None:
    command, library, path = sys.argv[1:]
    if command == "repair":
        json.dump(
            repair(library, json.loads(Path(path).read_text("utf-8"))), sys.stdout
        )
    else:
        tests = {"json_repair": json_repair_tests, "jsonrepair": jsonrepair_tests}[
            library
        ]
        json.dump(list(dict(tests(Path(path))).items()), sys.stdout)


if __name__ == "__main__":
    main()
