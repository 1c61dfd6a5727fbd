// Diorama: draws scenes and models, with no GPU and no display needed.
//
// A function that can fail returns false or null and fills `error`, which may be null. The library never prints, and
// has no global state. An object may move between threads, but only one may use it at a time.
#ifndef DIORAMA_DIORAMA_H
#define DIORAMA_DIORAMA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define DIO_API __attribute__((visibility("default")))
#else
#define DIO_API
#endif

/// Such as "0.1.0".
DIO_API const char *dio_version(void);

/// What went wrong, as one line that names the file, the place in it and the cause.
typedef struct dio_error {
    char message[1024];
} dio_error;

// Scenes

typedef struct dio_scene dio_scene;

/// All zeros gives the defaults.
typedef struct dio_load_options {
    /// "PATH=VALUE" texts, as -D takes them, applied in order.
    const char *const *overrides;
    size_t override_count;
    /// Fail on what would be a warning, such as an unknown key or a missing texture.
    bool strict;
    /// Called for each warning, on the calling thread, also when the scene is changed later. May be null.
    void (*on_warning)(const char *message, void *user);
    void *user;
} dio_load_options;

/// Loads a scene file, a model file or a shipped world by name, at time 0. Needs no OpenGL. `options` may be null.
DIO_API dio_scene *dio_scene_load(const char *input, const dio_load_options *options, dio_error *error);
DIO_API bool dio_is_shipped_world(const char *name);
/// Reads the scene's files again and applies `overrides`, in place of all changes so far. It keeps the time, the
/// inputs, the camera and whatever was built from values that did not change. On failure the scene stays as it was.
DIO_API bool dio_scene_reload(dio_scene *world, const char *const *overrides, size_t override_count, dio_error *error);
/// The same from the text of a scene file, or empty if `json` is null. File names count from the current folder.
DIO_API dio_scene *dio_scene_create(const char *json, const dio_load_options *options, dio_error *error);
/// Accepts null.
DIO_API void dio_scene_destroy(dio_scene *world);

/// Goes to `seconds` since the start (0 to 1,000,000; to 86,400 if anything is simulated), forward or back. The same
/// time and inputs always give the same state. Going back simulates again from 0.
DIO_API bool dio_scene_set_time(dio_scene *world, double seconds, dio_error *error);
/// The current time, in seconds.
DIO_API double dio_scene_time(const dio_scene *world);

/// The scene at its current time as JSON, as `diorama info --json` prints it. Valid until the next call on the scene.
DIO_API const char *dio_scene_describe(dio_scene *world);

/// Writes the file whole or not at all, with no need of OpenGL. Its suffix chooses what: .glb, or .obj with an MTL
/// library and pictures beside it, for the geometry at the current time; .json for the scene with its overrides.
DIO_API bool dio_scene_export(const dio_scene *world, const char *path, dio_error *error);
/// Whether it knows that suffix.
DIO_API bool dio_scene_can_export(const char *path);

/// Copies a shipped world into `folder` as scene.json, with its parts and the schema. It never overwrites a file.
DIO_API bool dio_world_copy(const char *name, const char *folder, dio_error *error);

/// Changes a value as -D does: `value` is JSON, or else text. On failure the scene stays as it was.
DIO_API bool dio_scene_set(dio_scene *world, const char *path, const char *value, dio_error *error);
/// A value, or its default, as JSON; "null" if it has neither. Valid until the next call on the scene.
DIO_API const char *dio_scene_get(dio_scene *world, const char *path, dio_error *error);

// Editing. A text that is returned is valid until the next call on the scene.

/// The JSON Schema of scene files, with every key's type, range, default and meaning. Release it with free().
DIO_API char *dio_schema(void);

/// The whole scene as JSON: its file, unknown keys included, with every change since.
DIO_API const char *dio_scene_document(dio_scene *world);
/// Replaces that, keeping the time, the inputs and whatever was built from values that did not change. File names
/// count from the same folder as before. On failure the scene stays as it was.
DIO_API bool dio_scene_set_document(dio_scene *world, const char *json, dio_error *error);

typedef struct dio_object {
    const char *name, *type; ///< Valid until the scene changes. The name may be empty.
    unsigned parent;         ///< An id, or 0.
    bool visible;            ///< It and all its ancestors are.
    bool in_part;            ///< It is written in another file, which the scene includes.
    float position[3];       ///< Of its first copy in the world, now.
    float transform[16];     ///< From its first copy to the world, column by column.
} dio_object;

/// Ids run from 1 without gaps, each object's descendants right after it. False past the last.
DIO_API bool dio_scene_object(const dio_scene *world, unsigned id, dio_object *found);
/// What dio_scene_set calls it, such as "objects.2.children.0". Null if it is in a part, or there is no such id.
DIO_API const char *dio_scene_object_path(dio_scene *world, unsigned id);
/// A box in the world around it and its descendants, though not a tight one. False if they show no surface.
DIO_API bool dio_scene_object_bounds(const dio_scene *world, unsigned id, float min[3], float max[3]);

typedef struct dio_camera {
    float pose[16];     ///< From the camera to the world, column by column. It looks down its own -Z, with +Y up.
    float fov;          ///< Vertical, in degrees.
    float orthographic; ///< The view's height in metres, or 0 for perspective.
    float focus;        ///< How far away its subject is, or 0 if that is not known.
} dio_camera;

/// The camera now, for a picture `aspect` times as wide as high.
DIO_API dio_camera dio_scene_camera(const dio_scene *world, float aspect);

typedef struct dio_hit {
    unsigned id;
    float distance, position[3];
    float normal[3]; ///< Facing the ray.
} dio_hit;

/// Finds the nearest visible surface along a ray, from either side. Grass and particles have none, and an ocean counts
/// as flat. It tests every triangle of the meshes in the way, so it suits a few rays a frame.
DIO_API bool dio_scene_raycast(const dio_scene *world, const float origin[3], const float direction[3], dio_hit *hit);

/// Sets a number, a vector or a colour from 1 to 3 floats.
DIO_API bool dio_scene_set_numbers(dio_scene *world, const char *path, const float *numbers, size_t count,
                                   dio_error *error);

/// Adds an object, written as in a scene file, to the children of the one named `parent`, or at the top if that is
/// null.
DIO_API bool dio_scene_add(dio_scene *world, const char *parent, const char *json, dio_error *error);

/// Triangles, anticlockwise from the front. Only the positions are needed.
typedef struct dio_mesh {
    size_t vertex_count;     ///< Up to 500,000, and as many triangles.
    const float *positions;  ///< x, y, z for each vertex.
    const float *normals;    ///< x, y, z. Without them the faces are flat.
    const float *uvs;        ///< u, v, from a picture's top left.
    const float *colors;     ///< Linear r, g, b.
    const uint32_t *indices; ///< Three for each triangle. Without them the vertices are taken in threes.
    size_t index_count;
} dio_mesh;

/// Like dio_scene_add, for a `mesh` object. It checks and copies the arrays. `json` gives its other keys, or is null.
DIO_API bool dio_scene_add_mesh(dio_scene *world, const char *parent, const char *json, const dio_mesh *arrays,
                                dio_error *error);
/// Removes the first object of that name, with its children.
DIO_API bool dio_scene_remove(dio_scene *world, const char *name, dio_error *error);
/// The id of the first object of that name, or 0.
DIO_API unsigned dio_scene_find(const dio_scene *world, const char *name);

// Input. What is done at the scene's current time joins its inputs, so going back and forward again repeats it.

/// Replaces the inputs with a replay file's, as --inputs takes it, and goes to time 0.
DIO_API bool dio_scene_load_inputs(dio_scene *world, const char *path, dio_error *error);
/// Writes all the inputs so far as such a file, whole or not at all.
DIO_API bool dio_scene_save_inputs(const dio_scene *world, const char *path, dio_error *error);
/// `key` is a name such as "w", "up" or "shift". Each press runs the key's actions, so leave out auto-repeats.
DIO_API bool dio_scene_press(dio_scene *world, const char *key, dio_error *error);
DIO_API bool dio_scene_release(dio_scene *world, const char *key, dio_error *error);
/// Gives the object named `to` a command, such as a swarm's "die".
DIO_API bool dio_scene_send(dio_scene *world, const char *command, const char *to, dio_error *error);

// These move the camera as its controller sees fit: `orbit` circles its target, `fly` turns on the spot, and `follow`
// circles what it follows and does not pan.

/// Turns the view, in degrees.
DIO_API bool dio_scene_look(dio_scene *world, float right, float up, dio_error *error);
/// Slides the camera, in heights of the picture.
DIO_API bool dio_scene_pan(dio_scene *world, float right, float up, dio_error *error);
/// A `factor` of 2 goes twice as near.
DIO_API bool dio_scene_zoom(dio_scene *world, float factor, dio_error *error);
/// Fills the picture with the object of that name, or with everything if it is null. `follow` goes back to its start.
DIO_API bool dio_scene_fit(dio_scene *world, const char *name, dio_error *error);

// Images

typedef struct dio_image dio_image;

/// What an image holds for each pixel.
typedef enum dio_channel {
    DIO_CHANNEL_COLOR,    ///< 4 bytes: tone-mapped sRGB, and straight alpha.
    DIO_CHANNEL_RADIANCE, ///< 4 floats: linear light before exposure and tone mapping, premultiplied by alpha.
    DIO_CHANNEL_DEPTH,    ///< 1 float: metres along the view axis, or 0 where nothing is.
    DIO_CHANNEL_NORMAL,   ///< 3 floats: the surface's normal in world space, or zeros.
    DIO_CHANNEL_ID,       ///< 1 uint32_t: the object's id, or 0.
} dio_channel;

/// Both in pixels.
DIO_API int dio_image_width(const dio_image *picture);
DIO_API int dio_image_height(const dio_image *picture);
/// Top row first, with no padding. Valid as long as the image.
DIO_API const void *dio_image_pixels(const dio_image *picture);

/// Writes the file whole or not at all. Its suffix chooses the format: .png or .jpg for colour, .exr or .npy for the
/// rest. A .png also holds, in 16 bits, depth in millimetres, normals as (n + 1) / 2 or ids; it fails if one does not
/// fit.
DIO_API bool dio_image_save(const dio_image *picture, const char *path, dio_error *error);
/// Whether that suffix can hold that channel.
DIO_API bool dio_image_can_save(dio_channel channel, const char *path);
/// Accepts null.
DIO_API void dio_image_destroy(dio_image *picture);

// Rendering

typedef struct dio_renderer dio_renderer;

typedef enum dio_quality {
    DIO_QUALITY_MEDIUM, ///< The default.
    DIO_QUALITY_LOW,    ///< Playable without a GPU.
    DIO_QUALITY_HIGH,   ///< Supersampled, for stills.
} dio_quality;

/// All zeros gives the defaults.
typedef struct dio_render_options {
    int width, height; ///< In pixels, up to 16,384 a side and 64 million in all. Zeros mean 1280x720.
    dio_quality quality;
    dio_channel channel;
    /// If not null, the renderer waits after each pass, and afterwards calls this with each one's time.
    void (*on_pass)(const char *name, double milliseconds, void *user);
    void *user;
    /// If not null, it is used in place of the scene's camera, whose near and far limits still hold.
    const dio_camera *camera;
} dio_render_options;

/// Makes an OpenGL context of its own: on a graphics card if there is one, else on Mesa's software driver.
/// One renderer serves any number of scenes, and is much faster from its second picture on.
DIO_API dio_renderer *dio_renderer_create(dio_error *error);
/// Accepts null.
DIO_API void dio_renderer_destroy(dio_renderer *painter);
/// The OpenGL driver's name.
DIO_API const char *dio_renderer_driver(const dio_renderer *painter);

/// Draws the scene at its current time, from its camera. `options` may be null.
DIO_API dio_image *dio_render(dio_renderer *painter, dio_scene *world, const dio_render_options *options,
                              dio_error *error);

typedef struct dio_truth {
    dio_image *depth, *normal, *id;
} dio_truth;

/// Draws those three channels in one pass, whatever channel `options` names. Destroy each image.
DIO_API bool dio_render_truth(dio_renderer *painter, dio_scene *world, const dio_render_options *options,
                              dio_truth *truth, dio_error *error);

// Drawing into a window. Each frame: dio_draw if the scene has changed, dio_present, then swap the buffers.

/// A renderer in the OpenGL context that is current, of version 3.3 or later. That context must be current in every
/// call on the renderer. Calls keep the framebuffer that is bound and leave depth, blending, culling and the scissor
/// off; set the viewport, blend function, program and other bindings again before drawing anything yourself.
DIO_API dio_renderer *dio_renderer_create_in_context(dio_error *error);

/// All zeros gives the defaults.
typedef struct dio_draw_options {
    int width, height; ///< As for dio_render. Fewer pixels than the window has are faster.
    dio_quality quality;
    dio_channel channel; ///< Depth, normals and ids are shown in false colours. Radiance is the same as colour.
    bool wireframe;      ///< Shows the edges of the triangles that are drawn.
} dio_draw_options;

/// Like dio_render, but the renderer keeps the picture for dio_present. `options` may be null.
DIO_API bool dio_draw(dio_renderer *painter, dio_scene *world, const dio_draw_options *options, dio_error *error);
/// A number that stays the same for as long as the scene looks the same from its camera, and so needs no drawing.
DIO_API uint64_t dio_scene_fingerprint(const dio_scene *world);

typedef struct dio_overlay_vertex {
    float x, y;       ///< In pixels from the top left.
    float u, v;       ///< In the atlas, 0 to 1 from its top left.
    uint8_t color[4]; ///< sRGB and straight alpha. It multiplies the atlas.
} dio_overlay_vertex;

/// Flat triangles to lay over the picture, such as a user interface's.
typedef struct dio_overlay {
    const dio_overlay_vertex *vertices; ///< Three for each triangle.
    size_t vertex_count;
    int left, top, right, bottom; ///< Nothing is drawn outside this box of pixels.
} dio_overlay;

/// Copies the texture of all overlays, which is plain white at first. `pixels` are laid out as DIO_CHANNEL_COLOR's.
DIO_API bool dio_renderer_set_atlas(dio_renderer *painter, const void *pixels, int width, int height, dio_error *error);
/// Stretches the last picture from dio_draw over the bound framebuffer, which is `width` by `height`, and draws the
/// overlays on it in order. Only for a renderer from dio_renderer_create_in_context.
DIO_API bool dio_present(dio_renderer *painter, int width, int height, const dio_overlay *overlays, size_t count,
                         dio_error *error);

// Sound

/// Writes what the camera hears from `start` for `seconds` (up to 3,600) as a WAV file of 16-bit stereo at 48 kHz,
/// whole or not at all. Needs no sound device and no OpenGL. This changes the scene's time.
DIO_API bool dio_scene_record_sound(dio_scene *world, double start, double seconds, const char *path, dio_error *error);

typedef struct dio_speakers dio_speakers;

/// Opens the system's sound device. If there is none, it says so through `on_warning`, which may be null, and returns
/// null. The two calls below accept that, and do nothing.
DIO_API dio_speakers *dio_speakers_open(void (*on_warning)(const char *message, void *user), void *user);
/// Plays what the camera hears at the scene's current time, until the next call. Call it once a frame.
/// It fails if a sound file cannot be decoded.
DIO_API bool dio_speakers_play(dio_speakers *speakers, const dio_scene *world, dio_error *error);
DIO_API void dio_speakers_close(dio_speakers *speakers);

#ifdef __cplusplus
}
#endif

#endif
