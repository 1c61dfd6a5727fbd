import ctypes
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments as check
from ._camera import Camera
from ._errors import ArgumentError, Error
from ._frame import CHANNELS, Frame
from ._library import OnProgress, call, dio_render_options, dio_renderer_options, dio_target, lib, take
from ._resource import Resource
from ._scene import Scene

QUALITIES = {"low": 1, "medium": 0, "high": 2, "photo": 3}
DEFAULT_SIZE = (1280, 720)
MAX_THREADS = 1024


class Renderer(Resource):
    """Draws any number of scenes. Keep one, since it caches what it has prepared.

    `device` is "auto", "cpu", "gl" or "gl:N". By default it uses as many `threads` as the process may.
    """

    __slots__ = ("_options",)

    def __init__(self, device: str | None = None, threads: int | None = None) -> None:
        options = dio_renderer_options(None if device is None else check.text("device", device),
                                       0 if threads is None else check.integer("threads", threads, 1, MAX_THREADS))
        self._options = (device, threads)
        self._own(call(lib.dio_renderer_create_with, options), lib.dio_renderer_destroy)

    def __reduce__(self) -> tuple[Callable[..., "Renderer"], tuple[object, ...]]:
        return type(self), self._options

    @property
    def device(self) -> str:
        """The device that was chosen: "cpu" or "gl"."""
        with self._use() as renderer:
            return str(lib.dio_renderer_device(renderer).decode())

    def render(self, scene: Scene, size: tuple[int, int] | None = None, channels: Iterable[str] = ("color",), *,
               quality: str = "medium", camera: Camera | None = None, labels: bool = True, fps: float = 30,
               next_scene: Scene | None = None, next_camera: Camera | None = None,
               out: Mapping[str, NDArray[Any]] | None = None,
               progress: Callable[[float], object] | None = None) -> Frame:
        """Draws the scene at its current time. Other Python threads run meanwhile.

        `size` is (width, height): by default that of the camera's intrinsics, or else 1280x720.
        `channels` are any of color, radiance, depth, normal, id, instance, part, flow and albedo.
        Flow leads to the frame 1 / `fps` seconds later, or to `next_scene`, as seen from `next_camera`.
        `out` gives arrays to draw some of the channels into, such as slices of a batch.
        The quality "photo" calls `progress` with the fraction that is done. If that raises, so does this.
        """
        scenes = {check.instance("scene", scene, Scene)}
        if next_scene is not None:
            scenes.add(check.instance("next_scene", next_scene, Scene))
        if not (progress is None or callable(progress)):
            raise check.wrong("progress", "a function", progress)
        options = dio_render_options(quality=QUALITIES[check.choice("quality", quality, QUALITIES)],
                                     fps=check.positive("fps", fps))
        for name, given in (("camera", camera), ("next_camera", next_camera)):
            if given is not None:
                setattr(options, name, ctypes.pointer(check.instance(name, given, Camera)._struct))
        size = options.width, options.height = check.size("size", _own_size(scene, camera) if size is None else size)
        arrays = _arrays(channels, size, {} if out is None else out)
        targets = (dio_target * len(arrays))(
            *(dio_target(CHANNELS[name].number, array.ctypes.data, array.nbytes) for name, array in arrays.items()))
        text = ctypes.c_void_p() if check.flag("labels", labels) else None

        with ExitStack() as stack:
            renderer = stack.enter_context(self._use())
            # Every thread locks scenes in the same order, so none can deadlock.
            pointers = {each: stack.enter_context(each._use()) for each in sorted(scenes, key=id)}
            options.next_scene = None if next_scene is None else pointers[next_scene]
            if quality == "photo":
                options.on_progress = stack.enter_context(_stoppable(progress))
            call(lib.dio_render_into, renderer, pointers[scene], options, targets, len(targets), text)
            return Frame(size, arrays, take(text.value) if text and text.value else None)


@contextmanager
def _stoppable(progress: Callable[[float], object] | None) -> Iterator[Any]:
    """A C callback that stops the picture when `progress` raises or Ctrl-C is pressed, and then raises that."""
    raised: list[BaseException] = []

    def listen() -> Generator[bool, float, None]:
        # A signal's handler runs as soon as Python does. In a generator that is within `try`, unlike in a function.
        try:
            while True:
                fraction = yield True
                if progress is not None:
                    progress(fraction)
        except GeneratorExit:
            return
        except BaseException as error:
            raised.append(error)
        yield False

    listener = listen()
    next(listener)
    try:
        yield OnProgress(listener.send)
    except Error:
        if raised:
            raise raised[0] from None
        raise


def _own_size(scene: Scene, camera: Camera | None) -> tuple[int, int]:
    with scene._use() as pointer:
        intrinsics = (camera._struct if camera else lib.dio_scene_camera(pointer, 1)).intrinsics
    return (intrinsics.width, intrinsics.height) if intrinsics.width else DEFAULT_SIZE


def _arrays(channels: object, size: tuple[int, int], out: object) -> dict[str, NDArray[Any]]:
    names = [check.choice("channels", name, CHANNELS) for name in check.items("channels", channels, "a list of names")]
    if not isinstance(out, Mapping):
        raise check.wrong("out", "a dict of arrays", out)
    arrays: dict[str, NDArray[Any]] = {}
    for name in dict.fromkeys(names):
        dtype, shape = np.dtype(CHANNELS[name].dtype), (size[1], size[0], *CHANNELS[name].pixel_shape)
        array = out[name] if name in out else np.empty(shape, dtype)
        if not (isinstance(array, np.ndarray) and array.dtype == dtype and array.shape == shape and array.flags.carray
                and array.ctypes.data % 4 == 0):
            raise ArgumentError(f"out[{name!r}]: expected a writable, contiguous {dtype} array of the shape {shape}")
        if any(np.may_share_memory(array, other) for other in arrays.values()):
            raise ArgumentError(f"out[{name!r}]: it overlaps another channel")
        arrays[name] = array
    for name in out:
        check.choice("out", name, arrays)
    return arrays
