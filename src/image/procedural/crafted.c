// Timber, masonry, cloth and metal.
#include "image/procedural/paint.h"

enum { BOARDS = 8, COURSES = 8, BLOCKS = 5, THREADS = 64 };

/// Growth rings cut lengthwise. `rings` cross one tile, and `swirl` is added to their phase.
static void paint_grain(strip *s, int rings, const float *swirl, texel *texels) {
    float figure[STRIP], streaks[STRIP], pores[STRIP];
    strip_noise(s, 1, rings / 6, 2, 0.22f, figure);
    strip_noise(s, 2, 26, 3, 0.7f, streaks);
    strip_noise(s, 22, 230, 2, 0.7f, pores);
    for (int i = 0; i < STRIP; i++) {
        // Wood darkens slowly through the summer, and starts pale again in spring.
        float year =
            fraction_of((float)rings * s->v[i] + 5 * figure[i] + 0.16f * streaks[i] + 0.13f * pores[i] + swirl[i]);
        float late = year * year * smoothstep(1, 0.8f, year) * 1.5f, pore = smoothstep(0.2f, 0.7f, pores[i]);
        texels[i] = (texel){strip_color(s, 0.2f + 0.5f * late + 0.32f * streaks[i] + 0.22f * pore,
                                        1 + 0.08f * pores[i] + 0.025f * s->grain[i]),
                            0.6f + 0.12f * late - 0.16f * pore, 0.52f - 0.06f * late + 0.15f * pore, 1};
    }
}

void paint_wood(strip *s, texel *texels) {
    const float straight[STRIP] = {0};
    paint_grain(s, 42, straight, texels);
}

void paint_planks(strip *s, texel *texels) {
    float row = floorf(s->v[0] * BOARDS), across = s->v[0] * BOARDS - row, to_side = minf(across, 1 - across) / BOARDS;
    // Each row has two boards. Steps of three eighths keep the joints of neighbouring rows apart.
    float start = 0.375f * row + 0.1f * random_at(row, 0, s->seed), split = 0.4f + 0.2f * random_at(row, 1, s->seed);
    float to_end[STRIP], tone[STRIP], knot[STRIP], swirl[STRIP], wear[STRIP];
    strip_noise(s, 9, 20, 3, 0.7f, wear);
    for (int i = 0; i < STRIP; i++) {
        float along = fraction_of(s->u[i] - start), board = 2 * row + (float)(along > split);
        float from = along > split ? split : 0, to = along > split ? 1 : split;
        to_end[i] = minf(along - from, to - along);
        tone[i] = random_at(board, 2, s->seed);
        float2 offset = f2(0.55f * (along - mixf(from + 0.1f, to - 0.1f, random_at(board, 3, s->seed))),
                           (across - 2 * random_at(board, 4, s->seed) + 0.5f) / BOARDS);
        knot[i] = 1 / (1 + dot2(offset, offset) / square(0.009f));
        swirl[i] = 4 * sqrtf(knot[i]);
        s->u[i] += random_at(board, 5, s->seed);
        s->v[i] += random_at(board, 6, s->seed);
    }
    paint_grain(s, 64, swirl, texels);
    float texel_width = 1 / (float)s->size;
    for (int i = 0; i < STRIP; i++) {
        float edge = minf(to_side, to_end[i] + 0.0006f), gap = saturate((0.0018f - edge) / texel_width + 0.5f);
        float to_nail = length2(f2(to_end[i] - 0.016f, to_side - 0.028f)),
              nail = saturate((0.003f - to_nail) / texel_width + 0.5f);
        float3 color = mix3(texels[i].color, scale3(s->other, 0.6f), smoothstep(0.3f, 0.7f, knot[i]) * 0.8f);
        color =
            mix3(color, splat3(luminance(color)), saturate(0.3f * fraction_of(7 * tone[i]) + 0.15f * wear[i] - 0.05f));
        float light =
            (0.8f + 0.38f * tone[i] + 0.1f * wear[i]) * mixf(0.8f, 1, smoothstep(0, 0.012f, edge + 0.006f * wear[i]));
        texels[i].color = mix3(scale3(color, light * (1 - 0.75f * gap)), splat3(0.05f), nail);
        texels[i].height =
            (0.5f + 0.4f * texels[i].height + 0.1f * tone[i] - 0.15f * nail) * smoothstep(-0.001f, 0.005f, edge);
        texels[i].roughness += 0.1f + 0.12f * wear[i] + 0.3f * gap;
    }
}

/// The height of a thread at `across` its width and `along` its length, both in threads. It dips under every other.
static float thread_height(float across, float along, float thickness) {
    float round = 1 - square((2 * fraction_of(across) - 1) / thickness);
    float wave = fabsf(2 * fraction_of((along + across - fraction_of(across) - 0.5f) / 2) - 1);
    return sqrtf(maxf(round, 0)) * (0.4f + 0.6f * smoothstep(0, 1, wave));
}

/// Where the joint before the given one of `count` pieces lies, in pieces.
static float joint_before(float piece, int count, float row, uint32_t seed) {
    return piece + 0.55f * (random_at(roundf(fraction_of(piece / (float)count) * (float)count), row, seed) - 0.5f);
}

/// Splits 0..1 unevenly. Gives the number of the piece that holds `at`, and the distance to its nearer end.
static float2 piece_at(float at, int count, float row, uint32_t seed) {
    float place = at * (float)count, piece = floorf(place + 0.5f);
    if (place < joint_before(piece, count, row, seed)) piece--;
    float inside =
        minf(place - joint_before(piece, count, row, seed), joint_before(piece + 1, count, row, seed) - place);
    return f2(roundf(fraction_of(piece / (float)count) * (float)count), inside / (float)count);
}

void paint_masonry(strip *s, texel *texels) {
    float rough[STRIP], chips[STRIP], stain[STRIP];
    strip_noise(s, 40, 40, 3, 0.7f, rough);
    strip_noise(s, 17, 19, 2, 0.6f, chips);
    strip_noise(s, 9, 4, 3, 0.7f, stain);
    float2 course = piece_at(s->v[0], COURSES, COURSES, s->seed);
    for (int i = 0; i < STRIP; i++) {
        float2 block = piece_at(s->u[i] + 0.37f * course.x, BLOCKS, course.x, s->seed);
        float tone = random_at(block.x, course.x, s->seed + 1), hue = random_at(block.x, course.x, s->seed + 2);
        float edge = course.y * block.y / (course.y + block.y + 1e-6f) + 0.004f * chips[i];
        float face = smoothstep(0.001f, 0.004f, edge), shoulder = smoothstep(0, 0.011f, edge);
        float light = (0.75f + 0.4f * tone + 0.25f * rough[i] + 0.06f * s->grain[i]) * (1 + 0.5f * stain[i]);
        texels[i] = (texel){strip_color(s, hue * hue + 0.4f * chips[i], light * mixf(0.4f, 1, face)),
                            0.15f + shoulder * (0.45f + 0.2f * tone + 0.2f * chips[i]) + 0.09f * rough[i],
                            0.88f + 0.1f * rough[i], 1};
    }
}

void paint_fabric(strip *s, texel *texels) {
    float warp_slubs[STRIP], weft_slubs[STRIP], fuzz[STRIP];
    strip_noise(s, 140, 140, 1, 0, fuzz);
    strip_warp(s, 9, 9, 2, 0.003f, 0.003f);
    strip_noise(s, THREADS + 13, 7, 1, 0, warp_slubs);
    strip_noise(s, 7, THREADS + 13, 1, 0, weft_slubs);
    for (int i = 0; i < STRIP; i++) {
        float x = s->u[i] * THREADS, y = s->v[i] * THREADS;
        float warp = thread_height(x, y, 1 + 0.25f * warp_slubs[i]),
              weft = thread_height(y, x + 1, 1 + 0.25f * weft_slubs[i]);
        float height = maxf(warp, weft), slub = warp > weft ? warp_slubs[i] : weft_slubs[i];
        texels[i] = (texel){strip_color(s, smoothstep(-0.1f, 0.1f, weft - warp),
                                        0.72f + 0.33f * height + 0.2f * slub + 0.08f * fuzz[i] + 0.05f * s->grain[i]),
                            0.85f * height + 0.1f * slub + 0.08f * fuzz[i], 0.92f, 1};
    }
}

void paint_metal(strip *s, texel *texels) {
    float brushing[STRIP], fine[STRIP], smudge[STRIP];
    cells marks;
    strip_noise(s, 3, 110, 2, 0.9f, brushing);
    strip_noise(s, 14, 400, 1, 0, fine);
    strip_noise(s, 6, 8, 4, 0.65f, smudge);
    strip_cells(s, 7, 7, &marks);
    for (int i = 0; i < STRIP; i++) {
        // One short scratch in each cell.
        float2 across = f2(marks.random[0][i] - 0.5f, marks.random[1][i] - 0.45f);
        float aside = fabsf(dot2(across, f2(marks.x[i], marks.y[i]))) / length2(across);
        float scratch = smoothstep(0.018f, 0, aside) * smoothstep(0.03f, 0.3f, marks.edge[i]) * marks.random[2][i];
        float tarnish = smoothstep(-0.1f, 0.9f, smudge[i]), lines = brushing[i] + fine[i];
        texels[i] = (texel){strip_color(s, 0.08f + 0.35f * tarnish, 1 + 0.05f * lines + 0.1f * scratch),
                            0.6f + 0.2f * lines - 0.5f * scratch,
                            0.33f + 0.06f * lines + 0.1f * tarnish + 0.15f * scratch + 0.012f * s->grain[i], 1};
    }
}
