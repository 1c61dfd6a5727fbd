"""Makes a randomised COCO detection set from a folder of models, and a contact sheet of its labels.

Run it again to finish a job that was stopped.
"""

import argparse
from pathlib import Path

import numpy as np
from tqdm import tqdm

import diorama
from diorama.datasets import CocoWriter, contact_sheet, find_models, sample_rng

FLOORS = ["asphalt", "fabric", "grass", "masonry", "planks", "sand", "stone"]


def draw_sample(renderer: diorama.Renderer, models: dict[str, Path], seed: int, index: int) -> diorama.Frame:
    rng = sample_rng(seed, index)
    scene = diorama.Scene({"environment": {"color": rng.uniform(0.3, 0.7) * rng.uniform(0.8, 1, 3)}})
    scene.add({"type": "sun", "direction": [rng.normal(), -1.2, rng.normal()], "intensity": rng.uniform(1.5, 3.5)})
    texture = {"kind": rng.choice(FLOORS), "resolution": 256}
    scene.add({"type": "plane", "name": "floor", "size": 100, "material": {"texture": texture}})

    # Each model fits within its own cell of a grid, so none overlap.
    for cell in rng.choice(9, rng.integers(3, 9), replace=False):
        name = rng.choice(list(models))
        stand = scene.add({"type": "group", "on": "floor", "rest": True})
        model = scene.add({"type": "model", "file": models[name], "class": name}, stand)
        if (bounds := model.bounds) is None:
            raise diorama.Error(f"{models[name]}: it shows nothing")
        low, high = bounds
        model.position = -(low + high) / 2
        stand["scale"] = rng.uniform(0.7, 1) / np.linalg.norm(high - low)
        stand["rotation"] = [0, rng.uniform(0, 360), 0]
        stand.position = [cell % 3 - 1, 0, cell // 3 - 1]

    azimuth, reach = rng.uniform(0, 2 * np.pi), rng.uniform(2.2, 3.4)
    camera = diorama.Camera.look_at([reach * np.sin(azimuth), rng.uniform(1.3, 2.8), reach * np.cos(azimuth)])
    return renderer.render(scene, (640, 480), ["color", "instance"], camera=camera)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", type=Path, help="a folder of models. Each file is a class")
    parser.add_argument("output", type=Path)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    return parser


def main() -> None:
    arguments = make_parser().parse_args()
    models = find_models(arguments.models)
    renderer, writer = diorama.Renderer(), CocoWriter(arguments.output, models, image_format="jpg")
    missing = writer.missing(arguments.count)
    for index in tqdm(missing, initial=arguments.count - len(missing), total=arguments.count, unit="sample"):
        writer.write(index, draw_sample(renderer, models, arguments.seed, index))
    writer.finish(arguments.count)
    contact_sheet(arguments.output).save(arguments.output / "contact_sheet.png")


if __name__ == "__main__":
    try:
        main()
    except diorama.Error as error:
        raise SystemExit(error) from None
