// --views: many cameras on one scene, spread over a sphere or read from a NeRF transforms.json.
#pragma once

#include "options.h"

/// One entry of the file. The focal lengths are fractions of the width, and the principal point of each side, so that
/// they suit a picture of any size. A zero is what the file leaves out.
typedef struct given_view {
    float pose[16];
    double focal[2], centre[2];
    int width, height;
} given_view;

typedef struct view_set {
    long count;        ///< 1 without the flag.
    given_view *given; ///< Null for a sphere.
} view_set;

/// Returns EXIT_DONE, or prints what is wrong and returns another exit status.
int views_read(const options *chosen, view_set *views);
void views_free(view_set *views);

/// Turns the scene's camera into that view's. A size that the file gives replaces the options', unless --size gave
/// that. Plan `sphere` at time 0, so that every shard gets the same.
void views_aim(const view_set *views, const dio_turntable *sphere, long view, options *chosen, dio_camera *camera);
