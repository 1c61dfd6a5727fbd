// Models in map coordinates, which lie too far from the origin for a renderer's floats.
#pragma once

#include "model/model.h"

/// Nearer to the origin than this, a float is precise to a thousandth of a unit.
#define FAR_DISTANCE 1e4f

/// How far from the origin a model is, for its size.
typedef struct model_remoteness {
    float3 center; ///< At rest, rounded to whole units.
    bool is_far;   ///< Floats there are coarse enough to show in a close view.
    bool is_rough; ///< They show even in a thumbnail.
} model_remoteness;

model_remoteness model_measure_remoteness(const model *source);

/// Moves `center` to the origin, by putting the model under a new root.
void model_recenter(model *source, float3 center);
