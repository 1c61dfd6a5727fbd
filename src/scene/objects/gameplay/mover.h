// What a character and a vehicle have in common. Their data start with mover_data, and their states with mover_state.
#pragma once

#include "model/model.h"
#include "model/pose.h"
#include "motion/body.h"
#include "scene/load/builder.h"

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

typedef struct mover_moment {
    float3 position, velocity;
    float4 rotation;
} mover_moment;

typedef enum chase_view { VIEW_CHASE, VIEW_CLOSE, VIEW_BONNET, VIEW_COUNT } chase_view;

typedef struct mover_state {
    mover_moment before, now;
    uint64_t steps; ///< The number of the step that led to `now`.
    float3 start, scale;
    float start_heading;
    float3 size;    ///< Of its body, in metres: across, up from the ground, and along.
    bool returning; ///< It goes back to the start at the next step.
    chase_view view;
} mover_state;

static inline bool is_mover(const object *self) { return self->type->locate != NULL; }
/// The mover that `self` is, or is part of. Otherwise null.
const object *mover_holding(const object *self);
object *first_mover(const scene *world);
/// Null, with an error, unless something of that name is a mover.
const object *require_mover(const scene *world, const char *name, report *out);

/// Builds `file`. With no body of its own it gets the built-in `part`, where a `material` stands for the one named
/// `coat`. A null `part` leaves it without.
bool mover_build(builder *build, object *self, const char *part, const char *coat);
/// Finds the parts with one of `names`, which ends with null. The index is a part's role; a last * stands for anything.
bool mover_find_parts(scene *world, object *self, const char *const *names, report *out);
void mover_destroy(object *self);

/// Fills in the start and the size. `usual_size` serves a body that has none.
void mover_start(object *self, const scene *world, float3 usual_size);
/// Whether to go back to the start now.
bool mover_returns(object *self);
/// Records where a step has left it. After a jump, nothing is drawn between the two places.
void mover_arrive(object *self, const scene *world, mover_moment now, bool jumped);

/// The share of the last step at which the scene is drawn.
float step_share(const scene *world);
mover_moment mover_at(const object *self, float share);
/// Puts it where it is at the scene's time.
void mover_show(object *self, const scene *world);
/// Draws a pose of its model, if `posed` is not null.
void mover_emit_pose(const object *self, const struct pose *posed, const matrix *world, frame *contents);
/// Around its body, as that was last shown.
box3 mover_bounds(const object *self);

// For the types' tables.
matrix mover_locate(const object *self);
uint64_t mover_hash(uint64_t hash, const object *self);
