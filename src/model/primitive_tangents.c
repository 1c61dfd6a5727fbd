#include "model/primitive_tangents.h"

#include "mesh/tangents.h"

#include <string.h>

// The uv set that the material's tangents follow, or -1 if it needs none.
static int tangent_uv_set(const material *material) {
    static const map_role roles[] = {MAP_NORMAL, MAP_CLEARCOAT_NORMAL, MAP_ANISOTROPY};
    for (size_t i = 0; i < COUNT_OF(roles); i++)
        if (material->maps[roles[i]].image) return material->maps[roles[i]].uv_set;
    return material->anisotropy > 0 ? 0 : -1;
}

typedef struct renumbering {
    uint32_t *origins;
    size_t count;
    report *report;
    bool failed;
} renumbering;

// Takes over an array of `size` bytes for each vertex, which may be null.
static void *renumbered(renumbering *vertices, void *old, size_t size) {
    char *gathered = old ? try_allocate(vertices->count, size, vertices->report) : NULL;
    vertices->failed |= old && !gathered;
    for (size_t i = 0; gathered && i < vertices->count; i++)
        memcpy(gathered + i * size, (char *)old + vertices->origins[i] * size, size);
    free(old);
    return gathered;
}

static void renumber_deformation(model_primitive *primitive, renumbering *vertices) {
    primitive->joint_weights =
        renumbered(vertices, primitive->joint_weights, primitive->joints_per_vertex * sizeof(joint_weight));
    EACH(target, primitive->targets) {
        target->positions = renumbered(vertices, target->positions, sizeof(float3));
        target->normals = renumbered(vertices, target->normals, sizeof(float3));
        target->tangents = renumbered(vertices, target->tangents, sizeof(float3));
    }
}

bool primitive_add_tangents(const model *owner, model_primitive *primitive, report *report) {
    mesh *given = primitive->mesh;
    if (given->tangents || !given->normals || given->topology != MESH_TRIANGLES) return true;
    int uv_set = tangent_uv_set(&owner->materials.items[primitive->material]);
    EACH(mapping, primitive->variants)
        if (uv_set < 0 && mapping->material >= 0) uv_set = tangent_uv_set(&owner->materials.items[mapping->material]);
    if (uv_set < 0 || !given->uvs[uv_set]) return true;
    renumbering vertices = {.report = report};
    mesh *made = mesh_with_tangents(given, uv_set, &vertices.origins, report);
    if (made) {
        mesh_release(given);
        primitive->mesh = made;
        vertices.count = made->vertex_count;
        if (vertices.origins) renumber_deformation(primitive, &vertices);
    }
    free(vertices.origins);
    return made && !vertices.failed;
}
