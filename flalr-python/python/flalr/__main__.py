"""The `flalr` command."""

import signal
import sys

from ._flalr import run_command


def main() -> int:
    # Python's own handler would wait until the command was done.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(["flalr", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
