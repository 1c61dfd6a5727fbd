#include "scene/sim/colliders.h"

#include "base/hash.h"
#include "scene/objects/transform.h"
#include "scene/sim/mover_state.h"
#include <assert.h>

/// A LOD mesh, such as a tree has, serves as the collider if it is within this many metres of the mesh.
static const float TOLERANCE = 0.04f;

/// A cached BVH. It retains the mesh, whose address is its key.
typedef struct mesh_triangles {
    mesh *source;
    triangle_bvh *triangles;
} mesh_triangles;

static void destroy_triangles(void *value) {
    mesh_triangles *entry = value;
    mesh_release(entry->source);
    triangle_bvh_destroy(entry->triangles);
    free(entry);
}

static const triangle_bvh *triangles_of(assets *cache, mesh *source, report *report) {
    const uint64_t key = hash_mix(hash_mix(hash_text(0, "solid"), (uintptr_t)source), source->revision);
    const mesh_triangles *cached = assets_find(cache, key);
    if (cached) return cached->triangles;
    float3 *corners = try_allocate(source->index_count, sizeof *corners, report);
    if (!corners) return NULL;
    for (size_t i = 0; i < source->index_count; i++) corners[i] = source->positions[source->indices[i]];
    triangle_bvh *triangles = triangle_bvh_create(corners, mesh_triangle_count(source), report);
    free(corners);
    if (!triangles) return NULL;
    mesh_triangles entry = {mesh_retain(source), triangles};
    assets_add(cache, key, copy_bytes(&entry, sizeof entry), destroy_triangles);
    return triangles;
}

static void destroy_heights(void *heights) { height_quadtree_destroy(heights); }

// The field is an asset too, and outlives every build that does not ask for this.
static const height_quadtree *heights_of(assets *cache, const heightfield *field, report *report) {
    const uint64_t key = hash_mix(hash_text(0, "solid ground"), (uintptr_t)field);
    const height_quadtree *cached = assets_find(cache, key);
    return cached ? cached : assets_add(cache, key, height_quadtree_create(field, report), destroy_heights);
}

/// Waves are known only when a frame is drawn, so what floats is solid where it is at time 0.
static bool floats(const object *self) {
    return self && ((self->on && self->on->type->has_waves) || floats(self->parent));
}

static void add_copies(colliders *all, object *owner, const triangle_bvh *triangles, const height_quadtree *heights,
                       const matrix *within) {
    const bool moves = owner->moves && !floats(owner);
    for (size_t copy = 0; copy < owner->instances.count; copy++) {
        matrix placed = matrix_multiply(&owner->instances.items[copy], within);
        collision_add(&all->solids, triangles, heights, &placed, moves);
        if (moves) PUSH(all->sources, (collider_source){owner, copy, *within});
    }
}

static bool add_mesh(colliders *all, assets *cache, object *owner, mesh *geometry, const matrix *within,
                     report *report) {
    const triangle_bvh *triangles = triangles_of(cache, geometry, report);
    if (triangles) add_copies(all, owner, triangles, NULL, within);
    return triangles != NULL;
}

static mesh *solid_mesh(const frame_item *item, float scale) {
    if (mesh_triangle_count(item->mesh) == 0 || item->mesh->anchors || item->material->foliage) return NULL;
    mesh *chosen = item->mesh;
    for (const lod_mesh *lod = item->lod_meshes; lod && lod->mesh; lod++)
        if (lod->error * scale <= TOLERANCE) chosen = lod->mesh;
    return chosen;
}

/// What is solid is whatever meshes and terrain the object would draw.
static bool add_object(colliders *all, assets *cache, object *self, frame *drawn, report *report) {
    const matrix unmoved = matrix_identity();
    frame_clear(drawn);
    self->type->emit(self, &unmoved, drawn);
    EACH(item, drawn->items) {
        mesh *geometry = solid_mesh(item, matrix_max_scale(self->instances.items));
        if (geometry && !add_mesh(all, cache, self, geometry, &item->transform, report)) return false;
    }
    EACH(mirror, drawn->mirrors)
        if (!add_mesh(all, cache, self, mirror->mesh, &mirror->transform, report)) return false;
    EACH(land, drawn->terrains) {
        const height_quadtree *heights = heights_of(cache, land->field, report);
        if (!heights) return false;
        add_copies(all, self, NULL, heights, &land->transform);
    }
    return true;
}

static void destroy_index(void *index) {
    collision_free(index);
    free(index);
}

// The tree over the still solids depends only on their boxes. The assets own it.
static bool index_solids(assets *cache, collision_world *solids, report *report) {
    uint64_t key = hash_text(0, "solids");
    EACH(solid, solids->still) key = HASH_VALUE(key, solid->bounds);
    const collision_world *index = assets_find(cache, key);
    if (index) {
        solids->static_bvh = index->static_bvh;
        solids->bounds = index->bounds;
        return true;
    }
    if (!collision_prepare(solids, report)) return false;
    const collision_world made = {.static_bvh = solids->static_bvh, .bounds = solids->bounds};
    assets_add_internal(cache, key, copy_bytes(&made, sizeof made), destroy_index);
    return true;
}

bool colliders_build(colliders *all, const object_list *objects, assets *cache, report *report) {
    if (!first_mover(objects)) return true;
    frame drawn = {0};
    asset_list *outer = assets_hold_in(cache, &all->held);
    bool ok = true;
    EACH(each, *objects) {
        object *self = *each;
        if (ok && self->values.collide && self->type->emit && self->instances.count > 0 && !mover_holding(self))
            ok = add_object(all, cache, self, &drawn, report) || FAIL_WITHIN(report, "%s", self->place);
    }
    frame_free(&drawn);
    ok = ok && index_solids(cache, &all->solids, report);
    assets_hold_in(cache, outer);
    return ok;
}

void colliders_free(colliders *all, assets *cache) {
    assets_let_go(cache, &all->held);
    all->solids.static_bvh = (box_bvh){0};
    collision_free(&all->solids);
    free(all->sources.items);
}

const collision_world *colliders_at_step(colliders *all, uint64_t steps, int scene_seed) {
    assert(all->sources.count == all->solids.moving.count);
    if (all->steps == steps) return &all->solids;
    for (size_t i = 0; i < all->sources.count; i++) {
        const collider_source *source = &all->sources.items[i];
        if (i == 0 || source[-1].owner != source->owner) object_place_again(source->owner, scene_seed);
        matrix placed = matrix_multiply(&source->owner->instances.items[source->copy], &source->within);
        // After a jump in time it has not really travelled, and must carry nothing along.
        if (all->steps + 1 != steps) collider_move(&all->solids.moving.items[i], &placed);
        collider_move(&all->solids.moving.items[i], &placed);
    }
    all->steps = steps;
    return &all->solids;
}
