// The parts of a frame that hold for the whole picture: the environment, the fog and the post-processing.
#pragma once

#include "base/hash.h"
#include "nature/clouds.h"

HASHED_STRUCTS_BEGIN

/// A procedural sky, if `clear` is not null. The environment's tint turns its units into radiance.
typedef struct frame_sky {
    const image *clear; ///< A panorama without the clouds.
    uint64_t key;       ///< Changes whenever that or the clouds do.
    cloud_options clouds;
    float3 toward_sun, sun_radiance, toward_moon, moon_radiance;
    float sun_radius;    ///< In radians.
    float stars;         ///< Their brightness.
    float cloud_shadows; ///< Their strength, from 0 to 1.
    bool changes;        ///< The key may change in every frame.
    bool unused[3];
} frame_sky;

typedef enum background_kind { BACKGROUND_ENVIRONMENT, BACKGROUND_COLOR, BACKGROUND_TRANSPARENT } background_kind;

/// An unseen floor that shows only the soft shadow on it.
typedef struct frame_shadow_catcher {
    float darkness; ///< 0 for none.
    box3 subject;   ///< What stands on it.
} frame_shadow_catcher;

/// What is laid behind the picture after tone mapping.
typedef struct frame_backplate {
    image *photo; ///< In 8 bits. Null for a plain colour.
    float3 color;
    bool given, unused[3];
} frame_backplate;

typedef struct frame_environment {
    image *panorama;           ///< An HDRI, or null for light that is the same from everywhere.
    image *backdrop;           ///< Null, or a panorama that is shown in the other's place.
    frame_backplate backplate; ///< With one, the background is transparent.
    frame_sky sky;
    float3 tint;    ///< Multiplies the panorama, or stands for it.
    float rotation; ///< About +Y, in radians.
    background_kind background;
    float3 background_color;
    frame_shadow_catcher shadow_catcher;
    int bounces; ///< With 0, nothing hides the environment either.
    bool lighting, unused[7];
} frame_environment;

typedef struct frame_fog {
    bool given, unused[3]; ///< A section of the scene file starts with `given`.
    float3 color;          ///< x is NaN where the fog takes its colour from the environment.
    float density, falloff, height, brightness;
} frame_fog;

typedef enum tonemap {
    TONEMAP_NEUTRAL,
    TONEMAP_ACES,
    TONEMAP_AGX,
    TONEMAP_REINHARD,
    TONEMAP_EXPOSURE,
    TONEMAP_NONE
} tonemap;
typedef enum antialias {
    ANTIALIAS_NONE,
    ANTIALIAS_AUTO,
    ANTIALIAS_FXAA,
    ANTIALIAS_SUPERSAMPLE,
    ANTIALIAS_MSAA
} antialias;

typedef struct frame_post {
    bool given, dither, reflections, denoise;
    int samples; ///< For each pixel of a path traced picture.
    float exposure;
    tonemap tonemap;
    antialias antialias;
    float bloom, ambient_occlusion, occlusion_radius, contact_shadows;
    float motion_blur, vignette, saturation;
} frame_post;

HASHED_STRUCTS_END
