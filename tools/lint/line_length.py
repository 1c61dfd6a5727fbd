#!/usr/bin/env python3
"""Checks the line length of files that no formatter lays out. Usage: line_length.py FILE..."""
import re
import sys
from pathlib import Path

MAX_COLUMNS = 120
# JSON cannot break a string, so one that stands alone on its line, with its key, may be of any length.
LONE_STRING = re.compile(r'\s*("\w+": )?"([^"\\]|\\.)*"[\]},]*')


def main() -> None:
    faults = [f"{path}:{number}: {len(line)} columns, where at most {MAX_COLUMNS} are allowed"
              for path in map(Path, sys.argv[1:])
              for number, line in enumerate(path.read_text("utf-8").splitlines(), 1)
              if len(line) > MAX_COLUMNS and not (path.suffix == ".json" and LONE_STRING.fullmatch(line))]
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
