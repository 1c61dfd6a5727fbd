"""Draws training samples with Diorama's Python package or with pyrender, and prints what they cost as JSON.

Each has eight copies of a model, posed at random over a floor under a shadowing sun, as colour, depth and instance
masks. Both sides get the same poses.

Usage: duck_samples.py diorama|diorama-labels|pyrender MODEL COUNT WIDTH PICTURE
"""
import json
import os
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

COPIES, WARM_UP, FOV, FLOOR, GREY, AMBIENT, SUN = 8, 3, 45, 12, 0.5, 0.3, 2.5
Array = Any
Draw = Callable[[list[Array]], tuple[Array, Array, Array]]


def looking_at_origin(position: list[float]) -> Array:
    """Down its own -Z."""
    back = np.array(position) / np.linalg.norm(position)
    right = np.cross([0, 1, 0], back)
    right /= np.linalg.norm(right)
    pose = np.eye(4)
    pose[:3] = np.transpose([right, np.cross(back, right), back, np.array(position)])
    return pose


CAMERA_POSE, SUN_POSE = looking_at_origin([0, 5, 7]), looking_at_origin([-2, 4, 2])


def random_pose(rng: np.random.Generator) -> Array:
    rotation, triangle = np.linalg.qr(rng.normal(size=(3, 3)))
    rotation *= np.sign(np.diag(triangle))
    pose = np.eye(4)
    pose[:3, :3], pose[:3, 3] = rotation * np.linalg.det(rotation), rng.uniform([-2.5, 1, -2.5], [2.5, 1.5, 2])
    return pose


def with_diorama(model: str, size: tuple[int, int], labels: bool) -> Draw:
    import diorama

    scene = diorama.Scene({
        "environment": {"color": AMBIENT}, "camera": {"position": CAMERA_POSE[:3, 3], "target": [0, 0, 0], "fov": FOV},
        "objects": [{"type": "sun", "direction": -SUN_POSE[:3, 2], "intensity": SUN},
                    {"type": "plane", "size": FLOOR, "material": {"base_color": GREY, "roughness": 1}}]})
    copies, renderer = [scene.add({"file": model}) for _ in range(COPIES)], diorama.Renderer()

    def draw(poses: list[Array]) -> tuple[Array, Array, Array]:
        for copy, pose in zip(copies, poses):
            copy.matrix = pose
        frame = renderer.render(scene, size, ["color", "depth", "instance"], labels=labels)
        if labels and not frame.labels["instances"]:
            sys.exit("nothing shows")
        return frame["color"], frame["depth"], frame["instance"] > copies[0].id - 1

    return draw


def with_pyrender(model: str, size: tuple[int, int]) -> Draw:
    import pyrender
    import trimesh

    scene = pyrender.Scene(ambient_light=[AMBIENT] * 3, bg_color=[0.55] * 3)
    scene.add(pyrender.PerspectiveCamera(np.radians(FOV), znear=0.1, zfar=50), pose=CAMERA_POSE)
    scene.add(pyrender.DirectionalLight(intensity=SUN), pose=SUN_POSE)
    floor = trimesh.Trimesh(FLOOR / 2 * np.array([[-1, 0, -1], [-1, 0, 1], [1, 0, 1], [1, 0, -1]]),
                            [[0, 1, 2], [0, 2, 3]])
    grey = pyrender.MetallicRoughnessMaterial(baseColorFactor=[GREY] * 3 + [1.0], metallicFactor=0)
    masks = {scene.add(pyrender.Mesh.from_trimesh(floor, grey)): (1, 0, 0)}
    mesh = pyrender.Mesh.from_trimesh(trimesh.load(model).dump())
    copies, renderer = [scene.add(mesh) for _ in range(COPIES)], pyrender.OffscreenRenderer(*size)
    masks.update({copy: (2 + i, 0, 0) for i, copy in enumerate(copies)})

    def draw(poses: list[Array]) -> tuple[Array, Array, Array]:
        for copy, pose in zip(copies, poses):
            scene.set_pose(copy, pose)
        color, depth = renderer.render(scene, pyrender.RenderFlags.SHADOWS_DIRECTIONAL)
        mask = renderer.render(scene, pyrender.RenderFlags.SEG, masks)[0][..., 0]
        return color, depth, (mask > 1) & (mask < 2 + COPIES)

    return draw


def resident_mib() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 2**20


def main(side: str, model: str, count: str, width: str, picture: str) -> None:
    size, rng = (int(width), int(width) * 3 // 4), np.random.default_rng(0)
    draw = with_pyrender(model, size) if side == "pyrender" else with_diorama(model, size, side == "diorama-labels")
    processor, wall, memory = [], [], []
    for index in range(-WARM_UP, int(count)):
        poses = [random_pose(rng) for _ in range(COPIES)]
        start = time.process_time(), time.perf_counter()
        color, _, copies = draw(poses)
        processor.append(time.process_time() - start[0])
        wall.append(time.perf_counter() - start[1])
        if index in (int(count) // 10, int(count) - 1):
            memory.append(resident_mib())
    Image.fromarray(color).save(picture)
    print(json.dumps({"processor_ms": 1000 * statistics.median(processor[WARM_UP:]),
                      "wall_ms": 1000 * statistics.median(wall[WARM_UP:]),
                      "early_mib": memory[0], "last_mib": memory[-1], "model_pixels": int(copies.sum())}))


if __name__ == "__main__":
    main(*sys.argv[1:])
