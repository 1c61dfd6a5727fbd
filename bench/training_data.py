"""The rows that draw training samples from Python. duck_samples.py is the workload."""
import json
import sys
from collections.abc import Iterator
from pathlib import Path

from harness import BENCH, DIORAMA, compare, find_public, picture, run, settings
from pypi import python_with

DUCK = "glTF-Binary/Duck.glb"


def samples(python: str | Path, side: str, count: int, width: int) -> dict[str, float]:
    return dict(json.loads(run(
        [python, "-B", BENCH / "duck_samples.py", side, find_public(DUCK), str(2 if settings.quick else count),
         str(width), picture(f"ducks-{width}", side)],
        {"PYTHONPATH": str(BENCH.parent / "python"), "DIORAMA_LIBRARY": str(DIORAMA.with_name("libdiorama.so")),
         "PYOPENGL_PLATFORM": "egl", "EGL_PLATFORM": "surfaceless"})))


def against_pyrender() -> Iterator[str]:
    yield "eight ducks over a floor under a shadowing sun: colour, depth and instance masks at 640x480"
    ours, labelled = (samples(sys.executable, side, 40, 640) for side in ("diorama", "diorama-labels"))
    theirs = samples(python_with("pyrender"), "pyrender", 40, 640)
    yield compare("processor time", ours["processor_ms"], "pyrender", theirs["processor_ms"])
    yield compare("wall-clock time", ours["wall_ms"], "pyrender", theirs["wall_ms"])
    yield compare("processor, labelled", labelled["processor_ms"], "pyrender, no labels", theirs["processor_ms"])
    yield f"the ducks' last masks cover {ours['model_pixels']} pixels, and {theirs['model_pixels']} in pyrender"


def memory_over_samples() -> Iterator[str]:
    cost = samples(sys.executable, "diorama-labels", 10_000, 160)
    yield (f"the ducks with labels at 160x120: {cost['early_mib']:.1f} MiB resident after a tenth of 10,000 samples, "
           f"and {cost['last_mib']:.1f} MiB after all")
