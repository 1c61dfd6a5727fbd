// Meshes in a material: the surface that shaders/material.glsl draws.
#pragma once

#include "render/draw_list.h"

/// Their draws' `surface` is a material.
extern const surface_kind material_surface, grass_surface;

draw_stage material_stage(const material *surface, const mesh *geometry);
bool material_casts_shadow(const material *surface);
