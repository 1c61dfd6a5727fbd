#include "scene/objects/nature/tree.h"

#include "base/file.h"
#include "base/hash.h"
#include "base/text.h"
#include "formats/reference.h"
#include "nature/tree.h"
#include "scene/describe.h"
#include "scene/sections/material_maps.h"
#include "scene/sections/materials.h"

typedef struct grown_tree {
    tree_grammar *grammar;
    tree *plant;
    lod_mesh lods[TREE_LODS];
} grown_tree;

typedef enum leaf_choice { LEAVES_AUTO, LEAVES_BROAD, LEAVES_NEEDLES, LEAVES_NONE } leaf_choice;

typedef struct tree_data {
    const char *file;
    json_object *grammar, *leaf_material;
    int species, seed;
    leaf_choice foliage;
    float3 leaf_color, second_leaf_color, bark_color;
    const grown_tree *grown;
    const material *bark, *leaves;
} tree_data;

enum { PINE = 2 };
static const char *const species_names[] = {"oak", "birch", "pine", "willow", "bush", NULL};
static const char *const foliage_names[] = {"auto", "leaves", "needles", "none", NULL};

static const property tree_rows[] = {
    CHOICE(tree_data, species, .choices = species_names, .help = "A built-in grammar, used if no other is given"),
    PATH(tree_data, file, .help = "A grammar file"),
    JSON(tree_data, grammar, .form = "grammar",
         .help = "An [L-system](scenes.md#trees). Its keys may also stand in the object itself"),
    INT(tree_data, seed, SIGNED, .help = "Varies a stochastic grammar"),
    CHOICE(tree_data, foliage, .choices = foliage_names, .help = "`auto` gives a pine needles, and the rest leaves"),
    COLOR(tree_data, leaf_color, .initial = {UNSET}, .fixed = true, .help = "The colour of the generated leaves"),
    COLOR(tree_data, second_leaf_color, .initial = {UNSET}, .fixed = true,
          .help = "The colour that the leaves vary toward"),
    COLOR(tree_data, bark_color, .initial = {UNSET}, .fixed = true,
          .help = "The colour of the generated bark. A `material` replaces that bark"),
    JSON(tree_data, leaf_material, .form = "name or [material](#material)",
         .help = "Takes the place of the generated leaves"),
};
static const property_table tree_table = {ROWS(tree_data, tree_rows), .other_key = tree_grammar_key};

static void destroy_grown(void *value) {
    grown_tree *grown = value;
    tree_destroy(grown->plant);
    tree_grammar_destroy(grown->grammar);
    free(grown);
}

// Grows a tree from `definition`, or if that is null from `path`.
static const grown_tree *grow(builder *build, json_object *definition, const char *path, uint64_t seed) {
    uint64_t key = hash_mix(
        definition ? hash_text(0, json_object_to_json_string(definition)) : asset_file_key("tree", path), seed);
    const grown_tree *cached = assets_find(&build->scene->assets, key);
    if (cached) return cached;
    report *report = build_report(build);
    json_object *source = definition ? json_object_get(definition) : json_read(build->in.load->files, path, report);
    if (!source) return NULL;
    grown_tree made = {tree_grammar_read(source, report), .plant = NULL};
    json_object_put(source);
    if (made.grammar) made.plant = tree_grow(made.grammar, seed, report);
    if (!made.plant) {
        tree_grammar_destroy(made.grammar);
        if (!definition) report_prefix(report, "%s", path);
        return NULL;
    }
    for (int i = 1; i < TREE_LODS; i++)
        made.lods[i - 1] = (lod_mesh){made.plant->lods[i].branches, made.plant->lods[i].error};
    return assets_add(&build->scene->assets, key, copy_bytes(&made, sizeof made), destroy_grown);
}

// The grammar's own picture if it names one that can be read, and otherwise the generated texture.
static material *make_material(builder *build, const char *referrer, const char *reference, texture_values texture) {
    material *made = store_keep(build->in.store, copy_bytes(build->default_material, sizeof(material)));
    PUSH(build->in.store->materials, made);
    made->base_color = splat3(1);
    made->roughness = 0.8f;
    if (reference) {
        report outcome = {0};
        char *path = reference_find(build->in.load->files, referrer, reference);
        image *picture = build_image(build, path, &outcome);
        free(path);
        made->maps[MAP_BASE_COLOR].image = image_retain(picture);
        if (picture) return made;
        if (!reader_warn(&build->in, "%s", outcome.error)) return NULL;
    }
    const procedural_maps *maps = build_texture(build, &texture);
    if (!maps) return NULL;
    made->maps[MAP_BASE_COLOR].image = image_retain(maps->color);
    if (texture.kind == PROCEDURAL_BARK) made->maps[MAP_SURFACE].image = image_retain(maps->surface);
    return made;
}

static const material *make_leaves(builder *build, const tree_data *data, const char *referrer, bool is_pine) {
    if (data->leaf_material) return build_material(build, "leaf_material", data->leaf_material);
    bool needles = data->foliage == LEAVES_NEEDLES || (data->foliage == LEAVES_AUTO && is_pine);
    texture_values texture = texture_of_kind(needles ? PROCEDURAL_NEEDLES : PROCEDURAL_LEAF);
    texture.color = data->leaf_color;
    texture.second_color = data->second_leaf_color;

    material *leaves = make_material(build, referrer, data->grown->grammar->leaf_texture, texture);
    if (!leaves) return NULL;
    leaves->alpha_mode = ALPHA_MASK;
    leaves->double_sided = leaves->foliage = true;
    leaves->translucency = needles ? 0.3f : 0.65f;
    leaves->specular = 0.08f; // A card stands for many leaves, which hide each other's glints.
    leaves->roughness = 0.6f;
    leaves->maps[MAP_BASE_COLOR].wrap[0] = leaves->maps[MAP_BASE_COLOR].wrap[1] = WRAP_CLAMP;
    return leaves;
}

static bool build_tree(builder *build, object *self) {
    tree_data *data = self->data;
    json_object *inline_grammar = data->grammar                       ? data->grammar
                                  : is_tree_grammar(self->definition) ? self->definition
                                                                      : NULL;
    const char *path = data->file;
    if (!path)
        path = store_keep(build->in.store,
                          format_text(BUILTIN_PREFIX "worlds/trees/%s.json", species_names[data->species]));
    data->grown =
        grow(build, inline_grammar, path, hash_mix((uint64_t)build->scene->values.seed, (uint64_t)data->seed));
    if (!data->grown) return reader_locate(&build->in);

    const char *referrer = inline_grammar ? build->in.file : path;
    texture_values bark = texture_of_kind(PROCEDURAL_BARK);
    bark.color = data->bark_color;
    data->bark = self->values.material ? self->material
                                       : make_material(build, referrer, data->grown->grammar->wood_texture, bark);
    if (!data->bark || data->foliage == LEAVES_NONE) return data->bark != NULL;
    data->leaves = make_leaves(build, data, referrer, !inline_grammar && !data->file && data->species == PINE);
    return data->leaves != NULL;
}

static void emit_tree(const object *self, const matrix *transform, frame *frame) {
    const tree_data *data = self->data;
    const tree_grammar *grammar = data->grown->grammar;
    frame_item item = {.mesh = data->grown->plant->lods[0].branches,
                       .material = data->bark,
                       .transform = *transform,
                       .id = self->id,
                       .moves = self->moves,
                       .casts_shadow = self->values.cast_shadow,
                       .lod_meshes = data->grown->lods};
    item.transform.column[3].xyz = transform_point(transform, grammar->start);
    frame_add_item(frame, item);
    if (!data->leaves) return;
    item.mesh = data->grown->plant->leaves;
    item.material = data->leaves;
    item.lod_meshes = NULL;
    item.leaf_size = (float)sqrt(grammar->leaf_length * grammar->leaf_width);
    frame_add_item(frame, item);
}

static void describe_tree(const object *self, json_object *entry) {
    const tree *plant = ((const tree_data *)self->data)->grown->plant;
    describe_count(entry, "symbols", plant->symbol_count);
    describe_count(entry, "segments", plant->segment_count);
    describe_count(entry, "leaves", plant->leaf_count);
}

bool is_tree_grammar(json_object *definition) {
    if (!json_object_is_type(definition, json_type_object)) return false;
    json_object_object_foreach(definition, key, value)
        if (value && text_equal_any_case(key, "LSystem")) return true;
    return false;
}

const object_type tree_type = {"tree",
                               "Grown from an L-system, with its root at its position",
                               &tree_table,
                               .build = build_tree,
                               .emit = emit_tree,
                               .describe = describe_tree};
