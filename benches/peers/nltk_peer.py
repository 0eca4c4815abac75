"""NLTK's parsers as peers.

    nltk_peer.py left-corner GRAMMAR.cfg SENTENCES   the number of parses of each sentence
    nltk_peer.py viterbi TREEBANK SENTENCES          the natural log of each best parse's probability, or null

TREEBANK has one tree a line, each under ROOT. Prints `[answers, seconds]` as JSON. Only parsing is timed: neither
loading the grammar nor counting the trees in a chart.
"""

import json
import math
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import nltk


class Stopwatch:
    """Adds up the time of the calls that it makes."""

    def __init__(self) -> None:
        self.seconds = 0.0

    def call(self, parse: Callable[[list[str]], Any], words: list[str]) -> Any:
        """What `parse` returns, or None if a word is not in the grammar."""
        start = time.perf_counter()
        try:
            return parse(words)
        except ValueError:
            return None
        finally:
            self.seconds += time.perf_counter() - start


def left_corner(
    source: Path, sentences: list[list[str]], stopwatch: Stopwatch
) -> list[float | None]:
    grammar = nltk.CFG.fromstring(source.read_text(encoding="latin-1"))
    parser = nltk.parse.chart.LeftCornerChartParser(grammar, max_time=None)
    charts = (stopwatch.call(parser.chart_parse, words) for words in sentences)
    return [
        0 if chart is None else sum(1 for _ in chart.parses(grammar.start()))
        for chart in charts
    ]


def viterbi(
    source: Path, sentences: list[list[str]], stopwatch: Stopwatch
) -> list[float | None]:
    trees = map(nltk.Tree.fromstring, source.read_text(encoding="utf-8").splitlines())
    grammar = nltk.induce_pcfg(
        nltk.Nonterminal("ROOT"),
        [rule for tree in trees for rule in tree.productions()],
    )
    parser = nltk.ViterbiParser(grammar, max_time=None)
    best = (stopwatch.call(parser.parse_one, words) for words in sentences)
    return [None if tree is None else math.log(tree.prob()) for tree in best]


def main() -> None:
    parser, source, sentences = sys.argv[1:]
    run = {"left-corner": left_corner, "viterbi": viterbi}[parser]
    lines = Path(sentences).read_text(encoding="utf-8").splitlines()
    stopwatch = Stopwatch()
    answers = run(Path(source), [line.split() for line in lines], stopwatch)
    print(json.dumps([answers, stopwatch.seconds]))


if __name__ == "__main__":
    main()
