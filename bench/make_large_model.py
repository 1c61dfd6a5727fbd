"""One large mesh, for measuring how fast models load."""
import struct

import numpy as np

import make_yard

TORUS = make_yard.lathe(lambda v: 6 + 2 * np.cos(2 * np.pi * v), lambda v: 2 * np.sin(2 * np.pi * v))


def ring(columns: int, rows: int) -> bytes:
    """A GLB file with two triangles for each cell, normals and texture coordinates."""
    *vectors, indices = make_yard.surface(TORUS, columns, rows, 1)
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


def ring_as_ply(columns: int, rows: int) -> bytes:
    """Binary, with positions and normals."""
    positions, normals, _, indices = make_yard.surface(TORUS, columns, rows, 1)
    faces = np.zeros(indices.size // 3, [("count", "u1"), ("indices", "<i4", 3)])
    faces["count"], faces["indices"] = 3, indices.reshape(-1, 3)
    header = ["ply", "format binary_little_endian 1.0", f"element vertex {len(positions)}",
              *(f"property float {name}" for name in ("x", "y", "z", "nx", "ny", "nz")),
              f"element face {len(faces)}", "property list uchar int vertex_indices", "end_header", ""]
    return "\n".join(header).encode() + np.hstack([positions, normals]).astype("<f4").tobytes() + faces.tobytes()


def ring_as_stl(columns: int, rows: int) -> bytes:
    """Binary, with each facet's normal left zero."""
    positions, _, _, indices = make_yard.surface(TORUS, columns, rows, 1)
    facets = np.zeros(indices.size // 3, [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
    facets["corners"] = positions.astype("<f4")[indices.reshape(-1, 3)]
    return bytes(80) + struct.pack("<I", len(facets)) + facets.tobytes()
