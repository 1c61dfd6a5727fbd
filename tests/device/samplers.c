// Texture lookups against a plain sampler, written from OpenGL's definitions.
#include "device/checks.h"

enum { WIDTH = 27, HEIGHT = 4, PIXELS = WIDTH * HEIGHT, MAX_TEXELS = 256, MAX_MIPS = 5, MAX_LAYERS = 3 };
enum { BASE, LOD, GRAD, BIASED, FETCH, LAYERED, SHADOW, TENT, LIST, SIZES };

/// A texture, and what it holds as linear numbers.
typedef struct known_texture {
    const texture *texture;
    float4 texels[MAX_MIPS][MAX_LAYERS][MAX_TEXELS];
} known_texture;

static float decoded(float x) { return x <= 0.04045f ? x / 12.92f : powf((x + 0.055f) / 1.055f, 2.4f); }

static void fill(device *device, known_texture *known, texture_spec spec) {
    random_stream random = random_start(2, spec.format);
    known->texture = new_texture(device, spec);
    const bool has_bytes = spec.format == FORMAT_RGBA8 || spec.format == FORMAT_SRGBA8;
    for (int mip = 0; mip < maxi(spec.mips, 1); mip++)
        for (int layer = 0; layer < maxi(spec.layers, 1); layer++) {
            float4 *texels = known->texels[mip][layer];
            uint8_t bytes[MAX_TEXELS][4];
            float reds[MAX_TEXELS];
            for (int i = 0; i < MAX_TEXELS; i++) {
                for (int c = 0; c < 4; c++) {
                    const float value = (float)(bytes[i][c] = (uint8_t)random_bits(&random)) / 255;
                    texels[i].at[c] = spec.format == FORMAT_SRGBA8 && c < 3 ? decoded(value) : value;
                }
                reds[i] = texels[i].x;
                if (!has_bytes && texel_size(spec.format) == sizeof(float)) texels[i] = f4(reds[i], 0, 0, 1);
            }
            const void *floats = texel_size(spec.format) == sizeof(float) ? (void *)reds : (void *)texels;
            texture_write(known->texture, mip, layer, has_bytes ? bytes : floats);
        }
}

static int wrapped(int at, int size, texture_address address) {
    if (address == ADDRESS_CLAMP) return clampi(at, 0, size - 1);
    const int period = address == ADDRESS_MIRROR ? 2 * size : size, place = (at % period + period) % period;
    return place < size ? place : period - 1 - place;
}

/// With a `depth` that is not NaN, it filters comparisons.
static float4 sample_mip(const known_texture *known, sampler sampler, float4 at, int mip, bool nearest, float depth) {
    const texture_spec spec = known->texture->spec;
    const int width = mip_size(spec.width, mip), height = mip_size(spec.height, mip);
    const float4 *texels = known->texels[mip][clampi((int)floorf(at.w + 0.5f), 0, maxi(spec.layers - 1, 0))];
    float x = at.x * (float)width - 0.5f, y = at.y * (float)height - 0.5f;
    if (nearest) x = floorf(x + 0.5f), y = floorf(y + 0.5f);
    float4 sum = {0};
    for (int i = 0; i < 4; i++) {
        const int column = (int)floorf(x) + i % 2, row = (int)floorf(y) + i / 2;
        float4 texel =
            texels[wrapped(row, height, sampler.address_v) * width + wrapped(column, width, sampler.address_u)];
        if (!isnan(depth)) texel = scale4(f4(1, 1, 1, 1), depth >= texel.x);
        sum = add_scaled4(sum, texel, (1 - fabsf(x - (float)column)) * (1 - fabsf(y - (float)row)));
    }
    return sum;
}

static float4 sample(const known_texture *known, sampler sampler, float4 at) {
    const float lod = at.z + sampler.mip_bias;
    if (lod <= 0) return sample_mip(known, sampler, at, 0, sampler.magnify_nearest, NAN);
    const int last = sampler.filter < FILTER_NEAREST_MIP ? 0 : maxi(known->texture->spec.mips - 1, 0);
    const float mip = minf(sampler.filter == FILTER_TRILINEAR ? lod : floorf(lod + 0.5f), (float)last);
    const bool nearest = sampler.filter == FILTER_NEAREST || sampler.filter == FILTER_NEAREST_MIP;
    return mix4(sample_mip(known, sampler, at, (int)mip, nearest, NAN),
                sample_mip(known, sampler, at, mini((int)mip + 1, last), nearest, NAN), mip - floorf(mip));
}

// A tent two texels in radius, over a receiver with the slope that lookups.glsl gives.
static float4 sample_tent(const known_texture *known, texture_address address, float4 at) {
    const int size = known->texture->spec.width;
    const float4 *texels = known->texels[0][clampi((int)floorf(at.w + 0.5f), 0, MAX_LAYERS - 1)];
    const float x = at.x * (float)size - 0.5f, y = at.y * (float)size - 0.5f;
    float sum = 0;
    for (int i = 0; i < 16; i++) {
        const int column = (int)floorf(x) - 1 + i % 4, row = (int)floorf(y) - 1 + i / 4;
        const float2 to_pair = f2(floorf(x) - x + (i % 4 < 2 ? -0.5f : 1.5f), floorf(y) - y + (i < 8 ? -0.5f : 1.5f));
        if (at.z / 4 + maxf(dot2(f2(0.1f, -0.05f), to_pair), 0) >=
            texels[wrapped(row, size, address) * size + wrapped(column, size, address)].x)
            sum += (2 - fabsf(x - (float)column)) * (2 - fabsf(y - (float)row)) / 16;
    }
    return f4(sum, sum, sum, sum);
}

// None lies on the border of two texels or mips. The first rows creep along a line, as a post pass's do.
static void choose_places(float4 places[PIXELS]) {
    random_stream random = random_start(3, 0);
    for (int i = 0; i < PIXELS; i++) {
        float4 at = random4(&random, -2048, 3072);
        if (i < 2 * WIDTH) at = f4((float)(i < WIDTH ? 37 * i : 110 * (i - WIDTH)), 300, at.z, at.w);
        for (int c = 0; c < 4; c++) places[i].at[c] = (floorf(at.at[c]) + 0.37f) / 1024;
        places[i].z += 1.5f;
    }
}

static const float4 *look_up(device *device, lookup_inputs inputs, const float4 places[PIXELS]) {
    const texture *source = new_target(device, FORMAT_RGBA32F, WIDTH, HEIGHT);
    const texture *target = new_target(device, FORMAT_RGBA32F, WIDTH, HEIGHT);
    texture_write(source, 0, 0, places);
    inputs.places = sampled(source, SAMPLER_NEAREST);
    device_begin_pass(device, &(render_pass){"lookups", .colors = {target}});
    device_draw_fullscreen(device, lookups_shader(&inputs), (pipeline){0});
    return read_all(target);
}

static void compare(float4 got, float4 wanted, float tolerance, int kind, const known_texture *known, float4 at) {
    const texture_spec spec = known->texture->spec;
    for (int c = 0; c < 4; c++)
        CHECK(fabsf(got.at[c] - wanted.at[c]) <= tolerance,
              "lookup %d of format %d, %dx%d, at (%g, %g, %g, %g) gives %g in channel %d, not %g", kind, spec.format,
              spec.width, spec.height, at.x, at.y, at.z, at.w, got.at[c], c, wanted.at[c]);
}

static const texture_spec SPECS[] = {{FORMAT_RGBA8, 16, 8, .mips = 5},
                                     {FORMAT_RGBA8, 1, 1, .mips = 1},
                                     {FORMAT_SRGBA8, 5, 3, .mips = 3},
                                     {FORMAT_RGBA32F, 7, 12, .mips = 4},
                                     {FORMAT_RGBA16F, 20, 6, .usage = USAGE_TARGET},
                                     {FORMAT_R32F, 9, 2, .mips = 4}};
enum { SAMPLERS = 5 * 3 * 3 };

static sampler sampler_numbered(int number) {
    return (sampler){number % 5, number / 5 % 3, number / 15, .magnify_nearest = number % 4 == 0,
                     .mip_bias = number % 7 == 0 ? -0.75f : 0};
}

void filters_match_a_plain_sampler(device *device) {
    float4 places[PIXELS];
    choose_places(places);
    known_texture *known = NEW(known_texture);
    for (size_t format = 0; format < COUNT_OF(SPECS); format++) {
        const texture_spec spec = SPECS[format];
        fill(device, known, spec);
        for (int number = 0; number < SAMPLERS; number++) {
            const sampler sampler = sampler_numbered(number);
            // The mip that derivatives give is approximate, so only a sampler that is continuous in it is compared.
            const int last = sampler.filter == FILTER_TRILINEAR && !sampler.magnify_nearest ? BIASED : LOD;
            for (int kind = BASE; kind <= last; kind++) {
                const float4 *got =
                    look_up(device, (lookup_inputs){kind, .plain = sampled(known->texture, sampler)}, places);
                // sRGB is filtered as if its gamma were 2.
                const float tolerance = (spec.format == FORMAT_SRGBA8 ? 0.045f : 1e-4f) + (kind >= GRAD ? 0.045f : 0);
                for (int i = 0; i < PIXELS; i++) {
                    const int x = i % WIDTH, y = i / WIDTH;
                    float4 at = places[i];
                    if (kind == BASE) at.z = 0;
                    if (kind == BIASED)
                        at = f4((float)(2 * x + 1) / (float)spec.width, (float)(2 * y + 1) / (float)spec.height, at.z,
                                0);
                    compare(got[i], sample(known, sampler, at), tolerance, kind, known, at);
                }
            }
        }
        const float4 *got =
            look_up(device, (lookup_inputs){FETCH, .plain = sampled(known->texture, SAMPLER_NEAREST)}, places);
        for (int i = 0; i < PIXELS; i++) {
            const int x = (int)(places[i].x * (float)spec.width), y = (int)(places[i].y * (float)spec.height);
            if (x < 0 || x >= spec.width || y < 0 || y >= spec.height) continue; // GLSL leaves that open.
            compare(got[i], known->texels[0][0][y * spec.width + x], 2e-4f, FETCH, known, places[i]);
        }
    }
    free(known);
}

void other_lookups_match(device *device) {
    float4 places[PIXELS];
    choose_places(places);
    known_texture *layered = allocate(3, sizeof *layered), *shadow = layered + 1, *list = layered + 2;
    fill(device, layered, (texture_spec){FORMAT_RGBA8, 8, 4, MAX_LAYERS, .mips = 4});
    fill(device, shadow, (texture_spec){FORMAT_DEPTH, 9, 9, MAX_LAYERS, .usage = USAGE_TARGET});
    fill(device, list, (texture_spec){FORMAT_RGBA32F, 19, 1, .usage = USAGE_BUFFER});
    const sampler repeating = {FILTER_TRILINEAR, ADDRESS_REPEAT, .address_v = ADDRESS_MIRROR};
    lookup_inputs inputs = {.layered = sampled(layered->texture, repeating),
                            .shadow = sampled(shadow->texture, SAMPLER_BILINEAR),
                            .list = sampled(list->texture, SAMPLER_NEAREST)};
    for (inputs.kind = LAYERED; inputs.kind <= SIZES; inputs.kind++) {
        const float4 *got = look_up(device, inputs, places);
        for (int i = 0; i < PIXELS; i++) {
            const float4 at = places[i];
            if (inputs.kind == LIST && (at.x < 0 || at.x * 8 >= 19)) continue;
            const float4 wanted[] = {sample(layered, repeating, at),
                                     sample_mip(shadow, SAMPLER_BILINEAR, at, 0, false, at.z / 4),
                                     sample_tent(shadow, ADDRESS_CLAMP, at),
                                     list->texels[0][0][clampi((int)(at.x * 8), 0, 18)], f4(8, 4, MAX_LAYERS, 19)};
            compare(got[i], wanted[inputs.kind - LAYERED], 1e-4f, inputs.kind, layered, at);
        }
    }
    inputs.kind = TENT;
    inputs.shadow.sampler.address_u = inputs.shadow.sampler.address_v = ADDRESS_REPEAT;
    for (int i = 2 * WIDTH; i < 3 * WIDTH; i++) // Away from the edges.
        places[i] = f4(0.4f + places[i].x / 20, 1.4f + places[i].y / 20, places[i].z, places[i].w);
    const float4 *got = look_up(device, inputs, places);
    for (int i = 0; i < PIXELS; i++)
        compare(got[i], sample_tent(shadow, ADDRESS_REPEAT, places[i]), 1e-4f, TENT, shadow, places[i]);
    free(layered);
}

// The sanitizers see a read that strays. Without them, it would most likely give a value that no texel has.
void wild_coordinates_stay_in_the_texture(device *device) {
    static const float wild[] = {NAN, INFINITY, -INFINITY, 3e38f, -3e38f, 3e9f, -3e9f, -1e-9f, 1e-42f, -1, 0, 1};
    float4 places[PIXELS];
    random_stream random = random_start(4, 0);
    for (int i = 0; i < 4 * PIXELS; i++) places[i / 4].at[i % 4] = wild[random_below(&random, COUNT_OF(wild))];
    for (int i = 0; i < 8; i++) places[i].x = i < 4 ? -1 : 0; // Four lanes agree where eight do not.
    known_texture *known = NEW(known_texture);
    fill(device, known, (texture_spec){FORMAT_RGBA32F, 19, 1, .usage = USAGE_BUFFER});
    const texture *list = known->texture;
    for (size_t format = 0; format < COUNT_OF(SPECS); format++) {
        fill(device, known, SPECS[format]);
        for (int number = 0; number < SAMPLERS; number += 6)
            for (int kind = BASE; kind <= LIST; kind++) {
                const texture_binding binding = sampled(number ? known->texture : NULL, sampler_numbered(number));
                const lookup_inputs inputs = {kind, .plain = binding, .layered = binding, .shadow = binding,
                                              .list = sampled(number ? list : NULL, SAMPLER_NEAREST)};
                const float4 *got = look_up(device, inputs, places);
                for (int i = 0; i < PIXELS; i++)
                    CHECK(got[i].x >= -1e-4f && got[i].x <= 1.0001f, "lookup %d gives %g", kind, got[i].x);
            }
    }
    free(known);
}
