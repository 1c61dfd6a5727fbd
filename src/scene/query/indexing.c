#include "scene/query/indexing.h"

#include "scene/objects/hierarchy.h"
#include "scene/objects/numbering.h"
#include "scene/objects/placement.h"
#include "scene/objects/repeat.h"
#include "scene/sim/playback.h"

static query_surface surface_of(scene *scene, object *owner, mask_numbers numbers, mesh *geometry,
                                const matrix *transform) {
    owner->indexed = scene->index.stamp;
    return (query_surface){handle_of(&scene->handles, owner),
                           owner->indexed,
                           numbers.instance - owner->first_numbers.instance,
                           geometry,
                           .shape_key = (uintptr_t)geometry,
                           .transform = *transform};
}

// `only` is the object that all of `drawn` comes from, or null for the scene's own frame.
static void add_surfaces(scene *scene, const frame *drawn, object *only) {
    surface_index *index = &scene->index;
#define OWNER(entry) (only ? only : scene->objects.items[(entry)->id - 1])
#define SURFACE(entry, geometry) surface_of(scene, OWNER(entry), (entry)->numbers, geometry, &(entry)->transform)
    EACH(item, drawn->items)
        if (mesh_triangle_count(item->mesh) > 0) surface_index_add(index, SURFACE(item, item->mesh), item->bounds);
    EACH(mirror, drawn->mirrors)
        surface_index_add(index, SURFACE(mirror, mirror->mesh),
                          box_transform(mirror->mesh->bounds, &mirror->transform));
    EACH(water, drawn->waters) {
        if (water->sea)
            PUSH(index->oceans, SURFACE(water, NULL));
        else
            surface_index_add(index, SURFACE(water, water->mesh),
                              box_transform(water->mesh->bounds, &water->transform));
    }
    EACH(land, drawn->terrains) {
        query_surface surface = SURFACE(land, NULL);
        surface.field = land->field;
        surface.shape_key = hash_mix((uintptr_t)land->field, OWNER(land)->ground_key);
        surface_index_add(index, surface, land->bounds);
    }
}

static bool index_frame(scene *scene, report *report) {
    if (!scene_settle(scene, report)) return false;
    surface_index *index = &scene->index;
    surface_index_clear(index);
    index->stamp++;
    add_surfaces(scene, &scene->frame, NULL);
    surface_index_sweep(index);
    index->current = true;
    return true;
}

// Whether it can be placed without a whole frame, and nothing outside it depends on where it is.
static bool stands_alone(const object *self) {
    return !self || (!type_takes_root(self->type) && !self->supports && !self->values.rest &&
                     !repeat_jitters(self->values.repeat) && !(self->on && self->on->type->has_waves) &&
                     stands_alone(self->parent));
}

static bool index_subtree(scene *scene, object *self, frame *drawn) {
    if (self->indexed == scene->index.stamp) return true;
    if (!stands_alone(self) || !object_prepare(scene, self, &(report){0})) return false;
    self->indexed = scene->index.stamp;
    frame_clear(drawn);
    object_emit_numbered(self, &(mask_numbers){self->first_numbers.instance, self->first_numbers.part}, drawn);
    add_surfaces(scene, drawn, self);
    EACH_CHILD(child, self->children) {
        if (!index_subtree(scene, *child, drawn)) return false;
    }
    return true;
}

static bool index_changes(scene *scene) {
    surface_index *index = &scene->index;
    frame drawn = {.time = scene->frame.time};
    bool ok = true;
    index->stamp++;
    EACH(handle, index->changed) {
        object *self = handle_target(&scene->handles, *handle);
        ok = ok && (!self || index_subtree(scene, self, &drawn));
    }
    index->changed.count = 0;
    frame_free(&drawn);
    return ok;
}

bool index_update(scene *scene, report *report) {
    const surface_index *index = &scene->index;
    if (!index->current || scene->stale.seeds || (index->changed.count > 0 && !index_changes(scene))) {
        scene->index.current = false;
        return index_frame(scene, report);
    }
    return surface_index_tidy(&scene->index, &scene->handles, report);
}
