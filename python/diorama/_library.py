"""The C library's structs and functions, as in include/diorama. ctypes releases the GIL during each call."""

import ctypes
import os
from ctypes import POINTER, c_bool, c_char_p, c_double, c_float, c_int, c_long, c_size_t, c_uint, c_uint64, c_void_p
from pathlib import Path
from typing import Any

from ._errors import Error

OnWarning = ctypes.CFUNCTYPE(None, c_char_p, c_void_p)
OnProgress = ctypes.CFUNCTYPE(c_bool, c_float)  # It leaves out the last argument, `user`.


class dio_error(ctypes.Structure):
    _fields_ = (("message", ctypes.c_char * 1024),)


class dio_load_options(ctypes.Structure):
    _fields_ = (("overrides", c_void_p), ("override_count", c_size_t), ("strict", c_bool), ("on_warning", OnWarning),
                ("user", c_void_p))


class dio_mesh(ctypes.Structure):
    _fields_ = (("vertex_count", c_size_t), ("positions", c_void_p), ("normals", c_void_p), ("uvs", c_void_p),
                ("colors", c_void_p), ("indices", c_void_p), ("index_count", c_size_t))


class dio_intrinsics(ctypes.Structure):
    _fields_ = (("fx", c_float), ("fy", c_float), ("cx", c_float), ("cy", c_float), ("width", c_int), ("height", c_int))


class dio_camera(ctypes.Structure):
    _fields_ = (("pose", c_float * 16), ("fov", c_float), ("orthographic", c_float), ("focus", c_float),
                ("intrinsics", dio_intrinsics))


class dio_hit(ctypes.Structure):
    _fields_ = (("id", c_uint), ("distance", c_float), ("position", c_float * 3), ("normal", c_float * 3))


class dio_target(ctypes.Structure):
    _fields_ = (("channel", c_int), ("pixels", c_void_p), ("size", c_size_t))


class dio_renderer_options(ctypes.Structure):
    _fields_ = (("device", c_char_p), ("threads", c_int), ("in_context", c_bool))


class dio_render_options(ctypes.Structure):
    _fields_ = (("width", c_int), ("height", c_int), ("quality", c_int), ("channel", c_int), ("on_pass", c_void_p),
                ("user", c_void_p), ("camera", POINTER(dio_camera)), ("fps", c_double), ("next_scene", c_void_p),
                ("next_camera", POINTER(dio_camera)), ("frame", c_long), ("on_progress", OnProgress))


_text, _pointer, _handle, _error = c_char_p, c_void_p, c_uint64, POINTER(dio_error)

# The result, then the arguments.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "dio_version": (_text,),
    "dio_is_model_name": (c_bool, _text),
    "dio_scene_load": (_pointer, _text, POINTER(dio_load_options), _error),
    "dio_scene_create": (_pointer, _text, POINTER(dio_load_options), _error),
    "dio_scene_load_confined": (_pointer, _text, _text, POINTER(dio_load_options), _error),
    "dio_scene_create_confined": (_pointer, _text, _text, POINTER(dio_load_options), _error),
    "dio_scene_load_bytes": (_pointer, _text, _pointer, c_size_t, POINTER(dio_load_options), _error),
    "dio_scene_destroy": (None, _pointer),
    "dio_scene_time": (c_double, _pointer),
    "dio_scene_set_time": (c_bool, _pointer, c_double, _error),
    "dio_scene_get": (_text, _pointer, _text, _error),
    "dio_scene_set": (c_bool, _pointer, _text, _text, _error),
    "dio_scene_set_texture": (c_bool, _pointer, _text, _pointer, c_int, c_int, _error),
    "dio_scene_texture": (_pointer, _pointer, _text, POINTER(c_int), POINTER(c_int)),
    "dio_scene_standalone_document": (_pointer, _pointer),
    "dio_scene_set_document": (c_bool, _pointer, _text, _error),
    "dio_scene_describe": (_text, _pointer),
    "dio_scene_export": (c_bool, _pointer, _text, _error),
    "dio_scene_camera": (dio_camera, _pointer, c_float),
    "dio_scene_raycast": (c_bool, _pointer, _pointer, _pointer, POINTER(dio_hit)),
    "dio_scene_object_bounds": (c_bool, _pointer, c_uint, _pointer, _pointer),
    "dio_scene_press": (c_bool, _pointer, _text, _error),
    "dio_scene_release": (c_bool, _pointer, _text, _error),
    "dio_scene_send": (c_bool, _pointer, _text, _text, _error),
    "dio_scene_load_inputs": (c_bool, _pointer, _text, _error),
    "dio_scene_save_inputs": (c_bool, _pointer, _text, _error),
    "dio_object_add": (_handle, _pointer, _handle, _text, _error),
    "dio_object_remove": (c_bool, _pointer, _handle, _error),
    "dio_object_find": (_handle, _pointer, _text),
    "dio_object_with_id": (_handle, _pointer, c_uint),
    "dio_object_id": (c_uint, _pointer, _handle),
    "dio_object_get": (_text, _pointer, _handle, _text, _error),
    "dio_object_set": (c_bool, _pointer, _handle, _text, _text, _error),
    "dio_object_set_position": (c_bool, _pointer, _handle, _pointer, _error),
    "dio_object_set_matrix": (c_bool, _pointer, _handle, _pointer, _error),
    "dio_object_matrix": (c_bool, _pointer, _handle, _pointer, _pointer, _error),
    "dio_object_set_copies": (c_bool, _pointer, _handle, _pointer, c_size_t, _error),
    "dio_object_set_mesh": (c_bool, _pointer, _handle, POINTER(dio_mesh), _error),
    "dio_renderer_create_with": (_pointer, POINTER(dio_renderer_options), _error),
    "dio_renderer_destroy": (None, _pointer),
    "dio_renderer_device": (_text, _pointer),
    "dio_render_into": (c_bool, _pointer, _pointer, POINTER(dio_render_options), POINTER(dio_target), c_size_t,
                        POINTER(c_void_p), _error),
    "dio_image_create": (_pointer, c_int, c_int, c_int, _error),
    "dio_image_target": (dio_target, _pointer),
    "dio_image_save": (c_bool, _pointer, _text, _error),
    "dio_image_encode": (_pointer, _pointer, _text, POINTER(c_size_t), _error),
    "dio_image_destroy": (None, _pointer),
}


def _load() -> ctypes.CDLL:
    path = os.environ.get("DIORAMA_LIBRARY") or str(Path(__file__).with_name("libdiorama.so"))
    try:
        library = ctypes.CDLL(path)
    except OSError as fault:
        raise ImportError(f"{fault}. Install the package with pip, or name a library in DIORAMA_LIBRARY") from None
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


lib = _load()
_free = ctypes.CDLL(None).free
_free.restype, _free.argtypes = None, [c_void_p]


def take(pointer: int, size: int = -1) -> bytes:
    """Copies and frees what the library allocated: text, or `size` bytes."""
    try:
        return ctypes.string_at(pointer, size)
    finally:
        _free(pointer)


def call(function: Any, *arguments: object) -> Any:
    """Calls a function whose last argument is a dio_error, and raises that if it fails."""
    error = dio_error()
    result = function(*arguments, error)
    if not result:
        raise Error(error.message.decode(errors="replace"))
    return result
