"""The rows that time frames: the yard against Godot and three.js, the worlds, and large grounds."""
import functools
import json
import statistics
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

import make_yard
from harness import BENCH, DIORAMA, WORK, compare, distance, picture, render_cost, run

NODE_PACKAGES = ["three@0.187.0", "playwright-core@1"]
FRAMES = 16
QUALITIES = {"medium": ["--size", "1280x720"], "low": ["--size", "640x360", "--quality", "low"]}


@functools.cache
def yard_folder() -> Path:
    make_yard.main(WORK / "yard")
    return WORK / "yard"


def yard_scene(name: str) -> Path:
    return yard_folder() / f"{name}.json"


@functools.cache
def godot_frame(scene: str) -> float:
    report = run([BENCH / "godot/run.sh", yard_scene(scene), picture(scene, "godot"), str(FRAMES)])
    return float(json.loads(report)["median_ms"])


@functools.cache
def three_frame(scene: str) -> float:
    if not (WORK / "node_modules/three").is_dir():
        run(["npm", "install", "--prefix", WORK, "--ignore-scripts", "--no-audit", "--no-fund", *NODE_PACKAGES])
    report = run(["node", BENCH / "three.mjs", yard_scene(scene), picture(scene, "three"), str(FRAMES)])
    return float(json.loads(report)["median_ms"])


def diorama_frame(scene: str | Path, *options: str) -> tuple[float, str]:
    """The median frame's time, and a line about the rest. The frames span the same seconds as the peers' do."""
    report = json.loads(run([DIORAMA, "bench", scene, "--json", "--frames", f"0:{FRAMES}",
                             "--fps", str(FRAMES // make_yard.SECONDS), *options]))
    passes = ", ".join(f"{name} {ms:.1f}" for name, ms in report["passes"].items() if ms >= 0.05)
    return report["median_ms"], f"slowest {report['slowest_ms']:.1f} ms, first {report['first_ms']:.1f} ms; {passes}"


def against_both_engines(scene: str) -> Iterator[str]:
    median, details = diorama_frame(yard_scene(scene))
    yield compare("frame", median, "Godot", godot_frame(scene))
    yield compare("frame", median, "three.js", three_frame(scene))
    run([DIORAMA, "render", yard_scene(scene), "-o", picture(scene, "diorama")])
    yield f"distance to three.js's picture {distance(picture(scene, 'diorama'), picture(scene, 'three')):.2f}"
    yield details


def against_godot(scene: str | Path, godot_scene: str, *options: str) -> Iterator[str]:
    """For a scene that the peers cannot draw: one that Godot can draw is the yardstick."""
    median, details = diorama_frame(scene, *options)
    yield compare("frame", median, f"Godot's {godot_scene}", godot_frame(godot_scene))
    yield details


def wider_yard() -> Iterator[str]:
    plain, _ = diorama_frame(yard_scene("yard"))
    wide, details = diorama_frame(yard_scene("yard-10x"))
    yield f"{wide:.1f} ms, {wide / plain:.2f} times the yard's {plain:.1f} ms"
    yield details


def fly_through(name: str, *options: str) -> Iterator[str]:
    tour = [json.loads(run([DIORAMA, "bench", name, "--json", "--camera", "tour", "--frames", "0:6", "--time", start,
                            *options])) for start in ("10", "20", "30")]
    yield compare("fly-through", statistics.median(part["median_ms"] for part in tour), "Godot's yard",
                  godot_frame("yard"))
    yield f"slowest frame of the fly-through {max(part['slowest_ms'] for part in tour):.1f} ms"


def world(name: str, *moments: str) -> Iterator[str]:
    """Its opening view, also at later times, then its fly-through; the same small and `low`; its first picture."""
    godot_frame.cache_clear()  # A shared machine's speed drifts within minutes.
    for quality, options in QUALITIES.items():
        yield quality
        yield from against_godot(name, "yard", *options)
        for seconds in moments:
            later, _ = diorama_frame(name, "--time", seconds, *options)
            yield compare(f"frame at {seconds} s", later, "Godot's yard", godot_frame("yard"))
        yield from fly_through(name, *options)
    yield from first_picture(name)


def first_picture(name: str) -> Iterator[str]:
    """Mesa takes a few runs to cache every shader of a large scene."""
    with tempfile.TemporaryDirectory() as cache:
        costs = [render_cost(name, "-o", picture(name, "diorama"), cache=cache) for _ in range(5)]
    times = ", ".join(f"{cost.ms:.0f}" for cost in costs)
    yield f"{name}'s first picture in five runs from an empty shader cache: {times} ms; {costs[-1].peak_mib:.0f} MiB"


def frame_split(name: str) -> Iterator[str]:
    """Samples `diorama bench` once it is warm. The driver shades on its own threads, and sets up on the caller's."""
    for quality, options in QUALITIES.items():
        run(["perf", "record", "--event=cpu-clock", "--delay=4000", "--output=perf.data",
             DIORAMA, "bench", name, "--frames", "0:80" if quality == "low" else "0:24", *options])
        shares: Counter[str] = Counter()
        for sample in run(["perf", "script", "--input=perf.data", "--fields=comm,ip,dso"]).splitlines():
            shares["shading" if "llvmpipe" in sample else "Diorama" if str(DIORAMA) in sample else "set-up"] += 1
        yield f"{name}, {quality}: " + ", ".join(
            f"{part} {100 * count / shares.total():.0f}%" for part, count in sorted(shares.items()))


def sixteenfold(what: str, scene_of_side: Callable[[int], list[dict[str, object]]], side: int) -> str:
    """Compares a frame of some ground with one of a sixteenth of its area, seen from the middle."""
    times = []
    for each in (side, side // 4):
        path = WORK / f"{what}-{each}.json"
        path.write_text(json.dumps({
            "environment": {"sky": {}}, "camera": {"position": [0, 2, 0], "target": [10, 0.5, 10]},
            "objects": [{"type": "sun"}, *scene_of_side(each)]}))
        times.append(diorama_frame(path)[0])
    return f"{what}: {times[0]:.1f} ms, and {times[1]:.1f} ms for a sixteenth of the area: {times[0] / times[1]:.2f}x"


def large_grounds() -> Iterator[str]:
    layers = [{"material": {"texture": "grass"}}, {"material": {"texture": "rock"}, "min_slope": 30}]
    yield sixteenfold("4097x4097 terrain", lambda side: [{
        "type": "terrain", "size": side, "height": 120, "position": [0, -80, 0], "layers": layers,
        "noise": {"resolution": side + 1, "feature_size": 400},
        "edits": [{"at": [0, 0], "radius": 5, "falloff": 150, "height": 80}]}], 4096)
    yield sixteenfold("a million blades", lambda side: [
        {"type": "plane", "name": "lawn", "size": side}, {"type": "grass", "on": "lawn", "density": 1e6 / 80**2}], 80)
