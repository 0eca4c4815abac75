import doctest
import os
import re
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

import pytest

import flalr

MANUAL = Path(__file__).parents[2] / "docs" / "python.md"


def test_the_stubs_match_the_module(tmp_path: Path) -> None:
    command = [sys.executable, "-m", "mypy.stubtest", "flalr"]
    subprocess.run(command, cwd=tmp_path, check=True)


def test_every_declared_setting_is_known() -> None:
    for name in flalr.Settings.__annotations__:
        with pytest.raises(TypeError) as raised:
            flalr.Parser("S -> ;", **{name: object()})  # type: ignore[arg-type]
        assert "has no setting" not in str(raised.value)


def test_the_examples() -> None:
    blocks = re.findall(r"(?s)```pycon\n(.*?)```", MANUAL.read_text(encoding="utf-8"))
    text = "\n".join([str(flalr.__doc__), *blocks])
    names = {"Parser": flalr.Parser}
    examples = doctest.DocTestParser().get_doctest(text, names, "manual", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted) == (0, text.count(">>> "))


@pytest.mark.parametrize(("text", "status"), [("[1]", 0), ("[", 1)])
def test_the_command(text: str, status: int) -> None:
    command = [Path(sys.executable).with_name("flalr"), "parse", "builtin:strict-json"]
    done = subprocess.run([*map(str, command), text], capture_output=True, check=False)
    assert done.returncode == status
    assert (b"rejected" in done.stdout) == bool(status)


@pytest.fixture
def ctrl_c() -> Iterator[threading.Timer]:
    # A shell's background job starts with the signal ignored, and Python leaves it so.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT])
    yield timer
    timer.cancel()
    signal.signal(signal.SIGINT, before)


def test_ctrl_c_stops_mending(ctrl_c: threading.Timer) -> None:
    text = "[" + "1 2 {'a' " * 2_000_000
    ctrl_c.start()
    with pytest.raises(KeyboardInterrupt):
        flalr.json.loads(text)


@pytest.mark.parametrize("method", ["parse", "parse_best", "parse_many", "repair"])
def test_ctrl_c_stops_a_long_parse(method: str, ctrl_c: threading.Timer) -> None:
    # The chart would take minutes, and the timer can fire only if the GIL is released.
    parser = flalr.Parser('S -> S S | "a";', engine="cyk", forest_bytes=8 << 30)
    text = "a" * 6_000
    ctrl_c.start()
    with pytest.raises(KeyboardInterrupt):
        getattr(parser, method)([text] * 3 if method == "parse_many" else text)
    assert parser.parse("aaa").count == 2
