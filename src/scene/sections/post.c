#include "scene/sections/post.h"

#include "frame/frame.h"

static const char *const tonemap_names[] = {"neutral", "aces", "agx", "reinhard", "exposure", "none", NULL};

static const char *const antialias_names[] = {"none", "auto", "fxaa", "supersample", "msaa", NULL};

static const property post_rows[] = {
    FLOAT(frame_post, exposure, .initial = {1}, .help = "Multiplies the light before tone mapping"),
    CHOICE(frame_post, tonemap, .choices = tonemap_names,
           .help = "The tone mapping operator, from HDR to screen colour"),
    CHOICE(frame_post, antialias, .choices = antialias_names, .initial = {ANTIALIAS_AUTO}, .when_true = ANTIALIAS_AUTO,
           .help = "`auto` is none at `low`, `fxaa` at `medium` and two frames of `msaa` at `high`"),
    FLOAT(frame_post, ambient_occlusion, .max = 4, .when_true = 1,
          .help = "Strength of SSAO, which shuts the environment's light out of corners and creases"),
    FLOAT(frame_post, occlusion_radius, .unit = "m", .help = "The SSAO radius; 0 suits it to the scene"),
    FLOAT(frame_post, contact_shadows, .when_true = 0.25f, .unit = "m",
          .help = "The length of screen-space shadows from the first sun, for what is too small for its shadow map"),
    BOOL(frame_post, reflections, .help = "Screen-space reflections (SSR): glossy surfaces reflect what is near them"),
    FLOAT(frame_post, bloom, .max = 1, .when_true = 0.05f,
          .help = "The fraction of all light that is spread into a glow"),
    FLOAT(frame_post, motion_blur, .max = 4, .when_true = 0.5f,
          .help = "Blurs the picture with the speed of what the camera follows: the shutter's time, in thirtieths of "
                  "a second"),
    FLOAT(frame_post, vignette, .max = 1, .when_true = 0.3f, .help = "Darkens the corners"),
    FLOAT(frame_post, saturation, .initial = {1}, .max = 4, .help = "Multiplies the saturation of colours; 0 is grey"),
    BOOL(frame_post, dither, .help = "Hides banding of 8-bit colour in smooth gradients, at the cost of larger files"),
    INT(frame_post, samples, .initial = {32}, .min = 16, .max = 65536,
        .help = "The fewest paths for each pixel at the quality `photo`. Where noise is left, it takes more"),
    BOOL(frame_post, denoise, .initial = {true}, .help = "At `photo`: filters out the noise that those leave"),
};

const property_table post_table = {ROWS(frame_post, post_rows)};

static const property fog_rows[] = {
    FLOAT(frame_fog, density, .initial = {0.01f}, .max = 1e6f, .unit = "1/m",
          .help = "The density at `height`. What is 1 / density away keeps 37% of its light"),
    FLOAT(frame_fog, falloff, .max = 100, .unit = "1/m",
          .help = "How fast it thins upward; 0 is the same at any height"),
    FLOAT(frame_fog, height, SIGNED, .unit = "m", .help = "The height at which it has that density"),
    COLOR(frame_fog, color, .initial = {UNSET}, .absent = "the environment's, in the direction of view",
          .help = "The fog's colour"),
    FLOAT(frame_fog, brightness, .initial = {1}, .help = "Multiplies its colour"),
};

const property_table fog_table = {ROWS(frame_fog, fog_rows), .shorthand = true};
