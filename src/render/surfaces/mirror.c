#include "render/surfaces/mirror.h"

#include "render/draw/surface.h"

static bool use_mirror_shader(const surface_context *context, const draw *item) {
    const reflector *sheet = item->surface;
    const mirror_inputs mirror = MIRROR_INPUTS(.tint = sheet->mirror->tint);
    const reflection_inputs reflection = reflection_inputs_of(sheet);
    const view_inputs *view = &context->view_inputs;
    const view_lighting *light = context->lighting;
    device_use_shader(context->draw->device,
                      context->pass == PASS_GBUFFER ? mirror_gbuffer_shader(&mirror, &reflection, view)
                      : context->pass == PASS_HIT   ? mirror_hit_shader(&mirror, &reflection, view)
                      : context->pass == PASS_TRUTH
                          ? mirror_truth_shader(&mirror, &reflection, view)
                          : mirror_forward_shader(&light->environment, &light->lamps, &mirror, &reflection,
                                                  &light->screen_space, &light->suns, view));
    return false;
}

const surface_kind mirror_surface = {use_mirror_shader, .same_for_any_mesh = true};

bool mirror_add_draw(draw_list *list, const reflector *sheet, const view *view) {
    const frame_mirror *mirror = sheet->mirror;
    const box3 bounds = box_transform(mirror->mesh->bounds, &mirror->transform);
    if (!view_sees(view, bounds)) return false;
    draw_list_add(list, view, bounds,
                  (draw){.kind = &mirror_surface,
                         .surface = sheet,
                         .mesh = mirror->mesh,
                         .transform = mirror->transform,
                         .id = mirror->id,
                         .numbers = mirror->numbers,
                         .stage = STAGE_FORWARD});
    return true;
}
