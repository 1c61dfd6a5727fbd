"""What every row of the benchmark uses: running programs, and comparing their figures and pictures."""
import os
import subprocess
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

BENCH = Path(__file__).resolve().parent
DIORAMA = BENCH.parent / "build/diorama"
WORK = BENCH.parent / "build/peers"
DATA = BENCH.parent.parent / "shared/data"
PROCESS_RUNS = 3

Command = Sequence[str | Path]


class Skipped(Exception):
    """A row lacks its input."""


class Failed(Exception):
    """A program did not finish its work."""


def run(command: Command, environment: Mapping[str, str] | None = None) -> str:
    try:
        return subprocess.run(command, cwd=WORK, env={**os.environ, **(environment or {})}, timeout=900, check=True,
                              capture_output=True, text=True, errors="replace").stdout
    except subprocess.CalledProcessError as fault:
        raise Failed(f"{fault}\n{fault.stderr[-2000:]}") from fault
    except (OSError, subprocess.TimeoutExpired) as fault:
        raise Failed(str(fault)) from fault


def compare(what: str, ours: float, peer: str, theirs: float, unit: str = "ms") -> str:
    return f"{what:<20}{ours:8.1f} {unit:<4}{peer:>22}{theirs:8.1f} {unit:<4}{theirs / ours:7.2f}x"


def distance(first: Path, second: Path) -> float:
    """The mean absolute difference of 8-bit values, with both laid over mid-grey, where either covers it."""
    pictures = np.stack([np.asarray(Image.open(path).convert("RGBA"), float) for path in (first, second)])
    alpha = pictures[..., 3:] / 255
    laid = pictures[..., :3] * alpha + 128 * (1 - alpha)
    return float(np.abs(laid[0] - laid[1])[alpha.max(0)[..., 0] > 0].mean())


def picture(scene: str, program: str) -> Path:
    return WORK / f"{scene}-{program}.png"


class RenderCost(NamedTuple):
    ms: float
    peak_mib: float


def render_cost(*arguments: str | Path, cache: str | None = None) -> RenderCost:
    start = time.perf_counter()
    run(["time", "--format=%M", "--output=peak.txt", DIORAMA, "render", *arguments],
        {"MESA_SHADER_CACHE_DIR": cache} if cache else None)
    return RenderCost(1000 * (time.perf_counter() - start), int((WORK / "peak.txt").read_text()) / 1024)
