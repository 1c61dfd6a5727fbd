// The reverse of formats/obj/mtl_convert.c.
#include "formats/write/mtl.h"

#include "base/hash.h"
#include "formats/write/number.h"

char *mtl_texture_name(const mtl_writer *writer, size_t index) {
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

static void add_map(mtl_writer *writer, const char *keyword, const material_map *used, texture_recipe recipe) {
    if (!used->image) return;
    char *name = mtl_texture_name(writer, packed_textures_add(&writer->packed, &recipe));
    bool clamped = used->wrap[0] == WRAP_CLAMP && used->wrap[1] == WRAP_CLAMP;
    text_append(&writer->text, "%s %s%s\n", keyword, clamped ? "-clamp on " : "", name);
    free(name);
}

// Readers disagree on which channel they take, so all three are the same.
static texture_recipe grey(channel_recipe value) {
    texture_recipe recipe = recipe_of_colors(NULL);
    for (int i = 0; i < 3; i++) recipe.channels[i] = value;
    return recipe;
}

// Beside a black colour, a map would be taken at full strength.
static void add_colors(mtl_writer *writer, const char *keyword, const char *map_keyword, float3 color,
                       const material_map *used) {
    add_color(writer, keyword, color);
    if (max_component3(color) > 0) add_map(writer, map_keyword, used, recipe_of_colors(used->image));
}

// The map replaces the number, so the factor goes into the image.
static void add_value(mtl_writer *writer, const char *keyword, const char *map_keyword, float offset, float scale,
                      const material_map *used) {
    add_number(writer, keyword, offset + scale);
    add_map(writer, map_keyword, used, grey((channel_recipe){{source_of_map(used)}, scale, offset}));
}

static void add_opacity(mtl_writer *writer, const material *material) {
    const material_map *used = &material->maps[material->maps[MAP_OPACITY].image ? MAP_OPACITY : MAP_BASE_COLOR];
    channel_recipe opacity = recipe_of_opacity(material);
    if (material->alpha_mode == ALPHA_BLEND) {
        add_number(writer, "d", material->opacity);
    } else { // A cut-out is a ramp so steep that it leaves only black and white.
        const float steepness = 1e6f;
        opacity.scale = steepness * material->opacity;
        opacity.offset = 1 - steepness * material->alpha_cutoff;
        add_number(writer, "d", material->opacity >= material->alpha_cutoff ? 1 : 0);
    }
    add_map(writer, "map_d", used, grey(opacity));
}

static void add_finish(mtl_writer *writer, const material *material) {
    const material_map *maps = material->maps;
    bool glossy = material->specular_glossiness;
    float roughness = glossy ? 1 - material->roughness : material->roughness;
    add_color(writer, "Ks", splat3(material->specular / 2));
    add_number(writer, "Ns", clampf(roundf(2 / square(square(roughness)) - 2), 0, 1000));
    add_number(writer, "Ni", material->ior);
    add_value(writer, "Pr", "map_Pr", glossy ? 1 : 0, glossy ? -material->roughness : material->roughness,
              &maps[MAP_ROUGHNESS]);
    if (!glossy) add_value(writer, "Pm", "map_Pm", 0, material->metallic, &maps[MAP_METALLIC]);
    if (material->clearcoat > 0) {
        add_value(writer, "Pc", "map_Pc", 0, material->clearcoat, &maps[MAP_CLEARCOAT]);
        add_value(writer, "Pcr", "map_Pcr", 0, material->clearcoat_roughness, &maps[MAP_CLEARCOAT_ROUGHNESS]);
    }
    float strength = material->occlusion_strength;
    add_map(writer, "map_ao", &maps[MAP_OCCLUSION],
            grey((channel_recipe){{source_of_map(&maps[MAP_OCCLUSION])}, strength, 1 - strength}));
    text_builder normal_keyword = {0};
    text_append(&normal_keyword, "norm%s", material->normal_scale == 1 ? "" : " -bm ");
    if (material->normal_scale != 1) append_floats(&normal_keyword, &material->normal_scale, 1, "");
    add_map(writer, normal_keyword.items, &maps[MAP_NORMAL], recipe_of_colors(maps[MAP_NORMAL].image));
    free(normal_keyword.items);
}

size_t mtl_writer_add(mtl_writer *writer, const material *material, float3 tint) {
    size_t index = 0;
    if (!index_table_add(&writer->indices, HASH_VALUE(hash_mix(0, (uintptr_t)material), tint), &index))
        return index + 1;
    text_append(&writer->text, "\nnewmtl material_%zu\nillum 2\n", index + 1);
    float3 color = mul3(material->base_color, tint);
    if (material->unlit) { // The nearest thing is a black surface that glows.
        add_color(writer, "Kd", splat3(0));
        add_color(writer, "Ks", splat3(0));
        add_colors(writer, "Ke", "map_Ke", color, &material->maps[MAP_BASE_COLOR]);
    } else {
        add_colors(writer, "Kd", "map_Kd", color, &material->maps[MAP_BASE_COLOR]);
        add_colors(writer, "Ke", "map_Ke", material->emissive, &material->maps[MAP_EMISSIVE]);
        add_finish(writer, material);
    }
    if (material->alpha_mode != ALPHA_OPAQUE) add_opacity(writer, material);
    return index + 1;
}

void mtl_writer_free(mtl_writer *writer) {
    free(writer->text.items);
    packed_textures_free(&writer->packed);
    index_table_free(&writer->indices);
}
