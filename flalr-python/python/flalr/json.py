"""Reads the JSON that language models write."""

import json
from typing import IO, Any, NoReturn

from ._flalr import mend_json
from ._types import Mended, MendError

__all__ = ["MendError", "Mended", "load", "loads", "mend"]


def _refuse(constant: str) -> NoReturn:
    raise ValueError(f"{constant} is not JSON")


_STRICT = json.JSONDecoder(parse_constant=_refuse)


def mend(text: str, *, min_degree: float = 0) -> Mended:
    """The best reading of `text` as strict JSON, or raises `MendError`."""
    return mend_json(text, min_degree)


def loads(text: str, *, min_degree: float = 0) -> Any:
    """The value of the best reading of `text`, or raises `MendError`."""
    try:
        return _STRICT.decode(text)
    except ValueError:
        pass
    return _STRICT.decode(mend_json(text, min_degree).json)


def load(file: IO[str], *, min_degree: float = 0) -> Any:
    """`loads` for the rest of a file."""
    return loads(file.read(), min_degree=min_degree)
