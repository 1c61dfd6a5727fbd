// What an animation channel changes: a node's property, or one that KHR_animation_pointer names.
#pragma once

#include "formats/gltf/reader.h"

/// Numbers in one of the model's records.
typedef struct number_slot {
    size_t offset, width; ///< In bytes; in numbers.
    float min, max;
    float scale; ///< From the file's unit to the record's.
} number_slot;

#define SCALED_SLOT(type, member, min, max, scale) \
    { offsetof(type, member), sizeof(((type *)NULL)->member) / sizeof(float), min, max, scale }
#define SLOT(type, member, min, max) SCALED_SLOT(type, member, min, max, 1)

/// Channels with no keyframes yet. There are two where one texture fills two maps.
typedef struct channel_targets {
    clip_channel channels[2];
    size_t count;
    float scale;
} channel_targets;

void channel_targets_add(channel_targets *targets, clip_property property, int item, number_slot slot);

/// What is left of a JSON pointer that starts with "/" and `steps`. Null if it does not, or is null.
const char *pointer_after(const char *pointer, const char *steps);
static inline bool pointer_is(const char *pointer, const char *steps) {
    const char *rest = pointer_after(pointer, steps);
    return rest && !*rest;
}

/// There are none if the channel changes nothing, or something that is not supported, which is a warning.
channel_targets gltf_channel_targets(const gltf_reader *reader, field target);

/// In materials.c. `pointer` starts inside the material.
void gltf_material_targets(const gltf_reader *reader, int index, const char *pointer, channel_targets *targets);
