// Rays, sweeps and overlaps against the triangles that a scene shows now, from either side. Grass and particles have
// none, and an ocean counts as flat.
#ifndef DIORAMA_COLLISION_H
#define DIORAMA_COLLISION_H

#include "scene.h"

/// Start it from zeros. It is a ray; with a `radius` a sphere; and with a `half_axis` too, a capsule.
typedef struct dio_query {
    float origin[3];
    float direction[3]; ///< For a cast. Of any length but 0.
    float length;       ///< How far a cast goes. 0 is no limit.
    float radius;
    float half_axis[3]; ///< From the origin to the centre of either end.

    dio_handle within; ///< If not 0, only this object and its descendants count.
    dio_handle ignore; ///< If not 0, this object and its descendants do not count.
    bool solid_only;   ///< Nor do those whose `collide` is false.
    /// If not null, it says which of the other objects count.
    bool (*filter)(dio_handle object, void *user);
    void *user;
} dio_query;

typedef struct dio_contact {
    dio_handle object; ///< 0 if a cast meets nothing.
    unsigned copy;     ///< Which of the object's copies, from 0.
    float distance;    ///< How far a cast gets. For an overlap, the gap, which is negative.
    float position[3]; ///< On the surface.
    float normal[3];   ///< Away from the surface, on the query's side.
} dio_contact;

/// Moves the shape along `direction` until it touches something. It may slide along, or away from, what it touches
/// already. Meeting nothing is no failure.
DIO_API bool dio_scene_cast(dio_scene *scene, const dio_query *query, dio_contact *contact, dio_error *error);
/// Counts the copies of objects whose surfaces a sphere or a capsule touches, and gives the deepest `capacity` of them.
DIO_API bool dio_scene_overlap(dio_scene *scene, const dio_query *query, dio_contact *contacts, size_t capacity,
                               size_t *count, dio_error *error);

#endif
