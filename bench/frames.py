"""The rows that time frames: the yard against other engines, the worlds, and large grounds."""
import functools
import json
import statistics
from collections.abc import Callable, Iterator
from pathlib import Path

import make_yard
from harness import BENCH, DIORAMA, SETTLED, WORK, Failed, Skipped
from harness import compare, distance, frame_count, frame_times, picture, run, settings, worlds
from pypi import python_with

NODE_PACKAGES = ["three@0.187.0", "playwright-core@1"]


@functools.cache
def yard_folder() -> Path:
    make_yard.main(WORK / "yard")
    return WORK / "yard"


def yard_scene(name: str) -> Path:
    return yard_folder() / f"{name}.json"


@functools.cache
def godot_frame(scene: str) -> float:
    report = run([BENCH / "godot/run.sh", yard_scene(scene), picture(scene, "godot"), str(frame_count())])
    return float(json.loads(report)["median_ms"])


@functools.cache
def three_frame(scene: str) -> float:
    if not (WORK / "node_modules/three").is_dir():
        run(["npm", "install", "--prefix", WORK, "--ignore-scripts", "--no-audit", "--no-fund", *NODE_PACKAGES])
    report = run(["node", BENCH / "three.mjs", yard_scene(scene), picture(scene, "three"), str(frame_count())])
    return float(json.loads(report)["median_ms"])


def against_both_engines(scene: str) -> Iterator[str]:
    godot, ours, three = godot_frame(scene), frame_times(yard_scene(scene)), three_frame(scene)
    yield compare("frame", ours.median_ms, "Godot", godot)
    yield compare("frame", ours.median_ms, "three.js", three)
    run([DIORAMA, "render", yard_scene(scene), "-o", picture(scene, "diorama")])
    yield f"distance to three.js's picture {distance(picture(scene, 'diorama'), picture(scene, 'three')):.2f}"
    yield ours.details


def against_filament() -> Iterator[str]:
    try:
        printed = run([python_with("open3d"), BENCH / "open3d_frames.py", yard_scene("yard"),
                       picture("yard", "open3d"), str(frame_count())])
    except Failed as fault:
        raise Skipped(f"Open3D does not run here: {fault}") from fault
    theirs = json.loads(printed[printed.index('{"median_ms"'):].splitlines()[0])["median_ms"]
    yield compare("yard", frame_times(yard_scene("yard")).median_ms, "Open3D's Filament", theirs)
    yield "Open3D draws through Vulkan, lights the yard with its own HDRI, and draws the shadow map in every frame"


def full_detail() -> Iterator[str]:
    """The peers have no LOD."""
    run(["cmake", "--build", DIORAMA.parent, "--target", "bench_full_detail"])
    peer, theirs = min(("Godot", godot_frame("yard")), ("three.js", three_frame("yard")), key=lambda each: each[1])
    for what, ours in json.loads(run([DIORAMA.parent / "bench/bench_full_detail", yard_scene("yard"),
                                      str(frame_count()), str(make_yard.SECONDS)])).items():
        yield f"{compare(f'yard, {what}', ours['median_ms'], peer, theirs)}  {ours['triangles']:,} triangles submitted"


def tenfold_lights() -> Iterator[str]:
    """The peers cannot draw so many."""
    ours = frame_times(yard_scene("lights-1280"))
    yield compare("frame", ours.median_ms, "Godot's lights-128", godot_frame("lights-128"))
    yield ours.details


def wider_yard() -> Iterator[str]:
    plain, wide = frame_times(yard_scene("yard")).median_ms, frame_times(yard_scene("yard-10x"))
    yield f"{wide.median_ms:.1f} ms, {wide.median_ms / plain:.2f} times the yard's {plain:.1f} ms"
    yield wide.details


def fly_throughs() -> Iterator[str]:
    """Shadow tiles and clouds are made as the camera comes to them, so the frames are as close as in play."""
    yield "a second of the tour, at 30 frames a second, from each of 5, 15 and 25 s"
    for name in worlds():
        parts = [frame_times(name, "--camera", "tour", "--time", start, fps=30, frames=2 if settings.quick else 30)
                 for start in ("5", "15", "25")]
        median, slowest = statistics.median(part.median_ms for part in parts), max(part.slowest_ms for part in parts)
        yield compare(f"{name}, median", median, "the slowest frame", slowest)


def low_quality() -> Iterator[str]:
    """Godot's yard is only a yardstick of the machine's speed: on two cores, a twelfth of it is about 33 ms."""
    godot_frame.cache_clear()  # A shared machine's speed drifts within minutes.
    for name in worlds():
        ours = frame_times(name, *SETTLED, "--quality", "low", fps=30)
        yield compare(f"{name} at low", ours.median_ms, "Godot's yard / 12", godot_frame("yard") / 12)
        yield f"    {ours.details}"


def two_threads() -> Iterator[str]:
    for name, scene in [("yard", str(yard_scene("yard"))), *zip(worlds(), worlds())]:
        one, two = (frame_times(scene, "--threads", count, frames=frame_count() // 2).median_ms for count in "12")
        yield compare(f"{name}, 2 threads", two, "1 thread", one)


def sixteenfold(what: str, scene_of_side: Callable[[int], list[dict[str, object]]], side: int) -> str:
    """Compares a frame of some ground with one of a sixteenth of its area, seen from the middle."""
    times = []
    for each in (side, side // 4):
        path = WORK / f"{what}-{each}.json"
        path.write_text(json.dumps({
            "environment": {"sky": {}}, "camera": {"position": [0, 2, 0], "target": [10, 0.5, 10]},
            "objects": [{"type": "sun"}, *scene_of_side(each)]}))
        times.append(frame_times(path).median_ms)
    return f"{what}: {times[0]:.1f} ms, and {times[1]:.1f} ms for a sixteenth of the area: {times[0] / times[1]:.2f}x"


def large_grounds() -> Iterator[str]:
    layers = [{"material": {"texture": "grass"}}, {"material": {"texture": "rock"}, "min_slope": 30}]
    yield sixteenfold("4097x4097 terrain", lambda side: [{
        "type": "terrain", "size": side, "height": 120, "position": [0, -80, 0], "layers": layers,
        "noise": {"resolution": side + 1, "feature_size": 400},
        "edits": [{"at": [0, 0], "radius": 5, "falloff": 150, "height": 80}]}], 4096)
    yield sixteenfold("a million blades", lambda side: [
        {"type": "plane", "name": "lawn", "size": side}, {"type": "grass", "on": "lawn", "density": 1e6 / 80**2}], 80)
