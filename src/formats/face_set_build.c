#include "formats/face_set_clean.h"

#include "mesh/normals.h"

#include <string.h>

// Searching no further keeps the work linear at the tip of a cone. At worst a vertex is stored twice.
enum { MAX_SEARCH_LENGTH = 32 };

static void add_primitive(model_mesh *group, mesh *made, mesh_topology topology, int material) {
    made->topology = topology;
    if (made->normals) mesh_repair_normals(made);
    mesh_changed(made);
    PUSH(group->primitives, (model_primitive){.mesh = made, .material = material});
}

// Unused vertices would count in the bounds.
static bool drop_unused_vertices(face_set *set, face_list *list, const atomic_bool *used, report *report) {
    if (!memchr((const void *)used, false, set->positions.count)) return true;
    uint32_t *numbers = try_allocate(set->positions.count, sizeof *numbers, report), count = 0;
    if (!numbers) return false;
    for (size_t i = 0; i < set->positions.count; i++) {
        if (!used[i]) continue;
        set->positions.items[count] = set->positions.items[i];
        if (set->normals.count) set->normals.items[count] = set->normals.items[i];
        if (set->uvs.count) set->uvs.items[count] = set->uvs.items[i];
        if (set->colors.count) set->colors.items[count] = set->colors.items[i];
        numbers[i] = count++;
    }
    set->positions.count = count;
    EACH(index, list->indices) *index = numbers[*index];
    free(numbers);
    return true;
}

#define MOVE_ITEMS(to, array)      \
    do {                           \
        if (!(array).count) break; \
        free(to);                  \
        (to) = (array).items;      \
        (array).items = NULL;      \
    } while (0)

// Where faces say nothing of their own, the set's arrays become the mesh's without a copy.
static bool adopt_arrays(face_set *set, mesh_topology topology, const atomic_bool *used, model_mesh *group,
                         report *report) {
    face_list *list = &set->lists[topology];
    mesh *made = drop_unused_vertices(set, list, used, report) ? mesh_create(0, 0, 0, report) : NULL;
    if (!made) return false;
    made->vertex_count = set->positions.count;
    made->index_count = list->indices.count;
    MOVE_ITEMS(made->indices, list->indices);
    MOVE_ITEMS(made->positions, set->positions);
    MOVE_ITEMS(made->normals, set->normals);
    MOVE_ITEMS(made->uvs[0], set->uvs);
    MOVE_ITEMS(made->colors, set->colors);
    add_primitive(group, made, topology, set->material);
    return true;
}

/// A vertex of a mesh, made for the first corner that needed it.
typedef struct split_vertex {
    uint32_t corner;
    uint32_t earlier; ///< One more than the index of the previous one of the same vertex of the set, or 0.
} split_vertex;

/// Makes a mesh for each material of one list, splitting the vertices whose corners disagree.
typedef struct splitter {
    const face_set *set;
    const face_list *list;
    mesh_topology topology;
    ARRAY(split_vertex) vertices;
    uint32_t *latest; ///< For each vertex of the set, as `earlier`.
} splitter;

static float2 corner_uv(const splitter *state, size_t corner) {
    if (corner < state->list->uvs.count) return state->list->uvs.items[corner];
    return state->set->uvs.count ? state->set->uvs.items[state->list->indices.items[corner]] : f2(0, 1);
}

static float4 corner_color(const splitter *state, size_t corner) {
    const face_list *list = state->list;
    if (corner < list->colors.count && list->colors.items[corner].w >= 0) return list->colors.items[corner];
    return state->set->colors.count ? state->set->colors.items[list->indices.items[corner]]
                                    : with_w(splat3(PLAIN_GREY), 1);
}

static int corner_material(const splitter *state, size_t corner) {
    return corner < state->list->materials.count ? state->list->materials.items[corner] : state->set->material;
}

static bool corners_agree(const splitter *state, size_t a, size_t b) {
    float2 uv_a = corner_uv(state, a), uv_b = corner_uv(state, b);
    float4 color_a = corner_color(state, a), color_b = corner_color(state, b);
    return uv_a.x == uv_b.x && uv_a.y == uv_b.y && color_a.x == color_b.x && color_a.y == color_b.y &&
           color_a.z == color_b.z && color_a.w == color_b.w;
}

// There must be room for one more.
static uint32_t find_or_add_vertex(splitter *state, uint32_t corner) {
    uint32_t *latest = &state->latest[state->list->indices.items[corner]];
    for (uint32_t link = *latest, steps = 0; link && steps < MAX_SEARCH_LENGTH; steps++) {
        if (corners_agree(state, state->vertices.items[link - 1].corner, corner)) return link - 1;
        link = state->vertices.items[link - 1].earlier;
    }
    state->vertices.items[state->vertices.count++] = (split_vertex){corner, *latest};
    *latest = (uint32_t)state->vertices.count;
    return *latest - 1;
}

// Overwrites `corners`.
static bool split_material(splitter *state, uint32_t *corners, size_t count, int material, model_mesh *group,
                           report *report) {
    const face_set *set = state->set;
    state->vertices.count = 0;
    for (size_t i = 0; i < count; i++) {
        if (!TRY_RESERVE(state->vertices, 1, report)) return false;
        corners[i] = find_or_add_vertex(state, corners[i]);
    }
    bool has_colors = set->colors.count > 0;
    EACH(vertex, state->vertices)
        has_colors |= vertex->corner < state->list->colors.count && state->list->colors.items[vertex->corner].w >= 0;
    unsigned attributes = (set->normals.count ? MESH_NORMALS : 0) |
                          (set->uvs.count || state->list->uvs.count ? MESH_UVS : 0) | (has_colors ? MESH_COLORS : 0);
    mesh *made = mesh_create(state->vertices.count, count, attributes, report);
    if (!made) return false;
    memcpy(made->indices, corners, count * sizeof *corners);
    for (size_t i = 0; i < state->vertices.count; i++) {
        const uint32_t corner = state->vertices.items[i].corner, source = state->list->indices.items[corner];
        made->positions[i] = set->positions.items[source];
        if (made->normals) made->normals[i] = set->normals.items[source];
        if (made->uvs[0]) made->uvs[0][i] = corner_uv(state, corner);
        if (made->colors) made->colors[i] = corner_color(state, corner);
        state->latest[source] = 0;
    }
    add_primitive(group, made, state->topology, material);
    return true;
}

static bool split_list(const face_set *set, mesh_topology topology, model_mesh *group, report *report) {
    splitter state = {.set = set, .list = &set->lists[topology], .topology = topology};
    const size_t count = state.list->indices.count;
    int material_count = set->material + 1;
    EACH(material, state.list->materials) material_count = maxi(material_count, *material + 1);
    // A counting sort of the corners by material.
    size_t *ends = allocate((size_t)material_count + 1, sizeof *ends);
    uint32_t *corners = try_allocate(count, sizeof *corners, report);
    state.latest = try_allocate(set->positions.count, sizeof *state.latest, report);
    bool ok = corners && state.latest;
    for (size_t i = 0; i < count; i++) ends[corner_material(&state, i) + 1]++;
    for (int material = 0; material < material_count; material++) ends[material + 1] += ends[material];
    for (uint32_t i = 0; ok && i < count; i++) corners[ends[corner_material(&state, i)]++] = i;
    for (int material = 0; ok && material < material_count; material++) {
        size_t first = material ? ends[material - 1] : 0;
        ok = ends[material] == first ||
             split_material(&state, corners + first, ends[material] - first, material, group, report);
    }
    free(ends);
    free(corners);
    free(state.latest);
    free(state.vertices.items);
    return ok;
}

bool face_set_build(face_set *set, const char *place, const loader *loader, model *result, float3 *origin) {
    *origin = positions_subtract_origin(&set->positions);
    PUSH(result->meshes, (model_mesh){0});
    model_mesh *group = &result->meshes.items[result->meshes.count - 1];
    atomic_bool *used = try_allocate(set->positions.count, sizeof *used, loader->report);
    bool ok = used && face_set_clean(set, used, place, loader);
    size_t index_count = 0;
    for (size_t i = 0; i < COUNT_OF(set->lists); i++) index_count += set->lists[i].indices.count;
    for (mesh_topology topology = MESH_TRIANGLES; ok && topology <= MESH_POINTS; topology++) {
        const face_list *list = &set->lists[topology];
        if (list->indices.count == 0) continue;
        bool is_simple =
            list->indices.count == index_count && !list->uvs.count && !list->colors.count && !list->materials.count;
        ok = is_simple ? adopt_arrays(set, topology, used, group, loader->report)
                       : split_list(set, topology, group, loader->report);
    }
    free((void *)used);
    face_set_release(set);
    return ok;
}
