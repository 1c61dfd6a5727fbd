#include "nature/tree_leaves.h"

#include "base/noise.h"

enum { CELLS = 24, RAYS = 24 };

static const float OPAQUE_FRACTION = 0.2f; ///< Of a leaf's quad, averaged over the directions it is seen from.

typedef struct leaf {
    float3 stem, along;
    float length, width, sway;
    float importance, order; ///< See mesh/foliage.h.
    size_t quad;
} leaf;

/// The crown as a cloudy volume, in a cube of cells.
typedef struct crown {
    float3 corner, center;
    float cell_size;
    float depth[CELLS * CELLS * CELLS];    ///< Optical depth across each cell.
    float fullness[CELLS * CELLS * CELLS]; ///< See fullness_at. Zero until needed.
    float4 light[CELLS * CELLS * CELLS];   ///< Toward the open sky, and how much of it shows. Zero until needed.
} crown;

static float3 middle_of(const leaf *blade) { return add_scaled3(blade->stem, blade->along, blade->length / 2); }

static void place_on_spirals(const tree_grammar *grammar, const tree_skeleton *skeleton, random_stream *random,
                             leaf *leaves) {
    for (size_t s = 0; s < skeleton->segment_count; s++) {
        const tree_segment *twig = &skeleton->segments[s];
        float3 span = sub3(twig->end, twig->start), heading = length3(span) > 1e-9f ? normalize3(span) : f3(0, 1, 0);
        float3 across = perpendicular3(heading), sideways = cross3(heading, across);
        float turn = random_range(random, 0, 2 * PI);
        for (int i = 0; i < twig->leaf_count; i++, turn += GOLDEN_ANGLE) {
            float t = (float)(i + 1) / (float)twig->leaf_count;
            float spread = (float)grammar->leaf_angle * random_range(random, 0.65f, 1.35f);
            float size = random_range(random, 0.8f, 1.2f);
            float3 outward = add_scaled3(scale3(across, cosf(turn)), sideways, sinf(turn));
            *leaves++ = (leaf){.stem = mix3(twig->start, twig->end, t),
                               .along = add_scaled3(scale3(heading, cosf(spread)), outward, sinf(spread)),
                               .length = size * (float)grammar->leaf_length,
                               .width = size * (float)grammar->leaf_width,
                               .sway = mixf(twig->start_sway, twig->end_sway, t)};
        }
    }
}

static void shuffle(leaf *leaves, size_t count, random_stream *random) {
    for (size_t i = count; i > 1; i--) {
        size_t other = random_below(random, (uint32_t)i);
        leaf held = leaves[i - 1];
        leaves[i - 1] = leaves[other];
        leaves[other] = held;
    }
}

static float3 in_cells(const crown *volume, float3 point) {
    return scale3(sub3(point, volume->corner), 1 / volume->cell_size);
}

static int cell_index(float3 at) {
    int index = 0;
    for (int axis = 0; axis < 3; axis++) index = index * CELLS + (int)clampf(at.at[axis], 0, CELLS - 1);
    return index;
}

static void fill_crown(crown *volume, const leaf *leaves, size_t count) {
    box3 bounds = box_empty();
    for (size_t i = 0; i < count; i++) bounds = box_add(bounds, middle_of(&leaves[i]));
    volume->corner = bounds.min;
    volume->center = box_center(bounds);
    volume->cell_size = maxf(max_component3(box_size(bounds)) / CELLS, 1e-3f);
    for (size_t i = 0; i < count; i++)
        volume->depth[cell_index(in_cells(volume, middle_of(&leaves[i])))] +=
            OPAQUE_FRACTION * leaves[i].length * leaves[i].width / square(volume->cell_size);
}

static float transmittance(const crown *volume, float3 at, float3 direction) {
    float depth = 0;
    for (at = add3(at, direction); max_component3(abs3(sub3(at, splat3(CELLS / 2.0f)))) < CELLS / 2.0f;
         at = add3(at, direction))
        depth += volume->depth[cell_index(at)];
    return expf(-depth);
}

/// Looks out from the point's cell, in directions spread evenly over all but the lowest part of the sphere.
static float4 light_at(crown *volume, float3 point) {
    float3 at = in_cells(volume, point);
    float4 *light = &volume->light[cell_index(at)];
    if (light->w > 0) return *light;
    float4 sum = f4(0, 0, 0, 1e-6f);
    for (int i = 0; i < RAYS; i++) {
        float y = 1 - 1.6f * ((float)i + 0.5f) / RAYS, radius = sqrtf(1 - y * y), angle = GOLDEN_ANGLE * (float)i;
        float3 direction = f3(radius * cosf(angle), y, radius * sinf(angle));
        sum = add_scaled4(sum, with_w(direction, 1), transmittance(volume, at, direction) / RAYS);
    }
    return *light = with_w(normalize3(sum.xyz), sum.w);
}

/// How much foliage lies round a point, weighted by nearness.
static float fullness_at(crown *volume, float3 point) {
    enum { REACH = 4, SIDE = 2 * REACH + 1 };
    const float3 at = in_cells(volume, point);
    float *fullness = &volume->fullness[cell_index(at)];
    if (*fullness > 0) return *fullness;
    for (int i = 0; i < SIDE * SIDE * SIDE; i++) {
        const int steps[3] = {i % SIDE - REACH, i / SIDE % SIDE - REACH, i / (SIDE * SIDE) - REACH};
        const float3 step = f3((float)steps[0], (float)steps[1], (float)steps[2]), there = add3(at, step);
        if (max_component3(abs3(sub3(there, splat3(CELLS / 2.0f)))) <= CELLS / 2.0f + 0.01f)
            *fullness += volume->depth[cell_index(there)] / (1 + 0.06f * dot3(step, step));
    }
    return *fullness = maxf(*fullness, 1e-9f);
}

static int compare_orders(const void *left, const void *right) {
    const leaf *a = *(leaf *const *)left, *b = *(leaf *const *)right;
    return a->order != b->order ? (a->order < b->order ? -1 : 1) : a < b ? -1 : 1;
}

/// In a spire, chance alone would leave whole tiers bare. Steps of the golden ratio, taken round each tier from the
/// lowest up, make any fraction of its leaves an even one.
static void stratify(leaf **ranked, size_t count, const crown *volume) {
    for (size_t i = 0; i < count; i++) {
        const float3 middle = middle_of(ranked[i]), outward = sub3(middle, volume->center);
        ranked[i]->order = floorf(in_cells(volume, middle).y) + (atan2f(outward.z, outward.x) + PI) / (2 * PI);
    }
    qsort((void *)ranked, count, sizeof *ranked, compare_orders);
    for (size_t i = 0; i < count; i++) ranked[i]->order = (float)((uint32_t)i * 0x9e3779b9u) * 0x1p-32f;
}

/// Where the crown is thin, as at the tip of a pine, a leaf that went would leave a gap and one that grew would be a
/// blob. So those stay longer and grow less.
static void rank_leaves(leaf *leaves, size_t count, crown *volume) {
    const float max_importance = 8, last_place = 0.9999f;
    const float3 half_size = sub3(volume->center, volume->corner);
    const bool is_spire = half_size.y > 1.2f * maxf(half_size.x, half_size.z);
    leaf **ranked = (leaf **)allocate(count, sizeof *ranked);
    float thin = 0; // A fraction of the usual fullness.
    for (size_t i = 0; i < count; i++) {
        ranked[i] = &leaves[i];
        leaves[i].order = (float)i / (float)count;
        thin += (is_spire ? 0.9f : 0.5f) * fullness_at(volume, middle_of(&leaves[i])) / (float)count;
    }
    if (is_spire) stratify(ranked, count, volume);
    for (leaf *blade = leaves; blade < leaves + count; blade++) {
        blade->importance = clampf(floorf(square(thin / fullness_at(volume, middle_of(blade)))), 1, max_importance);
        blade->order = minf(blade->order / (blade->order + blade->importance * (1 - blade->order)), last_place);
    }
    qsort((void *)ranked, count, sizeof *ranked, compare_orders);
    for (size_t i = 0; i < count; i++) ranked[i]->quad = i;
    free((void *)ranked);
}

static void write_quad(mesh *cards, const leaf *blade, crown *volume, random_stream *random) {
    const size_t index = blade->quad;
    float4 light = light_at(volume, middle_of(blade));
    float3 outward = normalize3(add3(normalize3(sub3(middle_of(blade), volume->center)), light.xyz));
    // Leaves turn their faces to the light, more or less.
    float3 right = cross3(blade->along, add_scaled3(outward, random_direction(random), 0.8f));
    right = length3(right) > 1e-4f ? normalize3(right) : perpendicular3(blade->along);
    float3 face = cross3(right, blade->along);
    // Whole boughs turn colour together.
    float warmth = clampf(
        1.6f * noise3(scale3(in_cells(volume, blade->stem), 0.3f), 0) + random_range(random, -0.4f, 0.4f), -1, 1);
    float shade = mixf(0.3f, 1, smoothstep(0.03f, 0.72f, light.w)) * random_range(random, 0.82f, 1);
    float3 tint = scale3(f3(0.9f + 0.1f * warmth, 0.93f - 0.07f * warmth, 0.85f - 0.15f * warmth), shade);
    static const float2 corners[4] = {{{0, 1}}, {{1, 1}}, {{1, 0}}, {{0, 0}}};
    for (size_t i = 0; i < 4; i++) {
        size_t vertex = 4 * index + i;
        float side = corners[i].x - 0.5f, rise = 1 - corners[i].y;
        cards->positions[vertex] =
            add_scaled3(add_scaled3(blade->stem, right, side * blade->width), blade->along, rise * blade->length);
        cards->normals[vertex] = normalize3(add_scaled3(add_scaled3(outward, face, 0.45f), right, 0.3f * side));
        cards->uvs[0][vertex] = corners[i];
        cards->colors[vertex] = with_w(scale3(tint, mixf(0.85f, 1, rise)), 1);
        cards->anchors[vertex] = with_w(middle_of(blade), blade->importance - 1 + blade->order);
        cards->sway[vertex] = blade->sway + 0.08f * rise * blade->length;
    }
    static const uint32_t order[6] = {0, 1, 2, 0, 2, 3};
    for (size_t i = 0; i < 6; i++) cards->indices[6 * index + i] = (uint32_t)(4 * index) + order[i];
}

mesh *tree_leaves(const tree_grammar *grammar, const tree_skeleton *skeleton, uint64_t seed, report *report) {
    size_t count = skeleton->leaf_count;
    leaf *leaves = try_allocate(count, sizeof(leaf), report);
    unsigned attributes = MESH_NORMALS | MESH_UVS | MESH_COLORS | MESH_ANCHORS | MESH_SWAY;
    mesh *cards = leaves ? mesh_create(4 * count, 6 * count, attributes, report) : NULL;
    if (cards && count > 0) {
        random_stream random = random_start(seed, hash_text(0, "leaves"));
        place_on_spirals(grammar, skeleton, &random, leaves);
        shuffle(leaves, count, &random);
        crown *volume = NEW(crown);
        fill_crown(volume, leaves, count);
        rank_leaves(leaves, count, volume);
        for (size_t i = 0; i < count; i++) write_quad(cards, &leaves[i], volume, &random);
        free(volume);
        mesh_changed(cards);
    }
    free(leaves);
    return cards;
}
