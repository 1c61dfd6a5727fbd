// A scene: what its file says, read into plain data, and the frame that this gives at the current time.
#pragma once

#include "scene/camera/camera.h"
#include "scene/load/assets.h"
#include "scene/objects/handles.h"
#include "scene/objects/object.h"
#include "scene/query/surface_index.h"
#include "scene/sections/environment.h"
#include "scene/sections/memory_textures.h"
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

/// One file's named materials.
typedef struct material_scope {
    const struct material_scope *outer; ///< That of the file which included this one.
    bool replaces;                      ///< It wins over the scope within it.
    json_object *definitions;
    map built;
} material_scope;

/// What changes have left out of date. See live/refresh.h.
typedef struct staleness {
    bool frame;
    bool order;    ///< The ids, `objects` and `animated`.
    bool layout;   ///< What is worked out from where all the objects stand.
    bool solids;   ///< The colliders are among that.
    bool seeds;    ///< Something rooted has a new id, which seeds its randomness.
    bool textures; ///< Materials still show a memory texture's earlier image.
} staleness;

/// What counts toward a frame's limits.
typedef struct frame_usage {
    double items, lamps, shadow_faces, probes, texts;
} frame_usage;

struct scene {
    char *path;
    const file_access *files; ///< Borrowed.
    workers *workers;
    assets assets;
    simulation simulation;
    handle_table handles;
    memory_textures textures;
    json_object *own_objects; ///< Stands for a list of objects in a definition: see load/document.h.

    // The rest is built from a document.
    json_object *sections;            ///< The definition of the top level.
    value_store store, section_store; ///< The first is for the named materials, and the second for the other sections.
    asset_list held, section_assets;  ///< Likewise.
    scene_values values;
    material_scope materials;
    const material *default_material;
    map copied_materials; ///< The addresses of the materials, and of their definitions, that others are made from.
    child_list top;
    size_t object_count;
    map names;
    object_list objects;              ///< All of them, in document order. Empty while the order is stale.
    object_list animated;             ///< Those with tracks. The same holds.
    object_list simulated;            ///< In document order.
    json_object *bindings[KEY_COUNT]; ///< Each key's actions, or null.
    active_camera camera;
    colliders colliders;
    surface_index index;
    double longest_clip;
    double instance_count; ///< The instances of all objects together.
    frame_usage usage;     ///< The last frame's, with what has been added and removed since.
    uint64_t preparation;  ///< Goes up with every change and every frame.
    staleness stale;
    const scene *previous; ///< Only while it is being built: what it was before.
    frame frame;
};

/// Refuses a document of a newer version.
bool check_scene_version(const char *path, json_object *document, report *report);

/// The children of `parent`, or the objects at the top if that is null.
child_list *scene_children(const scene *scene, const object *parent);
/// Gives the objects their ids, and lists them, if any were added or removed since the last call.
void scene_order(scene *scene);
/// Sets every value that has keyframes.
void scene_apply_tracks(const scene *scene, double seconds);

/// The first object of that name, or null.
object *scene_find(const scene *scene, const char *name);
/// The error for a name that no object has. It suggests a near one. Returns false.
bool scene_fail_unnamed(const scene *scene, const char *name, report *report);
/// As scene_find, with that error. While the scene is being built, it marks the name as `wanted`.
object *scene_require(const scene *scene, const char *name, report *report);
/// The scene's exact bounds, over the posed vertices.
box3 scene_exact_bounds(const scene *scene);
/// The same without the stray points of clouds.
box3 scene_framed_bounds(const scene *scene);
/// Notes that the object and its descendants have moved or are new. Removing one needs no note.
void scene_note_for_queries(scene *scene, object *self);
