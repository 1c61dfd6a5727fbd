#include "api/api.h"

#include <string.h>

// A window of another shape shows more or less to the sides, and does not stretch the picture.
static void fit_to_screen(camera_intrinsics *intrinsics, int width, int height) {
    if (intrinsics->width == 0) return;
    const int wanted = (int)clampf(roundf((float)intrinsics->height * (float)width / (float)height), 1, 1e9f);
    intrinsics->cx += (float)(wanted - intrinsics->width) / 2;
    intrinsics->width = wanted;
}

static bool check_margins(const dio_draw_options *options, report *report) {
    for (size_t i = 0; i < COUNT_OF(options->margins); i++) {
        if (options->margins[i] < 0) return FAIL(report, "a margin is %d, but must be 0 or more", options->margins[i]);
        if (options->margins[i] > 0 && options->depth) return FAIL(report, "`margins` cannot go with `depth`");
    }
    return true;
}

bool dio_draw(dio_renderer *renderer, dio_scene *scene, const dio_draw_options *options, dio_error *error) {
    if (!GIVEN(renderer) || !GIVEN(scene) || !api_settle(scene, error)) return false;
    dio_draw_options chosen = options ? *options : (dio_draw_options){0};
    dio_render_options same = {
        .width = chosen.width, .height = chosen.height, .quality = chosen.quality, .camera = chosen.camera};
    if (chosen.channel != DIO_CHANNEL_RADIANCE) same.channel = chosen.channel;
    report report = {0};
    render_request request = {0};
    bool ok = api_request(scene->contents, same, &request, &report);
    ok = ok && (same.channel <= DIO_CHANNEL_ID || FAIL(&report, "the screen shows colour, depth, normals or ids"));
    ok = ok && check_margins(&chosen, &report);
    if (ok) memcpy(renderer->margins, chosen.margins, sizeof chosen.margins);
    request.wireframe = chosen.wireframe;
    if (ok) fit_to_screen(&request.camera.intrinsics, request.width, request.height);
    request.keeps_depth = chosen.depth;
    frame shown = scene->contents->frame;
    if (chosen.camera) shown.motion = (frame_motion){0}; // Motion blur is that of what the scene's camera follows.
    return api_outcome(ok && render(renderer->core, &shown, &request, NULL, &report), &report, error);
}

uint64_t dio_scene_fingerprint(const dio_scene *scene) {
    if (!scene) return 0;
    const frame *frame = &api_scene(scene)->frame;
    const camera camera = scene_camera(scene->contents, 1);
    const uint64_t hash = HASH_VALUE(hash_mix(frame_hash(frame), frame->revision), camera);
    return frame_depends_on_time(frame) ? HASH_VALUE(hash, frame->time) : hash;
}

bool dio_renderer_set_atlas(dio_renderer *renderer, const void *pixels, int width, int height, dio_error *error) {
    if (!GIVEN(renderer) || !GIVEN(pixels)) return false;
    report report = {0};
    bool ok =
        api_check_size(width, height, &report) && renderer_set_atlas(renderer->core, pixels, width, height, &report);
    return api_outcome(ok, &report, error);
}

bool dio_present(dio_renderer *renderer, int width, int height, const dio_overlay *overlays, size_t count,
                 dio_error *error) {
    if (!GIVEN(renderer) || (count > 0 && !GIVEN(overlays))) return false;
    for (size_t i = 0; i < count; i++)
        if (overlays[i].vertex_count > 0 && !GIVEN(overlays[i].vertices)) return false;
    report report = {0};
    bool ok = api_check_size(width, height, &report) &&
              renderer_present(renderer->core, width, height, renderer->margins, overlays, count, &report);
    return api_outcome(ok, &report, error);
}

bool dio_renderer_matrices(const dio_renderer *renderer, float view[16], float projection[16]) {
    matrix kept[2];
    if (!renderer || !view || !projection || !renderer_kept_matrices(renderer->core, &kept[0], &kept[1])) return false;
    memcpy(view, &kept[0], sizeof *kept);
    memcpy(projection, &kept[1], sizeof *kept);
    return true;
}
