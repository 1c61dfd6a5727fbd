#!/usr/bin/python3
"""Measure Diorama and its peers one after another, and print the ratios. `make bench` sets up and starts this.

The peers need a display, so run it under xvfb-run. Workloads and pictures are left in build/peers.
"""
import argparse
import os
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import bounced_light
import frames
import path_tracing
import release
import thumbnails
import training_data
from harness import WORK, Failed, Skipped, settings
from kernels import live_scene, ocean_transforms, particle_step, sweep_growth
from processes import loading, reference_scenes, sequences

ROWS: dict[str, Callable[[], Iterator[str]]] = {
    "released-worlds": release.released_worlds,
    "memory": release.peak_memory,
    "first-picture": release.first_pictures,
    "threads": frames.two_threads,
    "yard": lambda: frames.against_both_engines("yard"),
    "full-detail": frames.full_detail,
    "lights-128": lambda: frames.against_both_engines("lights-128"),
    "scan": thumbnails.scan,
    "bottle": thumbnails.bottle,
    "pyrender": training_data.against_pyrender,
    "samples": training_data.memory_over_samples,
    "filament": frames.against_filament,
    "cycles": path_tracing.against_cycles,
    "bounces": bounced_light.worlds_and_rooms,
    "todays-worlds": release.todays_worlds,
    "fly-through": frames.fly_throughs,
    "low": frames.low_quality,
    "antialiasing": release.antialiasing,
    "lights-1280": frames.tenfold_lights,
    "yard-10x": frames.wider_yard,
    "grounds": frames.large_grounds,
    "ocean": ocean_transforms,
    "sweep": sweep_growth,
    "particles": particle_step,
    "live-scene": live_scene,
    "sequences": sequences,
    "loading": loading,
    "references": reference_scenes,
}
GROUPS = {
    "device": ["released-worlds", "memory", "first-picture", "threads", "yard", "lights-128", "scan"],
    "play": ["todays-worlds", "fly-through", "low"],
    "peers": ["yard", "full-detail", "lights-128", "scan", "bottle", "pyrender", "filament", "cycles"],
}


def rows_named(word: str) -> list[str]:
    names = GROUPS.get(word) or ([word] if word in ROWS else [name for name in ROWS if word in name])
    if not names:
        raise argparse.ArgumentTypeError(f"no row is named like '{word}'")
    return names


def folder(text: str) -> Path:
    if not Path(text).is_dir():
        raise argparse.ArgumentTypeError(f"'{text}' is not a folder")
    return Path(text).resolve()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", type=rows_named,
                        help=f"names, or parts of them: {', '.join(ROWS)}; or groups: {', '.join(GROUPS)}")
    parser.add_argument("--models", type=folder, help="a folder to search for public files, such as WaterBottle.gltf")
    parser.add_argument("--quick", action="store_true", help="tiny counts, only to check that the rows work")
    arguments = parser.parse_args()
    chosen, settings.models, settings.quick = arguments.rows or [ROWS], arguments.models, arguments.quick
    WORK.mkdir(parents=True, exist_ok=True)
    print(f"Diorama, then the peer, then the peer's figure over Diorama's. {os.cpu_count()} cores.")
    if settings.quick:
        print("This is a quick check, and its figures mean nothing.")
    status = 0
    for name in dict.fromkeys(name for names in chosen for name in names):
        print(f"\n{name}", flush=True)
        start = time.perf_counter()
        try:
            for line in ROWS[name]():
                print(f"  {line}", flush=True)
        except Skipped as reason:
            print(f"  skipped: {reason}")
        except Failed as reason:
            print(f"  failed: {reason}")
            status = 1
        print(f"  ({time.perf_counter() - start:.0f} s)")
    return status


if __name__ == "__main__":
    sys.exit(main())
