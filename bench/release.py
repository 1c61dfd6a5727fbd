"""The rows that compare this build with the released one. Both draw the released worlds."""
import functools
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import BENCH, DIORAMA, SETTLED, WORK, Failed, Skipped
from harness import compare, distance, frame_count, frame_times, picture, render_cost, run, worlds

RELEASE = "75672d28979bbbc9d24c46e650324bccb7526eff"
PEER = RELEASE[:7]
SOURCE = WORK / PEER


def released_program() -> Path:
    """Built once, from git's history. No row needs its window or its Draco, which do not build on Debian 13."""
    program = SOURCE / "build/diorama"
    if program.is_file():
        return program
    try:
        run(["git", "-C", BENCH.parent, "archive", f"--output={WORK}/released.tar", f"--prefix={PEER}/", RELEASE])
    except Failed as fault:
        raise Skipped(f"commit {PEER} is not in this clone; if it is shallow, run `git fetch --unshallow`") from fault
    shutil.rmtree(SOURCE, ignore_errors=True)
    run(["tar", "--extract", "--file=released.tar"])
    run(["cmake", "-S", SOURCE, "--preset", "default", "-DDIORAMA_WINDOW=OFF", "-DDIORAMA_DRACO=OFF"])
    run(["cmake", "--build", program.parent, "--target", "diorama_program"])
    return program


def released_world(name: str) -> Path:
    released_program()
    return SOURCE / "worlds" / name / "scene.json"


def released_frame(name: str) -> float:
    return frame_times(released_world(name), program=released_program()).median_ms


@functools.cache
def draw_with_both(name: str) -> tuple[float, float]:
    """Returns this build's peak memory and the release's, in MiB. Compiling shaders would add to them, so each
    program draws twice."""
    builds = {"diorama": DIORAMA, PEER: released_program()}
    ours, theirs = (min(render_cost(released_world(name), "-o", picture(name, label), program=program).peak_mib
                        for _ in range(2)) for label, program in builds.items())
    return ours, theirs


def released_worlds() -> Iterator[str]:
    for name in worlds():
        theirs, ours = released_frame(name), frame_times(released_world(name))
        draw_with_both(name)
        apart = distance(picture(name, "diorama"), picture(name, PEER))
        yield f"{compare(name, ours.median_ms, PEER, theirs)}  at distance {apart:.2f}"
        yield f"    {ours.details}"


def todays_worlds() -> Iterator[str]:
    yield f"each build draws its own worlds, so {PEER} may have less to do"
    for name in worlds():
        theirs, ours = released_frame(name), frame_times(name, *SETTLED)
        yield compare(name, ours.median_ms, PEER, theirs)
        yield f"    {ours.details}"


def antialiasing() -> Iterator[str]:
    for name in worlds():
        fxaa, msaa = (frame_times(name, *SETTLED, "-D", f"post.antialias={kind}", frames=frame_count() // 2).median_ms
                      for kind in ("fxaa", "msaa"))
        yield compare(f"{name} with FXAA", fxaa, "with MSAA", msaa)
    for name in ("island", "race"):  # The release takes seconds for each frame.
        ours, theirs = (frame_times(released_world(name), "--quality", "high", program=program, frames=1).median_ms
                        for program in (DIORAMA, released_program()))
        yield compare(f"{name} at high", ours, PEER, theirs)


def first_pictures() -> Iterator[str]:
    def cold_ms(name: str, program: Path) -> float:
        with tempfile.TemporaryDirectory() as cache:
            return render_cost(released_world(name), "-o", picture(name, "first"), program=program, cache=cache).ms

    yield "the whole process, with empty caches"
    for name in worlds():
        yield compare(name, cold_ms(name, DIORAMA), PEER, cold_ms(name, released_program()))


def peak_memory() -> Iterator[str]:
    for name in worlds():
        ours, theirs = draw_with_both(name)
        yield f"{compare(name, ours, PEER, theirs, 'MiB')}  so it takes {ours / theirs:.2f} as much"
