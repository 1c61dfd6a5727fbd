// A material flattened into the two square, tiling pictures that image/procedural/procedural.h describes.
#pragma once

#include "model/material.h"

image *material_bake_color(const material *surface, int size, report *out);
image *material_bake_surface(const material *surface, int size, report *out);
