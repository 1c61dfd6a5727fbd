#include "scene/load/succession.h"

#include "base/hash.h"
#include "scene/load/document.h"
#include "scene/objects/hierarchy.h"

void succeed_object(scene *scene, object *old, object *heir, bool written, const object *removed) {
    handle_pass_on(&scene->handles, old, heir);
    heir->unplayed = old->unplayed;
    old->unplayed = NULL;
    succeed_objects(scene, &old->children, &heir->children, written && has_own_list(scene, old), removed);
}

static uint64_t likeness(const object *self) {
    return hash_text(hash_mix(0, (uintptr_t)self->type), self->values.name ? self->values.name : "");
}

static bool are_alike(const object_list *old, const object_list *heirs) {
    for (size_t i = 0; i < old->count && old->count == heirs->count; i++)
        if (likeness(old->items[i]) != likeness(heirs->items[i])) return false;
    return old->count == heirs->count;
}

static map index_named(const object_list *list, map *shared) {
    map named = {0};
    EACH(each, *list) {
        if (!(*each)->values.name) continue;
        map *target = map_get(&named, likeness(*each)) ? shared : &named;
        if (!map_get(target, likeness(*each))) map_add(target, likeness(*each), *each);
    }
    return named;
}

static void pair_by_name(scene *scene, const object_list *old, const object_list *heirs) {
    map shared = {0}, before = index_named(old, &shared), after = index_named(heirs, &shared);
    EACH(each, *old) {
        object *heir = (*each)->values.name ? map_get(&after, likeness(*each)) : NULL;
        if (heir && !map_get(&shared, likeness(*each))) succeed_object(scene, *each, heir, false, NULL);
    }
    map_free(&shared, NULL);
    map_free(&before, NULL);
    map_free(&after, NULL);
}

static object_list select_children(const child_list *list, bool included, const object *removed) {
    object_list chosen = {0};
    EACH_CHILD(child, *list) {
        if (((*child)->slot < list->included) == included && *child != removed) PUSH(chosen, *child);
    }
    return chosen;
}

void succeed_objects(scene *scene, const child_list *old, const child_list *heirs, bool written,
                     const object *removed) {
    for (int included = 0; included < 2; included++) {
        object_list before = select_children(old, included, removed), after = select_children(heirs, included, NULL);
        const bool in_order = written && !included;
        if (in_order || are_alike(&before, &after))
            for (size_t i = 0; i < before.count && i < after.count; i++)
                succeed_object(scene, before.items[i], after.items[i], in_order, removed);
        else
            pair_by_name(scene, &before, &after);
        free(before.items);
        free(after.items);
    }
}
