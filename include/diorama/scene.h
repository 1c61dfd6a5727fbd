// Loading, stepping and saving scenes. None of it needs OpenGL.
#ifndef DIORAMA_SCENE_H
#define DIORAMA_SCENE_H

#include "base.h"

typedef struct dio_scene dio_scene;

/// Stands for one object of one scene for as long as the object lasts, whatever else is added or removed. Using it
/// after that is an error. It holds a slot and a generation; 0 stands for no object.
typedef uint64_t dio_handle;

/// All zeros gives the defaults.
typedef struct dio_load_options {
    /// "PATH=VALUE" texts, as -D takes them, applied in order.
    const char *const *overrides;
    size_t override_count;
    /// Fail on what would be a warning, such as an unknown key or a missing texture.
    bool strict;
    /// Called for each warning, also when the scene is changed later. May be null.
    void (*on_warning)(const char *message, void *user);
    void *user;
} dio_load_options;

/// Loads a scene file, a model file or a shipped world by name, at time 0.
DIO_API dio_scene *dio_scene_load(const char *input, const dio_load_options *options, dio_error *error);
/// The same from the text of a scene file, or empty if `json` is null. File names count from the current folder.
DIO_API dio_scene *dio_scene_create(const char *json, const dio_load_options *options, dio_error *error);
/// Those two for input that you do not trust. For all its life the scene reads only the shipped worlds and what lies
/// within `folder` once links are followed. That holds for `input` too. File names count from where they usually do.
DIO_API dio_scene *dio_scene_load_confined(const char *folder, const char *input, const dio_load_options *options,
                                           dio_error *error);
DIO_API dio_scene *dio_scene_create_confined(const char *folder, const char *json, const dio_load_options *options,
                                             dio_error *error);
/// Loads a scene or a model from the bytes of its file, which it copies, and knows the format by their content. Files
/// that they name count from the current folder. `folder` confines reading as above, or is null.
DIO_API dio_scene *dio_scene_load_bytes(const char *folder, const void *bytes, size_t size,
                                        const dio_load_options *options, dio_error *error);
/// Whether a file's suffix is that of a model format that dio_scene_load reads.
DIO_API bool dio_is_model_name(const char *path);
/// Told how far loading has come, from 0 to 1, with the options' `user`. It counts steps, which are not equally long.
typedef void dio_progress(float fraction, void *user);
/// Like dio_scene_load_confined, but `folder` may be null. It calls `on_progress` on the calling thread, and so does
/// each later reload or change that builds the whole scene again.
DIO_API dio_scene *dio_scene_load_with_progress(const char *folder, const char *input, const dio_load_options *options,
                                                dio_progress *on_progress, dio_error *error);
/// Reads the scene's files again and applies `overrides`, in place of all changes so far. It keeps the time, the
/// inputs, the camera and whatever was built from values that did not change.
DIO_API bool dio_scene_reload(dio_scene *scene, const char *const *overrides, size_t override_count, dio_error *error);
/// Each file on disk that the scene has ever read or missed, from index 0 until null: those to watch for a reload. The
/// text lasts as long as the scene.
DIO_API const char *dio_scene_file(const dio_scene *scene, size_t index);
/// Frees it. Images that were drawn from it stay valid.
DIO_API void dio_scene_destroy(dio_scene *scene);

/// Goes to `seconds` since the start (0 to 1,000,000; to 86,400 if anything is simulated), forward or back. The same
/// time and inputs always give the same state. Going back simulates again from 0.
DIO_API bool dio_scene_set_time(dio_scene *scene, double seconds, dio_error *error);
/// The current time, in seconds.
DIO_API double dio_scene_time(const dio_scene *scene);

/// Writes the file whole or not at all. Its suffix chooses what: .glb, or .obj with an MTL
/// library and pictures beside it, for the geometry at the current time; .json for the scene with its changes, and
/// with the textures and long arrays that it was given in memory beside it.
DIO_API bool dio_scene_export(const dio_scene *scene, const char *path, dio_error *error);
/// Whether dio_scene_export knows that suffix.
DIO_API bool dio_scene_can_export(const char *path);

/// Whether a shipped world has that name, such as "island".
DIO_API bool dio_world_exists(const char *name);
/// Copies a shipped world into `folder` as scene.json, with its parts and the schema. It never overwrites a file.
DIO_API bool dio_world_copy(const char *name, const char *folder, dio_error *error);

/// The JSON Schema of scene files, with every key's type, range, default and meaning. Release it with free().
DIO_API char *dio_schema(void);

#endif
