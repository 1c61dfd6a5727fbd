// Reflection probes: the scene captured from a point and prefiltered for IBL, to light what lies in a box.
//
// Each is first captured from a static copy of the frame, in which nothing moves or flickers: once in the dark, so
// that no sky leaks indoors, and again by the light of that. A live probe is then captured from the frame itself,
// by the light of the static captures, into a layer of its own.
#pragma once

#include "render/view_pass.h"

typedef struct probe_set {
    uint64_t static_key;
    texture live_faces;
    view_targets targets;
} probe_set;

/// Call before bringing the shadows up to date for the camera, since it may draw them for its own views.
bool probes_capture_static(const view_context *context, probe_set *probes, report *report);
void probes_capture_live(const view_context *context, probe_set *probes);
void probes_free(probe_set *probes);
