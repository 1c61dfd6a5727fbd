"""The rows that measure whole runs: reference pictures, sequences, and loading."""
import json
import resource
import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import make_large_model
from harness import DIORAMA, PROCESS_RUNS, WORK, Command, Failed
from harness import compare, distance, find_public, picture, render_cost, run


def reference_scenes() -> Iterator[str]:
    sizes = find_public("reference/pictures.json")
    distances = {}
    for name, entry in json.loads(sizes.read_text()).items():
        run([DIORAMA, "render", sizes.with_name(f"{name}.json"), "--size", "{}x{}".format(*entry["size"]),
             "--quality", "high", "-o", picture(name, "diorama")])
        distances[name] = distance(picture(name, "diorama"), sizes.with_name(f"{name}.png"))
    worst = max(distances, key=distances.__getitem__)
    yield (f"{len(distances)} glTF scenes lie a median of {statistics.median(distances.values()):.1f} from three.js's "
           f"pictures, and at most {distances[worst]:.1f} ({worst})")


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
    return ReadingCost(*(statistics.median(cost[column] for cost in costs) for column in range(3)))


def loading() -> Iterator[str]:
    for millions in (1, 10):
        with tempfile.TemporaryDirectory(dir=WORK) as folder:
            glb, obj, triangles = Path(folder, "ring.glb"), Path(folder, "ring.obj"), millions * 1_000_000
            glb.write_bytes(make_large_model.ring(1000, triangles // 2000))
            run([DIORAMA, "export", glb, "-o", obj])
            ply, stl = glb.with_suffix(".ply"), glb.with_suffix(".stl")
            ply.write_bytes(make_large_model.ring_as_ply(1000, triangles // 2000))
            stl.write_bytes(make_large_model.ring_as_stl(1000, triangles // 2000))
            for path in (glb, obj, ply, stl):
                ours = reading_cost([DIORAMA, "info", path], triangles)
                theirs = reading_cost(["assimp", "info", path, "-r"], triangles)
                yield f"{millions} million triangles, {path.suffix}, {path.stat().st_size / 2**20:.0f} MiB"
                yield compare("process", ours.ms, "assimp info -r", theirs.ms)
                yield compare("processor time", ours.processor_ms, "assimp info -r", theirs.processor_ms)
                yield compare("peak memory", ours.peak_mib, "assimp info -r", theirs.peak_mib, "MiB")
