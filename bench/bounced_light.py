"""The row of `environment.bounces`: how far rooms are from Cycles's pictures, the bake's time, and a frame's cost."""
import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from harness import DIORAMA, WORK, compare, find_public, frame_count, render_cost, run, settings
from path_tracing import room_distance


def times(scene: str | Path, bounces: int) -> tuple[float, float]:
    """Of the first frame, and the median of the rest."""
    report = json.loads(run([DIORAMA, "bench", scene, "--json", "--frames", f"0:{frame_count()}",
                             "-D", f"environment.bounces={bounces}"]))
    return report["first_ms"], report["median_ms"]


def costs(name: str, scene: str | Path, bounces: int) -> Iterator[str]:
    (first, frame), (plain_first, plain_frame) = times(scene, bounces), times(scene, 0)
    yield compare(name, plain_frame, f"with {bounces} bounces", frame)
    yield f"{'its bake':<20}{first - plain_first:8.1f} ms"


def worlds_and_rooms() -> Iterator[str]:
    for world, bounces in [("cabin", 6)] if settings.quick else [("cabin", 6), ("island", 2)]:
        yield from costs(world, world, bounces)
    for name in ["lamp"] if settings.quick else ["window", "lamp", "cloister"]:
        reference = find_public(f"rooms/{name}.npy")
        scene, (height, width, _) = reference.with_suffix(".json"), np.load(reference).shape
        yield from costs(name, scene, 8)
        ours = WORK / f"{name}-bounced.npy"
        render_cost(scene, "--size", f"{width}x{height}", "-D", "environment.bounces=8", "-o", ours)
        yield f"{'room distance':<20}{room_distance(ours, reference):8.1f}"
