#include "formats/assimp/converter.h"

static const double USUAL_TICKS_PER_SECOND = 25;

static size_t key_count(const struct aiNodeAnim *track, clip_property property) {
    return property == CLIP_ROTATION ? track->mNumRotationKeys
           : property == CLIP_SCALE  ? track->mNumScalingKeys
                                     : track->mNumPositionKeys;
}

// Returns the key's time, in ticks.
static double read_key(const struct aiNodeAnim *track, clip_property property, size_t index, float4 *value) {
    if (property == CLIP_ROTATION) {
        const struct aiQuatKey *key = &track->mRotationKeys[index];
        *value = f4(key->mValue.x, key->mValue.y, key->mValue.z, key->mValue.w);
        return key->mTime;
    }
    const struct aiVectorKey *key = &(property == CLIP_SCALE ? track->mScalingKeys : track->mPositionKeys)[index];
    *value = with_w(from_vector(key->mValue), 0);
    return key->mTime;
}

static bool read_channel(const struct aiNodeAnim *track, double ticks_per_second, clip_channel *channel,
                         report *report) {
    channel->width = channel->property == CLIP_ROTATION ? 4 : 3;
    channel->times = try_allocate(channel->key_count, sizeof(float), report);
    channel->values = try_allocate(channel->key_count * channel->width, sizeof(float), report);
    if (!channel->times || !channel->values) return false;
    for (size_t i = 0; i < channel->key_count; i++) {
        float4 value;
        double seconds = read_key(track, channel->property, i, &value) / ticks_per_second;
        if (!(fabs(seconds) < 1e18) || !all_finite(value.at, 4))
            return FAIL(report, "key %zu is not a finite number", i);
        channel->times[i] = i > 0 ? maxf((float)seconds, channel->times[i - 1]) : (float)seconds;
        for (size_t k = 0; k < channel->width; k++) channel->values[i * channel->width + k] = value.at[k];
    }
    return true;
}

// A take may be cut from anywhere on a long timeline. It starts `length` before its end, but not after its first move.
static void start_at_zero(clip *animation, double length) {
    float first = INFINITY, last = -INFINITY;
    EACH(channel, animation->channels) {
        if (channel->key_count < 2) continue;
        first = minf(first, channel->times[0]);
        last = maxf(last, channel->times[channel->key_count - 1]);
    }
    if (first > last) return;
    float start = (float)fmin(first, fmax(last - length, 0));
    animation->duration = last - start;
    EACH(channel, animation->channels)
        for (size_t i = 0; i < channel->key_count; i++) channel->times[i] -= start;
}

static bool add_clip(converter *state, const struct aiAnimation *source) {
    double ticks_per_second = source->mTicksPerSecond > 0 ? source->mTicksPerSecond : USUAL_TICKS_PER_SECOND;
    PUSH(state->result->geometry.clips, (clip){.name = name_of(&source->mName)});
    clip *animation = &state->result->geometry.clips.items[state->result->geometry.clips.count - 1];
    for (unsigned i = 0; i < source->mNumChannels; i++) {
        const struct aiNodeAnim *track = source->mChannels[i];
        int node = name_table_find(&state->nodes_by_name, track->mNodeName.data);
        for (clip_property property = CLIP_TRANSLATION; node >= 0 && property <= CLIP_SCALE; property++) {
            clip_channel channel = {.node = node, .property = property, .key_count = key_count(track, property)};
            if (channel.key_count == 0) continue;
            PUSH(animation->channels, channel);
            if (!read_channel(track, ticks_per_second, &animation->channels.items[animation->channels.count - 1],
                              state->report))
                return FAIL_WITHIN(state->report, "track %u", i);
        }
    }
    start_at_zero(animation, source->mDuration / ticks_per_second);
    return true;
}

bool convert_clips(converter *state) {
    for (unsigned i = 0; i < state->scene->mNumAnimations; i++)
        if (!add_clip(state, state->scene->mAnimations[i])) return FAIL_WITHIN(state->report, "animation %u", i);
    return true;
}
