// Assimp misreads a PLY file that has a comment among its properties, an element that it does not know, data that
// starts with a line feed's byte, or faces with colours or texture coordinates of their own.
#include "formats/assimp/plain_form.h"
#include "formats/assimp/ply_layout.h"

#include <stdio.h>

typedef struct ply_writer {
    const ply_layout *layout;
    const ply_element *vertices, *faces; ///< The second may be null.
    int indices, uvs, colors[3];         ///< Among the faces' properties, or -1.
    span_writer *to;
} ply_writer;

static const ply_element *find_element(const ply_layout *layout, const char *name) {
    EACH(element, layout->elements)
        if (element->count > 0 && span_is(element->name, name)) return element;
    return NULL;
}

static int find_property(const ply_element *element, const char *name) {
    for (size_t i = 0; element && i < element->properties.count; i++)
        if (span_is(element->properties.items[i].name, name)) return (int)i;
    return -1;
}

static void declare(const ply_writer *state, const char *name, size_t count, const ply_element *like) {
    char *statement = format_text("element %s %zu", name, count);
    span_write(state->to, span_of(statement), "\n");
    free(statement);
    for (size_t i = 0; like && i < like->properties.count; i++)
        span_write(state->to, like->properties.items[i].statement, "\n");
}

// Assimp takes line-end bytes at the start of binary data for the header's, and how many depends on its version.
// So the data starts with a byte that is none, in a kind of element that Assimp knows and ignores.
static void begin_header(const ply_writer *state) {
    const ply_layout *layout = state->layout;
    span_write(state->to, span_of("ply\nformat "),
               layout->is_text      ? "ascii 1.0\n"
               : layout->big_endian ? "binary_big_endian 1.0\n"
                                    : "binary_little_endian 1.0\n");
    if (layout->image.at) span_write(state->to, layout->image, "\n");
    if (!layout->is_text) span_write(state->to, span_of("element edge 1\nproperty uchar padding"), "\n");
}

static void end_header(const ply_writer *state) {
    span_write(state->to, span_of("end_header"), state->layout->is_text ? "\n" : "\nx");
}

static void write_data(const ply_writer *state, span data, const char *ending_in_text) {
    span_write(state->to, data, state->layout->is_text ? ending_in_text : "");
}

static void write_records(const ply_writer *state, const ply_element *element) {
    ply_field fields[PLY_MAX_PROPERTIES];
    span rest = element->body;
    if (!state->layout->is_text) write_data(state, rest, "");
    for (size_t i = 0; state->layout->is_text && i < element->count; i++)
        write_data(state, ply_next_record(&rest, state->layout, element, fields), "\n");
}

static bool write_shared_vertices(const ply_writer *state) {
    const ply_element *faces = state->faces ? state->faces : find_element(state->layout, "tristrips");
    declare(state, "vertex", state->vertices->count, state->vertices);
    if (faces) declare(state, state->faces ? "face" : "tristrips", faces->count, faces);
    end_header(state);
    write_records(state, state->vertices);
    if (faces) write_records(state, faces);
    return true;
}

static void write_number(const ply_writer *state, size_t number, const char *ending_in_text) {
    char text[24];
    uint8_t bytes[4];
    for (int i = 0; i < 4; i++) bytes[state->layout->big_endian ? 3 - i : i] = (uint8_t)(number >> 8 * i);
    if (state->layout->is_text) snprintf(text, sizeof text, "%zu", number);
    write_data(state, state->layout->is_text ? span_of(text) : (span){bytes, bytes + 4}, ending_in_text);
}

static bool write_corners(const ply_writer *state, const span *vertices, ply_field *face, size_t max_bytes) {
    const ply_layout *layout = state->layout;
    const ply_property *properties = state->faces->properties.items;
    ply_field indices = face[state->indices];
    bool has_uvs = state->uvs >= 0 && face[state->uvs].count == 2 * indices.count;
    for (size_t i = 0; i < indices.count; i++) {
        size_t index =
            ply_whole_number(ply_next_value(&indices.values, layout, properties[state->indices].size), layout);
        if (index >= state->vertices->count)
            return FAIL(state->to->report, "an index is out of range; there are %zu vertices", state->vertices->count);
        if (state->to->bytes.count > max_bytes) return FAIL(state->to->report, "the faces expand past the limit");
        write_data(state, vertices[index], " ");
        for (int k = 0; state->uvs >= 0 && k < 2; k++) {
            static const uint8_t zeros[8];
            size_t size = properties[state->uvs].size;
            span zero = layout->is_text ? span_of("0") : (span){zeros, zeros + size};
            write_data(state, has_uvs ? ply_next_value(&face[state->uvs].values, layout, size) : zero, " ");
        }
        for (int k = 0; k < 3; k++)
            if (state->colors[k] >= 0) write_data(state, face[state->colors[k]].values, " ");
        write_data(state, span_of(""), "\n");
    }
    return true;
}

static void declare_corners(const ply_writer *state) {
    const ply_property *properties = state->faces->properties.items;
    ply_field fields[PLY_MAX_PROPERTIES];
    size_t count = 0;
    span rest = state->faces->body;
    while (span_size(ply_next_record(&rest, state->layout, state->faces, fields)) > 0)
        count += fields[state->indices].count;
    declare(state, "vertex", count, state->vertices);
    for (int k = 0; state->uvs >= 0 && k < 2; k++) {
        span_write(state->to, span_of("property"), " ");
        span_write(state->to, properties[state->uvs].type, k == 0 ? " s\n" : " t\n");
    }
    for (int k = 0; k < 3; k++)
        if (state->colors[k] >= 0) span_write(state->to, properties[state->colors[k]].statement, "\n");
    declare(state, "face", state->faces->count, NULL);
    span_write(state->to, span_of("property list uint uint vertex_indices"), "\n");
    end_header(state);
}

// Each corner gets a copy of its vertex, followed by what its face says of it.
static bool write_own_vertices(const ply_writer *state) {
    const size_t max_bytes =
        ((size_t)64 << 20) + 32 * (span_size(state->vertices->body) + span_size(state->faces->body));
    span *vertices = try_allocate(state->vertices->count, sizeof *vertices, state->to->report);
    if (!vertices) return false;
    ply_field fields[PLY_MAX_PROPERTIES];
    span rest = state->vertices->body;
    for (size_t i = 0; i < state->vertices->count; i++)
        vertices[i] = ply_next_record(&rest, state->layout, state->vertices, fields);
    declare_corners(state);
    bool ok = true;
    rest = state->faces->body;
    for (size_t i = 0; ok && i < state->faces->count; i++) {
        ply_next_record(&rest, state->layout, state->faces, fields);
        ok = write_corners(state, vertices, fields, max_bytes) || FAIL_WITHIN(state->to->report, "face %zu", i);
    }
    free(vertices);
    rest = state->faces->body;
    for (size_t i = 0, corner = 0; ok && i < state->faces->count; i++) {
        ply_next_record(&rest, state->layout, state->faces, fields);
        write_number(state, fields[state->indices].count, " ");
        for (size_t k = 0; k < fields[state->indices].count; k++) write_number(state, corner++, " ");
        write_data(state, span_of(""), "\n");
    }
    return ok;
}

static bool write_layout(const ply_layout *layout, span_writer *to) {
    static const char *const channels[] = {"red", "green", "blue"};
    ply_writer state = {layout, find_element(layout, "vertex"), find_element(layout, "face"), .to = to};
    if (!state.vertices) return FAIL(to->report, "there are no vertices");
    state.indices = find_property(state.faces, "vertex_indices");
    if (state.indices < 0) state.indices = find_property(state.faces, "vertex_index");
    state.uvs = find_property(state.faces, "texcoord");
    for (int k = 0; k < 3; k++)
        state.colors[k] = find_property(state.vertices, "red") < 0 ? find_property(state.faces, channels[k]) : -1;
    begin_header(&state);
    bool faces_say_more = state.indices >= 0 && (state.uvs >= 0 || state.colors[0] >= 0);
    return faces_say_more ? write_own_vertices(&state) : write_shared_vertices(&state);
}

bool write_plain_ply(span file, span_writer *to) {
    ply_layout layout = {0};
    bool ok = ply_layout_read(file, &layout, to->report) && write_layout(&layout, to);
    ply_layout_release(&layout);
    return ok;
}
