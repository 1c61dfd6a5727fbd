// A scene: what its file says, read into plain data, and the frame that this gives at the current time.
#pragma once

#include "scene/camera/camera.h"
#include "scene/load/assets.h"
#include "scene/objects/object.h"
#include "scene/sections/environment.h"
#include "scene/sim/colliders.h"
#include "scene/sim/simulation.h"

enum { SCENE_VERSION = 1, SCENE_MAX_OBJECTS = 1 << 20, SCENE_MAX_SPRITES = 1 << 22 };

/// The top-level keys.
typedef struct scene_values {
    int version, seed;
    environment_values environment;
    camera_values camera;
    frame_post post;
    frame_fog fog;
    float2 wind;
    json_object *cameras, *materials, *objects, *keys;
    const char *schema;
} scene_values;

extern const property_table scene_table;

struct scene {
    char *path;
    const file_access *files; ///< Borrowed.
    workers *workers;
    assets assets;
    simulation simulation;

    // The rest is built from the document.
    value_store store;
    scene_values values;
    ARRAY(object *) objects;     ///< Each after its parent.
    ARRAY(material *) materials; ///< For releasing their pictures.
    ARRAY(object *) simulated;
    json_object *bindings[KEY_COUNT]; ///< Each key's actions, or null.
    viewpoint viewpoint;
    colliders colliders;
    double longest_clip;
    double copy_count;    ///< Of all objects together.
    uint64_t preparation; ///< Counts the times that the objects were brought up to date.
    frame frame;
};

/// Refuses a document of a newer version.
bool check_scene_version(const char *path, json_object *document, report *out);

/// `input` is a scene file, a model file or a shipped world's name. `overrides` are "PATH=VALUE" texts.
scene *scene_load(const file_access *files, const char *input, const char *const *overrides, size_t override_count,
                  report *out);
/// Takes over `document`; null, as from a failure, passes through. `path` names it, and its file names count from
/// there.
scene *scene_create(const file_access *files, const char *path, json_object *document, const char *const *overrides,
                    size_t override_count, report *out);
void scene_destroy(scene *world);
/// With commas between them, to be freed.
char *shipped_world_names(void);

static inline json_object *scene_document(const scene *world) { return world->store.documents.items[0]; }
/// Builds the scene anew from `document`, which it takes over, and leaves the frame stale. Use change.h instead.
bool scene_rebuild(scene *world, json_object *document, report *out);

/// Brings everything, and so `frame`, to `seconds`. The result depends on no earlier call.
bool scene_set_time(scene *world, double seconds, report *out);

/// Puts only the objects in the frame, as the tracks have them at `seconds`. It takes no steps.
bool scene_emit_objects(scene *world, double seconds, report *out);

/// The first object of that name, or null.
object *scene_find(const scene *world, const char *name);
/// The same, with an error that suggests the nearest name.
object *scene_require(const scene *world, const char *name, report *out);
/// Exact, over the posed vertices.
box3 scene_exact_bounds(const scene *world);
