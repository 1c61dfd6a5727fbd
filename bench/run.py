#!/usr/bin/python3
"""Measure Diorama and its peers one after another, and print the ratios. `make bench` sets up and starts this.

The peers need a display, so run it under xvfb-run. Workloads and pictures are left in build/peers.
"""
import argparse
import os
import sys
from collections.abc import Callable, Iterator

from frames import against_both_engines, against_godot, frame_split, large_grounds, wider_yard, world, yard_scene
from harness import DATA, WORK, Failed, Skipped
from kernels import ocean_transforms, particle_step, sweep_growth
from processes import against_f3d, loading, reference_scenes, sequences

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
    "split": lambda: (line for name in ("island", "cabin", "lagoon", "fireflies", "race")
                      for line in frame_split(name)),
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
