#include "scene/objects/mesh_ground.h"

#include "base/hash.h"
#include "mesh/triangle_bvh.h"
#include "scene/objects/placement.h"
#include "scene/scene.h"

enum { MAX_TRIANGLES = 1 << 23 };

typedef struct mesh_ground {
    triangle_bvh *triangles;
    box3 bounds;
    ARRAY(mesh *) sources; ///< Held, so that no others can take the addresses that it is kept under.
} mesh_ground;

static bool sample_meshes(const void *context, float2 at, ground_point *point) {
    const mesh_ground *surface = context;
    float3 above = f3(at.x, surface->bounds.max.y + 1, at.y);
    ray_hit hit;
    if (!triangle_bvh_raycast(surface->triangles, above, f3(0, -1, 0), INFINITY, &hit)) return false;
    *point = (ground_point){f3(at.x, above.y - hit.distance, at.y), hit.normal};
    return true;
}

// What is dropped on something, maybe on this very object, is no part of the ground.
static bool is_part_of(const object *part, const object *whole) {
    while (part && part != whole && !part->on) part = part->parent;
    return part == whole;
}

static bool gather_meshes(scene *world, object *self, frame *gathered, report *out) {
    for (size_t i = self->id - 1; i < world->objects.count; i++) {
        object *part = world->objects.items[i];
        if (!is_part_of(part, self)) continue;
        if (!object_prepare(world, part, out)) return false;
        if (part->type->emit)
            EACH(transform, part->worlds) part->type->emit(part, transform, gathered);
    }
    return true;
}

static triangle_bvh *index_triangles(const frame *gathered, report *out) {
    size_t count = 0, next = 0;
    EACH(item, gathered->items) count += mesh_triangle_count(item->mesh);
    if (count == 0 || count > MAX_TRIANGLES) {
        report_error(out, "has %zu triangles, but what is stood on needs 1 to %d", count, MAX_TRIANGLES);
        return NULL;
    }
    float3 *corners = try_allocate(3 * count, sizeof *corners, out);
    if (!corners) return NULL;
    EACH(item, gathered->items)
        for (size_t i = 0; i < 3 * mesh_triangle_count(item->mesh); i++)
            corners[next++] = transform_point(&item->transform, item->mesh->positions[item->mesh->indices[i]]);
    triangle_bvh *triangles = triangle_bvh_create(corners, count, out);
    free(corners);
    return triangles;
}

static uint64_t key_of(const frame *gathered) {
    uint64_t key = HASH_VALUE(hash_text(0, "mesh ground"), gathered->bounds);
    EACH(item, gathered->items)
        key = HASH_VALUE(hash_mix(hash_mix(key, (uintptr_t)item->mesh), item->mesh->revision), item->transform);
    return key;
}

static mesh_ground *create(const frame *gathered, report *out) {
    mesh_ground made = {.triangles = index_triangles(gathered, out), .bounds = gathered->bounds};
    if (!made.triangles) return NULL;
    EACH(item, gathered->items) PUSH(made.sources, mesh_retain(item->mesh));
    return copy_bytes(&made, sizeof made);
}

static void destroy_asset(void *surface) { mesh_ground_destroy(surface); }

static bool use_meshes(assets *cache, object *self, const frame *gathered, report *out) {
    const uint64_t key = key_of(gathered);
    if (self->has_mesh_ground && key == self->ground_key) return true;
    mesh_ground *surface = self->has_mesh_ground ? create(gathered, out) : assets_find(cache, key);
    if (!surface && !self->has_mesh_ground)
        surface = assets_add_unseen(cache, key, create(gathered, out), destroy_asset);
    if (!surface) return FAIL_WITHIN(out, "%s", self->place);
    if (self->has_mesh_ground) {
        mesh_ground_destroy(self->moved_ground);
        self->moved_ground = surface;
    }
    self->has_mesh_ground = true;
    self->ground_key = key;
    self->ground = (ground){.bounds = surface->bounds, .sample = sample_meshes, .context = surface};
    return true;
}

bool mesh_ground_build(scene *world, object *self, report *out) {
    frame gathered = {.bounds = box_empty()};
    bool ok = gather_meshes(world, self, &gathered, out) && use_meshes(&world->assets, self, &gathered, out);
    frame_free(&gathered);
    return ok;
}

void mesh_ground_destroy(mesh_ground *surface) {
    if (!surface) return;
    EACH(source, surface->sources) mesh_release(*source);
    free(surface->sources.items);
    triangle_bvh_destroy(surface->triangles);
    free(surface);
}
