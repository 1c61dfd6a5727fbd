"""What scenes and renderers share: a pointer that one thread uses at a time, and that is freed once."""

import os
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from ._errors import Error

Self = TypeVar("Self", bound="Resource")


class Resource:
    __slots__ = ("__weakref__", "_destroy", "_lock", "_pointer")

    def _own(self, pointer: int, destroy: Callable[[int], None]) -> None:
        self._lock = threading.RLock()
        self._pointer = pointer
        self._destroy = weakref.finalize(self, destroy, pointer)
        self._destroy.atexit = False  # A daemon thread may still be drawing with it.
        _resources.add(self)

    @contextmanager
    def _use(self) -> Iterator[int]:
        if not hasattr(self, "_destroy"):
            raise Error(f"the {type(self).__name__.lower()} was never opened")
        with self._lock:
            if not self._destroy.alive:
                raise Error(f"the {type(self).__name__.lower()} is closed")
            yield self._pointer

    def close(self) -> None:
        """Frees its memory now, without waiting for the garbage collector. Frames stay valid."""
        with self._lock:
            self._destroy()

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


_resources: weakref.WeakSet[Resource] = weakref.WeakSet()


def _close_those_in_use() -> None:
    """A fork leaves other threads behind, so what they were using stays locked and half changed in the child."""
    for resource in _resources:
        if resource._lock.acquire(blocking=False):
            resource._lock.release()
        else:
            resource._lock = threading.RLock()
            resource._destroy.detach()


os.register_at_fork(after_in_child=_close_those_in_use)
