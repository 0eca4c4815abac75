"""A fuzzy LALR parser: every parse of ambiguous or slightly wrong text, best first.

>>> parser = Parser('Sum -> Sum "+" Sum | "n" | Sum "+" [0.5, "no operand"];')
>>> parser.parse("n + n + n").count
2
>>> parser.parse_best("n +").mistakes[0].message
'no operand'
"""

from . import json
from ._flalr import Forest, Node, Parser, PushParser, Repair, Tree, Trees, learn
from ._types import Edit, GrammarError, Mistake, Prospect, Rejection, Settings

__all__ = [
    "Edit",
    "Forest",
    "GrammarError",
    "Mistake",
    "Node",
    "Parser",
    "Prospect",
    "PushParser",
    "Rejection",
    "Repair",
    "Settings",
    "Tree",
    "Trees",
    "json",
    "learn",
]
