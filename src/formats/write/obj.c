#include "base/file.h"
#include "base/hash.h"
#include "base/path.h"
#include "base/text.h"
#include "formats/write/mtl.h"
#include "formats/write/number.h"
#include "formats/write/transformed_mesh.h"
#include "formats/write/write.h"

#include <stdio.h>
#include <string.h>

/// OBJ has no instances, so a forest can come to gigabytes.
enum { MAX_TRIANGLES = 30 * 1000 * 1000, MAX_LINE_LENGTH = 10 * NUMBER_MAX_LENGTH };

typedef struct obj_writer {
    report *report;
    byte_array file;
    mtl_writer library;
    size_t positions, uvs, normals; ///< Written so far.
} obj_writer;

static bool add_line(obj_writer *writer, char *line, char *end) {
    *end++ = '\n';
    return bytes_append(&writer->file, line, (size_t)(end - line), writer->report);
}

static bool add_numbers(obj_writer *writer, const char *keyword, const float *numbers, int count) {
    char line[MAX_LINE_LENGTH], *end = stpcpy(line, keyword);
    for (int i = 0; i < count; i++) {
        *end++ = ' ';
        end = put_float(end, numbers[i]);
    }
    return add_line(writer, line, end);
}

// Takes over `text`.
static bool add_text(obj_writer *writer, char *text) {
    bool ok = bytes_append(&writer->file, text, strlen(text), writer->report);
    free(text);
    return ok;
}

// OBJ has no quoting, so whatever could end a name or mean something else becomes an underscore.
static char *as_word(const char *name, size_t length) {
    char *word = text_to_utf8(name, length);
    for (char *at = word; *at; at++)
        if ((uint8_t)*at <= ' ' || strchr("#\\%\":\x7f", *at) || (at == word && *at == '-')) *at = '_';
    return word;
}

static float rounded(float number, double steps) { return (float)(rint(number * steps) / steps); }

// OBJ has one set of uvs, which is placed for the first map that the material has. Its v runs up the image.
static float2 placed_uv(const mesh *mesh, const material *material, size_t vertex) {
    const material_map *used = material->maps;
    while (used < material->maps + MAP_COUNT - 1 && !used->image) used++;
    float2 uv = mesh->uvs[used->uv_set][vertex];
    if (used->image) {
        float c = cosf(used->rotation), s = sinf(used->rotation), u = uv.x * used->scale.x, v = uv.y * used->scale.y;
        uv = add2(f2(c * u + s * v, c * v - s * u), used->offset);
    }
    return f2(rounded(uv.x, 1e6), rounded(1 - uv.y, 1e6));
}

static bool add_vertices(obj_writer *writer, const mesh *mesh, const material *material, bool with_colors) {
    bool ok = true;
    for (size_t i = 0; ok && i < mesh->vertex_count; i++) {
        float numbers[6];
        memcpy(numbers, mesh->positions[i].at, sizeof(float3));
        for (int k = 0; with_colors && k < 3; k++)
            numbers[3 + k] = rounded(linear_to_srgb(saturate(mesh->colors[i].at[k])), 1e4);
        ok = add_numbers(writer, "v", numbers, with_colors ? 6 : 3);
    }
    for (size_t i = 0; ok && mesh->uvs[0] && i < mesh->vertex_count; i++) {
        float2 uv = placed_uv(mesh, material, i);
        ok = add_numbers(writer, "vt", uv.at, 2);
    }
    for (size_t i = 0; ok && mesh->normals && i < mesh->vertex_count; i++) {
        float3 normal = mesh->normals[i];
        ok = add_numbers(writer, "vn",
                         (float[]){rounded(normal.x, 1e4), rounded(normal.y, 1e4), rounded(normal.z, 1e4)}, 3);
    }
    return ok;
}

static bool add_elements(obj_writer *writer, const mesh *mesh) {
    static const char keywords[] = {[MESH_TRIANGLES] = 'f', [MESH_LINES] = 'l', [MESH_POINTS] = 'p'};
    static const size_t sizes[] = {[MESH_TRIANGLES] = 3, [MESH_LINES] = 2, [MESH_POINTS] = 1};
    size_t size = sizes[mesh->topology];
    bool uvs = mesh->uvs[0] && size > 1, normals = mesh->normals && size > 2;
    for (size_t first = 0; first + size <= mesh->index_count; first += size) {
        char line[MAX_LINE_LENGTH], *end = line;
        *end++ = keywords[mesh->topology];
        for (size_t k = 0; k < size; k++) {
            size_t number = mesh->indices[first + k] + (size_t)1;
            *end++ = ' ';
            end = put_integer(end, writer->positions + number);
            if (uvs || normals) *end++ = '/';
            if (uvs) end = put_integer(end, writer->uvs + number);
            if (normals) *end++ = '/';
            if (normals) end = put_integer(end, writer->normals + number);
        }
        if (!add_line(writer, line, end)) return false;
    }
    writer->positions += mesh->vertex_count;
    writer->uvs += mesh->uvs[0] ? mesh->vertex_count : 0;
    writer->normals += mesh->normals ? mesh->vertex_count : 0;
    return true;
}

static float3 mean_color(const mesh *mesh) {
    double sums[3] = {0};
    for (size_t i = 0; i < mesh->vertex_count; i++)
        for (int k = 0; k < 3; k++) sums[k] += mesh->colors[i].at[k] / (double)mesh->vertex_count;
    return f3((float)sums[0], (float)sums[1], (float)sums[2]);
}

static bool add_part(obj_writer *writer, const written_part *part) {
    // Readers take either vertex colours or an image, so beside an image only their mean is kept.
    bool with_colors = part->mesh->colors && !part->material->maps[MAP_BASE_COLOR].image;
    float3 tint = part->mesh->colors && !with_colors ? mean_color(part->mesh) : splat3(1);
    size_t number = mtl_writer_add(&writer->library, part->material, tint);
    char *name = as_word(part->name, strlen(part->name));
    mesh *placed = mesh_transformed(part->mesh, &part->transform, writer->report);
    bool ok = placed && add_text(writer, format_text("o %s\nusemtl material_%zu\n", name, number)) &&
              add_vertices(writer, placed, part->material, with_colors) && add_elements(writer, placed);
    mesh_release(placed);
    free(name);
    return ok;
}

static bool add_parts(obj_writer *writer, const written_model *contents) {
    size_t triangles = 0;
    EACH(part, contents->parts) triangles += part->mesh->index_count / 3;
    if (triangles > MAX_TRIANGLES)
        return FAIL(writer->report, "%zu triangles are past OBJ's limit of %d; a .glb shares repeated meshes",
                    triangles, MAX_TRIANGLES);
    text_append(&writer->library.text, "# Diorama " DIORAMA_VERSION "\n");
    bool ok = add_text(writer, format_text("# Diorama " DIORAMA_VERSION "\nmtllib %s.mtl\n", writer->library.stem));
    EACH(part, contents->parts) ok = ok && add_part(writer, part);
    return ok;
}

// Takes over `name`.
static char *path_beside(const char *obj_path, char *name) {
    const char *slash = strrchr(obj_path, '/');
    char *path = format_text("%.*s%s", slash ? (int)(slash + 1 - obj_path) : 0, obj_path, name);
    free(name);
    return path;
}

// The OBJ file comes last, so that it never names a file that is missing.
static bool write_files(const obj_writer *writer, const char *path, report *report) {
    const mtl_writer *library = &writer->library;
    ARRAY(file_contents) files = {0};
    for (size_t i = 0; i < library->packed.images.count; i++) {
        const byte_array *png = &library->packed.images.items[i].png;
        PUSH(files, (file_contents){path_beside(path, mtl_texture_name(library, i)), png->items, png->count});
    }
    char *library_path = path_beside(path, format_text("%s.mtl", library->stem));
    PUSH(files, (file_contents){library_path, library->text.items, library->text.count});
    PUSH(files, (file_contents){copy_text(path), writer->file.items, writer->file.count});
    bool ok = file_write_together(files.items, files.count, report);
    if (!ok && strncmp(report->error, path, strlen(path)) != 0) report_prefix(report, "%s", path);
    EACH(file, files) free((char *)file->path);
    free(files.items);
    return ok;
}

// A name that had to be changed gets a hash too, so that "a b.obj" does not take the files of "a_b.obj".
static char *stem_for(const char *path) {
    const char *name = path_name(path), *dot = strrchr(name, '.');
    size_t length = dot ? (size_t)(dot - name) : strlen(name);
    char *word = as_word(name, length);
    if (length > 0 && strlen(word) == length && strncmp(word, name, length) == 0) return word;
    char *stem = format_text("%s_%04x", word, (unsigned)(hash_text(0, name) & 0xffff));
    free(word);
    return stem;
}

bool obj_write(const written_model *contents, const char *path, const loader *loader) {
    char *stem = stem_for(path);
    obj_writer writer = {.report = loader->report, .library.stem = stem};
    bool ok = ((add_parts(&writer, contents) && packed_textures_encode(&writer.library.packed, loader)) ||
               FAIL_WITHIN(loader->report, "%s", path)) &&
              write_files(&writer, path, loader->report);
    free(writer.file.items);
    mtl_writer_free(&writer.library);
    free(stem);
    return ok;
}
