// Tangents for a model's primitive, where its file gives none.
#pragma once

#include "model/model.h"

/// Generates them if one of its materials needs them. Joint weights and morph targets follow any vertex that is split.
bool primitive_add_tangents(const model *owner, model_primitive *primitive, report *report);
