"""The rows that time one routine, each through a small program of this folder."""
import json
from collections.abc import Iterator

from harness import DIORAMA, Failed, compare, run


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


def ocean_transforms() -> Iterator[str]:
    run(["cmake", "--build", DIORAMA.parent, "--target", "bench_ocean_fft"])
    report = json.loads(run([DIORAMA.parent / "bench/bench_ocean_fft"]))
    yield compare("256x256 transforms", 1000 * report["diorama_ms"], "FFTW", 1000 * report["fftw_ms"], "us")


def live_scene() -> Iterator[str]:
    run(["cmake", "--build", DIORAMA.parent, "--target", "bench_live_scene"])
    yield from run([DIORAMA.parent / "bench/bench_live_scene"]).splitlines()
