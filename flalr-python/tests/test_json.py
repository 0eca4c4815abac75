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


@pytest.mark.parametrize(
    "text",
    [
        "[-0, -0.0, 0.0, 1e400, 0.1, 5e-324, 1.7976931348623157e308]",
        "[9223372036854775807, 18446744073709551616, -9223372036854775809]",
        r'["\ud800", "\ud83d\ude00", {"a": 1, "\u0061": true, "b": null}]',
        "[" * 200 + "]" * 200,
        json.dumps([{"key": number / 7, "é": [-number]} for number in range(500)]),
    ],
    ids=["floats", "integers", "strings", "deep", "long"],
)
def test_values_are_those_of_the_module_json(text: str) -> None:
    for reply in text, f"```json\n{text}\n```":
        assert repr(flalr.json.loads(reply)) == repr(json.loads(text))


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
        flalr.json.loads(["[]"])  # type: ignore[arg-type]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_bytes_are_decoded(encoding: str) -> None:
    assert flalr.json.loads("{'é': 1".encode(encoding)) == {"é": 1}
