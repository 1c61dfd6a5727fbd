#!/usr/bin/python3
"""Write the benchmark workloads into a folder: make_yard.py FOLDER [SEED].

yard.glb holds a textured ground, walls and 400 props (about a million triangles).
yard.json lights it with sky.hdr and a shadow-casting sun while the camera circles it;
lights-N.json is the same yard at night with N moving point lights;
yard-10x.json has ten times the props on ten times the area.
"""
import io
import json
import struct
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

SECONDS = 4

Array = NDArray[Any]
Curve = Callable[[Array], Any]
Patch = Callable[[Array, Array], tuple[Array, Array, Array]]
Mesh = tuple[Array, Array, Array, Array]
Json = dict[str, Any]


def surface(point: Patch, columns: int, rows: int, repeat: float) -> Mesh:
    """Tessellate point(u, v) over the unit square into positions, normals, UVs and indices."""
    def at(a: Array, b: Array) -> Array:
        return np.stack(np.broadcast_arrays(*point(a, b)), -1)

    u, v = np.meshgrid(np.linspace(0, 1, columns + 1), np.linspace(1e-3, 1 - 1e-3, rows + 1))
    normal = np.cross(at(u + 1e-4, v) - at(u - 1e-4, v), at(u, v + 1e-4) - at(u, v - 1e-4))
    normal /= np.linalg.norm(normal, axis=-1, keepdims=True)
    a = (np.arange(rows)[:, None] * (columns + 1) + np.arange(columns)).ravel()
    b = a + columns + 1
    indices = np.stack([a, a + 1, b, a + 1, b + 1, b], -1)
    return at(u, v).reshape(-1, 3), normal.reshape(-1, 3), np.stack([u, v], -1).reshape(-1, 2) * repeat, indices


def lathe(radius: Curve, height: Curve) -> Patch:
    turn = 2 * np.pi
    return lambda u, v: (radius(v) * np.cos(turn * u), height(v), -radius(v) * np.sin(turn * u))


def ground(u: Array, v: Array) -> tuple[Array, Array, Array]:
    return 120 * u - 60, 0 * u, 60 - 120 * v


def shapes() -> list[Mesh]:
    pi = np.pi
    ball = lathe(lambda v: 0.7 * np.sin(pi * v), lambda v: 0.7 - 0.7 * np.cos(pi * v))
    ring = lathe(lambda v: 0.6 + 0.25 * np.cos(2 * pi * v), lambda v: 0.25 + 0.25 * np.sin(2 * pi * v))
    vase = lathe(lambda v: np.sin(pi * v) * (0.45 + 0.15 * np.sin(12 * v)), lambda v: 1.2 - 1.2 * np.cos(pi * v))
    wall = lathe(lambda v: np.sin(pi * v), lambda v: 0.3 - 0.7 * np.cos(pi * v))
    return [surface(s, 48, 26, 2) for s in (ball, ring, vase)] + [surface(wall, 32, 16, 4), surface(ground, 8, 8, 30)]


def maps(rng: np.random.Generator, tint: Array) -> Iterator[bytes]:
    """Base colour, normal and occlusion-roughness-metal maps as PNG files."""
    frequency = np.hypot(*np.meshgrid(np.fft.fftfreq(512, 1), np.fft.fftfreq(512, 1))) + 0.01
    height = np.fft.ifft2(np.fft.fft2(rng.normal(size=(512, 512))) / frequency**2).real
    height = (height - height.min()) / np.ptp(height)
    normal = np.dstack([*(-12 * g for g in np.gradient(height)[::-1]), np.ones_like(height)])
    normal /= np.linalg.norm(normal, axis=-1, keepdims=True)
    one = np.ones_like(height)
    colour = (0.55 + 0.45 * height[..., None]) * tint
    for pixels in (colour, normal / 2 + 0.5, np.dstack([one, 0.3 + 0.6 * height, one])):
        file = io.BytesIO()
        Image.fromarray((pixels * 255).astype(np.uint8)).save(file, "PNG")
        yield file.getvalue()


def glb(gltf: Json, blob: bytes) -> bytes:
    text = json.dumps(gltf).encode()
    text += b" " * (-len(text) % 4)
    return (struct.pack("<4sII", b"glTF", 2, 28 + len(text) + len(blob))
            + struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(blob), b"BIN\0") + blob)


def yard(rng: np.random.Generator, times: int = 1) -> bytes:
    """With `times`, so many times the props and walls stand on so many times the area."""
    blob = bytearray()
    gltf: Json = {k: [] for k in ("bufferViews", "accessors", "images", "textures", "materials", "meshes", "nodes")}

    def add(kind: str, item: Json) -> int:
        gltf[kind].append(item)
        return len(gltf[kind]) - 1

    def view(data: bytes) -> int:
        index = add("bufferViews", {"buffer": 0, "byteOffset": len(blob), "byteLength": len(data)})
        blob.extend(data + b"\0" * (-len(data) % 4))
        return index

    def vectors(values: Array) -> int:
        values = values.astype("<f4")
        return add("accessors", {"bufferView": view(values.tobytes()), "componentType": 5126, "count": len(values),
                                 "type": f"VEC{values.shape[1]}",
                                 "min": values.min(0).tolist(), "max": values.max(0).tolist()})

    def texture(png: bytes) -> Json:
        source = add("images", {"bufferView": view(png), "mimeType": "image/png"})
        return {"index": add("textures", {"sampler": 0, "source": source})}

    tints = [(0.9, 0.4, 0.3), (1.0, 0.85, 0.5), (0.4, 0.6, 0.9), (0.8, 0.8, 0.75), (0.6, 0.65, 0.55)]
    for kind, (positions, normals, uvs, indices) in enumerate(shapes()):
        colour, normal, orm = map(texture, maps(rng, np.array(tints[kind])))
        material = add("materials", {"normalTexture": normal, "pbrMetallicRoughness": {
            "baseColorTexture": colour, "metallicRoughnessTexture": orm, "metallicFactor": float(kind == 1)}})
        index = add("accessors", {"bufferView": view(indices.astype("<u2").tobytes()), "componentType": 5123,
                                  "count": indices.size, "type": "SCALAR"})
        add("meshes", {"primitives": [{"material": material, "indices": index, "attributes": {
            "POSITION": vectors(positions), "NORMAL": vectors(normals), "TEXCOORD_0": vectors(uvs)}}]})
    wider = times**0.5
    add("nodes", {"mesh": 4} if times == 1 else {"mesh": 4, "scale": [wider, 1, wider]})
    columns = round(20 * wider)
    for cell in range(400 * times):
        x, z = (np.array(divmod(cell, columns)) - (columns - 1) / 2) * 3 + rng.uniform(-0.6, 0.6, 2)
        add("nodes", {"mesh": int(rng.integers(3)), "translation": [x, 0, z]})
    for _ in range(12 * times):
        x, z = rng.uniform(-16, 16, 2) * wider
        add("nodes", {"mesh": 3, "translation": [x, 0, z], "scale": [2.5, rng.uniform(3, 6), 0.5]})
    gltf.update(asset={"version": "2.0"}, scene=0, scenes=[{"nodes": list(range(len(gltf["nodes"])))}],
                samplers=[{"magFilter": 9729, "minFilter": 9987}], buffers=[{"byteLength": len(blob)}])
    return glb(gltf, bytes(blob))


def sky() -> bytes:
    up = np.cos(np.linspace(0, np.pi, 256))[:, None, None]
    colour = np.where(up > 0, (1 - up) ** 3 * np.array([0.5, 0.4, 0.2]) + [0.2, 0.3, 0.6], [0.15, 0.13, 0.1])
    row = np.concatenate([colour * 256, np.full((256, 1, 1), 128)], -1).astype(np.uint8)
    return b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 256 +X 512\n" + np.repeat(row, 512, 1).tobytes()


def circle(centre: Array, radius: float, phase: float, turns: float) -> Json:
    times = np.linspace(0, SECONDS, 17)
    angles = phase + 2 * np.pi * turns * times / SECONDS
    points = [centre + radius * np.array([np.cos(a), 0, np.sin(a)]) for a in angles]
    return {"keys": [[t, np.round(point, 3).tolist()] for t, point in zip(times, points)]}


def scene(lights: list[Json], environment: float, model: str = "yard.glb") -> str:
    return json.dumps({
        "version": 1,
        "environment": {"image": "sky.hdr", "intensity": environment},
        "camera": {"position": circle(np.array([0, 6, 0]), 24, 0.5, 0.25), "target": [0, 0, 0],
                   "fov": 50, "near": 0.1, "far": 200},
        "post": {"tonemap": "aces", "antialias": "none"},
        "objects": [{"type": "model", "file": model}, *lights]})


def main(folder: Path, seed: int = 1) -> None:
    rng = np.random.default_rng(seed)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "yard.glb").write_bytes(yard(rng))
    (folder / "sky.hdr").write_bytes(sky())
    sun = {"type": "sun", "direction": [0.4, -0.6, -0.6], "intensity": 3, "shadow": "pcf"}
    (folder / "yard.json").write_text(scene([sun], 1))
    lamps = [{"type": "point_light", "color": rng.uniform(0.2, 1, 3).round(2).tolist(), "intensity": 6, "range": 4,
              "position": circle(rng.uniform([-30, 1, -30], [30, 2, 30]), 1, rng.uniform(0, 7), 1)}
             for _ in range(1280)]
    for count in (128, 1280):
        (folder / f"lights-{count}.json").write_text(scene(lamps[:count], 0.05))
    (folder / "yard-10x.glb").write_bytes(yard(np.random.default_rng(seed), 10))
    (folder / "yard-10x.json").write_text(scene([sun], 1, "yard-10x.glb"))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(Path(sys.argv[1]), *map(int, sys.argv[2:]))
