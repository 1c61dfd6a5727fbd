#include "api/api.h"

#include "render/screen.h"
#include "render/screen_fingerprint.h"

bool dio_draw(dio_renderer *renderer, dio_scene *scene, const dio_draw_options *options, dio_error *error) {
    if (!GIVEN(renderer) || !GIVEN(scene)) return false;
    dio_draw_options chosen = options ? *options : (dio_draw_options){0};
    dio_render_options same = {.width = chosen.width, .height = chosen.height, .quality = chosen.quality};
    if (chosen.channel != DIO_CHANNEL_RADIANCE) same.channel = chosen.channel;
    report out = {0};
    render_request request = {0};
    bool ok = api_request(scene->contents, same, &request, &out);
    request.wireframe = chosen.wireframe;
    return api_outcome(ok && render(renderer->engine, &scene->contents->frame, &request, NULL, &out), &out, error);
}

uint64_t dio_scene_fingerprint(const dio_scene *scene) {
    if (!scene) return 0;
    camera lens = scene_camera(scene->contents, 1);
    return frame_fingerprint(&scene->contents->frame, &lens);
}

bool dio_renderer_set_atlas(dio_renderer *renderer, const void *pixels, int width, int height, dio_error *error) {
    if (!GIVEN(renderer) || !GIVEN(pixels)) return false;
    report out = {0};
    bool ok = api_check_size(width, height, &out) && overlay_set_atlas(renderer->engine, pixels, width, height, &out);
    return api_outcome(ok, &out, error);
}

bool dio_present(dio_renderer *renderer, int width, int height, const dio_overlay *overlays, size_t count,
                 dio_error *error) {
    if (!GIVEN(renderer) || (count > 0 && !GIVEN(overlays))) return false;
    for (size_t i = 0; i < count; i++)
        if (overlays[i].vertex_count > 0 && !GIVEN(overlays[i].vertices)) return false;
    report out = {0};
    bool ok =
        api_check_size(width, height, &out) && screen_present(renderer->engine, width, height, overlays, count, &out);
    return api_outcome(ok, &out, error);
}
