// Changing a scene. Paths are as -D takes them, such as "objects.sea.wave_height". They reach inside parts.
#ifndef DIORAMA_EDIT_H
#define DIORAMA_EDIT_H

#include "scene.h"

/// A value, or its default, as JSON; "null" if it has neither.
DIO_API const char *dio_scene_get(dio_scene *scene, const char *path, dio_error *error);
/// Changes a value. `value` is JSON, or else text; "null" takes the key away.
DIO_API bool dio_scene_set(dio_scene *scene, const char *path, const char *value, dio_error *error);
/// Sets a number, a vector or a colour from 1 to 4 floats.
DIO_API bool dio_scene_set_numbers(dio_scene *scene, const char *path, const float *numbers, size_t count,
                                   dio_error *error);

/// Adds an object, written as in a scene file, to the children of the one named `parent`, or at the top if that is
/// null.
DIO_API bool dio_scene_add(dio_scene *scene, const char *parent, const char *json, dio_error *error);

/// Triangles, anticlockwise from the front. Only the positions are needed.
typedef struct dio_mesh {
    size_t vertex_count;     ///< Up to 134,217,728, and as many triangles.
    const float *positions;  ///< x, y, z for each vertex.
    const float *normals;    ///< x, y, z. Without them the faces are flat.
    const float *uvs;        ///< u, v, from a picture's top left.
    const float *colors;     ///< Linear r, g, b.
    const uint32_t *indices; ///< Three for each triangle. Without them the vertices are taken in threes.
    size_t index_count;
} dio_mesh;

/// Like dio_scene_add, for a `mesh` object. It checks and copies the arrays. `json` gives its other keys, or is null.
DIO_API bool dio_scene_add_mesh(dio_scene *scene, const char *parent, const char *json, const dio_mesh *arrays,
                                dio_error *error);
/// Removes the first object of that name, with its children.
DIO_API bool dio_scene_remove(dio_scene *scene, const char *name, dio_error *error);

/// Gives the scene a texture, or new pixels for one. Any map of a material can then name it as "memory:NAME". It copies
/// the pixels: 4 bytes each, as in a PNG, top row first. Null pixels take the texture away.
DIO_API bool dio_scene_set_texture(dio_scene *scene, const char *name, const void *pixels, int width, int height,
                                   dio_error *error);
/// The pixels that it was last given under that name, or null. Valid until the scene changes.
DIO_API const void *dio_scene_texture(const dio_scene *scene, const char *name, int *width, int *height);

/// The whole scene as JSON, written from its objects: its file, unknown keys included, with every change since.
DIO_API const char *dio_scene_document(dio_scene *scene);
/// Replaces that, keeping the time, the inputs and whatever was built from values that did not change. File names
/// count from the same folder as before.
DIO_API bool dio_scene_set_document(dio_scene *scene, const char *json, dio_error *error);
/// The document with every part that one of these objects lies in copied into it, as plain children and named
/// materials. The scene does not change. Setting that document changes neither the picture nor any id.
DIO_API const char *dio_scene_unpacked_document(dio_scene *scene, const unsigned *ids, size_t count);
/// The document with absolute file names, for another scene or process to take. Release it with free().
DIO_API char *dio_scene_standalone_document(const dio_scene *scene);

#endif
