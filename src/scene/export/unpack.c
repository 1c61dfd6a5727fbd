// Writes parts out in place. A part's objects become children, and its named materials join the scene's, with a number
// after any name that is taken.
#include "scene/export/export.h"

#include "base/path.h"
#include "base/text.h"
#include "scene/export/file_names.h"
#include "scene/load/document.h"
#include "scene/objects/hierarchy.h"

#include <string.h>

typedef struct unpacker {
    const scene *scene;
    map wanted; ///< The objects whose parts to write out, by address.
    file_names names;
    json_object *materials; ///< The new document's.
} unpacker;

/// The file that a definition is written in, and what its names of materials become.
typedef struct origin {
    const struct origin *outer;
    const char *file;
    json_object *renamed;
    /// A part within it would not be the same if it stayed a part, since names have changed or overrides reach into it.
    bool is_altered;
} origin;

static bool is_section(json_object *value) { return json_object_is_type(value, json_type_object); }

static const char *material_name(const origin *from, const char *name) {
    while (from && !json_member(from->renamed, name)) from = from->outer;
    return from ? json_text(json_member(from->renamed, name)) : name;
}

// `key` is that of the text, or of the list that it is in. `holder_key` is the one above that.
static bool names_material(const char *holder_key, const char *key) {
    return strcmp(holder_key, "materials") == 0 || strstr(key, "material") || strcmp(key, "base") == 0 ||
           strcmp(key, "layers") == 0;
}

// A copy of `value` that means the same in the scene's own file.
static json_object *moved(unpacker *state, const origin *from, const char *holder_key, const char *key,
                          json_object *value) {
    if (json_object_is_type(value, json_type_array)) {
        json_object *list = json_object_new_array();
        for (size_t i = 0; i < json_count(value); i++)
            json_object_array_add(list, moved(state, from, holder_key, key, json_object_array_get_idx(value, i)));
        return list;
    }
    if (is_section(value)) {
        json_object *section = json_object_new_object();
        json_object_object_foreach(value, name, member)
            json_object_object_add(section, name, moved(state, from, key, name, member));
        return section;
    }
    if (!json_text(value)) return json_object_get(value);
    if (names_material(holder_key, key)) return json_object_new_string(material_name(from, json_text(value)));
    const bool moves = from->file != state->scene->path && is_file_key(&state->names, key);
    char *name = moves ? moved_file_name(&state->names, from->file, value) : NULL;
    json_object *text = name ? json_object_new_string(name) : json_object_get(value);
    free(name);
    return text;
}

// Reserves the name, or else the same with a number.
static json_object *reserve_name(unpacker *state, const char *wish) {
    char *name = copy_text(wish);
    for (unsigned number = 2; json_member(state->materials, name); number++) {
        free(name);
        name = format_text("%s%u", wish, number);
    }
    json_object_object_add(state->materials, name, json_object_new_object());
    json_object *reserved = json_object_new_string(name);
    free(name);
    return reserved;
}

// All get their names first, since a `base` may come later in the file.
static void add_materials(unpacker *state, origin *from, json_object *definitions, json_object *replaced) {
    if (!is_section(definitions)) return;
    json_object_object_foreach(definitions, name, definition) {
        if (!definition || json_member(replaced, name)) continue;
        const char *alias = json_text(definition);
        json_object *now =
            alias ? json_object_new_string(material_name(from->outer, alias)) : reserve_name(state, name);
        json_object_object_add(from->renamed, name, now);
        from->is_altered |= strcmp(json_text(now), name) != 0;
    }
    json_object_object_foreach(from->renamed, old_name, new_name) {
        json_object *written = json_member(definitions, old_name);
        if (is_section(written))
            json_object_object_add(state->materials, json_text(new_name), moved(state, from, "", "", written));
    }
}

// The file's bare name might be one that something refers to.
static void name_after_file(json_object *definition, const char *path) {
    char *name = format_text("copy of %.*s", (int)strcspn(path_name(path), "."), path_name(path));
    json_object_object_add(definition, "name", json_object_new_string(name));
    free(name);
}

static json_object *write_object(unpacker *state, const object *self, const origin *from);

static void write_part(unpacker *state, const object *self, const origin *from, json_object *children) {
    origin replacements = {from, from->file, json_object_new_object(), from->is_altered || self->values.overrides};
    add_materials(state, &replacements, self->part.replacements, NULL);
    origin own = {&replacements, self->part.path, json_object_new_object(), replacements.is_altered};
    add_materials(state, &own, self->part.materials, self->part.replacements);
    EACH_CHILD(child, self->children) {
        if ((*child)->slot < self->children.included)
            json_object_array_add(children, write_object(state, *child, &own));
    }
    json_object_put(own.renamed);
    json_object_put(replacements.renamed);
}

static json_object *write_object(unpacker *state, const object *self, const origin *from) {
    static const char *const keys_of_a_part[] = {"file", "materials", "overrides"};
    json_object *written = document_copy(*definition_of(state->scene, self)), *children = json_object_new_array();
    const bool unpacks = self->children.included > 0 && (from->is_altered || map_get(&state->wanted, (uintptr_t)self));
    const bool has_list = unpacks || json_member(written, "children");
    if (has_list) json_object_object_add(written, "children", NULL);
    if (object_in_part(self)) {
        json_object *as_in_part = written;
        written = moved(state, from, "", "", as_in_part);
        json_object_put(as_in_part);
    }
    if (unpacks) {
        if (!self->values.name && json_member(written, "file")) name_after_file(written, self->part.path);
        for (size_t i = 0; i < COUNT_OF(keys_of_a_part); i++) json_object_object_del(written, keys_of_a_part[i]);
        if (strcmp(self->type->name, "model") == 0) json_object_object_del(written, "type"); // That needs a file.
        write_part(state, self, from, children);
    }
    EACH_CHILD(child, self->children) {
        if ((*child)->slot >= self->children.included)
            json_object_array_add(children, write_object(state, *child, from));
    }
    if (has_list) json_object_object_add(written, "children", json_object_get(children));
    json_object_put(children);
    return written;
}

json_object *unpacked_document(const scene *scene, const unsigned *ids, size_t count) {
    json_object *document = document_copy(scene->sections), *objects = json_object_new_array();
    json_object *named = json_member(document, "materials");
    unpacker state = {scene, .names = file_names_start(scene->files, scene->path),
                      .materials = named ? json_object_get(named) : json_object_new_object()};
    for (size_t i = 0; i < count; i++) {
        const object *each = ids[i] >= 1 && ids[i] <= scene->objects.count ? scene->objects.items[ids[i] - 1] : NULL;
        for (; each && each->parent; each = each->parent)
            if (each->slot < each->parent->children.included && !map_get(&state.wanted, (uintptr_t)each->parent))
                map_add(&state.wanted, (uintptr_t)each->parent, each->parent);
    }
    EACH_CHILD(child, scene->top) {
        json_object_array_add(objects, write_object(&state, *child, &(origin){.file = scene->path}));
    }
    if (!named && json_object_object_length(state.materials) > 0)
        json_object_object_add(document, "materials", json_object_get(state.materials));
    if (has_own_list(scene, NULL)) json_object_object_add(document, "objects", json_object_get(objects));
    json_object_put(objects);
    json_object_put(state.materials);
    map_free(&state.wanted, NULL);
    file_names_free(&state.names);
    return document;
}
