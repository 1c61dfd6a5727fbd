// Draws stems, blades and leaves.
#include "image/procedural/paint.h"

/// A stroke's colour reaches this many texels past its edge, so that filtering finds no other there.
#define BLEED 3.0f

/// As a fraction of the greatest, at `along` from 0 to 1.
static float width_at(stroke_shape shape, float along) {
    if (shape == STROKE_STEM) return 1;
    if (shape == STROKE_BLADE) return 1 - square(square(along));
    float teeth = 1 - 0.07f * fraction_of(-17 * along) * smoothstep(0.1f, 0.3f, along);
    return 2.75f * along / sqrtf(along + 0.06f) * (1 - along) * teeth;
}

/// `aside` is in the leaf's greatest half widths.
static void shade_leaf(float along, float aside, float2 place, texel *t) {
    float out = fabsf(aside), rib = smoothstep(0.05f * (1.15f - along), 0, out);
    // Side veins leave the midrib in turn, and curve toward the tip.
    float between = fabsf(2 * fraction_of(8 * (along - 0.2f * out - 0.07f * out * out) + (aside > 0 ? 0.4f : 0)) - 1);
    float vein = maxf(rib, 0.6f * smoothstep(0.84f, 1, between) * (1 - 0.5f * out)),
          mottle = noise2(scale2(place, 45), 0);
    float3 pale = mul3(t->color, f3(2, 1.6f, 1.7f));
    t->color =
        mix3(scale3(t->color, 0.9f + 0.1f * mottle + 0.12f * between + 0.14f * (out - 0.5f)), pale, 0.75f * vein);
    t->height += 0.3f * out - 0.22f * out * out + 0.018f * (1 - between * between) * minf(4 * out, 1) +
                 0.4f * along * (1 - along) - 0.1f;
    t->roughness = 0.48f + 0.08f * mottle + 0.1f * vein;
}

static void draw_texel(const stroke *stroke, float along, float aside, float inside, float2 place, texel *under) {
    float coverage = saturate(inside + 0.5f);
    if (coverage == 0 && under->coverage > 0) return;
    texel t = {stroke->color, mixf(stroke->heights[0], stroke->heights[1], along), 0.65f, coverage};
    if (stroke->shape == STROKE_LEAF) {
        shade_leaf(along, aside, place, &t);
    } else {
        t.height += 0.05f * (1 - minf(square(aside), 1));
        if (stroke->shape == STROKE_BLADE) t.color = scale3(t.color, mixf(0.7f, 1.2f, along));
    }
    // The higher of the two goes over the other.
    float shown = t.height > under->height ? coverage : coverage * (1 - under->coverage);
    float total = coverage + under->coverage * (1 - coverage), weight = total > 0 ? shown / total : 1;
    *under = (texel){mix3(under->color, t.color, weight), mixf(under->height, t.height, weight),
                     mixf(under->roughness, t.roughness, weight), total};
}

/// Narrows `range` to where |start + x * rate| <= half_range.
static float2 clip(float2 range, float start, float rate, float half_range) {
    if (fabsf(rate) < 1e-6f) return range;
    float middle = -start / rate, half = half_range / fabsf(rate);
    return f2(maxf(range.x, middle - half), minf(range.y, middle + half));
}

/// Works in texels. The rows may lie a whole image above or below the real ones.
static void draw_rows(const stroke *stroke, texel *band, int size, int first_row, int end_row) {
    float scale = (float)size, half_width = stroke->half_width * scale, bend = stroke->bend * scale;
    float2 from = scale2(stroke->from, scale), to = scale2(stroke->to, scale);
    float fringe = stroke->shape == STROKE_LEAF ? BLEED : 0.6f, half_range = half_width + fabsf(bend) + fringe;
    int top = maxi(first_row, (int)(minf(from.y, to.y) - half_range - 1));
    end_row = mini(end_row, (int)(maxf(from.y, to.y) + half_range + 1));
    if (top >= end_row) return;
    float length = length2(sub2(to, from));
    float2 axis = scale2(sub2(to, from), 1 / length);
    for (int y = top; y < end_row; y++) {
        float2 offset = f2(0.5f - from.x, (float)y + 0.5f - from.y);
        float along = dot2(offset, axis), aside = offset.y * axis.x - offset.x * axis.y;
        float2 range = f2(minf(from.x, to.x) - half_range, maxf(from.x, to.x) + half_range);
        range = clip(clip(range, along - length / 2, axis.x, length / 2 + 0.5f), aside - bend / 2, -axis.y,
                     half_range - fabsf(bend) / 2);
        if (range.x > range.y) continue;
        texel *row = band + (y - first_row) * size;
        for (int x = (int)ceilf(range.x); (float)x <= range.y; x++) {
            float run = along + (float)x * axis.x, t = saturate(run / length),
                  out = aside - (float)x * axis.y - 4 * bend * t * (1 - t);
            // A stroke thinner than a texel covers only that fraction of it.
            float width = half_width * width_at(stroke->shape, t), inside = minf(width - fabsf(out), 2 * width - 0.5f);
            inside = minf(inside, minf(run, length - run) + 0.5f);
            if (inside > -fringe)
                draw_texel(stroke, t, out / half_width, inside, scale2(f2((float)x, (float)y), 1 / scale),
                           &row[x < 0       ? x + size
                                : x >= size ? x - size
                                            : x]);
        }
    }
}

void stroke_draw(const stroke *stroke, texel *band, int size, int first_row, int end_row) {
    // Only blades cross the edges; a cut-out's stem must not come back in at the top.
    int wraps = stroke->shape == STROKE_BLADE;
    for (int turn = -wraps; turn <= wraps; turn++)
        draw_rows(stroke, band, size, first_row + turn * size, end_row + turn * size);
}
