// The waves that make up a sea, and the spectra of its fields at a moment.
#pragma once

#include "base/memory.h"
#include "nature/fft.h"
#include "nature/ocean_options.h"

/// Each transform carries two real fields, as its real and its imaginary part. D is the horizontal displacement.
enum {
    OCEAN_HEIGHT_AND_SHEAR, ///< y, and dDx/dz, which equals dDz/dx.
    OCEAN_SHIFT,            ///< Dx and Dz.
    OCEAN_SLOPE,            ///< dy/dx and dy/dz.
    OCEAN_STRETCH,          ///< dDx/dx and dDz/dz.
    OCEAN_PAST_SQUEEZE,     ///< -div D, averaged over the last moment and over a longer time.
    OCEAN_TRANSFORMS,
};

/// Eight waves, laid out as a field of fft.h with u along x and v along z.
typedef struct wave_group {
    complex8 amplitude;
    complex8 memory; ///< Turns a height into OCEAN_PAST_SQUEEZE.
    int8x32 cycles;  ///< Whole turns of phase in the time after which the sea repeats.
} wave_group;

typedef struct ocean_spectrum {
    ocean_options options;
    wave_group *waves; ///< To be freed.
    /// Standard deviations of -div D now, and of the two fields of OCEAN_PAST_SQUEEZE.
    float squeeze_now, squeeze_recent, squeeze_old;
} ocean_spectrum;

bool ocean_spectrum_create(const ocean_options *options, ocean_spectrum *spectrum, report *report);
/// Writes the OCEAN_TRANSFORMS fields, one after the other.
void ocean_spectrum_at(const ocean_spectrum *spectrum, double seconds, complex8 *fields, workers *pool);
