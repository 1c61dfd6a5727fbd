// Ground truth: what lies at the centre of each pixel, from geometry in full detail.
//
// One pass writes each pixel's depth and the number of its draw. Every mask is a lookup from that number.
#pragma once

#include "render/request.h"
#include "render/surfaces/planar_reflections.h"
#include "render/truth/coverage.h"
#include "render/truth/optical_flow.h"

typedef struct truth_targets {
    texture numbers;            ///< Of draws, from 1, and then the albedo if that is wanted. For the screen, ids.
    texture depths_and_normals; ///< Without the normals if they are not wanted.
    texture depth;
    texture edges; ///< Like the first, but only along the triangles' edges.
    draw_list list;
    reflector_list reflectors;
    coverage_targets coverage;
    byte_array texels, number_pixels, depth_pixels; ///< Working memory, kept between frames.
} truth_targets;

/// Where the ground truth goes. What is null is not drawn.
typedef struct truth_outputs {
    void *pixels[CHANNEL_COUNT]; ///< Top row first. Colour and radiance are ignored.
    const next_frame *next;      ///< Needed for the flow.
    coverage_list *coverage;
} truth_outputs;

bool ground_truth_render(const draw_context *context, truth_targets *targets, ocean_cache *oceans, const view *view,
                         const truth_outputs *outputs, report *report);
/// Fills `targets` for a debug view, with their edges only if that is asked.
void ground_truth_draw(const draw_context *context, truth_targets *targets, ocean_cache *oceans, const view *view,
                       bool with_edges);
void truth_targets_free(truth_targets *targets);
