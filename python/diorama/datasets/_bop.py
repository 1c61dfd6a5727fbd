import functools
import tempfile
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _arguments as check
from .._camera import Camera
from .._errors import ArgumentError
from .._frame import Frame
from .._renderer import Renderer
from .._scene import Scene
from ._writer import (
    IMAGE_FORMATS,
    Record,
    Writer,
    classed_instances,
    depth_steps,
    number_classes,
    over_black,
    pinhole,
    write_file,
    write_image,
    write_json,
)

MILLIMETRES = 1000
Mask = NDArray[np.bool_]


class BopWriter(Writer):
    """One scene of a BOP set for 6D pose estimation, from frames with the channels color, depth and instance.

    `models` gives each class its model, as the keys of an object: {"duck": {"file": "duck.glb", "scale": 0.1}}. Their
    ids count from 1 in that order. A pose is rigid, so every instance must have its model's scale. `depth_scale` is
    the millimetres in one step of a depth image.
    """

    def __init__(self, folder: check.FilePath, models: Mapping[str, Mapping[str, Any]], *, split: str = "train",
                 scene_id: int = 0, depth_scale: float = 1, image_format: str = "png") -> None:
        super().__init__(folder)
        if not isinstance(models, Mapping) or not all(isinstance(keys, Mapping) for keys in models.values()):
            raise check.wrong("models", "a dict of objects' keys by class", models)
        check.text("split", split)
        self._ids = number_classes("models", models)
        self._models = {name: dict(keys) for name, keys in models.items()}
        self._depth_scale = check.positive("depth_scale", depth_scale)
        self._suffix = check.choice("image_format", image_format, IMAGE_FORMATS)
        self._scene_folder = self.folder / split / f"{check.integer('scene_id', scene_id, 0):06}"
        self._records /= self._scene_folder.relative_to(self.folder)

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_silhouettes"}

    @functools.cached_property
    def _silhouettes(self) -> "Silhouettes":
        return Silhouettes(self._models)

    def _write_sample(self, index: int, frame: Frame) -> Record:
        camera, folder = pinhole(frame), self._scene_folder
        depth, to_camera = depth_steps(frame["depth"], self._depth_scale), np.array(camera["world_to_camera"])
        poses, infos = [], []
        for number, instance in enumerate(classed_instances(frame, self._ids)):
            name, to_world = instance["class"], np.array(instance["object_to_world"])
            pose = to_camera @ to_world @ self._silhouettes.from_model[name]
            rotation = pose[:3, :3]
            if not np.allclose(rotation.T @ rotation, np.eye(3), atol=1e-3) or np.linalg.det(rotation) < 0:
                raise ArgumentError(f"frame: instance {instance['instance']} of {name!r} is scaled or mirrored "
                                    "against its entry in `models`, and a BOP pose cannot say so")
            visible = frame["instance"] == instance["instance"]
            whole, box, count = self._silhouettes.draw(name, to_world, camera, visible)
            for kind, mask in (("mask", whole), ("mask_visib", visible)):
                write_image(folder / kind / f"{index:06}_{number:06}.png", mask * np.uint8(255))
            poses.append({"cam_R_m2c": rotation.ravel().tolist(), "cam_t_m2c": (MILLIMETRES * pose[:3, 3]).tolist(),
                          "obj_id": self._ids[name]})
            infos.append({"bbox_obj": box, "bbox_visib": instance["box"], "px_count_all": count,
                          "px_count_valid": int(np.count_nonzero(depth[whole])), "px_count_visib": instance["pixels"],
                          "visib_fract": instance["pixels"] / count})
        write_image(folder / f"rgb/{index:06}.{self._suffix}", over_black(frame["color"]))
        write_image(folder / f"depth/{index:06}.png", depth)
        return {"size": frame.size, "scene_gt": poses, "scene_gt_info": infos, "scene_camera": {
            "cam_K": np.ravel(camera["intrinsics"]).tolist(), "depth_scale": self._depth_scale,
            "cam_R_w2c": to_camera[:3, :3].ravel().tolist(), "cam_t_w2c": (MILLIMETRES * to_camera[:3, 3]).tolist()}}

    def _write_index(self, records: dict[int, Record]) -> None:
        for name in ("scene_camera", "scene_gt", "scene_gt_info"):
            write_json(self._scene_folder / f"{name}.json", {index: each[name] for index, each in records.items()})
        if records:
            first = next(iter(records.values()))
            (fx, _, cx, _, fy, cy, *_), (width, height) = first["scene_camera"]["cam_K"], first["size"]
            write_json(self.folder / "camera.json", {"cx": cx, "cy": cy, "depth_scale": self._depth_scale, "fx": fx,
                                                     "fy": fy, "height": height, "width": width})
        write_json(self.folder / "models/models_info.json",
                   {number: _write_model(self.folder / f"models/obj_{number:06}.ply", name, self._models[name])
                    for name, number in self._ids.items()})


class Silhouettes:
    """Draws each model alone, for the amodal masks: what it would cover if nothing hid it."""

    def __init__(self, models: dict[str, dict[str, Any]]) -> None:
        self._lock = threading.Lock()
        self._renderer = Renderer("cpu")
        self._objects = {name: Scene().add(keys) for name, keys in models.items()}
        self.from_model = {name: np.linalg.inv(each.matrix.astype(float)) for name, each in self._objects.items()}

    def draw(self, name: str, to_world: NDArray[np.float64], camera: Record,
             visible: Mask) -> tuple[Mask, list[int], int]:
        """The mask, its box and its area. As in BOP's toolkit, the last two reach a picture's size beyond each edge."""
        (height, width), alone = visible.shape, self._objects[name]

        def with_margin(x: int, y: int) -> Mask:
            intrinsics = np.add(camera["intrinsics"], [[0, 0, x], [0, 0, y], [0, 0, 0]])
            view = Camera(camera["camera_to_world"], intrinsics=intrinsics, size=(width + 2 * x, height + 2 * y))
            mask: Mask = self._renderer.render(alone.scene, channels=["id"], camera=view, labels=False)["id"] > 0
            mask[y:y + height, x:x + width] |= visible  # Rounding may differ at the outline.
            return mask

        with self._lock:
            alone.matrix = to_world
            x, y = (0, 0) if _fits(alone.bounds, camera, width, height) else (width, height)
            mask = with_margin(x, y)
        rows, columns = np.flatnonzero(mask.any(1)).tolist(), np.flatnonzero(mask.any(0)).tolist()
        box = [columns[0] - x, rows[0] - y, columns[-1] - columns[0] + 1, rows[-1] - rows[0] + 1]
        return mask[y:y + height, x:x + width], box, int(np.count_nonzero(mask))


def _fits(bounds: check.Floats | None, camera: Record, width: int, height: int) -> bool:
    if bounds is None:
        return True
    corners = np.stack(np.meshgrid(*bounds.T, [1])).reshape(4, 8)
    x, y, z = np.array(camera["intrinsics"]) @ np.array(camera["world_to_camera"])[:3] @ corners
    return bool(np.all((z > 0) & (x >= 0) & (x <= z * (width - 1)) & (y >= 0) & (y <= z * (height - 1))))


def _write_model(path: Path, name: str, keys: dict[str, Any]) -> Record:
    with tempfile.TemporaryDirectory() as folder, Scene({"objects": [keys]}) as scene:
        scene.export(Path(folder, "model.obj"))
        lines = [line.split() for line in Path(folder, "model.obj").read_bytes().splitlines() if line]
    corners = [[int(word.partition(b"/")[0]) - 1 for word in words[1:]] for words in lines if words[0] == b"f"]
    if not corners:
        raise ArgumentError(f"models: {name!r} has no triangles")
    points, welded = np.unique(MILLIMETRES * np.array([words[1:4] for words in lines if words[0] == b"v"], float),
                               axis=0, return_inverse=True)
    faces = np.zeros(len(corners), [("count", "u1"), ("corners", "<i4", 3)])
    faces["count"], faces["corners"] = 3, welded.ravel()[np.array(corners)]
    header = ["ply", "format binary_little_endian 1.0", f"element vertex {len(points)}",
              *(f"property float {axis}" for axis in "xyz"), f"element face {len(faces)}",
              "property list uchar int vertex_indices", "end_header", ""]
    write_file(path, "\n".join(header).encode() + points.astype("<f4").tobytes() + faces.tobytes())
    return {"diameter": _diameter(points),
            **{f"{key}_{axis}": float(value) for key, values in (("min", points.min(0)), ("size", np.ptp(points, 0)))
               for axis, value in zip("xyz", values, strict=True)}}


def _diameter(points: NDArray[np.float64]) -> float:
    """The greatest distance between two points. It goes inward from the outermost, until no longer pair is left."""
    points = points - (points.min(0) + points.max(0)) / 2
    radii = np.linalg.norm(points, axis=1)
    order = np.argsort(-radii)
    points, radii, longest = points[order], radii[order], 0.0
    for i, radius in enumerate(radii):
        if 2 * radius <= longest:
            break
        partners = points[i:i + np.count_nonzero(radii[i:] + radius > longest)]
        longest = max(longest, float(np.linalg.norm(partners - points[i], axis=1).max()))
    return longest
