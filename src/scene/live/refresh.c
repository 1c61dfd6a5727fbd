#include "scene/live/refresh.h"

#include "scene/camera/select.h"
#include "scene/emit.h"
#include "scene/load/rebuild.h"
#include "scene/objects/placement.h"
#include "scene/sim/mover_state.h"
#include "scene/sim/simulation.h"

void scene_note_displaced(scene *scene, object *self) {
    self->displaced = scene->stale.frame = scene->stale.layout = true;
    scene->stale.solids |= self->values.collide || self->bears;
    scene->preparation++;
    for (const object *part = self; part->parent && !part->values.on; part = part->parent) {
        part->parent->ground_stale = true;
        part->parent->displaced |= part->parent->values.rest; // Its lowest point may be in this part.
        if (part->parent->values.rest) scene_note_for_queries(scene, part->parent);
        scene->stale.solids |= part->parent->supports || part->parent->displaced;
    }
}

static void show_next_images(const memory_textures *textures, const value_store *store) {
    EACH(each, store->materials)
        for (material_map *used = (*each)->maps; used < (*each)->maps + MAP_COUNT; used++) {
            const memory_texture *given = memory_texture_showing(textures, used->image);
            if (!given || !given->next) continue;
            image_release(used->image);
            used->image = image_retain(given->next);
        }
}

static void refresh_textures(scene *scene) {
    show_next_images(&scene->textures, &scene->store);
    EACH(each, scene->objects) show_next_images(&scene->textures, &(*each)->store);
    EACH(given, scene->textures.named) {
        if (!given->next) continue;
        image_release(given->shown);
        given->shown = given->next;
        given->next = NULL;
    }
    scene->stale.textures = false;
}

static bool refresh_colliders(scene *scene, report *report) {
    colliders made = {0};
    const bool ok = colliders_build(&made, &scene->objects, &scene->assets, report);
    colliders_free(ok ? &scene->colliders : &made, &scene->assets);
    if (ok) scene->colliders = made;
    return ok;
}

// As when the scene is loaded, this looks at the objects at time 0, before anything is simulated.
static bool measure_start(scene *scene, bool solids, report *report) {
    ARRAY(void *) states = {0};
    EACH(each, scene->simulated) {
        PUSH(states, (*each)->state);
        (*each)->state = NULL;
    }
    const bool ok = scene_emit_objects(scene, 0, report) && (!solids || refresh_colliders(scene, report)) &&
                    camera_measure(scene, report);
    const bool at_start = scene->simulation.steps == 0 && scene->simulation.inputs.played == 0;
    for (size_t i = 0; i < states.count; i++) {
        object *self = scene->simulated.items[i];
        self->state = states.items[i];
        if (ok && at_start && is_mover(self)) object_drop_state(self); // What it stands on may have moved.
    }
    free(states.items);
    return ok;
}

// Steps read the `instances` of what stands still.
static bool place_objects(scene *scene, report *report) {
    EACH(each, scene->objects)
        if (!object_prepare(scene, *each, report)) return false;
    return camera_measure(scene, report);
}

static bool refresh_layout(scene *scene, report *report) {
    const object *followed = scene->camera.followed;
    const bool solids = scene->stale.solids && first_mover(&scene->simulated);
    if (solids || camera_measures_subject(scene) || (followed && followed->moves)) {
        if (!measure_start(scene, solids, report)) return false;
    } else if ((followed || scene->simulated.count > 0) && !place_objects(scene, report)) {
        return false;
    }
    simulation_reset_stateless(scene);
    if (solids) simulation_colliders(scene); // So that the next step finds them moving, and they carry what is on them.
    scene->stale.layout = scene->stale.solids = false;
    return true;
}

bool scene_refresh(scene *scene, report *report) {
    scene_order(scene);
    if (scene->stale.seeds && !scene_rebuild_written(scene, NULL, report)) return false;
    if (scene->stale.textures) refresh_textures(scene);
    if (scene->stale.layout && !refresh_layout(scene, report)) return false;
    scene_sweep(scene);
    return true;
}
