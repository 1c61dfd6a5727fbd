// Animations, as clips of channels.
#include "base/text.h"
#include "formats/gltf/accessor.h"
#include "formats/gltf/pointers.h"

#include <string.h>

// Null on failure, and if a number is not finite, which is only a warning.
static float *read_numbers(gltf_reader *reader, accessor *from) {
    from->remedy = "the channel is ignored";
    float *numbers = accessor_read_new(reader, from, 0, from->count);
    if (!from->flawed) return numbers;
    free(numbers);
    return NULL;
}

static bool read_times(gltf_reader *reader, field input, clip_channel *channel) {
    accessor times;
    if (!accessor_open(reader, input, 1, 1, &times)) return false;
    if (times.count == 0) return field_fail(input, "has no keys");
    channel->key_count = times.count;
    channel->times = read_numbers(reader, &times);
    if (!channel->times) return false;
    for (size_t i = 1; i < times.count; i++)
        if (channel->times[i] < channel->times[i - 1]) return field_fail(input, "time runs backwards at key %zu", i);
    return true;
}

static bool read_keys(gltf_reader *reader, field sampler, float scale, clip_channel *channel) {
    static const char *const kinds[] = {
        [CLIP_LINEAR] = "LINEAR", [CLIP_STEP] = "STEP", [CLIP_CUBIC] = "CUBICSPLINE", NULL};
    channel->interpolation =
        (clip_interpolation)field_choice(field_member(sampler, "interpolation"), kinds, CLIP_LINEAR);
    const bool is_flag = channel->property == CLIP_VISIBILITY;
    if (is_flag && channel->interpolation == CLIP_LINEAR) channel->interpolation = CLIP_STEP;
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
    channel->values = read_numbers(reader, &values);
    for (size_t i = 0; channel->values && i < needed * element_width; i++)
        channel->values[i] = is_flag ? (float)(channel->values[i] != 0) : channel->values[i] * scale;
    return channel->values != NULL;
}

static void add_channel(gltf_reader *reader, field sampler, float scale, clip_channel channel, clip *animation) {
    if (read_keys(reader, sampler, scale, &channel) && channel.times) {
        animation->duration = maxf(animation->duration, channel.times[channel.key_count - 1]);
        PUSH(animation->channels, channel);
    } else {
        free(channel.times);
        free(channel.values);
    }
}

static clip read_clip(gltf_reader *reader, field source) {
    const char *name = field_text(field_member(source, "name"));
    clip animation = {.name = name ? text_to_utf8(name, strlen(name)) : copy_text("")};
    field channels = field_member(source, "channels"), samplers = field_member(source, "samplers");
    for (size_t i = 0; i < field_count(channels) && field_ok(source); i++) {
        field entry = field_item(channels, i);
        int sampler = field_index(field_required(field_member(entry, "sampler")), field_count(samplers));
        if (sampler < 0) continue;
        channel_targets targets = gltf_channel_targets(reader, field_member(entry, "target"));
        for (size_t k = 0; k < targets.count; k++)
            add_channel(reader, field_item(samplers, (size_t)sampler), targets.scale, targets.channels[k], &animation);
    }
    return animation;
}

bool gltf_read_animations(gltf_reader *reader) {
    field animations = field_member(reader->root, "animations");
    for (size_t i = 0; i < field_count(animations) && field_ok(animations); i++)
        PUSH(reader->result->clips, read_clip(reader, field_item(animations, i)));
    return field_ok(animations);
}
