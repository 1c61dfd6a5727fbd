#include "image/texel_table.h"

#include <string.h>

static bool is_power_of_two(int side) { return (side & (side - 1)) == 0; }

bool texel_table_suits(const image *picture) {
    return picture->format == IMAGE_RGBA8 && is_power_of_two(picture->width) && is_power_of_two(picture->height);
}

int texel_table_last_level(const image *picture) { return ilogbf((float)mini(picture->width, picture->height)); }

// Each level has a quarter of the texels of the one before, so those after the first have a third of its texels.
size_t texel_table_level_start(const image *picture, int level) {
    return (size_t)picture->width * picture->height / 3 >> 2 * level;
}

size_t texel_table_size(const image *picture) {
    return texel_table_level_start(picture, 0) + (size_t)picture->width * picture->height;
}

void texel_table_fill(const image *level, bool srgb, size_t first, size_t count, uint32_t *words, int stride) {
    uint8_t roots[256];
    for (int byte = 0; srgb && byte < 256; byte++)
        roots[byte] = (uint8_t)lrintf(255 * sqrtf(srgb_to_linear((float)byte / 255)));
    for (const uint8_t *texel = level->bytes + 4 * first, *end = texel + 4 * count; texel < end;
         texel += 4, words += stride) {
        if (srgb)
            *words = roots[texel[0]] | roots[texel[1]] << 8 | roots[texel[2]] << 16 | (uint32_t)texel[3] << 24;
        else
            memcpy(words, texel, sizeof *words);
    }
}
