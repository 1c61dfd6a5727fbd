// The reverse of formats/obj/mtl_convert.c.
#include "formats/write/mtl.h"

#include "base/hash.h"
#include "formats/write/number.h"

char *mtl_picture_name(const mtl_writer *writer, size_t index) {
    return format_text("%s-texture-%zu.png", writer->stem, index + 1);
}

static void add_numbers(mtl_writer *writer, const char *keyword, const float *numbers, int count) {
    text_append(&writer->text, "%s ", keyword);
    append_floats(&writer->text, numbers, count, " ");
    text_append(&writer->text, "\n");
}

static void add_number(mtl_writer *writer, const char *keyword, float number) {
    add_numbers(writer, keyword, &number, 1);
}
static void add_color(mtl_writer *writer, const char *keyword, float3 color) {
    add_numbers(writer, keyword, color.at, 3);
}

static void add_map(mtl_writer *writer, const char *keyword, const material_map *used, picture_recipe recipe) {
    if (!used->image) return;
    char *name = mtl_picture_name(writer, picture_set_add(&writer->pictures, &recipe));
    bool clamped = used->wrap[0] == WRAP_CLAMP && used->wrap[1] == WRAP_CLAMP;
    text_append(&writer->text, "%s %s%s\n", keyword, clamped ? "-clamp on " : "", name);
    free(name);
}

// Readers disagree on which channel they take, so all three are the same.
static picture_recipe grey(channel_recipe value) {
    picture_recipe recipe = recipe_of_colors(NULL);
    for (int i = 0; i < 3; i++) recipe.channels[i] = value;
    return recipe;
}

// Beside a black colour, a map would be taken at full strength.
static void add_colors(mtl_writer *writer, const char *keyword, const char *map_keyword, float3 color,
                       const material_map *used) {
    add_color(writer, keyword, color);
    if (max_component3(color) > 0) add_map(writer, map_keyword, used, recipe_of_colors(used->image));
}

// The map replaces the number, so the factor goes into the picture.
static void add_value(mtl_writer *writer, const char *keyword, const char *map_keyword, float offset, float scale,
                      const material_map *used) {
    add_number(writer, keyword, offset + scale);
    add_map(writer, map_keyword, used, grey((channel_recipe){{source_of_map(used)}, scale, offset}));
}

static void add_opacity(mtl_writer *writer, const material *surface) {
    const material_map *used = &surface->maps[surface->maps[MAP_OPACITY].image ? MAP_OPACITY : MAP_BASE_COLOR];
    channel_recipe opacity = recipe_of_opacity(surface);
    if (surface->alpha_mode == ALPHA_BLEND) {
        add_number(writer, "d", surface->opacity);
    } else { // A cut-out is a ramp so steep that it leaves only black and white.
        const float steepness = 1e6f;
        opacity.scale = steepness * surface->opacity;
        opacity.offset = 1 - steepness * surface->alpha_cutoff;
        add_number(writer, "d", surface->opacity >= surface->alpha_cutoff ? 1 : 0);
    }
    add_map(writer, "map_d", used, grey(opacity));
}

static void add_finish(mtl_writer *writer, const material *surface) {
    const material_map *maps = surface->maps;
    bool glossy = surface->specular_glossiness;
    float roughness = glossy ? 1 - surface->roughness : surface->roughness;
    add_color(writer, "Ks", splat3(surface->specular / 2));
    add_number(writer, "Ns", clampf(roundf(2 / square(square(roughness)) - 2), 0, 1000));
    add_number(writer, "Ni", surface->ior);
    add_value(writer, "Pr", "map_Pr", glossy ? 1 : 0, glossy ? -surface->roughness : surface->roughness,
              &maps[MAP_ROUGHNESS]);
    if (!glossy) add_value(writer, "Pm", "map_Pm", 0, surface->metallic, &maps[MAP_METALLIC]);
    if (surface->clearcoat > 0) {
        add_value(writer, "Pc", "map_Pc", 0, surface->clearcoat, &maps[MAP_CLEARCOAT]);
        add_value(writer, "Pcr", "map_Pcr", 0, surface->clearcoat_roughness, &maps[MAP_CLEARCOAT_ROUGHNESS]);
    }
    float strength = surface->occlusion_strength;
    add_map(writer, "map_ao", &maps[MAP_OCCLUSION],
            grey((channel_recipe){{source_of_map(&maps[MAP_OCCLUSION])}, strength, 1 - strength}));
    text_builder normal_keyword = {0};
    text_append(&normal_keyword, "norm%s", surface->normal_scale == 1 ? "" : " -bm ");
    if (surface->normal_scale != 1) append_floats(&normal_keyword, &surface->normal_scale, 1, "");
    add_map(writer, normal_keyword.items, &maps[MAP_NORMAL], recipe_of_colors(maps[MAP_NORMAL].image));
    free(normal_keyword.items);
}

size_t mtl_writer_add(mtl_writer *writer, const material *surface, float3 tint) {
    size_t index = 0;
    if (!index_table_add(&writer->indices, HASH_VALUE(hash_mix(0, (uintptr_t)surface), tint), &index)) return index + 1;
    text_append(&writer->text, "\nnewmtl material_%zu\nillum 2\n", index + 1);
    float3 color = mul3(surface->base_color, tint);
    if (surface->unlit) { // The nearest thing is a black surface that glows.
        add_color(writer, "Kd", splat3(0));
        add_color(writer, "Ks", splat3(0));
        add_colors(writer, "Ke", "map_Ke", color, &surface->maps[MAP_BASE_COLOR]);
    } else {
        add_colors(writer, "Kd", "map_Kd", color, &surface->maps[MAP_BASE_COLOR]);
        add_colors(writer, "Ke", "map_Ke", surface->emissive, &surface->maps[MAP_EMISSIVE]);
        add_finish(writer, surface);
    }
    if (surface->alpha_mode != ALPHA_OPAQUE) add_opacity(writer, surface);
    return index + 1;
}

void mtl_writer_free(mtl_writer *writer) {
    free(writer->text.items);
    picture_set_free(&writer->pictures);
    index_table_free(&writer->indices);
}
