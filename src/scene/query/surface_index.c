#include "scene/query/surface_index.h"

/// What building a BVH costs, in searches without it.
enum { BOX_SCANS_PER_BUILD = 48, TRIANGLE_SCANS_PER_BUILD = 16 };

/// What the surfaces of one mesh or terrain share.
typedef struct shape {
    mesh *mesh; ///< Retained, since its address is in the key.
    uint32_t revision;
    int scans; ///< Of this revision.
    box_bvh bvh;
    height_quadtree *heights;
    bool used;
} shape;

static void destroy_shape(void *doomed) {
    shape *each = doomed;
    mesh_release(each->mesh);
    box_bvh_free(&each->bvh);
    height_quadtree_destroy(each->heights);
    free(each);
}

static bool drop_unused_shape(void *value) {
    shape *each = value;
    const bool unused = !each->used;
    each->used = false;
    if (unused) destroy_shape(each);
    return unused;
}

void surface_index_sweep(surface_index *index) {
    if (index->shapes.count == 0) return;
    EACH(surface, index->surfaces) {
        shape *found = map_get(&index->shapes, surface->shape_key);
        if (found) found->used = true;
    }
    map_sweep(&index->shapes, drop_unused_shape);
}

void surface_index_free(surface_index *index) {
    free(index->changed.items);
    free(index->surfaces.items);
    free(index->oceans.items);
    free(index->boxes.items);
    box_bvh_free(&index->bvh);
    map_free(&index->shapes, destroy_shape);
}

void surface_index_add(surface_index *index, query_surface surface, box3 bounds) {
    const float margin = 1e-4f; // Gives a flat box some thickness.
    PUSH(index->surfaces, surface);
    PUSH(index->boxes, box_grow(bounds, margin * box_radius(bounds)));
}

static void drop_bvh(surface_index *index) {
    box_bvh_free(&index->bvh);
    index->in_bvh = index->wasted_tests = 0;
}

void surface_index_clear(surface_index *index) {
    drop_bvh(index);
    index->changed.count = index->surfaces.count = index->oceans.count = index->boxes.count = 0;
}

const object *surface_owner(const query_surface *surface, const handle_table *handles) {
    const object *owner = handle_target(handles, surface->owner);
    return owner && owner->indexed == surface->stamp ? owner : NULL;
}

bool surface_index_tidy(surface_index *index, const handle_table *handles, report *report) {
    if (index->wasted_tests <= BOX_SCANS_PER_BUILD * index->surfaces.count) return true;
    size_t kept = 0;
    for (size_t i = 0; i < index->surfaces.count; i++) {
        if (!surface_owner(&index->surfaces.items[i], handles)) continue;
        index->surfaces.items[kept] = index->surfaces.items[i];
        index->boxes.items[kept++] = index->boxes.items[i];
    }
    index->surfaces.count = index->boxes.count = kept;
    surface_index_sweep(index);
    drop_bvh(index);
    if (!box_bvh_build(&index->bvh, index->boxes.items, kept, report)) return false;
    index->in_bvh = kept;
    return true;
}

void surface_index_trace(surface_index *index, box_cast cast, box_visitor *visit, void *user) {
    cast.limit = box_bvh_trace(&index->bvh, cast, visit, user);
    box_scan(index->boxes.items, (uint32_t)index->in_bvh, (uint32_t)index->boxes.count, cast, visit, user);
    index->wasted_tests += index->boxes.count - index->in_bvh;
}

static bool build_triangle_bvh(shape *made, report *report) {
    const mesh *source = made->mesh;
    const size_t count = mesh_triangle_count(source);
    box3 *boxes = try_allocate(count, sizeof *boxes, report);
    for (size_t i = 0; boxes && i < count; i++) {
        boxes[i] = box_empty();
        for (size_t j = 0; j < 3; j++) boxes[i] = box_add(boxes[i], source->positions[source->indices[3 * i + j]]);
        boxes[i] = box_grow(boxes[i], 1e-5f * box_radius(boxes[i])); // As generous as the test of a ray is.
    }
    const bool ok = boxes && box_bvh_build(&made->bvh, boxes, count, report);
    free(boxes);
    return ok;
}

bool surface_trace(surface_index *index, const query_surface *surface, box_cast cast, box_visitor *visit, void *user,
                   report *report) {
    shape *found = map_get(&index->shapes, surface->shape_key);
    if (!found) {
        found = map_add(&index->shapes, surface->shape_key, NEW(shape));
        found->mesh = mesh_retain(surface->mesh);
    }
    if (surface->field) {
        if (!found->heights) found->heights = height_quadtree_create(surface->field, report);
        if (found->heights) height_quadtree_trace(found->heights, cast, visit, user);
        return found->heights != NULL;
    }
    if (found->revision != surface->mesh->revision) {
        box_bvh_free(&found->bvh);
        found->revision = surface->mesh->revision;
        found->scans = 0;
    }
    if (found->scans < TRIANGLE_SCANS_PER_BUILD) {
        found->scans++;
        for (uint32_t i = 0; i < mesh_triangle_count(surface->mesh); i++) cast.limit = visit(i, cast.limit, user);
        return true;
    }
    if (!found->bvh.order && !build_triangle_bvh(found, report)) return false;
    box_bvh_trace(&found->bvh, cast, visit, user);
    return true;
}

void surface_triangle(const surface_index *index, const query_surface *surface, uint32_t triangle, float3 corners[3]) {
    if (surface->field) {
        height_quadtree_triangle(((const shape *)map_get(&index->shapes, surface->shape_key))->heights, triangle,
                                 corners);
        return;
    }
    for (size_t i = 0; i < 3; i++)
        corners[i] = surface->mesh->positions[surface->mesh->indices[3 * (size_t)triangle + i]];
}
