"""The peers that Debian lacks. They come from PyPI, into an environment of their own."""
import functools
import sys
from pathlib import Path

from harness import WORK, Failed, Skipped, run

PACKAGES = {"f3d": "f3d==4.*", "open3d": "open3d-cpu==0.20.*"}


@functools.cache
def python_with(module: str) -> Path:
    python = WORK / "venv/bin/python"
    try:
        if not python.exists():
            run([sys.executable, "-m", "venv", WORK / "venv"])
        run([python, "-m", "pip", "install", "--quiet", "--only-binary=:all:", PACKAGES[module]])
    except Failed as fault:
        raise Skipped(f"{PACKAGES[module]} cannot be installed: {fault}") from fault
    return python
