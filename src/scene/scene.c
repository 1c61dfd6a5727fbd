#include "scene/scene.h"

#include "base/text.h"
#include "scene/objects/hierarchy.h"
#include "scene/objects/names.h"
#include "scene/objects/repeat.h"
#include "scene/sections/post.h"

#include <string.h>

static const property scene_rows[] = {
    INT(scene_values, version, .initial = {SCENE_VERSION}, .min = 1, .help = "The version of the scene format"),
    INT(scene_values, seed, SIGNED, .help = "Varies everything that is random"),
    SECTION(scene_values, environment, .table = &environment_table, .absent = "black",
            .help = "Image-based lighting (IBL) from an HDRI, a sky or a colour, and the background"),
    SECTION(scene_values, camera, .table = &camera_table, .absent = "frames the scene",
            .help = "Where the scene is seen from"),
    JSON(scene_values, cameras, .form = "[cameras](#camera) by name",
         .help = "Further cameras by name, for `camera.use`"),
    SECTION(scene_values, post, .table = &post_table, .absent = "its defaults",
            .help = "Post-processing: tone mapping, anti-aliasing, SSAO, bloom and motion blur"),
    SECTION(scene_values, fog, .table = &fog_table, .help = "Distance fog and height fog"),
    VEC2(scene_values, wind, .initial = {3, 2}, .min = -100, .max = 100, .unit = "m/s",
         .help = "The wind's velocity along X and Z. It moves grass, trees and smoke"),
    JSON(scene_values, materials, .form = "[materials](#material) by name",
         .help = "PBR materials that objects can name"),
    JSON(scene_values, objects, .form = "list of [objects](#object)",
         .help = "Everything in the scene: shapes, models, lights and effects"),
    JSON(scene_values, keys, .form = "[actions](#action) by key name",
         .help = "What each key of the keyboard does: one action, or a list of them"),
    KEY("$schema", scene_values, schema, .kind = PROPERTY_TEXT,
        .help = "A JSON schema for text editors. Diorama ignores it"),
};
const property_table scene_table = {ROWS(scene_values, scene_rows)};

child_list *scene_children(const scene *scene, const object *parent) {
    return (child_list *)(parent ? &parent->children : &scene->top);
}

// An id seeds the jitter of a repeat, and what grows on a ground.
static void renumber(scene *scene, object *self, uint32_t id) {
    if (self->id != id && (self->type->covers_ground || repeat_jitters(self->values.repeat))) {
        self->displaced = scene->stale.solids = true;
        for (object *each = self; each; each = each->parent) {
            each->ground_stale = true;
            each->displaced |= each->values.rest;
            scene->stale.seeds |= each->rooted && (each == self || each->supports);
        }
    }
    self->id = id;
}

static void order_children(scene *scene, child_list *list) {
    children_compact(list);
    EACH(child, list->slots) {
        object *self = PUSH(scene->objects, *child);
        renumber(scene, self, (uint32_t)scene->objects.count);
        if (self->store.tracks.count > 0) PUSH(scene->animated, self);
        scene->longest_clip = fmax(scene->longest_clip, self->clip_seconds);
        order_children(scene, &self->children);
    }
}

void scene_order(scene *scene) {
    if (!scene->stale.order) return;
    scene->stale.order = false;
    scene->objects.count = scene->animated.count = 0;
    scene->longest_clip = 0;
    scene->preparation++;
    order_children(scene, &scene->top);
}

void scene_apply_tracks(const scene *scene, double seconds) {
    EACH(animated, scene->store.tracks) track_apply(animated, seconds);
    EACH(animated, scene->section_store.tracks) track_apply(animated, seconds);
    EACH(each, scene->animated)
        EACH(animated, (*each)->store.tracks) track_apply(animated, seconds);
}

static name_ring *find_ring(const scene *scene, const char *name) {
    char *as_in_files = text_to_utf8(name, strlen(name));
    name_ring *ring = names_find(&scene->names, as_in_files, strlen(as_in_files));
    free(as_in_files);
    return ring;
}

object *scene_find(const scene *scene, const char *name) {
    const name_ring *ring = find_ring(scene, name);
    return ring ? ring->first : NULL;
}

static void offer_names(const child_list *list, suggestion *best) {
    EACH_CHILD(child, *list) {
        if ((*child)->values.name) suggestion_offer(best, (*child)->values.name);
        offer_names(&(*child)->children, best);
    }
}

bool scene_fail_unnamed(const scene *scene, const char *name, report *report) {
    if (scene->previous && find_ring(scene->previous, name) && !find_ring(scene, name))
        return FAIL(report, "\"%s\" is named here, so it cannot be removed or renamed", name);
    suggestion best = {.word = name};
    if (!find_ring(scene, name)) offer_names(&scene->top, &best);
    return FAIL(report, "nothing is named \"%s\"%s", name, suggestion_hint(&best));
}

object *scene_require(const scene *scene, const char *name, report *report) {
    name_ring *ring = find_ring(scene, name);
    if (!ring) {
        scene_fail_unnamed(scene, name, report);
        return NULL;
    }
    ring->wanted |= scene->previous != NULL;
    return ring->first;
}

box3 scene_exact_bounds(const scene *scene) { return frame_exact_bounds(&scene->frame); }
box3 scene_framed_bounds(const scene *scene) { return frame_bulk_bounds(&scene->frame); }

bool check_scene_version(const char *path, json_object *document, report *report) {
    double version = 0;
    if (json_number(json_member(document, "version"), &version) && version > SCENE_VERSION)
        return FAIL(report, "%s: version: the scene is of version %g, and this Diorama reads up to version %d", path,
                    version, SCENE_VERSION);
    return true;
}

void scene_note_for_queries(scene *scene, object *self) {
    enum { FEW = 16 };
    surface_index *index = &scene->index;
    index->current &= index->changed.count < FEW + scene->object_count / 2; // Past that, starting again is as quick.
    if (index->current) PUSH(index->changed, handle_of(&scene->handles, self));
}
