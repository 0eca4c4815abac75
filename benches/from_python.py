"""The installed Python package beside its peers, as Markdown tables.

    from_python.py DATA [CHECKOUT...]            all rows; see lark_projects.py for the checkouts
    from_python.py --lark GRAMMAR START FILE...  any LALR grammar of Lark's, on your files

Each side has its parser built. The sides take turns, and each keeps its best turn's CPU time.
"""

import contextlib
import gc
import json
import math
import statistics
import sys
import time
from collections import deque
from collections.abc import Callable
from pathlib import Path

import fast_json_repair
import flalr
import lark
import nltk
from lark_projects import Project, projects

ROUNDS = 7
SECONDS_EACH = 3
# One run of a millisecond would measure little but the caches that the other side emptied.
SECONDS_A_TURN = 0.05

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

LARK_HEAD = """\
| grammar | Lark's parser | inputs | equal trees | Lark | `parse_best` | with `to_lark()` | the same, no tree kept |
|---|---|--:|--:|--:|--:|--:|--:|"""
OTHER_HEAD = """
| work | flalr | beside | its time | ratio |
|---|--:|---|--:|--:|"""


def turn(work: Callable[[], object]) -> float:
    """The mean time of some runs, with what the collector does during them."""
    gc.collect()
    times: list[float] = []
    while sum(times) < SECONDS_A_TURN:
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
        del result
    return statistics.mean(times)


def race(*contenders: Callable[[], object]) -> list[float]:
    turns: list[list[float]] = [[] for _ in contenders]
    for _ in range(ROUNDS):
        for work, times in zip(contenders, turns, strict=True):
            if sum(times) < SECONDS_EACH:
                times.append(turn(work))
    return [min(times) for times in turns]


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def figure(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def milliseconds(seconds: float) -> str:
    return f"{figure(seconds * 1e3)} ms"


def multiple(ratio: float) -> str:
    return f"{figure(ratio)}×"


def report(work: str, ours: float, peer: str, theirs: float) -> None:
    row(work, milliseconds(ours), peer, milliseconds(theirs), multiple(theirs / ours))


def check(claim: str, holds: bool) -> None:
    if not holds:
        sys.exit(f"not so: {claim}")


def beside_lark(
    name: str, ours: flalr.Parser, theirs: lark.Lark, texts: list[str]
) -> list[float]:
    """Of the texts that Lark parses, those that flalr also does are timed. Gives the ratios."""
    parsed, equal, timed = 0, 0, []
    for text in texts:
        with contextlib.suppress(lark.LarkError, flalr.Rejection):
            expected = theirs.parse(text)
            parsed += 1
            equal += ours.parse_best(text).to_lark() == expected
            timed.append(text)
    check(f"{name} has inputs", bool(timed))
    native, *times = race(
        lambda: [theirs.parse(text) for text in timed],
        lambda: [ours.parse_best(text) for text in timed],
        lambda: [ours.parse_best(text).to_lark() for text in timed],
    )
    brief = race(
        lambda: deque(map(theirs.parse, timed), 0),
        lambda: deque((ours.parse_best(text).to_lark() for text in timed), 0),
    )
    parser = {"lalr": "LALR", "earley": "Earley"}[theirs.options.parser]
    ratios = [native / seconds for seconds in times] + [brief[0] / brief[1]]
    counts = f"{parsed:,}", f"{equal:,}"
    row(name, parser, *counts, milliseconds(native), *map(multiple, ratios))
    return ratios


def real(project: Project) -> list[float]:
    grammar, options = project.grammar, project.options
    # Only the module `regex` has classes of Unicode.
    needs_regex = r"\p{" in grammar.read_text("utf-8")
    theirs = lark.Lark.open(str(grammar), regex=needs_regex, **options)
    ours = flalr.Parser.load(grammar, **options)
    return beside_lark(project.name, ours, theirs, project.texts)


def all_real(checkouts: list[str]) -> None:
    found = [it for path in checkouts for it in projects(Path(path).resolve())]
    measured = [(project.options["parser"], real(project)) for project in found]
    if lalr := [ratios for parser, ratios in measured if parser == "lalr"]:
        means = map(statistics.geometric_mean, zip(*lalr, strict=True))
        row("geometric mean of the above", "LALR", "", "", "", *map(multiple, means))


def made_up(data: Path) -> None:
    texts = [(data / "json/twitter.json").read_text("utf-8")]
    ours = flalr.Parser(JSON, format="lark")
    beside_lark("JSON: twitter.json", ours, lark.Lark(JSON, parser="lalr"), texts)
    ours, text = flalr.Parser(SUM, format="lark"), "+".join("n" * 50)
    check("the count is Catalan's", ours.parse(text).count == math.comb(98, 49) // 50)
    beside_lark("an ambiguous sum of 50", ours, lark.Lark(SUM), [text])


def atis(folder: Path) -> None:
    listing = (folder / "atis_sentences.txt").read_text("latin-1").splitlines()
    lines = [line.split(" : ") for line in listing if line[:1].isdigit()]
    counts = {text: int(count) for count, text in lines if count != "0"}
    ours = flalr.Parser.load(folder / "atis.cfg")
    grammar = nltk.CFG.fromstring((folder / "atis.cfg").read_text("latin-1"))
    theirs = nltk.LeftCornerChartParser(grammar, max_time=None)
    check("the counts are right", all(ours.parse(t).count == counts[t] for t in counts))
    times = race(
        lambda: [ours.parse(text) for text in counts],
        lambda: [theirs.chart_parse(text.split()) for text in counts],
    )
    report(f"{len(counts)} ATIS forests", times[0], "NLTK's charts", times[1])


def loads(work: str, texts: list[str]) -> None:
    def each(load: Callable[[str], object]) -> None:
        for text in texts:
            try:
                load(text)
            except flalr.json.MendError:
                continue

    times = race(lambda: each(flalr.json.loads), lambda: each(fast_json_repair.loads))
    report(f"`json.loads`: {work}", times[0], "fast-json-repair", times[1])


def mending(data: Path) -> None:
    for name in "canada.json", "citm_catalog.json", "twitter.json":
        text = (data / "json" / name).read_text("utf-8")
        check("the value is right", flalr.json.loads(text) == json.loads(text))
        loads(name, [text])
    with (data / "replies/replies.jsonl").open(encoding="utf-8") as lines:
        replies = [json.loads(line)["text"] for line in lines]
    mended = []
    for reply in replies:
        with contextlib.suppress(flalr.json.MendError):
            mended.append(flalr.json.mend(reply).json)
            check("loads is mend", flalr.json.loads(reply) == json.loads(mended[-1]))
    loads(f"{len(replies):,} broken replies", replies)
    loads("the same, once mended", mended)


def main() -> None:
    # Lark's equality of trees recurses.
    sys.setrecursionlimit(10_000)
    match sys.argv[1:]:
        case ["--lark", grammar, start, *files]:
            texts = [Path(file).read_text("utf-8") for file in files]
            options = {"parser": "lalr", "start": start}
            print(LARK_HEAD)
            real(Project(Path(grammar).name, Path(grammar), texts, options))
        case [data, *checkouts] if not data.startswith("-"):
            print(LARK_HEAD)
            all_real(checkouts)
            made_up(Path(data))
            print(OTHER_HEAD)
            atis(Path(data, "atis"))
            mending(Path(data))
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main()
