"""The rows that time a whole process from a model to a picture, against Debian's F3D and F3D 4."""
import functools
import re
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import make_large_model
import make_scan
from frames import yard_folder
from harness import BENCH, DIORAMA, PROCESS_RUNS, WORK, Command, Failed, Skipped
from harness import compare, cost_of, find_public, picture, run, settings
from pypi import python_with


class ProcessCost(NamedTuple):
    cold_ms: float
    warm_ms: float
    peak_mib: float


def process_cost(command: Command, pairs: int) -> ProcessCost:
    """Medians of pairs of runs, where the first starts with empty caches and fills them for the second."""
    cold, warm = [], []
    for _ in range(1 if settings.quick else pairs):
        with tempfile.TemporaryDirectory() as cache:
            cold.append(cost_of(command, cache))
            warm.append(cost_of(command, cache))
    return ProcessCost(statistics.median(cost.ms for cost in cold), statistics.median(cost.ms for cost in warm),
                       statistics.median(cost.peak_mib for cost in warm))


@functools.cache
def debian_f3d() -> str:
    return "F3D " + "".join(re.findall(r"\d+\.\d+\.\d+", run(["f3d", "--version"]))[:1])


def debian_f3d_command(model: Path, side: int, output: Path, panorama: Path | None) -> Command:
    if debian_f3d().startswith("F3D 1."):
        no_config, lighting = "--dry-run", [f"--hdri={panorama}"]
    else:
        no_config, lighting = "--no-config", [f"--hdri-file={panorama}", "--hdri-ambient", "--hdri-skybox"]
    return ["f3d", model, no_config, *(lighting if panorama else []), "--tone-mapping", f"--resolution={side},{side}",
            f"--output={output}"]


def against_f3d(model: Path, side: int, panorama: Path | None = None, pairs: int = PROCESS_RUNS) -> Iterator[str]:
    def against(peer: str, theirs: ProcessCost) -> Iterator[str]:
        yield compare("process, warm caches", ours.warm_ms, peer, theirs.warm_ms)
        yield compare("process, no caches", ours.cold_ms, peer, theirs.cold_ms)
        yield compare("peak memory", ours.peak_mib, peer, theirs.peak_mib, "MiB")

    name = model.name.replace(".", "-") + ("-lit" if panorama else "")
    yield f"{model.name} at {side}x{side}, " + (f"lit by {panorama.name}" if panorama else "with no panorama")
    ours = process_cost([DIORAMA, "render", model, *(["--env", str(panorama)] if panorama else []),
                         "--size", f"{side}x{side}", "-o", picture(name, "diorama")], pairs)
    yield from against(debian_f3d(),
                       process_cost(debian_f3d_command(model, side, picture(name, "f3d"), panorama), pairs))
    try:
        yield from against("F3D 4, from Python", process_cost(
            [python_with("f3d"), BENCH / "f3d_picture.py", model, str(side), picture(name, "f3d4"),
             *([panorama] if panorama else [])], pairs))
    except (Skipped, Failed) as reason:
        yield f"F3D 4 does not run here: {reason}"


def bottle() -> Iterator[str]:
    try:
        model, panorama = find_public("WaterBottle.gltf"), find_public("venice_sunset_1k.hdr")
    except Skipped as reason:
        yield f"the yard and its sky stand in, since {reason}"
        model, panorama = yard_folder() / "yard.glb", yard_folder() / "sky.hdr"
    yield from against_f3d(model, 1024, panorama)
    yield from against_f3d(model, 1024)


def scan() -> Iterator[str]:
    columns, rows = (200, 100) if settings.quick else (2500, 2000)
    yield f"{2 * columns * rows:,} triangles, timed once. F3D leaves out the PLY file's colours"
    with tempfile.TemporaryDirectory(dir=WORK) as folder:
        for name, make in (("scan.ply", make_scan.ply), ("scan.glb", make_large_model.ring)):
            Path(folder, name).write_bytes(make(columns, rows))
            yield from against_f3d(Path(folder, name), 512, pairs=1)
