#include "render/ground_shadow.h"

#include "base/hash.h"
#include "render/casters.h"
#include "render/renderer.h"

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
    view seen = {.pose = {{f4(1, -slope.x, 0, 0), f4(0, -slope.y, 1, 0), f4(0, 1, 0, 0),
                           with_w(add_scaled3(box_center(floor), f3(slope.x, 1, slope.y), height), 1)}},
                 .low = f2(-half.x, -half.z),
                 .high = f2(half.x, half.z),
                 .orthographic = true,
                 .far = 2 * height,
                 .width = MAP_SIZE,
                 .height = MAP_SIZE,
                 .detail_error = 1,
                 .crowd_detail = 1};
    view_finish(&seen);
    return seen;
}

static void filter(renderer *engine, const char *defines, const gpu_texture *source, gpu_texture *target) {
    ensure_target(engine, target, GPU_RGBA32F, MAP_SIZE, MAP_SIZE);
    gpu_begin_pass(engine->gpu, &(gpu_pass){.colors = {target}});
    gpu_set_texture(engine->gpu, "u_source", source, GPU_EXACT);
    draw_screen(engine, SHADER("ground_shadow"), defines, (gpu_pipeline){0});
}

void ground_shadow_update(renderer *engine) {
    const frame *contents = engine->frame;
    if (contents->environment.ground_shadow == 0) return;
    ground_shadow *shadow = &engine->ground_shadow;
    const box3 subject = contents->environment.grounded;
    caster_set casters = casters_gather(contents, ITEMS_CASTERS, NULL);
    uint64_t key = HASH_VALUE(hash_mix(casters_hash(&casters, NULL), contents->stock), subject);
    key = hash_mix(key, (uintptr_t)engine->quality); // It chooses how a cut-out is sampled.
    free(casters.items.items);
    if (key == shadow->key) return;
    shadow->key = key;

    // Farther out, what is tall and thin hides next to nothing.
    const float3 size = box_size(subject);
    shadow->floor = box_grow(subject, minf(size.y, 1.5f * maxf(size.x, size.z)) + 0.1f * box_radius(subject));
    shadow->floor.min.y = shadow->floor.max.y = subject.min.y;
    gpu_texture_ensure(engine->gpu, &shadow->outlines,
                       (gpu_texture_spec){GPU_DEPTH, MAP_SIZE, MAP_SIZE, .layers = DIRECTIONS});
    for (int i = 0; i < DIRECTIONS; i++) {
        view seen = outline_view(shadow->floor, size.y + 0.01f * box_radius(subject), light_slope(i));
        casters_draw(engine, &seen, ITEMS_CASTERS,
                     &(gpu_pass){.depth = &shadow->outlines, .layer = i, .clear_depth = true});
    }
    GPU_SET(engine->gpu, "u_directions", (float)DIRECTIONS);
    GPU_SET(engine->gpu, "u_blur_reach",
            scale2(f2(1 / box_size(shadow->floor).x, 1 / box_size(shadow->floor).z), size.y));
    filter(engine, "#define SUM\n", &shadow->outlines, &shadow->sum);
    filter(engine, "#define BLUR\n", &shadow->sum, &shadow->blurred);
}

void ground_shadow_draw(renderer *engine, const view *seen) {
    const float darkness = engine->frame->environment.ground_shadow;
    if (darkness == 0 || !seen->is_main) return;
    const ground_shadow *shadow = &engine->ground_shadow;
    GPU_SET(engine->gpu, "u_floor_corner", sub3(shadow->floor.min, seen->eye));
    GPU_SET(engine->gpu, "u_floor_size", box_size(shadow->floor));
    GPU_SET(engine->gpu, "u_darkness", darkness);
    gpu_set_texture(engine->gpu, "u_source", &shadow->blurred, GPU_SMOOTH);
    draw_screen(engine, SHADER("ground_shadow"), seen->orthographic ? "#define ORTHOGRAPHIC\n" : "",
                (gpu_pipeline){.depth = GPU_DEPTH_TEST, .blend = GPU_OVER});
}

void ground_shadow_free(ground_shadow *shadow) {
    gpu_texture_free(&shadow->outlines);
    gpu_texture_free(&shadow->sum);
    gpu_texture_free(&shadow->blurred);
}
