// The state that the passes share.
#pragma once

#include "render/beams.h"
#include "render/bloom.h"
#include "render/distortion.h"
#include "render/ground_shadow.h"
#include "render/hidden.h"
#include "render/lamp_shadows.h"
#include "render/lamps.h"
#include "render/occlusion.h"
#include "render/overlay.h"
#include "render/picture.h"
#include "render/probes.h"
#include "render/render.h"
#include "render/screen.h"
#include "render/sprites.h"
#include "render/suns.h"
#include "render/surroundings.h"
#include "render/truth.h"
#include "render/uploads.h"
#include "render/water_surface.h"

#define SHADER(name) "src/render/shaders/" name ".glsl"

struct renderer {
    gpu *gpu;
    workers *workers;

    // What is being drawn.
    const frame *frame;
    const quality *quality;
    const view *bound_view;
    bool for_screen;
    bool tables_fit;               ///< The frame's materials may have their maps in tables. See render/picture_sets.h.
    float level_bias;              ///< Sharpens textures when samples are averaged.
    text_builder frame_defines;    ///< Choose the lighting code for the frame's lights,
    text_builder lighting_defines; ///< and with those, for the current view.

    // Caches, each keyed on all that it depends on.
    uploads uploads;
    surroundings surroundings;
    sun_shadows sun_shadows;
    lamp_shadows lamp_shadows;
    ground_shadow ground_shadow;
    probe_set probes;
    water_resources water;
    sprite_resources sprites;

    // Working memory.
    lamp_lists lamps;
    picture_targets picture;
    truth_targets truth;
    screen_targets screen;
    overlay_resources overlay;
    occlusion_targets occlusion;
    bloom_targets bloom;
    depth_tiles depth_tiles;
    beam_targets beams;
    distortion_targets distortion;
    gpu_buffer instances;
    draw_list scratch_list;
    text_builder scratch_defines;

    render_statistics statistics;
    bool timed;
    double pass_start;
};

/// Draws the current frame's shadow maps, for views like `seen`, and chooses its lighting code.
void prepare_light(renderer *engine, const view *seen, float focus);

void define_if(text_builder *defines, const char *name, bool condition);
void ensure_target(renderer *engine, gpu_texture *target, gpu_format format, int width, int height);
/// Runs a shader over the whole of the current pass, at the farthest depth.
void draw_screen(renderer *engine, const char *shader, const char *defines, gpu_pipeline pipeline);
/// Runs a shader that includes lib/area.glsl over the part of the picture that holds a box.
void draw_over_box(renderer *engine, const view *seen, box3 box, const char *shader, const char *defines,
                   gpu_blend blend);
/// How a repeating, mip-mapped picture is sampled at this quality. `shows_levels` if steps between its mip levels would
/// be seen.
gpu_sampler renderer_map_sampler(const renderer *engine, bool shows_levels);
/// If the request is timed, waits for the driver and books the time since the last call under `name`.
void end_timed_pass(renderer *engine, const char *name);
