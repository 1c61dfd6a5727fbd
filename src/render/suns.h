// Suns and their shadow maps, as shaders/lib/suns.glsl reads them.
//
// Still casters are drawn once into each tile. Where something moves, its tiles are copied from that set of maps
// into a second set, and only what moves is drawn over them.
#pragma once

#include "gpu/gpu.h"
#include "render/cascades.h"
#include "render/draw_list.h"

typedef uint64_t tile_keys[FRAME_MAX_SUNS * MAX_CASCADES][CASCADE_TILES][CASCADE_TILES];

typedef struct sun_shadows {
    cascade_plan plans[FRAME_MAX_SUNS]; ///< With no cascades for a sun that casts no shadow.
    gpu_texture still, live;
    tile_keys still_keys, live_keys;
} sun_shadows;

/// Brings the maps up to date for the camera. Other views of the frame share them.
void sun_shadows_update(renderer *engine, const view *camera_view, float focus);
void suns_define(const renderer *engine, text_builder *defines);
void suns_bind(renderer *engine, const view *seen);
void sun_shadows_free(sun_shadows *shadows);
