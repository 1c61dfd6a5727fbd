"""Time Open3D's Filament renderer on the yard: open3d_frames.py SCENE.json OUT.png FRAMES

Frames are spread over the scene's 4 seconds; OUT.png is the frame at time 0. Open3D takes no HDRI but its own, so that
lights the yard. Its anti-aliasing and ambient occlusion are off, as the other peers' are.
"""
import json
import statistics
import sys
import time
from pathlib import Path

import numpy as np
import open3d

SECONDS, SUN_LUX = 4, 100_000


def main(scene_path: str, output: str, frames: str) -> None:
    scene = json.loads(Path(scene_path).read_text())
    (model, sun), camera = scene["objects"], scene["camera"]
    renderer = open3d.visualization.rendering.OffscreenRenderer(1280, 720)
    renderer.scene.add_model("yard", open3d.io.read_triangle_model(str(Path(scene_path).with_name(model["file"]))))
    renderer.scene.show_skybox(True)
    renderer.scene.scene.set_sun_light(sun["direction"], [1, 1, 1], SUN_LUX)
    renderer.scene.scene.enable_sun_light(True)
    renderer.scene.view.set_shadowing(True)
    renderer.scene.view.set_antialiasing(False)
    renderer.scene.view.set_sample_count(1)
    renderer.scene.view.set_ambient_occlusion(False)
    moments, places = zip(*camera["position"]["keys"])

    def draw(seconds: float) -> object:
        eye = [np.interp(seconds, moments, axis) for axis in zip(*places)]
        renderer.setup_camera(camera["fov"], camera["target"], eye, [0, 1, 0], camera["near"], camera["far"])
        return renderer.render_to_image()

    open3d.io.write_image(output, draw(0))
    times = []
    for frame in range(int(frames)):
        start = time.perf_counter()
        draw(SECONDS * frame / int(frames))
        times.append(1000 * (time.perf_counter() - start))
    print(json.dumps({"median_ms": statistics.median(times)}), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
