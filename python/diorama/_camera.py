import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as check
from ._errors import ArgumentError
from ._library import dio_camera, dio_intrinsics

# Multiplies a pose's columns, to turn OpenCV's camera axes into OpenGL's or back.
FLIP_AXES = np.array([1, -1, -1, 1], np.float32)


class Camera:
    """A view to draw from, in place of the scene's own, in OpenCV's convention: x right, y down, z forward.

    `pose` is the 4 x 4 matrix from the camera to the world. `fov` is vertical, in degrees. A 3 x 3 matrix of
    `intrinsics` takes its place, with the `size` of the picture that it describes.
    """

    __slots__ = ("_struct",)

    def __init__(self, pose: ArrayLike, *, fov: float = 45, intrinsics: ArrayLike | None = None,
                 size: tuple[int, int] | None = None) -> None:
        matrix = check.floats("pose", pose, (4, 4))
        rotation = matrix[:3, :3].astype(float)
        if (not np.allclose(rotation.T @ rotation, np.eye(3), atol=1e-3) or np.linalg.det(rotation) < 0
                or not np.allclose(matrix[3], [0, 0, 0, 1], atol=1e-6)):
            raise ArgumentError("pose: expected a rotation and a translation, with a last row of 0, 0, 0, 1")
        if not 0.001 <= check.number("fov", fov) <= 179:
            raise check.wrong("fov", "degrees from 0.001 to 179", fov)
        self._struct = dio_camera(tuple((matrix * FLIP_AXES).T.flat), fov)
        if intrinsics is not None:
            (fx, skew, cx), (zero, fy, cy), last = check.floats("intrinsics", intrinsics, (3, 3))
            if skew or zero or fx <= 0 or fy <= 0 or list(last) != [0, 0, 1]:
                raise ArgumentError("intrinsics: expected [[fx, 0, cx], [0, fy, cy], [0, 0, 1]], with fx, fy above 0")
            self._struct.intrinsics = dio_intrinsics(fx, fy, cx, cy, *check.size("size", size))
        elif size is not None:
            raise ArgumentError("size: it belongs to `intrinsics`, which are not given")

    @classmethod
    def look_at(cls, position: ArrayLike, target: ArrayLike = (0, 0, 0), up: ArrayLike = (0, 1, 0), *, fov: float = 45,
                intrinsics: ArrayLike | None = None, size: tuple[int, int] | None = None) -> "Camera":
        """A camera at `position` that has `target` on its axis."""
        origin = check.floats("position", position, (3,)).astype(float)
        forward = check.floats("target", target, (3,)) - origin
        right = np.cross(forward, check.floats("up", up, (3,)))
        if not right.any():
            raise ArgumentError("up: it is along the view" if forward.any() else "target: it is the same as `position`")
        pose = np.eye(4)
        pose[:3] = np.transpose([*(v / np.linalg.norm(v) for v in (right, np.cross(forward, right), forward)), origin])
        return cls(pose, fov=fov, intrinsics=intrinsics, size=size)

    @property
    def pose(self) -> check.Floats:
        """From the camera to the world, as `camera_to_world` in the labels."""
        return np.array(self._struct.pose, np.float32).reshape(4, 4).T * FLIP_AXES
