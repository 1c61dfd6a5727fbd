import abc
import io
import json
import os
import uuid
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .. import _arguments as check
from .._errors import ArgumentError, Error
from .._frame import Frame

Record = dict[str, Any]
IMAGE_FORMATS: dict[str, dict[str, Any]] = {
    "png": {"format": "PNG", "compress_level": 2},
    "jpg": {"format": "JPEG", "quality": 95},
}


class Writer(abc.ABC):
    """Writes each sample's files and then its record. `finish` gathers the records into the format's index files.

    A writer holds no state but its folder, so a job can be stopped, resumed and shared among processes.
    """

    def __init__(self, folder: check.FilePath) -> None:
        self.folder = Path(os.fsdecode(check.path("folder", folder))).absolute()
        self._records = self.folder / ".records" / type(self).__name__

    def _record_path(self, index: int) -> Path:
        return self._records / f"{index:06}.json"

    def missing(self, count: int) -> list[int]:
        """Which of the first `count` samples have not been written yet."""
        return [index for index in range(check.integer("count", count, 0)) if not self._record_path(index).exists()]

    def write(self, index: int, frame: Frame) -> None:
        """Writes the sample of that number, from 0, in place of any earlier one."""
        index = check.integer("index", index, 0)
        write_json(self._record_path(index), self._write_sample(index, check.instance("frame", frame, Frame)))

    def finish(self, count: int | None = None) -> None:
        """Indexes the first `count` samples, which must all be there; or, without a count, all that are."""
        if count is None:
            indices: Iterable[int] = sorted(int(path.stem) for path in self._records.glob("[0-9]*.json"))
        elif missing := self.missing(count):
            raise Error(f"{self.folder}: {len(missing)} of {count} samples are missing, from number {missing[0]} on")
        else:
            indices = range(count)
        self._write_index({index: read_json(self._record_path(index)) for index in indices})

    @abc.abstractmethod
    def _write_sample(self, index: int, frame: Frame) -> Record: ...

    @abc.abstractmethod
    def _write_index(self, records: dict[int, Record]) -> None: ...


def number_classes(name: str, classes: object) -> dict[str, int]:
    if isinstance(classes, set | frozenset):
        raise check.wrong(name, "names in a fixed order", classes)
    numbers: dict[str, int] = {}
    for each in check.items(name, classes, "a list of names"):
        if not check.text(name, each) or each in numbers:
            raise ArgumentError(f"{name}: the name {each!r} is empty, or is there twice")
        numbers[each] = len(numbers) + 1
    return numbers


def classed_instances(frame: Frame, numbers: dict[str, int]) -> list[Record]:
    """Instances with no class, such as a floor, are background."""
    found = [instance for instance in frame.labels["instances"] if instance["class"]]
    for instance in found:
        if instance["class"] not in numbers:
            raise ArgumentError(f"frame: it shows the class {instance['class']!r}, which the writer was not given")
    return found


def pinhole(frame: Frame) -> Record:
    camera: Record = frame.labels["camera"]
    if camera["projection"] != "perspective":
        raise ArgumentError("frame: this format has no orthographic cameras")
    return camera


def over_black(color: NDArray[np.uint8]) -> NDArray[np.uint8]:
    if color[..., 3].min() == 255:
        return color[..., :3]
    return ((color[..., :3].astype(np.uint16) * color[..., 3:] + 127) // 255).astype(np.uint8)


def depth_steps(metres: NDArray[np.float32], millimetres_a_step: float) -> NDArray[np.uint16]:
    """What is too far for 16 bits reads 0, as from a sensor."""
    steps = np.rint(metres * (1000 / millimetres_a_step))
    return np.where(steps <= 65_535, steps, 0).astype(np.uint16)


def write_file(path: Path, contents: bytes) -> None:
    """Whole or not at all."""
    temporary = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            temporary.write_bytes(contents)
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as fault:
        raise Error(f"{path}: cannot write: {fault.strerror}") from fault


def write_json(path: Path, value: object) -> None:
    write_file(path, json.dumps(value).encode() + b"\n")


def read_json(path: Path) -> Any:
    try:
        return json.loads(path.read_bytes())
    except (OSError, ValueError) as fault:
        raise Error(f"{path}: cannot read: {fault}") from fault


def write_image(path: Path, pixels: NDArray[Any]) -> None:
    encoded = io.BytesIO()
    Image.fromarray(pixels).save(encoded, **IMAGE_FORMATS[path.suffix[1:]])
    write_file(path, encoded.getvalue())
