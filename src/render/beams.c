#include "render/beams.h"

#include "render/renderer.h"

static bool has_sunbeams(const frame *contents) {
    EACH(probe, contents->probes)
        if (probe->dust > 0) return contents->suns.count > 0;
    return false;
}

bool beams_apply(const frame *contents) {
    EACH(lamp, contents->lamps)
        if (lamp->volumetric > 0) return true;
    return has_sunbeams(contents);
}

static void draw_beam(renderer *engine, const view *seen, const light *lamp) {
    light_reach reach = lamp_reach(lamp);
    // Without a range, it is followed until it is a thousandth as bright as at 1 m.
    if (isinf(reach.radius)) reach.radius = 32;
    box3 bounds = box_around(reach.center, reach.radius);

    lamp_record record = lamp_record_of(engine, lamp, seen->eye);
    record.color = scale3(record.color, lamp->volumetric / (4 * PI));
    GPU_SET(engine->gpu, "u_beam", record);
    GPU_SET(engine->gpu, "u_beam_reach", with_w(sub3(reach.center, seen->eye), reach.radius));
    GPU_SET(engine->gpu, "u_beam_cosine", lamp->kind == LIGHT_SPOT ? cosf(lamp->outer_angle) : -1);

    text_builder *defines = &engine->scratch_defines;
    defines->count = 0;
    text_append(defines, "#define STEPS %d\n", engine->quality->beam_steps);
    define_if(defines, "ORTHOGRAPHIC", seen->orthographic);
    draw_over_box(engine, seen, bounds, SHADER("beam"), defines->items, GPU_ADD);
}

static void draw_sunbeams(renderer *engine, const view *seen, const frame_probe *room) {
    const float3 corners[] = {sub3(room->box.min, seen->eye), sub3(room->box.max, seen->eye)};
    gpu_set(engine->gpu, "u_room", corners, sizeof corners);
    GPU_SET(engine->gpu, "u_dust", room->dust);
    text_builder *defines = &engine->scratch_defines;
    defines->count = 0;
    text_append(defines, "#define STEPS %d\n", engine->quality->sunbeam_steps);
    define_if(defines, "ORTHOGRAPHIC", seen->orthographic);
    suns_define(engine, defines);
    draw_over_box(engine, seen, room->box, SHADER("sunbeam"), defines->items, GPU_ADD);
}

static void begin_beam_pass(renderer *engine, const view *seen, gpu_texture *target) {
    int step = engine->quality->beam_step;
    ensure_target(engine, target, GPU_RGBA32F, (seen->width + step - 1) / step, (seen->height + step - 1) / step);
    gpu_begin_pass(engine->gpu, &(gpu_pass){.colors = {target}, .clear_colors = true});
}

void beams_draw(renderer *engine, const view *seen, const gpu_pass *lit) {
    beam_targets *targets = &engine->beams;
    if (has_sunbeams(engine->frame)) {
        begin_beam_pass(engine, seen, &targets->noisy_sunbeams);
        EACH(probe, engine->frame->probes)
            if (probe->dust > 0) draw_sunbeams(engine, seen, probe);
        begin_beam_pass(engine, seen, &targets->all);
        gpu_set_texture(engine->gpu, "u_source", &targets->noisy_sunbeams, GPU_SMOOTH);
        GPU_SET(engine->gpu, "u_source_texel",
                f2(1.0f / (float)targets->all.spec.width, 1.0f / (float)targets->all.spec.height));
        draw_screen(engine, SHADER("tile_blur"), "", (gpu_pipeline){0});
    } else {
        begin_beam_pass(engine, seen, &targets->all);
    }
    EACH(lamp, engine->frame->lamps)
        if (lamp->volumetric > 0 && lamp->intensity > 0) draw_beam(engine, seen, lamp);
    gpu_begin_pass(engine->gpu, lit);
    gpu_set_texture(engine->gpu, "u_source", &targets->all, GPU_SMOOTH);
    draw_screen(engine, SHADER("copy"), "", (gpu_pipeline){.blend = GPU_ADD});
}

void beam_targets_free(beam_targets *targets) {
    gpu_texture_free(&targets->noisy_sunbeams);
    gpu_texture_free(&targets->all);
}
