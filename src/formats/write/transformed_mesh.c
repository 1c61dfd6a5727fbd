#include "formats/write/transformed_mesh.h"

mesh *mesh_transformed(const mesh *source, const matrix *transform, report *report) {
    mesh *placed = mesh_copy(source, report);
    if (!placed) return NULL;
    matrix for_normals = matrix_for_normals(transform);
    bool mirrors = matrix_mirrors(transform);
    for (size_t i = 0; i < placed->vertex_count; i++) {
        placed->positions[i] = transform_point(transform, source->positions[i]);
        if (source->normals) placed->normals[i] = normalize3(transform_direction(&for_normals, source->normals[i]));
        if (source->tangents)
            placed->tangents[i] = with_w(normalize3(transform_direction(transform, source->tangents[i].xyz)),
                                         mirrors ? -source->tangents[i].w : source->tangents[i].w);
    }
    for (size_t i = 0; mirrors && i < mesh_triangle_count(source); i++) {
        placed->indices[3 * i + 1] = source->indices[3 * i + 2];
        placed->indices[3 * i + 2] = source->indices[3 * i + 1];
    }
    mesh_changed(placed);
    return placed;
}
