// The nodes, and the file around everything.
#include "formats/write/glb.h"

#include "base/file.h"
#include "base/hash.h"
#include "base/json.h"
#include "base/text.h"
#include "formats/write/transformed_mesh.h"

#include <string.h>

/// Relative. Decomposing and composing a matrix loses less than this, unless it has shear.
static const float TRS_TOLERANCE = 1e-5f;

typedef struct placement {
    float3 translation, scale;
    float4 rotation;
} placement;

// False if the transform shears or flattens, which a node cannot.
static bool find_placement(const matrix *transform, placement *parts) {
    matrix_decompose(transform, &parts->translation, &parts->rotation, &parts->scale);
    parts->rotation = quaternion_normalize(parts->rotation);
    matrix again = matrix_compose(parts->translation, parts->rotation, parts->scale);
    for (int axis = 0; axis < 3; axis++) {
        float3 wanted = transform->column[axis].xyz;
        if (!(distance3(again.column[axis].xyz, wanted) < TRS_TOLERANCE * length3(wanted))) return false;
    }
    return true;
}

// The caller closes its braces.
static text_builder *begin_node(glb_writer *writer, const char *name, const placement *parts) {
    char *utf8 = text_to_utf8(name, strlen(name));
    json_object *quoted = json_object_new_string(utf8);
    text_builder *node = list_next(&writer->nodes);
    text_append(node, "{\"name\":%s", json_object_to_json_string_ext(quoted, JSON_C_TO_STRING_NOSLASHESCAPE));
    json_object_put(quoted);
    free(utf8);
    if (!parts) return node;
    float4 rotation = parts->rotation;
    for (int i = 0; i < 4; i++) rotation.at[i] = clampf(rotation.at[i], -1, 1);
    if (length3(parts->translation) > 0) append_numbers(node, "translation", parts->translation.at, 3);
    if (length3(rotation.xyz) > 0) append_numbers(node, "rotation", rotation.at, 4);
    if (distance3(parts->scale, splat3(1)) > 0) append_numbers(node, "scale", parts->scale.at, 3);
    return node;
}

// `baked` is null, or a transform to apply to the vertices.
static const char *geometry_for(glb_writer *writer, const mesh *source, const matrix *baked, uint64_t key) {
    char *members = map_get(&writer->geometries, key);
    if (members) return members;
    mesh *placed = baked ? mesh_transformed(source, baked, writer->report) : NULL;
    if (placed || !baked) members = glb_add_geometry(writer, placed ? placed : source);
    mesh_release(placed);
    return members ? map_add(&writer->geometries, key, members) : NULL;
}

static bool add_part(glb_writer *writer, const written_part *part, index_table *mesh_indices) {
    placement parts;
    bool shared = find_placement(&part->transform, &parts);
    uint64_t key = hash_mix(0, (uintptr_t)part->mesh);
    if (!shared) key = HASH_VALUE(key, part->transform);
    const char *geometry = geometry_for(writer, part->mesh, shared ? NULL : &part->transform, key);
    if (!geometry) return false;
    size_t surface = glb_add_material(writer, part->material), index = 0;
    if (index_table_add(mesh_indices, hash_mix(key, surface), &index))
        text_append(list_next(&writer->meshes), "{\"primitives\":[{%s,\"material\":%zu}]}", geometry, surface);
    text_append(begin_node(writer, part->name, shared ? &parts : NULL), ",\"mesh\":%zu}", index);
    uint64_t name_key = hash_text(0, part->name);
    if (!map_get(&writer->part_names, name_key)) map_add(&writer->part_names, name_key, (void *)part->name);
    return true;
}

// Readers such as Assimp tie a light or a camera to its node by name, so no other node may have it. Takes over `name`.
static text_builder *begin_unique_node(glb_writer *writer, char *name, const matrix *pose) {
    while (map_get(&writer->part_names, hash_text(0, name))) {
        char *longer = format_text("%s_", name);
        free(name);
        name = longer;
    }
    placement parts;
    find_placement(pose, &parts);
    parts.scale = splat3(1);
    text_builder *node = begin_node(writer, name, &parts);
    free(name);
    return node;
}

static void add_light(glb_writer *writer, const light *source) {
    static const char *const kinds[] = {[LIGHT_SUN] = "directional", [LIGHT_POINT] = "point", [LIGHT_SPOT] = "spot"};
    matrix pose =
        matrix_look_along(source->position, source->kind == LIGHT_POINT ? splat3(0) : source->direction, f3(0, 1, 0));
    text_builder *node = begin_unique_node(writer, format_text("light_%zu", writer->lights.count + 1), &pose);
    text_append(node, ",\"extensions\":{");
    append_extension(writer, node, "KHR_lights_punctual");
    text_append(node, "{\"light\":%zu}}}", writer->lights.count);

    text_builder *text = list_next(&writer->lights);
    text_append(text, "{\"type\":\"%s\"", kinds[source->kind]);
    float excess = maxf(max_component3(source->color), 1);
    float3 color = min3(scale3(source->color, 1 / excess), splat3(1));
    append_numbers(text, "color", color.at, 3);
    append_numbers(text, "intensity", &(float){source->intensity * excess}, 1);
    if (source->kind != LIGHT_SUN && source->range > 0) append_numbers(text, "range", &source->range, 1);
    if (source->kind == LIGHT_SPOT) { // The inner angle must be the smaller, and the outer at most a right angle.
        float outer = clampf(source->outer_angle, 1e-6f, nextafterf(PI / 2, 0));
        text_append(text, ",\"spot\":{");
        append_numbers(text, "innerConeAngle", &(float){minf(source->inner_angle, 0.9999f * outer)}, 1);
        append_numbers(text, "outerConeAngle", &outer, 1);
        text_append(text, "}");
    }
    text_append(text, "}");
}

static void add_camera(glb_writer *writer, const camera *view) {
    text_append(begin_unique_node(writer, copy_text("camera"), &view->pose), ",\"camera\":0}");
    const char *kind = view->orthographic > 0 ? "orthographic" : "perspective";
    text_builder *text = list_next(&writer->cameras);
    text_append(text, "{\"type\":\"%s\",\"%s\":{", kind, kind);
    if (view->orthographic > 0) {
        append_numbers(text, "xmag", &(float){view->orthographic / 2 * (16.0f / 9)}, 1);
        append_numbers(text, "ymag", &(float){view->orthographic / 2}, 1);
    } else {
        append_numbers(text, "yfov", &view->fov, 1);
    }
    append_numbers(text, "znear", &view->near, 1);
    if (view->far > 0) append_numbers(text, "zfar", &view->far, 1);
    text_append(text, "}}");
}

static bool add_images(glb_writer *writer) {
    EACH(texture, writer->packed.images) {
        text_append(list_next(&writer->images), "{\"bufferView\":%zu,\"mimeType\":\"image/png\"}", writer->views.count);
        void *to = glb_add_view(writer, texture->png.count, 0);
        if (!to) return false;
        memcpy(to, texture->png.items, texture->png.count);
    }
    return true;
}

// Moves the list into the document. glTF allows no empty ones.
static void move_list(text_builder *text, const char *key, json_list *list) {
    if (list->count) text_append(text, ",\"%s\":[%s]", key, list->text.items);
    free(list->text.items);
    *list = (json_list){0};
}

static text_builder take_document(glb_writer *writer) {
    text_builder text = {0};
    text_append(&text, "{\"asset\":{\"version\":\"2.0\",\"generator\":\"Diorama " DIORAMA_VERSION "\"}");
    text_append(&text, ",\"scene\":0,\"scenes\":[{\"nodes\":[");
    for (size_t i = 0; i < writer->nodes.count; i++) text_append(&text, "%s%zu", i ? "," : "", i);
    text_append(&text, "]}]");
    json_list extensions = {0};
    EACH(name, writer->extensions) text_append(list_next(&extensions), "\"%s\"", *name);
    move_list(&text, "extensionsUsed", &extensions);
    move_list(&text, "nodes", &writer->nodes);
    move_list(&text, "cameras", &writer->cameras);
    move_list(&text, "meshes", &writer->meshes);
    move_list(&text, "materials", &writer->materials);
    move_list(&text, "textures", &writer->textures);
    move_list(&text, "samplers", &writer->samplers);
    move_list(&text, "images", &writer->images);
    move_list(&text, "accessors", &writer->accessors);
    move_list(&text, "bufferViews", &writer->views);
    if (writer->buffer.count) text_append(&text, ",\"buffers\":[{\"byteLength\":%zu}]", writer->buffer.count);
    if (writer->lights.count)
        text_append(&text, ",\"extensions\":{\"KHR_lights_punctual\":{\"lights\":[%s]}}", writer->lights.text.items);
    free(writer->lights.text.items);
    text_append(&text, "}");
    while (text.count % 4) text_append(&text, " ");
    return text;
}

static bool append_chunk(byte_array *file, const char *tag, const void *bytes, size_t size, report *report) {
    return size == 0 || (bytes_append(file, &(uint32_t){(uint32_t)size}, 4, report) &&
                         bytes_append(file, tag, 4, report) && bytes_append(file, bytes, size, report));
}

static bool assemble(const text_builder *document, const byte_array *buffer, byte_array *file, report *report) {
    enum { HEADER_SIZE = 12, CHUNK_HEADER_SIZE = 8, VERSION = 2 };
    size_t size =
        HEADER_SIZE + CHUNK_HEADER_SIZE + document->count + (buffer->count ? CHUNK_HEADER_SIZE + buffer->count : 0);
    if (size > UINT32_MAX) return FAIL(report, "the model is larger than GLB's limit of 4 GiB");
    return bytes_append(file, "glTF", 4, report) &&
           bytes_append(file, (uint32_t[]){VERSION, (uint32_t)size}, 8, report) &&
           append_chunk(file, "JSON", document->items, document->count, report) &&
           append_chunk(file, "BIN", buffer->items, buffer->count, report);
}

bool glb_write(const written_model *contents, const char *path, const loader *loader) {
    glb_writer writer = {.report = loader->report};
    index_table mesh_indices = {0};
    bool ok = true;
    EACH(part, contents->parts) ok = ok && add_part(&writer, part, &mesh_indices);
    EACH(source, contents->lights) add_light(&writer, source);
    add_camera(&writer, &contents->camera);
    ok = ok && packed_textures_encode(&writer.packed, loader) && add_images(&writer);
    text_builder document = take_document(&writer);
    byte_array file = {0};
    ok = ((ok && assemble(&document, &writer.buffer, &file, loader->report)) ||
          FAIL_WITHIN(loader->report, "%s", path)) &&
         file_write(path, file.items, file.count, loader->report);
    free(file.items);
    free(document.items);
    free(writer.buffer.items);
    free(writer.extensions.items);
    packed_textures_free(&writer.packed);
    index_table_free(&mesh_indices);
    index_table_free(&writer.material_indices);
    index_table_free(&writer.texture_indices);
    map_free(&writer.part_names, NULL);
    map_free(&writer.geometries, free);
    return ok;
}
