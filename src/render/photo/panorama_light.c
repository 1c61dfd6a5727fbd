#include "render/photo/panorama_light.h"

#include "image/panorama.h"

static float3 turned(float3 v, float cosine, float sine) {
    return f3(cosine * v.x - sine * v.z, v.y, sine * v.x + cosine * v.z);
}

static float row_sine(const image *panorama, int row) {
    return sinf(PI * ((float)row + 0.5f) / (float)panorama->height);
}

static double mean_luminance(const image *panorama) {
    double sum = 0, area = 0;
    for (int y = 0; y < panorama->height; y++) {
        double row = 0;
        for (int x = 0; x < panorama->width; x++)
            row += luminance(panorama->colors[(size_t)y * panorama->width + x].xyz);
        sum += row * row_sine(panorama, y);
        area += (double)panorama->width * row_sine(panorama, y);
    }
    return sum / area;
}

// From weights to their running sum, over the total. Returns that total.
static double accumulate(float *weights, int count) {
    double total = 0, sum = 0;
    for (int i = 0; i < count; i++) total += weights[i];
    for (int i = 0; i < count; i++) {
        sum += weights[i];
        weights[i] = total > 0 ? (float)(sum / total) : 1;
    }
    return total;
}

bool panorama_light_prepare(panorama_light *light, report *report) {
    const double min_fraction = 0.02; // Of all its light, for the sampled part to be worth a ray.
    const image *panorama = light->panorama;
    if (!panorama || !(max_component3(light->tint) > 0)) return true;
    const int width = panorama->width, height = panorama->height;
    light->row_cdf = try_allocate((size_t)height, sizeof(float), report);
    light->texel_cdf = try_allocate((size_t)width * height, sizeof(float), report);
    if (!light->row_cdf || !light->texel_cdf) return false;
    const float mean = (float)mean_luminance(panorama);
    for (int y = 0; y < height; y++) {
        float *row = light->texel_cdf + (size_t)y * width;
        for (int x = 0; x < width; x++) row[x] = maxf(luminance(panorama->colors[(size_t)y * width + x].xyz) - mean, 0);
        light->row_cdf[y] = (float)(accumulate(row, width) / width) * row_sine(panorama, y);
    }
    if (!(accumulate(light->row_cdf, height) * M_PI / (2 * height) > min_fraction * mean)) panorama_light_free(light);
    return true;
}

void panorama_light_free(panorama_light *light) {
    free(light->row_cdf);
    free(light->texel_cdf);
    light->row_cdf = light->texel_cdf = NULL;
}

static float chance_of(const float *cdf, int index) { return cdf[index] - (index > 0 ? cdf[index - 1] : 0); }

// `random` becomes the place within the entry that it picks.
static int invert_cdf(const float *cdf, int count, float *random) {
    int first = 0;
    while (count > 1) {
        const int half = count / 2;
        first += cdf[first + half - 1] <= *random ? half : 0;
        count -= half;
    }
    *random = 1 - saturate((cdf[first] - *random) / chance_of(cdf, first));
    return first;
}

// `sine` is of the angle from the zenith.
static panorama_ray texel_ray(const panorama_light *light, int x, int y, float3 direction, float sine) {
    const image *panorama = light->panorama;
    const size_t row = (size_t)y * panorama->width;
    panorama_ray ray = {direction, mul3(panorama->colors[row + x].xyz, light->tint), 0};
    if (light->row_cdf)
        ray.pdf = chance_of(light->row_cdf, y) * chance_of(light->texel_cdf + row, x) * (float)panorama->width *
                  (float)panorama->height / (2 * PI * PI * maxf(sine, 1e-6f));
    return ray;
}

panorama_ray panorama_light_sample(const panorama_light *light, float2 random) {
    const int width = light->panorama->width, height = light->panorama->height;
    const int y = invert_cdf(light->row_cdf, height, &random.y);
    const int x = invert_cdf(light->texel_cdf + (size_t)y * width, width, &random.x);
    const float3 d =
        panorama_direction(f2(((float)x + random.x) / (float)width, ((float)y + random.y) / (float)height));
    return texel_ray(light, x, y, turned(d, light->rotation.x, -light->rotation.y), length2(f2(d.x, d.z)));
}

panorama_ray panorama_light_toward(const panorama_light *light, float3 direction) {
    if (!light->panorama) return (panorama_ray){direction, light->tint, 0};
    const float2 size = f2((float)light->panorama->width, (float)light->panorama->height);
    const float2 uv = panorama_uv(turned(direction, light->rotation.x, light->rotation.y));
    return texel_ray(light, (int)clampf(uv.x * size.x, 0, size.x - 1), (int)clampf(uv.y * size.y, 0, size.y - 1),
                     direction, length2(f2(direction.x, direction.z)));
}

float3 panorama_light_filtered(const panorama_light *light, float3 direction) {
    if (!light->panorama) return light->tint;
    return mul3(panorama_sample(light->panorama, turned(direction, light->rotation.x, light->rotation.y)), light->tint);
}
