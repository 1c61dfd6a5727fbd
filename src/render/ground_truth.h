// Ground truth: depth, normals and ids at the centre of each pixel, from geometry in full detail.
#pragma once

#include "render/surfaces/planar_reflections.h"

typedef struct truth_targets {
    texture normals_and_depths, ids, depth;
    texture edges; ///< Like the first, but only along the triangles' edges.
    draw_list list;
    reflector_list reflectors;
} truth_targets;

/// Fills `targets`, with their edges only if that is asked.
void ground_truth_draw(const draw_context *context, truth_targets *targets, ocean_cache *oceans, const view *view,
                       bool with_edges);
/// Either output may be null.
bool ground_truth_read(const truth_targets *targets, float *depths, float3 *normals, report *report);
void truth_targets_free(truth_targets *targets);
