// Everything there is to draw at one moment, in world space. It is all that the renderer knows of a scene.
#pragma once

#include "mesh/mesh.h"
#include "model/camera.h"
#include "model/light.h"
#include "model/material.h"

enum { FRAME_MOST_ITEMS = 1 << 21, FRAME_MOST_LIGHTS = 1 << 15, FRAME_MOST_SUNS = 4 };

/// One mesh in one place.
typedef struct frame_item {
    mesh *mesh;
    const material *material;
    matrix transform;
    box3 bounds; ///< Around it, though not tightly.
    uint32_t id; ///< Of its object.
    bool moves, casts_shadow;
} frame_item;

typedef enum background_kind { BACKGROUND_ENVIRONMENT, BACKGROUND_COLOR, BACKGROUND_TRANSPARENT } background_kind;

typedef struct frame_environment {
    image *panorama; ///< Null for light that is the same from everywhere.
    image *backdrop; ///< Null, or a panorama that is shown in the other's place.
    float3 tint;     ///< Multiplies the panorama, or stands for it.
    float rotation;  ///< About +Y, in radians.
    bool lighting;
    background_kind background;
    float3 background_color;
} frame_environment;

typedef enum tonemap {
    TONEMAP_NEUTRAL,
    TONEMAP_ACES,
    TONEMAP_AGX,
    TONEMAP_REINHARD,
    TONEMAP_EXPOSURE,
    TONEMAP_NONE
} tonemap;
typedef enum antialias { ANTIALIAS_NONE, ANTIALIAS_AUTO, ANTIALIAS_FXAA, ANTIALIAS_SUPERSAMPLE } antialias;

typedef struct frame_post {
    bool given;
    float exposure;
    tonemap tonemap;
    antialias antialias;
} frame_post;

typedef struct frame {
    double time;
    uint64_t edition; ///< Differs between scenes, whose meshes may come to lie at the same addresses.
    ARRAY(frame_item) items;
    ARRAY(light) suns, lamps;
    box3 bounds; ///< Around the items.
    frame_environment environment;
    frame_post post;
    bool overflowed; ///< Something was left out for being past the limits above.
} frame;

/// Empties it, keeping its memory.
void frame_clear(frame *contents);
void frame_free(frame *contents);
/// Works out the item's bounds.
void frame_add_item(frame *contents, frame_item item);
/// `source` is in the space that `transform` leads out of.
void frame_add_light(frame *contents, light source, const matrix *transform);
