// The built-in sounds. Each is a loop with no seam, and varies with its seed.
#pragma once

#include "audio/clips/samples.h"

typedef enum synth { SYNTH_CHIRP, SYNTH_FIRE, SYNTH_SURF, SYNTH_WIND, SYNTH_ENGINE, SYNTH_MUSIC, SYNTH_COUNT } synth;

double synth_seconds(synth kind);
sound_samples synthesise(synth kind, uint64_t seed);
