// Turns a function of FBX's curves into a channel of linear keyframes.
//
// A model's channel cannot hold the curves themselves: each axis has its own keys, each key its own interpolation,
// angles are Euler angles, and a pivot makes a rotation move its node. So the function is sampled at every key, and
// between them as finely as it takes for straight lines to follow it.
#pragma once

#include "formats/fbx/reader.h"

typedef struct fbx_signal fbx_signal;

struct fbx_signal {
    /// Writes `width` numbers. It must read the same curves at any time.
    void (*sample)(const fbx_signal *signal, fbx_moment *moment, float *value);
    const fbx_reader *reader;
    const void *subject;
    int node; ///< In the model.
    clip_property property;
    size_t width;
};

/// Adds a channel to `target`, whose time 0 is `start`, unless no track touches the signal.
bool fbx_bake(fbx_file *file, const fbx_signal *signal, double start, clip *target);
