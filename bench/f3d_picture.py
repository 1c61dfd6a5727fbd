"""Draw a model with F3D 4, as its command line would: f3d_picture.py MODEL SIDE OUT.png [PANORAMA]"""
import sys

import f3d


def main(model: str, side: str, output: str, panorama: str | None = None) -> None:
    f3d.Engine.autoload_plugins()
    engine = f3d.Engine.create(offscreen=True)
    engine.options["render.effect.tone_mapping"] = True
    if panorama:
        engine.options.update({"render.hdri.file": panorama, "render.hdri.ambient": True,
                               "render.background.skybox": "enabled"})
    engine.window.size = int(side), int(side)
    engine.scene.add(model)
    engine.window.render_to_image().save(output)


if __name__ == "__main__":
    main(*sys.argv[1:])
