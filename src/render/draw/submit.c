#include "render/draw/submit.h"

enum { TANGENT_STREAM = 2 }; // PASS_TRUTH needs no tangents, so vertex shifts take their place.

wind_inputs wind_inputs_of(const frame *frame) {
    const float strong_breeze = 8, max_strength = 1.5f;
    const double period = 2000 * M_PI; // Of every frequency that is a multiple of 0.1.
    const float speed = length2(frame->wind);
    return WIND_INPUTS(.velocity = scale2(frame->wind, frame->calm ? 0 : 1 / maxf(strong_breeze, speed / max_strength)),
                       .direction = scale2(frame->wind, speed > 0 ? 1 / speed : 0),
                       .time = frame->calm ? 0 : (float)fmod(frame->time, period));
}

surface_context surface_context_for(const draw_context *context, const view *view, surface_pass pass) {
    return (surface_context){context, view, pass, .view_inputs = view_inputs_of(view),
                             .wind = wind_inputs_of(context->frame)};
}

instance_data draw_instance_data(const draw *item, float3 eye) {
    const float4 *columns = item->transform.column;
    instance_data instance;
    for (int i = 0; i < 3; i++)
        instance.vectors[i] = f4(columns[0].at[i], columns[1].at[i], columns[2].at[i], columns[3].at[i] - eye.at[i]);
    instance.vectors[3] = f4((float)item->id, item->mirrored ? -1 : 1, item->random, item->full_pixel);
    return instance;
}

static void submit_batch(const surface_context *context, const draw *item, bool alpha_test, const geometry *geometry) {
    device *device = context->draw->device;
    const bool blends = item->stage == STAGE_BLENDED && context->pass == PASS_FORWARD;
    const bool is_shadow = context->pass == PASS_SHADOW;
    pipeline pipeline = {
        .depth = context->ignores_depth ? DEPTH_IGNORE
                 : blends               ? DEPTH_TEST
                                        : DEPTH_WRITE,
        .blend = blends ? BLEND_OVER : BLEND_REPLACE,
        .cull = item->double_sided || is_shadow ? CULL_NONE : CULL_BACK, // A one-sided wall blocks light both ways.
        .clockwise = item->mirrored != (context->view_inputs.handedness < 0),
        .alpha_test = alpha_test,
        .wireframe = context->wireframe,
        .slope_bias = is_shadow ? 1 : 0,
    };
    if (!is_shadow && item->mesh->topology == MESH_TRIANGLES)
        context->draw->statistics->triangles += geometry->index_count / 3 * geometry->instance_count;
    if (blends && item->double_sided && item->mesh->topology == MESH_TRIANGLES) { // The far side first.
        pipeline.cull = CULL_FRONT;
        device_draw(device, &pipeline, geometry);
        pipeline.cull = CULL_BACK;
    }
    device_draw(device, &pipeline, geometry);
}

void submit_range(const surface_context *context, const draw *first, const draw *end) {
    ARRAY(instance_data) instances = {0};
    bool alpha_test = false;
    for (const draw *item = first, *next = first; item < end; item = next) {
        const bool alone = item->stage == STAGE_BLENDED && item->double_sided;
        instances.count = 0;
        do PUSH(instances, draw_instance_data(next++, context->view->eye));
        while (next < end && !alone && draws_batch(item, next));
        geometry geometry = upload_mesh(context->draw->uploads, item->mesh, item->lod);
        geometry.index_count = draw_index_count(item);
        if (context->motion && context->motion->vertex_shifts)
            geometry.streams[TANGENT_STREAM] = *context->motion->vertex_shifts;
        geometry.instances = instances.items;
        geometry.instance_count = instances.count;
        // The chunks of a terrain and the tiles of a field of grass differ in their vertices alone.
        bool same_shader = item > first && item->kind->same_for_any_mesh && item[-1].kind == item->kind &&
                           item[-1].surface == item->surface;
        if (!same_shader) alpha_test = item->kind->use_shader(context, item);
        submit_batch(context, item, alpha_test, &geometry);
    }
    free(instances.items);
}

void submit_stages(const surface_context *context, const draw_list *list, unsigned stages) {
    if (!(list->stages & stages)) return;
    const draw *first = list->draws.items, *end = first + list->draws.count;
    while (!(first->stage & stages)) first++;
    while (!(end[-1].stage & stages)) end--;
    submit_range(context, first, end);
}
