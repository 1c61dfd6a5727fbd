// Plays the loudest of a frame's voices, as a camera hears them. It works alike on either kind of device.
#pragma once

#include "audio/mixer/device.h"
#include "frame/frame.h"

enum { MIXER_VOICES = 32 };

typedef struct mixer mixer;

/// The device must outlive it. Voices that are under way at the first update start at full volume if `cut_in` is set,
/// so that recordings can be joined end to end; otherwise they fade in.
mixer *mixer_create(audio_device *device, bool cut_in);
void mixer_destroy(mixer *mixer);

/// Makes the device play what `frame` holds, until the next call. `listener` is a camera's pose, and `elapsed` the
/// seconds that the device has played since the last call. It fails if a clip cannot be decoded.
bool mixer_update(mixer *mixer, const frame *frame, const matrix *listener, double elapsed, report *report);
