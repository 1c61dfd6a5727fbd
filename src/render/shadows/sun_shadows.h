// Suns and their cascaded shadow maps.
//
// Static casters are drawn once into each tile. Where something moves, a backup of the tile is kept, so that only what
// moves need be drawn again.
#pragma once

#include "render/draw/context.h"
#include "render/environment/sky_dome.h"
#include "render/shadows/crown_sway.h"

typedef struct shadow_tiles {
    texture maps;
    uint64_t keys[FRAME_MAX_SUNS * MAX_CASCADES][CASCADE_TILES][CASCADE_TILES];
} shadow_tiles;

typedef struct sun_shadows {
    cascade_plan plans[FRAME_MAX_SUNS]; ///< With no cascades for a sun that casts no shadow.
    shadow_tiles tiles, backups;
    crown_sway sway;
    bool has_maps;
} sun_shadows;

/// Brings the maps up to date for the camera. Other views of the frame share them.
void sun_shadows_update(const draw_context *context, sun_shadows *shadows, const view *camera_view, float focus);
suns_inputs suns_inputs_of(const sun_shadows *shadows, const sky_dome *sky, const frame *frame, const quality *quality,
                           const view *view);
void sun_shadows_free(sun_shadows *shadows);
