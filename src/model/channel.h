// Interpolation between a clip's keys.
#pragma once

#include "model/model.h"

/// Writes the channel's `width` numbers at `seconds`, holding before the first key and after the last.
void channel_sample(const clip_channel *channel, float seconds, float *value);
