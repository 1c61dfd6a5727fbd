import ctypes
import functools
import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _arguments as check
from ._errors import ArgumentError, Error
from ._library import call, lib, take


class Channel(NamedTuple):
    number: int
    dtype: type[np.generic]
    pixel_shape: tuple[int, ...]


CHANNELS = {
    "color": Channel(0, np.uint8, (4,)),
    "radiance": Channel(1, np.float32, (4,)),
    "depth": Channel(2, np.float32, ()),
    "normal": Channel(3, np.float32, (3,)),
    "id": Channel(4, np.uint32, ()),
    "instance": Channel(5, np.uint32, ()),
    "part": Channel(6, np.uint32, ()),
    "flow": Channel(7, np.float32, (2,)),
    "albedo": Channel(8, np.float32, (3,)),
}


class MissingChannel(Error, KeyError):
    __str__ = Error.__str__  # KeyError would quote the message.


class Frame(Mapping[str, NDArray[Any]]):
    """What `Renderer.render` drew: an array for each channel, top row first, and the labels."""

    def __init__(self, size: tuple[int, int], arrays: dict[str, NDArray[Any]], labels: bytes | None) -> None:
        self.size = size
        self._arrays = arrays
        self._labels = labels

    def __getitem__(self, channel: str) -> NDArray[Any]:
        if not isinstance(channel, str) or channel not in self._arrays:
            raise MissingChannel(*check.wrong("channel", f"one that was drawn ({', '.join(self)})", channel).args)
        return self._arrays[channel]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def __eq__(self, other: object) -> bool:
        return (isinstance(other, Frame) and self._labels == other._labels and set(self) == set(other)
                and all(np.array_equal(self[channel], other[channel]) for channel in self))

    def __repr__(self) -> str:
        return f"<diorama.Frame {self.size[0]}x{self.size[1]}: {', '.join(self)}>"

    @functools.cached_property
    def labels(self) -> dict[str, Any]:
        """The camera's matrices, and each visible instance's class, boxes and pose, as `--labels` writes them."""
        if self._labels is None:
            raise Error("labels: this frame was drawn with labels=False")
        labels: dict[str, Any] = json.loads(self._labels)
        return labels

    def save(self, path: check.FilePath, channel: str = "color") -> None:
        """Writes a channel, whole or not at all. The suffix chooses the format, as it does for the program."""
        with _image(self[channel], channel) as image:
            call(lib.dio_image_save, image, check.path("path", path))

    def encode(self, suffix: str = ".png", channel: str = "color") -> bytes:
        """The bytes that `save` would write to a file with that suffix."""
        return _encode(self[channel], channel, b"frame." + check.text("suffix", suffix).lstrip(b"."))

    def _repr_png_(self) -> bytes | None:
        """Notebooks show this: the colour, or else the first channel in false colours."""
        if not self:
            return None
        pixels = self["color"] if "color" in self else _false_colors(next(iter(self.values())))
        return _encode(pixels, "color", b"frame.png")


@contextmanager
def _image(pixels: NDArray[Any], channel: str) -> Iterator[int]:
    number, dtype, pixel_shape = CHANNELS[channel]
    if pixels.dtype != dtype or pixels.ndim < 2 or pixels.shape[2:] != pixel_shape:
        raise ArgumentError(f"channel: the shape or type of {channel!r} was changed")
    pixels = np.ascontiguousarray(pixels)
    image = call(lib.dio_image_create, *check.size("channel", pixels.shape[1::-1]), number)
    try:
        ctypes.memmove(lib.dio_image_target(image).pixels, pixels.ctypes.data, pixels.nbytes)
        yield image
    finally:
        lib.dio_image_destroy(image)


def _encode(pixels: NDArray[Any], channel: str, name: bytes) -> bytes:
    size = ctypes.c_size_t()
    with _image(pixels, channel) as image:
        return take(call(lib.dio_image_encode, image, name, size), size.value)


def _false_colors(values: NDArray[Any]) -> NDArray[np.uint8]:
    pixels = np.full((*values.shape[:2], 4), 255, np.uint8)
    if values.dtype == np.uint32:  # Large odd steps give neighbouring numbers unlike colours.
        pixels[..., :3] = values[..., None] * np.array([97, 151, 211], np.uint32) % 256
    else:
        shown = np.atleast_3d(values)[..., :3]
        shown = (shown - shown.min()) * (255 / (float(np.ptp(shown)) or 1))
        pixels[..., :3] = shown[..., np.arange(3) % shown.shape[2]]
    return pixels
