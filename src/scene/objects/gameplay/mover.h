// What a character and a vehicle have in common. Their data start with mover_data, and their states with mover_state.
#pragma once

#include "model/model.h"
#include "model/pose.h"
#include "motion/body.h"
#include "scene/load/builder.h"
#include "scene/sim/mover_state.h"

/// A named part of the body, and what the type does with it.
typedef struct mover_part {
    object *part;
    int role;
} mover_part;

typedef struct mover_data {
    const char *file;
    json_object *materials;
    float facing, step, reset_below;
    bool controlled;

    const model *source; ///< Of `file`, if that is a model.
    ARRAY(mover_part) parts;
} mover_data;

extern const property_table mover_table;

/// Null, with an error, unless something of that name is a mover.
const object *require_mover(const scene *scene, const char *name, report *report);

/// Builds `file`. With no body of its own it gets the built-in `part`, where a `material` stands for the one named
/// `coat`. A null `part` leaves it without.
bool mover_build(builder *build, object *self, const char *part, const char *coat);
/// Finds the parts with one of `names`, which ends with null. The index is a part's role; a last * stands for anything.
bool mover_find_parts(scene *scene, object *self, const char *const *names, report *report);
void mover_destroy(object *self);

/// Fills in the start and the size. `default_size` serves a body that has none.
void mover_start(object *self, const scene *scene, float3 default_size);
/// Whether to go back to the start now.
bool mover_returns(object *self);
/// Records where a step has left the mover. After a jump, nothing is drawn between the two places.
void mover_arrive(object *self, const scene *scene, mover_sample now, bool jumped);

/// Puts the mover where it is at the scene's time.
void mover_interpolate(object *self, const scene *scene);
/// Draws a pose of its model, if `posed` is not null.
void mover_emit_pose(const object *self, const struct pose *posed, const matrix *transform, frame *frame);
/// From its model's space into its own.
matrix mover_model_transform(const object *self);
