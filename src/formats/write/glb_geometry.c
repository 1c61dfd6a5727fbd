// Vertices and indices. glTF is strict about their values, so any that a lenient reader let through are repaired here.
#include "formats/write/glb.h"

#include <string.h>

enum { UNSIGNED_SHORT = 5123, UNSIGNED_INT = 5125, FLOAT = 5126, VERTEX_TARGET = 34962, INDEX_TARGET = 34963 };

/// A direction this near unit length keeps its bits.
static const float UNIT_TOLERANCE = 1e-5f;
/// One that is further off even after normalising had no length, or was not finite.
static const float DEGENERATE_TOLERANCE = 1e-4f;

void *glb_add_view(glb_writer *writer, size_t size, int target) {
    size_t start = writer->buffer.count, padded = (size + 3) / 4 * 4;
    if (start + padded > UINT32_MAX) {
        report_error(writer->report, "the model is larger than GLB's limit of 4 GiB");
        return NULL;
    }
    if (!TRY_RESERVE(writer->buffer, padded, writer->report)) return NULL;
    writer->buffer.count += padded;
    text_builder *view = list_next(&writer->views);
    text_append(view, "{\"buffer\":0,\"byteOffset\":%zu,\"byteLength\":%zu", start, size);
    if (target) text_append(view, ",\"target\":%d", target);
    text_append(view, "}");
    return memset(writer->buffer.items + start, 0, padded);
}

// Of the newest view. The caller closes its braces.
static text_builder *begin_accessor(glb_writer *writer, int component, size_t count, int width) {
    static const char *const types[] = {"SCALAR", "VEC2", "VEC3", "VEC4"};
    text_builder *accessor = list_next(&writer->accessors);
    text_append(accessor, "{\"bufferView\":%zu,\"componentType\":%d,\"count\":%zu,\"type\":\"%s\"",
                writer->views.count - 1, component, count, types[width - 1]);
    return accessor;
}

static void repair_direction(float *values) {
    float3 unit = f3(values[0], values[1], values[2]);
    if (fabsf(length3(unit) - 1) > UNIT_TOLERANCE) unit = normalize3(unit);
    if (!(fabsf(length3(unit) - 1) < DEGENERATE_TOLERANCE)) unit = f3(0, 1, 0);
    memcpy(values, unit.at, sizeof unit);
}

static void repair_tangent(float *values) {
    repair_direction(values);
    values[3] = values[3] < 0 ? -1 : 1;
}

static void repair_color(float *values) {
    for (int i = 0; i < 4; i++) values[i] = saturate(values[i]);
}

typedef struct attribute {
    const char *name;
    const void *values;
    int width;
    void (*repair)(float *values);
} attribute;

static bool add_attribute(glb_writer *writer, const mesh *mesh, const attribute *source, text_builder *members) {
    size_t count = mesh->vertex_count;
    float *values = glb_add_view(writer, count * source->width * sizeof *values, VERTEX_TARGET);
    if (!values) return false;
    const float *given = source->values;
    for (size_t i = 0; i < count * source->width; i++) values[i] = isfinite(given[i]) ? given[i] : 0;
    for (size_t i = 0; source->repair && i < count; i++) source->repair(values + i * source->width);
    append_key(members, source->name);
    text_append(members, "%zu", writer->accessors.count);
    text_builder *accessor = begin_accessor(writer, FLOAT, count, source->width);
    if (source->values == mesh->positions) {
        box3 bounds = box_empty();
        for (const float *at = values; at < values + 3 * count; at += 3)
            bounds = box_add(bounds, f3(at[0], at[1], at[2]));
        append_numbers(accessor, "min", bounds.min.at, 3);
        append_numbers(accessor, "max", bounds.max.at, 3);
    }
    text_append(accessor, "}");
    return true;
}

static bool add_indices(glb_writer *writer, const mesh *mesh) {
    bool narrow = mesh->vertex_count <= UINT16_MAX; // The highest value of all is reserved.
    void *indices = glb_add_view(writer, mesh->index_count * (narrow ? 2 : 4), INDEX_TARGET);
    if (!indices) return false;
    for (size_t i = 0; narrow && i < mesh->index_count; i++) ((uint16_t *)indices)[i] = (uint16_t)mesh->indices[i];
    if (!narrow) memcpy(indices, mesh->indices, mesh->index_count * sizeof *mesh->indices);
    text_append(begin_accessor(writer, narrow ? UNSIGNED_SHORT : UNSIGNED_INT, mesh->index_count, 1), "}");
    return true;
}

char *glb_add_geometry(glb_writer *writer, const mesh *mesh) {
    static const int modes[] = {[MESH_POINTS] = 0, [MESH_LINES] = 1, [MESH_TRIANGLES] = 4};
    const attribute attributes[] = {
        {"POSITION", mesh->positions, 3, NULL},
        {"NORMAL", mesh->normals, 3, repair_direction},
        {"TANGENT", mesh->normals ? mesh->tangents : NULL, 4, repair_tangent},
        {"TEXCOORD_0", mesh->uvs[0] ? mesh->uvs[0] : mesh->uvs[1], 2, NULL}, // Sets must start at 0.
        {"TEXCOORD_1", mesh->uvs[1], 2, NULL},
        {"COLOR_0", mesh->colors, 4, repair_color},
    };
    text_builder members = {0};
    text_append(&members, "\"mode\":%d,\"indices\":%zu,\"attributes\":{", modes[mesh->topology],
                writer->accessors.count);
    bool ok = add_indices(writer, mesh);
    for (size_t i = 0; ok && i < COUNT_OF(attributes); i++)
        ok = !attributes[i].values || add_attribute(writer, mesh, &attributes[i], &members);
    text_append(&members, "}");
    if (ok) return members.items;
    free(members.items);
    return NULL;
}
