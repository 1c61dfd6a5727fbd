"""Writes frames as COCO, BOP or NeRF datasets, in any order and from any number of processes."""

from ._bop import BopWriter
from ._coco import CocoWriter, contact_sheet
from ._nerf import NerfWriter
from ._samples import find_models, sample_rng
from ._writer import Writer

__all__ = ["BopWriter", "CocoWriter", "NerfWriter", "Writer", "contact_sheet", "find_models", "sample_rng"]
