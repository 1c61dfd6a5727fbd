import ctypes
import json
import os
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments as check
from ._errors import ArgumentError, Error, SceneWarning
from ._library import OnWarning, call, dio_hit, dio_load_options, dio_mesh, lib, take
from ._resource import Resource

MESH_KEYS = ("positions", "triangles", "normals", "uvs", "colors")


class Hit(NamedTuple):
    """Where a ray meets a surface. The normal faces the ray."""

    object: "Object"
    distance: float
    position: check.Floats
    normal: check.Floats


class Scene(Resource):
    """Objects, lights and a camera at a moment in time. `scene["camera.fov"]` reads or sets any key, as `-D` does.

    `source` is a dict with a scene file's keys, the path of a scene or a model, such a file's bytes, or the name of a
    shipped world. With `strict`, what would be a warning is an error. With `confine`, the scene reads no file
    outside that folder.
    """

    __slots__ = ("_confine", "_on_warning", "_strict", "_textures", "_warnings")
    __iter__ = None  # Python would otherwise iterate by asking for scene[0].

    def __init__(self, source: Mapping[str, Any] | check.FilePath | bytes | None = None, *, strict: bool = False,
                 confine: check.FilePath | None = None) -> None:
        self._strict = check.flag("strict", strict)
        folder = None if confine is None else os.path.abspath(check.path("confine", confine))
        self._confine = None if folder is None else os.fsdecode(folder)
        self._textures: set[str] = set()
        self._warnings: dict[bytes, None] = {}
        # A built-in method takes the warnings, so that no Python code runs in the middle of a call.
        self._on_warning = OnWarning(self._warnings.__setitem__)
        options = dio_load_options(strict=self._strict, on_warning=self._on_warning)
        self._own(_open({} if source is None else source, folder, options), lib.dio_scene_destroy)
        self._warn()

    def _warn(self) -> None:
        while self._warnings:
            message = next(iter(self._warnings))
            del self._warnings[message]
            warnings.warn(message.decode(errors="replace"), SceneWarning, stacklevel=_caller_level())

    @contextmanager
    def _use(self) -> Iterator[int]:
        with super()._use() as pointer:
            yield pointer
            self._warn()

    def _call(self, function: Any, *arguments: object) -> Any:
        with self._use() as scene:
            return call(function, scene, *arguments)

    def __getitem__(self, path: str) -> Any:
        return _from_json(self._call(lib.dio_scene_get, check.text("path", path)))

    def __setitem__(self, path: str, value: object) -> None:
        self._call(lib.dio_scene_set, check.text("path", path), check.as_json(path, value))

    def __delitem__(self, path: str) -> None:
        self[path] = None

    @property
    def time(self) -> float:
        """Seconds since the start. The same time and inputs always give the same state."""
        with self._use() as scene:
            return float(lib.dio_scene_time(scene))

    @time.setter
    def time(self, seconds: float) -> None:
        self._call(lib.dio_scene_set_time, check.number("time", seconds))

    def add(self, keys: Mapping[str, Any], parent: "Object | None" = None) -> "Object":
        """Adds an object, written as in a scene file. A mesh's `positions` and the rest may be NumPy arrays."""
        if not isinstance(keys, Mapping):
            raise check.wrong("keys", "a dict", keys)
        arrays = {}
        if isinstance(keys.get("positions"), np.ndarray) and str(keys.get("type")) == "mesh":
            arrays = {key: keys[key] for key in MESH_KEYS if key in keys}
        text = check.as_json("keys", {key: value for key, value in keys.items() if key not in arrays})
        with self._use() as scene:
            added = Object(self, call(lib.dio_object_add, scene, self._handle_of("parent", parent), text))
            try:
                if arrays:
                    added.set_mesh(**arrays)
            except Error:
                added.remove()
                raise
            return added

    def _handle_of(self, name: str, member: "Object | None") -> int:
        if member is None:
            return 0
        if check.instance(name, member, Object).scene is not self or not member.exists:
            raise ArgumentError(f"{name}: the object was removed, or is in another scene")
        return member._handle

    def find(self, name: str | int) -> "Object":
        """The first object of that name, or the one that has that id now, as in the "id" channel."""
        with self._use() as scene:
            if isinstance(name, str):
                handle = lib.dio_object_find(scene, check.text("name", name))
            else:
                handle = lib.dio_object_with_id(scene, check.integer("name", name, 1))
        if not handle:
            raise ArgumentError(f"name: the scene has no object {name!r}")
        return Object(self, handle)

    @property
    def objects(self) -> list["Object"]:
        """All of them, children too, in the order of their ids."""
        found: list[Object] = []
        with self._use() as scene:
            while handle := lib.dio_object_with_id(scene, len(found) + 1):
                found.append(Object(self, handle))
        return found

    def set_texture(self, name: str, pixels: ArrayLike) -> None:
        """Copies uint8 pixels, H x W x 3 or 4. Any map of a material can then name them as "memory:NAME"."""
        given = check.array("pixels", pixels, (None, None, None), "u", "uint8")
        if given.dtype != np.uint8 or given.shape[2] not in (3, 4):
            raise ArgumentError(f"pixels: expected uint8 of the shape (H, W, 3 or 4), not {given.dtype} {given.shape}")
        size = check.size("pixels' size", given.shape[1::-1])
        if given.shape[2] == 3:
            given = np.dstack([given, np.full(given.shape[:2], 255, np.uint8)])
        given = np.ascontiguousarray(given)
        with self._use() as scene:
            call(lib.dio_scene_set_texture, scene, check.text("name", name), given.ctypes, *size)
            self._textures.add(name)

    def raycast(self, origin: ArrayLike, direction: ArrayLike) -> Hit | None:
        """The nearest visible surface along a ray."""
        start, along, hit = check.floats("origin", origin, (3,)), check.floats("direction", direction, (3,)), dio_hit()
        if not along.any():
            raise ArgumentError("direction: it is zero")
        with self._use() as scene:
            if not lib.dio_scene_raycast(scene, start.ctypes, along.ctypes, hit):
                return None
            return Hit(self.find(hit.id), hit.distance, np.array(hit.position), np.array(hit.normal))

    def press(self, key: str) -> None:
        """Holds a key such as "w" down, from the current time on."""
        self._call(lib.dio_scene_press, check.text("key", key))

    def release(self, key: str) -> None:
        """Lets go of a key."""
        self._call(lib.dio_scene_release, check.text("key", key))

    def send(self, command: str, to: str) -> None:
        """Gives a command to the object of that name."""
        self._call(lib.dio_scene_send, check.text("command", command), check.text("to", to))

    def describe(self) -> dict[str, Any]:
        """Triangles, bounds, lights and objects, as `diorama info --json` prints them."""
        with self._use() as scene:
            return dict(_from_json(lib.dio_scene_describe(scene)))

    def export(self, path: check.FilePath) -> None:
        """Writes the geometry at the current time as .glb or .obj, or the scene with its changes as .json."""
        self._call(lib.dio_scene_export, check.path("path", path))

    def _texture(self, name: str) -> NDArray[np.uint8]:
        width, height = ctypes.c_int(), ctypes.c_int()
        with self._use() as scene:
            pixels = lib.dio_scene_texture(scene, check.text("name", name), width, height)
            copied = ctypes.string_at(pixels, 4 * width.value * height.value)
        return np.frombuffer(copied, np.uint8).reshape(height.value, width.value, 4)

    def __getstate__(self) -> dict[str, Any]:
        with self._use() as scene, tempfile.TemporaryDirectory() as folder:
            inputs = Path(folder, "inputs.json")
            call(lib.dio_scene_save_inputs, scene, bytes(inputs))
            return {"document": take(lib.dio_scene_standalone_document(scene)), "inputs": inputs.read_bytes(),
                    "textures": {name: self._texture(name) for name in sorted(self._textures)}, "time": self.time,
                    "strict": self._strict, "confine": self._confine}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Scene.__init__(self, strict=state["strict"], confine=state["confine"])
        for name, pixels in state["textures"].items():
            self.set_texture(name, pixels)
        self._call(lib.dio_scene_set_document, state["document"])
        with tempfile.TemporaryDirectory() as folder:
            inputs = Path(folder, "inputs.json")
            inputs.write_bytes(state["inputs"])
            self._call(lib.dio_scene_load_inputs, bytes(inputs))
        self.time = state["time"]


class Object:
    """One object of a scene, from `Scene.add` or `Scene.find`. `duck["material.roughness"]` reads or sets any key.

    The arrays that it returns are copies: assign one back to change the object.
    """

    __slots__ = ("_handle", "_scene")
    __iter__ = None

    def __init__(self, scene: Scene, handle: int) -> None:
        self._scene = check.instance("scene", scene, Scene)
        self._handle = check.integer("handle", handle, 1, 2**64 - 1)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Object) and (self._scene, self._handle) == (other._scene, other._handle)

    def __hash__(self) -> int:
        return hash((self._scene, self._handle))

    def __repr__(self) -> str:
        try:
            return f"<diorama.Object {self.id}: {self['type'] or 'group'} {self['name'] or ''}".rstrip() + ">"
        except Error as fault:
            return f"<diorama.Object: {fault}>"

    def __reduce__(self) -> tuple[Callable[..., "Object"], tuple[object, ...]]:
        return Scene.find, (self._scene, self.id)

    def _call(self, function: Any, *arguments: object) -> Any:
        with self._scene._use() as scene:
            try:
                return call(function, scene, self._handle, *arguments)
            except Error:
                if self.exists:
                    raise
                raise Error("the object was removed") from None

    def __getitem__(self, path: str) -> Any:
        return _from_json(self._call(lib.dio_object_get, check.text("path", path)))

    def __setitem__(self, path: str, value: object) -> None:
        self._call(lib.dio_object_set, check.text("path", path), check.as_json(path, value))

    def __delitem__(self, path: str) -> None:
        self[path] = None

    @property
    def scene(self) -> Scene:
        """The scene that it was added to."""
        return self._scene

    @property
    def exists(self) -> bool:
        """False once it, or an ancestor, has been removed."""
        with self._scene._use() as scene:
            return bool(lib.dio_object_id(scene, self._handle))

    @property
    def id(self) -> int:
        """Its number in the "id" channel. Adding or removing an object changes those of the objects after it."""
        with self._scene._use() as scene:
            if found := lib.dio_object_id(scene, self._handle):
                return int(found)
        raise Error("the object was removed")

    def _matrices(self) -> check.Floats:
        columns = np.empty((2, 4, 4), np.float32)
        self._call(lib.dio_object_matrix, columns[0].ctypes, columns[1].ctypes)
        return columns.swapaxes(1, 2)

    @property
    def matrix(self) -> check.Floats:
        """4 x 4, into its parent's space. Setting it replaces the position, the rotation and the scale."""
        return np.array(self._matrices()[0], order="C")

    @matrix.setter
    def matrix(self, value: ArrayLike) -> None:
        self._call(lib.dio_object_set_matrix, np.ascontiguousarray(check.floats("matrix", value, (4, 4)).T).ctypes)

    @property
    def world_matrix(self) -> check.Floats:
        """4 x 4, from its first copy into the world."""
        return np.array(self._matrices()[1], order="C")

    @property
    def position(self) -> check.Floats:
        """In its parent's space."""
        return self.matrix[:3, 3]

    @position.setter
    def position(self, value: ArrayLike) -> None:
        self._call(lib.dio_object_set_position, check.floats("position", value, (3,)).ctypes)

    @property
    def bounds(self) -> check.Floats | None:
        """The lowest and highest corners of a box in the world round it and its children. None if they show nothing."""
        corners = np.empty((2, 3), np.float32)
        with self._scene._use() as scene:
            return corners if lib.dio_scene_object_bounds(scene, self.id, corners.ctypes, corners[1].ctypes) else None

    def set_copies(self, matrices: ArrayLike) -> None:
        """Draws it once under each of N x 4 x 4 matrices. Each copy is an instance of its own."""
        columns = np.ascontiguousarray(check.floats("matrices", matrices, (None, 4, 4)).swapaxes(1, 2))
        try:
            self._call(lib.dio_object_set_copies, columns.ctypes, len(columns))
        except Error as fault:
            raise Error(f"matrices: {fault}") from None

    def set_mesh(self, positions: ArrayLike, triangles: ArrayLike | None = None, *, normals: ArrayLike | None = None,
                 uvs: ArrayLike | None = None, colors: ArrayLike | None = None) -> None:
        """Replaces the arrays of a `mesh`. Contiguous float32, and uint32 for `triangles`, need no conversion."""
        arrays: dict[str, NDArray[Any]] = {"positions": check.floats("positions", positions, (None, 3))}
        mesh = dio_mesh(len(arrays["positions"]))
        for name, given, width in (("normals", normals, 3), ("uvs", uvs, 2), ("colors", colors, 3)):
            if given is not None:
                arrays[name] = check.floats(name, given, (mesh.vertex_count, width))
        if triangles is not None:
            arrays["indices"] = check.indices("triangles", triangles, mesh.vertex_count)
            mesh.index_count = arrays["indices"].size
        for name, array in arrays.items():
            setattr(mesh, name, array.ctypes.data)
        self._call(lib.dio_object_set_mesh, mesh)

    def remove(self) -> None:
        """Takes it out of the scene, with its children."""
        self._call(lib.dio_object_remove)


def _open(source: object, folder: bytes | None, options: dio_load_options) -> int:
    if isinstance(source, bytes):
        return int(call(lib.dio_scene_load_bytes, folder, source, len(source), options))
    if isinstance(source, Mapping):
        text, plain, confined = check.as_json("source", source), lib.dio_scene_create, lib.dio_scene_create_confined
    elif isinstance(source, str | os.PathLike):
        text, plain, confined = check.path("source", source), lib.dio_scene_load, lib.dio_scene_load_confined
    else:
        raise check.wrong("source", "a dict, a path, a file's bytes or a world's name", source)
    return int(call(plain, text, options) if folder is None else call(confined, folder, text, options))


def _from_json(text: bytes) -> Any:
    return json.loads(text.decode(errors="surrogateescape"))


def _caller_level() -> int:
    """The `stacklevel` at which a warning points to the line that called into this package."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in ("diorama", "contextlib"):
        level, frame = level + 1, frame.f_back
    return level
