#include "formats/obj/geometry.h"

#include "mesh/normals.h"
#include "mesh/polygon.h"

#include <string.h>

bool obj_geometry_add(obj_geometry *geometry, uint32_t batch_index, vertex_key *corners, size_t count, report *report) {
    obj_batch *batch = &geometry->batches.items[batch_index];
    bool is_line = batch->kind == BATCH_LINES, is_face = batch->kind < BATCH_LINES;
    size_t room = is_face ? 3 * (count - 2) : is_line ? 2 * (count - 1) : count;
    if (batch->indices.count + room > MESH_MAX_INDICES)
        return FAIL(report, "one material has more indices than the limit of %d", MESH_MAX_INDICES);
    if (!TRY_RESERVE(batch->indices, room, report) || !TRY_RESERVE(batch->polygons, 1, report)) return false;
    if (is_face && count > 3)
        batch->polygons.items[batch->polygons.count++] =
            (polygon_slot){(uint32_t)batch->indices.count, (uint32_t)count};
    uint32_t *next = batch->indices.items + batch->indices.count;
    batch->indices.count += room;
    for (size_t i = 0; i < count; i++) {
        corners[i].batch = batch_index;
        batch->has_uvs |= corners[i].uv != NO_INDEX;
        uint32_t vertex = vertex_table_number(&geometry->vertices, &corners[i], &batch->vertex_count, report);
        if (vertex == NO_INDEX) return false;
        *next++ = vertex;
        if (is_line && i > 0 && i + 1 < count) *next++ = vertex;
    }
    return true;
}

// The mesh takes over the batch's indices.
static mesh *create_mesh(const obj_geometry *geometry, obj_batch *batch, report *report) {
    bool has_normals = batch->kind == BATCH_SMOOTH || batch->kind == BATCH_POINTS_WITH_NORMALS ||
                       (batch->kind == BATCH_WITH_NORMALS && geometry->normals.count);
    unsigned attributes = (has_normals ? MESH_NORMALS : 0) | (batch->has_uvs && geometry->uvs.count ? MESH_UVS : 0) |
                          (geometry->colors.count ? MESH_COLORS : 0);
    mesh *result = mesh_create(batch->vertex_count, 0, attributes, report);
    if (!result) return NULL;
    free(result->indices);
    result->indices = batch->indices.items;
    result->index_count = batch->indices.count;
    batch->indices.items = NULL;
    result->topology = batch->kind >= BATCH_POINTS  ? MESH_POINTS
                       : batch->kind == BATCH_LINES ? MESH_LINES
                                                    : MESH_TRIANGLES;
    return result;
}

// Colours are sRGB, from 0 to 1 or from 0 to 255.
static void make_colors_linear(obj_geometry *geometry) {
    float brightest = 0;
    EACH(color, geometry->colors) brightest = maxf(brightest, max_component3(*color));
    EACH(color, geometry->colors)
        for (int i = 0; i < 3; i++)
            color->at[i] = color->at[i] < 0 ? 1 : srgb_to_linear(saturate(color->at[i] / (brightest > 2 ? 255 : 1)));
}

static void fill_vertices(obj_geometry *geometry, const model_primitive *primitives) {
    EACH(entry, geometry->vertices.entries) {
        const vertex_key *key = &entry->key;
        mesh *target = primitives[key->batch].mesh;
        target->positions[entry->number] = geometry->positions.items[key->position];
        if (target->uvs[0] && key->uv != NO_INDEX) target->uvs[0][entry->number] = geometry->uvs.items[key->uv];
        if (target->normals && geometry->batches.items[key->batch].kind != BATCH_SMOOTH)
            target->normals[entry->number] = normalize3(geometry->normals.items[key->normal]);
        if (target->colors)
            target->colors[entry->number] =
                with_w(key->position < geometry->colors.count ? geometry->colors.items[key->position] : splat3(1), 1);
    }
}

static bool triangulate(obj_batch *batch, mesh *target, report *report) {
    size_t max_corners = 0;
    EACH(polygon, batch->polygons)
        max_corners = polygon->corner_count > max_corners ? polygon->corner_count : max_corners;
    uint32_t *vertices = try_allocate(max_corners, sizeof *vertices, report);
    float3 *corners = try_allocate(max_corners, sizeof *corners, report);
    bool ok = vertices && corners;
    for (size_t p = 0; ok && p < batch->polygons.count; p++) {
        uint32_t *indices = target->indices + batch->polygons.items[p].first_index;
        size_t count = batch->polygons.items[p].corner_count;
        memcpy(vertices, indices, count * sizeof *vertices);
        for (size_t i = 0; i < count; i++) corners[i] = target->positions[vertices[i]];
        polygon_triangulate(corners, count, indices);
        for (size_t i = 0; i < 3 * (count - 2); i++) indices[i] = vertices[indices[i]];
    }
    free(vertices);
    free(corners);
    return ok;
}

/// The faces' normals around one place.
typedef struct normal_sum {
    float3 plain;
    float3 aligned; ///< With each turned to the side of those before it.
} normal_sum;

static void add_face_normals(const mesh *source, const uint32_t *slots, normal_sum *sums) {
    for (size_t i = 0; i < source->index_count; i += 3) {
        float3 normal = mesh_face_normal(source, i);
        for (size_t k = i; k < i + 3; k++) {
            normal_sum *sum = &sums[slots[source->indices[k]]];
            sum->plain = add3(sum->plain, normal);
            sum->aligned = add_scaled3(sum->aligned, normal, dot3(sum->aligned, normal) < 0 ? -1 : 1);
        }
    }
}

// The normals of faces that lie back to back cancel. Both sides then get one side's, which back_faces.c turns.
static float3 smooth_normal(normal_sum sum) {
    const float min_remainder = 0.1f;
    return normalize3(length3(sum.plain) < min_remainder * length3(sum.aligned) ? sum.aligned : sum.plain);
}

// Vertices at one position in one smoothing group share a normal, across seams and materials.
static bool make_smooth_normals(const obj_geometry *geometry, const model_primitive *primitives, report *report) {
    const obj_batch *batches = geometry->batches.items;
    size_t *starts = allocate(geometry->batches.count + 1, sizeof *starts); // Of each batch's vertices in `slots`.
    for (size_t i = 0; i < geometry->batches.count; i++)
        starts[i + 1] = starts[i] + (batches[i].kind == BATCH_SMOOTH ? batches[i].vertex_count : 0);
    vertex_table shared = {0};
    uint32_t *slots = try_allocate(starts[geometry->batches.count], sizeof *slots, report), slot_count = 0;
    bool ok = slots != NULL;
    EACH(entry, geometry->vertices.entries) {
        if (!ok || batches[entry->key.batch].kind != BATCH_SMOOTH) continue;
        vertex_key key = {.position = entry->key.position, .normal = entry->key.normal};
        uint32_t slot = vertex_table_number(&shared, &key, &slot_count, report);
        slots[starts[entry->key.batch] + entry->number] = slot;
        ok = slot != NO_INDEX;
    }
    vertex_table_release(&shared);
    normal_sum *sums = ok ? try_allocate(slot_count, sizeof *sums, report) : NULL;
    for (size_t i = 0; sums && i < geometry->batches.count; i++)
        if (batches[i].kind == BATCH_SMOOTH) add_face_normals(primitives[i].mesh, slots + starts[i], sums);
    for (size_t i = 0; sums && i < geometry->batches.count; i++)
        for (size_t k = starts[i]; k < starts[i + 1]; k++)
            primitives[i].mesh->normals[k - starts[i]] = smooth_normal(sums[slots[k]]);
    ok = sums != NULL;
    free(starts);
    free(slots);
    free(sums);
    return ok;
}

bool obj_geometry_build(obj_geometry *geometry, model_mesh *group, report *report) {
    for (size_t i = 0; i < geometry->batches.count; i++) {
        obj_batch *batch = &geometry->batches.items[i];
        model_primitive primitive = {.mesh = create_mesh(geometry, batch, report), .material = batch->material};
        if (!primitive.mesh) return false;
        PUSH(group->primitives, primitive);
    }
    make_colors_linear(geometry);
    fill_vertices(geometry, group->primitives.items);
    bool any_smooth = false;
    for (size_t i = 0; i < geometry->batches.count; i++) {
        obj_batch *batch = &geometry->batches.items[i];
        if (!triangulate(batch, group->primitives.items[i].mesh, report)) return false;
        any_smooth |= batch->kind == BATCH_SMOOTH;
    }
    if (any_smooth && !make_smooth_normals(geometry, group->primitives.items, report)) return false;
    EACH(primitive, group->primitives) {
        if (primitive->mesh->normals) mesh_repair_normals(primitive->mesh);
        mesh_changed(primitive->mesh);
    }
    return true;
}

void obj_geometry_release(obj_geometry *geometry) {
    EACH(batch, geometry->batches) {
        free(batch->indices.items);
        free(batch->polygons.items);
    }
    free(geometry->batches.items);
    positions_release(&geometry->positions);
    free(geometry->normals.items);
    free(geometry->colors.items);
    free(geometry->uvs.items);
    vertex_table_release(&geometry->vertices);
}
