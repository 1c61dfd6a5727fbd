"""A rough ring as a 3D scanner would save it: a binary PLY file with a colour at each vertex, and no normals."""
import numpy as np


def ply(columns: int, rows: int) -> bytes:
    """Two triangles for each cell."""
    u, v = np.meshgrid(*(np.arange(count) * (2 * np.pi / count) for count in (columns, rows)))
    relief = sum(np.sin(3**octave * 4 * u + 2 * np.sin(3**octave * v)) / 3**octave for octave in range(4))
    tube = 2 + 0.15 * relief
    vertices = np.empty(u.shape, [("position", "<f4", 3), ("color", "u1", 3)])
    vertices["position"] = np.stack([(6 + tube * np.cos(v)) * np.cos(u), (6 + tube * np.cos(v)) * np.sin(u),
                                     tube * np.sin(v)], -1)
    vertices["color"] = np.stack([170 + 40 * relief, 140 + 40 * relief, 110 + 20 * relief], -1)
    here = np.arange(rows * columns).reshape(rows, columns)
    right, above = np.roll(here, -1, 1), np.roll(here, -1, 0)
    faces = np.empty(2 * here.size, [("count", "u1"), ("corners", "<i4", 3)])
    faces["count"] = 3
    faces["corners"] = np.stack([here, right, above, right, np.roll(right, -1, 0), above], -1).reshape(-1, 3)
    header = ["ply", "format binary_little_endian 1.0", f"element vertex {vertices.size}",
              *(f"property float {axis}" for axis in "xyz"),
              *(f"property uchar {channel}" for channel in ("red", "green", "blue")),
              f"element face {faces.size}", "property list uchar int vertex_indices", "end_header\n"]
    return "\n".join(header).encode() + vertices.tobytes() + faces.tobytes()
