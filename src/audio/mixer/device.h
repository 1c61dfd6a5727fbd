// Where a mix goes: the system's speakers, or memory. Both are OpenAL Soft devices.
#pragma once

#include "base/report.h"

#include <stddef.h>

enum { AUDIO_RATE = 48000 };

typedef struct audio_device audio_device;

/// Null, with the reason, if the system has no device that works.
audio_device *audio_device_open_speakers(report *report);
/// A loopback device mixes only when it is read.
audio_device *audio_device_open_loopback(report *report);
void audio_device_close(audio_device *device);

/// The next frames of a loopback device, at AUDIO_RATE.
void audio_device_read(audio_device *device, float *stereo, size_t frames);

/// Between these two, the calling thread's OpenAL calls go to `device`. Other users of OpenAL are not disturbed.
void audio_device_enter(audio_device *device);
void audio_device_leave(audio_device *device);
