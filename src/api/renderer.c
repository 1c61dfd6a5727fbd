#include "api/api.h"

static dio_renderer *create(bool borrow, dio_error *error) {
    report out = {0};
    dio_renderer made = {renderer_create(borrow, &out)};
    return api_outcome(made.engine != NULL, &out, error) ? copy_bytes(&made, sizeof made) : NULL;
}

dio_renderer *dio_renderer_create(dio_error *error) { return create(false, error); }

dio_renderer *dio_renderer_create_in_context(dio_error *error) { return create(true, error); }

void dio_renderer_destroy(dio_renderer *painter) {
    if (painter) renderer_destroy(painter->engine);
    free(painter);
}

const char *dio_renderer_driver(const dio_renderer *painter) { return renderer_driver(painter->engine); }

bool api_request(const scene *world, dio_render_options options, render_request *request, report *out) {
    static const quality_level levels[] = {
        [DIO_QUALITY_LOW] = QUALITY_LOW, [DIO_QUALITY_MEDIUM] = QUALITY_MEDIUM, [DIO_QUALITY_HIGH] = QUALITY_HIGH};
    if ((unsigned)options.quality > DIO_QUALITY_HIGH || (unsigned)options.channel > DIO_CHANNEL_ID)
        return FAIL(out, "the render options name no known quality or channel");
    bool sized = options.width != 0 || options.height != 0;
    *request = (render_request){.width = sized ? options.width : 1280,
                                .height = sized ? options.height : 720,
                                .quality = levels[options.quality],
                                .channel = (render_channel)options.channel,
                                .timed = options.on_pass != NULL};
    if (!api_check_size(request->width, request->height, out)) return false;
    request->camera = scene_camera(world, (float)request->width / (float)request->height);
    return true;
}

static dio_image *draw(renderer *engine, const scene *world, dio_render_options options, report *out) {
    render_request request;
    if (!api_request(world, options, &request, out)) return NULL;
    dio_image *picture = api_image_create(request.width, request.height, options.channel, out);
    if (picture && render(engine, &world->frame, &request, (void *)picture->raster.pixels, out)) return picture;
    dio_image_destroy(picture);
    return NULL;
}

dio_image *dio_render(dio_renderer *painter, dio_scene *world, const dio_render_options *options, dio_error *error) {
    dio_render_options chosen = options ? *options : (dio_render_options){0};
    report out = {0};
    dio_image *picture = draw(painter->engine, world->contents, chosen, &out);
    const render_statistics *statistics = renderer_statistics(painter->engine);
    for (int i = 0; picture && chosen.on_pass && i < statistics->pass_count; i++)
        chosen.on_pass(statistics->passes[i].name, statistics->passes[i].milliseconds, chosen.user);
    api_outcome(picture != NULL, &out, error);
    return picture;
}
