#include "render/beams.h"

#include "render/renderer.h"

bool beams_apply(const frame *contents) {
    EACH(lamp, contents->lamps)
        if (lamp->volumetric > 0) return true;
    return false;
}

static void draw_beam(renderer *engine, const view *seen, const light *lamp) {
    light_reach reach = lamp_reach(lamp);
    // Without a range, it is followed until it is a thousandth as bright as at 1 m.
    if (isinf(reach.radius)) reach.radius = 32;
    box3 bounds = box_around(reach.center, reach.radius);
    if (!view_sees(seen, bounds)) return;
    lamp_record record = lamp_record_of(engine, lamp, seen->eye);
    record.color = scale3(record.color, lamp->volumetric / (4 * PI));
    GPU_SET(engine->gpu, "u_beam", record);
    GPU_SET(engine->gpu, "u_beam_reach", with_w(sub3(reach.center, seen->eye), reach.radius));
    GPU_SET(engine->gpu, "u_beam_cosine", lamp->kind == LIGHT_SPOT ? cosf(lamp->outer_angle) : -1);
    GPU_SET(engine->gpu, "u_area", view_area_of(seen, bounds));
    text_builder *defines = &engine->scratch_defines;
    defines->count = 0;
    text_append(defines, "#define STEPS %d\n", engine->quality->beam_steps);
    define_if(defines, "ORTHOGRAPHIC", seen->orthographic);
    gpu_program *program = gpu_program_get(engine->gpu, SHADER("beam"), defines->items);
    gpu_draw(engine->gpu, &(gpu_pipeline){program, .blend = GPU_ADD}, &(gpu_geometry){.count = 6});
}

void beams_draw(renderer *engine, const view *seen, const gpu_pass *lit) {
    int step = engine->quality->beam_step;
    ensure_target(engine, &engine->beams, GPU_RGBA32F, (seen->width + step - 1) / step,
                  (seen->height + step - 1) / step);
    gpu_begin_pass(engine->gpu, &(gpu_pass){.colors = {&engine->beams}, .clear_colors = true});
    EACH(lamp, engine->frame->lamps)
        if (lamp->volumetric > 0 && lamp->intensity > 0) draw_beam(engine, seen, lamp);
    gpu_begin_pass(engine->gpu, lit);
    gpu_set_texture(engine->gpu, "u_source", &engine->beams, GPU_SMOOTH);
    draw_screen(engine, SHADER("copy"), "", (gpu_pipeline){.blend = GPU_ADD});
}
