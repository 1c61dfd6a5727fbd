#include "render/photo/photo.h"

#include "render/draw/submit.h"
#include "render/lights/caustics.h"
#include "render/photo/denoiser.h"
#include "render/photo/paths.h"
#include "render/photo/photons.h"

#include <stdatomic.h>

enum { TILE_WIDTH = 16, TILE_HEIGHT = 8, TILE_AREA = TILE_WIDTH * TILE_HEIGHT, MIN_GROUPS = 2 };
enum { STEP_BUDGET = 5 };       // For each sample that is asked for.
enum { TILES_PER_THREAD = 32 }; // Between two reports of progress.

_Static_assert(TILE_AREA *GROUP_SAMPLES <= RAY_BATCH_SIZE, "One wavefront holds a group of each pixel's samples.");

typedef float4 tile_planes[PLANE_COUNT][TILE_AREA];

typedef struct photo_job {
    path_context paths;
    int groups;
    wavefront **waves; ///< One for each thread.
    int first_tile, end_tile;
    atomic_int next_tile;
    tile_planes *finished; ///< One for each of those tiles.
} photo_job;

static int tile_columns(const view *view) { return (view->width + TILE_WIDTH - 1) / TILE_WIDTH; }

static rectangle tile_area(const view *view, int tile) {
    const int x = tile % tile_columns(view) * TILE_WIDTH, y = tile / tile_columns(view) * TILE_HEIGHT;
    return (rectangle){x, y, mini(TILE_WIDTH, view->width - x), mini(TILE_HEIGHT, view->height - y)};
}

static bool is_noisy(const photo_job *job, const film_pixel *film, int count) {
    const float max_error = 0.03f;
    float2 sum = {0};
    for (int i = 0; i < count; i++) sum = add2(sum, film_noise(&film[i], 1 / job->paths.frame->post.exposure));
    return sum.x > square(max_error) * sum.y;
}

// Adaptive sampling. A tile in which the first groups meet nothing is left to the background. One that is still noisy
// after its groups goes on, until it has cost as much as if its paths were long.
static void trace_tile(const photo_job *job, wavefront *wave, int tile) {
    const rectangle area = tile_area(job->paths.view, tile);
    const int count = area.width * area.height;
    film_pixel film[TILE_AREA] = {0};
    bool is_covered = false;
    long long steps_left = (long long)count * job->groups * GROUP_SAMPLES * STEP_BUDGET;
    for (int group = 0; is_covered || group < MIN_GROUPS; group++) {
        if (group >= job->groups && (steps_left <= 0 || !is_noisy(job, film, count))) break;
        pixel_sums sums[TILE_AREA] = {0};
        for (int i = 0; i < count; i++)
            for (int sample = 0; sample < GROUP_SAMPLES; sample++)
                paths_start(wave, area.x + i % area.width, area.y + i / area.width, group * GROUP_SAMPLES + sample,
                            &sums[i]);
        steps_left -= paths_trace(wave);
        for (int i = 0; i < count; i++) {
            film_add_group(&film[i], &sums[i]);
            is_covered |= sums[i].coverage > 0 || sums[i].light[LAYER_GROUND].x > 0;
        }
    }
    for (int i = 0; i < count; i++) {
        float4 planes[PLANE_COUNT];
        film_resolve(&film[i], planes);
        for (int plane = 0; plane < PLANE_COUNT; plane++)
            job->finished[tile - job->first_tile][plane][i] = planes[plane];
    }
}

static void trace_tiles(void *context, size_t thread) {
    photo_job *job = context;
    for (int tile = job->next_tile++; tile < job->end_tile; tile = job->next_tile++)
        trace_tile(job, job->waves[thread], tile);
}

// A few paths all over the picture tell how bright it is, in whatever units the scene has.
static float firefly_limit(const photo_job *job) {
    enum { SIDE = 32, ROUNDS = 4 };
    const float times_the_mean = 40, times_white = 8;
    const view *view = job->paths.view;
    pixel_sums sums = {0};
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < SIDE * SIDE; i++)
            paths_start(job->waves[0], (i % SIDE * ROUNDS + round) * view->width / (SIDE * ROUNDS),
                        (i / SIDE * ROUNDS + round) * view->height / (SIDE * ROUNDS), round, &sums);
        paths_trace(job->waves[0]);
    }
    const float3 lit = add3(sums.light[LAYER_DIRECT], sums.light[LAYER_BOUNCED]);
    const float mean = max_component3(add3(lit, sums.light[LAYER_REFLECTED])) / maxf(sums.coverage, 1);
    return maxf(times_the_mean * mean, times_white / maxf(job->paths.frame->post.exposure, 1e-30f));
}

static bool trace_film(const draw_context *context, photo_job *job, render_progress progress,
                       texture planes[PLANE_COUNT], report *report) {
    const view *view = job->paths.view;
    const int threads = workers_thread_count(context->workers), batch = threads * TILES_PER_THREAD;
    const int tiles = tile_columns(view) * ((view->height + TILE_HEIGHT - 1) / TILE_HEIGHT);
    job->finished = allocate((size_t)mini(batch, tiles), sizeof *job->finished);
    job->waves = allocate((size_t)threads, sizeof *job->waves);
    for (int i = 0; i < threads; i++) job->waves[i] = wavefront_create(context->device, &job->paths);
    bool ok = device_check(context->device, report);
    if (ok) photons_trace(job->waves[0], &job->paths.photons, sqrtf((float)job->groups) / 2);
    if (ok) job->paths.max_bounced = firefly_limit(job);
    for (job->first_tile = 0; ok && job->first_tile < tiles; job->first_tile += batch) {
        job->next_tile = job->first_tile;
        job->end_tile = mini(job->first_tile + batch, tiles);
        workers_run(context->workers, (size_t)threads, trace_tiles, job);
        for (int tile = job->first_tile; tile < job->end_tile; tile++)
            for (int plane = 0; plane < PLANE_COUNT; plane++)
                if (planes[plane].storage)
                    texture_write_area(&planes[plane], tile_area(view, tile),
                                       job->finished[tile - job->first_tile][plane]);
        if (progress.tell && !progress.tell((float)job->end_tile / (float)tiles, progress.user))
            ok = FAIL(report, "the picture was stopped before it was done");
    }
    for (int i = 0; i < threads; i++) wavefront_destroy(job->waves[i]);
    free(job->waves);
    free(job->finished);
    return ok;
}

static void describe_environment(const view_context *context, const view *view, path_context *paths) {
    const frame *frame = context->draw.frame;
    const frame_environment *environment = &frame->environment;
    const scene_caches *caches = context->caches;
    const surface_context surfaces = surface_context_for(&context->draw, view, PASS_HIT);
    paths->view_inputs = surfaces.view_inputs;
    paths->caustics = caustics_inputs_of(&surfaces);
    paths->environment_inputs = environment_inputs_of(&caches->ibl, frame, view, PROBES_DARK);
    paths->suns = suns_inputs_of(&caches->sun_shadows, &caches->ibl.sky, frame, context->draw.quality, view);
    paths->environment = (panorama_light){caches->ibl.filtered, paths->environment_inputs.tint,
                                          .rotation = paths->environment_inputs.rotation};
    paths->background = paths->environment;
    if (environment->background == BACKGROUND_COLOR)
        paths->background = (panorama_light){.tint = environment->background_color};
    if (environment->background != BACKGROUND_ENVIRONMENT) return;
    paths->background.tint = environment->tint;
    if (environment->backdrop) paths->background.panorama = environment->backdrop;
}

bool photo_trace(const view_context *context, const view *view, render_progress progress, texture *target,
                 report *report) {
    const draw_context *draw = &context->draw;
    const frame_post *post = &draw->frame->post;
    sobol_table *sobol = NEW(sobol_table);
    sobol_table_fill(sobol);
    photo_job job = {{draw->frame, view, sobol, .max_bounced = INFINITY},
                     .groups = maxi((post->samples + GROUP_SAMPLES - 1) / GROUP_SAMPLES, MIN_GROUPS)};
    path_context *paths = &job.paths;
    describe_environment(context, view, paths);
    texture planes[PLANE_COUNT] = {0};
    const float darkness = draw->frame->environment.shadow_catcher.darkness;
    for (int i = 0; i < PLANE_COUNT; i++)
        if (darkness > 0 || (i != LAYER_GROUND && i != PLANE_FLOOR))
            target_ensure(draw->device, &planes[i], FORMAT_RGBA32F, view->width, view->height);
    bool ok = traced_scene_build(&paths->scene, draw, &context->caches->oceans, view, report) &&
              panorama_light_prepare(&paths->environment, report);
    if (ok) light_tree_build(&paths->lights, draw->frame, &paths->scene, view->eye);
    pass_timer_lap(context->timer, "BVH");
    ok = ok && trace_film(draw, &job, progress, planes, report);
    free(sobol);
    photon_map_free(&paths->photons);
    light_tree_free(&paths->lights);
    panorama_light_free(&paths->environment);
    traced_scene_free(&paths->scene);
    pass_timer_lap(context->timer, "paths");
    if (ok) denoiser_draw(draw->device, planes, post->denoise, darkness);
    pass_timer_lap(context->timer, "denoiser");
    texture_free(target);
    *target = planes[PLANE_SEEN];
    for (int i = 0; i < PLANE_COUNT; i++)
        if (i != PLANE_SEEN) texture_free(&planes[i]);
    return ok;
}
