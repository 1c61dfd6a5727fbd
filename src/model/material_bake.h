// A material flattened into the two square, tiling images that image/procedural/procedural.h describes.
#pragma once

#include "base/workers.h"
#include "model/material.h"

image *material_bake_color(const material *material, int size, workers *pool, report *report);
image *material_bake_surface(const material *material, int size, workers *pool, report *report);
