// Bark, turf and foliage.
#include "image/procedural/paint.h"

enum { TURF_TUFTS_A_SIDE = 34, BLADES_PER_TUFT = 6, TWIGS_PER_SIDE = 4, SHOOTS_PER_SIDE = 7 };

static const float3 twig_color = {{0.12f, 0.08f, 0.04f}};

void paint_bark(strip *s, texel *texels) {
    float fibres[STRIP], rough[STRIP], weather[STRIP];
    cells ridges, scales;
    strip_noise(s, 36, 30, 3, 0.7f, rough);
    strip_noise(s, 8, 6, 1, 0, weather);
    strip_warp(s, 8, 7, 2, 0.018f, 0);
    // Sliding the ridges along their length keeps their ends from lining up.
    strip_warp(s, 5, 1, 1, 0, 0.4f);
    for (int i = 0; i < STRIP; i++) {
        s->u[i] += 0.005f * rough[i];
        s->v[i] += 0.012f * rough[i];
    }
    strip_noise(s, 70, 9, 2, 0.7f, fibres);
    strip_cells(s, 13, 3, &ridges);
    strip_cells(s, 27, 15, &scales);
    for (int i = 0; i < STRIP; i++) {
        float ridge = 1 - square(1 - saturate(ridges.edge[i] / 0.3f)), flake = smoothstep(0, 0.12f, scales.edge[i]);
        float plate = flake * (0.04f + 0.12f * scales.random[0][i] + 0.1f * scales.y[i]);
        float height =
            0.1f + ridge * (0.52f + 0.12f * ridges.random[0][i] + plate) + 0.1f * fibres[i] + 0.05f * rough[i];
        float weathered =
            smoothstep(0.4f, 1, ridge) * (0.4f + 0.35f * scales.random[1][i] + 0.35f * weather[i] + 0.3f * rough[i]);
        texels[i] =
            (texel){strip_color(s, weathered, mixf(0.42f, 1, ridge) * (1 + 0.25f * fibres[i] + 0.12f * s->grain[i])),
                    height + 0.008f * s->grain[i], 0.95f - 0.12f * weathered, 1};
    }
}

/// What shows between blades of turf.
void paint_thatch(strip *s, texel *texels) {
    float3 color = mul3(strip_color(s, 0.3f, 0.45f), f3(1.15f, 0.9f, 1));
    for (int i = 0; i < STRIP; i++) texels[i] = (texel){scale3(color, 1 + 0.3f * s->grain[i]), 0.05f, 0.95f, 1};
}

/// Behind a cut-out, in its mean colour, so that no fringe appears in its smaller mipmaps.
void paint_clear(strip *s, texel *texels) {
    for (int i = 0; i < STRIP; i++) texels[i] = (texel){strip_color(s, 0.45f, 1), 0, 0.6f, 0};
}

/// Angles are clockwise from straight up the image.
static float2 step_from(float2 point, float angle, float length) {
    return add2(point, f2(length * sinf(angle), -length * cosf(angle)));
}

static float3 varied_color(const procedural_options *options, float toward_other, random_stream *random) {
    float3 color =
        mix3(options->colors[0], options->colors[1], saturate(toward_other + random_range(random, -0.3f, 0.3f)));
    return scale3(color, random_range(random, 0.85f, 1.15f));
}

void grow_turf(const procedural_options *options, stroke_list *strokes) {
    random_stream random = random_start(options->seed, options->kind);
    for (int tuft = 0; tuft < TURF_TUFTS_A_SIDE * TURF_TUFTS_A_SIDE; tuft++) {
        const int cell[2] = {tuft % TURF_TUFTS_A_SIDE, tuft / TURF_TUFTS_A_SIDE};
        float2 root;
        for (int axis = 0; axis < 2; axis++)
            root.at[axis] = ((float)cell[axis] + random_unit(&random)) / TURF_TUFTS_A_SIDE;
        float lie = 2 * PI * random_unit(&random), dryness = 0.8f * square(random_unit(&random)) + 0.1f;
        for (int i = 0; i < BLADES_PER_TUFT; i++) {
            float angle = lie + random_range(&random, -1.5f, 1.5f), length = random_range(&random, 0.025f, 0.06f);
            stroke blade = {.shape = STROKE_BLADE, .from = step_from(root, 7 * angle, 0.01f), .half_width = 0.0028f};
            blade.to = step_from(blade.from, angle, length);
            blade.bend = length * random_range(&random, -0.14f, 0.14f);
            blade.heights[0] = 0.15f;
            blade.heights[1] = random_range(&random, 0.5f, 0.9f);
            blade.color = varied_color(options, dryness, &random);
            if (random_unit(&random) < 0.04f) blade.color = scale3(f3(1.7f, 1.35f, 0.6f), luminance(blade.color));
            PUSH(*strokes, blade);
        }
    }
}

static void add_stem(stroke_list *strokes, float2 from, float2 to, float half_width, float height) {
    PUSH(*strokes, (stroke){STROKE_STEM, from, to, half_width, 0, {height, height}, twig_color});
}

/// The longest that something can grow from a point and stay `margin` inside the card.
static float room_toward(float2 from, float angle, float margin) {
    float2 step = step_from(f2(0, 0), angle, 1);
    float room = INFINITY;
    for (int axis = 0; axis < 2; axis++)
        room = minf(room, ((step.at[axis] > 0 ? 1 - from.at[axis] : from.at[axis]) - margin) /
                              maxf(fabsf(step.at[axis]), 1e-3f));
    return room;
}

static void add_leaf(const procedural_options *options, float2 node, float angle, float length, random_stream *random,
                     stroke_list *strokes) {
    float2 base = step_from(node, angle, 0.02f);
    angle += random_range(random, -0.14f, 0.14f);
    length = minf(length * random_range(random, 0.88f, 1.1f), room_toward(base, angle, 0.025f));
    float height = random_range(random, 0.3f, 0.7f);
    stroke leaf = {STROKE_LEAF, base, step_from(base, angle, length), 0.33f * length, .heights = {height, height}};
    // Gaps and shades as wide as a leaf outlast the mipmaps, so from afar a spray reads as many leaves and not as one.
    float2 middle = scale2(add2(leaf.from, leaf.to), 0.5f);
    EACH(other, *strokes)
        if (other->shape == STROKE_LEAF && length2(sub2(middle, scale2(add2(other->from, other->to), 0.5f))) < 0.09f)
            return;
    leaf.heights[1] += random_range(random, -0.25f, 0.25f);
    leaf.bend = length * random_range(random, -0.06f, 0.06f);
    leaf.color = scale3(varied_color(options, 0.85f - 0.8f * node.y, random), 2 * height);
    add_stem(strokes, node, step_from(base, angle, 0.01f), 0.003f, height);
    PUSH(*strokes, leaf);
}

// Leaves take turns on the two sides, and one ends it.
static void add_twig(const procedural_options *options, float2 from, float angle, float length, random_stream *random,
                     stroke_list *strokes) {
    const float leaf_length = 0.18f, spacing = 0.035f;
    add_stem(strokes, from, step_from(from, angle, length), 0.0045f, 0.4f);
    add_leaf(options, step_from(from, angle, length), angle, leaf_length, random, strokes);
    for (int i = 0; (float)(i + 1) * spacing < length; i++)
        add_leaf(options, step_from(from, angle, length - (float)i * spacing), angle + (i & 1 ? 0.9f : -0.9f),
                 leaf_length, random, strokes);
}

void grow_leaves(const procedural_options *options, stroke_list *strokes) {
    random_stream random = random_start(options->seed, options->kind);
    add_stem(strokes, f2(0.5f, 0.995f), f2(0.5f, 0.5f), 0.007f, 0.4f);
    for (int i = 0; i < 2 * TWIGS_PER_SIDE; i++) {
        float side = i & 1 ? 1 : -1, rise = (float)i / (2 * TWIGS_PER_SIDE - 1);
        float2 node = f2(0.5f, mixf(0.84f, 0.42f, rise));
        float angle = side * (mixf(1.5f, 0.6f, rise) + random_range(&random, -0.08f, 0.08f));
        add_twig(options, node, angle, minf(0.42f, room_toward(node, angle, 0.16f)), &random, strokes);
    }
    add_twig(options, f2(0.5f, 0.5f), 0, 0.34f, &random, strokes);
}

static void add_shoot(const procedural_options *options, float2 from, float angle, float length, random_stream *random,
                      stroke_list *strokes) {
    add_stem(strokes, from, step_from(from, angle, length), 0.003f + 0.004f * length, 0.45f);
    int count = (int)(length * 260);
    for (int i = 0; i < count; i++) {
        float along = (float)i / (float)count,
              splay = random_range(random, 0.35f, 0.95f) * smoothstep(1.1f, 0.85f, along);
        stroke needle = {.shape = STROKE_BLADE, .from = step_from(from, angle, along * length), .half_width = 0.0042f};
        needle.to = step_from(needle.from, angle + (i & 1 ? splay : -splay), random_range(random, 0.048f, 0.07f));
        needle.heights[0] = 0.4f;
        needle.heights[1] = random_range(random, 0.2f, 0.9f);
        needle.color = varied_color(options, 0.15f + 0.8f * square(along), random);
        PUSH(*strokes, needle);
    }
}

void grow_needles(const procedural_options *options, stroke_list *strokes) {
    random_stream random = random_start(options->seed, options->kind);
    add_stem(strokes, f2(0.5f, 0.995f), f2(0.5f, 0.85f), 0.008f, 0.45f);
    add_shoot(options, f2(0.5f, 0.9f), 0, 0.81f, &random, strokes);
    for (int i = 0; i < 2 * SHOOTS_PER_SIDE; i++) {
        float side = i & 1 ? 1 : -1, rise = (float)i / (2 * SHOOTS_PER_SIDE - 1);
        float2 node = f2(0.5f, mixf(0.92f, 0.24f, rise));
        float angle = side * (mixf(1.1f, 0.7f, rise) + random_range(&random, -0.07f, 0.07f));
        float length = mixf(0.52f, 0.13f, square(rise)) * random_range(&random, 0.85f, 1.05f);
        add_shoot(options, node, angle, minf(length, room_toward(node, angle, 0.08f)), &random, strokes);
    }
}
