import math

import numpy as np

from .._camera import FLIP_AXES
from .._frame import Frame
from ._writer import Record, Writer, depth_steps, pinhole, write_image, write_json


class NerfWriter(Writer):
    """RGBA views and their `transforms.json`, as Instant NGP and Nerfstudio read it, from frames with color.

    If the frames have depth, it is saved too, in 16-bit millimetres.
    """

    def _write_sample(self, index: int, frame: Frame) -> Record:
        camera, (width, height) = pinhole(frame), frame.size
        (fx, _, cx), (_, fy, cy), _ = camera["intrinsics"]
        view = {"file_path": f"images/{index:06}.png",
                "transform_matrix": (np.array(camera["camera_to_world"]) * FLIP_AXES + 0).tolist()}
        write_image(self.folder / view["file_path"], frame["color"])
        if "depth" in frame:
            view["depth_file_path"] = f"depth/{index:06}.png"
            write_image(self.folder / view["depth_file_path"], depth_steps(frame["depth"], 1))
        # In this format the top left pixel's centre is at (0.5, 0.5).
        return {"view": view, "lens": {"camera_angle_x": 2 * math.atan(width / (2 * fx)), "fl_x": fx, "fl_y": fy,
                                       "cx": cx + 0.5, "cy": cy + 0.5, "w": width, "h": height}}

    def _write_index(self, records: dict[int, Record]) -> None:
        lenses = [record["lens"] for record in records.values()]
        shared = lenses[0] if lenses and all(lens == lenses[0] for lens in lenses) else {}
        frames = [record["view"] | ({} if shared else record["lens"]) for record in records.values()]
        write_json(self.folder / "transforms.json", {**shared, "frames": frames})
