// Objects by handle, for a program that changes a scene in every frame. A change costs only what depends on it.
#ifndef DIORAMA_OBJECT_H
#define DIORAMA_OBJECT_H

#include "edit.h"

/// Adds an object, written as in a scene file, as the last child of `parent`, or at the top if that is 0. Returns 0 on
/// failure.
DIO_API dio_handle dio_object_add(dio_scene *scene, dio_handle parent, const char *json, dio_error *error);
/// Removes it with its children. It fails if something else still names one of them.
DIO_API bool dio_object_remove(dio_scene *scene, dio_handle object, dio_error *error);

/// The first object of that name, or 0.
DIO_API dio_handle dio_object_find(dio_scene *scene, const char *name);
/// The object that has that id now, as in a segmentation mask or a dio_hit, or 0.
DIO_API dio_handle dio_object_with_id(dio_scene *scene, unsigned id);
/// Its id now, or 0 if the handle is stale.
DIO_API unsigned dio_object_id(const dio_scene *scene, dio_handle object);

// As dio_scene_get, dio_scene_set and dio_scene_set_numbers, with a path from the object: "material.base_color".

DIO_API const char *dio_object_get(dio_scene *scene, dio_handle object, const char *path, dio_error *error);
DIO_API bool dio_object_set(dio_scene *scene, dio_handle object, const char *path, const char *value, dio_error *error);
DIO_API bool dio_object_set_numbers(dio_scene *scene, dio_handle object, const char *path, const float *numbers,
                                    size_t count, dio_error *error);

// These place an object in its parent's space. A matrix goes column by column, as in OpenGL.

DIO_API bool dio_object_set_position(dio_scene *scene, dio_handle object, const float position[3], dio_error *error);
/// x, y, z, w, of any length but 0. It takes the place of `rotation`.
DIO_API bool dio_object_set_quaternion(dio_scene *scene, dio_handle object, const float quaternion[4],
                                       dio_error *error);
/// It takes the place of `position`, `rotation` and `scale`, and must be affine and not singular.
DIO_API bool dio_object_set_matrix(dio_scene *scene, dio_handle object, const float matrix[16], dio_error *error);
/// Reads it back now: into its parent's space, and from its first copy into the world. Either may be null.
DIO_API bool dio_object_matrix(dio_scene *scene, dio_handle object, float local[16], float world[16], dio_error *error);
/// Draws it and its children once under each of `count` matrices, up to 1,048,576. They become its `repeat`.
DIO_API bool dio_object_set_copies(dio_scene *scene, dio_handle object, const float *matrices, size_t count,
                                   dio_error *error);

/// Gives an object of type `mesh` these triangles, in place of any that it had. It checks and copies the arrays.
DIO_API bool dio_object_set_mesh(dio_scene *scene, dio_handle object, const dio_mesh *arrays, dio_error *error);

#endif
