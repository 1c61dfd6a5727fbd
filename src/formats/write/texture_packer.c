#include "formats/write/texture_packer.h"

#include "base/hash.h"
#include "image/codecs/codec.h"

enum { ALPHA = 3 };

texture_recipe recipe_of_colors(const image *source) {
    texture_recipe recipe;
    for (int i = 0; i < 4; i++) recipe.channels[i] = (channel_recipe){{{i == ALPHA ? NULL : source, i}}, .scale = 1};
    return recipe;
}

channel_recipe recipe_of_opacity(const material *material) {
    return (channel_recipe){
        {{material->maps[MAP_BASE_COLOR].image, ALPHA}, source_of_map(&material->maps[MAP_OPACITY])}, .scale = 1};
}

size_t packed_textures_add(packed_textures *set, const texture_recipe *recipe) {
    uint64_t key = 0;
    for (const channel_recipe *each = recipe->channels; each < recipe->channels + 4; each++) {
        key = HASH_VALUE(HASH_VALUE(key, each->scale), each->offset);
        for (const channel_source *source = each->sources; source < each->sources + 2; source++)
            key = hash_mix(hash_mix(key, (uintptr_t)source->image), source->image ? (uint64_t)source->channel : 0);
    }
    size_t index = 0;
    if (index_table_add(&set->by_recipe, key, &index)) PUSH(set->images, (packed_texture){.recipe = *recipe});
    return index;
}

static int source_value(channel_source source, const image *stretched, int x, int y) {
    const image *from = source.image;
    if (!from) return 255;
    if (from->width != stretched->width) x = x * from->width / stretched->width;
    if (from->height != stretched->height) y = y * from->height / stretched->height;
    return from->bytes[4 * ((size_t)y * from->width + x) + source.channel];
}

static image *compose(const texture_recipe *recipe, report *report) {
    int width = 1, height = 1;
    for (int i = 0; i < 8; i++) {
        const image *source = recipe->channels[i / 2].sources[i % 2].image;
        width = maxi(width, source ? source->width : 1);
        height = maxi(height, source ? source->height : 1);
    }
    image *made = image_create(width, height, IMAGE_RGBA8, report);
    uint8_t *to = made ? made->bytes : NULL;
    for (int y = 0; made && y < height; y++)
        for (int x = 0; x < width; x++)
            for (const channel_recipe *each = recipe->channels; each < recipe->channels + 4; each++) {
                int product = source_value(each->sources[0], made, x, y) * source_value(each->sources[1], made, x, y);
                *to++ = (uint8_t)(255 * saturate(each->offset + each->scale * (float)product * (1.0f / (255 * 255))) +
                                  0.5f);
            }
    return made;
}

bool packed_textures_encode(packed_textures *set, const loader *loader) {
    EACH(each, set->images) {
        image *made = compose(&each->recipe, loader->report);
        bool ok = made && encode_png(&(raster){made->width, made->height, 4, RASTER_U8, made->pixels}, loader->workers,
                                     &each->png, loader->report);
        image_release(made);
        if (!ok) return false;
    }
    return true;
}

void packed_textures_free(packed_textures *set) {
    EACH(each, set->images) free(each->png.items);
    free(set->images.items);
    index_table_free(&set->by_recipe);
}
