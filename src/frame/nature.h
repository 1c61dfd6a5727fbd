// The parts of a frame that are land, water and air.
#pragma once

#include "model/material.h"
#include "nature/clouds.h"
#include "nature/grass.h"
#include "nature/ocean.h"
#include "nature/terrain.h"
#include "nature/terrain_maps.h"

typedef struct terrain_layer {
    image *color, *surface; ///< As image/procedural/procedural.h lays them out. All layers' are of one size.
    float tile_size;
} terrain_layer;

typedef struct frame_terrain {
    terrain *chunks;
    const heightfield *field;
    matrix transform;
    box3 bounds;
    image *normals, *weights; ///< See nature/terrain_maps.h.
    image *tint;              ///< Null, or a colour picture stretched over the whole.
    const terrain_layer *layers;
    int layer_count;          ///< At least 1. With only 1, `weights` is null.
    const material *material; ///< The object's own.
    float wet_height;         ///< Below this height in the world, the ground is dark and glossy.
    uint32_t id;
    bool moves, casts_shadow;
} frame_terrain;

typedef struct frame_grass {
    grass *field; ///< In world space.
    const grass_options *options;
    box3 ground_bounds;
    const material *material;
    uint32_t id, ground_id; ///< The second is of what it grows on, or 0.
} frame_grass;

/// How water looks, whatever moves it.
typedef struct water_look {
    float3 color;  ///< What deep water scatters back.
    float clarity; ///< The depth in metres at which the bed has faded to about a third.
    float foam, roughness;
    bool reflections; ///< Of the scene, and not only of the sky.
} water_look;

/// A level sheet: an ocean that has no end, or a rectangle of flowing water.
typedef struct frame_water {
    matrix transform; ///< For a rectangle, from a square of 1 m.
    water_look look;
    image *ripples; ///< See nature/ripples.h.
    float ripple_size, ripple_strength;
    uint32_t id;

    const ocean *sea; ///< Null for a rectangle.
    const ocean_options *sea_options;

    mesh *mesh;
    image *flow_map; ///< Red and green run from -1 to 1 along the rectangle's X and Z. Blue is noise, and alpha gusts.
    float flow_speed;
} frame_water;

/// A procedural sky, if `clear` is not null. The environment's tint turns its units into radiance.
typedef struct frame_sky {
    const image *clear; ///< A panorama without the clouds.
    cloud_options clouds;
    uint64_t key; ///< Changes whenever those two do.
    bool changes; ///< That may be every frame.
    float3 toward_sun, sun_radiance, toward_moon, moon_radiance;
    float sun_radius; ///< In radians.
    float stars;      ///< Their brightness.
} frame_sky;

typedef struct frame_fog {
    bool given;
    float3 color; ///< x is NaN where the fog takes its colour from the environment.
    float density, falloff, height, brightness;
} frame_fog;
