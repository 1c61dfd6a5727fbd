#include "device/cpu/storage.h"

#include "base/memory.h"

#include <assert.h>
#include <string.h>

enum { CACHE_LINE = 64, OVERREAD_WORDS = 32 };
enum { PLANE_SKEW = 272 }; // In words. Without it, a pixel's planes would often compete for one set of the cache.

static uint32_t zeros[OVERREAD_WORDS];
const cpu_texture cpu_empty_texture = {LAYOUT_QUADS, 1, 1, 1, .planes = 1, .mips = {zeros}, .samples = 1};

static texel_layout layout_for(texture_spec spec, bool is_shared) {
    if (spec.format == FORMAT_RGBA8 || spec.format == FORMAT_SRGBA8)
        return spec.format == FORMAT_RGBA8 ? LAYOUT_BYTES : LAYOUT_SRGB;
    const bool is_plain_target = spec.usage == USAGE_TARGET && spec.mips <= 1 && !is_shared;
    return texel_size(spec.format) == sizeof(uint32_t) || is_plain_target ? LAYOUT_PLANES : LAYOUT_QUADS;
}

static size_t whole_lines(size_t words) { return words + -words % (CACHE_LINE / sizeof(uint32_t)); }

cpu_texture *cpu_texture_create(texture_spec spec, const void *const *mips) {
    cpu_texture made = {layout_for(spec, mips),
                        spec.width,
                        spec.height,
                        maxi(spec.layers, 1),
                        .last_mip = maxi(spec.mips, 1) - 1,
                        .samples = maxi(spec.samples, 1)};
    made.planes = made.layout == LAYOUT_PLANES ? (int)(texel_size(spec.format) / sizeof(uint32_t)) : 1;
    if (made.planes == 1) made.layers *= made.samples;
    if ((size_t)made.width * made.height * made.layers > INT32_MAX) return NULL; // Samplers index texels with an int.
    made.last_texel = made.width * made.height * made.layers - 1;
    if (mips) {
        memcpy(made.mips, mips, (size_t)(made.last_mip + 1) * sizeof *mips);
        return copy_bytes(&made, sizeof made);
    }
    size_t starts[TEXTURE_MAX_MIPS], words = 0;
    for (int mip = 0; mip <= made.last_mip; mip++) {
        starts[mip] = words;
        words += (size_t)mip_size(made.width, mip) * mip_size(made.height, mip) * made.layers * words_per_texel(&made);
    }
    made.plane_step = made.planes > 1 ? words + PLANE_SKEW : words;
    const bool splits = made.samples > 1 && made.planes > 1;
    const size_t plane_words = whole_lines(made.plane_step * (made.planes + splits) + OVERREAD_WORDS);
    made.memory = try_allocate(
        plane_words * sizeof(uint32_t) + splits * words * sizeof *made.other_samples + CACHE_LINE, 1, &(report){0});
    if (!made.memory) return NULL;
    uint32_t *first = (uint32_t *)((char *)made.memory + -(uintptr_t)made.memory % CACHE_LINE);
    for (int mip = 0; mip <= made.last_mip; mip++) made.mips[mip] = first + starts[mip];
    if (splits) {
        made.split = first + made.plane_step * made.planes;
        made.other_samples = (void *)(first + plane_words);
    }
    return copy_bytes(&made, sizeof made);
}

void cpu_texture_write(const cpu_texture *texture, int mip, int layer, rectangle area, const void *pixels) {
    assert(texture->memory);
    const size_t row_words = (size_t)area.width * words_per_texel(texture) * texture->planes;
    for (int y = 0; y < area.height; y++) {
        const uint32_t *from = (const uint32_t *)pixels + y * row_words;
        uint32_t *to = texel_address(texture, mip, layer, area.x, area.y + y);
        if (texture->planes == 1)
            memcpy(to, from, row_words * sizeof *to);
        else
            for (size_t i = 0; i < row_words; i++)
                memcpy(to + i % 4 * texture->plane_step + i / 4, from + i, sizeof *to);
    }
}

void cpu_texture_read(const cpu_texture *texture, int layer, rectangle area, void *first_row, ptrdiff_t row_step) {
    const size_t step = texture->plane_step;
    for (int y = 0; y < area.height; y++) {
        const uint32_t *from = texel_address(texture, 0, layer, area.x, area.y + y);
        char *to = (char *)first_row + y * row_step;
        if (texture->planes == 1) memcpy(to, from, (size_t)area.width * words_per_texel(texture) * sizeof *from);
        for (size_t x = 0; texture->planes > 1 && x < (size_t)area.width; x++) {
            const uint32_t texel[] = {from[x], from[x + step], from[x + 2 * step], from[x + 3 * step]};
            memcpy(to + x * sizeof texel, texel, sizeof texel);
        }
    }
}

void cpu_texture_copy(const cpu_texture *from, const cpu_texture *to, int layer, rectangle area) {
    if (to->planes == 1) {
        cpu_texture_read(from, layer, area, texel_address(to, 0, layer, area.x, area.y),
                         (ptrdiff_t)sizeof(uint32_t) * to->width * words_per_texel(to));
        return;
    }
    for (int y = area.y; y < area.y + area.height; y++) {
        const uint32_t *row = texel_address(from, 0, layer, area.x, y);
        if (from->planes == 1) cpu_texture_write(to, 0, layer, (rectangle){area.x, y, area.width, 1}, row);
        for (int plane = 0; from->planes > 1 && plane < from->planes; plane++)
            memcpy(texel_address(to, 0, layer, area.x, y) + plane * to->plane_step, row + plane * from->plane_step,
                   area.width * sizeof *row);
    }
}

void cpu_texture_clear(const cpu_texture *texture, int layer, rectangle area) {
    // After the first come the other samples' layers, or the plane of marks.
    const int planes = texture->split ? texture->planes + 1 : texture->planes * texture->samples;
    const size_t step = texture->planes > 1 ? texture->plane_step : (size_t)texture->width * texture->height;
    for (int plane = 0; plane < planes; plane++)
        for (int y = area.y; y < area.y + area.height; y++)
            memset(texel_address(texture, 0, layer, area.x, y) + plane * step, 0,
                   (size_t)area.width * words_per_texel(texture) * sizeof(uint32_t));
}

/// The two texels of a larger mip between which one of a smaller lies.
typedef struct mip_taps {
    int low, high;
    float weight;
} mip_taps;

static mip_taps taps_for(int at, int size, int larger_size) {
    const float place = ((float)at + 0.5f) * (float)larger_size / (float)size - 0.5f;
    return (mip_taps){(int)place, mini((int)place + 1, larger_size - 1), place - (float)(int)place};
}

// Each texel is a bilinear sample of the mip before, as OpenGL's drivers make them.
void cpu_texture_make_mips(const cpu_texture *texture) {
    assert(texture->layout == LAYOUT_QUADS && texture->layers == 1);
    for (int mip = 1; mip <= texture->last_mip; mip++) {
        const int width = mip_size(texture->width, mip), height = mip_size(texture->height, mip);
        for (int y = 0; y < height; y++) {
            const mip_taps rows = taps_for(y, height, mip_size(texture->height, mip - 1));
            const float4 *low = (const float4 *)texel_address(texture, mip - 1, 0, 0, rows.low);
            const float4 *high = (const float4 *)texel_address(texture, mip - 1, 0, 0, rows.high);
            float4 *to = (float4 *)texel_address(texture, mip, 0, 0, y);
            for (int x = 0; x < width; x++) {
                const mip_taps at = taps_for(x, width, mip_size(texture->width, mip - 1));
                to[x] = mix4(mix4(low[at.low], low[at.high], at.weight), mix4(high[at.low], high[at.high], at.weight),
                             rows.weight);
            }
        }
    }
}

void cpu_texture_destroy(cpu_texture *texture) {
    free(texture->memory);
    free(texture);
}
