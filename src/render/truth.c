#include "render/truth.h"

#include "render/renderer.h"
#include "render/submit.h"

// Either output may be null.
static bool read_floats(renderer *engine, float *depths, float3 *normals, report *out) {
    const gpu_texture *target = &engine->truth.normal_and_depth;
    size_t count = (size_t)target->spec.width * target->spec.height;
    float4 *both = try_allocate(count, sizeof *both, out);
    if (!both) return false;
    gpu_texture_read(engine->gpu, target, both);
    for (size_t i = 0; depths && i < count; i++) depths[i] = both[i].w;
    for (size_t i = 0; normals && i < count; i++) normals[i] = both[i].xyz;
    free(both);
    return true;
}

bool renderer_read_truth(renderer *engine, float *depths, float3 *normals, report *out) {
    gpu_enter(engine->gpu);
    bool ok = read_floats(engine, depths, normals, out) && gpu_check(engine->gpu, out);
    gpu_leave(engine->gpu);
    return ok;
}

void truth_fill(renderer *engine, const view *seen) {
    truth_targets *targets = &engine->truth;
    ensure_target(engine, &targets->normal_and_depth, GPU_RGBA32F, seen->width, seen->height);
    ensure_target(engine, &targets->id, GPU_R32UI, seen->width, seen->height);
    ensure_target(engine, &targets->view.depth, GPU_DEPTH, seen->width, seen->height);
    draw_list_collect(&targets->view.list, engine->frame, seen, ITEMS_ALL);
    reflectors_collect(engine, seen, &targets->view);
    draw_list_sort(&targets->view.list);
    gpu_begin_pass(engine->gpu, &(gpu_pass){.colors = {&targets->normal_and_depth, &targets->id},
                                            .depth = &targets->view.depth,
                                            .clear_colors = true,
                                            .clear_depth = true});
    bind_view(engine, seen);
    submit_draws(engine, &targets->view.list, seen, STAGE_ALL, PASS_TRUTH);
}

bool truth_draw(renderer *engine, const view *seen, render_channel channel, void *pixels, report *out) {
    truth_fill(engine, seen);
    if (!gpu_check(engine->gpu, out)) return false;
    if (channel == CHANNEL_DEPTH) return read_floats(engine, pixels, NULL, out);
    if (channel == CHANNEL_NORMAL) return read_floats(engine, NULL, pixels, out);
    gpu_texture_read(engine->gpu, &engine->truth.id, pixels);
    return true;
}

void truth_targets_free(truth_targets *targets) {
    gpu_texture_free(&targets->normal_and_depth);
    gpu_texture_free(&targets->id);
    view_targets_free(&targets->view);
}
