"""The ctypes declarations against the C headers, and what an installed package must carry."""

import ctypes
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import diorama
from diorama import _frame, _library, _renderer

INCLUDE = Path(__file__).resolve().parents[2] / "include"


def test_structs_and_enums_match_the_headers(tmp_path):
    facts = [f"DIO_CHANNEL_{name.upper()} == {channel.number}" for name, channel in _frame.CHANNELS.items()]
    facts += [f"DIO_QUALITY_{name.upper()} == {number}" for name, number in _renderer.QUALITIES.items()]
    for name, struct in vars(_library).items():
        if name.startswith("dio_"):
            facts.append(f"sizeof({name}) == {ctypes.sizeof(struct)}")
            for field, kind in struct._fields_:
                facts.append(f"offsetof({name}, {field}) == {getattr(struct, field).offset}")
                facts.append(f"sizeof((({name} *)0)->{field}) == {ctypes.sizeof(kind)}")
    source = "#include <diorama/diorama.h>\n" + "".join(f'_Static_assert({fact}, "{fact}");\n' for fact in facts)
    done = subprocess.run(["cc", "-fsyntax-only", "-I", INCLUDE, "-xc", "-"], input=source, text=True,
                          capture_output=True)
    assert done.returncode == 0, done.stderr


def test_signatures_match_the_headers():
    scalars = {"void": None, "bool": ctypes.c_bool, "int": ctypes.c_int, "unsigned": ctypes.c_uint,
               "size_t": ctypes.c_size_t, "float": ctypes.c_float, "double": ctypes.c_double,
               "dio_handle": ctypes.c_uint64, "dio_channel": ctypes.c_int, "dio_camera": _library.dio_camera,
               "dio_target": _library.dio_target}
    headers = "".join(path.read_text() for path in INCLUDE.glob("diorama/*.h"))
    for name, kinds in _library.SIGNATURES.items():
        result, arguments = re.search(rf"DIO_API ([\w *]+)\b{name}\(([^)]*)\)", headers).groups()
        for declared, kind in zip([result, *([] if arguments == "void" else arguments.split(","))], kinds, strict=True):
            if "*" in declared or "[" in declared:
                assert issubclass(kind, ctypes.c_void_p | ctypes.c_char_p | ctypes._Pointer), (name, declared)
            else:
                assert kind is scalars[declared.split()[0]], (name, declared)


def test_libraries_that_load_on_demand(renderer, tmp_path):
    Image.new("RGB", (4, 4), (255, 0, 255)).save(tmp_path / "map.tif", compression="tiff_lzw")
    (tmp_path / "triangle.dae").write_text("""<?xml version="1.0"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<library_geometries><geometry id="g"><mesh>
  <source id="p"><float_array id="a" count="9">0 0 0 1 0 0 0 1 0</float_array><technique_common>
    <accessor source="#a" count="3" stride="3">
      <param name="X" type="float"/><param name="Y" type="float"/><param name="Z" type="float"/>
    </accessor></technique_common></source>
  <vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
  <triangles count="1"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles>
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="s"><node><instance_geometry url="#g"/></node></visual_scene>
</library_visual_scenes><scene><instance_visual_scene url="#s"/></scene></COLLADA>""")
    scene = diorama.Scene({"objects": [
        {"file": tmp_path / "triangle.dae", "material": {"base_color_map": tmp_path / "map.tif"}}]})
    frame = renderer.render(scene, (32, 32), ["albedo", "id"])
    assert frame["id"].any()
    assert np.allclose(frame["albedo"][frame["id"] > 0], [1, 0, 1], atol=1e-3)
    assert renderer.render(scene, (32, 32), quality="photo")["color"].any()


def test_photo_tells_its_progress_and_stops_when_that_raises():
    renderer, scene = diorama.Renderer(threads=1), diorama.Scene({"objects": []})
    told = []
    renderer.render(scene, (128, 64), quality="photo", progress=told.append)
    assert told == [0.5, 1]
    with pytest.raises(ZeroDivisionError):
        renderer.render(scene, (128, 64), quality="photo", progress=lambda fraction: fraction / 0)


def test_a_repaired_wheel_uses_its_own_libraries(renderer, tmp_path):
    bundled = Path(diorama.__file__).parents[1] / "diorama_render.libs"
    if not bundled.exists():
        pytest.skip("the package is not from a repaired wheel")
    test_libraries_that_load_on_demand(renderer, tmp_path)
    loaded = {Path(line.split(maxsplit=5)[-1]) for line in Path("/proc/self/maps").read_text().splitlines()}
    assert {"libassimp", "libtiff", "libepoxy", "libtbb"} <= {
        lib.name.split("-")[0] for lib in loaded if lib.parent == bundled}
    notices = " ".join(path.name for path in Path(diorama.__file__).with_name("licenses").rglob("*"))
    assert all(name in notices for name in ("libassimp", "libembree", "libopenal", "Apache-2.0", "LGPL"))
    needs = subprocess.run(["ldd", *bundled.parent.glob("diorama/*.so")], text=True, capture_output=True, check=True)
    outside = {name for name, path in re.findall(r"(lib[^.]+)\S* => (.+)", needs.stdout) if bundled.name not in path}
    assert outside <= {"libc", "libm", "libmvec", "libdl", "librt", "libpthread", "libgcc_s", "libstdc++", "libz"}
