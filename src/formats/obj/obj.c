#include "formats/obj/obj.h"

#include "formats/obj/geometry.h"
#include "formats/obj/mtl.h"
#include "formats/reference.h"
#include "formats/scanner.h"

#include <string.h>

enum { MAX_MATERIALS = 1 << 16, MAX_LIBRARIES = 1 << 10 };

static const char BLENDER_NO_MATERIAL[] = "(null)";

/// A name given to usemtl.
typedef struct material_use {
    char *name;
    size_t line;
    uint32_t batches[BATCH_KINDS];
    int material; ///< In the model, once something is drawn with it; otherwise -1.
} material_use;

/// The highest index into one list. Faces may come before their vertices, so it is checked at the end.
typedef struct highest_index {
    size_t count, line;
} highest_index;

typedef struct obj_reader {
    const char *path;
    report *report;
    size_t file_size;
    obj_geometry geometry;
    highest_index highest_position, highest_uv, highest_normal;
    ARRAY(vertex_key) corners;
    uint32_t smoothing_group;

    ARRAY(material_use) uses;
    name_table uses_by_name;
    int current_use, material_count;
    ARRAY(char *) library_lists;
    name_table library_lists_seen;

    size_t non_finite_count;
    char *first_skipped; ///< A warning about the first statement that was not understood.
} obj_reader;

static bool add_color(obj_geometry *geometry, size_t position, float3 color, report *report) {
    if (position < geometry->colors.count) return true;
    if (!TRY_RESERVE(geometry->colors, position + 1 - geometry->colors.count, report)) return false;
    while (geometry->colors.count < position) geometry->colors.items[geometry->colors.count++] = splat3(-1);
    geometry->colors.items[geometry->colors.count++] = color;
    return true;
}

// Eight hexadecimal digits for each position in turn: a mask, red, green and blue.
static bool read_painted_colors(obj_geometry *geometry, scanner *scanner) {
    word digits = scan_word(scanner);
    for (const char *at = digits.start; digits.start + digits.length - at >= 8; at += 8) {
        float3 color;
        for (int i = 0; i < 3; i++) {
            int high = hex_digit_value(at[2 + 2 * i]), low = hex_digit_value(at[3 + 2 * i]);
            if (high < 0 || low < 0) return FAIL(scanner->report, "\"%.8s\" is not a hexadecimal colour", at);
            color.at[i] = (16 * high + low) / 255.0f;
        }
        if (!add_color(geometry, geometry->colors.count, color, scanner->report)) return false;
    }
    return true;
}

// Exporters divide by zero for the normals, texture coordinates and colours of degenerate faces. Those become 0.
static bool scan_derived(obj_reader *reader, scanner *scanner, float *number) {
    if (scan_optional_number(scanner, number)) return true;
    if (!scan_non_finite(scanner)) return scan_number(scanner, number);
    *number = 0;
    return reader->non_finite_count++ > 0 ||
           report_warning(scanner->report, "%s: line %zu: a number that is not finite is ignored", reader->path,
                          scanner->line);
}

// After the position, one more number is a weight for curves, and three or more start with a colour.
static bool read_position(obj_reader *reader, scanner *scanner) {
    obj_geometry *geometry = &reader->geometry;
    double xyz[3];
    if (!scan_double(scanner, &xyz[0]) || !scan_double(scanner, &xyz[1]) || !scan_double(scanner, &xyz[2]) ||
        !positions_append(&geometry->positions, xyz, scanner->report))
        return false;
    float3 color = {0};
    size_t extras = 0, known_flaws = reader->non_finite_count;
    for (; extras < 3 && scan_more(scanner); extras++)
        if (!scan_derived(reader, scanner, &color.at[extras])) return false;
    return extras < 3 || reader->non_finite_count > known_flaws ||
           add_color(geometry, geometry->positions.count - 1, max3(color, splat3(0)), scanner->report);
}

static bool read_normal(obj_reader *reader, scanner *scanner) {
    if (!TRY_RESERVE(reader->geometry.normals, 1, scanner->report)) return false;
    float3 *normal = &reader->geometry.normals.items[reader->geometry.normals.count++];
    return scan_derived(reader, scanner, &normal->x) && scan_derived(reader, scanner, &normal->y) &&
           scan_derived(reader, scanner, &normal->z);
}

static bool read_uv(obj_reader *reader, scanner *scanner) {
    obj_geometry *geometry = &reader->geometry;
    float u = 0, v = 0;
    if (!scan_derived(reader, scanner, &u) || (scan_more(scanner) && !scan_derived(reader, scanner, &v))) return false;
    if (!TRY_RESERVE(geometry->uvs, 1, scanner->report)) return false;
    geometry->uvs.items[geometry->uvs.count++] = f2(u, 1 - v);
    return true;
}

static void select_material(obj_reader *reader, char *name, size_t line) {
    reader->current_use = name_table_find(&reader->uses_by_name, name);
    if (reader->current_use >= 0) {
        free(name);
        return;
    }
    material_use use = {.name = name, .line = line, .material = -1};
    for (int kind = 0; kind < BATCH_KINDS; kind++) use.batches[kind] = NO_INDEX;
    reader->current_use = (int)reader->uses.count;
    name_table_set(&reader->uses_by_name, name, reader->current_use);
    PUSH(reader->uses, use);
}

static uint32_t current_batch(obj_reader *reader, batch_kind kind) {
    material_use *use = &reader->uses.items[reader->current_use];
    if (use->batches[kind] == NO_INDEX) {
        if (use->material < 0) use->material = reader->material_count++;
        use->batches[kind] = (uint32_t)reader->geometry.batches.count;
        PUSH(reader->geometry.batches, (obj_batch){.kind = kind, .material = use->material});
    }
    return use->batches[kind];
}

// Indices count from 1, or back from the list's present end if negative. An absent one, or 0, gives NO_INDEX.
static bool read_index(const obj_reader *reader, scanner *scanner, size_t list_count, highest_index *highest,
                       uint32_t *index) {
    int64_t written = scan_integer(scanner), from_one = written < 0 ? (int64_t)list_count + written + 1 : written;
    if ((written < 0 && from_one < 1) || from_one > MESH_MAX_VERTICES || (size_t)from_one > reader->file_size / 2)
        return FAIL(scanner->report, "index %lld is out of range; there are %zu so far", (long long)written,
                    list_count);
    if ((size_t)from_one > highest->count) *highest = (highest_index){(size_t)from_one, scanner->line};
    *index = (uint32_t)from_one - 1;
    return true;
}

static bool read_corner(obj_reader *reader, scanner *scanner, vertex_key *corner) {
    const obj_geometry *geometry = &reader->geometry;
    const char *start = scanner->at;
    *corner = (vertex_key){.uv = NO_INDEX, .normal = NO_INDEX};
    if (!read_index(reader, scanner, geometry->positions.count, &reader->highest_position, &corner->position))
        return false;
    if (scan_letter(scanner, '/') &&
        !read_index(reader, scanner, geometry->uvs.count, &reader->highest_uv, &corner->uv))
        return false;
    if (scan_letter(scanner, '/') &&
        !read_index(reader, scanner, geometry->normals.count, &reader->highest_normal, &corner->normal))
        return false;
    if (corner->position != NO_INDEX && scan_at_word_end(scanner)) return true;
    scanner->at = start;
    word found = scan_word(scanner);
    return FAIL(scanner->report, "\"%.*s\" is not a corner such as 1, 1/2, 1//3 or 1/2/3; indices start at 1",
                mini(found.length, 40), found.start);
}

// Many whole files lack the last line end, so only a last statement that stops short shows a cut. `slashed` is
// whether its first corner ends in a slash, as in "1/2/".
static bool is_cut_short(const obj_reader *reader, const scanner *scanner, size_t min_corners, bool slashed) {
    if (scanner->at < scanner->end) return false;
    if (reader->corners.count < min_corners || (scanner->at[-1] == '/' && !slashed)) return true;
    const vertex_key *first = reader->corners.items, *last = first + reader->corners.count - 1;
    return (first->uv != NO_INDEX && last->uv == NO_INDEX) || (first->normal != NO_INDEX && last->normal == NO_INDEX);
}

// `min_corners` is 3 for a face, 2 for a line and 1 for points. With fewer corners there is nothing to draw.
static bool read_element(obj_reader *reader, scanner *scanner, size_t min_corners) {
    bool has_normals = true, slashed = false;
    for (reader->corners.count = 0; scan_more(scanner); reader->corners.count++) {
        if (!TRY_RESERVE(reader->corners, 1, scanner->report)) return false;
        vertex_key *corner = &reader->corners.items[reader->corners.count];
        if (!read_corner(reader, scanner, corner)) return false;
        has_normals &= corner->normal != NO_INDEX;
        if (reader->corners.count == 0) slashed = scanner->at[-1] == '/';
    }
    if (is_cut_short(reader, scanner, min_corners, slashed))
        return FAIL(scanner->report, "the last statement is incomplete");
    if (reader->corners.count < min_corners) return true;
    batch_kind kind = has_normals ? BATCH_WITH_NORMALS : reader->smoothing_group ? BATCH_SMOOTH : BATCH_FLAT;
    if (min_corners < 3) kind = min_corners == 2 ? BATCH_LINES : BATCH_POINTS;
    if (kind != BATCH_WITH_NORMALS)
        EACH(corner, reader->corners) corner->normal = kind == BATCH_SMOOTH ? reader->smoothing_group : NO_INDEX;
    return obj_geometry_add(&reader->geometry, current_batch(reader, kind), reader->corners.items,
                            reader->corners.count, scanner->report);
}

static bool read_smoothing_group(obj_reader *reader, scanner *scanner) {
    scan_more(scanner);
    reader->smoothing_group = (uint32_t)scan_integer(scanner);
    if (reader->smoothing_group == 0) reader->smoothing_group = word_is(scan_word(scanner), "on");
    return true;
}

static bool read_material_use(obj_reader *reader, scanner *scanner) {
    select_material(reader, scan_name(scanner), scanner->line);
    return reader->uses.count <= MAX_MATERIALS ||
           FAIL(scanner->report, "there are more materials than the limit of %d", MAX_MATERIALS);
}

static bool read_library_list(obj_reader *reader, scanner *scanner) {
    char *list = scan_name(scanner);
    if (name_table_find(&reader->library_lists_seen, list) >= 0) {
        free(list);
        return true;
    }
    name_table_set(&reader->library_lists_seen, list, 0);
    PUSH(reader->library_lists, list);
    return reader->library_lists.count <= MAX_LIBRARIES ||
           FAIL(scanner->report, "there are more material libraries than the limit of %d", MAX_LIBRARIES);
}

static bool skip_statement(obj_reader *reader, const scanner *scanner, word keyword) {
    static const char *const harmless[] = {"o",        "g",        "vp",         "mg",        "lod",
                                           "bevel",    "vc",       "end",        "usemap",    "maplib",
                                           "c_interp", "d_interp", "shadow_obj", "trace_obj", "#"};
    for (size_t i = 0; i < COUNT_OF(harmless); i++)
        if (word_is(keyword, harmless[i])) return true;
    if (scanner->at == scanner->end) return FAIL(scanner->report, "the last statement is incomplete");
    if (!reader->first_skipped)
        reader->first_skipped = format_text("line %zu: \"%.*s\" is not a supported statement", scanner->line,
                                            mini(keyword.length, 40), keyword.start);
    return true;
}

static bool read_statement(void *context, scanner *scanner, word keyword) {
    obj_reader *reader = context;
    if (word_is(keyword, "f")) return read_element(reader, scanner, 3);
    if (word_is(keyword, "v")) return read_position(reader, scanner);
    if (word_is(keyword, "vt")) return read_uv(reader, scanner);
    if (word_is(keyword, "vn")) return read_normal(reader, scanner);
    if (word_is(keyword, "l")) return read_element(reader, scanner, 2);
    if (word_is(keyword, "p")) return read_element(reader, scanner, 1);
    if (word_is(keyword, "s")) return read_smoothing_group(reader, scanner);
    if (word_is(keyword, "usemtl")) return read_material_use(reader, scanner);
    if (word_is(keyword, "mtllib")) return read_library_list(reader, scanner);
    if (word_is(keyword, ZBRUSH_COLORS)) return read_painted_colors(&reader->geometry, scanner);
    return skip_statement(reader, scanner, keyword);
}

// Some exporters write all three indices even when they leave a whole list out.
static bool check_highest_index(const obj_reader *reader, highest_index highest, size_t count, const char *keyword,
                                bool optional) {
    if (highest.count <= count) return true;
    if (optional && count == 0)
        return report_warning(reader->report, "%s: line %zu: a face refers to \"%s\" lines, but there are none",
                              reader->path, highest.line, keyword);
    return FAIL(reader->report, "line %zu: index %zu is out of range; there are %zu \"%s\" lines", highest.line,
                highest.count, count, keyword);
}

// Scanners write a cloud as vertices alone, perhaps with a normal for each. Any other list is meant for faces.
static bool draw_bare_vertices(obj_reader *reader) {
    obj_geometry *geometry = &reader->geometry;
    bool has_normals = geometry->normals.count > 0;
    if (geometry->batches.count > 0 || reader->first_skipped || geometry->uvs.count > 0) return true;
    if (has_normals && geometry->normals.count != geometry->positions.count) return true;
    for (uint32_t i = 0; i < geometry->positions.count; i++) {
        vertex_key point = {.position = i, .uv = NO_INDEX, .normal = has_normals ? i : NO_INDEX};
        uint32_t batch = current_batch(reader, has_normals ? BATCH_POINTS_WITH_NORMALS : BATCH_POINTS);
        if (!obj_geometry_add(geometry, batch, &point, 1, reader->report)) return false;
    }
    return geometry->positions.count == 0 || reader->library_lists.count == 0 ||
           report_warning(reader->report, "%s: there are materials but no faces; the file may be cut short",
                          reader->path);
}

static bool check_geometry(const obj_reader *reader) {
    const obj_geometry *geometry = &reader->geometry;
    if (geometry->batches.count == 0) {
        report_error(reader->report, "there are %sno faces, lines or points",
                     geometry->positions.count ? "vertices but " : "");
        return reader->first_skipped && FAIL_WITHIN(reader->report, "%s", reader->first_skipped);
    }
    return check_highest_index(reader, reader->highest_position, geometry->positions.count, "v", false) &&
           check_highest_index(reader, reader->highest_uv, geometry->uvs.count, "vt", true) &&
           check_highest_index(reader, reader->highest_normal, geometry->normals.count, "vn", true) &&
           (!reader->first_skipped || report_warning(reader->report, "%s: %s", reader->path, reader->first_skipped));
}

// Scanners and sculpting tools write the same colours both on the vertices and in an image. The image is finer.
static void choose_color_source(const mtl_material *const *definitions, model *result) {
    EACH(primitive, result->meshes.items->primitives) {
        mesh *mesh = primitive->mesh;
        material *material = &result->materials.items[primitive->material];
        const image *image = material->maps[MAP_BASE_COLOR].image;
        if (!mesh->colors) continue;
        if (image && image->width * image->height > 1 && mesh->uvs[0]) {
            free(mesh->colors);
            mesh->colors = NULL;
        } else if (!definitions[primitive->material]) {
            material->base_color = splat3(1);
        }
    }
}

// Some exporters write "d 0" for opaque. That shows when it would leave nothing to see.
static bool reveal_if_blank(const obj_reader *reader, const mtl_material *const *definitions, model *result) {
    EACH(surface, result->materials)
        if (surface->opacity > 0) return true;
    EACH(surface, result->materials) {
        surface->opacity = 1;
        if (!definitions[surface - result->materials.items]->maps[MAP_OPACITY]) surface->alpha_mode = ALPHA_OPAQUE;
    }
    return report_warning(reader->report, "%s: every material has \"d 0\", which is taken as opaque", reader->path);
}

static bool read_materials(obj_reader *reader, const loader *loader, model *result) {
    mtl_library library = {0};
    bool ok = true;
    EACH(list, reader->library_lists) ok = ok && mtl_read_libraries(&library, reader->path, *list, loader);
    if (ok && library.paths.count == 0 && reader->uses.count > 1)
        ok = mtl_read_namesake(&library, reader->path, loader);
    // One warning about a missing library is enough, and a file that names none has only labels.
    bool expects_definitions = reader->library_lists.count > 0 && !library.incomplete;
    const mtl_material **definitions = allocate((size_t)reader->material_count, sizeof *definitions);
    EACH(use, reader->uses) {
        if (!ok || use->material < 0) continue;
        definitions[use->material] = mtl_find(&library, use->name);
        if (!definitions[use->material] && expects_definitions && *use->name &&
            strcmp(use->name, BLENDER_NO_MATERIAL) != 0)
            ok = report_warning(loader->report, "%s: line %zu: no library defines the material \"%s\"", reader->path,
                                use->line, use->name);
    }
    ok = ok && mtl_convert(definitions, (size_t)reader->material_count, loader, result) &&
         reveal_if_blank(reader, definitions, result);
    if (ok) choose_color_source(definitions, result);
    free(definitions);
    mtl_release(&library);
    return ok;
}

static bool build_geometry(obj_reader *reader, model *result) {
    model_node *root = result->nodes.items;
    root->to_parent.column[3].xyz = root->placement.translation =
        positions_subtract_origin(&reader->geometry.positions);
    return obj_geometry_build(&reader->geometry, result->meshes.items, reader->report);
}

static void release_reader(obj_reader *reader) {
    obj_geometry_release(&reader->geometry);
    EACH(use, reader->uses) free(use->name);
    EACH(list, reader->library_lists) free(*list);
    name_table_release(&reader->uses_by_name);
    name_table_release(&reader->library_lists_seen);
    free(reader->uses.items);
    free(reader->library_lists.items);
    free(reader->corners.items);
    free(reader->first_skipped);
}

bool obj_read(const char *path, const file_data *file, const loader *loader, model *result) {
    model_node root = model_node_default();
    root.mesh = 0;
    root.shown = true;
    PUSH(result->nodes, root);
    PUSH(result->node_order, 0);
    PUSH(result->meshes, (model_mesh){0});
    obj_reader reader = {.path = path, .report = loader->report, .file_size = file->size};
    select_material(&reader, copy_text(""), 1);
    const progress_span whole = loader->report->step;
    bool ok = report_step(loader->report, whole, 0, 0.6f) &&
              scan_statements(file->bytes, file->size, read_statement, &reader, loader->report) &&
              draw_bare_vertices(&reader) && check_geometry(&reader) &&
              report_step(loader->report, whole, 0.6f, 0.8f) && build_geometry(&reader, result) &&
              report_step(loader->report, whole, 0.8f, 1) && read_materials(&reader, loader, result);
    release_reader(&reader);
    return ok;
}
