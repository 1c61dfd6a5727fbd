import os
from pathlib import Path

import numpy as np

from .. import _arguments as check
from .._errors import ArgumentError
from .._library import lib


def sample_rng(seed: int, index: int) -> np.random.Generator:
    """Random numbers for one sample, which depend only on the seed and the sample's index."""
    return np.random.default_rng(np.random.SeedSequence(check.integer("seed", seed, 0, 2**128),
                                                        spawn_key=[check.integer("index", index, 0)]))


def find_models(folder: check.FilePath) -> dict[str, Path]:
    """The model files in a folder and below it, sorted. Each is named by its path from there, such as "toys/duck"."""
    root = Path(os.fsdecode(check.path("folder", folder))).resolve()
    names = sorted(path.relative_to(root) for path in root.rglob("*")
                   if lib.dio_is_model_name(bytes(path)) and path.is_file() and not path.name.startswith("."))
    if not names:
        raise ArgumentError(f"folder: there is no model in {folder}")
    models: dict[str, Path] = {}
    for name in names:
        short = str(name.with_suffix(""))
        models[str(name) if short in models else short] = root / name
    return models
