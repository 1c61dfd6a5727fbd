#include "formats/3mf/3mf.h"

#include "formats/3mf/part.h"

#include <string.h>

enum { MAX_DEPTH = 64, MAX_NODES = 1 << 20 };

typedef struct root_search {
    const package *package;
    int64_t entry;
} root_search;

static bool read_relationship(void *context, const char *name, const char **attributes) {
    root_search *search = context;
    const char *type = xml_attribute(attributes, "Type"), *target = xml_attribute(attributes, "Target");
    if (search->entry < 0 && strcmp(name, "Relationship") == 0 && type && target && strstr(type, "/3dmodel"))
        search->entry = package_find(search->package, target);
    return true;
}

static bool read_root_part(threemf_reader *file) {
    root_search search = {&file->package, -1};
    const int64_t relationships = package_find(&file->package, "_rels/.rels");
    if (relationships >= 0 &&
        !package_read_xml(&file->package, relationships, (xml_handlers){.start = read_relationship}, &search))
        return false;
    if (search.entry < 0) search.entry = package_find(&file->package, "3D/3dmodel.model");
    return search.entry >= 0 ? part_read(file, search.entry)
                             : FAIL(file->loader->report, "not a 3MF file: the archive holds no model");
}

static bool place_object(threemf_reader *file, const placed_object *placed, int parent, int depth, bool *any_mesh) {
    report *report = file->loader->report;
    if (!part_read(file, placed->entry)) return false;
    const resource *object = map_get(&file->resources, resource_key(placed->entry, placed->id));
    if (!object || object->kind != RESOURCE_OBJECT) return FAIL(report, "no object has the id %u", placed->id);
    if (depth == MAX_DEPTH)
        return FAIL(report, "object %u holds itself, or components are nested deeper than the limit of %d", placed->id,
                    MAX_DEPTH);
    if (file->result->nodes.count >= MAX_NODES)
        return FAIL(report, "there are more placed objects than the limit of %d", MAX_NODES);
    const bool drawn = !object->is_helper || depth == 0;
    matrix to_parent = placed->transform;
    to_parent.column[3].xyz = transform_point(&placed->transform, object->origin);
    const int node = face_set_add_node(file->result, parent, drawn ? object->mesh : -1, to_parent);
    *any_mesh |= drawn && object->mesh >= 0;
    if (!drawn || object->mesh >= 0) return true;
    EACH(component, object->components)
        if (!place_object(file, component, node, depth + 1, any_mesh)) return false;
    return true;
}

static bool place_items(threemf_reader *file) {
    const float unit = file->unit;
    const matrix z_up = {{f4(unit, 0, 0, 0), f4(0, 0, -unit, 0), f4(0, unit, 0, 0), f4(0, 0, 0, 1)}};
    const int root = face_set_add_node(file->result, -1, -1, z_up);
    bool any_mesh = false;
    EACH(item, file->items)
        if (!place_object(file, item, root, 0, &any_mesh)) return false;
    return any_mesh || FAIL(file->loader->report, "its build has no triangles; a sliced file may hold only G-code");
}

static bool attach_textures(threemf_reader *file) {
    if (!texture_set_decode(&file->texture_sources, file->loader)) return false;
    EACH(texture, file->textures)
        file->result->materials.items[texture->material].maps[MAP_BASE_COLOR].image =
            texture_set_image(&file->texture_sources, texture->source, MAP_BASE_COLOR);
    face_set_choose_colors(file->result);
    return true;
}

bool threemf_read(const char *path, const file_data *file, const loader *loader, model *result) {
    threemf_reader reader = {.path = path, .loader = loader, .result = result, .unit = 1e-3f};
    face_set_add_materials(result);
    PUSH(result->materials, face_set_white_material());
    result->materials.items[THREEMF_TRANSLUCENT].alpha_mode = ALPHA_BLEND;
    bool ok = package_open(&reader.package, file, loader->report) && read_root_part(&reader) && place_items(&reader) &&
              attach_textures(&reader);
    texture_set_release(&reader.texture_sources);
    EACH(texture, reader.textures) free(texture->bytes.items);
    free(reader.textures.items);
    free(reader.items.items);
    free(reader.entries_read.items);
    map_free(&reader.resources, resource_destroy);
    package_close(&reader.package);
    return ok;
}
