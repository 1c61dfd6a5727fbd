"""The row that compares the quality `photo` with Blender's Cycles, on rooms whose light is mostly bounced."""
import json
import resource
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from harness import BENCH, WORK, compare, find_public, render_cost, run, settings

CYCLES_SAMPLES = 64


def room_distance(first: Path, second: Path) -> float:
    """The mean absolute difference of two radiance pictures, mapped to 0..255 and averaged over 2x2 pixels."""
    a, b = (255 * (each / (1 + each)) ** (1 / 2.2) for each in (np.load(path)[..., :3] for path in (first, second)))
    height, width, _ = a.shape
    return float(np.abs((a - b).reshape(height // 2, 2, width // 2, 2, 3).mean((1, 3))).mean())


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def against_cycles() -> Iterator[str]:
    """Diorama's time is the whole process. Cycles's is the render alone, with no denoiser, as Debian builds it."""
    for name in ["cloister"] if settings.quick else ["window", "lamp", "cloister"]:
        reference = find_public(f"rooms/{name}.npy")
        scene, (height, width, _) = reference.with_suffix(".json"), np.load(reference).shape
        ours, theirs = WORK / f"{name}-diorama.npy", WORK / f"{name}-cycles.npy"
        before = children_seconds()
        seconds = render_cost(scene, "--size", f"{width}x{height}", "--quality", "photo", "-o", ours).ms / 1000
        processor_seconds = children_seconds() - before
        # Blender takes the first Python on the path for its own.
        printed = run(["blender", "-b", "--factory-startup", "--python-exit-code", "1", "-P", BENCH / "cycles.py", "--",
                       scene, theirs, str(width), str(height), str(1 if settings.quick else CYCLES_SAMPLES)],
                      {"PATH": "/usr/bin:/bin"})
        times = next(json.loads(line) for line in printed.splitlines() if line.startswith('{"seconds"'))
        peer = f"Cycles, {CYCLES_SAMPLES} samples"
        yield compare(name, seconds, peer, times["seconds"], "s")
        yield compare("processor time", processor_seconds, peer, times["processor_seconds"], "s")
        yield compare("room distance", room_distance(ours, reference), peer, room_distance(theirs, reference), "")
