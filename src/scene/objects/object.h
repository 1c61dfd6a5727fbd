// The things in a scene, and what each type of them must provide.
#pragma once

#include "frame/frame.h"
#include "scene/load/assets.h"
#include "scene/objects/placing.h"
#include "scene/property/reader.h"

typedef struct scene scene;
typedef struct object object;
typedef struct builder builder;
struct mesh_ground;
struct pose;

/// The keys that every object has.
typedef struct object_values {
    const char *type, *name, *on, *attach, *class;
    placing placing;
    value_list repeat;
    bool rest, visible, collide, cast_shadow, dynamic;
    json_object *material, *overrides;
    json_object *children; ///< Only while it is built.
} object_values;

/// Every function may be null.
typedef struct object_type {
    const char *name, *help;
    const property_table *table; ///< Describes `data`, which may hold more than the table reads.
    bool covers_ground;          ///< The object covers what it is `on`, instead of being dropped there.
    bool has_waves;              ///< The object's ground rises and falls, as an ocean does.

    /// Makes what the object needs from its values.
    bool (*build)(builder *build, object *self);
    /// Makes what depends on where it stands, or on other objects. Called once, when it is first placed.
    bool (*resolve)(scene *scene, object *self, report *report);
    /// Adds one instance of the object to the frame.
    void (*emit)(const object *self, const matrix *transform, frame *frame);
    /// Catches up with the scene's time, before `emit`.
    void (*update)(object *self, scene *scene);
    /// Adds live state to the object's entry in `info`.
    void (*describe)(const object *self, json_object *entry);
    /// The current pose of a model whose cameras the scene may use, or null.
    const struct pose *(*pose)(const object *self);
    /// For `attach`, if that pose does not serve: one, with its transform into the object's own space.
    const struct pose *(*skeleton)(const object *self, matrix *within);
    /// Called even if `build` failed or never ran.
    void (*destroy)(object *self);
    /// Checks values that may change without a rebuild. Called when all objects are built, and after such a change.
    bool (*check)(const scene *scene, const object *self, report *report);

    // A simulated type has all of the next four. While a scene is being built its objects have no `state` yet, and
    // `update` and `emit` are called even so. See simulation.h for what a step may look at.

    /// Makes `state` as it is at the start. It must not point into the object or the scene, since it outlives them.
    void (*reset)(object *self, scene *scene);
    /// Moves `state` on by STEP_SECONDS. The keys are in `scene->simulation`.
    void (*step)(object *self, scene *scene);
    uint64_t (*hash)(uint64_t hash, const object *self);
    void (*free_state)(void *state);
    /// Only for a type whose steps move it: where the last one left it. Its `update` then sets its `instances`.
    matrix (*locate)(const object *self);
    const char *const *commands; ///< Ends with null.
    /// `command` is an index into `commands`. Called between steps.
    void (*run_command)(object *self, int command);
} object_type;

typedef ARRAY(object *) object_list;

/// Objects side by side. Taking one out leaves a null gap, so that the others need not move: see hierarchy.h.
typedef struct child_list {
    object_list slots;
    size_t gaps;
    size_t included;     ///< How many, at the front, come from a part.
    bool bound_by_index; ///< A path in `keys` counts along this list.
} child_list;

/// Where an object's included children come from. The object holds what these point to.
typedef struct part_source {
    const char *path;
    json_object *materials;    ///< The part's own named materials, or null.
    json_object *replacements; ///< Those that take their place, or null.
} part_source;

struct object {
    const object_type *type;
    object_values values;
    void *data;
    void *state;       ///< What is simulated, or null.
    uint64_t identity; ///< An object that is built again keeps its state if this is the same.
    uint32_t id;       ///< Its place in the scene's list, from 1. See scene_order.
    object *parent, *on;
    child_list children;
    part_source part;       ///< All zeros unless it includes a part.
    uint32_t slot;          ///< Its place in its parent's `children`.
    uint32_t sibling_index; ///< Its place in the list that it is written in.
    uint32_t alternatives;  ///< Above 0, each of its instances gets only one of this many children.
    uint32_t handle_slot;   ///< From 1, or 0 until a handle is asked for.
    object *namesakes[2];   ///< Before and after it in the ring of objects with its name.

    json_object *definition; ///< Its own keys as written, unknown ones too. See document.h.
    unsigned unwritten;      ///< The placing keys whose values are newer than that.
    json_object *unplayed;   ///< The definition before inputs changed it, or null.
    json_object *original;   ///< In a part: the definition before the scene's own `overrides`. Otherwise null.
    value_store store;
    asset_list assets;
    char *place;                ///< Its file and its place there, for messages.
    const material *material;   ///< Its own, its nearest ancestor's or the default.
    ARRAY(matrix) instances;    ///< The world transform of each instance.
    mask_numbers first_numbers; ///< Of its first instance. The others' follow.
    uint32_t part_count;        ///< How many of its model's nodes have a mesh.
    bool moves;                 ///< Its transform, or an ancestor's, changes with time.
    bool visible_in_tree;       ///< It and all its ancestors are visible.
    /// A character or a vehicle moves its parts: about their own origins, along their parents' axes. In radians.
    float3 joint_turn, joint_shift;
    bool switched_off; ///< A character or a vehicle hides this part.
    ground ground;     ///< What others stand `on`. object_prepare fills it in if the type does not.
    /// A hash of all that `ground` depends on. The first ground is an asset, and may outlive the object.
    uint64_t ground_key;
    bool has_mesh_ground;
    struct mesh_ground *moved_ground; ///< The object's own ground, once it has moved.
    uint64_t prepared;                ///< The scene's `preparation` when it was last brought up to date.
    uint64_t placed, ground_made;     ///< The same for when its `instances` and its `ground` last changed.
    bool displaced, ground_stale;     ///< Those must be made again.
    bool has_tracks;                  ///< Among its placing keys.
    bool supports;                    ///< Something is `on` it.
    bool bears;                       ///< That holds for it or a descendant.
    bool rooted;                      ///< Something was made once from where it stands: see placement_link.
    int attached_node;                ///< The one that `attach` names.
    uint64_t indexed;                 ///< See query/surface_index.h.
    double counted_instances;         ///< Its share of the scene's `instance_count`.
    double clip_seconds;              ///< How long its own animation clip takes.
};

extern const property_table object_table;

/// Adds `geometry` to the frame as part of `self`, in its material.
void object_emit_mesh(const object *self, mesh *geometry, const matrix *transform, frame *frame);
/// Its own or its nearest ancestor's, or null.
const char *object_class(const object *self);
/// How many numbers each instance takes in the part mask.
static inline uint32_t object_part_count(const object *self) { return self->part_count > 0 ? self->part_count : 1; }
/// A plain unlit colour, unless the object has a `material` of its own. It borrows that one's images.
material object_unlit_material(const object *self, float3 color, float opacity);
static inline bool object_in_part(const object *self) { return self->original != NULL; }
/// Null for an object that is not a model.
const struct pose *object_pose(const object *self);
void object_drop_state(object *self);
/// With its descendants.
void object_destroy(object *self, assets *cache);
