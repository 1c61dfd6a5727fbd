// What a scene holds at its current time: objects, the camera, and ray casts.
#ifndef DIORAMA_QUERY_H
#define DIORAMA_QUERY_H

#include "scene.h"

/// Triangles, bounds, lights and each object's live state as JSON, as `diorama info --json` prints it.
DIO_API const char *dio_scene_describe(dio_scene *scene);

typedef struct dio_object {
    const char *name, *type; ///< Valid until the scene changes. The name may be empty.
    unsigned parent;         ///< An id, or 0.
    bool visible;            ///< It and all its ancestors are.
    bool in_part;            ///< It is written in another file, which the scene includes.
    float position[3];       ///< Of its first copy in the world, now.
    float transform[16];     ///< From its first copy to the world, column by column.
} dio_object;

/// The id of the first object of that name, or 0. Ids run from 1 without gaps, each object's descendants right after
/// it, so adding or removing an object changes those that follow.
DIO_API unsigned dio_scene_find(const dio_scene *scene, const char *name);
/// Fills `found`. False if there is no such id.
DIO_API bool dio_scene_object(const dio_scene *scene, unsigned id, dio_object *found);
/// What dio_scene_set calls it, such as "objects.2.children.0". Null if it is in a part, or there is no such id.
DIO_API const char *dio_scene_object_path(dio_scene *scene, unsigned id);
/// A box in the world around it and its descendants, though not a tight one. False if they show no surface.
DIO_API bool dio_scene_object_bounds(const dio_scene *scene, unsigned id, float min[3], float max[3]);

/// A calibrated camera as OpenCV has it, in pixels, with the top left pixel's centre at (0, 0).
typedef struct dio_intrinsics {
    float fx, fy, cx, cy; ///< For an orthographic camera, the first two are in pixels a metre.
    int width, height;    ///< Of the picture that they describe. They are scaled to a picture of another size.
} dio_intrinsics;

typedef struct dio_camera {
    float pose[16];     ///< From the camera to the world, column by column. It looks down its own -Z, with +Y up.
    float fov;          ///< Vertical, in degrees.
    float orthographic; ///< The view's height in metres, or 0 for perspective.
    float focus;        ///< How far away its subject is, or 0 if that is not known.
    dio_intrinsics intrinsics; ///< Unless all zeros, they take the place of `fov`, or of the orthographic height.
} dio_camera;

/// The camera now, for a picture `aspect` times as wide as high.
DIO_API dio_camera dio_scene_camera(const dio_scene *scene, float aspect);

/// What `diorama render --turntable` keeps the same from frame to frame.
typedef struct dio_turntable {
    float aspect;
    float focus;   ///< For a camera that has no target, how far ahead the middle of the scene is.
    float retreat; ///< How far a camera that frames the scene steps back, to keep all of it in view from every side.
    /// The sphere round its subject on which `--views` stands. Such a camera sees the whole scene from all over it.
    float center[3], distance;
} dio_turntable;

/// Measures the scene as it is now.
DIO_API dio_turntable dio_turntable_plan(const dio_scene *scene, float aspect);
/// The camera now, carried `turns` times round the upright line through its target, anticlockwise from above.
DIO_API dio_camera dio_turntable_camera(const dio_turntable *plan, const dio_scene *scene, double turns);

typedef struct dio_hit {
    unsigned id;
    float distance, position[3];
    float normal[3]; ///< Facing the ray.
} dio_hit;

/// Finds the nearest visible surface along a ray, as dio_scene_cast does, and gives its object's id.
DIO_API bool dio_scene_raycast(const dio_scene *scene, const float origin[3], const float direction[3], dio_hit *hit);

#endif
