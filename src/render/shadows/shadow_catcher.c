#include "render/shadows/shadow_catcher.h"

#include "render/shadows/casters.h"

enum { MAP_SIZE = 256, DIRECTIONS = 96 };

/// The light is a round soft box overhead. This is the squared sine of its radius.
static const float LIGHT_SIZE = 0.75f;

// Even steps over a disc, lifted to the sky, weigh each direction by its cosine. Returns the run for each unit of rise.
static float2 light_slope(int index) {
    float sine2 = LIGHT_SIZE * ((float)index + 0.5f) / DIRECTIONS, turn = GOLDEN_ANGLE * (float)index;
    return scale2(f2(cosf(turn), sinf(turn)), sqrtf(sine2 / (1 - sine2)));
}

// It is sheared, so that a point is drawn where its shadow falls and every direction's map covers the same floor.
static view outline_view(box3 floor, float height, float2 slope) {
    float3 half = scale3(box_size(floor), 0.5f);
    view view = {.pose = {{f4(1, -slope.x, 0, 0), f4(0, -slope.y, 1, 0), f4(0, 1, 0, 0),
                           with_w(add_scaled3(box_center(floor), f3(slope.x, 1, slope.y), height), 1)}},
                 .low = f2(-half.x, -half.z),
                 .high = f2(half.x, half.z),
                 .orthographic = true,
                 .far = 2 * height,
                 .width = MAP_SIZE,
                 .height = MAP_SIZE,
                 .lod_error = 1,
                 .foliage_detail = 1};
    view_finish(&view);
    return view;
}

static void draw_outlines(const draw_context *context, shadow_catcher *catcher, caster_set *casters, box3 subject) {
    texture_ensure(context->device, &catcher->outlines,
                   (texture_spec){FORMAT_DEPTH, MAP_SIZE, MAP_SIZE, .layers = DIRECTIONS});
    for (int i = 0; i < DIRECTIONS; i++) {
        const view view =
            outline_view(catcher->floor, box_size(subject).y + 0.01f * box_radius(subject), light_slope(i));
        casters_draw(context, casters, &view,
                     &(render_pass){"shadow catcher", .depth = &catcher->outlines, .layer = i, .clear_depth = true});
    }
}

static void filter_outlines(device *device, shadow_catcher *catcher, float height) {
    const catcher_sum_inputs sum =
        CATCHER_SUM_INPUTS(.directions = DIRECTIONS, .outlines = sampled(&catcher->outlines, SAMPLER_NEAREST));
    fullscreen_pass(device, &catcher->sum, FORMAT_RGBA32F, MAP_SIZE, MAP_SIZE, catcher_sum_shader(&sum));
    const float3 floor = box_size(catcher->floor);
    const catcher_blur_inputs blur =
        CATCHER_BLUR_INPUTS(.subject_height = f2(height / floor.x, height / floor.z), .directions = DIRECTIONS,
                            .texel = 1.0f / MAP_SIZE, .sum = sampled(&catcher->sum, SAMPLER_NEAREST));
    fullscreen_pass(device, &catcher->blurred, FORMAT_R32F, MAP_SIZE, MAP_SIZE, catcher_blur_shader(&blur));
}

void shadow_catcher_update(const draw_context *context, shadow_catcher *catcher) {
    const frame_shadow_catcher *wanted = &context->frame->environment.shadow_catcher;
    catcher->darkness = wanted->darkness;
    if (wanted->darkness == 0) return;
    const box3 subject = wanted->subject;
    caster_set casters = casters_gather(context->frame, CASTERS_ALL, NULL);
    const uint64_t key = HASH_VALUE(hash_mix(draw_context_hash(context), casters_hash(&casters, NULL)), subject);
    if (key != catcher->key) {
        // Farther out, what is tall and thin hides next to nothing.
        const float3 size = box_size(subject);
        catcher->floor = box_grow(subject, minf(size.y, 1.5f * maxf(size.x, size.z)) + 0.1f * box_radius(subject));
        catcher->floor.min.y = catcher->floor.max.y = subject.min.y;
        draw_outlines(context, catcher, &casters, subject);
        filter_outlines(context->device, catcher, size.y);
        catcher->key = key;
    }
    casters_free(&casters);
}

void shadow_catcher_draw(device *device, const shadow_catcher *catcher, const view_inputs *view) {
    if (catcher->darkness == 0) return;
    const catcher_inputs inputs =
        CATCHER_INPUTS(.corner = sub3(catcher->floor.min, view->eye), .size = box_size(catcher->floor),
                       .darkness = catcher->darkness, .shadow = sampled(&catcher->blurred, SAMPLER_BILINEAR));
    device_draw_fullscreen(device, catcher_show_shader(&inputs, view), (pipeline){DEPTH_TEST, .blend = BLEND_OVER});
}

void shadow_catcher_free(shadow_catcher *catcher) {
    texture_free(&catcher->outlines);
    texture_free(&catcher->sum);
    texture_free(&catcher->blurred);
}
