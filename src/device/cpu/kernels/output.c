#include "device/cpu/kernels/output.h"

#include "device/cpu/kernels/sampling.h"

/// Where a group's pixels lie in a target's first plane.
typedef struct pixels {
    bool is_run;
    uint32_t *low, *high; ///< The two halves of a run.
    uint32_t *target;
    lane_indices indices; ///< If it is no run. Idle lanes' are valid too.
    vint mask;
} pixels;

INLINE pixels locate(const cpu_texture *target, const fragment_group *group, int run_width) {
    pixels at = {group->is_run && target->layout != LAYOUT_QUADS, .target = target->mips[0], .mask = group->mask};
    const vint x = v_to_int(group->x), y = v_to_int(group->y);
    if (at.is_run) {
        at.low = at.target + (size_t)y[0] * target->width + x[0];
        at.high = at.low + (run_width == LANES ? LANES - 4 : target->width);
    } else {
        at.indices = spilled(((y * target->width + x) & group->mask) * words_per_texel(target));
    }
    return at;
}

INLINE vfloat load_pixels(const pixels *at, size_t offset) {
    if (at->is_run) return load_halves(at->low + offset, at->high + offset);
    vint words = {0};
    EACH_LANE(i, lane_bits(at->mask)) words[i] = (int32_t)at->target[at->indices.at[i] + offset];
    return (vfloat)words;
}

INLINE void store_pixels(const pixels *at, size_t offset, vfloat value) {
    if (at->is_run) {
        store_halves(at->low + offset, at->high + offset,
                     v_all(at->mask) ? value : v_select(at->mask, value, load_pixels(at, offset)));
        return;
    }
    const lane_indices words = spilled((vint)value);
    if (v_all(at->mask)) {
        UNROLLED for (int i = 0; i < LANES; i++) at->target[at->indices.at[i] + offset] = words.at[i];
    } else {
        EACH_LANE(i, lane_bits(at->mask)) at->target[at->indices.at[i] + offset] = words.at[i];
    }
}

INLINE vfloat blended(blend_mode blend, vfloat source, vfloat alpha, vfloat destination) {
    return source + (blend == BLEND_OVER ? destination * (1 - alpha) : destination);
}

INLINE void write_bytes(const pixels *at, blend_mode blend, vtexel color) {
    if (blend != BLEND_REPLACE) {
        const vint before = (vint)load_pixels(at, 0);
        const vfloat alpha = v_clamp(color.c[3], 0, 1);
        EACH_CHANNEL(c, 15)
            color.c[c] = blended(blend, v_clamp(color.c[c], 0, 1), alpha, byte_channel(before, c) * (1.0f / 255));
    }
    vuint word = {0};
    EACH_CHANNEL(c, 15) word |= (vuint)v_to_int(v_clamp(color.c[c], 0, 1) * 255 + 0.5f) << 8 * c;
    store_pixels(at, 0, (vfloat)word);
}

INLINE void write_words(const pixels *at, blend_mode blend, const vtexel *color, int channels, size_t step) {
    UNROLLED for (int c = 0; c < channels; c++) store_pixels(
        at, c * step,
        blend == BLEND_REPLACE ? color->c[c] : blended(blend, color->c[c], color->c[3], load_pixels(at, c * step)));
}

typedef float quad __attribute__((vector_size(16)));

INLINE quad blended_quad(blend_mode blend, quad source, quad destination) {
    return blend == BLEND_REPLACE ? source
                                  : source + (blend == BLEND_OVER ? destination * (1 - source[3]) : destination);
}

// One fragment at a time, so that a pixel may come twice.
INLINE void write_split_pixels(const cpu_texture *target, blend_mode blend, const fragment_group *group,
                               unsigned lanes) {
    const lane_indices places = spilled(v_to_int(group->y) * target->width + v_to_int(group->x));
    const vtexel quads = transposed(group->colors[0]);
    const size_t step = target->plane_step;
    EACH_LANE(lane, lanes) {
        const quad color = ((const quad *)&quads.c[lane % 4])[lane / 4];
        const int covered = group->samples[lane];
        float *planes = (float *)target->mips[0] + places.at[lane];
        quad *others = (quad *)target->other_samples[places.at[lane]];
        quad first = {planes[0], planes[step], planes[2 * step], planes[3 * step]}, unused;
        // Choosing an address is quicker than a branch that cannot be predicted.
        const bool is_split = target->split[places.at[lane]];
        UNROLLED for (int i = 0; i < MSAA_SAMPLES - 1; i++) {
            *(is_split ? &unused : &others[i]) = first;
            *(covered >> (i + 1) & 1 ? &others[i] : &unused) = blended_quad(blend, color, others[i]);
        }
        target->split[places.at[lane]] = 1;
        *(covered & 1 ? &first : &unused) = blended_quad(blend, color, first);
        UNROLLED for (int c = 0; c < 4; c++) planes[c * step] = first[c];
    }
}

// A fragment that covers its pixel goes to the planes alone, unless it is blended over a split one.
INLINE void write_multisampled(const cpu_texture *given, blend_mode blend, const fragment_group *groups, int count,
                               int run_width) {
    const cpu_texture target = *given;
    const size_t marks = (size_t)(target.split - target.mips[0]);
    for (const fragment_group *group = groups; group < groups + count; group++) {
        const lane_indices places = spilled(v_to_int(group->y) * target.width + v_to_int(group->x));
        EACH_LANE(lane, lane_bits(group->mask & (group->samples != ALL_SAMPLES)))
            __builtin_prefetch(target.other_samples[places.at[lane]]);
    }
    for (const fragment_group *group = groups; group < groups + count; group++) {
        pixels at = locate(&target, group, run_width);
        at.mask &= group->samples == ALL_SAMPLES;
        if (blend != BLEND_REPLACE) at.mask &= (vint)load_pixels(&at, marks) == 0;
        if (v_any(at.mask)) {
            write_words(&at, blend, &group->colors[0], 4, target.plane_step);
            if (blend == BLEND_REPLACE) store_pixels(&at, marks, splat_float(0));
        }
        const unsigned split = lane_bits(group->mask & ~at.mask);
        if (split) write_split_pixels(&target, blend, group, split);
    }
}

INLINE void write_target(const cpu_texture *given, int layer, blend_mode blend, const fragment_group *groups, int count,
                         int run_width, int output) {
    const cpu_texture target = {given->layout,
                                given->width,
                                given->height,
                                .planes = given->planes, // The stores cannot change a copy.
                                .plane_step = given->plane_step,
                                .mips = {texel_address(given, 0, layer, 0, 0)}};
    for (const fragment_group *group = groups; group < groups + count; group++) {
        const pixels at = locate(&target, group, run_width);
        if (target.layout <= LAYOUT_SRGB)
            write_bytes(&at, blend, group->colors[output]);
        else if (target.layout == LAYOUT_QUADS)
            write_words(&at, blend, &group->colors[output], 4, 1);
        else if (target.planes == 1)
            write_words(&at, blend, &group->colors[output], 1, 0);
        else
            write_words(&at, blend, &group->colors[output], 4, target.plane_step);
    }
}

void write_groups(const recording *recording, blend_mode blend, const fragment_group *groups, int count,
                  int run_width) {
    for (int i = 0; i < PASS_MAX_COLORS && recording->colors[i]; i++) {
        const cpu_texture *target = recording->colors[i];
        if (target->split && blend == BLEND_REPLACE)
            write_multisampled(target, BLEND_REPLACE, groups, count, run_width);
        else if (target->split)
            write_multisampled(target, blend, groups, count, run_width);
        else if (blend != BLEND_REPLACE)
            write_target(target, recording->layer, blend, groups, count, run_width, i);
        else if (run_width == 8) // With constants, the usual cases lose their branches.
            write_target(target, recording->layer, BLEND_REPLACE, groups, count, 8, i);
        else
            write_target(target, recording->layer, BLEND_REPLACE, groups, count, 4, i);
    }
}
