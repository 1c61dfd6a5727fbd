#include "render/view_pass.h"

#include "render/draw/culling.h"
#include "render/draw/submit.h"
#include "render/environment/background.h"
#include "render/lights/deferred.h"
#include "render/post/distortion.h"
#include "render/post/msaa.h"
#include "render/shadows/box_occluders.h"

enum { MAX_REFLECTIONS = 8 };

/// What a view's steps share.
typedef struct view_job {
    const view_context *context;
    const view *view;
    view_targets *targets;
    ssao_settings ssao;
    bool has_bounces, has_ssr, has_swarm_light, has_volumetric_light;
    bool has_gbuffer;
} view_job;

void shadows_update(const view_context *context, const view *view, float focus) {
    sun_shadows_update(&context->draw, &context->caches->sun_shadows, view, focus);
    lamp_shadows_update(&context->draw, &context->caches->lamp_shadows, view);
}

gbuffer_inputs view_gbuffer(const view_targets *targets) {
    const texture *gbuffer = targets->readable_gbuffer;
    return GBUFFER_INPUTS(.size = f2((float)gbuffer->spec.width, (float)gbuffer->spec.height),
                          .texels = sampled(gbuffer, SAMPLER_NEAREST));
}

bool frame_has_strokes(const frame *frame) {
    EACH(item, frame->items)
        if (item->mesh->topology != MESH_TRIANGLES) return true;
    return false;
}

// Passes that read the G-buffer as the scene's depth need the forward surfaces in it too, and its empty pixels cleared.
static bool needs_scene_depth(const view_job *job) {
    const frame *frame = job->context->draw.frame;
    return ssao_applies(job->ssao) || job->has_bounces || job->has_ssr || job->has_swarm_light ||
           job->has_volumetric_light || (job->view->is_main && distortion_applies(frame)) ||
           (job->targets->list.stages & STAGE_WATER) || frame->sprites.count > 0 || frame->box_occluders.count > 0;
}

// The CPU device shades only what shows, so lighting it at once saves the G-buffer's round trip through memory.
static bool gains_from_gbuffer(const view_job *job) {
    const view_targets *targets = job->targets;
    if (!(targets->list.stages & STAGE_DEFERRED)) return false;
    if (!device_describe(job->context->draw.device)->shares_memory || job->view->samples > 1) return true;
    bool any = targets->reflectors.count > 0; // Its depth culls their reflections.
    EACH(item, targets->list.draws) any |= item->kind->needs_gbuffer;
    return any;
}

static void ensure_target(const view_job *job, texture *target, texture_format format) {
    const view *view = job->view;
    texture_ensure(job->context->draw.device, target,
                   (texture_spec){format, view->width, view->height, .usage = USAGE_TARGET, .samples = view->samples});
}

// Returns whether there is anything for a G-buffer to do.
static bool draw_gbuffer(const view_job *job, const surface_context *surfaces) {
    device *device = job->context->draw.device;
    view_targets *targets = job->targets;
    const bool is_traced = job->context->traced;
    const bool whole = needs_scene_depth(job) || (is_traced && frame_has_strokes(job->context->draw.frame));
    targets->readable_gbuffer = &targets->gbuffer_copy; // Nothing reads it, if there is none.
    if (!whole && (is_traced || !gains_from_gbuffer(job))) return false;
    ensure_target(job, &targets->gbuffer, FORMAT_RGBA32UI);
    device_begin_pass(device, &(render_pass){"G-buffer",
                                             {&targets->gbuffer},
                                             &targets->depth,
                                             .clear_colors = whole || job->view->samples > 1,
                                             .clear_depth = true});
    submit_unoccluded(surfaces, &targets->list, whole ? STAGE_DEFERRED | STAGE_FORWARD : STAGE_DEFERRED,
                      &targets->depth, &targets->depth_tiles);
    targets->readable_gbuffer = texture_single_sampled(&targets->gbuffer, &targets->gbuffer_copy);
    return true;
}

static void draw_reflections(const view_job *job, const surface_context *surfaces) {
    view_targets *targets = job->targets;
    bool any = false;
    EACH(sheet, targets->reflectors) any |= sheet->area.min.x < sheet->area.max.x;
    const bool culls =
        any && job->has_gbuffer && occlusion_cull(surfaces, &targets->list, &targets->depth, &targets->depth_tiles);
    view_context untimed = *job->context;
    untimed.timer = NULL;
    size_t count = 0;
    EACH(sheet, targets->reflectors) {
        if (culls) reflector_cull(sheet, job->view, &targets->depth_tiles);
        view reflected;
        if (count == MAX_REFLECTIONS || !reflected_view(sheet, job->view, untimed.draw.quality, &reflected)) continue;
        if (targets->reflections.count == count) PUSH(targets->reflections, NEW(view_targets));
        sheet->picture = view_draw(&untimed, &reflected, targets->reflections.items[count++]);
    }
}

static screen_space_inputs screen_space_of(const texture *ssao, swarm_light swarm, const bounce_targets *bounce) {
    return SCREEN_SPACE_INPUTS(.swarm_blocks_per_pixel = swarm.vectors ? 1 / (float)swarm.block_size : 0,
                               .bounce_block_size = bounce ? (float)bounce->block_size : 0,
                               .swarm_texel = swarm.vectors ? texel_uv_size(swarm.vectors) : f2(0, 0),
                               .bounce_texel = bounce ? texel_uv_size(&bounce->light) : f2(0, 0),
                               .ssao = sampled(ssao, SAMPLER_BILINEAR),
                               .swarm_vectors = sampled(swarm.vectors, SAMPLER_NEAREST),
                               .swarm_hues = sampled(swarm.hues, SAMPLER_BILINEAR),
                               .bounce_light = sampled(bounce ? &bounce->light : NULL, SAMPLER_BILINEAR),
                               .flat_blocks = sampled(bounce ? &bounce->flat_blocks : NULL, SAMPLER_NEAREST),
                               .bounce_samples = sampled(bounce ? &bounce->samples : NULL, SAMPLER_NEAREST));
}

static lamps_inputs list_lamps(const view_job *job, lamp_selection selection, box3 lit) {
    const view_context *context = job->context;
    return lamps_list(context->draw.device, &job->targets->lamps, context->draw.frame, &context->caches->lamp_shadows,
                      job->view, selection, lit);
}

static view_lighting prepare_lighting(const view_job *job, const view_inputs *eye) {
    const view_context *context = job->context;
    const draw_context *draw = &context->draw;
    const scene_caches *caches = context->caches;
    const gbuffer_inputs gbuffer = view_gbuffer(job->targets);
    const texture *ssao =
        ssao_applies(job->ssao) ? ssao_draw(draw->device, &job->targets->ssao, eye, &gbuffer, job->ssao) : NULL;
    pass_timer_lap(context->timer, "occlusion");
    swarm_light swarm = {0};
    if (job->has_swarm_light)
        swarm = swarm_light_draw(draw->device, &job->targets->swarm_light, draw->frame, &caches->lamp_shadows,
                                 job->view, &gbuffer, draw->quality->swarm_light_step);
    pass_timer_lap(context->timer, "swarm light");
    const environment_inputs environment =
        environment_inputs_of(&caches->ibl, draw->frame, job->view, context->probe_stage);
    const bounce_targets *bounce =
        job->has_bounces ? bounce_pass_draw(draw->device, &job->targets->bounce, &environment, eye, &gbuffer) : NULL;
    if (bounce) pass_timer_lap(context->timer, "bounced light");
    return (view_lighting){
        .environment = environment,
        .suns = suns_inputs_of(&caches->sun_shadows, &caches->ibl.sky, draw->frame, draw->quality, job->view),
        .lamps = list_lamps(job, job->has_swarm_light ? LAMPS_NEAR_PARTS : LAMPS_WHOLE, EVERYWHERE),
        .screen_space = screen_space_of(ssao, swarm, bounce),
        .gbuffer = gbuffer};
}

static void begin_lit_pass(const view_job *job, const char *label, bool clear_depth) {
    device_begin_pass(
        job->context->draw.device,
        &(render_pass){label, {&job->targets->radiance}, &job->targets->depth, .clear_depth = clear_depth});
}

static void draw_opaque(const view_job *job, const surface_context *surfaces) {
    const draw_context *draw = &job->context->draw;
    const view_lighting *light = surfaces->lighting;
    view_targets *targets = job->targets;
    begin_lit_pass(job, "opaque", !job->has_gbuffer);
    if (targets->list.stages & STAGE_DEFERRED && job->has_gbuffer)
        deferred_draw(surfaces, &targets->gbuffer);
    else if (targets->list.stages & STAGE_DEFERRED)
        submit_unoccluded(surfaces, &targets->list, STAGE_DEFERRED, &targets->depth, &targets->depth_tiles);
    pass_timer_lap(job->context->timer, "lighting");
    submit_stages(surfaces, &targets->list, STAGE_FORWARD);
    box_occluders_draw(draw->device, draw->frame, job->view, &light->environment, &light->gbuffer);
    pass_timer_lap(job->context->timer, "forward");
}

static void add_screen_space_reflections(const view_job *job, const surface_context *surfaces) {
    const texture *reflections = ssr_trace(surfaces, &job->targets->ssr, &job->targets->radiance);
    begin_lit_pass(job, "SSR", false);
    ssr_apply(surfaces, reflections);
    pass_timer_lap(job->context->timer, "SSR");
}

// Refraction reads the picture so far. With mips, rough glass can blur it.
static const texture *copy_radiance(const view_job *job, texture *copy, bool with_mips) {
    const texture *radiance = &job->targets->radiance;
    texture_spec spec = radiance->spec;
    spec.samples = 0;
    if (with_mips) spec.mips = 1 + (int)log2f((float)maxi(spec.width, spec.height));
    texture_ensure(job->context->draw.device, copy, spec);
    texture_copy(radiance, copy, 0,
                 with_mips ? whole_texture(radiance) : refracted_area(job->context->draw.frame, job->view));
    if (with_mips) texture_make_mips(copy);
    begin_lit_pass(job, with_mips ? "glass" : "water", false);
    return copy;
}

// What is not in the G-buffer gets no SSAO, and has no part in the sum of a swarm's far light.
static void draw_transparent(const view_job *job, const surface_context *surfaces, view_lighting *light) {
    const view_context *context = job->context;
    view_targets *targets = job->targets;
    const draw_list *list = &targets->list;
    const unsigned stages = STAGE_WATER | STAGE_GLASS | STAGE_BLENDED;
    light->screen_space = screen_space_of(NULL, (swarm_light){0}, job->has_bounces ? &targets->bounce : NULL);
    if (job->has_swarm_light && list->stages & stages)
        light->lamps = list_lamps(job, LAMPS_WHOLE, draw_list_bounds(list, stages));
    const bool is_submerged = job->view->submerged_in; // The sky then shows through the water.
    if (is_submerged) background_draw(surfaces, &context->caches->ibl.sky);
    if (list->stages & STAGE_WATER) light->scene_behind = copy_radiance(job, &targets->behind_water, false);
    submit_stages(surfaces, list, STAGE_WATER);
    pass_timer_lap(context->timer, "water");
    if (!is_submerged) background_draw(surfaces, &context->caches->ibl.sky);
    if (job->view->is_main)
        shadow_catcher_draw(context->draw.device, &context->caches->shadow_catcher, &surfaces->view_inputs);
    pass_timer_lap(context->timer, "background");
    if (list->has_glass) light->scene_behind = copy_radiance(job, &targets->behind_glass, true);
    submit_stages(surfaces, list, STAGE_GLASS | STAGE_BLENDED);
    pass_timer_lap(context->timer, "transparent");
    sprites_draw(surfaces, &context->caches->sprites, context->caches->ibl.ambient);
    pass_timer_lap(context->timer, "sprites");
}

static void draw_round_traced(const view_job *job, const surface_context *surfaces) {
    const view_context *context = job->context;
    device *device = context->draw.device;
    device_begin_pass(device, &(render_pass){"traced", .colors = {&job->targets->radiance}});
    background_draw(surfaces, &context->caches->ibl.sky);
    const stretch_inputs traced = STRETCH_INPUTS(.target_texel = surfaces->view_inputs.texel, .blurs = false,
                                                 .source = sampled(context->traced, SAMPLER_NEAREST));
    device_draw_fullscreen(device, stretch_shader(&traced), (pipeline){.blend = BLEND_OVER});
    begin_lit_pass(job, "points and lines", !job->has_gbuffer);
    EACH(item, job->targets->list.draws)
        if (item->mesh->topology != MESH_TRIANGLES) submit_range(surfaces, item, item + 1);
    sprites_draw(surfaces, &context->caches->sprites, context->caches->ibl.ambient);
    pass_timer_lap(context->timer, "sprites");
}

static void add_volumetric_light(const view_job *job, const surface_context *surfaces) {
    const view_context *context = job->context;
    const texture *scattered = volumetric_light_draw(surfaces, &job->targets->volumetric_light,
                                                     &context->caches->lamp_shadows, context->hdr_format);
    const stretch_inputs stretch = STRETCH_INPUTS(.target_texel = surfaces->view_inputs.texel, .blurs = false,
                                                  .source = sampled(scattered, SAMPLER_BILINEAR));
    begin_lit_pass(job, "volumetric light", false);
    device_draw_fullscreen(context->draw.device, stretch_shader(&stretch), (pipeline){.blend = BLEND_ADD});
}

const texture *view_draw(const view_context *context, const view *view, view_targets *targets) {
    const draw_context *draw = &context->draw;
    view_job job = {context,
                    view,
                    targets,
                    ssao_settings_of(draw->frame, view->is_main ? draw->quality->ssao_taps : 0),
                    .has_bounces = context->caches->ibl.volume.is_on,
                    .has_ssr = view->is_main && !view->submerged_in && draw->frame->post.reflections &&
                               draw->quality->ssr_steps > 0,
                    .has_swarm_light = swarm_light_applies(draw->frame, draw->quality),
                    .has_volumetric_light = view->is_main && volumetric_light_applies(draw->frame, view)};
    cull_frame(&targets->list, draw->frame, view);
    reflectors_collect(&targets->reflectors, &targets->list, draw, &context->caches->oceans, view);
    draw_list_sort(&targets->list);
    pass_timer_lap(context->timer, "cull");

    ensure_target(&job, &targets->depth, FORMAT_DEPTH);
    ensure_target(&job, &targets->radiance, context->hdr_format);
    surface_context surfaces = surface_context_for(draw, view, PASS_GBUFFER);
    job.has_gbuffer = draw_gbuffer(&job, &surfaces);
    pass_timer_lap(context->timer, "geometry");
    if (!context->traced) draw_reflections(&job, &surfaces);
    pass_timer_lap(context->timer, "reflections");

    view_lighting light = prepare_lighting(&job, &surfaces.view_inputs);
    pass_timer_lap(context->timer, "light lists");
    surfaces.pass = PASS_FORWARD;
    surfaces.lighting = &light;
    if (context->traced) {
        draw_round_traced(&job, &surfaces);
    } else {
        draw_opaque(&job, &surfaces);
        if (job.has_ssr) add_screen_space_reflections(&job, &surfaces);
        draw_transparent(&job, &surfaces, &light);
    }
    if (job.has_volumetric_light) add_volumetric_light(&job, &surfaces);
    pass_timer_lap(context->timer, "beams");
    if (view->samples <= 1) return &targets->radiance;
    const texture *resolved =
        msaa_resolve(draw->device, &targets->radiance, &targets->resolved, view->resolve_exposure);
    pass_timer_lap(context->timer, "anti-aliasing");
    return resolved;
}

void view_targets_free(view_targets *targets) {
    EACH(inner, targets->reflections) {
        view_targets_free(*inner);
        free(*inner);
    }
    free(targets->reflections.items);
    free(targets->reflectors.items);
    texture_free(&targets->gbuffer);
    texture_free(&targets->gbuffer_copy);
    texture_free(&targets->depth);
    texture_free(&targets->radiance);
    texture_free(&targets->resolved);
    texture_free(&targets->behind_water);
    texture_free(&targets->behind_glass);
    draw_list_free(&targets->list);
    depth_tiles_free(&targets->depth_tiles);
    lamp_lists_free(&targets->lamps);
    bounce_targets_free(&targets->bounce);
    ssao_targets_free(&targets->ssao);
    ssr_targets_free(&targets->ssr);
    swarm_light_targets_free(&targets->swarm_light);
    volumetric_targets_free(&targets->volumetric_light);
}

void scene_caches_free(scene_caches *caches) {
    ibl_free(&caches->ibl);
    sun_shadows_free(&caches->sun_shadows);
    texture_free(&caches->lamp_shadows.maps);
    shadow_catcher_free(&caches->shadow_catcher);
    ocean_cache_free(&caches->oceans);
    sprite_resources_free(&caches->sprites);
}
