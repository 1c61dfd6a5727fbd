#include "render/environment/sky_dome.h"

#include "base/hash.h"

enum { CLEAR_SIZE = 256, COARSE_SIZE = 320, TILES_AT_ONCE = 64 };

static const float ONLY_GROUND = -0.35f;   // As in background.glsl, which shows no dome below this height.
static const float MAX_PATCH_ANGLE = 0.1f; // In radians.

static int tiles_along(const sky_dome *dome) { return dome->fine.spec.width / CLOUD_TILE; }

static bool bake_coarse(sky_dome *dome, const frame_sky *sky, int size, device *device, workers *workers,
                        report *report) {
    image *coarse = image_create(size, size, IMAGE_RGBA32F, report);
    image_release(dome->panorama);
    dome->panorama = image_create(256, 128, IMAGE_RGBA32F, report);
    bool ok = coarse && dome->panorama;
    if (ok) {
        clouds_bake(dome->source, coarse, workers);
        clouds_to_panorama(coarse, sky->clear, dome->panorama);
        texture_ensure(device, &dome->coarse, (texture_spec){FORMAT_RGBA32F, size, size, .layers = 0});
        texture_write(&dome->coarse, 0, 0, coarse->pixels);
    }
    image_release(dome->coarse_texels);
    dome->coarse_texels = coarse;
    return ok;
}

static void drop_source(sky_dome *dome) {
    clouds_destroy(dome->source);
    free(dome->baked);
    dome->source = NULL;
    dome->baked = NULL;
}

bool sky_dome_update(sky_dome *dome, const frame_sky *sky, int size, device *device, workers *workers, report *report) {
    if (sky->clouds.cover == 0) size = CLEAR_SIZE;
    const uint64_t key = hash_mix(sky->key, (uint64_t)size);
    if (dome->key == key) return true;
    const bool has_fine = size > COARSE_SIZE * 3 / 2;
    drop_source(dome);
    dome->key = 0;
    dome->source = clouds_create(&sky->clouds, sky->clear, workers, report);
    if (!dome->source || !bake_coarse(dome, sky, has_fine ? COARSE_SIZE : size, device, workers, report)) return false;
    dome->key = key;
    if (!has_fine) {
        drop_source(dome);
        return true;
    }
    size -= size % CLOUD_TILE;
    texture_ensure(device, &dome->fine, (texture_spec){FORMAT_RGBA32F, size, size, .layers = 0});
    dome->baked = allocate((size_t)tiles_along(dome) * (size_t)tiles_along(dome), sizeof *dome->baked);
    return true;
}

// The clouds wander by turning to and fro, which keeps their lit sides toward the sun.
float2 sky_dome_rotation(const frame *frame) {
    const double max_drift = 0.15, drift_rate = 0.012;
    const float drift = frame->calm ? 0 : (float)max_drift * sinf((float)fmod(frame->time * drift_rate, 2 * M_PI));
    return f2(cosf(drift), sinf(drift));
}

typedef struct tile_search {
    sky_dome *dome;
    const view *view;
    float2 turn;
    ARRAY(cloud_tile) missing;
} tile_search;

static float3 direction_at(const tile_search *search, float x, float y) {
    const view *view = search->view;
    const float3 d = normalize3(view->orthographic ? view->forward : transform_direction(&view->pose, f3(x, y, -1)));
    return f3(search->turn.x * d.x - search->turn.y * d.z, d.y, search->turn.y * d.x + search->turn.x * d.z);
}

// `area` is in u and v. The margin is for the filter, and for the bulge of a patch's sides between its corners.
static void want_tiles(tile_search *search, box3 area) {
    const int count = tiles_along(search->dome);
    area = box_grow(area, 0.002f + 1.0f / (float)(count * CLOUD_TILE));
    int low[2], high[2];
    for (int axis = 0; axis < 2; axis++) {
        low[axis] = (int)clampf(area.min.at[axis] * (float)count, 0, (float)count - 1);
        high[axis] = (int)clampf(area.max.at[axis] * (float)count, 0, (float)count - 1);
    }
    for (int row = low[1]; row <= high[1]; row++)
        for (int column = low[0]; column <= high[0]; column++) {
            bool *baked = &search->dome->baked[row * count + column];
            if (!*baked) PUSH(search->missing, (cloud_tile){column * CLOUD_TILE, row * CLOUD_TILE});
            *baked = true;
        }
}

// Halves a patch of the picture until its corners look nearly the same way.
static void search_patch(tile_search *search, float2 low, float2 high, int halvings_left) {
    const float3 corners[] = {direction_at(search, low.x, low.y), direction_at(search, high.x, low.y),
                              direction_at(search, low.x, high.y), direction_at(search, high.x, high.y)};
    const float2 spans = f2(maxf(distance3(corners[0], corners[1]), distance3(corners[2], corners[3])),
                            maxf(distance3(corners[0], corners[2]), distance3(corners[1], corners[3])));
    const int axis = spans.y > spans.x;
    if (spans.at[axis] > MAX_PATCH_ANGLE && halvings_left > 0) {
        float2 first_high = high, second_low = low;
        first_high.at[axis] = second_low.at[axis] = (low.at[axis] + high.at[axis]) / 2;
        search_patch(search, low, first_high, halvings_left - 1);
        search_patch(search, second_low, high, halvings_left - 1);
        return;
    }
    box3 area = box_empty();
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        if (corners[i].y < ONLY_GROUND - 2 * MAX_PATCH_ANGLE) return;
        const float2 uv = clouds_uv(corners[i].y > 0 ? corners[i] : normalize3(f3(corners[i].x, 0, corners[i].z)));
        area = box_add(area, f3(uv.x, uv.y, 0));
    }
    want_tiles(search, area);
}

const texture *sky_dome_for(sky_dome *dome, const view *view, float2 turn, workers *workers) {
    enum { MAX_HALVINGS = 40, TILE_TEXELS = CLOUD_TILE * CLOUD_TILE };
    if (!dome->source || (!view->is_main && view_pixel_size(view, 1) >= 4.0f / COARSE_SIZE)) return &dome->coarse;
    tile_search search = {dome, view, turn, {0}};
    search_patch(&search, view->low, view->high, MAX_HALVINGS);
    for (size_t first = 0; first < search.missing.count; first += TILES_AT_ONCE) {
        const cloud_tile *tiles = search.missing.items + first;
        const size_t count = (size_t)mini((int)(search.missing.count - first), TILES_AT_ONCE);
        float4 *texels = allocate(count * TILE_TEXELS, sizeof *texels);
        clouds_bake_tiles(dome->source, dome->fine.spec.width, tiles, count, texels, workers);
        for (size_t i = 0; i < count; i++)
            texture_write_area(&dome->fine, (rectangle){tiles[i].left, tiles[i].top, CLOUD_TILE, CLOUD_TILE},
                               texels + i * TILE_TEXELS);
        free(texels);
    }
    free(search.missing.items);
    return &dome->fine;
}

void sky_dome_free(sky_dome *dome) {
    drop_source(dome);
    image_release(dome->panorama);
    image_release(dome->coarse_texels);
    texture_free(&dome->coarse);
    texture_free(&dome->fine);
}
