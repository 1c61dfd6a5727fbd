#include "formats/off/off.h"

#include "formats/face_set.h"
#include "formats/scanner.h"

#include <strings.h>

enum { MAX_VERTEX_NUMBERS = 13 }; // A homogeneous position, a normal, a colour with alpha, and texture coordinates.

typedef struct off_reader {
    scanner in;
    unsigned attributes; ///< A mesh's bits.
    bool homogeneous;
    int dimension;
    size_t vertex_count, face_count;
    face_set set;
} off_reader;

static bool take_text(scanner *in, const char *text) {
    bool found = (size_t)(in->end - in->at) >= strlen(text) && strncasecmp(in->at, text, strlen(text)) == 0;
    if (found) in->at += strlen(text);
    return found;
}

static bool refuse_cut(const scanner *in) { return FAIL(in->report, "the file is cut short"); }

// Each thing that is counted takes at least two bytes.
static bool read_count(scanner *in, size_t *count) {
    double number = 0;
    if (!scan_more(in) && !scan_next_line(in)) return refuse_cut(in);
    if (!scan_double(in, &number)) return false;
    if (number < 0 || number != floor(number)) return FAIL(in->report, "%g is not a count", number);
    if (2 * number > (double)(in->end - in->at))
        return FAIL(in->report, "the file is cut short: it has no room for %.15g items", number);
    *count = (size_t)number;
    return true;
}

// The keyword is [ST][C][N][4][n]OFF, and may be left out. In ModelNet, the first count follows it with no space.
static bool read_header(off_reader *reader) {
    scanner *in = &reader->in;
    if (!scan_more(in) && !scan_next_line(in)) return FAIL(in->report, "the file is empty");
    const scanner start = *in;
    if (take_text(in, "ST")) reader->attributes |= MESH_UVS;
    // MeshLab writes the next two the other way round.
    if (take_text(in, "NC") || take_text(in, "CN")) reader->attributes |= MESH_COLORS | MESH_NORMALS;
    if (take_text(in, "C")) reader->attributes |= MESH_COLORS;
    if (scan_letter(in, 'N')) reader->attributes |= MESH_NORMALS;
    reader->homogeneous = scan_letter(in, '4');
    const bool has_dimension = scan_letter(in, 'n');
    if (!take_text(in, "OFF")) {
        if (*start.at < '0' || *start.at > '9')
            return FAIL(in->report, "not an OFF file: it does not start with \"OFF\"");
        *reader = (off_reader){.in = start};
        reader->dimension = 3;
        return read_count(in, &reader->vertex_count) && read_count(in, &reader->face_count);
    }
    if (scan_more(in) && take_text(in, "BINARY"))
        return FAIL(in->report, "binary OFF is not supported; save it as text");
    size_t dimension = 3;
    if (has_dimension && !read_count(in, &dimension)) return false;
    if (dimension != 2 && dimension != 3)
        return FAIL(in->report, "vertices of %zu dimensions cannot be drawn", dimension);
    reader->dimension = (int)dimension;
    return read_count(in, &reader->vertex_count) && read_count(in, &reader->face_count);
}

// Reads at least `needed` numbers, and any more that the line has, up to `room`.
static bool read_numbers(scanner *in, double *numbers, int needed, int room, int *count) {
    for (*count = 0; *count < needed || (*count < room && scan_more(in)); ++*count)
        if (!scan_double_or_nan(in, &numbers[*count])) return false;
    return true;
}

static float3 vector_of(const double *numbers) { return f3((float)numbers[0], (float)numbers[1], (float)numbers[2]); }

static bool read_vertex(off_reader *reader, size_t index) {
    face_set *set = &reader->set;
    const int normal_at = reader->dimension + reader->homogeneous, color_at = normal_at + (set->normals.count ? 3 : 0);
    const int needed = color_at + (set->colors.count ? 3 : 0) + (set->uvs.count ? 2 : 0);
    double numbers[MAX_VERTEX_NUMBERS] = {0}, xyz[3] = {0};
    int count = 0;
    if (!read_numbers(&reader->in, numbers, needed, needed + (set->colors.count > 0), &count)) return false;
    for (int i = 0; i < reader->dimension; i++)
        xyz[i] = reader->homogeneous ? numbers[i] / numbers[reader->dimension] : numbers[i];
    positions_set(&set->positions, index, xyz);
    if (set->normals.count) set->normals.items[index] = vector_of(&numbers[normal_at]);
    if (set->colors.count) set->colors.items[index] = with_w(vector_of(&numbers[color_at]), 1);
    if (set->uvs.count) set->uvs.items[index] = f2((float)numbers[count - 2], (float)numbers[count - 1]);
    return true;
}

// After the indices, three numbers are a colour. A single one picks from a colour map that the file does not hold.
static bool read_face(off_reader *reader) {
    scanner *in = &reader->in;
    size_t corner_count = 0;
    double numbers[3] = {0};
    if (!read_count(in, &corner_count)) return false;
    for (size_t i = 0; i < corner_count; i++)
        if (!scan_double(in, numbers) || !face_set_add_corner(&reader->set, numbers[0], in->report)) return false;
    int count = 0;
    if (!read_numbers(in, numbers, 0, 3, &count)) return false;
    const float4 color = with_w(vector_of(numbers), 1);
    return face_set_end_face(&reader->set, (face_attributes){.colors = count == 3 ? &color : NULL, .one_color = true},
                             in->report);
}

static bool read_body(off_reader *reader) {
    scanner *in = &reader->in;
    if (!face_set_allocate(&reader->set, reader->vertex_count, reader->attributes, true, in->report)) return false;
    for (size_t i = 0; i < reader->vertex_count; i++)
        if (!(scan_next_line(in) ? read_vertex(reader, i) : refuse_cut(in)))
            return FAIL_WITHIN(in->report, "vertex %zu of %zu", i + 1, reader->vertex_count);
    for (size_t i = 0; i < reader->face_count; i++)
        if (!(scan_next_line(in) ? read_face(reader) : refuse_cut(in)))
            return FAIL_WITHIN(in->report, "face %zu of %zu", i + 1, reader->face_count);
    return true;
}

bool off_read(const char *path, const file_data *file, const loader *loader, model *result) {
    decoded_text text;
    if (!text_decode(file->bytes, file->size, &text, loader->report)) return false;
    off_reader reader = {.in = {.at = text.start, .end = text.start + text.size, .line = 1, .report = loader->report}};
    bool ok = (read_header(&reader) && read_body(&reader)) || FAIL_WITHIN(loader->report, "line %zu", reader.in.line);
    ok = ok && face_set_to_model(&reader.set, path, loader, result);
    face_set_release(&reader.set);
    free(text.converted);
    return ok;
}
