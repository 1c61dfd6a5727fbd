// An animation curve: one number through time, with stepped, linear or cubic keys.
#pragma once

#include "formats/fbx/objects.h"

typedef enum fbx_segment { FBX_LINEAR, FBX_CUBIC, FBX_HOLD, FBX_HOLD_NEXT } fbx_segment;

/// A Bézier handle. Its weight is its length in time, as a fraction of the segment.
typedef struct fbx_tangent {
    float slope, weight;
} fbx_tangent;

typedef struct fbx_key {
    double seconds;
    float value;
    fbx_segment segment; ///< The one that starts here.
    fbx_tangent in, out;
} fbx_key;

/// What a curve does before its first key or after its last.
typedef struct fbx_extrapolation {
    char mode;      ///< C: constant. K: keep the slope. R: repeat. A: repeat from the last value. M: mirror.
    double repeats; ///< After so many it is constant.
} fbx_extrapolation;

typedef struct fbx_curve {
    fbx_key *keys; ///< Scratch memory. Their times never decrease.
    size_t key_count;
    fbx_extrapolation before, after;
    bool varies;
} fbx_curve;

/// A curve may have no keys.
bool fbx_curve_read(fbx_file *file, const fbx_object *object, double ticks_per_second, fbx_curve *curve);
/// It must have a key.
float fbx_curve_sample(const fbx_curve *curve, double seconds);
