// A material's maps as the inputs of shaders/material.glsl.
#pragma once

#include "model/material.h"
#include "render/draw_list.h"

/// Uploads the maps of the frame's materials together, which is quicker than one by one.
void material_maps_upload(renderer *engine);

/// For each map, defines ROLE_UV, ROLE_MAP (its texel) and ROLE_CHANNEL. Unless `lit`, only for colour and opacity.
void material_maps_bind(renderer *engine, const material *surface, bool lit, text_builder *defines);
