"""Checks what Python passes before C sees it. Each function takes the argument's name, for its errors."""

import json
import math
import numbers
import os
import reprlib
from collections.abc import Collection, Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._errors import ArgumentError

FilePath = str | os.PathLike[str]
Floats = NDArray[np.float32]
Shape = tuple[int | None, ...]
T = TypeVar("T")

MAX_DEPTH = 200
MAX_SIDE = 16_384
MAX_PIXELS = 64 << 20


def wrong(name: str, expected: str, value: object) -> ArgumentError:
    huge = isinstance(value, int) and value.bit_length() > 64  # Python refuses to print the largest.
    return ArgumentError(f"{name}: expected {expected}, not {'so large a number' if huge else reprlib.repr(value)}")


def instance(name: str, value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise wrong(name, f"a value of type {kind.__name__}", value)
    return value


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise wrong(name, "True or False", value)
    return bool(value)


def choice(name: str, value: object, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise wrong(name, "one of " + ", ".join(choices), value)
    return value


def items(name: str, value: Any, expected: str) -> list[Any]:
    try:
        if not isinstance(value, str):
            return list(value)
    except TypeError:
        pass
    raise wrong(name, expected, value)


def text(name: str, value: object) -> bytes:
    if not isinstance(value, str) or "\0" in value:
        raise wrong(name, "text without null characters", value)
    try:
        return value.encode(errors="surrogateescape")
    except UnicodeEncodeError:
        raise wrong(name, "valid Unicode", value) from None


def path(name: str, value: object) -> bytes:
    if not isinstance(value, str | os.PathLike):
        raise wrong(name, "a path", value)
    return text(name, os.fsdecode(value))


def integer(name: str, value: object, low: int, high: int = 2**31 - 1) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or not low <= int(value) <= high:
        raise wrong(name, f"a whole number from {low} to {high}", value)
    return int(value)


def number(name: str, value: object) -> float:
    try:
        if not isinstance(value, bool) and isinstance(value, numbers.Real) and math.isfinite(value):
            return float(value)
    except OverflowError:
        pass
    raise wrong(name, "a finite number", value)


def positive(name: str, value: object) -> float:
    result = number(name, value)
    if not 1e-30 < result < 1e30:  # It stays above 0, and finite, as a 32-bit float.
        raise wrong(name, "a number above 0", value)
    return result


def size(name: str, value: Any) -> tuple[int, int]:
    try:
        width, height = value
    except (TypeError, ValueError):
        raise wrong(name, "(width, height)", value) from None
    width, height = integer(f"{name}[0]", width, 1, MAX_SIDE), integer(f"{name}[1]", height, 1, MAX_SIDE)
    if width * height > MAX_PIXELS:
        raise wrong(name, f"at most {MAX_PIXELS:,} pixels", value)
    return width, height


def array(name: str, value: object, shape: Shape, kinds: str, expected: str) -> NDArray[Any]:
    """None in `shape` stands for any length. `kinds` are NumPy's letters for the types that will do."""
    try:
        found = np.asarray(value)
    except (TypeError, ValueError):
        raise wrong(name, f"an array of {expected}", value) from None
    if found.dtype.kind not in kinds:
        raise wrong(name, f"an array of {expected}", found.dtype if isinstance(value, np.ndarray) else value)
    if found.ndim != len(shape) or any(want not in (None, got) for want, got in zip(shape, found.shape, strict=True)):
        raise ArgumentError(f"{name}: expected the shape {str(shape).replace('None', 'N')}, not {found.shape}")
    return found


def floats(name: str, value: object, shape: Shape) -> Floats:
    """It is not copied if it is contiguous float32 already."""
    with np.errstate(over="ignore"):
        found: Floats = np.require(array(name, value, shape, "fiu", "numbers"), np.float32, ["C", "A"])
    finite = np.isfinite(found)
    if not finite.all():
        place = np.unravel_index(finite.argmin(), found.shape)
        raise wrong(f"{name}{[int(i) for i in place]}", "a finite 32-bit number", float(found[place]))
    return found


def indices(name: str, value: object, count: int) -> NDArray[np.uint32]:
    found = array(name, value, (None, 3), "iu", "whole numbers")
    if found.size == 0:
        raise ArgumentError(f"{name}: it is empty")
    for extreme in (int(found.min()), int(found.max())):
        if not 0 <= extreme < count:
            raise wrong(name, f"vertex numbers from 0 to {count - 1}", extreme)
    return np.require(found, np.uint32, ["C", "A"])


def _plain(name: str, value: object, depth: int) -> object:
    if depth > MAX_DEPTH:
        raise ArgumentError(f"{name[:60]}...: it holds itself, or is nested more than {MAX_DEPTH} deep")
    if value is None or isinstance(value, bool | np.bool_):
        return None if value is None else bool(value)
    if isinstance(value, str | os.PathLike):
        return path(name, value).decode(errors="surrogateescape")
    if isinstance(value, numbers.Integral) and abs(int(value)) < 2**63:
        return int(value)
    if isinstance(value, numbers.Real):
        return number(name, value)
    if isinstance(value, Mapping):
        for key in value:
            text(f"a key of {name}", key)
        return {key: _plain(f"{name}.{key}", item, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(f"{name}[{i}]", item, depth + 1) for i, item in enumerate(value)]
    if hasattr(value, "__array__") and (found := np.asarray(value)).dtype.kind in "biufU":
        return _plain(name, found.tolist(), depth + 1)
    raise wrong(name, "a number, text, path, list, array or dict", value)


def as_json(name: str, value: object) -> bytes:
    return json.dumps(_plain(name, value, 0), ensure_ascii=False).encode(errors="surrogateescape")
