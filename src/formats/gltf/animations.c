// Animations, as clips of channels.
#include "base/text.h"
#include "formats/gltf/accessor.h"

#include <string.h>

// False for a target that cannot be animated here, such as one that an extension defines.
static bool read_target(const model *result, field target, clip_channel *channel) {
    static const char *const paths[] = {[CLIP_TRANSLATION] = "translation",
                                        [CLIP_ROTATION] = "rotation",
                                        [CLIP_SCALE] = "scale",
                                        [CLIP_WEIGHTS] = "weights"};
    const char *path = field_text(field_required(field_member(target, "path")));
    channel->node = field_index(field_member(target, "node"), result->nodes.count);
    if (!path || channel->node < 0) return false;
    size_t property = 0;
    while (property < COUNT_OF(paths) && !text_equal_any_case(path, paths[property])) property++;
    if (property == COUNT_OF(paths)) return false;
    channel->property = (clip_property)property;
    int morphed = result->nodes.items[channel->node].mesh;
    if (property == CLIP_WEIGHTS)
        channel->width = morphed < 0 ? 0 : result->meshes.items[morphed].target_count;
    else
        channel->width = property == CLIP_ROTATION ? 4 : 3;
    return channel->width > 0;
}

static bool read_times(gltf_reader *reader, field input, clip_channel *channel) {
    accessor times;
    if (!accessor_open(reader, input, 1, 1, &times)) return false;
    if (times.count == 0) return field_fail(input, "has no keys");
    channel->key_count = times.count;
    channel->times = accessor_read_new(reader, &times, 0, times.count);
    if (!channel->times) return false;
    for (size_t i = 1; i < times.count; i++)
        if (channel->times[i] < channel->times[i - 1]) return field_fail(input, "time runs backwards at key %zu", i);
    return true;
}

static bool read_keys(gltf_reader *reader, field sampler, clip_channel *channel) {
    static const char *const kinds[] = {
        [CLIP_LINEAR] = "LINEAR", [CLIP_STEP] = "STEP", [CLIP_CUBIC] = "CUBICSPLINE", NULL};
    channel->interpolation =
        (clip_interpolation)field_choice(field_member(sampler, "interpolation"), kinds, CLIP_LINEAR);
    field output = field_member(sampler, "output");
    size_t element_width = channel->property == CLIP_WEIGHTS ? 1 : channel->width;
    accessor values;
    if (!read_times(reader, field_member(sampler, "input"), channel) ||
        !accessor_open(reader, output, element_width, element_width, &values))
        return false;
    size_t needed =
        channel->key_count * (channel->width / element_width) * (channel->interpolation == CLIP_CUBIC ? 3 : 1);
    if (values.count != needed)
        return field_fail(output, "has %zu elements, but the keys need %zu", values.count, needed);
    channel->values = accessor_read_new(reader, &values, 0, needed);
    return channel->values != NULL;
}

static clip read_clip(gltf_reader *reader, field source) {
    const char *name = field_text(field_member(source, "name"));
    clip animation = {.name = name ? text_to_utf8(name, strlen(name)) : copy_text("")};
    field channels = field_member(source, "channels"), samplers = field_member(source, "samplers");
    for (size_t i = 0; i < field_count(channels) && field_ok(source); i++) {
        field entry = field_item(channels, i);
        int sampler = field_index(field_required(field_member(entry, "sampler")), field_count(samplers));
        clip_channel channel = {0};
        if (sampler < 0 || !read_target(reader->result, field_member(entry, "target"), &channel)) continue;
        if (read_keys(reader, field_item(samplers, (size_t)sampler), &channel) && channel.times)
            animation.duration = maxf(animation.duration, channel.times[channel.key_count - 1]);
        PUSH(animation.channels, channel);
    }
    return animation;
}

bool gltf_read_animations(gltf_reader *reader) {
    field animations = field_member(reader->root, "animations");
    for (size_t i = 0; i < field_count(animations) && field_ok(animations); i++)
        PUSH(reader->result->clips, read_clip(reader, field_item(animations, i)));
    return field_ok(animations);
}
