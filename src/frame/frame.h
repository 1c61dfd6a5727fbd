// Everything there is to draw at one moment, in world space. It is all that the renderer knows of a scene.
//
// Caches key on the hashes here. A struct with no function of its own is hashed whole, with HASH_VALUE.
#pragma once

#include "frame/environment.h"
#include "frame/landscape.h"
#include "mesh/mesh.h"
#include "model/camera.h"
#include "model/light.h"
#include "model/material.h"

enum { FRAME_MAX_ITEMS = 1 << 21, FRAME_MAX_LIGHTS = 1 << 15, FRAME_MAX_SUNS = 4 };
enum { FRAME_MAX_TEXTS = 4096, FRAME_TEXT_REFERENCE_HEIGHT = 720 };
/// A frame may hold more, but no more are drawn.
enum { FRAME_MAX_SHADOW_FACES = 192, FRAME_MAX_PROBES = 4 };

/// How many shadow maps it needs. Volumetric light stops at what it hits, even if the lamp casts no shadow on surfaces.
static inline int lamp_shadow_faces(const light *lamp) {
    if (lamp->shadow == SHADOW_NONE && !(lamp->volumetric > 0 && lamp->intensity > 0)) return 0;
    return lamp->kind == LIGHT_SPOT && lamp->outer_angle <= PI / 3 ? 1 : 6;
}

/// A simpler mesh that is drawn for another from afar.
typedef struct lod_mesh {
    mesh *mesh;
    float error; ///< How far it may lie from the other, in the mesh's units.
} lod_mesh;

HASHED_STRUCTS_BEGIN

/// One mesh in one place.
typedef struct frame_item {
    mesh *mesh;
    const lod_mesh *lod_meshes; ///< Ever simpler, and ending with a null mesh. If null, the mesh's own LODs serve.
    matrix transform;
    box3 bounds;          ///< Around it, though not tightly.
    float point_size;     ///< In metres. If 0, the mesh's own serves.
    float leaf_size;      ///< Of one leaf, if the mesh is foliage.
    float random;         ///< 0 to 1, the same from frame to frame. Shifts projected textures, so that copies differ.
    uint32_t id;          ///< Of its object.
    mask_numbers numbers; ///< An object gives only `part`, counted within its model. The scene does the rest.
    uint32_t piece;       ///< Its place among its part's items.
    bool moves, casts_shadow;
    bool skips_lod, unused; ///< Its mesh would take longer to simplify than to draw in full.
    const material *material;
} frame_item;

/// Of all but its material.
static inline uint64_t item_shape_hash(uint64_t hash, const frame_item *item) {
    return hash_mix(HASH_BEFORE(hash, item, material), item->mesh->revision);
}

typedef enum sprite_shape { SPRITE_GLOW, SPRITE_FLAME, SPRITE_PUFF, SPRITE_HALO } sprite_shape;

/// A soft spot that faces the camera: a particle or an insect.
typedef struct frame_sprite {
    float3 position;
    float size;     ///< Its diameter.
    float3 color;   ///< Radiance if it is additive; otherwise the colour with which it scatters the scene's light.
    float opacity;  ///< At its centre.
    float3 stretch; ///< It is drawn out along this vector.
    float rotation; ///< In radians.
    float variant;  ///< 0 to 1: picks one of the ragged outlines that flames and puffs have.
    sprite_shape shape;
    bool additive, unused[3];
} frame_sprite;

/// A square of 1 m that faces its own +Y.
typedef struct frame_mirror {
    matrix transform;
    mesh *mesh;
    float3 tint;
    uint32_t id;
    mask_numbers numbers;
} frame_mirror;

/// Within its box, what is seen from its position lights surfaces in the environment's place.
typedef struct frame_probe {
    float3 position;
    box3 box;
    float2 roof; ///< How far the box's top falls for each metre from its middle, along X and Z.
    float intensity;
    float dust; ///< The density of haze in the box, which shows the first sun's volumetric light.
    bool live;  ///< Otherwise it shows only what neither moves nor flickers.
    bool unused[3];
} frame_probe;

/// A box that hides the sky from the ground just below it, where SSAO cannot see that anything does.
typedef struct frame_box_occluder {
    matrix pose;      ///< Its bottom lies in this space's plane y = 0. There is no scale.
    float2 half_size; ///< Along X and Z.
} frame_box_occluder;

/// An expanding ring that bends the picture behind it.
typedef struct frame_shock_wave {
    float3 center;
    float radius;
    float strength; ///< It fades from 1 to 0.
} frame_shock_wave;

/// How the camera is moving, for motion blur.
typedef struct frame_motion {
    float3 velocity;
    box3 sharp; ///< Around what moves with it.
} frame_motion;

/// Text that is laid over the picture. Points within the picture or the text run from (0, 0), top left, to (1, 1).
typedef struct frame_text {
    uint64_t key;    ///< Stands for `glyphs` in hashes.
    float2 extent;   ///< Of the lines' box, in ems.
    float ascent;    ///< From the first baseline to the top of that box, in ems.
    float size;      ///< An em, in pixels of a picture FRAME_TEXT_REFERENCE_HEIGHT high.
    float2 anchor;   ///< The point of the text that is placed.
    float2 place;    ///< Where in the picture.
    float2 offset;   ///< From there, in the pixels of `size`.
    float3 position; ///< A label's `place` is where this point is seen.
    float3 color;
    float opacity, card_opacity;
    bool is_label, unused[7];
    mesh *glyphs; ///< Flat, in ems from the start of the first baseline.
} frame_text;

HASHED_STRUCTS_END

/// A sound that is playing, for the mixer in src/audio.
typedef struct frame_voice {
    uint64_t id; ///< The same for as long as it lasts.
    const struct sound_clip *clip;
    float3 position;
    float volume, pitch;
    float radius;      ///< The distance within which it is at full volume.
    double start_time; ///< The scene's time at which the clip begins.
    bool loop, spatial;
} frame_voice;

typedef struct frame {
    double time;
    uint64_t revision;   ///< Differs between scenes, and whenever one is read again.
    uint64_t generation; ///< While it stays the same, an address stands for the same mesh or image.
    ARRAY(frame_item) items;
    ARRAY(light) suns, lamps;
    ARRAY(frame_terrain) terrains;
    ARRAY(frame_grass) grasses;
    ARRAY(frame_water) waters;
    ARRAY(frame_mirror) mirrors;
    ARRAY(frame_probe) probes;
    ARRAY(frame_box_occluder) box_occluders;
    ARRAY(frame_sprite) sprites;
    ARRAY(frame_voice) voices;
    ARRAY(frame_shock_wave) shock_waves;
    ARRAY(frame_text) texts;
    frame_motion motion;
    box3 bounds; ///< Around all that is solid, and all water but an ocean.
    frame_fog fog;
    bool calm;   ///< Wind, waves and clouds are to be drawn at rest.
    float2 wind; ///< Along X and Z, in m/s.
    frame_environment environment;
    frame_post post;
    bool overflowed; ///< Something was left out for being past the limits above.
} frame;

/// Empties it, keeping its memory.
void frame_clear(frame *frame);
void frame_free(frame *frame);
/// Works out the item's bounds, its random number and `skips_lod`.
void frame_add_item(frame *frame, frame_item item);
/// `source` is in the space that `transform` leads out of.
void frame_add_light(frame *frame, light source, const matrix *transform);
/// The glow round a light, if it has one, at a position in the world. frame_add_light adds it too.
void frame_add_halo(frame *frame, const light *source, float3 position);
void frame_add_text(frame *frame, frame_text text);
/// Over the posed vertices.
box3 frame_exact_bounds(const frame *frame);
/// The same without the stray points of clouds.
box3 frame_bulk_bounds(const frame *frame);
/// Of all that can be seen, but for the time.
uint64_t frame_hash(const frame *frame);
/// Whether its shaders move anything by the clock alone.
bool frame_depends_on_time(const frame *frame);
