#include "render/view_pass.h"

#include "render/beams.h"
#include "render/distortion.h"
#include "render/renderer.h"
#include "render/submit.h"
#include "render/undersides.h"

// With `whole`, forward surfaces are in it too, and empty pixels are cleared: for passes that read it as the scene's
// depth.
static void fill_gbuffer(renderer *engine, const view *seen, view_targets *targets, bool whole) {
    ensure_target(engine, &targets->gbuffer, GPU_RGBA32UI, seen->width, seen->height);
    gpu_begin_pass(engine->gpu, &(gpu_pass){.colors = {&targets->gbuffer},
                                            .depth = &targets->depth,
                                            .clear_colors = whole,
                                            .clear_depth = true});
    submit_unhidden(engine, &targets->list, seen, whole ? STAGE_DEFERRED | STAGE_FORWARD : STAGE_DEFERRED,
                    &targets->depth);
}

static void bind_lighting(renderer *engine, const view *seen, bool occlusion, bool crowd) {
    text_builder *defines = &engine->lighting_defines;
    defines->count = 0;
    text_append(defines, "%s", engine->frame_defines.items);
    define_if(defines, "ORTHOGRAPHIC", seen->orthographic);
    define_if(defines, "AMBIENT_OCCLUSION", occlusion);
    suns_bind(engine, seen);
    define_if(defines, "CROWD_LIGHT", crowd);
    lamps_bind(engine, seen, crowd ? LAMPS_NEAR_PARTS : LAMPS_WHOLE, EVERYWHERE);
    probes_bind(engine, seen);
}

static void draw_water(renderer *engine, const view *seen, view_targets *targets, const gpu_pass *lit) {
    ensure_target(engine, &targets->behind_water, GPU_RGBA32F, seen->width, seen->height);
    gpu_texture_copy(engine->gpu, &targets->radiance, 0, &targets->behind_water, 0,
                     (gpu_area){0, 0, seen->width, seen->height});
    gpu_set_texture(engine->gpu, "u_behind_water", &targets->behind_water, GPU_EXACT);
    gpu_begin_pass(engine->gpu, lit);
    submit_draws(engine, &targets->list, seen, STAGE_WATER, PASS_FORWARD);
}

static void copy_for_glass(renderer *engine, const view *seen, view_targets *targets, const gpu_pass *lit) {
    int levels = 1 + (int)log2f((float)maxi(seen->width, seen->height));
    gpu_texture_ensure(engine->gpu, &targets->behind_glass,
                       (gpu_texture_spec){GPU_RGBA32F, seen->width, seen->height, .levels = levels});
    gpu_texture_copy(engine->gpu, &targets->radiance, 0, &targets->behind_glass, 0,
                     (gpu_area){0, 0, seen->width, seen->height});
    gpu_texture_make_mips(&targets->behind_glass);
    gpu_set_texture(engine->gpu, "u_behind_glass", &targets->behind_glass, (gpu_sampler){.filter = GPU_TRILINEAR});
    gpu_begin_pass(engine->gpu, lit);
}

void draw_view(renderer *engine, const view *seen, view_targets *targets) {
    const frame *contents = engine->frame;
    draw_list *list = &targets->list;
    draw_list_collect(list, contents, seen, ITEMS_ALL);
    reflectors_collect(engine, seen, targets);
    draw_list_sort(list);
    end_timed_pass(engine, "cull");
    ensure_target(engine, &targets->depth, GPU_DEPTH, seen->width, seen->height);
    ensure_target(engine, &targets->radiance, GPU_RGBA32F, seen->width, seen->height);
    bind_view(engine, seen);

    bool occlusion = seen->is_main && contents->post.ambient_occlusion > 0 && engine->quality->occlusion_taps > 0;
    bool crowd = crowd_light_applies(engine), beams = seen->is_main && beams_apply(contents);
    bool needs_depth = occlusion || crowd || beams || distortion_applies(contents) || (list->stages & STAGE_WATER) ||
                       contents->sprites.count > 0 || contents->undersides.count > 0;
    bool deferred = list->stages & STAGE_DEFERRED;
    if (deferred || needs_depth) fill_gbuffer(engine, seen, targets, needs_depth);
    end_timed_pass(engine, "geometry");
    reflections_draw(engine, seen, targets, deferred || needs_depth);
    end_timed_pass(engine, "reflections");
    bind_view(engine, seen);
    if (deferred || needs_depth) gpu_set_texture(engine->gpu, "u_gbuffer", &targets->gbuffer, GPU_EXACT);
    if (occlusion) occlusion_draw(engine, seen);
    end_timed_pass(engine, "occlusion");
    if (crowd) crowd_light_draw(engine, seen, &targets->crowd_light);
    end_timed_pass(engine, "swarm light");

    gpu_pass lit = {.colors = {&targets->radiance}, .depth = &targets->depth, .clear_depth = !deferred && !needs_depth};
    gpu_begin_pass(engine->gpu, &lit);
    lit.clear_depth = false;
    bind_lighting(engine, seen, occlusion, crowd);
    end_timed_pass(engine, "light lists");
    if (deferred)
        draw_screen(engine, SHADER("deferred"), engine->lighting_defines.items,
                    (gpu_pipeline){.depth = GPU_DEPTH_BEHIND});
    end_timed_pass(engine, "lighting");
    submit_draws(engine, list, seen, STAGE_FORWARD, PASS_FORWARD);
    undersides_draw(engine, seen);
    end_timed_pass(engine, "forward");
    // What is not in the G-buffer has no share in the sum of the far parts.
    const unsigned later = STAGE_WATER | STAGE_GLASS | STAGE_BLENDED;
    if (crowd && list->stages & later) lamps_bind(engine, seen, LAMPS_WHOLE, draw_list_bounds(list, later));
    if (list->stages & STAGE_WATER) draw_water(engine, seen, targets, &lit);
    end_timed_pass(engine, "water");
    background_draw(engine, seen);
    ground_shadow_draw(engine, seen);
    end_timed_pass(engine, "background");
    if (list->has_glass) copy_for_glass(engine, seen, targets, &lit);
    submit_draws(engine, list, seen, STAGE_GLASS | STAGE_BLENDED, PASS_FORWARD);
    end_timed_pass(engine, "transparent");
    sprites_draw(engine, seen);
    end_timed_pass(engine, "sprites");
    if (beams) beams_draw(engine, seen, &lit);
    end_timed_pass(engine, "beams");
}

void view_targets_free(view_targets *targets) {
    EACH(inner, targets->nested) {
        view_targets_free(*inner);
        free(*inner);
    }
    free(targets->nested.items);
    free(targets->reflectors.items);
    gpu_texture_free(&targets->gbuffer);
    gpu_texture_free(&targets->depth);
    gpu_texture_free(&targets->radiance);
    gpu_texture_free(&targets->behind_water);
    gpu_texture_free(&targets->behind_glass);
    crowd_light_targets_free(&targets->crowd_light);
    draw_list_free(&targets->list);
}
