"""Exceptions and records. Spans are (start, end), in characters."""

from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from typing import Literal, TypedDict


class Rejection(ValueError):
    """A text has no parse, or passed a limit.

    `line` and `column` count from 1. `expected` names the tokens that could come next,
    with "<end>" for the end. `reason` is "unexpected_token", "unexpected_end",
    "unknown_token", "reserved", "below_min_degree", "unmet_context", "bad_indentation"
    or "limit".
    """

    def __init__(
        self,
        message: str,
        span: tuple[int, int],
        line: int,
        column: int,
        expected: list[str],
        reason: str,
    ) -> None:
        # A pickle makes the exception again from these.
        super().__init__(message, span, line, column, expected, reason)
        self.span = span
        self.line = line
        self.column = column
        self.expected = expected
        self.reason = reason

    def __str__(self) -> str:
        return str(self.args[0])


class GrammarError(ValueError):
    """A grammar or treebank cannot be used.

    `str` shows each fault with its source line. The fields are those of the first, and
    its place is None if it has none.
    """

    def __init__(
        self,
        report: str,
        message: str,
        file: str | None,
        line: int | None,
        column: int | None,
    ) -> None:
        super().__init__(report, message, file, line, column)
        self.message = message
        self.file = file
        self.line = line
        self.column = column

    def __str__(self) -> str:
        return str(self.args[0])


@dataclass(frozen=True, slots=True)
class Mistake:
    """A use of a rule, token, skip or edit whose degree is below 1."""

    message: str
    span: tuple[int, int]
    degree: float
    symbol: str

    def __str__(self) -> str:
        return self.message


class MendError(ValueError):
    """A text has no JSON of the degree asked for, or passed a limit."""


@dataclass(frozen=True, slots=True)
class Mended:
    """Strict JSON, its degree, each change, and whether it is proved the best reading."""

    json: str
    degree: float
    mistakes: list[Mistake]
    optimal: bool


@dataclass(frozen=True, slots=True)
class Edit:
    """One step of a repair."""

    kind: Literal["insert", "delete", "replace", "swap"]
    span: tuple[int, int]
    old_text: str
    new_text: str
    degree: float


@dataclass(frozen=True, slots=True)
class Prospect:
    """A token that can come next, a way to spell it, and the best degree it allows."""

    symbol: str
    spelling: str | None
    degree: float


class Settings(TypedDict, total=False):
    """The keywords of `Parser` and `Parser.load`."""

    algebra: Literal["min", "product", "sum"] | None
    engine: Literal["auto", "glr", "cyk", "descent", "greibach"]
    start: str | None
    min_degree: float
    typo_degree: float
    # The degrees of a repair's edits.
    insert_degree: float
    delete_degree: float
    replace_degree: float
    swap_degree: float
    # A file from `flalr fit`, by which to repair and recover.
    model: str | PathLike[str] | None
    # How the grammar is read and compiled.
    method: Literal["lalr", "slr", "lr1"] | None
    encoding: str | None
    normalize: bool
    # For Lark's grammars, as in Lark. Without `parser`, it is guessed.
    parser: Literal["lalr", "earley"] | None
    postlex: object
    import_paths: Sequence[str | PathLike[str]]
    keep_all_tokens: bool
    maybe_placeholders: bool
    propagate_positions: bool
    # Limits on one input.
    input_bytes: int
    forest_bytes: int
    repair_steps: int
    crowded_edits: int
    pattern_steps: int
    # Limits on the grammar.
    nesting: int
    expansion: int
    states: int
    lexer_states: int
    rules: int
