// A pose's own copies of the materials, lights and cameras that clips change.
#pragma once

#include "model/model.h"

typedef struct animated_properties {
    const model *source;
    struct animated_material **materials; ///< One for each of the model's; null for one that stays as it is.
    light *lights;
    camera *cameras;
} animated_properties;

/// At rest. Release it even if this fails.
bool animated_properties_start(animated_properties *properties, const model *source, report *report);
void animated_properties_release(animated_properties *properties);
/// Prepares for a channel that is not a node's.
void animated_properties_track(animated_properties *properties, const clip_channel *channel);
/// Goes back to the model's values.
void animated_properties_reset(animated_properties *properties);

/// The numbers that a tracked channel sets.
float *animated_properties_target(animated_properties *properties, const clip_channel *channel);
/// Call after setting numbers: brings those that depend on each other into agreement.
void animated_properties_settle(animated_properties *properties);

/// The copy of one of the model's materials, or null if no channel changes it.
const material *animated_properties_material(const animated_properties *properties, int index);
