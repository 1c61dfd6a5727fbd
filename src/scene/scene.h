// A scene: what its file says, read into plain data, and the frame that this gives at the current time.
#pragma once

#include "scene/camera/camera.h"
#include "scene/load/assets.h"
#include "scene/objects/object.h"
#include "scene/sections/environment.h"
#include "scene/sim/colliders.h"
#include "scene/sim/state.h"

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
    object_list objects;
    ARRAY(material *) materials; ///< For releasing their images.
    object_list simulated;
    json_object *bindings[KEY_COUNT]; ///< Each key's actions, or null.
    active_camera camera;
    colliders colliders;
    double longest_clip;
    double instance_count; ///< The instances of all objects together.
    uint64_t preparation;  ///< Counts the times that the objects were brought up to date.
    frame frame;
};

/// Refuses a document of a newer version.
bool check_scene_version(const char *path, json_object *document, report *report);

static inline json_object *scene_document(const scene *scene) { return scene->store.documents.items[0]; }

/// The first object of that name, or null.
object *scene_find(const scene *scene, const char *name);
/// As scene_find, with an error that suggests the nearest name.
object *scene_require(const scene *scene, const char *name, report *report);
/// The scene's exact bounds, over the posed vertices.
box3 scene_exact_bounds(const scene *scene);
/// The same without the stray points of clouds.
box3 scene_framed_bounds(const scene *scene);
