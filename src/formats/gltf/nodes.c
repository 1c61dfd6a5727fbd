// The hierarchy, and what hangs on it: skins, lights, cameras and instances.
#include "base/text.h"
#include "formats/gltf/accessor.h"

static void read_lights(gltf_reader *reader) {
    static const char *const kinds[] = {
        [LIGHT_SUN] = "directional", [LIGHT_POINT] = "point", [LIGHT_SPOT] = "spot", NULL};
    field lights = field_member(field_extension(reader->root, "KHR_lights_punctual"), "lights");
    for (size_t i = 0; i < field_count(lights) && field_ok(lights); i++) {
        field source = field_item(lights, i), spot = field_member(source, "spot");
        light light = {.color = splat3(1)};
        light.kind = (light_kind)field_choice(field_required(field_member(source, "type")), kinds, LIGHT_POINT);
        field_numbers(field_member(source, "color"), light.color.at, 3);
        light.color = max3(light.color, splat3(0));
        light.intensity = maxf(field_number(field_member(source, "intensity"), 1), 0);
        light.range = maxf(field_number(field_member(source, "range"), 0), 0);
        light.outer_angle = clampf(field_number(field_member(spot, "outerConeAngle"), PI / 4), 0, PI / 2);
        light.inner_angle = clampf(field_number(field_member(spot, "innerConeAngle"), 0), 0, PI / 2);
        PUSH(reader->result->lights, light);
    }
}

static void read_cameras(gltf_reader *reader) {
    static const char *const kinds[] = {"perspective", "orthographic", NULL};
    field cameras = field_member(reader->root, "cameras");
    for (size_t i = 0; i < field_count(cameras) && field_ok(cameras); i++) {
        field source = field_item(cameras, i);
        bool orthographic = field_choice(field_required(field_member(source, "type")), kinds, 0) == 1;
        field lens = field_required(field_member(source, kinds[orthographic]));
        float extent = fabsf(field_number(field_required(field_member(lens, orthographic ? "ymag" : "yfov")), 1));
        camera view = {.fov = clampf(orthographic ? 1 : extent, CAMERA_MIN_FOV, CAMERA_MAX_FOV),
                       .orthographic = orthographic ? 2 * extent : 0};
        view.near = maxf(field_number(field_member(lens, "znear"), 0), 0);
        view.far = field_number(field_member(lens, "zfar"), 0);
        if (orthographic)
            view.orthographic_width = 2 * fabsf(field_number(field_member(lens, "xmag"), 0));
        else
            view.aspect = field_number(field_member(lens, "aspectRatio"), 0);
        PUSH(reader->result->cameras, view);
    }
}

static void read_skin(gltf_reader *reader, field source, size_t node_count, model_skin *skin) {
    field joints = field_member(source, "joints"), binds = field_member(source, "inverseBindMatrices");
    skin->joint_count = field_count(joints);
    if (skin->joint_count == 0) field_fail(joints, "must list at least one node");
    skin->joints = gltf_allocate(reader, joints, skin->joint_count, sizeof(int));
    skin->inverse_binds = gltf_allocate(reader, joints, skin->joint_count, sizeof(matrix));
    if (!skin->joints || !skin->inverse_binds) return;
    for (size_t i = 0; i < skin->joint_count; i++) {
        skin->joints[i] = field_index(field_required(field_item(joints, i)), node_count);
        if (!binds.json) skin->inverse_binds[i] = matrix_identity();
    }
    accessor matrices;
    if (!binds.json || !accessor_open(reader, binds, 16, 16, &matrices)) return;
    if (matrices.count < skin->joint_count)
        field_fail(binds, "has %zu matrices for %zu joints", matrices.count, skin->joint_count);
    else
        accessor_read(&matrices, 0, skin->joint_count, (float *)skin->inverse_binds, 16);
}

static void read_transform(field source, model_node *node) {
    node_trs *parts = &node->placement;
    field whole = field_member(source, "matrix");
    if (whole.json) {
        field_numbers(whole, (float *)&node->to_parent, 16);
        matrix_decompose(&node->to_parent, &parts->translation, &parts->rotation, &parts->scale);
        return;
    }
    field_numbers(field_member(source, "translation"), parts->translation.at, 3);
    field_numbers(field_member(source, "rotation"), parts->rotation.at, 4);
    field_numbers(field_member(source, "scale"), parts->scale.at, 3);
    node->to_parent = matrix_compose(parts->translation, quaternion_normalize(parts->rotation), parts->scale);
}

// Null if the attribute is absent, or on failure. `count` starts as SIZE_MAX.
static void *read_instance_attribute(gltf_reader *reader, field index, size_t width, size_t *count) {
    accessor values;
    if (!index.json || !accessor_open(reader, index, width, width, &values)) return NULL;
    if (*count != SIZE_MAX && values.count != *count)
        field_fail(index, "has %zu elements for %zu instances", values.count, *count);
    if (values.count == 0) field_fail(index, "has no elements");
    *count = values.count;
    return accessor_read_new(reader, &values, 0, values.count);
}

static void read_instances(gltf_reader *reader, field attributes, model_node *node) {
    size_t count = SIZE_MAX;
    float3 *translations = read_instance_attribute(reader, field_member(attributes, "TRANSLATION"), 3, &count);
    float4 *rotations = read_instance_attribute(reader, field_member(attributes, "ROTATION"), 4, &count);
    float3 *scales = read_instance_attribute(reader, field_member(attributes, "SCALE"), 3, &count);
    if (count != SIZE_MAX) node->instances.items = gltf_allocate(reader, attributes, count, sizeof(matrix));
    node->instances.count = node->instances.capacity = node->instances.items ? count : 0;
    for (size_t i = 0; i < node->instances.count; i++)
        node->instances.items[i] = matrix_compose(
            translations ? translations[i] : splat3(0),
            rotations ? quaternion_normalize(rotations[i]) : quaternion_identity(), scales ? scales[i] : splat3(1));
    free(translations);
    free(rotations);
    free(scales);
}

static void read_mesh_use(gltf_reader *reader, field source, field mesh_source, model_node *node) {
    model_mesh *group = &reader->result->meshes.items[node->mesh];
    if (!gltf_spend(reader, source, group->primitives.count, sizeof(matrix))) return; // Each instance is placed.
    if (group->target_count > 0) {
        field weights = field_member(source, "weights");
        if (!weights.json) weights = field_member(mesh_source, "weights");
        node->weights = gltf_allocate(reader, source, group->target_count, sizeof(float));
        if (node->weights) field_numbers(weights, node->weights, group->target_count);
    }
    if (node->skin >= 0) {
        size_t joint_count = reader->result->skins.items[node->skin].joint_count;
        EACH(primitive, group->primitives)
            if (primitive->highest_joint >= joint_count)
                field_fail(field_member(source, "skin"), "has %zu joints, but the mesh uses joint %u", joint_count,
                           primitive->highest_joint);
    }
    read_instances(reader, field_member(field_extension(source, "EXT_mesh_gpu_instancing"), "attributes"), node);
}

static void read_node(gltf_reader *reader, field source, model_node *node) {
    const model *result = reader->result;
    const char *name = json_text(field_member(source, "name").json);
    if (name) node->name = text_to_utf8(name, strlen(name));
    read_transform(source, node);
    field mesh_source = gltf_follow(reader, field_member(source, "mesh"), "meshes", &node->mesh);
    node->skin = field_index(field_member(source, "skin"), result->skins.count);
    node->camera = field_index(field_member(source, "camera"), result->cameras.count);
    node->light =
        field_index(field_member(field_extension(source, "KHR_lights_punctual"), "light"), result->lights.count);
    field visible = field_member(field_extension(source, "KHR_node_visibility"), "visible");
    node->hidden = visible.json && !field_flag(visible);
    if (node->mesh >= 0) read_mesh_use(reader, source, mesh_source, node);
}

static bool link_parents(field nodes, model *result) {
    for (size_t i = 0; i < result->nodes.count; i++) {
        field children = field_member(field_item(nodes, i), "children");
        for (size_t k = 0; k < field_count(children); k++) {
            int child = field_index(field_required(field_item(children, k)), result->nodes.count);
            if (child < 0) return false;
            if (result->nodes.items[child].parent >= 0)
                return field_fail(field_item(children, k), "node %d already has a parent", child);
            result->nodes.items[child].parent = (int)i;
        }
    }
    return field_ok(nodes);
}

// Breadth first from the roots, with the order itself as the queue. What that does not reach hangs on a cycle.
static bool order_nodes(field nodes, model *result) {
    for (size_t i = 0; i < result->nodes.count; i++)
        if (result->nodes.items[i].parent < 0) PUSH(result->node_order, (int)i);
    for (size_t next = 0; next < result->node_order.count; next++) {
        field children = field_member(field_item(nodes, (size_t)result->node_order.items[next]), "children");
        for (size_t k = 0; k < field_count(children); k++)
            PUSH(result->node_order, field_index(field_item(children, k), result->nodes.count));
    }
    if (result->node_order.count == result->nodes.count) return true;
    bool *reached = allocate(result->nodes.count, sizeof(bool));
    EACH(index, result->node_order) reached[*index] = true;
    size_t culprit = 0;
    while (reached[culprit]) culprit++;
    for (; !reached[culprit]; culprit = (size_t)result->nodes.items[culprit].parent) reached[culprit] = true;
    free(reached);
    return field_fail(field_item(nodes, culprit), "is its own ancestor, in a cycle of children");
}

// Shows the default scene, or else the first, or with no scenes every node.
static bool show_scene(gltf_reader *reader) {
    model *result = reader->result;
    field scene = gltf_follow(reader, field_member(reader->root, "scene"), "scenes", NULL);
    if (!scene.json) scene = field_item(field_member(reader->root, "scenes"), 0);
    field roots = field_member(scene, "nodes");
    for (size_t i = 0; i < field_count(roots); i++) {
        int root = field_index(field_required(field_item(roots, i)), result->nodes.count);
        if (root >= 0) result->nodes.items[root].shown = true;
    }
    EACH(index, result->node_order) {
        model_node *node = &result->nodes.items[*index];
        node->shown |= !scene.json || (node->parent >= 0 && result->nodes.items[node->parent].shown);
    }
    return field_ok(scene);
}

bool gltf_read_nodes(gltf_reader *reader) {
    model *result = reader->result;
    field nodes = field_member(reader->root, "nodes"), skins = field_member(reader->root, "skins");
    size_t count = field_count(nodes);
    read_lights(reader);
    read_cameras(reader);
    for (size_t i = 0; i < field_count(skins) && field_ok(skins); i++) {
        PUSH(result->skins, (model_skin){0});
        read_skin(reader, field_item(skins, i), count, &result->skins.items[i]);
    }
    result->nodes.items = gltf_allocate(reader, nodes, count, sizeof(model_node));
    if (!result->nodes.items) return false;
    result->nodes.capacity = count;
    for (size_t i = 0; i < count && field_ok(nodes); i++) {
        PUSH(result->nodes, model_node_default());
        read_node(reader, field_item(nodes, i), &result->nodes.items[i]);
    }
    return field_ok(nodes) && link_parents(nodes, result) && order_nodes(nodes, result) && show_scene(reader);
}
