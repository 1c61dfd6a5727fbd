#include "scene/objects/mesh_ground.h"

#include "base/hash.h"
#include "mesh/triangle_bvh.h"

enum { MAX_TRIANGLES = 1 << 23 };

struct mesh_ground {
    triangle_bvh *triangles;
    box3 bounds;
    ARRAY(mesh *) sources; ///< Held, so that no others can take the addresses that it is kept under.
};

static bool sample_meshes(const void *context, float2 at, ground_point *point) {
    const mesh_ground *surface = context;
    float3 above = f3(at.x, surface->bounds.max.y + 1, at.y);
    ray_hit hit;
    if (!triangle_bvh_raycast(surface->triangles, above, f3(0, -1, 0), INFINITY, &hit)) return false;
    *point = (ground_point){f3(at.x, above.y - hit.distance, at.y), hit.normal};
    return true;
}

static triangle_bvh *index_triangles(const frame *gathered, report *report) {
    size_t count = 0, next = 0;
    EACH(item, gathered->items) count += mesh_triangle_count(item->mesh);
    if (count == 0 || count > MAX_TRIANGLES) {
        report_error(report, "has %zu triangles, but what is stood on needs 1 to %d", count, MAX_TRIANGLES);
        return NULL;
    }
    float3 *corners = try_allocate(3 * count, sizeof *corners, report);
    if (!corners) return NULL;
    EACH(item, gathered->items)
        for (size_t i = 0; i < 3 * mesh_triangle_count(item->mesh); i++)
            corners[next++] = transform_point(&item->transform, item->mesh->positions[item->mesh->indices[i]]);
    triangle_bvh *triangles = triangle_bvh_create(corners, count, report);
    free(corners);
    return triangles;
}

uint64_t mesh_ground_key(const frame *gathered) {
    uint64_t key = HASH_VALUE(hash_text(0, "mesh ground"), gathered->bounds);
    EACH(item, gathered->items)
        key = HASH_VALUE(hash_mix(hash_mix(key, (uintptr_t)item->mesh), item->mesh->revision), item->transform);
    return key;
}

mesh_ground *mesh_ground_create(const frame *gathered, report *report) {
    mesh_ground made = {.triangles = index_triangles(gathered, report), .bounds = gathered->bounds};
    if (!made.triangles) return NULL;
    EACH(item, gathered->items) PUSH(made.sources, mesh_retain(item->mesh));
    return copy_bytes(&made, sizeof made);
}

void mesh_ground_destroy(mesh_ground *surface) {
    if (!surface) return;
    EACH(source, surface->sources) mesh_release(*source);
    free(surface->sources.items);
    triangle_bvh_destroy(surface->triangles);
    free(surface);
}

ground mesh_ground_as_ground(const mesh_ground *surface) {
    return (ground){.bounds = surface->bounds, .sample = sample_meshes, .context = surface};
}
