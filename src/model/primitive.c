#include "model/primitive.h"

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
    const uint32_t *origins;
    size_t count;
    report *report;
    bool failed;
} renumbering;

// From an array of `size` bytes for each vertex, which may be null.
static void *gathered(renumbering *vertices, const void *old, size_t size) {
    char *copy = old ? try_allocate(vertices->count, size, vertices->report) : NULL;
    vertices->failed |= old && !copy;
    for (size_t i = 0; copy && i < vertices->count; i++)
        memcpy(copy + i * size, (const char *)old + vertices->origins[i] * size, size);
    return copy;
}

// Gives `part` all that `whole` has but a mesh and variants.
static bool gather_deformation(const model_primitive *whole, renumbering *vertices, model_primitive *part) {
    *part = (model_primitive){
        .material = whole->material,
        .only_in_variants = whole->only_in_variants,
        .joint_weights = gathered(vertices, whole->joint_weights, whole->joints_per_vertex * sizeof(joint_weight)),
        .joints_per_vertex = whole->joints_per_vertex,
        .highest_joint = whole->highest_joint,
    };
    EACH(target, whole->targets)
        PUSH(part->targets, (morph_target){gathered(vertices, target->positions, sizeof(float3)),
                                           gathered(vertices, target->normals, sizeof(float3)),
                                           gathered(vertices, target->tangents, sizeof(float3))});
    return !vertices->failed;
}

bool primitive_gather(const model_primitive *whole, const uint32_t *origins, size_t vertex_count, size_t index_count,
                      model_primitive *part, report *report) {
    if (!gather_deformation(whole, &(renumbering){origins, vertex_count, report, false}, part)) return false;
    part->mesh = mesh_gather(whole->mesh, origins, vertex_count, index_count, report);
    return part->mesh != NULL;
}

bool primitive_add_tangents(const model *owner, model_primitive *primitive, report *report) {
    mesh *given = primitive->mesh;
    if (given->tangents || !given->normals || given->topology != MESH_TRIANGLES) return true;
    int uv_set = tangent_uv_set(&owner->materials.items[primitive->material]);
    EACH(mapping, primitive->variants)
        if (uv_set < 0 && mapping->material >= 0) uv_set = tangent_uv_set(&owner->materials.items[mapping->material]);
    if (uv_set < 0 || !given->uvs[uv_set]) return true;
    uint32_t *origins = NULL;
    mesh *made = mesh_with_tangents(given, uv_set, &origins, report);
    bool ok = made != NULL;
    if (made && origins) {
        model_primitive split;
        ok = gather_deformation(primitive, &(renumbering){origins, made->vertex_count, report, false}, &split);
        split.variants = primitive->variants;
        primitive->variants.items = NULL;
        primitive_release(primitive);
        *primitive = split;
    } else if (made) {
        mesh_release(given);
    }
    if (made) primitive->mesh = made;
    free(origins);
    return ok;
}
