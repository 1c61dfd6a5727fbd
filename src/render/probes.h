// Probes: the scene captured from a point and filtered as the environment is, to light what lies in a box.
//
// Each is first captured from a still copy of the frame, in which nothing moves or flickers: once in the dark, so
// that no sky leaks indoors, and again by the light of that. A live probe is then captured from the frame itself.
#pragma once

#include "render/view_pass.h"

enum { MAX_PROBES = FRAME_MAX_PROBES };

typedef struct probe_set {
    uint64_t still_key;
    image *still[MAX_PROBES];     ///< Panoramas.
    bool overwritten[MAX_PROBES]; ///< Its layer of the atlases holds something other than its still panorama.
    bool dark;                    ///< Probes give no light for now.
    view_targets targets;
} probe_set;

/// How many of the frame's probes are used.
static inline int probe_count(const frame *contents) {
    return contents->probes.count < MAX_PROBES ? (int)contents->probes.count : MAX_PROBES;
}

/// Call before preparing the frame's own light, since it may prepare that of its still copy.
bool probes_capture_still(renderer *engine, report *out);
bool probes_capture_live(renderer *engine, report *out);
void probes_bind(renderer *engine, const view *seen);
/// Call when the atlases lose their contents.
void probes_forget(probe_set *probes);
void probes_free(probe_set *probes);
