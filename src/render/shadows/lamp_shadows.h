// Shadows of point and spot lights: the faces of a cube round each, as layers of one texture. A narrow spot needs one.
#pragma once

#include "render/draw/context.h"
#include "render/draw/view.h"

enum { LAMP_SHADOW_MAX_LAYERS = FRAME_MAX_SHADOW_FACES };

typedef struct shadowed_lamp {
    const light *lamp;
    int first_layer, face_count;
    float zoom; ///< A face spans tangents of -1 / zoom to 1 / zoom.
    float near;
} shadowed_lamp;

typedef struct lamp_shadows {
    texture maps;
    uint64_t layer_keys[LAMP_SHADOW_MAX_LAYERS];
    shadowed_lamp lamps[LAMP_SHADOW_MAX_LAYERS];
    int lamp_count;
} lamp_shadows;

/// Redraws the faces whose lamp or casters have changed. If the layers run out, the lamps nearest the camera get them.
void lamp_shadows_update(const draw_context *context, lamp_shadows *shadows, const view *camera_view);

#define NO_LAMP_SHADOW SHADER_LAMP_SHADOW(.first_layer = -1, .zoom = 1, .near = 1, .filter_radius = 0)
/// For one of the frame's lamps.
shader_lamp_shadow lamp_shadow_of(const lamp_shadows *shadows, const light *lamp);
