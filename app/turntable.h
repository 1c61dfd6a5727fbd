// --turntable: the scene's camera, carried around the upright line through its target.
#pragma once

#include <diorama/diorama.h>

typedef struct turntable {
    float aspect;
    float focus;   ///< For a camera that has no target, how far ahead the middle of the scene is.
    float retreat; ///< How far a camera that frames the scene steps back, to keep all of it in view from every side.
} turntable;

/// Call it at time 0, so that every shard gets the same.
turntable turntable_plan(dio_scene *scene, float aspect);
/// The camera now, after `turns` anticlockwise as seen from above.
dio_camera turntable_camera(const turntable *plan, const dio_scene *scene, double turns);
