"""The peers that Debian lacks. They come from PyPI, each into an environment of its own."""
import functools
import sys
from pathlib import Path

from harness import WORK, Command, Failed, Skipped, run

PACKAGES = {"f3d": ["f3d==4.*"], "open3d": ["open3d-cpu==0.20.*"],
            "pyrender": ["numpy<2", "PyOpenGL>=3.1.7", "pyglet<2", "trimesh==4.*", "freetype-py", "imageio", "networkx",
                         "scipy", "six"]}
# pyrender pins a PyOpenGL that fails on today's Python, so its dependencies are named above.
WITHOUT_DEPENDENCIES = {"pyrender": "pyrender==0.1.45"}


@functools.cache
def python_with(module: str) -> Path:
    folder = WORK / f"venv-{module}"
    python = folder / "bin/python"
    install: Command = [python, "-m", "pip", "install", "--quiet", "--only-binary=:all:"]
    try:
        if not python.exists():
            run([sys.executable, "-m", "venv", folder])
        run([*install, *PACKAGES[module]])
        if module in WITHOUT_DEPENDENCIES:
            run([*install, "--no-deps", WITHOUT_DEPENDENCIES[module]])
    except Failed as fault:
        raise Skipped(f"{module} cannot be installed: {fault}") from fault
    return python
