#include "support/support.h"

#include "image/procedural/procedural.h"

enum { SIZE = 256 };

static procedural_maps generate(procedural_kind kind, int size, uint32_t seed, workers *pool) {
    report report = {0};
    procedural_options options = procedural_defaults(kind);
    options.size = size;
    options.seed = seed;
    procedural_maps maps;
    REQUIRE(procedural_generate(&options, pool, &maps, &report), "%s", report.error);
    return maps;
}

static void release(procedural_maps maps) {
    image_release(maps.color);
    image_release(maps.surface);
}

static bool is_cut_out(procedural_kind kind) { return kind == PROCEDURAL_LEAF || kind == PROCEDURAL_NEEDLES; }

static int value_at(const image *image, int x, int y, int channel) {
    return image->bytes[4 * (y % SIZE * SIZE + x % SIZE) + channel];
}

/// How much a line of texels differs from the next, for columns (axis 0) or rows.
static int jump_after(const image *image, int axis, int line, int channel) {
    int sum = 0;
    for (int i = 0; i < SIZE; i++)
        sum += axis ? abs(value_at(image, i, line, channel) - value_at(image, i, line + 1, channel))
                    : abs(value_at(image, line, i, channel) - value_at(image, line + 1, i, channel));
    return sum;
}

static void assert_seamless(const image *image, int channel, const char *name) {
    for (int axis = 0; axis < 2; axis++) {
        int greatest = 0, seam = jump_after(image, axis, SIZE - 1, channel);
        for (int line = 0; line < SIZE - 1; line++) greatest = maxi(greatest, jump_after(image, axis, line, channel));
        REQUIRE(seam <= 1.15 * greatest, "%s jumps by %d at its edge, and at most %d inside", name, seam, greatest);
    }
}

static void assert_even_albedo(const image *color, const char *name) {
    float quarters[4] = {0}, mean = 0;
    for (int i = 0; i < SIZE * SIZE; i++) {
        assert_int_equal(color->bytes[4 * i + 3], 255);
        float green = srgb_to_linear((float)color->bytes[4 * i + 1] / 255) / (SIZE * SIZE);
        quarters[(i % SIZE >= SIZE / 2) + 2 * (i >= SIZE * SIZE / 2)] += 4 * green;
        mean += green;
    }
    REQUIRE(mean > 0.04f && mean < 0.7f, "%s has an albedo of %g", name, mean);
    for (int i = 0; i < 4; i++)
        REQUIRE(fabsf(quarters[i] / mean - 1) < 0.08f, "%s has a blotch of %g", name, quarters[i] / mean);
}

TEST(materials_tile_without_seams_or_blotches) {
    for (procedural_kind kind = 0; procedural_kind_names[kind]; kind++) {
        if (is_cut_out(kind)) continue;
        procedural_maps maps = generate(kind, SIZE, kind, NULL);
        assert_seamless(maps.color, 1, procedural_kind_names[kind]);
        assert_seamless(maps.surface, 3, procedural_kind_names[kind]);
        assert_even_albedo(maps.color, procedural_kind_names[kind]);
        release(maps);
    }
}

TEST(normals_lean_downhill_with_y_up_the_picture) {
    procedural_maps maps = generate(PROCEDURAL_RIPPLES, SIZE, 0, NULL);
    for (int y = 1; y < SIZE; y += 3) {
        for (int x = 1; x < SIZE; x += 3) {
            int rightward = value_at(maps.surface, x + 1, y, 3) - value_at(maps.surface, x - 1, y, 3);
            int upward = value_at(maps.surface, x, y - 1, 3) - value_at(maps.surface, x, y + 1, 3);
            // The ripples are 0.03 of a tile deep.
            float3 normal = normalize3(f3((float)-rightward, (float)-upward, 2 * 255 / (0.03f * SIZE)));
            for (int i = 0; i < 2; i++) ASSERT_NEAR(value_at(maps.surface, x, y, i) / 127.5 - 1, normal.at[i], 0.025);
        }
    }
    release(maps);
}

TEST(cut_outs_grow_from_the_bottom_and_keep_colour_where_clear) {
    for (uint32_t seed = 0; seed < 8; seed++) {
        procedural_maps maps = generate(seed & 1 ? PROCEDURAL_LEAF : PROCEDURAL_NEEDLES, SIZE, seed, NULL);
        assert_true(value_at(maps.color, SIZE / 2, SIZE - 2, 3) > 200);
        double coverage = 0;
        for (int i = 0; i < SIZE * SIZE; i++) {
            const uint8_t *texel = maps.color->bytes + 4 * i;
            if (i < SIZE || i % SIZE == 0 || i % SIZE == SIZE - 1) assert_int_equal(texel[3], 0);
            assert_true(texel[3] || texel[1] > 50);
            coverage += texel[3] / 255.0 / (SIZE * SIZE);
        }
        ASSERT_NEAR(coverage, 0.45, 0.17);
        release(maps);
    }
}

TEST(only_the_seed_changes_the_picture_at_any_size) {
    workers *pool = workers_create(3);
    for (procedural_kind kind = 0; kind < PROCEDURAL_KIND_COUNT; kind++) {
        int size = PROCEDURAL_MIN_SIZE + 7 * (int)kind;
        procedural_maps alone = generate(kind, size, 1, NULL), shared = generate(kind, size, 1, pool),
                        other = generate(kind, size, 2, pool);
        size_t bytes = 4 * (size_t)size * (size_t)size;
        assert_memory_equal(alone.color->bytes, shared.color->bytes, bytes);
        assert_memory_equal(alone.surface->bytes, shared.surface->bytes, bytes);
        assert_memory_not_equal(alone.surface->bytes, other.surface->bytes, bytes);
        release(other);
        release(shared);
        release(alone);
    }
    workers_destroy(pool);
}

TEST(an_oversized_texture_is_refused) {
    report report = {0};
    procedural_maps maps;
    assert_false(procedural_generate(&(procedural_options){.size = 100000}, NULL, &maps, &report));
    ASSERT_CONTAINS(report.error, "from 16 to 2048, not 100000");
}

RUN_TESTS(cmocka_unit_test(materials_tile_without_seams_or_blotches),
          cmocka_unit_test(normals_lean_downhill_with_y_up_the_picture),
          cmocka_unit_test(cut_outs_grow_from_the_bottom_and_keep_colour_where_clear),
          cmocka_unit_test(only_the_seed_changes_the_picture_at_any_size),
          cmocka_unit_test(an_oversized_texture_is_refused))
