// The parts of a frame that are land and water.
#pragma once

#include "base/hash.h"
#include "frame/mask_numbers.h"
#include "model/material.h"
#include "nature/grass.h"
#include "nature/ocean.h"
#include "nature/terrain.h"
#include "nature/terrain_maps.h"

HASHED_STRUCTS_BEGIN

typedef struct terrain_layer {
    image *color, *surface; ///< As image/procedural/procedural.h lays them out. All layers' are of one size.
    float tile_size;
    uint32_t unused;
} terrain_layer;

typedef struct frame_terrain {
    terrain *chunks;
    const heightfield *field;
    matrix transform;
    box3 bounds;
    uint32_t id;
    mask_numbers numbers;
    bool moves, casts_shadow, unused[2];

    image *normals, *weights; ///< See nature/terrain_maps.h.
    image *tint;              ///< Null, or a colour texture stretched over the whole.
    float wet_height;         ///< Below this height in the world, the ground is dark and glossy.
    int layer_count;          ///< At least 1. With only 1, `weights` is null.
    const terrain_layer *layers;
    const material *material; ///< The object's own.
} frame_terrain;

/// Of what its shadow depends on.
static inline uint64_t terrain_shape_hash(uint64_t hash, const frame_terrain *terrain) {
    return hash_mix(HASH_BEFORE(hash, terrain, normals), terrain->material->flat_shaded);
}

static inline uint64_t terrain_hash(uint64_t hash, const frame_terrain *terrain) {
    hash =
        hash_bytes(HASH_BEFORE(hash, terrain, layers), terrain->layers, terrain->layer_count * sizeof(terrain_layer));
    return hash_mix(hash, material_hash(terrain->material));
}

typedef struct frame_grass {
    grass *field; ///< In world space.
    box3 ground_bounds;
    uint32_t id, ground_id; ///< The second is of what it grows on, or 0.
    mask_numbers numbers;
    const grass_options *options;
    const material *material;
} frame_grass;

static inline uint64_t grass_hash(uint64_t hash, const frame_grass *grass) {
    return hash_mix(HASH_VALUE(HASH_BEFORE(hash, grass, options), *grass->options), material_hash(grass->material));
}

/// How water looks, whatever moves it.
typedef struct water_material {
    float3 color;  ///< What deep water scatters back.
    float clarity; ///< The depth in metres at which the bed has faded to about a third.
    float foam, roughness;
    bool reflections; ///< Of the scene, and not only of the sky.
    bool unused[3];
} water_material;

/// A level sheet: an ocean that has no end, or a rectangle of flowing water.
typedef struct frame_water {
    matrix transform; ///< For a rectangle, from a square of 1 m.
    water_material material;
    uint32_t id;
    mask_numbers numbers;
    image *ripples; ///< See nature/ripples.h.
    float ripple_size, ripple_strength;

    mesh *mesh;
    image *flow_map; ///< Red and green run from -1 to 1 along the rectangle's X and Z. Blue is noise, and alpha gusts.
    float flow_speed;
    uint32_t unused;

    const ocean *sea; ///< Null for a rectangle.
    const ocean_options *sea_options;
} frame_water;

static inline uint64_t water_hash(uint64_t hash, const frame_water *water) {
    hash = HASH_BEFORE(hash, water, sea_options);
    return water->sea ? HASH_VALUE(hash, *water->sea_options) : hash;
}

/// A tilted rectangle, such as a waterfall, has no water under it.
static inline bool water_is_level(const frame_water *water) {
    const float4 *axes = water->transform.column;
    return water->sea || fabsf(normalize3(cross3(axes[0].xyz, axes[2].xyz)).y) > 0.9999f;
}

/// The colour with a brightest channel of 1.
static inline float3 water_hue(const water_material *material) {
    return scale3(material->color, 1 / maxf(max_component3(material->color), 1e-6f));
}

/// For each metre that light travels. The water's own hue goes farthest.
static inline float3 water_extinction(const water_material *material) {
    return scale3(add_scaled3(splat3(1.3f), water_hue(material), -0.9f), 1 / material->clarity);
}

HASHED_STRUCTS_END
