import numpy as np
import pytest

import diorama


@pytest.fixture(scope="session")
def renderer():
    return diorama.Renderer("cpu")


@pytest.fixture
def scene():
    """A cube before a ball, on a floor that has no class."""
    return diorama.Scene({
        "environment": {"color": 0.5},
        "camera": {"position": [1, 1.5, 4], "target": [0, 0.5, 0]},
        "objects": [
            {"type": "sun"},
            {"type": "plane", "name": "floor", "size": 8},
            {"type": "cube", "name": "cube", "class": "cube", "position": [0, 0.5, 0]},
            {"type": "sphere", "name": "ball", "class": "ball", "position": [0.4, 0.5, -1.2]},
        ],
    })


@pytest.fixture
def rng():
    return np.random.default_rng(1)


@pytest.fixture
def models(tmp_path):
    folder = tmp_path / "models"
    (folder / "round").mkdir(parents=True)
    for name, keys in {"box.glb": {"type": "cube", "size": [30, 10, 20], "position": [50, 0, 0]},
                       "round/cone.obj": {"type": "cone"}}.items():
        diorama.Scene({"objects": [keys]}).export(folder / name)
    return folder
