// The hierarchy. Each FBX node is one of the model's, with a child that holds its mesh.
#include "formats/fbx/reader.h"

// The settings say which of the file's axes point right, up and to the front, and how many centimetres its unit is.
static matrix file_to_world(const fbx_object *settings) {
    static const char *const keys[3][2] = {
        {"CoordAxis", "CoordAxisSign"}, {"UpAxis", "UpAxisSign"}, {"FrontAxis", "FrontAxisSign"}};
    int axes[3];
    for (int i = 0; i < 3; i++) axes[i] = fbx_choice(settings, keys[i][0], 3, i);
    bool distinct = axes[0] != axes[1] && axes[1] != axes[2] && axes[2] != axes[0];
    float centimetres = (float)fbx_scalar(settings, "UnitScaleFactor", 1);
    float metres = (centimetres > 0 ? centimetres : 1) / 100;
    matrix result = {.column[3].w = 1};
    for (int i = 0; i < 3; i++)
        result.column[distinct ? axes[i] : i].at[i] =
            distinct && fbx_scalar(settings, keys[i][1], 1) < 0 ? -metres : metres;
    return result;
}

static bool is_child_link(const fbx_link *link) {
    return link->property.size == 0 && fbx_is(link->object, "Model", NULL);
}

static void list_node(fbx_reader *reader, fbx_object *object, const fbx_node *parent, bool is_lower_lod) {
    object->index = (int)reader->nodes.count;
    fbx_node *node = &reader->nodes.items[reader->nodes.count++];
    *node = (fbx_node){.object = object, .parent = parent, .is_lower_lod = is_lower_lod, .unscaler = -1};
    fbx_node_read(node);
    // Blender hides an object without its children, as when it hides an armature.
    node->inherits_visibility &= !reader->graph.from_blender;
}

// Breadth first. A node that is attached to no other hangs from the root, and a cycle is never reached.
static bool list_nodes(fbx_reader *reader) {
    fbx_object *objects = reader->graph.objects.items;
    bool *has_parent = fbx_scratch(&reader->file, reader->graph.objects.count, sizeof *has_parent);
    size_t count = 1;
    EACH(object, reader->graph.objects) {
        if (!has_parent || (object != objects && !fbx_is(object, "Model", NULL))) continue;
        count++;
        EACH(link, object->sources) has_parent[link->object - objects] |= is_child_link(link);
    }
    // All the room is taken now, since nodes point at each other.
    if (!has_parent || !TRY_RESERVE(reader->nodes, count, reader->file.report)) return false;
    list_node(reader, objects, NULL, false);
    EACH(object, reader->graph.objects)
        if (fbx_is(object, "Model", NULL) && !has_parent[object - objects])
            list_node(reader, object, reader->nodes.items, false);
    EACH(node, reader->nodes) {
        bool is_lod_group =
            fbx_is(node->object, "Model", "LodGroup") || fbx_source(node->object, "NodeAttribute", "LodGroup");
        size_t first_child = reader->nodes.count;
        EACH(link, node->object->sources)
            if (is_child_link(link) && link->object->index < 0)
                list_node(reader, link->object, node,
                          node->is_lower_lod || (is_lod_group && reader->nodes.count > first_child));
    }
    return true;
}

static int add_node(fbx_reader *reader, const fbx_node *source, int parent, node_trs placement) {
    model *result = reader->result;
    model_node node = model_node_default();
    node.parent = parent;
    node.shown = true;
    node.placement = placement;
    node.to_parent = matrix_compose(placement.translation, placement.rotation, placement.scale);
    for (int i = 0; i < 16; i++)
        if (!isfinite(node.to_parent.column[i / 4].at[i % 4]))
            fbx_fail(&reader->file, fbx_place(source->object), "a node's transform holds a number that is not finite");
    fbx_spend(&reader->file, 1, sizeof node);
    PUSH(result->node_order, (int)result->nodes.count);
    PUSH(result->nodes, node);
    return (int)result->nodes.count - 1;
}

static bool place_node(fbx_reader *reader, fbx_node *node) {
    fbx_moment rest = {0};
    node_trs placement = {fbx_translation(node, &rest), fbx_rotation(node, &rest), fbx_scale(node, &rest)};
    int parent = node->parent ? node->parent->placed : -1;
    if (!node->parent) {
        matrix to_world = file_to_world(&reader->graph.settings);
        matrix_decompose(&to_world, &placement.translation, &placement.rotation, &placement.scale);
    }
    if (node->inheritance != FBX_SCALE_AS_USUAL) {
        node_trs unscaled = {placement.translation, quaternion_identity(), fbx_unscaling(node, &rest)};
        parent = node->unscaler = add_node(reader, node, parent, unscaled);
        placement.translation = splat3(0);
    }
    node->placed = add_node(reader, node, parent, placement);
    if (node->parent) reader->result->nodes.items[node->placed].name = fbx_object_name(&reader->file, node->object);
    return fbx_pay_for(&reader->file, &rest);
}

// Instances share a mesh as long as they share their materials. Returns its index, or -1 on failure.
static int find_mesh(fbx_reader *reader, map *known, const fbx_node *node, const fbx_object *geometry) {
    model *result = reader->result;
    uint64_t key = hash_mix(0, (uint64_t)(geometry - reader->graph.objects.items));
    EACH(link, node->object->sources)
        if (fbx_is(link->object, "Material", NULL)) key = hash_mix(key, (uint64_t)link->object->index);
    const int *found = map_get(known, key);
    if (found) return *found;
    int index = (int)result->meshes.count;
    map_add(known, key, copy_bytes(&index, sizeof index));
    PUSH(result->meshes, (model_mesh){0});
    fbx_mesh target = {.geometry = geometry, .group = &result->meshes.items[index]};
    size_t mark = reader->file.scratch.count;
    bool ok = fbx_read_geometry(reader, node, &target) && fbx_read_deformers(reader, &target);
    fbx_free_scratch(&reader->file, mark);
    free(target.points.items);
    return ok ? index : -1;
}

static bool place_instance(fbx_reader *reader, map *known, const fbx_node *node, const fbx_object *geometry) {
    int mesh_index = find_mesh(reader, known, node, geometry);
    if (mesh_index < 0) return false;
    const model_mesh *group = &reader->result->meshes.items[mesh_index];
    if (group->primitives.count == 0) return true;
    fbx_instance instance = {node, geometry, add_node(reader, node, node->placed, fbx_geometric_transform(node))};
    PUSH(reader->instances, instance);
    model_node *holder = &reader->result->nodes.items[instance.placed];
    fbx_moment rest = {0};
    holder->mesh = mesh_index;
    holder->hidden = !fbx_is_visible(node, &rest);
    if (group->target_count > 0) holder->weights = fbx_allocate(&reader->file, group->target_count, sizeof(float));
    if (holder->weights) fbx_morph_weights(reader, geometry, &rest, holder->weights);
    return fbx_pay_for(&reader->file, &rest) && fbx_read_skin(reader, &instance);
}

static bool place_instances(fbx_reader *reader) {
    map known = {0};
    bool ok = true;
    EACH(node, reader->nodes) {
        const fbx_object *geometry = fbx_source(node->object, "Geometry", NULL);
        if (!ok || !geometry || node->is_lower_lod) continue;
        if (fbx_is(geometry, "Geometry", "Mesh") || fbx_is(geometry, "Geometry", "Line"))
            ok = place_instance(reader, &known, node, geometry);
    }
    map_free(&known, free);
    return ok && (reader->instances.count > 0 || fbx_fail(&reader->file, NULL, "there are no faces, lines or points"));
}

bool fbx_read_nodes(fbx_reader *reader) {
    if (!list_nodes(reader)) return false;
    EACH(node, reader->nodes)
        if (!place_node(reader, node)) return false;
    return place_instances(reader);
}
