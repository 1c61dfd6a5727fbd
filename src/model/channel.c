#include "model/channel.h"

#include <assert.h>
#include <string.h>

// The last keyframe at or before `seconds`, or else the first.
static size_t find_key(const clip_channel *channel, float seconds) {
    size_t low = 0, high = channel->key_count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (channel->times[middle] <= seconds)
            low = middle;
        else
            high = middle;
    }
    return low;
}

static const float *key_value(const clip_channel *channel, size_t key) {
    return channel->values + (channel->interpolation == CLIP_CUBIC ? 3 * key + 1 : key) * channel->width;
}

static float4 as_rotation(const float *value) {
    return quaternion_normalize(f4(value[0], value[1], value[2], value[3]));
}

static void interpolate(const clip_channel *channel, size_t key, float seconds, float *value) {
    assert(key + 1 < channel->key_count);
    assert(channel->property != CLIP_ROTATION || channel->width == 4);
    size_t width = channel->width;
    const float *from = key_value(channel, key), *to = key_value(channel, key + 1);
    float span = channel->times[key + 1] - channel->times[key], t = (seconds - channel->times[key]) / span;
    if (channel->interpolation == CLIP_CUBIC) {
        // Hermite's spline, with tangents given per second.
        const float *leaving = from + width, *arriving = to - width;
        float blend = t * t * (3 - 2 * t), leave = span * t * square(1 - t), arrive = span * t * t * (t - 1);
        for (size_t i = 0; i < width; i++)
            value[i] = mixf(from[i], to[i], blend) + leave * leaving[i] + arrive * arriving[i];
    } else if (channel->property == CLIP_ROTATION) {
        float4 rotation = quaternion_slerp(as_rotation(from), as_rotation(to), t);
        memcpy(value, &rotation, sizeof rotation);
    } else {
        for (size_t i = 0; i < width; i++) value[i] = mixf(from[i], to[i], t);
    }
}

void channel_sample(const clip_channel *channel, float seconds, float *value) {
    assert(channel->key_count > 0);
    size_t key = find_key(channel, seconds);
    if (channel->interpolation == CLIP_STEP || key + 1 == channel->key_count || seconds <= channel->times[key])
        memcpy(value, key_value(channel, key), channel->width * sizeof *value);
    else
        interpolate(channel, key, seconds, value);
    for (size_t i = 0; !channel_is_of_node(channel) && i < channel->width; i++)
        value[i] = minf(value[i] > channel->min ? value[i] : channel->min, channel->max);
}
