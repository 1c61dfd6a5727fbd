// Point and spot lights, listed for one view as light_grid.glsl reads them.
#pragma once

#include "render/lights/light_grid.h"
#include "render/shadows/lamp_shadows.h"

/// The near part of a swarm's lamp has this fraction of its range. See swarm_light.h.
#define SWARM_NEAR_FRACTION 0.22f
#define EVERYWHERE box_around(splat3(0), INFINITY)

/// As `Lamp` in light_grid.glsl.
typedef struct lamp_record {
    float3 position; ///< Relative to the eye.
    float inverse_range_squared;
    float3 color;
    float cone_offset;
    float3 direction;
    float cone_scale;
    shader_lamp_shadow shadow;
} lamp_record;

typedef enum lamp_selection {
    LAMPS_WHOLE,
    LAMPS_NEAR_PARTS, ///< Of a swarm's lamps, and the others whole.
    LAMPS_FAR_PARTS,  ///< Of a swarm's lamps alone.
} lamp_selection;

typedef struct lamp_lists {
    light_grid grid;
    texture records, cells;
} lamp_lists;

/// Lamps that do not reach the box `lit` are left out. The result holds until `lists` is used again.
lamps_inputs lamps_list(device *device, lamp_lists *lists, const frame *frame, const lamp_shadows *shadows,
                        const view *view, lamp_selection selection, box3 lit);
void lamp_lists_free(lamp_lists *lists);

lamp_record lamp_record_of(const light *lamp, const lamp_shadows *shadows, float3 eye);
/// Round everything that a lamp lights.
light_sphere lamp_sphere(const light *lamp);
