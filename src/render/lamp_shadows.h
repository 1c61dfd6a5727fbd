// Shadows of point and spot lights: the faces of a cube round each, as layers of one texture. A narrow spot needs one.
#pragma once

#include "gpu/gpu.h"
#include "render/draw_list.h"

enum { LAMP_SHADOW_MAX_LAYERS = FRAME_MAX_SHADOW_FACES };

typedef struct shadowed_lamp {
    const light *lamp;
    int first_layer, face_count;
    float zoom; ///< A face spans tangents of -1 / zoom to 1 / zoom.
    float near;
} shadowed_lamp;

typedef struct lamp_shadows {
    gpu_texture maps;
    uint64_t layer_keys[LAMP_SHADOW_MAX_LAYERS];
    shadowed_lamp lamps[LAMP_SHADOW_MAX_LAYERS];
    int lamp_count;
} lamp_shadows;

/// Redraws the faces whose lamp or casters have changed, and binds the maps.
/// If the layers run out, the lamps nearest to the camera get them.
void lamp_shadows_update(renderer *engine, const view *camera_view);

/// What shaders/lib/lamps.glsl needs to know of one of the frame's lamps.
float4 lamp_shadow_record(const lamp_shadows *shadows, const light *lamp);
