// The things in a scene, and what each type of them must provide.
#pragma once

#include "scene/frame.h"
#include "scene/reader.h"

typedef struct scene scene;
typedef struct object object;
typedef struct builder builder;

/// The keys that every object has.
typedef struct object_values {
    const char *type, *name;
    float3 position, rotation, scale;
    bool visible, collide, cast_shadow;
    json_object *material, *children;
} object_values;

/// Every function may be null.
typedef struct object_type {
    const char *name, *help;
    const property_table *table; ///< Describes `data`, which may hold more than the table reads.
    /// Makes what the object needs from its values.
    bool (*build)(builder *build, object *self);
    /// Adds one copy of the object to the frame.
    void (*emit)(const object *self, const matrix *world, frame *contents);
    /// Catches up with the scene's time, before `emit`.
    void (*update)(object *self, scene *world);
    /// Adds live state to the object's entry in `info`.
    void (*describe)(const object *self, json_object *entry);
    /// Called even if `build` failed or never ran.
    void (*destroy)(object *self);
} object_type;

struct object {
    const object_type *type;
    object_values values;
    void *data;
    uint32_t id; ///< Its place in the scene's list, from 1.
    object *parent;
    const material *material; ///< Its own, its nearest ancestor's or the default.
    ARRAY(matrix) worlds;     ///< Where it stands.
    bool moves;               ///< Its transform, or an ancestor's, changes with time.
    bool shown;               ///< It and all its ancestors are visible.
};

extern const property_table object_table;
/// Ends with null.
extern const object_type *const object_types[];

/// Adds `geometry` to the frame as part of `self`, in its material.
void object_emit_mesh(const object *self, mesh *geometry, const matrix *world, frame *contents);
void object_destroy(object *self);
