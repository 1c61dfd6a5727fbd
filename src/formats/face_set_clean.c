#include "formats/face_set_clean.h"

#include "mesh/polygon.h"

#include <string.h>

typedef enum flaw { FLAW_POSITION, FLAW_NORMAL, FLAW_UV, FLAW_COLOR, FLAW_COUNT } flaw;

typedef struct cleaner {
    face_set *set;
    face_list *list; ///< The one in hand.
    atomic_bool *used;
    atomic_bool has_normals;
    atomic_size_t first_flawed[FLAW_COUNT]; ///< A vertex, or SIZE_MAX.
    float white;                            ///< Of the colours in hand.
    float linear[256];
} cleaner;

static bool is_finite3(float3 value) { return isfinite(value.x) && isfinite(value.y) && isfinite(value.z); }

static void note_flaw(cleaner *state, flaw kind, size_t vertex) {
    size_t seen = state->first_flawed[kind];
    while (vertex < seen && !atomic_compare_exchange_weak(&state->first_flawed[kind], &seen, vertex)) {
    }
}

// Puts an array's items from `first` on in the order of `order`, if the array reaches there.
#define REORDER(array, first, count, order, order_count, spare)                                                \
    do {                                                                                                       \
        if ((array).count <= (first)) break;                                                                   \
        const __typeof__(*(array).items) *was = memcpy(spare, (array).items + (first), (count) * sizeof *was); \
        for (size_t k = 0; k < (order_count); k++) (array).items[(first) + k] = was[(order)[k]];               \
    } while (0)

static bool triangulate(face_set *set, report *report) {
    face_list *list = &set->lists[MESH_TRIANGLES];
    size_t max_corners = 0;
    EACH(polygon, set->polygons)
        max_corners = polygon->corner_count > max_corners ? polygon->corner_count : max_corners;
    void *spare = try_allocate(max_corners, sizeof(float4), report);
    uint32_t *order = try_allocate(max_corners, 3 * sizeof *order, report);
    const bool ok = spare && order;
    for (size_t p = 0; ok && p < set->polygons.count; p++) {
        const size_t first = set->polygons.items[p].first_index, count = set->polygons.items[p].corner_count;
        float3 *corners = spare;
        for (size_t i = 0; i < count; i++) {
            float3 position = set->positions.items[list->indices.items[first + i]];
            corners[i] = is_finite3(position) ? position : splat3(0);
        }
        polygon_triangulate(corners, count, order);
        REORDER(list->indices, first, count, order, 3 * (count - 2), spare);
        REORDER(list->uvs, first, count, order, 3 * (count - 2), spare);
        REORDER(list->colors, first, count, order, 3 * (count - 2), spare);
    }
    free(spare);
    free(order);
    return ok;
}

// A scanner marks what it missed with NaN, so in a cloud that is no flaw.
static bool index_cloud(face_set *set, report *report) {
    for (size_t i = 0; i < COUNT_OF(set->lists); i++)
        if (set->lists[i].indices.count > 0) return true;
    face_list *points = &set->lists[MESH_POINTS];
    if (!TRY_RESERVE(points->indices, set->positions.count, report)) return false;
    for (uint32_t i = 0; i < set->positions.count; i++)
        if (is_finite3(set->positions.items[i])) points->indices.items[points->indices.count++] = i;
    return true;
}

static void mark_used(void *context, size_t first, size_t end) {
    const cleaner *state = context;
    const uint32_t *indices = state->list->indices.items;
    atomic_bool *used = state->used;
    for (size_t i = first; i < end; i++) atomic_store_explicit(&used[indices[i]], true, memory_order_relaxed);
}

static float find_white(const face_set *set, const color_array *colors) {
    if (set->white > 0) return set->white;
    float brightest = 0;
    EACH(color, *colors)
        if (is_finite3(color->xyz)) brightest = maxf(brightest, max_component3(color->xyz));
    return brightest > 512 ? 65535 : brightest > 2 ? 255 : 1;
}

static void clean_color(cleaner *state, float4 *color, size_t vertex) {
    if (color->w < 0) return;
    if (!is_finite3(color->xyz)) {
        note_flaw(state, FLAW_COLOR, vertex);
        *color = NO_COLOR;
        return;
    }
    for (int i = 0; i < 3; i++) {
        float level = clampf(color->at[i] * (255 / state->white), 0, 255);
        color->at[i] = level == (float)(int)level ? state->linear[(int)level] : srgb_to_linear(level / 255);
    }
}

static void clean_uv(cleaner *state, float2 *uv, size_t vertex) {
    bool finite = isfinite(uv->x) && isfinite(uv->y);
    if (!finite) note_flaw(state, FLAW_UV, vertex);
    *uv = finite ? f2(uv->x, 1 - uv->y) : f2(0, 1);
}

static void clean_vertices(void *context, size_t first, size_t end) {
    cleaner *state = context;
    face_set *set = state->set;
    bool has_normals = false;
    for (size_t i = first; i < end; i++) {
        if (!atomic_load_explicit(&state->used[i], memory_order_relaxed)) continue;
        if (!is_finite3(set->positions.items[i])) note_flaw(state, FLAW_POSITION, i);
        if (set->normals.count) {
            float3 *normal = &set->normals.items[i];
            if (!is_finite3(*normal)) note_flaw(state, FLAW_NORMAL, i);
            *normal = is_finite3(*normal) ? normalize3(*normal) : splat3(0);
            has_normals |= dot3(*normal, *normal) > 0;
        }
        if (set->uvs.count) clean_uv(state, &set->uvs.items[i], i);
        if (set->colors.count) clean_color(state, &set->colors.items[i], i);
    }
    if (has_normals) state->has_normals = true;
}

static void clean_corners(void *context, size_t first, size_t end) {
    cleaner *state = context;
    face_list *list = state->list;
    for (size_t i = first; i < end && i < list->uvs.count; i++)
        clean_uv(state, &list->uvs.items[i], list->indices.items[i]);
    for (size_t i = first; i < end && i < list->colors.count; i++)
        clean_color(state, &list->colors.items[i], list->indices.items[i]);
}

// Keeps the faces whose flag is set, in an array that has `width` items for each.
#define KEEP_FACES(array, keep, width)                                         \
    do {                                                                       \
        size_t kept = 0;                                                       \
        for (size_t k = 0; k < (array).count; k++)                             \
            if ((keep)[k / (width)]) (array).items[kept++] = (array).items[k]; \
        (array).count = kept;                                                  \
    } while (0)

static bool drop_unplaced_faces(cleaner *state, face_list *list, size_t width, report *report) {
    bool *keep = try_allocate(list->indices.count / width, sizeof *keep, report);
    if (!keep) return false;
    memset(keep, true, list->indices.count / width);
    for (size_t i = 0; i < list->indices.count; i++)
        keep[i / width] &= is_finite3(state->set->positions.items[list->indices.items[i]]);
    KEEP_FACES(list->indices, keep, width);
    KEEP_FACES(list->uvs, keep, width);
    KEEP_FACES(list->colors, keep, width);
    KEEP_FACES(list->materials, keep, width);
    free(keep);
    return true;
}

static void mark_all_used(cleaner *state, workers *pool) {
    for (size_t i = 0; i < COUNT_OF(state->set->lists); i++) {
        state->list = &state->set->lists[i];
        workers_run_ranges(pool, state->list->indices.count, mark_used, state);
    }
}

static bool warn_of_flaws(const cleaner *state, const char *place, report *report) {
    static const char *const messages[FLAW_COUNT] = {
        [FLAW_POSITION] = "its position is not a finite number, so its faces are left out",
        [FLAW_NORMAL] = "its normal is not a finite number",
        [FLAW_UV] = "its texture coordinate is not a finite number",
        [FLAW_COLOR] = "its colour is not a finite number",
    };
    for (int kind = 0; kind < FLAW_COUNT; kind++) {
        size_t vertex = state->first_flawed[kind];
        if (vertex != SIZE_MAX && !report_warning(report, "%s: vertex %zu: %s", place, vertex, messages[kind]))
            return false;
    }
    return true;
}

// A vertex whose colour is lost takes a neighbour's, which hides the flaw better than grey would.
static void borrow_colors(face_set *set) {
    const face_list *list = &set->lists[MESH_TRIANGLES];
    for (size_t i = 0; set->colors.count && i < list->indices.count; i++) {
        float4 *color = &set->colors.items[list->indices.items[i]];
        for (size_t k = i - i % 3; color->w < 0 && k < i - i % 3 + 3; k++)
            *color = set->colors.items[list->indices.items[k]];
    }
    EACH(color, set->colors)
        if (color->w < 0) *color = with_w(splat3(PLAIN_GREY), 1);
}

bool face_set_clean(face_set *set, atomic_bool *used, const char *place, const loader *loader) {
    if (!triangulate(set, loader->report) || !index_cloud(set, loader->report)) return false;
    cleaner state = {.set = set, .used = used, .white = find_white(set, &set->colors)};
    for (int kind = 0; kind < FLAW_COUNT; kind++) state.first_flawed[kind] = SIZE_MAX;
    for (int level = 0; level < 256; level++) state.linear[level] = srgb_to_linear(level / 255.0f);
    mark_all_used(&state, loader->workers);
    workers_run_ranges(loader->workers, set->positions.count, clean_vertices, &state);
    if (!state.has_normals) set->normals.count = 0;
    if (state.first_flawed[FLAW_COLOR] != SIZE_MAX) borrow_colors(set);
    const bool has_unplaced = state.first_flawed[FLAW_POSITION] != SIZE_MAX;
    for (size_t i = 0; i < COUNT_OF(set->lists); i++) {
        state.list = &set->lists[i];
        state.white = find_white(set, &state.list->colors);
        workers_run_ranges(loader->workers, state.list->indices.count, clean_corners, &state);
        if (has_unplaced && !drop_unplaced_faces(&state, state.list, 3 - i, loader->report)) return false;
    }
    if (has_unplaced) {
        for (size_t i = 0; i < set->positions.count; i++) used[i] = false;
        mark_all_used(&state, loader->workers);
    }
    return warn_of_flaws(&state, place, loader->report);
}
