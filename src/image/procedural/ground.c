// Sand, soil, rock, paving and water.
#include "image/procedural/paint.h"

/// A wave of period 1 and height 1, with a sharp crest and one steep side.
static float dune(float phase) {
    float t = fraction_of(phase), rise = minf(t / 0.62f, (1 - t) / 0.38f);
    return mixf(rise * rise, smoothstep(0, 1, rise), 0.55f);
}

void paint_sand(strip *s, texel *texels) {
    float bend[STRIP], choice[STRIP], calm[STRIP], mottle[STRIP];
    strip_noise(s, 4, 4, 3, 0.33f, bend);
    strip_noise(s, 4, 5, 1, 0, choice);
    strip_noise(s, 5, 5, 1, 0, calm);
    strip_noise(s, 40, 40, 2, 0.8f, mottle);
    for (int i = 0; i < STRIP; i++) {
        // Ripples fork where one train gives way to another.
        float first = dune(17 * s->v[i] + 2 * s->u[i] + 0.9f * bend[i]),
              second = dune(18 * s->v[i] + s->u[i] + 0.9f * bend[i]);
        float ripple = (mixf(first, second, smoothstep(-0.22f, 0.22f, choice[i])) - 0.45f) * (0.8f + 0.35f * calm[i]);
        float speck = smoothstep(0.96f, 1, fabsf(s->grain[i])) * s->grain[i];
        texels[i] =
            (texel){strip_color(s, 0.35f - 0.35f * ripple + 0.3f * mottle[i], 1 + 0.09f * s->grain[i] + 0.25f * speck),
                    0.5f + 0.7f * ripple + 0.05f * mottle[i] + 0.035f * s->grain[i], 0.88f - 0.2f * maxf(speck, 0), 1};
    }
}

/// Sinks a pebble into `fraction` of the cells.
static void add_pebble(const strip *s, const cells *c, int i, float fraction, float rise, texel *t) {
    if (c->random[0][i] > fraction) return;
    float radius = mixf(0.2f, 0.5f, square(c->random[1][i]));
    float inside = minf(1 - (square(c->x[i]) + square(c->y[i])) / square(radius), 5 * c->edge[i] - 0.2f);
    if (inside <= 0) return;
    float cover = smoothstep(0, 0.4f, inside);
    float3 stone = mix3(s->other, splat3(luminance(s->other)), 0.7f * c->random[2][i]);
    t->color =
        mix3(t->color, scale3(stone, 0.65f + 0.75f * c->random[0][i] / fraction + 0.1f * s->grain[i]), 0.85f * cover);
    t->height += rise * radius * smoothstep(-0.2f, 1, inside) * cover;
    t->roughness = mixf(t->roughness, 0.72f, cover);
}

void paint_soil(strip *s, texel *texels) {
    float lumps[STRIP], clods[STRIP], crumbs[STRIP];
    cells large, small;
    strip_noise(s, 8, 8, 2, 0.6f, lumps);
    strip_noise(s, 26, 26, 2, 0.6f, clods);
    strip_noise(s, 75, 75, 2, 0.7f, crumbs);
    strip_warp(s, 40, 40, 1, 0.006f, 0.006f);
    strip_cells(s, 19, 19, &large);
    strip_cells(s, 53, 53, &small);
    for (int i = 0; i < STRIP; i++) {
        float loose = saturate(0.6f + lumps[i]), relief = 0.22f * fabsf(clods[i]) + 0.12f * loose * crumbs[i];
        texels[i] = (texel){strip_color(s, 0.22f + 0.22f * lumps[i] + 1.3f * relief, 0.95f + 0.16f * s->grain[i]),
                            0.35f + 0.2f * lumps[i] + relief + 0.014f * s->grain[i], 0.95f, 1};
        add_pebble(s, &small, i, 0.3f, 0.3f, &texels[i]);
        add_pebble(s, &large, i, 0.2f, 0.7f, &texels[i]);
    }
}

/// Each cell is a tilted plane, whose rim dips to meet its neighbours.
static float slab(const cells *c, int i, float rim) {
    float plane = 0.55f + 0.5f * (c->random[0][i] - 0.5f) + (c->random[1][i] - 0.5f) * c->x[i] +
                  (c->random[2][i] - 0.35f) * c->y[i];
    return mixf(0.4f, plane, saturate(c->edge[i] / rim));
}

void paint_rock(strip *s, texel *texels) {
    float rough[STRIP], beds[STRIP], stain[STRIP], open[STRIP];
    cells blocks, chips;
    strip_noise(s, 18, 22, 4, 0.62f, rough);
    strip_noise(s, 7, 6, 1, 0, open);
    strip_noise(s, 11, 7, 2, 0.8f, stain);
    for (int i = 0; i < STRIP; i++) {
        s->u[i] += 0.007f * rough[i] + 0.025f * open[i];
        s->v[i] += 0.004f * rough[i] + 0.012f * stain[i];
    }
    strip_noise(s, 4, 34, 2, 0.7f, beds);
    strip_cells(s, 4, 7, &blocks);
    strip_cells(s, 11, 19, &chips);
    for (int i = 0; i < STRIP; i++) {
        float crack = smoothstep(0.03f, 0, blocks.edge[i]) * smoothstep(-0.1f, 0.35f, open[i]);
        float ledge = smoothstep(-0.1f, 0.1f, beds[i]) * saturate(0.5f - 1.5f * open[i]);
        float height = 0.52f * slab(&blocks, i, 0.14f) + 0.2f * slab(&chips, i, 0.16f) + 0.055f * rough[i] +
                       0.04f * ledge + 0.03f * beds[i] - 0.06f * crack + 0.1f;
        float light =
            0.92f + 0.2f * rough[i] + 0.14f * (chips.random[0][i] - 0.5f) + 0.12f * s->grain[i] - 0.35f * crack;
        float3 color =
            strip_color(s, 0.3f + 0.4f * stain[i] + 0.45f * beds[i] + 0.25f * (blocks.random[1][i] - 0.5f), light);
        float lichen = smoothstep(0.55f, 0.7f, 0.8f * rough[i] + 0.5f * stain[i] + 0.08f * s->grain[i]);
        texels[i] = (texel){mix3(color, mul3(s->other, f3(1.2f, 1.45f, 1.5f)), 0.45f * lichen),
                            height + 0.004f * s->grain[i], 0.82f + 0.12f * rough[i] + 0.1f * lichen, 1};
    }
}

void paint_stone(strip *s, texel *texels) {
    float rough[STRIP], layers[STRIP], moss[STRIP];
    cells flags;
    strip_noise(s, 36, 36, 3, 0.75f, rough);
    strip_noise(s, 9, 9, 2, 0.7f, moss);
    strip_warp(s, 7, 7, 1, 0.014f, 0.014f);
    strip_cells(s, 5, 5, &flags);
    // Each flag was split from its own part of the bed.
    for (int i = 0; i < STRIP; i++) {
        s->u[i] += flags.random[0][i];
        s->v[i] += flags.random[1][i];
    }
    strip_noise(s, 7, 10, 3, 0.5f, layers);
    for (int i = 0; i < STRIP; i++) {
        float edge = flags.edge[i] + 0.013f * rough[i] - 0.05f * square(square(flags.x[i]) + square(flags.y[i]));
        float face = smoothstep(0.008f, 0.024f, edge), shoulder = 1 - square(1 - saturate((edge - 0.01f) / 0.07f));
        float level = 3 * layers[i] + 0.2f * rough[i],
              cleft = level - fraction_of(level) + smoothstep(0.75f, 1, fraction_of(level));
        float tilt = (flags.random[1][i] - 0.5f) * flags.x[i] + (flags.random[2][i] - 0.5f) * flags.y[i];
        float height =
            0.15f + shoulder * (0.55f + 0.35f * tilt + 0.075f * cleft) + 0.04f * rough[i] + 0.01f * s->grain[i];
        float light = (0.8f + 0.32f * flags.random[2][i] + 0.15f * rough[i] + 0.07f * s->grain[i]) *
                      mixf(0.78f, 1, smoothstep(0, 0.2f, edge + 0.1f * moss[i]));
        float3 color = strip_color(s, 0.8f * flags.random[0][i] + 0.6f * layers[i], light);
        float3 joint = mix3(scale3(s->other, 0.3f), f3(0.06f, 0.075f, 0.028f), smoothstep(-0.1f, 0.25f, moss[i]));
        texels[i] = (texel){mix3(scale3(joint, 1 + 0.35f * s->grain[i]), color, face), height,
                            mixf(0.95f, 0.68f + 0.15f * rough[i], shoulder), 1};
    }
}

void paint_asphalt(strip *s, texel *texels) {
    float wear[STRIP], pits[STRIP];
    cells chips;
    strip_noise(s, 9, 9, 3, 0.8f, wear);
    strip_noise(s, 90, 90, 2, 0.8f, pits);
    strip_cells(s, 120, 120, &chips);
    for (int i = 0; i < STRIP; i++) {
        float chip = smoothstep(0.02f, 0.25f, chips.edge[i]) * smoothstep(0.15f, 0.5f, chips.random[0][i]);
        float bare = chip * square(square(chips.random[1][i])) + 0.14f * chip + 0.05f * wear[i];
        texels[i] = (texel){strip_color(s, bare, 1 + 0.22f * s->grain[i] + 0.08f * wear[i]),
                            0.35f + 0.35f * chip + 0.25f * pits[i] + 0.05f * s->grain[i],
                            0.9f - 0.16f * chip + 0.05f * wear[i], 1};
    }
}

void paint_ripples(strip *s, texel *texels) {
    float swell[STRIP], crests[STRIP], fine[STRIP];
    strip_warp(s, 4, 4, 1, 0.04f, 0.04f);
    strip_noise(s, 5, 8, 2, 0.4f, swell);
    // Wavelets cross the swell at a slant.
    for (int i = 0; i < STRIP; i++) s->v[i] += s->u[i];
    strip_noise(s, 8, 9, 1, 0, crests);
    for (int i = 0; i < STRIP; i++) s->v[i] -= s->u[i];
    strip_noise(s, 19, 30, 2, 0.3f, fine);
    for (int i = 0; i < STRIP; i++) {
        float height = 0.58f + 0.36f * swell[i] - 0.22f * sqrtf(square(crests[i]) + 0.03f) + 0.07f * fine[i];
        texels[i] = (texel){strip_color(s, height, 1), height, 0.06f, 1};
    }
}
