#include "render/environment/probe_prefilter.h"

#include "image/ibl/layout.h"
#include "render/shaders.h"

#include <assert.h>

matrix probe_face_pose(float3 position, int face) {
    static const float3 forwards[] = {{{-1, 0, 0}}, {{1, 0, 0}}, {{0, 1, 0}}, {{0, -1, 0}}, {{0, 0, 1}}, {{0, 0, -1}}};
    const float3 forward = forwards[face];
    return matrix_look_along(position, forward, forward.y != 0 ? f3(0, 0, -forward.y) : f3(0, 1, 0));
}

void probe_face_store(device *device, texture *faces, int face, const texture *radiance) {
    const int size = radiance->spec.width;
    assert(size > 1 && (size & (size - 1)) == 0); // So that no texel of a mip spans two faces.
    texture_ensure(device, faces, (texture_spec){FORMAT_RGBA32F, CUBE_FACES * size, size, .mips = ilogb(size)});
    const face_inputs inputs =
        FACE_INPUTS(.left = face * size, .size = (float)size, .radiance = sampled(radiance, SAMPLER_NEAREST));
    device_begin_pass(device, &(render_pass){"probe face", {faces}, .viewport = {face * size, 0, size, size}});
    device_draw_fullscreen(device, probe_face_shader(&inputs), (pipeline){0});
}

void probe_prefilter(device *device, const texture *faces, const texture *atlases, int layer) {
    static const int sample_counts[IBL_LEVELS] = {0, 16, 32, 64, 64, 64, 64, 64}; // The first level is a mirror's.
    texture_make_mips(faces);
    // A bilinear fetch at a level's edge reads the texel beyond it with a weight of 0, so that must not be NaN.
    const rectangle rough_levels = {0, IBL_ATLAS_WIDTH, IBL_ATLAS_WIDTH, IBL_ATLAS_HEIGHT - IBL_ATLAS_WIDTH};
    render_pass pass = {"probe prefilter", {atlases}, .layer = layer, .viewport = rough_levels, .clear_colors = true};
    device_begin_pass(device, &pass);
    pass.clear_colors = false;
    for (int level = 0; level < IBL_LEVELS; level++) {
        const ibl_level_place place = ibl_level_places[level];
        const prefilter_inputs inputs =
            PREFILTER_INPUTS(.corner = f2((float)place.left, (float)place.top), .side = (float)place.side,
                             .alpha = square((float)level / (IBL_LEVELS - 1)), .sample_count = sample_counts[level],
                             .face_size = (float)faces->spec.height,
                             .faces = sampled(faces, (sampler){.filter = FILTER_BILINEAR_MIP}));
        pass.viewport = (rectangle){place.left, place.top, place.side, place.side};
        device_begin_pass(device, &pass);
        device_draw_fullscreen(device, probe_prefilter_shader(&inputs), (pipeline){0});
    }
}
