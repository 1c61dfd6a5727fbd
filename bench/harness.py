"""What every row of the benchmark uses: running programs, and comparing their figures and pictures."""
import json
import os
import subprocess
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

import make_yard

BENCH = Path(__file__).resolve().parent
DIORAMA = BENCH.parent / "build/diorama"
WORK = BENCH.parent / "build/peers"
PROCESS_RUNS = 3
SETTLED = ("--time", "12")  # By then a shipped world has all its particles and lights.

Command = Sequence[str | Path]


@dataclass
class Settings:
    models: Path | None = None  # A folder of public files.
    quick: bool = False  # Tiny counts, which show only that the rows work.


settings = Settings()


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


def find_public(name: str) -> Path:
    if not settings.models:
        raise Skipped(f"no folder is named that holds {name} (MODELS=FOLDER)")
    found = sorted(settings.models.rglob(name))
    if not found:
        raise Skipped(f"{settings.models} holds no {name}")
    return found[0]


def worlds() -> list[str]:
    return ["lagoon"] if settings.quick else ["island", "cabin", "lagoon", "fireflies", "race"]


def frame_count() -> int:
    return 2 if settings.quick else 16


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


def cost_of(command: Command, cache: str | None = None) -> RenderCost:
    """`cache` is a folder for whatever the program and its driver keep from run to run."""
    start = time.perf_counter()
    # A child of this process would start its count of memory from Python's.
    run(["time", "--format=%M", "--output=peak.txt", *command],
        {"MESA_SHADER_CACHE_DIR": cache, "XDG_CACHE_HOME": cache} if cache else None)
    return RenderCost(1000 * (time.perf_counter() - start), int((WORK / "peak.txt").read_text()) / 1024)


def render_cost(*arguments: str | Path, program: Path = DIORAMA, cache: str | None = None) -> RenderCost:
    return cost_of([program, "render", *arguments], cache)


class FrameTimes(NamedTuple):
    median_ms: float
    slowest_ms: float
    details: str


def frame_times(scene: str | Path, *options: str, program: Path = DIORAMA, fps: float | None = None,
                frames: int | None = None) -> FrameTimes:
    """Without `fps`, the frames span the same seconds as the peers' do."""
    frames = frames or frame_count()
    report = json.loads(run([program, "bench", scene, "--json", "--frames", f"0:{frames}",
                             "--fps", str(fps or frames / make_yard.SECONDS), *options]))
    passes = ", ".join(f"{name} {ms:.1f}" for name, ms in report["passes"].items() if ms >= 0.05)
    return FrameTimes(report["median_ms"], report["slowest_ms"],
                      f"on {report['driver']}: slowest {report['slowest_ms']:.1f} ms; {passes}")
