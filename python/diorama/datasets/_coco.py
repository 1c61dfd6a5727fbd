import colorsys
import math
import os
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from .. import _arguments as check
from .._errors import Error
from .._frame import Frame
from ._writer import (
    IMAGE_FORMATS,
    Record,
    Writer,
    classed_instances,
    number_classes,
    over_black,
    read_json,
    write_image,
    write_json,
)

INDEX = "annotations.json"
GOLDEN_RATIO = (math.sqrt(5) - 1) / 2


class CocoWriter(Writer):
    """Boxes and run-length masks, from frames with the channels color and instance.

    Categories count from 1, in the order of `classes`. An image's id is its sample's index.
    """

    def __init__(self, folder: check.FilePath, classes: Iterable[str], *, image_format: str = "png") -> None:
        super().__init__(folder)
        self._categories = number_classes("classes", classes)
        self._suffix = check.choice("image_format", image_format, IMAGE_FORMATS)

    def _write_sample(self, index: int, frame: Frame) -> Record:
        (width, height), name = frame.size, f"images/{index:06}.{self._suffix}"
        by_columns = frame["instance"].ravel(order="F")
        annotations = [{
            "class": instance["class"],
            "bbox": instance["box"],
            "area": instance["pixels"],
            "iscrowd": 0,
            "visible_fraction": instance["visible_fraction"],
            "segmentation": {"size": [height, width], "counts": encode_runs(by_columns == instance["instance"])},
        } for instance in classed_instances(frame, self._categories)]
        write_image(self.folder / name, over_black(frame["color"]))
        return {"image": {"id": index, "file_name": name, "width": width, "height": height}, "annotations": annotations}

    def _write_index(self, records: dict[int, Record]) -> None:
        annotations: list[Record] = []
        for index, record in records.items():
            for each in record["annotations"]:
                if (name := each.pop("class")) not in self._categories:
                    raise Error(f"{self.folder}: sample {index} has the class {name!r}, which the writer was not given")
                # COCO's evaluation takes an annotation id of 0 for no match.
                annotations.append(
                    {"id": len(annotations) + 1, "image_id": index, "category_id": self._categories[name], **each})
        write_json(self.folder / INDEX, {
            "info": {"description": "Rendered with Diorama"},
            "licenses": [],
            "categories": [{"id": number, "name": name, "supercategory": name}
                           for name, number in self._categories.items()],
            "images": [record["image"] for record in records.values()],
            "annotations": annotations,
        })


def encode_runs(mask: NDArray[np.bool_]) -> str:
    """COCO's compressed run lengths, of a flat mask. The first run is of zeros.

    From the fourth on, each is stored as its difference from the run two before. A number takes signed groups of
    five bits, lowest first, with a sixth bit if more follow, as the characters from "0" on.
    """
    runs = np.diff(np.flatnonzero(np.diff(mask, prepend=False)), prepend=0, append=mask.size)
    runs[3:] = runs[3:] - runs[1:-2]
    characters = bytearray()
    for value in runs.tolist():
        while not -16 <= value < 16:
            characters.append(ord("0") + 32 + value % 32)
            value //= 32
        characters.append(ord("0") + value % 32)
    return characters.decode()


def decode_runs(counts: str) -> NDArray[np.bool_]:
    runs: list[int] = []
    value, weight = 0, 1
    for character in counts.encode():
        more, group = divmod(character - ord("0"), 32)
        if more:
            value, weight = value + weight * group, weight * 32
        else:
            runs.append(value + weight * ((group + 16) % 32 - 16) + (runs[-2] if len(runs) > 2 else 0))
            value, weight = 0, 1
    return np.repeat(np.arange(len(runs)) % 2 == 1, runs)


def contact_sheet(folder: check.FilePath, count: int = 12, *, columns: int = 4, width: int = 400) -> Image.Image:
    """The first pictures of a finished COCO set, each `width` across, under their masks, boxes and classes."""
    root = Path(os.fsdecode(check.path("folder", folder)))
    dataset = read_json(root / INDEX)
    names = {category["id"]: category["name"] for category in dataset["categories"]}
    width = check.integer("width", width, 1, check.MAX_SIDE)
    tiles = [_tile(root / image["file_name"], [a for a in dataset["annotations"] if a["image_id"] == image["id"]],
                   names, width) for image in dataset["images"][:check.integer("count", count, 1)]]
    if not tiles:
        raise Error(f"{root / INDEX}: it has no images")
    columns, height = min(check.integer("columns", columns, 1), len(tiles)), max(tile.height for tile in tiles)
    sheet = Image.new("RGB", (columns * width, math.ceil(len(tiles) / columns) * height))
    for i, tile in enumerate(tiles):
        sheet.paste(tile, (i % columns * width, i // columns * height))
    return sheet


def _color(category: int) -> tuple[int, ...]:
    return tuple(round(255 * part) for part in colorsys.hsv_to_rgb(category * GOLDEN_RATIO % 1, 0.65, 1))


def _tile(path: Path, annotations: list[Record], names: dict[int, str], width: int) -> Image.Image:
    with Image.open(path) as file:
        pixels = np.array(file.convert("RGB"))
    for each in annotations:
        mask = decode_runs(each["segmentation"]["counts"]).reshape(pixels.shape[:2], order="F")
        pixels[mask] = 0.7 * pixels[mask] + 0.3 * np.array(_color(each["category_id"]))
    scale = width / pixels.shape[1]
    tile = Image.fromarray(pixels).resize((width, math.ceil(scale * pixels.shape[0])), Image.Resampling.LANCZOS)
    pen = ImageDraw.Draw(tile)
    for each in annotations:
        left, top, across, down = (scale * side for side in each["bbox"])
        name, color = names[each["category_id"]], _color(each["category_id"])
        pen.rectangle((left, top, left + across, top + down), outline=color)
        corner = left + 1, max(top - 13, 0)
        pen.rectangle((left, corner[1], left + pen.textlength(name) + 2, corner[1] + 12), fill=color)
        pen.text(corner, name, fill="black")
    return tile
