// One kind of particle within a `particles` object: its keys, and the sprites that it gives.
#pragma once

#include "motion/particles.h"
#include "scene/load/builder.h"

typedef struct emitter_values {
    bool given;
    particle_options motion;
    float wind;
    sprite_shape sprite;
    bool additive;
    float3 color;
    float intensity, opacity, tilt, spin, streak;
    value_list colors, size_curve, opacity_curve;
} emitter_values;

extern const property_table emitter_table;

/// Adds the particles as they were `lag` seconds ago, moved by `shift`.
void emitter_emit(const emitter_values *values, const particles *system, float lag, const matrix *shift, frame *frame);
