// Meshes in a material: the surface that material.glsl draws.
#pragma once

#include "model/material.h"
#include "render/draw/surface.h"

/// Their draws' `surface` is a material.
extern const surface_kind material_surface, grass_surface;

draw_stage material_stage(const material *material, const mesh *mesh);
bool material_casts_shadow(const material *material);
bool material_has_layers(const material *material);
/// For each metre inside it.
float3 material_absorption(const material *material);
