#include "editor/outline.h"

#include "editor/paths.h"

#include <stdio.h>
#include <strings.h>

static bool label_from_key(dio_scene *scene, unsigned id, const char *key, outline_node *node) {
    const char *written = dio_object_get(scene, dio_object_with_id(scene, id), key, NULL);
    json_object *value = written && *written == '"' ? json_tokener_parse(written) : NULL;
    const char *text = string_of(value), *name = text ? text + folder_length(text) : "";
    snprintf(node->label, sizeof node->label, "%.*s", (int)strcspn(name, "."), name);
    json_object_put(value);
    return *node->label;
}

static outline_node describe(dio_scene *scene, unsigned id, const dio_object *each) {
    outline_node node = {each->parent, id + 1, .visible = each->visible, .in_part = each->in_part};
    snprintf(node.type, sizeof node.type, "%s", each->type);
    snprintf(node.label, sizeof node.label, "%s", each->name);
    if (!*node.label && !label_from_key(scene, id, "file", &node) && !label_from_key(scene, id, "material", &node))
        snprintf(node.label, sizeof node.label, "%s", node.type);
    return node;
}

static void count_namesakes(outline *tree) {
    json_object *seen = json_object_new_object();
    for (outline_node *node = tree->nodes + 1; node < tree->nodes + tree->count; node++) {
        char key[sizeof node->label + 16];
        snprintf(key, sizeof key, "%u %s", node->parent, node->label);
        node->namesakes = (unsigned)json_object_get_int(member_of(seen, key));
        json_object_object_add(seen, key, json_object_new_int((int)node->namesakes + 1));
    }
    json_object_put(seen);
}

outline outline_of(dio_scene *scene) {
    dio_object each;
    outline tree = {NULL, 1};
    while (dio_scene_object(scene, tree.count, &each)) tree.count++;
    outline_node *nodes = tree.nodes = resized(NULL, tree.count, sizeof *nodes);
    nodes[0] = (outline_node){.end = tree.count, .visible = true};
    for (unsigned id = 1; id < tree.count; id++) {
        dio_scene_object(scene, id, &each);
        nodes[id] = describe(scene, id, &each);
    }
    for (unsigned id = tree.count - 1; id > 0; id--) {
        outline_node *node = &nodes[id], *parent = &nodes[node->parent];
        if (parent->end < node->end) parent->end = node->end;
        if (node->end < parent->end) node->later_siblings = nodes[node->end].later_siblings + 1;
        parent->includes_part |= node->in_part && !parent->in_part;
    }
    count_namesakes(&tree);
    return tree;
}

const outline_node *outline_at(const outline *tree, unsigned id) { return &tree->nodes[id < tree->count ? id : 0]; }

bool outline_is_within(const outline *tree, unsigned id, unsigned ancestor) {
    return id >= ancestor && id < outline_at(tree, ancestor)->end;
}

unsigned outline_includer(const outline *tree, unsigned id) {
    while (outline_at(tree, id)->in_part) id = tree->nodes[id].parent;
    return id;
}

selection outline_outermost(const outline *tree, const selection *set) {
    selection kept = {0};
    unsigned active = 0;
    for (size_t i = 0; i < set->count; i++) {
        if (!kept.count || !outline_is_within(tree, set->ids[i], kept.active)) selection_add(&kept, set->ids[i]);
        if (set->ids[i] == set->active) active = kept.active;
    }
    kept.active = active;
    return kept;
}

static bool contains(const char *text, const char *word, size_t length) {
    while (*text && strncasecmp(text, word, length) != 0) text++;
    return *text;
}

bool outline_matches(const outline_node *node, const char *search) {
    for (size_t length; (length = strcspn(search += strspn(search, " "), " ")); search += length)
        if (!contains(node->label, search, length) && !contains(node->type, search, length)) return false;
    return true;
}

// A part's objects come before an object's own children, so counting from the end works with them and without.
size_t outline_index_in(const outline *tree, unsigned id, json_object *list) {
    const size_t later = outline_at(tree, id)->later_siblings;
    return later < length_of(list) ? length_of(list) - 1 - later : SIZE_MAX;
}

json_object *outline_definition_in(const outline *tree, unsigned id, json_object *document) {
    if (id == 0) return document;
    const unsigned parent = outline_at(tree, id)->parent;
    json_object *list = member_of(outline_definition_in(tree, parent, document), list_key_of(parent));
    return id < tree->count ? entry_of(list, outline_index_in(tree, id, list)) : NULL;
}
