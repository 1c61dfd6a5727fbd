#include "scene/pick.h"

box3 object_visible_bounds(const scene *scene, const object *self) {
    // An object's descendants follow it without a gap.
    uint32_t first = self->id, last = first;
    while (last < scene->objects.count && scene->objects.items[last]->parent &&
           scene->objects.items[last]->parent->id >= first)
        last++;
    box3 bounds = box_empty();
#define ADD_BOUNDS(entry, box) \
    if ((entry)->id >= first && (entry)->id <= last) bounds = box_union(bounds, box)
    EACH(item, scene->frame.items) ADD_BOUNDS(item, item->bounds);
    EACH(land, scene->frame.terrains) ADD_BOUNDS(land, land->bounds);
    EACH(mirror, scene->frame.mirrors) ADD_BOUNDS(mirror, box_transform(mirror->mesh->bounds, &mirror->transform));
    EACH(sheet, scene->frame.waters)
        if (!sheet->sea) ADD_BOUNDS(sheet, box_transform(sheet->mesh->bounds, &sheet->transform));
    return bounds;
}

// In a path a name comes before an index, so where something is named "2", the index 2 is written "02".
static char *index_step(const scene *scene, size_t index) {
    for (int digits = 1;; digits++) {
        char *step = format_text("%0*zu", digits, index);
        if (!scene_find(scene, step)) return step;
        free(step);
    }
}

char *object_path(const scene *scene, const object *self) {
    if (object_in_part(self)) return NULL;
    char *step = index_step(scene, self->sibling_index);
    char *outer = self->parent ? object_path(scene, self->parent) : NULL;
    char *path = outer ? format_text("%s.children.%s", outer, step) : format_text("objects.%s", step);
    free(outer);
    free(step);
    return path;
}
