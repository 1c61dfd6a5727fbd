#include "render/photo/film.h"

// Dividing by the albedo takes a texture's detail out of the light, so that blurring the light leaves it sharp.
static float3 divisor_of(const pixel_sums *sums, film_layer layer, int samples) {
    const float min_albedo = 0.004f;
    return add3(layer == LAYER_REFLECTED ? sums->gloss : sums->albedo, splat3(min_albedo * (float)samples));
}

static float3 demodulated(const pixel_sums *sums, film_layer layer, int samples) {
    if (layer == LAYER_GROUND) return splat3(sums->ground_light > 0 ? sums->light[layer].x / sums->ground_light : 0);
    const float3 light = sums->light[layer], divisor = divisor_of(sums, layer, samples);
    return min3(f3(light.x / divisor.x, light.y / divisor.y, light.z / divisor.z), splat3(1e16f));
}

static void spread_add(spread *spread, float3 value) {
    spread->sum = add3(spread->sum, value);
    spread->squares += dot3(value, value);
}

void film_add_group(film_pixel *pixel, const pixel_sums *group) {
    pixel_sums *sums = &pixel->sums;
    for (int layer = 0; layer < LAYER_COUNT; layer++)
        sums->light[layer] = add3(sums->light[layer], group->light[layer]);
    sums->albedo = add3(sums->albedo, group->albedo);
    sums->gloss = add3(sums->gloss, group->gloss);
    sums->normal = add3(sums->normal, group->normal);
    sums->normal_weight += group->normal_weight;
    sums->ground_light += group->ground_light;
    sums->depth += group->depth;
    sums->coverage += group->coverage;
    for (film_layer layer = 0; layer < (film_layer)NOISY_LAYERS; layer++)
        spread_add(&pixel->light[layer], demodulated(group, layer, GROUP_SAMPLES));
    spread_add(&pixel->shown_albedo, scale3(group->shown_albedo, 1.0f / GROUP_SAMPLES));
    pixel->groups++;
}

// Of the mean, summed over the colours.
static float variance_of(const film_pixel *pixel, spread spread) {
    const float groups = (float)pixel->groups;
    const float3 mean = scale3(spread.sum, 1 / groups);
    return maxf(spread.squares / groups - dot3(mean, mean), 0) / (groups - 1);
}

float2 film_noise(const film_pixel *pixel, float white) {
    const pixel_sums *sums = &pixel->sums;
    const float each = 1 / (float)(pixel->groups * GROUP_SAMPLES), dark = 0.05f * white;
    const float floor = sums->ground_light > 0 ? 0.5f * white : 0;
    float light = dark + floor;
    for (int layer = 0; layer < LAYER_COUNT; layer++)
        if (layer != LAYER_GROUND) light += luminance(sums->light[layer]) * each;
    const float variance = variance_of(pixel, pixel->light[LAYER_DIRECT]) * square(luminance(sums->albedo) * each) +
                           variance_of(pixel, pixel->light[LAYER_REFLECTED]) * square(luminance(sums->gloss) * each) +
                           variance_of(pixel, pixel->light[LAYER_GROUND]) * square(floor);
    return f2(variance / 3, square(light));
}

void film_resolve(const film_pixel *pixel, float4 planes[PLANE_COUNT]) {
    const pixel_sums *sums = &pixel->sums;
    const int samples = pixel->groups * GROUP_SAMPLES;
    const float each = 1 / (float)samples;
    for (film_layer layer = 0; layer < (film_layer)NOISY_LAYERS; layer++)
        planes[layer] = with_w(demodulated(sums, layer, samples), variance_of(pixel, pixel->light[layer]));
    planes[PLANE_SEEN] = with_w(scale3(sums->light[LAYER_SEEN], each), sums->coverage / (float)samples);
    planes[PLANE_ALBEDO] =
        with_w(scale3(divisor_of(sums, LAYER_DIRECT, samples), each), variance_of(pixel, pixel->shown_albedo));
    planes[PLANE_GLOSS] = with_w(scale3(divisor_of(sums, LAYER_REFLECTED, samples), each), 0);
    planes[PLANE_FLOOR] = with_w(splat3(sums->ground_light > 0 ? 1 : 0.01f), 1 - planes[PLANE_SEEN].w);
    planes[PLANE_SHAPE] =
        with_w(scale3(sums->normal, 1 / maxf(sums->normal_weight, 1e-20f)), sums->depth / maxf(sums->coverage, 1));
}
