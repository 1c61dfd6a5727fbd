#include "render/view_pass.h"

#include "render/renderer.h"
#include "render/submit.h"

static void fill_gbuffer(renderer *engine, const view *seen, view_targets *targets) {
    ensure_target(engine, &targets->gbuffer, GPU_RGBA32UI, seen->width, seen->height);
    gpu_set_texture(engine->gpu, "u_gbuffer", &targets->gbuffer, GPU_EXACT);
    gpu_begin_pass(engine->gpu,
                   &(gpu_pass){.colors = {&targets->gbuffer}, .depth = &targets->depth, .clear_depth = true});
    submit_draws(engine, &targets->list, seen, STAGE_DEFERRED, PASS_GBUFFER);
}

static void bind_lighting(renderer *engine, const view *seen) {
    text_builder *defines = &engine->lighting_defines;
    defines->count = 0;
    text_append(defines, "%s", engine->frame_defines.items);
    define_if(defines, "ORTHOGRAPHIC", seen->orthographic);
    suns_bind(engine, seen);
    lamps_bind(engine, seen);
}

void draw_view(renderer *engine, const view *seen, view_targets *targets) {
    const draw_list *list = &targets->list;
    draw_list_build(&targets->list, engine->frame, seen, ITEMS_ALL);
    ensure_target(engine, &targets->depth, GPU_DEPTH, seen->width, seen->height);
    ensure_target(engine, &targets->radiance, GPU_RGBA32F, seen->width, seen->height);
    bind_view(engine, seen);
    end_timed_pass(engine, "cull");

    bool deferred = list->stages & STAGE_DEFERRED;
    if (deferred) fill_gbuffer(engine, seen, targets);
    end_timed_pass(engine, "geometry");

    gpu_begin_pass(engine->gpu,
                   &(gpu_pass){.colors = {&targets->radiance}, .depth = &targets->depth, .clear_depth = !deferred});
    bind_lighting(engine, seen);
    end_timed_pass(engine, "light lists");
    if (deferred)
        draw_screen(engine, SHADER("deferred"), engine->lighting_defines.items,
                    (gpu_pipeline){.depth = GPU_DEPTH_BEHIND});
    end_timed_pass(engine, "lighting");
    submit_draws(engine, list, seen, STAGE_FORWARD, PASS_FORWARD);
    end_timed_pass(engine, "forward");
    background_draw(engine, seen);
    end_timed_pass(engine, "background");
    submit_draws(engine, list, seen, STAGE_BLENDED, PASS_FORWARD);
    end_timed_pass(engine, "transparent");
}

void view_targets_free(view_targets *targets) {
    gpu_texture_free(&targets->gbuffer);
    gpu_texture_free(&targets->depth);
    gpu_texture_free(&targets->radiance);
    free(targets->list.draws.items);
}
