// The types of object. To add one, write its file in this folder, declare it here and list it in object.c.
#pragma once

#include "scene/load/builder.h"

extern const object_type group_type, model_type;
extern const object_type cube_type, plane_type, sphere_type, cylinder_type, cone_type, prism_type, frustum_type;
extern const object_type sun_type, point_light_type, spot_light_type;
extern const object_type sound_type;
extern const object_type particles_type, swarm_type;
extern const object_type character_type, vehicle_type, laps_type;

extern const object_type lathe_type, extrusion_type, loft_type, mesh_type;
extern const object_type terrain_type, grass_type, scatter_type, tree_type, ocean_type, water_type, mirror_type,
    probe_type;

enum { MESH_OBJECT_MAX_POINTS = 500000 };

/// 1 m a side, facing +Y. The assets own it.
mesh *unit_square(builder *build);

bool is_tree_grammar(json_object *definition);

enum { MAX_POSE_FILES = 10000 };

/// A page of a flip-book.
typedef struct pose_file {
    bool given;
    const char *file;
} pose_file;

extern const property_table pose_file_table;

struct model;
struct pose;

/// The assets own it. Null on failure.
const struct model *build_model_file(builder *build, const char *path);
/// `choice`, found under `key`, is a clip's name or index; true or null for the first; or false, which gives -1.
bool choose_model_clip(builder *build, const char *key, json_object *choice, const struct model *source, int *chosen);
/// Adds a model's meshes and lights to the frame as part of `self`. `changes` is for one page among others.
void object_emit_pose(const object *self, const struct pose *posed, const matrix *world, bool changes, frame *contents);

/// The pose of a model object; null for any other.
const struct pose *model_object_pose(const object *self);
