#include "render/crowd_light.h"

#include "render/renderer.h"

bool crowd_light_applies(const renderer *engine) {
    EACH(lamp, engine->frame->lamps)
        if (lamp->in_swarm) return engine->quality->crowd_light_step > 0;
    return false;
}

void crowd_light_draw(renderer *engine, const view *seen, crowd_light_targets *targets) {
    gpu *device = engine->gpu;
    int step = engine->quality->crowd_light_step;
    view coarse = *seen;
    coarse.width = gpu_steady_size((seen->width + step - 1) / step);
    coarse.height = gpu_steady_size((seen->height + step - 1) / step);
    coarse.high.x = mixf(seen->low.x, seen->high.x, (float)(coarse.width * step) / (float)seen->width);
    coarse.high.y = mixf(seen->low.y, seen->high.y, (float)(coarse.height * step) / (float)seen->height);
    lamps_bind(engine, &coarse, LAMPS_FAR_PARTS, EVERYWHERE);
    ensure_target(engine, &targets->flow, GPU_RGBA32F, coarse.width, coarse.height);
    ensure_target(engine, &targets->hue, GPU_RGBA8, coarse.width, coarse.height);
    gpu_begin_pass(device, &(gpu_pass){.colors = {&targets->flow, &targets->hue}});
    GPU_SET(device, "u_crowd_grid",
            f4((float)step, 1.0f / (float)coarse.width, 1.0f / (float)coarse.height, powf(CROWD_NEAR_SHARE, -4)));
    draw_screen(engine, SHADER("crowd_light"), seen->orthographic ? "#define ORTHOGRAPHIC\n" : "", (gpu_pipeline){0});
    gpu_set_texture(device, "u_crowd_flow", &targets->flow, GPU_EXACT);
    gpu_set_texture(device, "u_crowd_hue", &targets->hue, GPU_SMOOTH);
}

void crowd_light_targets_free(crowd_light_targets *targets) {
    gpu_texture_free(&targets->flow);
    gpu_texture_free(&targets->hue);
}
