#include "api/api.h"

#include "render/screen.h"
#include "render/screen_fingerprint.h"

bool dio_draw(dio_renderer *painter, dio_scene *world, const dio_draw_options *options, dio_error *error) {
    if (!GIVEN(painter) || !GIVEN(world)) return false;
    dio_draw_options chosen = options ? *options : (dio_draw_options){0};
    dio_render_options same = {.width = chosen.width, .height = chosen.height, .quality = chosen.quality};
    if (chosen.channel != DIO_CHANNEL_RADIANCE) same.channel = chosen.channel;
    report out = {0};
    render_request request = {0};
    bool ok = api_request(world->contents, same, &request, &out);
    request.wireframe = chosen.wireframe;
    return api_outcome(ok && render(painter->engine, &world->contents->frame, &request, NULL, &out), &out, error);
}

uint64_t dio_scene_fingerprint(const dio_scene *world) {
    if (!world) return 0;
    camera lens = scene_camera(world->contents, 1);
    return frame_fingerprint(&world->contents->frame, &lens);
}

bool dio_renderer_set_atlas(dio_renderer *painter, const void *pixels, int width, int height, dio_error *error) {
    if (!GIVEN(painter) || !GIVEN(pixels)) return false;
    report out = {0};
    bool ok = api_check_size(width, height, &out) && overlay_set_atlas(painter->engine, pixels, width, height, &out);
    return api_outcome(ok, &out, error);
}

bool dio_present(dio_renderer *painter, int width, int height, const dio_overlay *overlays, size_t count,
                 dio_error *error) {
    if (!GIVEN(painter) || (count > 0 && !GIVEN(overlays))) return false;
    for (size_t i = 0; i < count; i++)
        if (overlays[i].vertex_count > 0 && !GIVEN(overlays[i].vertices)) return false;
    report out = {0};
    bool ok =
        api_check_size(width, height, &out) && screen_present(painter->engine, width, height, overlays, count, &out);
    return api_outcome(ok, &out, error);
}
