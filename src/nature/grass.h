// A field of grass blades, in square tiles that are made when they come into view.
// Tile (x, z) starts at (x, z) times the tile size, in the ground's space.
#pragma once

#include "image/image.h"
#include "mesh/mesh.h"
#include "nature/ground.h"

enum { GRASS_MAX_BLADES_PER_TILE = 1 << 16 };

typedef struct grass_options {
    float density;       ///< Blades per square metre, before the filter.
    float height, width; ///< Of a typical blade, in metres.
    float3 colors[2];    ///< Of the tips, linear. The field drifts between them.
    float patch_size;    ///< Of that drift, in metres.
    float tile_size;     ///< In metres.
    uint32_t seed;
    ground_filter filter;
} grass_options;

typedef struct grass grass;

/// Copies the options and their clearings. The ground's context must outlive the grass.
grass *grass_create(const ground *ground, const grass_options *options, report *report);
/// Accepts null.
void grass_destroy(grass *grass);

/// Holds all of the tile's blades at rest, without making them. Empty where none can grow.
box3 grass_tile_bounds(const grass *grass, int x, int z);

/// The farthest LOD, a texture of the field over the ground's bounds with +X to the right and +Z down: its sRGB
/// colour, and in alpha how much of the ground it hides. Made when first asked for. Null without the memory.
image *grass_far_texture(grass *grass);

/// The detail that goes with it: see nature/tufts.h. Made when first asked for. Null without the memory.
image *grass_tufts(grass *grass);

/// A near blade is three triangles and bends. A far one is one triangle with the same root and tip.
typedef enum grass_lod { GRASS_NEAR, GRASS_FAR } grass_lod;

/// A new reference to a mesh of at least those blades whose place in the order (the anchors' w) is below `fraction`.
/// A blade is the same whatever the fraction. The mesh may be empty, and has normals, colours, sway and anchors.
/// Its normals lean to the ground's and serve both faces: do not flip them. One thread at a time may ask.
mesh *grass_tile(grass *grass, int x, int z, grass_lod form, float fraction, report *report);
