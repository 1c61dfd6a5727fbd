#!/usr/bin/python3
"""Measure Diorama and its peers one after another, and print the ratios. `make bench` sets up and starts this.

The peers need a display, so run it under xvfb-run. Workloads and pictures are left in build/peers.
"""
import argparse
import functools
import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

import make_large_model
import make_yard

BENCH = Path(__file__).resolve().parent
DIORAMA = BENCH.parent / "build/diorama"
WORK = BENCH.parent / "build/peers"
DATA = BENCH.parent.parent / "shared/data"
NODE_PACKAGES = ["three@0.187.0", "playwright-core@1"]
FRAMES = 16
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


@functools.cache
def yard_folder() -> Path:
    make_yard.main(WORK / "yard")
    return WORK / "yard"


def yard_scene(name: str) -> Path:
    return yard_folder() / f"{name}.json"


def picture(scene: str, program: str) -> Path:
    return WORK / f"{scene}-{program}.png"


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


class ProcessCost(NamedTuple):
    cold_ms: float
    warm_ms: float
    peak_mib: float


def process_cost(command: Command) -> ProcessCost:
    """Medians of pairs of runs, where the first starts with an empty shader cache and fills it for the second."""
    times, peaks = [], []
    for _ in range(PROCESS_RUNS):
        with tempfile.TemporaryDirectory() as cache:
            for _ in ("cold", "warm"):
                start = time.perf_counter()
                # A child of this process would start its count of memory from Python's.
                run(["time", "--format=%M", "--output=peak.txt", *command],
                    {"MESA_SHADER_CACHE_DIR": cache, "XDG_CACHE_HOME": cache})
                times.append(1000 * (time.perf_counter() - start))
            peaks.append(int((WORK / "peak.txt").read_text()) / 1024)
    return ProcessCost(statistics.median(times[0::2]), statistics.median(times[1::2]), statistics.median(peaks))


def against_f3d(model: Path, panorama: Path) -> Iterator[str]:
    for path in (model, panorama):
        if not path.is_file():
            raise Skipped(f"{path} is absent")
    ours = process_cost([DIORAMA, "render", model, "--env", panorama, "--size", "1024x1024",
                         "-o", picture(model.stem, "diorama")])
    theirs = process_cost(["f3d", model, "--dry-run", f"--hdri={panorama}", "--tone-mapping", "--resolution=1024,1024",
                           f"--output={picture(model.stem, 'f3d')}"])
    yield compare("process, warm cache", ours.warm_ms, "F3D", theirs.warm_ms)
    yield compare("process, cold cache", ours.cold_ms, "F3D", theirs.cold_ms)
    yield compare("peak memory", ours.peak_mib, "F3D", theirs.peak_mib, "MiB")


def reference_scenes() -> Iterator[str]:
    sizes = DATA / "reference/pictures.json"
    if not sizes.is_file():
        raise Skipped(f"{sizes} is absent")
    distances = {}
    for name, entry in json.loads(sizes.read_text()).items():
        run([DIORAMA, "render", sizes.with_name(f"{name}.json"), "--size", "{}x{}".format(*entry["size"]),
             "--quality", "high", "-o", picture(name, "diorama")])
        distances[name] = distance(picture(name, "diorama"), sizes.with_name(f"{name}.png"))
    worst = max(distances, key=distances.__getitem__)
    yield (f"{len(distances)} glTF scenes lie a median of {statistics.median(distances.values()):.1f} from three.js's "
           f"pictures, and at most {distances[worst]:.1f} ({worst})")


def wider_yard() -> Iterator[str]:
    plain, _ = diorama_frame(yard_scene("yard"))
    wide, details = diorama_frame(yard_scene("yard-10x"))
    yield f"{wide:.1f} ms, {wide / plain:.2f} times the yard's {plain:.1f} ms"
    yield details


def sweep_growth() -> Iterator[str]:
    run(["cmake", "--build", DIORAMA.parent, "--target", "bench_sweep"])
    for shape, (coarse, fine) in json.loads(run([DIORAMA.parent / "bench/bench_sweep"])).items():
        yield compare(shape, coarse, "10x the triangles", fine, "us")


def particle_step() -> Iterator[str]:
    run(["cmake", "--build", DIORAMA.parent, "--target", "bench_particle_step", "bench_particle_step_scalar"])
    ours = json.loads(run([DIORAMA.parent / "bench/bench_particle_step"]))
    scalar = json.loads(run([DIORAMA.parent / "bench/bench_particle_step_scalar"], {"DIORAMA_THREADS": "1"}))
    if ours["hash"] != scalar["hash"]:
        raise Failed("the scalar build reached another state")
    yield compare("a million, one step", ours["million_ms"], "scalar, one thread", scalar["million_ms"])
    yield f"ten times the particles take {ours['million_ms'] / ours['tenth_ms']:.1f} times as long"
    yield f"heap {ours['minute_1_mib']:.2f} MiB after one minute, {ours['minute_10_mib']:.2f} MiB after ten"


def fly_through(name: str, *options: str) -> Iterator[str]:
    tour = [json.loads(run([DIORAMA, "bench", name, "--json", "--camera", "tour", "--frames", "0:6", "--time", start,
                            *options])) for start in ("10", "20", "30")]
    yield compare("fly-through", statistics.median(part["median_ms"] for part in tour), "Godot's yard",
                  godot_frame("yard"))
    yield f"slowest frame of the fly-through {max(part['slowest_ms'] for part in tour):.1f} ms"


def world(name: str, *moments: str) -> Iterator[str]:
    """Its opening view, also at later times, then its fly-through; the same small and `low`; its first picture."""
    godot_frame.cache_clear()  # A shared machine's speed drifts within minutes.
    for options in ([], ["--size", "640x360", "--quality", "low"]):
        yield " ".join(options) or "as it is"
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


def ocean_transforms() -> Iterator[str]:
    run(["cmake", "--build", DIORAMA.parent, "--target", "bench_ocean_fft"])
    report = json.loads(run([DIORAMA.parent / "bench/bench_ocean_fft"]))
    yield compare("256x256 transforms", 1000 * report["diorama_ms"], "FFTW", 1000 * report["fftw_ms"], "us")


class RenderCost(NamedTuple):
    ms: float
    peak_mib: float


def render_cost(*arguments: str | Path, cache: str | None = None) -> RenderCost:
    start = time.perf_counter()
    run(["time", "--format=%M", "--output=peak.txt", DIORAMA, "render", *arguments],
        {"MESA_SHADER_CACHE_DIR": cache} if cache else None)
    return RenderCost(1000 * (time.perf_counter() - start), int((WORK / "peak.txt").read_text()) / 1024)


def sequences(name: str = "island", size: str = "1280x720", frames: int = 60, models: int = 200) -> Iterator[str]:
    """A frame's cost is the difference between two lengths, which leaves out starting up."""
    (WORK / "sequence").mkdir(exist_ok=True)
    scene = [name, "--size", size]
    drawing = json.loads(run([DIORAMA, "bench", *scene, "--json", "--frames", f"0:{frames}"]))["median_ms"]
    for output in ("{frame}.jpg", "film.mp4", "film.webm"):
        short, long = (render_cost(*scene, "--frames", f"0:{count}", "-o", f"sequence/{output}").ms
                       for count in (2, 2 + frames))
        each = (long - short) / frames
        yield f"{Path(output).suffix}: {each:.1f} ms a frame, {each / drawing:.2f}x bench's {drawing:.1f} ms"
    first, late = (render_cost(*scene, "--frames", span, "-o", "sequence/one.jpg").ms for span in ("0:1", "3000:3001"))
    yield f"frame 0 alone takes {first:.0f} ms, and frame 3000 alone {late:.0f} ms"
    small = ["--size", "160x90", "--quality", "low", "-o", "sequence/{name}-{frame}.jpg"]
    few, many = (render_cost(name, "--frames", f"0:{count}", *small).peak_mib for count in (models // 2, 5 * models))
    yield f"peak {few:.0f} MiB over {models // 2} frames, {many:.0f} MiB over {5 * models}"
    paths = [WORK / f"sequence/model-{i}.glb" for i in range(models)]
    ball = WORK / "sequence/ball.json"
    ball.write_text(json.dumps({"objects": [{"type": "sphere", "material": {"texture": "rock"}}]}))
    for seed, path in enumerate(paths):
        run([DIORAMA, "export", ball, "-D", f"seed={seed}", "-D", f"objects.0.radius={1 + seed}", "-o", path])
    few, many = (render_cost(*paths[:count], *small).peak_mib for count in (models // 10, models))
    yield f"peak {few:.0f} MiB over {models // 10} models, {many:.0f} MiB over {models}"


class ReadingCost(NamedTuple):
    ms: float
    processor_ms: float
    peak_mib: float


def reading_cost(command: Command, triangles: int) -> ReadingCost:
    """Medians. The command must print the number of triangles."""
    costs = []
    for _ in range(PROCESS_RUNS):
        before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
        printed = run(["time", "--format=%M", "--output=peak.txt", *command])
        seconds, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
        if str(triangles) not in printed.split():
            raise Failed(f"{command[0]} did not find {triangles} triangles")
        costs.append((1000 * seconds, 1000 * (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime),
                      int((WORK / "peak.txt").read_text()) / 1024))
    return ReadingCost(*map(statistics.median, zip(*costs)))


def loading() -> Iterator[str]:
    for millions in (1, 10):
        with tempfile.TemporaryDirectory(dir=WORK) as folder:
            glb, obj, triangles = Path(folder, "ring.glb"), Path(folder, "ring.obj"), millions * 1_000_000
            glb.write_bytes(make_large_model.ring(1000, triangles // 2000))
            run([DIORAMA, "export", glb, "-o", obj])
            for path in (glb, obj):
                ours = reading_cost([DIORAMA, "info", path], triangles)
                theirs = reading_cost(["assimp", "info", path, "-r"], triangles)
                yield f"{millions} million triangles, {path.suffix}, {path.stat().st_size / 2**20:.0f} MiB"
                yield compare("process", ours.ms, "assimp info -r", theirs.ms)
                yield compare("processor time", ours.processor_ms, "assimp info -r", theirs.processor_ms)
                yield compare("peak memory", ours.peak_mib, "assimp info -r", theirs.peak_mib, "MiB")


ROWS: dict[str, Callable[[], Iterator[str]]] = {
    "yard": lambda: against_both_engines("yard"),
    "lights-128": lambda: against_both_engines("lights-128"),
    "lights-1280": lambda: against_godot(yard_scene("lights-1280"), "lights-128"),
    "yard-10x": wider_yard,
    "island": lambda: world("island"),
    "cabin": lambda: world("cabin"),
    "lagoon": lambda: world("lagoon"),
    "fireflies": lambda: world("fireflies", "60"),
    "race": lambda: world("race"),
    "grounds": large_grounds,
    "ocean": ocean_transforms,
    "sweep": sweep_growth,
    "particles": particle_step,
    "sequences": sequences,
    "loading": loading,
    "references": reference_scenes,
    "bottle": lambda: against_f3d(DATA / "gltf/WaterBottle/glTF/WaterBottle.gltf", DATA / "hdr/venice_sunset_1k.hdr"),
}


def rows_named(word: str) -> list[str]:
    names = [word] if word in ROWS else [name for name in ROWS if word in name]
    if not names:
        raise argparse.ArgumentTypeError(f"no row is named like '{word}'")
    return names


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", type=rows_named, help=f"names, or parts of them: {', '.join(ROWS)}")
    chosen = parser.parse_args().rows or [ROWS]
    WORK.mkdir(parents=True, exist_ok=True)
    print(f"Diorama, then the peer, then the peer's figure over Diorama's. {os.cpu_count()} cores.")
    status = 0
    for name in dict.fromkeys(name for names in chosen for name in names):
        print(f"\n{name}", flush=True)
        try:
            for line in ROWS[name]():
                print(f"  {line}", flush=True)
        except Skipped as reason:
            print(f"  skipped: {reason}")
        except Failed as reason:
            print(f"  failed: {reason}")
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
