// The keys of a `sound` object, which other types take as a section:
//
//     SECTION(swarm_values, sound, .table = &sound_table, .help = "Of each insect")
//
// Such a section may also be `true`, or just the name of a synth.
#pragma once

#include "audio/clips/clip.h"
#include "scene/load/builder.h"

typedef struct sound_values {
    bool given;
    int synth; ///< 0 for the owner's usual one; otherwise one more than a `synth`.
    const char *file;
    int seed;
    float volume, pitch, reach, start_time;
    bool loop, spatial;
    const sound_clip *clip; ///< Built; the assets own it.
} sound_values;

extern const property_table sound_table;

/// Builds the clip of the section under `key`, if that was given. It plays `fallback` unless it names another sound.
bool sound_build(builder *build, const char *key, sound_values *values, synth fallback);

/// The voice that built values give at a place in the world. Change it as needed, and push it onto the frame's
/// `voices`. `index` tells one object's voices apart.
frame_voice sound_voice(const sound_values *values, const object *self, uint64_t index, float3 position);

extern const object_type sound_type;
