"""Reads the JSON that language models write."""

import json
from typing import IO, Any

from ._flalr import load_json, mend_json
from ._types import Mended, MendError

__all__ = ["MendError", "Mended", "load", "loads", "mend"]


def _decoded(text: str | bytes) -> str:
    return text.decode(json.detect_encoding(text)) if isinstance(text, bytes) else text


def mend(text: str | bytes, *, min_degree: float = 0) -> Mended:
    """The best reading of `text` as strict JSON, or raises `MendError`."""
    return mend_json(_decoded(text), min_degree)


def loads(text: str | bytes, *, min_degree: float = 0) -> Any:
    """The value of the best reading of `text`, or raises `MendError`."""
    return load_json(_decoded(text), min_degree)


def load(file: IO[str] | IO[bytes], *, min_degree: float = 0) -> Any:
    """`loads` for the rest of a file."""
    return loads(file.read(), min_degree=min_degree)
