#include "formats/gltf/pointers.h"

#include "base/text.h"

#include <assert.h>
#include <float.h>
#include <string.h>

typedef struct named_slot {
    const char *path;
    number_slot slot;
} named_slot;

static const named_slot light_slots[] = {
    {"color", SLOT(light, color, 0, FLT_MAX)},
    {"intensity", SLOT(light, intensity, 0, FLT_MAX)},
    {"range", SLOT(light, range, 0, FLT_MAX)},
    {"spot/innerConeAngle", SLOT(light, inner_angle, 0, PI / 2)},
    {"spot/outerConeAngle", SLOT(light, outer_angle, 0, PI / 2)},
    {0},
};

static const named_slot perspective_slots[] = {
    {"perspective/yfov", SLOT(camera, fov, CAMERA_MIN_FOV, CAMERA_MAX_FOV)},
    {"perspective/aspectRatio", SLOT(camera, aspect, 0, FLT_MAX)},
    {"perspective/znear", SLOT(camera, near, 0, FLT_MAX)},
    {"perspective/zfar", SLOT(camera, far, 0, FLT_MAX)},
    {0},
};

static const named_slot orthographic_slots[] = {
    {"orthographic/xmag", SCALED_SLOT(camera, orthographic_width, 0, FLT_MAX, 2)},
    {"orthographic/ymag", SCALED_SLOT(camera, orthographic, 1e-9f, FLT_MAX, 2)},
    {"orthographic/znear", SLOT(camera, near, 0, FLT_MAX)},
    {"orthographic/zfar", SLOT(camera, far, 0, FLT_MAX)},
    {0},
};

static const char *const node_paths[] = {
    [CLIP_TRANSLATION] = "translation",
    [CLIP_ROTATION] = "rotation",
    [CLIP_SCALE] = "scale",
    [CLIP_WEIGHTS] = "weights",
    [CLIP_VISIBILITY] = "extensions/KHR_node_visibility/visible",
};

void channel_targets_add(channel_targets *targets, clip_property property, int item, number_slot slot) {
    assert(targets->count < COUNT_OF(targets->channels));
    targets->scale = slot.scale;
    targets->channels[targets->count++] = (clip_channel){.item = item,
                                                         .property = property,
                                                         .offset = slot.offset,
                                                         .width = slot.width,
                                                         .min = slot.min,
                                                         .max = slot.max};
}

const char *pointer_after(const char *pointer, const char *steps) {
    size_t length = strlen(steps);
    if (!pointer || *pointer != '/' || strncmp(pointer + 1, steps, length) != 0) return NULL;
    const char *rest = pointer + 1 + length;
    return !*rest || *rest == '/' ? rest : NULL;
}

// What is left after `array` and an index below `count`, or null.
static const char *after_item(const char *pointer, const char *array, size_t count, int *index) {
    const char *rest = pointer_after(pointer, array);
    if (!rest || !*rest || rest[1] < '0' || rest[1] > '9') return NULL;
    char *end = NULL;
    unsigned long number = strtoul(rest + 1, &end, 10);
    *index = (int)number;
    return number < count ? end : NULL;
}

static size_t weight_count(const model *result, int node) {
    int morphed = result->nodes.items[node].mesh;
    return morphed < 0 ? 0 : result->meshes.items[morphed].target_count;
}

static channel_targets node_targets(const model *result, int node, clip_property property) {
    static const size_t widths[] = {
        [CLIP_TRANSLATION] = 3, [CLIP_ROTATION] = 4, [CLIP_SCALE] = 3, [CLIP_VISIBILITY] = 1};
    size_t width = property == CLIP_WEIGHTS ? weight_count(result, node) : widths[property];
    return (channel_targets){{{.node = node, .property = property, .width = width}}, .count = width > 0, .scale = 1};
}

static channel_targets node_pointer_targets(const model *result, int node, const char *pointer) {
    for (size_t property = 0; property < COUNT_OF(node_paths); property++)
        if (pointer_is(pointer, node_paths[property])) return node_targets(result, node, (clip_property)property);
    int weight = 0;
    const char *rest = after_item(pointer, "weights", weight_count(result, node), &weight);
    clip_channel one = {.node = node, .property = CLIP_WEIGHTS, .offset = (size_t)weight * sizeof(float), .width = 1};
    return (channel_targets){{one}, .count = rest && !*rest, .scale = 1};
}

static void add_named(channel_targets *targets, clip_property property, int item, const named_slot *slots,
                      const char *pointer) {
    for (; slots->path; slots++)
        if (pointer_is(pointer, slots->path)) channel_targets_add(targets, property, item, slots->slot);
}

static channel_targets pointer_targets(const gltf_reader *reader, const char *pointer) {
    const model *result = reader->result;
    channel_targets targets = {0};
    int index = 0;
    const char *rest = after_item(pointer, "nodes", result->nodes.count, &index);
    if (rest) return node_pointer_targets(result, index, rest);
    rest = after_item(pointer, "materials", result->materials.count - 1, &index); // The last is the default.
    if (rest) gltf_material_targets(reader, index, rest, &targets);
    rest = after_item(pointer, "extensions/KHR_lights_punctual/lights", result->lights.count, &index);
    if (rest) add_named(&targets, CLIP_LIGHT, index, light_slots, rest);
    rest = after_item(pointer, "cameras", result->cameras.count, &index);
    if (rest)
        add_named(&targets, CLIP_CAMERA, index,
                  result->cameras.items[index].orthographic > 0 ? orthographic_slots : perspective_slots, rest);
    return targets;
}

static bool is_invisible_property(const char *pointer) {
    return strstr(pointer, "/extras/") || strstr(pointer, "/KHR_node_hoverability/") ||
           strstr(pointer, "/KHR_node_selectability/");
}

channel_targets gltf_channel_targets(const gltf_reader *reader, field target) {
    field path_field = field_required(field_member(target, "path"));
    const char *path = field_text(path_field);
    int node = field_index(field_member(target, "node"), reader->result->nodes.count);
    channel_targets targets = {0};
    if (!path) return targets;
    for (clip_property property = CLIP_TRANSLATION; property <= CLIP_WEIGHTS; property++)
        if (text_equal_any_case(path, node_paths[property]))
            return node < 0 ? targets : node_targets(reader->result, node, property);
    field pointer_field = field_member(field_extension(target, "KHR_animation_pointer"), "pointer");
    const char *pointer = field_text(pointer_field);
    if (pointer) targets = pointer_targets(reader, pointer);
    if (targets.count == 0 && !(pointer && is_invisible_property(pointer)))
        field_warn(pointer ? pointer_field : path_field, "\"%s\" cannot be animated, so the channel is ignored",
                   pointer ? pointer : path);
    return targets;
}
