"""The installed Python package beside its peers, as the rows of a Markdown table.

    from_python.py DATA                          JSON, an ambiguous sum, and ATIS
    from_python.py --lark GRAMMAR START FILE...  any LALR grammar of Lark's, on your files

Each side has its parser built, and keeps the least CPU time of its turns.
"""

import gc
import math
import sys
import time
from collections.abc import Callable
from pathlib import Path

import flalr
import lark
import nltk

ROUNDS = 5
SECONDS_EACH = 3

JSON = """
?start: object | array | ESCAPED_STRING | SIGNED_NUMBER
      | "true" -> true | "false" -> false | "null" -> null
array: "[" (start ("," start)*)? "]"
object: "{" (pair ("," pair)*)? "}"
pair: ESCAPED_STRING ":" start
%import common (ESCAPED_STRING, SIGNED_NUMBER, WS)
%ignore WS
"""
SUM = 'start: start "+" start | "n"'


def race(*contenders: Callable[[], object]) -> list[float]:
    turns: list[list[float]] = [[] for _ in contenders]
    for _ in range(ROUNDS):
        for work, times in zip(contenders, turns, strict=True):
            if sum(times) < SECONDS_EACH:
                gc.collect()
                start = time.process_time()
                result = work()
                times.append(time.process_time() - start)
                del result
    return [min(times) for times in turns]


def report(work: str, ours: float, peer: str, theirs: float, target: int) -> None:
    ratio = theirs / ours
    result = "met" if ratio >= target else "missed"
    cells = [work, f"{ours * 1e3:.2f} ms", peer, f"{theirs * 1e3:.0f} ms"]
    print("|", " | ".join([*cells, f"{ratio:.1f}×", f"≥ {target}×", result]), "|")


def check(claim: str, holds: bool) -> None:
    if not holds:
        sys.exit(f"not so: {claim}")


def lalr(name: str, ours: flalr.Parser, theirs: lark.Lark, texts: list[str]) -> None:
    def converted() -> list[object]:
        return [ours.parse_best(text).to_lark() for text in texts]

    def native() -> list[object]:
        return [theirs.parse(text) for text in texts]

    check("the trees are equal", converted() == native())
    times = race(lambda: [ours.parse_best(text) for text in texts], converted, native)
    report(name, times[0], "Lark's LALR", times[2], 30)
    report(f"{name}, `to_lark()`", times[1], "Lark's LALR", times[2], 10)


def earley() -> None:
    ours, theirs = flalr.Parser(SUM, format="lark"), lark.Lark(SUM)
    text = "+".join("n" * 50)
    catalan = math.comb(98, 49) // 50
    check("the count is right", ours.parse(text).count == catalan)
    times = race(lambda: ours.parse_best(text).to_lark(), lambda: theirs.parse(text))
    report("a sum of 50, `to_lark()`", times[0], "Lark's Earley", times[1], 100)


def atis(folder: Path) -> None:
    listing = (folder / "atis_sentences.txt").read_text("latin-1").splitlines()
    lines = [line.split(" : ") for line in listing if line[:1].isdigit()]
    counts = {text: int(count) for count, text in lines if count != "0"}
    ours = flalr.Parser.load(folder / "atis.cfg", engine="glr")
    grammar = nltk.CFG.fromstring((folder / "atis.cfg").read_text("latin-1"))
    theirs = nltk.LeftCornerChartParser(grammar, max_time=None)
    check("the counts are right", all(ours.parse(t).count == counts[t] for t in counts))
    times = race(
        lambda: [ours.parse(text) for text in counts],
        lambda: [theirs.chart_parse(text.split()) for text in counts],
    )
    report(f"{len(counts)} ATIS forests", times[0], "NLTK", times[1], 1000)


def main() -> None:
    match sys.argv[1:]:
        case ["--lark", grammar, start, *files]:
            theirs = lark.Lark.open(grammar, parser="lalr", start=start)
            texts = [Path(file).read_text("utf-8") for file in files]
            ours = flalr.Parser.load(grammar, start=start)
            lalr(Path(grammar).name, ours, theirs, texts)
        case [data]:
            texts = [Path(data, "json/twitter.json").read_text("utf-8")]
            ours = flalr.Parser(JSON, format="lark")
            lalr("twitter.json", ours, lark.Lark(JSON, parser="lalr"), texts)
            earley()
            atis(Path(data, "atis"))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
