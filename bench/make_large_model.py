"""One large mesh with normals and texture coordinates, for measuring how fast models load."""
import numpy as np

import make_yard


def ring(columns: int, rows: int) -> bytes:
    """A GLB file with two triangles for each cell."""
    shape = make_yard.lathe(lambda v: 6 + 2 * np.cos(2 * np.pi * v), lambda v: 2 * np.sin(2 * np.pi * v))
    *vectors, indices = make_yard.surface(shape, columns, rows, 1)
    arrays = [*(values.astype("<f4") for values in vectors), indices.astype("<u4").ravel()]
    accessors: list[make_yard.Json] = [
        {"bufferView": i, "count": len(values), "componentType": 5126 if values.ndim == 2 else 5125,
         "type": f"VEC{values.shape[1]}" if values.ndim == 2 else "SCALAR"} for i, values in enumerate(arrays)]
    accessors[0].update(min=arrays[0].min(0).tolist(), max=arrays[0].max(0).tolist())
    views = [{"buffer": 0, "byteOffset": sum(earlier.nbytes for earlier in arrays[:i]), "byteLength": values.nbytes}
             for i, values in enumerate(arrays)]
    blob = b"".join(values.tobytes() for values in arrays)
    return make_yard.glb({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}, "indices": 3}]}],
        "accessors": accessors, "bufferViews": views, "buffers": [{"byteLength": len(blob)}]}, blob)
