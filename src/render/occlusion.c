#include "render/occlusion.h"

#include "render/renderer.h"

void occlusion_draw(renderer *engine, const view *seen) {
    occlusion_targets *targets = &engine->occlusion;
    const frame_post *post = &engine->frame->post;
    gpu *device = engine->gpu;
    int width = (seen->width + 1) / 2, height = (seen->height + 1) / 2;
    // The scene's size is rounded, so that the radius does not breathe as things move.
    float radius = post->occlusion_radius > 0
                       ? post->occlusion_radius
                       : minf(1, 0.25f * exp2f(roundf(log2f(box_radius(engine->frame->bounds)))));
    GPU_SET(device, "u_occlusion_reach", f2(radius, post->ambient_occlusion));
    text_builder *defines = &engine->scratch_defines;
    defines->count = 0;
    text_append(defines, "#define TAPS %d\n", engine->quality->occlusion_taps);
    define_if(defines, "ORTHOGRAPHIC", seen->orthographic);
    ensure_target(engine, &targets->noisy, GPU_RGBA32F, width, height);
    gpu_begin_pass(device, &(gpu_pass){.colors = {&targets->noisy}});
    draw_screen(engine, SHADER("occlusion"), defines->items, (gpu_pipeline){0});

    ensure_target(engine, &targets->smooth, GPU_RGBA8, width, height);
    gpu_begin_pass(device, &(gpu_pass){.colors = {&targets->smooth}});
    gpu_set_texture(device, "u_source", &targets->noisy, GPU_EXACT);
    GPU_SET(device, "u_source_texel", f2(1.0f / (float)width, 1.0f / (float)height));
    draw_screen(engine, SHADER("occlusion_blur"), "", (gpu_pipeline){0});
    gpu_set_texture(device, "u_occlusion", &targets->smooth, GPU_SMOOTH);
}

void occlusion_targets_free(occlusion_targets *targets) {
    gpu_texture_free(&targets->noisy);
    gpu_texture_free(&targets->smooth);
}
