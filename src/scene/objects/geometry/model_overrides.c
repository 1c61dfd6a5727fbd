#include "scene/objects/geometry/model_overrides.h"

#include "base/text.h"
#include "scene/property/read_properties.h"
#include "scene/sections/materials.h"

#include <string.h>

typedef struct node_override {
    bool hidden;
    const material *material;
} node_override;

static const property node_rows[] = {
    BOOL(node_values, visible, .initial = {true}, .help = "False hides its meshes and its descendants'"),
    JSON(node_values, material, .form = "name or [material](#material)",
         .help = "A name or a material, for those meshes"),
};
const property_table node_table = {ROWS(node_values, node_rows)};

typedef struct override_job {
    builder *build;
    const model *source;
    const material **materials;
    node_override *nodes;
} override_job;

/// One of the two keys.
typedef struct override_kind {
    const char *key, *noun;
    const char *(*name_of)(const model *source, size_t index);
    bool (*apply)(override_job *job, size_t index, json_object *value);
} override_kind;

static const char *material_name(const model *source, size_t index) {
    return index < source->material_names.count ? source->material_names.items[index] : NULL;
}

static bool change_material(override_job *job, size_t index, json_object *value) {
    job->materials[index] = build_material_over(job->build, &job->source->materials.items[index], value);
    return job->materials[index] != NULL;
}

static const char *node_name(const model *source, size_t index) { return source->nodes.items[index].name; }

static bool change_node(override_job *job, size_t index, json_object *value) {
    node_values values = {0};
    if (!read_properties(&job->build->in, &node_table, value, &values)) return false;
    const material *surface = values.material ? build_material(job->build, "material", values.material) : NULL;
    job->nodes[index] = (node_override){!values.visible, surface};
    return surface || !values.material;
}

// A key means everything of that name, or else the one with that number.
static bool apply_entry(override_job *job, const override_kind *kind, size_t count, const char *key,
                        json_object *value) {
    suggestion best = {.word = key};
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        const char *name = kind->name_of(job->source, i);
        if (name) suggestion_offer(&best, name);
        if (!name || strcmp(name, key) != 0) continue;
        if (!kind->apply(job, i, value)) return false;
        found = true;
    }
    const size_t number = strtoul(key, NULL, 10);
    if (!found && *key && strspn(key, "0123456789") == strlen(key) && number < count)
        return kind->apply(job, number, value);
    return found || reader_warn(&job->build->in, "the model has no such %s%s", kind->noun, suggestion_hint(&best));
}

static bool apply_entries(override_job *job, const override_kind *kind, size_t count, json_object *entries) {
    if (!entries) return true;
    reader *in = &job->build->in;
    const size_t outer_mark = reader_enter_key(in, kind->key);
    if (!json_object_is_type(entries, json_type_object))
        return READ_FAIL(in, "expected %s by name in braces, not %s", kind->key, json_brief(entries));
    json_object_object_foreach(entries, key, value) {
        const size_t mark = reader_enter_key(in, key);
        if (value && !apply_entry(job, kind, count, key, value)) return false;
        reader_leave(in, mark);
    }
    reader_leave(in, outer_mark);
    return true;
}

// Passes each node's changes down to its descendants, and keeps those of the nodes that have a mesh.
static void inherit(const model *source, node_override *nodes) {
    EACH(index, source->node_order) {
        const int parent = source->nodes.items[*index].parent;
        if (parent < 0) continue;
        nodes[*index].hidden |= nodes[parent].hidden;
        if (!nodes[*index].material) nodes[*index].material = nodes[parent].material;
    }
    for (size_t i = 0, kept = 0; i < source->nodes.count; i++)
        if (source->nodes.items[i].shown && source->nodes.items[i].mesh >= 0) nodes[kept++] = nodes[i];
}

bool model_overrides_build(builder *build, const model *source, json_object *materials, json_object *nodes,
                           model_overrides *made) {
    static const override_kind of_materials = {"materials", "material", material_name, change_material},
                               of_nodes = {"nodes", "node", node_name, change_node};
    if (!materials && !nodes) return true;
    override_job job = {build, source,
                        store_keep(build->in.store, allocate(source->materials.count, sizeof(material *))),
                        store_keep(build->in.store, allocate(source->nodes.count, sizeof(node_override)))};
    if (!apply_entries(&job, &of_materials, source->materials.count, materials) ||
        !apply_entries(&job, &of_nodes, source->nodes.count, nodes))
        return false;
    inherit(source, job.nodes);
    *made = (model_overrides){source, job.materials, job.nodes};
    return true;
}

const material *model_overrides_material(const model_overrides *overrides, const posed_part *part,
                                         const material *replacement) {
    if (!overrides || !overrides->source) return replacement ? replacement : part->material;
    const node_override *node = &overrides->mesh_nodes[part->mesh_node];
    if (node->hidden) return NULL;
    if (node->material || replacement) return node->material ? node->material : replacement;
    const material *changed = overrides->materials[part->material_index];
    return changed ? changed : part->material;
}
