#include "scene/sections/memory_textures.h"

#include <string.h>

static memory_texture *find(const memory_textures *all, const char *name) {
    EACH(each, all->named)
        if (strcmp(each->name, name) == 0) return each;
    return NULL;
}

memory_texture *memory_texture_named(memory_textures *all, const char *name) {
    if (!find(all, name)) PUSH(all->named, (memory_texture){.name = copy_text(name)});
    return find(all, name);
}

const image *memory_texture_image(const memory_textures *all, const char *name) {
    const memory_texture *found = find(all, name);
    return !found ? NULL : found->next ? found->next : found->shown;
}

memory_texture *memory_texture_showing(const memory_textures *all, const image *picture) {
    if (!picture || picture->revision == 0) return NULL;
    EACH(each, all->named)
        if (each->shown == picture) return each;
    return NULL;
}

void memory_textures_note_baked(memory_textures *all, const image *picture) {
    memory_texture *found = memory_texture_showing(all, picture);
    if (found) found->baked = true;
}

void memory_textures_free(memory_textures *all) {
    EACH(each, all->named) {
        free(each->name);
        image_release(each->shown);
        image_release(each->next);
    }
    free(all->named.items);
}

bool image_has_holes(const image *picture) {
    enum { HOLE_ALPHA = 128 };
    for (size_t i = 0; i < (size_t)picture->width * picture->height; i++)
        if (picture->bytes[4 * i + 3] < HOLE_ALPHA) return true;
    return false;
}
