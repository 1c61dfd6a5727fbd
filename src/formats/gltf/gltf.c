#include "formats/gltf/gltf.h"

#include "formats/gltf/reader.h"

#include <string.h>

enum { GLB_HEADER_SIZE = 12, CHUNK_HEADER_SIZE = 8, BASE_ALLOWANCE = 512 << 20 };

bool gltf_is_binary(const file_data *file) { return file->size >= 4 && memcmp(file->bytes, "glTF", 4) == 0; }

static size_t little_endian_word(const uint8_t *bytes) {
    return bytes[0] | (size_t)bytes[1] << 8 | (size_t)bytes[2] << 16 | (size_t)bytes[3] << 24;
}

static bool split_chunks(const file_data *file, byte_span *json, byte_span *binary, report *report) {
    if (file->size < GLB_HEADER_SIZE) return FAIL(report, "byte %zu: the file is cut short in its header", file->size);
    size_t version = little_endian_word(file->bytes + 4), length = little_endian_word(file->bytes + 8);
    if (version != 2) return FAIL(report, "byte 4: GLB version %zu is not supported, only version 2", version);
    if (length > file->size)
        return FAIL(report, "byte %zu: the file is cut short; its header promises %zu bytes", file->size, length);
    *json = (byte_span){0};
    for (size_t at = GLB_HEADER_SIZE; at + CHUNK_HEADER_SIZE <= length;) {
        const uint8_t *header = file->bytes + at;
        byte_span chunk = {header + CHUNK_HEADER_SIZE, little_endian_word(header)};
        if (chunk.size > length - at - CHUNK_HEADER_SIZE)
            return FAIL(report, "byte %zu: a chunk of %zu bytes runs past the end of the file", at, chunk.size);
        if (!json->bytes && memcmp(header + 4, "JSON", 4) == 0) *json = chunk;
        if (!binary->bytes && memcmp(header + 4, "BIN", 4) == 0) *binary = chunk;
        at += CHUNK_HEADER_SIZE + chunk.size;
    }
    return json->bytes || FAIL(report, "byte %d: there is no JSON chunk", GLB_HEADER_SIZE);
}

field gltf_follow(const gltf_reader *reader, field index, const char *array, int *position) {
    field items = field_member(reader->root, array);
    int found = field_index(index, field_count(items));
    if (position) *position = found;
    return found < 0 ? field_item(items, SIZE_MAX) : field_required(field_item(items, (size_t)found));
}

static bool check_version(field root) {
    field asset = field_required(field_member(root, "asset"));
    field version = field_required(field_member(asset, "version")), minimum = field_member(asset, "minVersion");
    const char *written = field_text(version), *needed = field_text(minimum);
    if (written && strncmp(written, "2.", 2) != 0 && strcmp(written, "2") != 0)
        return field_fail(version, "glTF %s is not supported, only glTF 2", written);
    if (needed && strcmp(needed, "2.0") != 0)
        return field_fail(minimum, "the file needs glTF %s, and only 2.0 is supported", needed);
    return field_ok(root);
}

static bool attach_textures(gltf_reader *reader) {
    if (!texture_set_decode(&reader->textures, reader->load)) return false;
    EACH(request, reader->map_requests) {
        material_map *map = &reader->result->materials.items[request->material].maps[request->role];
        image_release(map->image);
        map->image = texture_set_image(&reader->textures, request->source, request->role);
    }
    return true;
}

static void release_reader(gltf_reader *reader) {
    texture_set_release(&reader->textures);
    name_table_release(&reader->image_sources);
    EACH(file, reader->files) file_close(file);
    EACH(block, reader->decoded) free(*block);
    free(reader->files.items);
    free(reader->decoded.items);
    free(reader->buffers);
    free(reader->views);
    free(reader->material_uvs);
    free(reader->map_requests.items);
    name_table_release(&reader->root.log->warnings);
    json_object_put(reader->root.json);
}

bool gltf_read(const char *path, const file_data *file, const loader *loader, model *result) {
    field_log log = {.report = loader->report, .path = path};
    gltf_reader reader = {
        .path = path, .load = loader, .result = result, .root.log = &log, .allowance = BASE_ALLOWANCE};
    byte_span json = {file->bytes, file->size};
    if (gltf_is_binary(file) && !split_chunks(file, &json, &reader.binary_chunk, loader->report)) return false;
    reader.root.json = json_parse(json.bytes, json.size, loader->report);
    if (!reader.root.json) return false;
    gltf_count_input(&reader, file->size);
    reader.buffers = allocate(json_count(json_member(reader.root.json, "buffers")), sizeof(byte_span));
    reader.views = allocate(json_count(json_member(reader.root.json, "bufferViews")), sizeof(byte_span));
    const progress_span whole = loader->report->step;
    bool ok = check_version(reader.root) && gltf_check_extensions(&reader) && gltf_read_materials(&reader) &&
              report_step(loader->report, whole, 0.1f, 0.5f) && gltf_read_meshes(&reader) && gltf_read_nodes(&reader) &&
              gltf_read_animations(&reader) && report_step(loader->report, whole, 0.5f, 1) && attach_textures(&reader);
    release_reader(&reader);
    return ok;
}
