#include "render/screen.h"

#include "render/caption.h"
#include "render/renderer.h"
#include "render/submit.h"

#include <string.h>

static void keep(renderer *engine, const gpu_texture *source, const char *look, bool edges) {
    screen_targets *targets = &engine->screen;
    ensure_target(engine, &targets->kept, GPU_RGBA8, source->spec.width, source->spec.height);
    gpu_begin_pass(engine->gpu, &(gpu_pass){.colors = {&targets->kept}});
    gpu_set_texture(engine->gpu, "u_source", source, GPU_EXACT);
    GPU_SET(engine->gpu, "u_pixel", f2(1.0f / (float)source->spec.width, 1.0f / (float)source->spec.height));
    text_builder *defines = &engine->scratch_defines;
    defines->count = 0;
    define_if(defines, look, true);
    define_if(defines, "EDGES", edges);
    draw_screen(engine, SHADER("screen"), defines->items, (gpu_pipeline){0});
    memcpy(targets->caption, engine->frame->caption, sizeof targets->caption);
}

void screen_keep_picture(renderer *engine, const gpu_texture *picture) {
    keep(engine, picture, engine->frame->environment.background == BACKGROUND_TRANSPARENT ? "CHEQUERED" : "PLAIN",
         false);
}

// The faces' depth is still there, and hides the edges behind them.
static void draw_edges(renderer *engine, const view *seen) {
    gpu_texture *edges = &engine->screen.edges;
    ensure_target(engine, edges, GPU_RGBA32F, seen->width, seen->height);
    gpu_begin_pass(engine->gpu,
                   &(gpu_pass){.colors = {edges}, .depth = &engine->truth.view.depth, .clear_colors = true});
    gpu_outline(engine->gpu, true);
    submit_draws(engine, &engine->truth.view.list, seen, STAGE_ALL, PASS_TRUTH);
    gpu_outline(engine->gpu, false);
    gpu_set_texture(engine->gpu, "u_edges", edges, GPU_EXACT);
}

void screen_keep_geometry(renderer *engine, const view *seen, const render_request *request) {
    static const char *const looks[] = {
        [CHANNEL_COLOR] = "CLAY", [CHANNEL_DEPTH] = "DEPTH", [CHANNEL_NORMAL] = "NORMAL", [CHANNEL_ID] = "ID"};
    truth_fill(engine, seen);
    if (request->wireframe) draw_edges(engine, seen);
    gpu_set_texture(engine->gpu, "u_ids", &engine->truth.id, GPU_EXACT);
    float focus = request->camera.focus;
    GPU_SET(engine->gpu, "u_focus", focus > 0 ? focus : distance3(seen->eye, box_center(engine->frame->bounds)));
    keep(engine, &engine->truth.normal_and_depth, looks[request->channel], request->wireframe);
}

static void draw_caption(renderer *engine, int width, int height) {
    caption_card card = caption_paint(engine->screen.caption, width, height);
    if (!card.pixels) return;
    ensure_target(engine, &engine->screen.lettering, GPU_RGBA8, card.width, card.height);
    gpu_texture_write(&engine->screen.lettering, 0, 0, card.pixels);
    free(card.pixels);
    // One triangle of twice the size, clipped to the card.
    float x = (float)card.left, y = (float)card.top;
    const dio_overlay_vertex corners[] = {{x, y, 0, 0, {255, 255, 255, 255}},
                                          {x + 2 * (float)card.width, y, 2, 0, {255, 255, 255, 255}},
                                          {x, y + 2 * (float)card.height, 0, 2, {255, 255, 255, 255}}};
    dio_overlay overlay = {corners, 3, card.left, card.top, card.left + card.width, card.top + card.height};
    overlay_draw(engine, &overlay, 1, &engine->screen.lettering, width, height);
}

bool screen_present(renderer *engine, int width, int height, const dio_overlay *overlays, size_t count, report *out) {
    static const uint8_t dark_grey[] = {23, 26, 28, 255};
    gpu *device = engine->gpu;
    if (!gpu_describe(device)->borrowed) return FAIL(out, "a renderer with a context of its own has no screen");
    gpu_enter(device);
    gpu_texture *kept = &engine->screen.kept;
    if (!kept->name) {
        ensure_target(engine, kept, GPU_RGBA8, 1, 1);
        gpu_texture_write(kept, 0, 0, dark_grey);
    }
    gpu_begin_screen_pass(device, width, height);
    gpu_set_texture(device, "u_source", kept,
                    kept->spec.width == width && kept->spec.height == height ? GPU_EXACT : GPU_SMOOTH);
    draw_screen(engine, SHADER("screen"), "#define PLAIN\n", (gpu_pipeline){0});
    draw_caption(engine, width, height);
    overlay_draw(engine, overlays, count, NULL, width, height);
    bool ok = gpu_check(device, out);
    gpu_leave(device);
    return ok;
}

void screen_targets_free(screen_targets *targets) {
    gpu_texture_free(&targets->kept);
    gpu_texture_free(&targets->edges);
    gpu_texture_free(&targets->lettering);
}
