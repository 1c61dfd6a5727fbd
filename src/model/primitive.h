// Operations on a primitive's vertices, which its joint weights and morph targets must follow.
#pragma once

#include "model/model.h"

/// Makes `part` like `whole`, but for its variants. Its vertex i is `whole`'s vertex `origins[i]`, and its indices are
/// zeroed. Release it even after a failure.
bool primitive_gather(const model_primitive *whole, const uint32_t *origins, size_t vertex_count, size_t index_count,
                      model_primitive *part, report *report);

/// Generates tangents if one of its materials needs them. That may split vertices.
bool primitive_add_tangents(const model *owner, model_primitive *primitive, report *report);
