// Everything there is to draw at one moment, in world space. It is all that the renderer knows of a scene.
#pragma once

#include "frame/nature.h"
#include "mesh/mesh.h"
#include "model/camera.h"
#include "model/light.h"
#include "model/material.h"

enum { FRAME_MAX_ITEMS = 1 << 21, FRAME_MAX_LIGHTS = 1 << 15, FRAME_MAX_SUNS = 4 };
/// A frame may hold more, but no more are drawn.
enum { FRAME_MAX_SHADOW_FACES = 192, FRAME_MAX_PROBES = 4 };

/// How many shadow maps it needs. A beam stops at what it hits, even if the lamp casts no shadow on surfaces.
static inline int lamp_shadow_faces(const light *lamp) {
    if (lamp->shadow == SHADOW_NONE && !(lamp->volumetric > 0 && lamp->intensity > 0)) return 0;
    return lamp->kind == LIGHT_SPOT && lamp->outer_angle <= PI / 3 ? 1 : 6;
}

/// A simpler mesh that can stand in for another.
typedef struct stand_in {
    mesh *mesh;
    float error; ///< How far it may lie from the other, in the mesh's units.
} stand_in;

/// One mesh in one place.
typedef struct frame_item {
    mesh *mesh;
    const material *material;
    matrix transform;
    float point_size; ///< In metres. If 0, the mesh's own serves.
    box3 bounds;      ///< Around it, though not tightly.
    uint32_t id;      ///< Of its object.
    bool moves, casts_shadow;
    const stand_in *stand_ins; ///< Ever simpler, and ending with a null mesh. If null, the mesh's own levels serve.
    float random;     ///< 0 to 1, the same from frame to frame. Shifts projected textures, so that copies differ.
    float piece_size; ///< Of one leaf, if the mesh is a crowd.
} frame_item;

typedef enum sprite_shape { SPRITE_GLOW, SPRITE_FLAME, SPRITE_PUFF, SPRITE_HALO } sprite_shape;

/// A soft spot that faces the camera: a particle or an insect.
typedef struct frame_sprite {
    float3 position;
    float size;     ///< Its diameter.
    float3 color;   ///< Radiance if it is additive; otherwise the colour with which it scatters the scene's light.
    float opacity;  ///< At its centre.
    float3 streak;  ///< It is drawn out along this vector.
    float rotation; ///< In radians.
    float variant;  ///< 0 to 1: picks one of the ragged outlines that flames and puffs have.
    sprite_shape shape;
    bool additive;
} frame_sprite;

/// A sound that is playing, for the mixer in src/audio.
typedef struct frame_voice {
    uint64_t id; ///< The same for as long as it lasts.
    const struct sound_clip *clip;
    float3 position;
    float volume, pitch;
    float reach;       ///< The distance within which it is at full volume.
    double start_time; ///< The scene's time at which the clip begins.
    bool loop, spatial;
} frame_voice;

/// A square of 1 m that faces its own +Y.
typedef struct frame_mirror {
    matrix transform;
    mesh *mesh;
    float3 tint;
    uint32_t id;
} frame_mirror;

/// Within its box, what is seen from its position lights surfaces in the environment's place.
typedef struct frame_probe {
    float3 position;
    box3 box;
    float2 roof; ///< How far the box's top falls for each metre from its middle, along X and Z.
    float intensity;
    bool live;  ///< Otherwise it shows only what neither moves nor flickers.
    float dust; ///< The density of haze in the box, which shows the first sun's beams.
} frame_probe;

/// The floor of a vehicle, which shades the ground from all light.
typedef struct frame_underside {
    matrix pose;  ///< It lies in this space's plane y = 0. There is no scale.
    float2 reach; ///< Along X and Z.
} frame_underside;

/// An expanding ring that bends the picture behind it.
typedef struct frame_shock_wave {
    float3 center;
    float radius;
    float strength; ///< It fades from 1 to 0.
} frame_shock_wave;

/// How the character or vehicle that the camera follows is moving.
typedef struct frame_motion {
    float3 velocity; ///< Zero if the camera follows none.
    box3 sharp;      ///< Around it: motion blur leaves this alone.
} frame_motion;

typedef enum background_kind { BACKGROUND_ENVIRONMENT, BACKGROUND_COLOR, BACKGROUND_TRANSPARENT } background_kind;

typedef struct frame_environment {
    image *panorama; ///< Null for light that is the same from everywhere.
    image *backdrop; ///< Null, or a panorama that is shown in the other's place.
    float3 tint;     ///< Multiplies the panorama, or stands for it.
    float rotation;  ///< About +Y, in radians.
    bool lighting;
    background_kind background;
    float3 background_color;
    frame_sky sky;
    float ground_shadow; ///< How dark it is on an unseen floor,
    box3 grounded;       ///< on which this box stands.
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
    float bloom, ambient_occlusion, occlusion_radius;
    float motion_blur, vignette, saturation;
    bool dither;
} frame_post;

typedef struct frame {
    double time;
    uint64_t edition; ///< Differs between scenes, and whenever one is read again.
    uint64_t stock;   ///< While it stays the same, an address stands for the same mesh or picture.
    ARRAY(frame_item) items;
    ARRAY(light) suns, lamps;
    ARRAY(frame_terrain) terrains;
    ARRAY(frame_grass) grasses;
    ARRAY(frame_water) waters;
    ARRAY(frame_mirror) mirrors;
    ARRAY(frame_probe) probes;
    ARRAY(frame_underside) undersides;
    ARRAY(frame_sprite) sprites;
    ARRAY(frame_voice) voices;
    ARRAY(frame_shock_wave) shock_waves;
    frame_motion motion;
    char caption[128]; ///< Lines of text for the picture's corner.
    box3 bounds;       ///< Around all that is solid, and all water but an ocean.
    frame_fog fog;
    bool calm;   ///< Wind, waves and clouds are to be drawn at rest.
    float2 wind; ///< Along X and Z, in m/s.
    frame_environment environment;
    frame_post post;
    bool overflowed; ///< Something was left out for being past the limits above.
} frame;

/// Empties it, keeping its memory.
void frame_clear(frame *contents);
void frame_free(frame *contents);
/// Works out the item's bounds and its random number.
void frame_add_item(frame *contents, frame_item item);
/// `source` is in the space that `transform` leads out of.
void frame_add_light(frame *contents, light source, const matrix *transform);
