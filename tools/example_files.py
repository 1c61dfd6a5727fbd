"""Generates the pictures and the model that the scenes in examples/files read.

Usage: example_files.py DIORAMA
"""
import json
import math
import struct
import subprocess
import sys
import zlib
from pathlib import Path
from typing import Callable

ROOT = Path(__file__).resolve().parents[1]
FOLDER = ROOT / "examples/files"
GREY, RGB = 0, 2  # PNG's colour types.

# Each face's direction and its picture's up. As in three.js, px is seen toward -X.
FACES = {"px": ((-1, 0, 0), (0, 1, 0)), "nx": ((1, 0, 0), (0, 1, 0)),
         "py": ((0, 1, 0), (0, 0, -1)), "ny": ((0, -1, 0), (0, 0, 1)),
         "pz": ((0, 0, 1), (0, 1, 0)), "nz": ((0, 0, -1), (0, 1, 0))}


def write_png(name: str, side: int, bits: int, color_type: int, pixel: Callable[[float, float], bytes]) -> None:
    """`pixel` takes x and z, each from -1 to 1. The first pixel is at -1, -1."""
    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    places = [2 * i / (side - 1) - 1 for i in range(side)]
    rows = b"".join(b"\0" + b"".join(pixel(x, z) for x in places) for z in places)
    header = struct.pack(">IIBBBBB", side, side, bits, color_type, 0, 0, 0)
    (FOLDER / name).write_bytes(b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(rows, 9))
                                + chunk(b"IEND", b""))


def volcano(x: float, z: float) -> bytes:
    """A cone with a crater, and gullies down its sides."""
    radius, angle = math.hypot(x, z), math.atan2(z, x)
    gullies = sum(abs(math.sin(count * angle + 2 * math.sin(count * radius + count))) / count for count in (3, 7, 13))
    cone = math.exp(-3.2 * radius) * max(1 - radius ** 4, 0) * (1.75 + 1.6 * gullies * min(3 * radius, 1))
    crater = 1.3 * math.exp(-(radius / 0.15) ** 2)
    return struct.pack(">H", round(65535 * min(max(0.8 * (cone - crater), 0), 1)))


def whirlpool(x: float, z: float) -> bytes:
    """Water that circles the middle, fastest a third of the way out. Mid-grey is still."""
    turn = 3 * math.exp(0.5 - 4.5 * (x * x + z * z))
    return bytes([round(127.5 * (1 - turn * z)), round(127.5 * (1 + turn * x)), 0])


def draw_sky_box(diorama: str) -> None:
    """The lagoon, as it is seen from the middle of its water."""
    eye = (0, 2.5, -22)
    for name, (direction, up) in FACES.items():
        camera = {"position": eye, "target": [a + b for a, b in zip(eye, direction)], "up": up, "fov": 90}
        subprocess.run([diorama, "render", "lagoon", "-D", "camera=" + json.dumps(camera), "-D", "post.vignette=0",
                        "--quality", "high", "--size", "448x448", "-o", FOLDER / f"sky-{name}.webp"], check=True)


def main() -> None:
    write_png("volcano.png", 193, 16, GREY, volcano)
    write_png("whirlpool.png", 64, 8, RGB, whirlpool)
    draw_sky_box(sys.argv[1])
    subprocess.run([sys.argv[1], "export", ROOT / "worlds/parts/car.json", "-o", FOLDER / "car.glb"], check=True)


if __name__ == "__main__":
    main()
