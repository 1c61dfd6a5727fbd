// Keyframe interpolation.
#pragma once

#include "model/model.h"

/// Writes the channel's `width` numbers at `seconds`, holding before the first keyframe and after the last.
void channel_sample(const clip_channel *channel, float seconds, float *value);
