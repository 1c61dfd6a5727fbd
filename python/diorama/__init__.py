"""Diorama draws scenes and their ground truth into NumPy arrays, with no GPU and no display needed."""

from ._camera import Camera
from ._errors import ArgumentError, Error, SceneWarning
from ._frame import Frame
from ._library import lib as _lib
from ._renderer import Renderer
from ._scene import Hit, Object, Scene

__all__ = ["ArgumentError", "Camera", "Error", "Frame", "Hit", "Object", "Renderer", "Scene", "SceneWarning"]
__version__: str = _lib.dio_version().decode()
