"""The `diorama` command. It stands outside the package, so that it starts without importing NumPy."""

import os
import signal
import sys


def main() -> None:
    for number in (signal.SIGPIPE, signal.SIGXFSZ):  # Python ignores these, and the program would inherit that.
        signal.signal(number, signal.SIG_DFL)
    os.execv(os.path.join(os.path.dirname(__file__), "diorama", "diorama"), ["diorama", *sys.argv[1:]])
