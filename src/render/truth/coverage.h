// How many pixels each instance shows, where they are, and how many it would cover if nothing hid it.
#pragma once

#include "render/draw/context.h"
#include "render/truth/truth_picture.h"

/// Some of a picture's pixels. All zeros is none.
typedef struct pixel_extent {
    int left, top, right, bottom; ///< Inclusive, from the top left.
    size_t pixels;
} pixel_extent;

/// Of two sets that share no pixel.
pixel_extent pixel_extent_union(pixel_extent a, pixel_extent b);

typedef struct instance_coverage {
    uint32_t id, instance;
    pixel_extent visible;
    /// The area of its amodal mask: what it covers when drawn alone. As in BOP, a mesh's includes what lies outside the
    /// picture, up to a picture's width and height away.
    double amodal_pixels;
} instance_coverage;

typedef ARRAY(instance_coverage) coverage_list;

typedef struct coverage_targets {
    texture layer, surround;
    draw_list list;
    ARRAY(uint32_t) pixels;
} coverage_targets;

/// Fills an empty list with the instances that show, in the order of their numbers.
bool coverage_measure(const draw_context *context, coverage_targets *targets, const truth_picture *picture,
                      coverage_list *coverage, report *report);
void coverage_targets_free(coverage_targets *targets);
