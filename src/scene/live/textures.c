#include "scene/live/textures.h"

#include "scene/load/rebuild.h"

bool scene_set_texture(scene *scene, const char *name, image *picture, report *report) {
    memory_texture *given = memory_texture_named(&scene->textures, name);
    const bool has_holes = picture && image_has_holes(picture);
    if (picture) picture->revision = ++scene->textures.revision;
    if (picture && given->shown && !given->baked && given->has_holes == has_holes) {
        image_release(given->next);
        given->next = picture;
        scene->stale.frame = scene->stale.textures = true;
        return true;
    }
    // The materials that use it chose their alpha modes and their defaults by the earlier image, or by its absence.
    memory_texture dropped = *given;
    *given = (memory_texture){dropped.name, .shown = picture, .has_holes = has_holes};
    const bool ok = !dropped.used || scene_rebuild_written(scene, NULL, report);
    if (!ok) {
        *memory_texture_named(&scene->textures, name) = dropped;
        dropped = (memory_texture){.shown = picture};
    }
    image_release(dropped.shown);
    image_release(dropped.next);
    return ok;
}
