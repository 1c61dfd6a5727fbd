#include "render/truth/ground_truth.h"

#include "render/draw/culling.h"
#include "render/draw/submit.h"

static void list_draws(const draw_context *context, truth_targets *targets, ocean_cache *oceans, const view *view) {
    cull_frame(&targets->list, context->frame, view);
    reflectors_collect(&targets->reflectors, &targets->list, context, oceans, view);
    draw_list_sort(&targets->list);
}

// Narrow targets keep only the first component of what the shaders write, and are much faster to fill and to read.
static void draw_surfaces(const surface_context *surfaces, truth_targets *targets, bool with_normals) {
    device *device = surfaces->draw->device;
    const int width = surfaces->view->width, height = surfaces->view->height;
    target_ensure(device, &targets->numbers, surfaces->with_albedo ? FORMAT_RGBA32UI : FORMAT_R32UI, width, height);
    target_ensure(device, &targets->depths_and_normals, with_normals ? FORMAT_RGBA32F : FORMAT_R32F, width, height);
    target_ensure(device, &targets->depth, FORMAT_DEPTH, width, height);
    device_begin_pass(device, &(render_pass){"ground truth",
                                             {&targets->numbers, &targets->depths_and_normals},
                                             &targets->depth,
                                             .clear_colors = true,
                                             .clear_depth = true});
    submit_stages(surfaces, &targets->list, STAGE_ALL);
}

void ground_truth_draw(const draw_context *context, truth_targets *targets, ocean_cache *oceans, const view *view,
                       bool with_edges) {
    list_draws(context, targets, oceans, view);
    surface_context surfaces = surface_context_for(context, view, PASS_TRUTH);
    draw_surfaces(&surfaces, targets, true);
    if (!with_edges) return;
    // The faces' depth is still there, and hides the edges behind them.
    target_ensure(context->device, &targets->edges, FORMAT_R32UI, view->width, view->height);
    device_begin_pass(context->device,
                      &(render_pass){"wireframe", {&targets->edges}, &targets->depth, .clear_colors = true});
    surfaces.wireframe = true;
    submit_stages(&surfaces, &targets->list, STAGE_ALL);
}

static void *working_memory(byte_array *bytes, size_t size, report *report) {
    return TRY_RESERVE(*bytes, size, report) ? bytes->items : NULL;
}

// Gives each texel's first word to `firsts`, and if `rests` is not null, the other three to that.
static bool read_split(const texture *target, byte_array *spare, void *firsts, void *rests, report *report) {
    enum { WORD = 4 };
    if (!rests) {
        texture_read(target, firsts);
        return true;
    }
    const size_t count = (size_t)target->spec.width * target->spec.height;
    uint8_t *texels = working_memory(spare, count * 4 * WORD, report);
    if (!texels) return false;
    texture_read(target, texels);
    for (size_t i = 0; i < count; i++) {
        memcpy((uint8_t *)firsts + i * WORD, texels + i * 4 * WORD, WORD);
        memcpy((uint8_t *)rests + i * 3 * WORD, texels + i * 4 * WORD + WORD, (size_t)3 * WORD);
    }
    return true;
}

static void write_mask(const truth_picture *picture, render_channel channel, uint32_t *mask) {
    const draw_list *list = picture->list;
    uint32_t *values = allocate(list->draws.count + 1, sizeof *values);
    for (size_t i = 0; i < list->draws.count; i++) {
        const mask_numbers numbers = list->draws.items[i].numbers;
        values[i + 1] = channel == CHANNEL_ID         ? picture->ids[i]
                        : channel == CHANNEL_INSTANCE ? numbers.instance
                                                      : numbers.part;
    }
    const size_t count = (size_t)picture->view->width * picture->view->height;
    for (size_t i = 0; i < count; i++) mask[i] = values[picture->numbers[i]];
    free(values);
}

static bool read_picture(truth_targets *targets, void *const *pixels, truth_picture *picture, report *report) {
    const size_t size = (size_t)picture->view->width * picture->view->height * sizeof(float);
    uint32_t *numbers = working_memory(&targets->number_pixels, size, report);
    picture->numbers = numbers;
    if (!numbers || !read_split(&targets->numbers, &targets->texels, numbers, pixels[CHANNEL_ALBEDO], report))
        return false;
    if (!pixels[CHANNEL_DEPTH] && !pixels[CHANNEL_NORMAL] && !pixels[CHANNEL_FLOW]) return true;
    float *depths = pixels[CHANNEL_DEPTH];
    if (!depths) depths = working_memory(&targets->depth_pixels, size, report);
    picture->depths = depths;
    return depths && read_split(&targets->depths_and_normals, &targets->texels, depths, pixels[CHANNEL_NORMAL], report);
}

// Returns the ids, whose place the draws' numbers take. Free them.
static uint32_t *number_draws(draw_list *list) {
    uint32_t *ids = allocate(list->draws.count, sizeof *ids);
    for (uint32_t i = 0; i < list->draws.count; i++) {
        ids[i] = list->draws.items[i].id;
        list->draws.items[i].id = i + 1;
    }
    return ids;
}

bool ground_truth_render(const draw_context *context, truth_targets *targets, ocean_cache *oceans, const view *view,
                         const truth_outputs *outputs, report *report) {
    void *const *pixels = outputs->pixels;
    list_draws(context, targets, oceans, view);
    uint32_t *ids = number_draws(&targets->list);
    surface_context surfaces = surface_context_for(context, view, PASS_TRUTH);
    surfaces.with_albedo = pixels[CHANNEL_ALBEDO] != NULL;
    draw_surfaces(&surfaces, targets, pixels[CHANNEL_NORMAL] != NULL);

    // After a failure the pixels would not be numbers of draws.
    truth_picture picture = {view, &targets->list, ids, .depth_buffer = &targets->depth};
    bool ok = read_picture(targets, pixels, &picture, report) && device_check(context->device, report);
    for (render_channel channel = CHANNEL_ID; ok && channel <= CHANNEL_PART; channel++)
        if (pixels[channel]) write_mask(&picture, channel, pixels[channel]);
    if (ok && pixels[CHANNEL_FLOW])
        ok = optical_flow_write(context, &picture, outputs->next, pixels[CHANNEL_FLOW], report);
    if (ok && outputs->coverage)
        ok = coverage_measure(context, &targets->coverage, &picture, outputs->coverage, report);
    free(ids);
    return ok;
}

void truth_targets_free(truth_targets *targets) {
    texture_free(&targets->numbers);
    texture_free(&targets->depths_and_normals);
    texture_free(&targets->depth);
    texture_free(&targets->edges);
    draw_list_free(&targets->list);
    free(targets->reflectors.items);
    coverage_targets_free(&targets->coverage);
    free(targets->texels.items);
    free(targets->number_pixels.items);
    free(targets->depth_pixels.items);
}
