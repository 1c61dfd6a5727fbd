#include "scene/sections/textures.h"

#include "base/hash.h"

static const property texture_rows[] = {
    CHOICE(texture_values, kind, .choices = procedural_kind_names, .fixed = true, .help = "What it shows"),
    COLOR(texture_values, color, .initial = {UNSET}, .fixed = true, .absent = "suits its kind",
          .help = "Its main colour"),
    COLOR(texture_values, second_color, .initial = {UNSET}, .fixed = true, .absent = "suits `color`",
          .help = "The colour that it varies toward"),
    INT(texture_values, seed, SIGNED, .help = "Varies the pattern"),
    INT(texture_values, resolution, .initial = {512}, .min = PROCEDURAL_MIN_SIZE, .max = PROCEDURAL_MAX_SIZE,
        .help = "Its width and height, in texels"),
};
const property_table texture_table = {ROWS(texture_values, texture_rows), .shorthand = true};

texture_values texture_of_kind(procedural_kind kind) {
    texture_values values = {.given = true};
    properties_reset(&texture_table, &values);
    values.kind = (int)kind;
    return values;
}

float texture_natural_size(procedural_kind kind) {
    static const float sizes[PROCEDURAL_KIND_COUNT] = {
        [PROCEDURAL_SAND] = 2,      [PROCEDURAL_SOIL] = 1.5f,  [PROCEDURAL_GRASS] = 1.5f,   [PROCEDURAL_ROCK] = 4,
        [PROCEDURAL_STONE] = 3,     [PROCEDURAL_BARK] = 0.8f,  [PROCEDURAL_PLANKS] = 1.5f,  [PROCEDURAL_WOOD] = 0.8f,
        [PROCEDURAL_FABRIC] = 0.2f, [PROCEDURAL_METAL] = 0.5f, [PROCEDURAL_ASPHALT] = 1.5f, [PROCEDURAL_RIPPLES] = 3,
        [PROCEDURAL_MASONRY] = 3,
    };
    return sizes[kind];
}

static void destroy_maps(void *value) {
    procedural_maps *maps = value;
    image_release(maps->color);
    image_release(maps->surface);
    free(maps);
}

const procedural_maps *build_texture(builder *build, const texture_values *values) {
    uint64_t key = properties_hash(hash_text(0, "texture"), &texture_table, values);
    const procedural_maps *cached = assets_find(&build->scene->assets, key);
    if (cached) return cached;
    procedural_options options = procedural_defaults((procedural_kind)values->kind);
    options.size = values->resolution;
    options.seed = (uint32_t)values->seed;
    if (is_set(values->color.x)) { // The second colour keeps its ratio to the first.
        for (int i = 0; i < 3; i++)
            options.colors[1].at[i] =
                saturate(options.colors[1].at[i] * values->color.at[i] / maxf(options.colors[0].at[i], 1e-3f));
        options.colors[0] = values->color;
    }
    if (is_set(values->second_color.x)) options.colors[1] = values->second_color;
    procedural_maps maps;
    if (procedural_generate(&options, build->scene->workers, &maps, build_report(build)))
        return assets_add(&build->scene->assets, key, copy_bytes(&maps, sizeof maps), destroy_maps);
    reader_locate(&build->in);
    return NULL;
}
