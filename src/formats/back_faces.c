// A triangle is backed if, at each of its corners, a triangle that faces the other way covers it. That holds however
// the two sides were triangulated, and not for neighbours that are merely wound differently.
#include "formats/back_faces.h"

#include "base/hash.h"
#include "mesh/normals.h"
#include "model/primitive.h"

#include <string.h>

enum { NO_FACING = 0, MAX_TRIANGLES_AT_CORNER = 256 };
enum {
    MAX_TRIANGLES = 1 << 19
}; // A larger primitive is a scan or a sculpt, and the search would double its load time.
static const float MAX_OPPOSED_COSINE = -0.98f; // The two sides of a bent quad may have been cut differently.
static const float EDGE_TOLERANCE = 1e-3f;

/// A primitive of triangles, among those that share one space.
typedef struct sheet {
    model_mesh *group;
    size_t primitive;
    const mesh *mesh;
    uint8_t *marks; ///< For each triangle: its facing, and later whether it is backed.
} sheet;

typedef ARRAY(sheet) sheet_list;

typedef struct suspect_corner {
    uint64_t place; ///< The hash of its position.
    uint32_t sheet, index;
} suspect_corner;

typedef ARRAY(suspect_corner) corner_list;

// Adding zero turns -0 into 0.
static uint64_t place_of(float3 position) {
    float3 plain = add3(position, splat3(0));
    return HASH_VALUE(0, plain);
}

// One of six bits: the axis that the normal is nearest, and its sign. The weights keep diagonals off the borders.
static uint8_t facing_of(float3 normal) {
    float3 size = mul3(abs3(normal), f3(1, 1.09f, 1.21f));
    int axis = size.x > size.y && size.x > size.z ? 0 : size.y > size.z ? 1 : 2;
    return size.at[axis] > 0 ? (uint8_t)(1 << (axis + 3 * (normal.at[axis] < 0))) : NO_FACING;
}

static uint8_t opposite_of(uint8_t facings) { return (uint8_t)((facings >> 3 | facings << 3) & 0x3f); }

/// The facings that meet at each position, by its hash. Collisions only add suspects.
typedef struct facing_table {
    uint8_t *slots;
    size_t mask;
} facing_table;

static bool note_facings(sheet *each, facing_table *table, report *report) {
    const mesh *mesh = each->mesh;
    uint8_t *at_vertex = try_allocate(mesh->vertex_count, 1, report);
    each->marks = at_vertex ? try_allocate(mesh_triangle_count(mesh), 1, report) : NULL;
    for (size_t i = 0; each->marks && i < mesh_triangle_count(mesh); i++) {
        const uint32_t *corner = mesh->indices + 3 * i;
        float3 origin = mesh->positions[corner[0]];
        uint8_t facing =
            facing_of(cross3(sub3(mesh->positions[corner[1]], origin), sub3(mesh->positions[corner[2]], origin)));
        each->marks[i] = facing;
        for (int k = 0; k < 3; k++) at_vertex[corner[k]] |= facing;
    }
    for (size_t i = 0; each->marks && i < mesh->vertex_count; i++)
        table->slots[place_of(mesh->positions[i]) & table->mask] |= at_vertex[i];
    free(at_vertex);
    return each->marks != NULL;
}

// This cheap test clears nearly every triangle of an ordinary mesh.
static bool list_suspects(sheet *each, uint32_t number, const facing_table *table, corner_list *suspects,
                          report *report) {
    const mesh *mesh = each->mesh;
    uint8_t *opposed = try_allocate(mesh->vertex_count, 1, report);
    bool ok = opposed != NULL;
    for (size_t i = 0; ok && i < mesh->vertex_count; i++)
        opposed[i] = opposite_of(table->slots[place_of(mesh->positions[i]) & table->mask]);
    for (uint32_t i = 0; ok && i < mesh_triangle_count(mesh); i++) {
        const uint32_t *corner = mesh->indices + 3 * (size_t)i;
        bool is_suspect = each->marks[i] & opposed[corner[0]] & opposed[corner[1]] & opposed[corner[2]];
        each->marks[i] = 0;
        ok = !is_suspect || TRY_RESERVE(*suspects, 3, report);
        for (uint32_t k = 0; ok && is_suspect && k < 3; k++)
            PUSH(*suspects, (suspect_corner){place_of(mesh->positions[corner[k]]), number, 3 * i + k});
    }
    free(opposed);
    return ok;
}

static int compare_places(const void *first, const void *second) {
    const suspect_corner *a = first, *b = second;
    if (a->place != b->place) return a->place < b->place ? -1 : 1;
    return a->sheet != b->sheet ? (a->sheet < b->sheet ? -1 : 1) : (a->index > b->index) - (a->index < b->index);
}

/// A triangle as seen from one corner. All are unit vectors.
typedef struct wedge {
    float3 from, to, normal;
} wedge;

static wedge wedge_at(const sheet_list *sheets, suspect_corner corner) {
    const mesh *mesh = sheets->items[corner.sheet].mesh;
    const uint32_t *triangle = mesh->indices + corner.index - corner.index % 3;
    float3 tip = mesh->positions[mesh->indices[corner.index]];
    float3 from = normalize3(sub3(mesh->positions[triangle[(corner.index + 1) % 3]], tip));
    float3 to = normalize3(sub3(mesh->positions[triangle[(corner.index + 2) % 3]], tip));
    return (wedge){from, to, normalize3(cross3(from, to))};
}

static bool covers_from_behind(const wedge *back, const wedge *front) {
    if (dot3(back->normal, front->normal) > MAX_OPPOSED_COSINE) return false;
    float3 middle = normalize3(add3(front->from, front->to));
    return dot3(cross3(back->from, middle), back->normal) > -EDGE_TOLERANCE &&
           dot3(cross3(middle, back->to), back->normal) > -EDGE_TOLERANCE &&
           dot3(middle, add3(back->from, back->to)) > -EDGE_TOLERANCE;
}

// Leaves in each triangle's mark how many of its corners are covered.
static void count_covered_corners(const sheet_list *sheets, corner_list *suspects) {
    if (suspects->count > 0) qsort(suspects->items, suspects->count, sizeof *suspects->items, compare_places);
    wedge wedges[MAX_TRIANGLES_AT_CORNER];
    for (size_t first = 0, count = 0; first < suspects->count; first += count) {
        const suspect_corner *corners = suspects->items + first;
        for (count = 0;
             count < COUNT_OF(wedges) && first + count < suspects->count && corners[count].place == corners->place;
             count++)
            wedges[count] = wedge_at(sheets, corners[count]);
        for (size_t i = 0; i < count; i++) {
            bool covered = false;
            for (size_t k = 0; k < count && !covered; k++) covered = covers_from_behind(&wedges[k], &wedges[i]);
            sheets->items[corners[i].sheet].marks[corners[i].index / 3] += covered;
        }
    }
}

static bool mark_backed(const sheet_list *sheets, report *report) {
    size_t vertex_count = 0, size = 16;
    EACH(each, *sheets) vertex_count += each->mesh->vertex_count;
    while (size < 2 * vertex_count) size *= 2;
    facing_table table = {try_allocate(size, 1, report), size - 1};
    corner_list suspects = {0};
    bool ok = table.slots != NULL;
    EACH(each, *sheets) ok = ok && note_facings(each, &table, report);
    EACH(each, *sheets) ok = ok && list_suspects(each, (uint32_t)(each - sheets->items), &table, &suspects, report);
    if (ok) count_covered_corners(sheets, &suspects);
    free(table.slots);
    free(suspects.items);
    return ok;
}

static bool is_backed(const sheet *each, size_t index) { return each->marks[index / 3] == 3; }

// Makes a primitive of the backed triangles, or of the others. Where both sides share a vertex, one gets a copy with
// the normal reversed.
static bool take_side(const sheet *each, const model_primitive *whole, bool backed, size_t index_count,
                      model_primitive *part, report *report) {
    const mesh *source = each->mesh;
    uint32_t *numbers = try_allocate(source->vertex_count, 2 * sizeof *numbers, report); // From 1, for each side.
    uint32_t *origins = try_allocate(index_count, sizeof *origins, report);
    uint32_t *indices = try_allocate(index_count, sizeof *indices, report), vertex_count = 0;
    bool ok = numbers && origins && indices;
    for (size_t i = 0, next = 0; ok && i < source->index_count; i++) {
        if (is_backed(each, i) != backed) continue;
        uint32_t vertex = source->indices[i];
        bool reversed =
            backed && source->normals && dot3(source->normals[vertex], mesh_face_normal(source, i - i % 3)) < 0;
        uint32_t *number = &numbers[2 * (size_t)vertex + reversed];
        if (*number == 0) origins[(*number = ++vertex_count) - 1] = vertex;
        indices[next++] = *number - 1;
    }
    ok = ok && primitive_gather(whole, origins, vertex_count, index_count, part, report);
    if (ok) memcpy(part->mesh->indices, indices, index_count * sizeof *indices);
    for (uint32_t i = 0; ok && i < vertex_count; i++) {
        if (numbers[2 * (size_t)origins[i] + 1] != i + 1) continue;
        part->mesh->normals[i] = scale3(part->mesh->normals[i], -1);
        if (part->mesh->tangents) part->mesh->tangents[i].w *= -1;
    }
    free(numbers);
    free(origins);
    free(indices);
    return ok;
}

/// What is known so far of the model.
typedef struct separator {
    model *result;
    report *report;
    int *single_sided; ///< For each of the original materials, its copy, or 0.
    bool *searched;    ///< For each mesh.
    bool *animated;    ///< For each of the original materials: a clip changes it.
} separator;

static int single_sided_copy(separator *state, int original) {
    model *result = state->result;
    if (state->single_sided[original]) return state->single_sided[original];
    material copy = material_copy(&result->materials.items[original]);
    copy.double_sided = false;
    PUSH(result->materials, copy);
    if (result->emissions.count > 0) {
        model_emission emission = result->emissions.items[original];
        PUSH(result->emissions, emission);
    }
    return state->single_sided[original] = (int)result->materials.count - 1;
}

// A copy of a material would not follow the variants or the clips that change it.
static bool may_separate(const separator *state, const model_primitive *primitive) {
    return state->result->materials.items[primitive->material].double_sided && primitive->variants.count == 0 &&
           !state->animated[primitive->material];
}

static bool separate_sheet(separator *state, const sheet *each) {
    const model_primitive *whole = &each->group->primitives.items[each->primitive];
    size_t backed_count = 0;
    for (size_t i = 0; i < each->mesh->index_count; i += 3) backed_count += is_backed(each, i) ? 3 : 0;
    if (backed_count == 0 || !may_separate(state, whole)) return true;
    size_t other_count = each->mesh->index_count - backed_count;
    model_primitive backed = {0}, others = {0};
    bool ok = take_side(each, whole, true, backed_count, &backed, state->report) &&
              (other_count == 0 || take_side(each, whole, false, other_count, &others, state->report));
    if (!ok) {
        primitive_release(&backed);
        primitive_release(&others);
        return false;
    }
    backed.material = single_sided_copy(state, whole->material);
    primitive_release(&each->group->primitives.items[each->primitive]);
    each->group->primitives.items[each->primitive] = backed;
    if (other_count > 0) PUSH(each->group->primitives, others);
    return true;
}

/// A node that holds a mesh. Those with the same key lie in the same space.
typedef struct holder {
    uint64_t space;
    int mesh;
} holder;

static int compare_holders(const void *first, const void *second) {
    const holder *a = first, *b = second;
    return a->space != b->space ? (a->space < b->space ? -1 : 1) : a->mesh - b->mesh;
}

static bool separate_space(separator *state, const holder *holders, size_t count) {
    bool is_new = false, is_needed = false;
    for (size_t i = 0; i < count; i++) is_new |= !state->searched[holders[i].mesh];
    sheet_list sheets = {0};
    for (size_t i = 0; is_new && i < count; i++) {
        if (i > 0 && holders[i].mesh == holders[i - 1].mesh) continue;
        model_mesh *group = &state->result->meshes.items[holders[i].mesh];
        state->searched[holders[i].mesh] = true;
        EACH(primitive, group->primitives) {
            size_t triangle_count = mesh_triangle_count(primitive->mesh);
            if (triangle_count == 0 || triangle_count > MAX_TRIANGLES) continue;
            PUSH(sheets, (sheet){group, (size_t)(primitive - group->primitives.items), primitive->mesh, NULL});
            is_needed |= may_separate(state, primitive);
        }
    }
    bool ok = !is_needed || mark_backed(&sheets, state->report);
    EACH(each, sheets) {
        ok = ok && (!is_needed || separate_sheet(state, each));
        free(each->marks);
    }
    free(sheets.items);
    return ok;
}

bool separate_back_faces(model *result, report *report) {
    separator state = {result, report, allocate(result->materials.count, sizeof(int)),
                       allocate(result->meshes.count, sizeof(bool)), allocate(result->materials.count, sizeof(bool))};
    bool *keyed = allocate(result->nodes.count, sizeof *keyed);
    EACH(animation, result->clips)
        EACH(channel, animation->channels) {
            if (channel_is_of_node(channel)) keyed[channel->node] = true;
            if (channel->property == CLIP_MATERIAL || channel->property == CLIP_EMISSION)
                state.animated[channel->item] = true;
        }
    // The two sides may be meshes of their own, under nodes that stay together.
    ARRAY(holder) holders = {0};
    for (size_t i = 0; i < result->nodes.count; i++) {
        const model_node *node = &result->nodes.items[i];
        if (node->mesh < 0 || !node->shown) continue;
        bool is_alone = keyed[i] || node->hidden || node->instances.count > 0;
        uint64_t space =
            is_alone ? hash_mix(UINT32_MAX, i) : HASH_VALUE(hash_mix(0, (uint64_t)node->parent), node->to_parent);
        PUSH(holders, (holder){space, node->mesh});
    }
    if (holders.count > 0) qsort(holders.items, holders.count, sizeof(holder), compare_holders);
    bool ok = true;
    for (size_t first = 0, end = 0; ok && first < holders.count; first = end) {
        while (end < holders.count && holders.items[end].space == holders.items[first].space) end++;
        ok = separate_space(&state, holders.items + first, end - first);
    }
    free(holders.items);
    free(keyed);
    free(state.single_sided);
    free(state.searched);
    free(state.animated);
    return ok;
}
