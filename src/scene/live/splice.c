#include "scene/live/splice.h"

#include "base/hash.h"
#include "scene/emit.h"
#include "scene/live/refresh.h"
#include "scene/load/build_objects.h"
#include "scene/load/rebuild.h"
#include "scene/load/succession.h"
#include "scene/objects/hierarchy.h"
#include "scene/objects/names.h"
#include "scene/objects/placement.h"
#include "scene/sections/material_maps.h"
#include "scene/sim/actions.h"
#include "scene/sim/simulation.h"

#include <assert.h>
#include <string.h>

typedef enum outcome { SPLICED, REFUSED, ENTANGLED } outcome;

typedef struct splice {
    scene *scene;
    object *parent;
    object_list old, made; ///< Each is empty, or an object and its descendants.
    report *report;
} splice;

static bool is_entangled(const scene *scene, const object_list *subtree) {
    EACH(each, *subtree)
        if (type_takes_root((*each)->type) || name_is_wanted(&scene->names, *each) ||
            (scene->camera.model && object_pose(*each)))
            return true;
    const object *top = subtree->count ? subtree->items[0] : NULL;
    for (const object *above = top ? top->parent : NULL; above; above = above->parent)
        if (above->type->locate || above->type->covers_ground || above->values.rest ||
            (above->supports && object_is_ground_of(top, above)))
            return true;
    return false;
}

static void enrol(scene *scene, const object_list *subtree) {
    object_list *simulated = &scene->simulated;
    EACH(each, *subtree) {
        names_add(&scene->names, *each);
        if (!(*each)->type->step) continue;
        size_t at = simulated->count;
        PUSH(*simulated, *each);
        for (; at > 0 && object_precedes(*each, simulated->items[at - 1]); at--)
            simulated->items[at] = simulated->items[at - 1];
        simulated->items[at] = *each;
    }
}

static void withdraw(scene *scene, const object_list *subtree) {
    object_list *simulated = &scene->simulated;
    EACH(each, *subtree) {
        names_remove(&scene->names, *each);
        if (!(*each)->type->step) continue;
        size_t at = 0;
        while (simulated->items[at] != *each) at++;
        memmove(simulated->items + at, simulated->items + at + 1, (--simulated->count - at) * sizeof(object *));
    }
}

// Gaps count toward an index. They are closed if it comes to an error.
static void enter_place(reader *in, const scene *scene, const object *parent, const object *self) {
    const child_list *list = scene_children(scene, parent);
    if (parent) enter_place(in, scene, parent->parent, parent);
    reader_enter_key(in, list_key(parent));
    reader_enter_index(in, (self ? self->slot : children_count(list)) - list->included);
}

static bool build_entry(splice *work, json_object *entry) {
    scene *scene = work->scene;
    const loader load = {work->report, scene->workers, scene->files};
    builder build = scene_builder(scene, &load, &work->made);
    value_store file_names = {0};
    build.in.store = &file_names;
    enter_place(&build.in, scene, work->parent, work->old.count ? work->old.items[0] : NULL);
    const bool ok = check_map_total(&build, entry) && build_object(&build, entry, work->parent);
    store_free(&file_names);
    free(build.in.place.items);
    return ok;
}

// Of several with one name, `on` means the nearest relative, which placement_link finds.
static outcome link_supports(splice *work) {
    EACH(each, work->made) {
        const char *name = (*each)->values.on;
        if (!name) continue;
        name_ring *ring = names_find(&work->scene->names, name, strlen(name));
        if (!ring || ring->count > 1 || object_is_within(ring->first, work->made.items[0])) return ENTANGLED;
        if (object_is_within(work->parent, ring->first) && object_is_ground_of(work->made.items[0], ring->first))
            return ENTANGLED;
        ring->wanted = true;
        if (!placement_link_one(*each, ring->first, work->report)) return REFUSED;
    }
    return SPLICED;
}

static void add_usage(frame_usage *usage, const object_list *subtree, double sign) {
    const matrix unmoved = matrix_identity();
    frame drawn = {0};
    EACH(each, *subtree) {
        const object *self = *each;
        if (!self->visible_in_tree || !self->type->emit) continue;
        frame_clear(&drawn);
        self->type->emit(self, &unmoved, &drawn);
        const frame_usage one = frame_usage_of(&drawn);
        const double copies = sign * (double)self->instances.count;
        *usage = (frame_usage){usage->items + copies * one.items, usage->lamps + copies * one.lamps,
                               usage->shadow_faces + copies * one.shadow_faces, usage->probes + copies * one.probes,
                               usage->texts + copies * one.texts};
    }
    frame_free(&drawn);
}

// Only a whole frame can tell for sure, and give the error or the warning.
static bool passes_a_limit(frame_usage before, frame_usage after) {
    return after.items > FRAME_MAX_ITEMS || after.lamps > FRAME_MAX_LIGHTS || after.texts > FRAME_MAX_TEXTS ||
           (after.shadow_faces > FRAME_MAX_SHADOW_FACES && before.shadow_faces <= FRAME_MAX_SHADOW_FACES) ||
           (after.probes > FRAME_MAX_PROBES && before.probes <= FRAME_MAX_PROBES);
}

static bool bindings_hold(scene *scene) {
    if (!scene->values.keys) return true;
    json_object *bindings[KEY_COUNT];
    memcpy(bindings, scene->bindings, sizeof bindings);
    memset(scene->bindings, 0, sizeof bindings);
    report ignored = {0};
    const loader load = {&ignored, scene->workers, scene->files};
    builder build = scene_builder(scene, &load, NULL);
    const bool ok = bindings_build(&build);
    free(build.in.place.items);
    memcpy(scene->bindings, bindings, sizeof bindings);
    return ok;
}

// The new objects are in the scene, in place of the old.
static outcome try_out(splice *work) {
    scene *scene = work->scene;
    if (is_entangled(scene, &work->made)) return ENTANGLED;
    const outcome linked = link_supports(work);
    if (linked != SPLICED) return linked;
    scene->preparation++;
    EACH(each, work->old) scene->instance_count -= (*each)->counted_instances;
    EACH(each, work->made) {
        object *self = *each;
        EACH(animated, self->store.tracks) track_apply(animated, scene->frame.time);
        if (self->type->check && !self->type->check(scene, self, work->report)) return REFUSED;
        if (!object_prepare(scene, self, work->report)) return REFUSED;
        if (scene->camera.model && object_pose(self)) return ENTANGLED;
    }
    frame_usage usage = scene->usage;
    add_usage(&usage, &work->old, -1);
    add_usage(&usage, &work->made, 1);
    if (passes_a_limit(scene->usage, usage) || !bindings_hold(scene)) return ENTANGLED;
    scene->usage = usage;
    return SPLICED;
}

static void take_slot(child_list *list, object *self, const object *from) {
    self->slot = from->slot;
    self->sibling_index = from->sibling_index;
    list->slots.items[self->slot] = self;
}

static void commit(splice *work, object *old, object *made) {
    scene *scene = work->scene;
    if (made) {
        scene_note_displaced(scene, made);
        if (old) succeed_object(scene, old, made, true, NULL);
        simulation_adopt(scene, &work->made, &work->old);
        keep_built(scene, &work->made);
        scene_note_for_queries(scene, made);
    }
    if (old) {
        scene_note_displaced(scene, old);
        if (!made) children_remove(scene_children(scene, work->parent), old);
        handles_retire(&scene->handles, old);
        object_destroy(old, &scene->assets);
    }
    scene->object_count -= work->old.count;
    scene->stale.order = true;
    scene->objects.count = scene->animated.count = 0;
    scene->frame.revision = hash_mix(scene->frame.revision, 1);
    frame_clear(&scene->frame);
}

static outcome exchange(splice *work, object *old, json_object *entry, bool builds) {
    scene *scene = work->scene;
    child_list *siblings = scene_children(scene, work->parent);
    const double instance_count = scene->instance_count;
    outcome result = !builds || build_entry(work, entry) ? SPLICED : REFUSED;
    assert(work->made.count == 0 || (work->made.items && work->made.items[0]));
    object *made = work->made.count ? work->made.items[0] : NULL;
    const bool replaces = old && made;
    if (replaces) {
        siblings->slots.count--;
        take_slot(siblings, made, old);
    }
    if (result == SPLICED) {
        withdraw(scene, &work->old);
        enrol(scene, &work->made);
        result = try_out(work);
        if (result == SPLICED) {
            commit(work, old, made);
            return SPLICED;
        }
        withdraw(scene, &work->made);
        if (replaces) take_slot(siblings, old, made);
        enrol(scene, &work->old);
    }
    if (replaces) take_slot(siblings, old, made);
    if (made && !old) children_remove(siblings, made);
    if (made) object_destroy(made, &scene->assets);
    scene->object_count -= work->made.count;
    scene->instance_count = instance_count;
    return result;
}

static bool close_gaps(scene *scene, const object *parent) {
    const bool had_gaps = scene_children(scene, parent)->gaps > 0;
    children_compact(scene_children(scene, parent));
    return (parent && close_gaps(scene, parent->parent)) || had_gaps;
}

static outcome try_splice(scene *scene, object *parent, object *old, json_object *entry, bool builds, report *report) {
    enum { MAX_IDLE_ASSETS = 64 }; // Some are kept until the next frame, since the next object may well use them.
    struct report own = *report;
    own.on_progress = NULL;
    splice work = {scene, parent, .report = &own};
    if (old) object_list_subtree(old, &work.old);
    const outcome result = is_entangled(scene, &work.old) ? ENTANGLED : exchange(&work, old, entry, builds);
    free(work.old.items);
    free(work.made.items);
    if (scene->assets.idle.count > MAX_IDLE_ASSETS) scene_sweep(scene);
    if (result != REFUSED) return result;
    if (close_gaps(scene, parent)) return try_splice(scene, parent, old, entry, builds, report);
    report_error(report, "%s", own.error);
    return REFUSED;
}

static bool check_own(const object *self, const char *verb, report *report) {
    return !self || !object_in_part(self) ||
           FAIL(report, "%s: it is written in another file, which the scene includes, so %s", self->place, verb);
}

uint64_t scene_add_object(scene *scene, object *parent, json_object *entry, report *report) {
    enum { MAX_DEPTH = 1000 }; // Objects are placed, written and freed by recursion.
    if (!check_own(parent, "nothing can be added to it", report)) return 0;
    if (parent && object_depth(parent) + 1 >= MAX_DEPTH)
        return FAIL(report, "%s: objects are nested more than %d deep", scene->path, MAX_DEPTH);
    const uint64_t parent_handle = parent ? handle_of(&scene->handles, parent) : 0;
    const outcome result = try_splice(scene, parent, NULL, entry, true, report);
    if (result == REFUSED) return 0;
    if (result == ENTANGLED && !scene_rebuild_written(scene, &(list_edit){parent, .added = entry}, report)) return 0;
    parent = handle_target(&scene->handles, parent_handle);
    json_object *unplayed = parent ? parent->unplayed : scene->simulation.unplayed;
    if (!has_own_list(scene, parent)) mark_own_list(scene, parent, *definition_of(scene, parent));
    if (unplayed && !json_member(unplayed, list_key(parent))) mark_own_list(scene, parent, unplayed);
    const object_list *siblings = &scene_children(scene, parent)->slots;
    return handle_of(&scene->handles, siblings->items[siblings->count - 1]);
}

bool scene_remove_object(scene *scene, object *self, report *report) {
    if (!check_own(self, "it can be hidden but not removed", report)) return false;
    if (!scene_children(scene, self->parent)->bound_by_index &&
        try_splice(scene, self->parent, self, NULL, false, report) == SPLICED)
        return true;
    return scene_rebuild_written(scene, &(list_edit){.removed = self}, report);
}

bool scene_redefine(scene *scene, object *self, json_object *definition, report *report) {
    // The values that were read point into the earlier definition, so that lasts until they have gone.
    json_object **kept = definition_of(scene, self), *earlier = *kept;
    *kept = json_object_get(definition);
    outcome result = ENTANGLED;
    if (self) {
        json_object *entry = document_write(scene, self, NULL);
        result = try_splice(scene, self->parent, self, entry, true, report);
        json_object_put(entry);
    }
    const bool ok = result == SPLICED || (result == ENTANGLED && scene_rebuild_written(scene, NULL, report));
    json_object_put(ok ? earlier : definition);
    if (!ok) *kept = earlier;
    return ok;
}
