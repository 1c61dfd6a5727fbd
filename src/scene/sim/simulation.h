// Stepping a scene's simulated objects, and keeping their state across a rebuild.
// During a step the tracks are at the step's time, but the frame and the `instances` of what moves are stale. A type's
// `step` uses object_step_transform, camera_step_position and simulation_colliders instead.
#pragma once

#include "scene/scene.h"

/// Steps until `boundary` steps have been taken in all.
void simulation_step_until(scene *scene, uint64_t boundary);
/// Gives its starting state to each simulated object that has none.
void simulation_reset_stateless(scene *scene);

/// Each freshly built object takes the state of the one in `old` with the same type, name and fixed values, if there is
/// one.
void simulation_adopt(const scene *scene, const object_list *fresh, const object_list *old);

/// Equal for equal simulated states.
uint64_t simulation_hash(const scene *scene);

/// Differs between objects and between scene seeds.
uint64_t simulation_seed(const scene *scene, const object *self);

/// The solids as they stand at the current step.
const collision_world *simulation_colliders(scene *scene);
