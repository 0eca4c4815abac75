import io
import json

import pytest

import flalr


@pytest.mark.parametrize(
    ("reply", "value"),
    [
        ('{"size": 3}', {"size": 3}),
        ("Sure!\n```json\n{'size': 3,}\n```", {"size": 3}),
        ("[1, 2", [1, 2]),
    ],
)
def test_values(reply: str, value: object) -> None:
    assert flalr.json.loads(reply) == flalr.json.load(io.StringIO(reply)) == value
    assert json.loads(flalr.json.mend(reply).json) == value


def test_spans_are_in_characters() -> None:
    reply = '["語語",]'
    (mistake,) = flalr.json.mend(reply).mistakes
    assert reply[slice(*mistake.span)] == ","


def test_refusals() -> None:
    with pytest.raises(flalr.json.MendError, match="no JSON"):
        flalr.json.loads("I cannot help with that.")
    with pytest.raises(flalr.json.MendError, match="minimum"):
        flalr.json.loads("[NaN]", min_degree=1)
    with pytest.raises(TypeError):
        flalr.json.loads(b"[]")  # type: ignore[arg-type]
