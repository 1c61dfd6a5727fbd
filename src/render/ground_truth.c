#include "render/ground_truth.h"

#include "render/draw/culling.h"
#include "render/draw/submit.h"

void ground_truth_draw(const draw_context *context, truth_targets *targets, ocean_cache *oceans, const view *view,
                       bool with_edges) {
    device *device = context->device;
    cull_frame(&targets->list, context->frame, view);
    reflectors_collect(&targets->reflectors, &targets->list, context, oceans, view);
    draw_list_sort(&targets->list);
    target_ensure(device, &targets->normals_and_depths, FORMAT_RGBA32F, view->width, view->height);
    target_ensure(device, &targets->ids, FORMAT_R32UI, view->width, view->height);
    target_ensure(device, &targets->depth, FORMAT_DEPTH, view->width, view->height);
    device_begin_pass(device, &(render_pass){"ground truth",
                                             {&targets->normals_and_depths, &targets->ids},
                                             &targets->depth,
                                             .clear_colors = true,
                                             .clear_depth = true});
    surface_context surfaces = surface_context_for(context, view, PASS_TRUTH);
    submit_stages(&surfaces, &targets->list, STAGE_ALL);
    if (!with_edges) return;
    // The faces' depth is still there, and hides the edges behind them.
    target_ensure(device, &targets->edges, FORMAT_RGBA32F, view->width, view->height);
    device_begin_pass(device, &(render_pass){"wireframe", {&targets->edges}, &targets->depth, .clear_colors = true});
    surfaces.wireframe = true;
    submit_stages(&surfaces, &targets->list, STAGE_ALL);
}

bool ground_truth_read(const truth_targets *targets, float *depths, float3 *normals, report *report) {
    const texture *target = &targets->normals_and_depths;
    const size_t count = (size_t)target->spec.width * target->spec.height;
    float4 *both = try_allocate(count, sizeof *both, report);
    if (!both) return false;
    texture_read(target, both);
    for (size_t i = 0; depths && i < count; i++) depths[i] = both[i].w;
    for (size_t i = 0; normals && i < count; i++) normals[i] = both[i].xyz;
    free(both);
    return true;
}

void truth_targets_free(truth_targets *targets) {
    texture_free(&targets->normals_and_depths);
    texture_free(&targets->ids);
    texture_free(&targets->depth);
    texture_free(&targets->edges);
    draw_list_free(&targets->list);
    free(targets->reflectors.items);
}
