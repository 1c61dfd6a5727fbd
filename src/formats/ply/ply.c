#include "formats/ply/ply.h"

#include "base/path.h"
#include "formats/face_set.h"
#include "formats/ply/record.h"
#include "formats/texture_set.h"

enum { MAX_QUOTE_LENGTH = 40 };

typedef struct ply_reader {
    const char *path;
    const file_data *file;
    const loader *loader;
    scanner in;
    ply_header header;
    const ply_element *vertices;
    bool has_faces, is_splat;
    size_t texture_count; ///< 0 if nothing has texture coordinates.
    bool warned_of_texture;
    ply_record record;
    ARRAY(float2) corner_uvs;
    face_set set;
} ply_reader;

static float4 color_of(const double *rgb) { return f4((float)rgb[0], (float)rgb[1], (float)rgb[2], 1); }

ALWAYS_INLINE void store_vertex(ply_reader *reader, size_t index, const double *values) {
    const float sh_basis = 0.28209479f; // Y00 = 1 / (2 sqrt(pi)).
    face_set *set = &reader->set;
    positions_set(&set->positions, index, &values[PLY_X]);
    if (set->normals.count)
        set->normals.items[index] = f3((float)values[PLY_NX], (float)values[PLY_NY], (float)values[PLY_NZ]);
    if (set->uvs.count) set->uvs.items[index] = f2((float)values[PLY_U], (float)values[PLY_V]);
    if (reader->is_splat)
        set->colors.items[index] = with_w(add_scaled3(splat3(0.5f), color_of(&values[PLY_SH_RED]).xyz, sh_basis), 1);
    else if (set->colors.count)
        set->colors.items[index] = color_of(&values[PLY_RED]);
}

// Each triangle winds the other way from the one before it. An index of -1 starts a new strip.
static bool add_strips(ply_reader *reader) {
    const double *indices = reader->record.indices.items;
    for (size_t i = 0, length = 0; i < reader->record.indices.count; i++) {
        length = indices[i] == -1 || indices[i] == UINT32_MAX ? 0 : length + 1;
        if (length < 3) continue;
        const double a = indices[length % 2 ? i - 2 : i - 1], b = indices[length % 2 ? i - 1 : i - 2], c = indices[i];
        if (a == b || b == c || c == a) continue; // These only join strips.
        face_set *set = &reader->set;
        report *report = reader->in.report;
        if (!face_set_add_corner(set, a, report) || !face_set_add_corner(set, b, report) ||
            !face_set_add_corner(set, c, report) ||
            !face_set_end_face(set, (face_attributes){.material = set->material}, report))
            return false;
    }
    return true;
}

// A negative number means no texture.
static bool choose_texture(ply_reader *reader, double number, int *material) {
    const bool exists = number >= 0 && number < (double)reader->texture_count;
    *material = exists ? FACE_MATERIAL_COUNT + (int)number : FACE_MATERIAL_PLAIN;
    if (exists || number < 0 || reader->warned_of_texture) return true;
    reader->warned_of_texture = true;
    return report_warning(reader->in.report, "%s: a face uses texture %g, but the header names only %zu", reader->path,
                          number, reader->texture_count);
}

static bool add_face(ply_reader *reader, const ply_element *element, const double *indices, size_t count) {
    const ply_record *record = &reader->record;
    report *report = reader->in.report;
    for (size_t i = 0; i < count; i++)
        if (!face_set_add_corner(&reader->set, indices[i], report)) return false;
    const float4 color = color_of(&record->values[PLY_RED]);
    face_attributes attributes = {.material = reader->set.material, .one_color = true};
    if (ply_has(element, PLY_RED, 3) && reader->set.colors.count == 0) attributes.colors = &color;
    if (ply_has(element, PLY_TEXTURE, 1) && reader->texture_count > 0 &&
        !choose_texture(reader, record->values[PLY_TEXTURE], &attributes.material))
        return false;
    if (ply_has(element, PLY_CORNER_UVS, 1) && record->corner_uvs.count == 2 * count) {
        if (!TRY_RESERVE(reader->corner_uvs, count, report)) return false;
        for (size_t i = 0; i < count; i++)
            reader->corner_uvs.items[i] =
                f2((float)record->corner_uvs.items[2 * i], (float)record->corner_uvs.items[2 * i + 1]);
        attributes.uvs = reader->corner_uvs.items;
    } else if (ply_has(element, PLY_CORNER_UVS, 1) && reader->set.uvs.count == 0) {
        attributes.material = FACE_MATERIAL_PLAIN;
    }
    return face_set_end_face(&reader->set, attributes, report);
}

static bool use_record(ply_reader *reader, const ply_element *element, size_t index) {
    const ply_record *record = &reader->record;
    if (element == reader->vertices) store_vertex(reader, index, record->values);
    if (element->kind == PLY_FACES) return add_face(reader, element, record->indices.items, record->indices.count);
    if (element->kind == PLY_STRIPS) return add_strips(reader);
    // Beside faces, edges only mark creases and seams.
    if (element->kind != PLY_EDGES || reader->has_faces || !ply_has(element, PLY_EDGE_START, 2)) return true;
    return add_face(reader, element, &record->values[PLY_EDGE_START], 2);
}

/// Binary records that are all of one size, which threads can therefore share out.
typedef struct record_table {
    ply_reader *reader;
    const ply_element *element;
    const char *start;
    size_t stride, offsets[PLY_IGNORED + 1];
    uint32_t *triangles;
    atomic_bool irregular; ///< A face is no triangle, or has a bad index.
} record_table;

static void read_vertex_range(void *context, size_t first, size_t end) {
    const record_table *table = context;
    const ply_format format = table->reader->header.format;
    ply_property wanted[PLY_IGNORED];
    size_t wanted_count = 0;
    EACH(property, table->element->properties)
        if (property->role != PLY_IGNORED) wanted[wanted_count++] = *property;
    double values[PLY_INDICES] = {0};
    for (size_t i = first; i < end; i++) {
        const char *record = table->start + i * table->stride;
        for (size_t k = 0; k < wanted_count; k++)
            values[wanted[k].role] = ply_load(record + table->offsets[wanted[k].role], wanted[k].type, format);
        store_vertex(table->reader, i, values);
    }
    file_evict(table->reader->file, table->start + first * table->stride, (end - first) * table->stride);
}

static void read_triangle_range(void *context, size_t first, size_t end) {
    record_table *table = context;
    const ply_format format = table->reader->header.format;
    const ply_type count_type = ply_find_property(table->element, PLY_INDICES)->count_type;
    const size_t stride = table->stride, count_size = ply_type_size(count_type);
    const uint32_t vertex_count = (uint32_t)table->reader->set.positions.count;
    const char *list = table->start + first * stride + table->offsets[PLY_INDICES];
    bool regular = !table->irregular;
    for (uint32_t *to = table->triangles + 3 * first, *last = table->triangles + 3 * end; regular && to < last;
         to += 3, list += stride) {
        memcpy(to, list + count_size, 3 * sizeof *to);
        for (int k = 0; format == PLY_BIG_ENDIAN && k < 3; k++) to[k] = __builtin_bswap32(to[k]);
        regular = ply_load(list, count_type, format) == 3 && to[0] < vertex_count && to[1] < vertex_count &&
                  to[2] < vertex_count;
    }
    if (!regular) table->irregular = true;
    file_evict(table->reader->file, table->start + first * stride, (end - first) * stride);
}

// Guesses that every face is a triangle. If each record then starts with a 3, the guess was right.
static bool read_triangle_table(ply_reader *reader, record_table *table) {
    const ply_element *element = table->element;
    face_list *list = &reader->set.lists[MESH_TRIANGLES];
    const ply_type type = ply_find_property(element, PLY_INDICES)->type;
    bool says_more = (ply_has(element, PLY_RED, 3) && reader->set.colors.count == 0) ||
                     (ply_has(element, PLY_TEXTURE, 1) && reader->texture_count > 0);
    if (says_more || (type != PLY_I32 && type != PLY_U32) || list->indices.items ||
        element->count > MESH_MAX_INDICES / 3)
        return false;
    table->triangles = try_allocate(element->count, 3 * sizeof(uint32_t), &(report){0});
    if (!table->triangles) return false;
    workers_run_ranges(reader->loader->workers, element->count, read_triangle_range, table);
    list->indices.items = table->triangles;
    list->indices.capacity = 3 * element->count;
    list->indices.count = table->irregular ? 0 : list->indices.capacity;
    return !table->irregular;
}

// The fast path for large files. False if the element has to be read record by record, which also finds any error.
static bool read_as_table(ply_reader *reader, const ply_element *element) {
    record_table table = {.reader = reader, .element = element, .start = reader->in.at};
    table.stride = ply_record_size(element, 3, table.offsets);
    size_t list_count = 0;
    EACH(property, element->properties) list_count += property->is_list;
    if (reader->header.format == PLY_TEXT || element->count > (size_t)(reader->in.end - table.start) / table.stride)
        return false;
    if (element == reader->vertices && list_count == 0)
        workers_run_ranges(reader->loader->workers, element->count, read_vertex_range, &table);
    else if (element->kind != PLY_FACES || list_count != 1 || !read_triangle_table(reader, &table))
        return false;
    reader->in.at += element->count * table.stride;
    return true;
}

static bool read_element(ply_reader *reader, const ply_element *element) {
    if (element->count == 0 || element->properties.count == 0 || read_as_table(reader, element)) return true;
    scanner *in = &reader->in;
    for (size_t i = 0; i < element->count; i++) {
        if (ply_read_record(in, reader->header.format, element, &reader->record) && use_record(reader, element, i))
            continue;
        report_prefix(in->report, "%.*s %zu of %zu", mini(element->name.length, MAX_QUOTE_LENGTH), element->name.start,
                      i + 1, element->count);
        return reader->header.format == PLY_TEXT && FAIL_WITHIN(in->report, "line %zu", in->line);
    }
    return true;
}

static bool survey_elements(ply_reader *reader) {
    report *report = reader->in.report;
    EACH(element, reader->header.elements) {
        if (element->count == 0) continue;
        if (element->kind == PLY_VERTICES && !reader->vertices) reader->vertices = element;
        if (element->kind == PLY_FACES || element->kind == PLY_STRIPS) {
            if (!ply_has(element, PLY_INDICES, 1)) return FAIL(report, "the faces have no list named vertex_indices");
            reader->has_faces = true;
        }
        if (ply_has(element, PLY_CORNER_UVS, 1) || ply_has(element, PLY_U, 2))
            reader->texture_count = reader->header.textures.count;
        const ply_property *red = ply_find_property(element, PLY_RED);
        if (red && red->type == PLY_U8 && element->kind != PLY_OTHER &&
            (element == reader->vertices || !reader->vertices || !ply_has(reader->vertices, PLY_RED, 3)))
            reader->set.white = 255;
    }
    if (!reader->vertices) return FAIL(report, "there are no vertices");
    if (!ply_has(reader->vertices, PLY_X, 2))
        return FAIL(report,
                    "the vertices have no x and y; if this is a compressed Gaussian splat, export it uncompressed");
    if (reader->vertices->count > (size_t)(reader->in.end - reader->in.at) / reader->vertices->properties.count)
        return FAIL(report, "the file is cut short: it has no room for %zu vertices", reader->vertices->count);
    return true;
}

static bool allocate_vertices(ply_reader *reader) {
    const ply_element *vertices = reader->vertices;
    reader->is_splat = ply_has(vertices, PLY_SH_RED, 3) && !ply_has(vertices, PLY_RED, 3);
    if (reader->is_splat) reader->set.white = 1;
    // A splat's colours hold their lighting already, and points without normals are unlit.
    unsigned attributes = (ply_has(vertices, PLY_NX, 3) && !reader->is_splat ? MESH_NORMALS : 0) |
                          (ply_has(vertices, PLY_U, 2) ? MESH_UVS : 0) |
                          (ply_has(vertices, PLY_RED, 3) || reader->is_splat ? MESH_COLORS : 0);
    bool precise = reader->header.format == PLY_TEXT || ply_find_property(vertices, PLY_X)->type != PLY_F32;
    return face_set_allocate(&reader->set, vertices->count, attributes, precise, reader->in.report);
}

// MeshLab writes "<this>" for the model's own name, without its suffix.
static char *expand_texture_name(const char *path, const char *written) {
    static const char mark[] = "<this>";
    const char *at = strcasestr(written, mark), *name = path_name(path), *dot = strrchr(name, '.');
    if (!at || !dot) return copy_text(written);
    return format_text("%.*s%.*s%s", (int)(at - written), written, (int)(dot - name), name, at + strlen(mark));
}

static bool add_materials(ply_reader *reader, model *result) {
    face_set_add_materials(result);
    texture_set textures = {0};
    int *sources = allocate(reader->texture_count, sizeof *sources);
    for (size_t i = 0; i < reader->texture_count; i++) {
        char *name = expand_texture_name(reader->path, reader->header.textures.items[i]);
        sources[i] = texture_set_add_file(&textures, reader->path, "TextureFile", name, reader->loader->files);
        free(name);
    }
    bool ok = texture_set_decode(&textures, reader->loader);
    for (size_t i = 0; ok && i < reader->texture_count; i++) {
        material textured = face_set_white_material();
        textured.maps[MAP_BASE_COLOR].image = texture_set_image(&textures, sources[i], MAP_BASE_COLOR);
        PUSH(result->materials, textured);
    }
    free(sources);
    texture_set_release(&textures);
    return ok;
}

static bool read_elements(ply_reader *reader) {
    if (reader->texture_count > 0) reader->set.material = FACE_MATERIAL_COUNT;
    report *report = reader->in.report;
    const progress_span whole = report->step;
    const char *start = reader->in.at;
    EACH(element, reader->header.elements) {
        report_step(report, whole, 0.8f * (float)(reader->in.at - start) / (float)reader->file->size, 0.8f);
        reader->record.values[PLY_Z] = 0; // Flat drawings have none.
        if (!read_element(reader, element)) return false;
    }
    return report_step(report, whole, 0.8f, 1);
}

bool ply_read(const char *path, const file_data *file, const loader *loader, model *result) {
    decoded_text text;
    if (!text_decode(file->bytes, file->size, &text, loader->report)) return false;
    ply_reader reader = {.path = path,
                         .file = file,
                         .loader = loader,
                         .in = {.at = text.start, .end = text.start + text.size, .line = 1, .report = loader->report}};
    bool ok = ply_header_read(&reader.in, &reader.header) && survey_elements(&reader) && allocate_vertices(&reader) &&
              read_elements(&reader) && add_materials(&reader, result) &&
              face_set_to_model(&reader.set, path, loader, result);
    face_set_release(&reader.set);
    ply_header_release(&reader.header);
    free(reader.record.indices.items);
    free(reader.record.corner_uvs.items);
    free(reader.corner_uvs.items);
    free(text.converted);
    return ok;
}
