// Drawing scenes into images.
#ifndef DIORAMA_RENDER_H
#define DIORAMA_RENDER_H

#include "image.h"
#include "query.h"

typedef struct dio_renderer dio_renderer;

typedef enum dio_quality {
    DIO_QUALITY_MEDIUM, ///< The default.
    DIO_QUALITY_LOW,    ///< Playable without a GPU.
    DIO_QUALITY_HIGH,   ///< The smoothest edges and the finest detail, for stills.
    DIO_QUALITY_PHOTO,  ///< Path traced, on the CPU whatever the device. It takes seconds or minutes, and needs Embree.
} dio_quality;

/// All zeros gives the defaults.
typedef struct dio_render_options {
    int width, height; ///< In pixels, up to 16,384 a side and 64 million in all. Zeros mean the size of the camera's
                       ///< intrinsics if it has any, and else 1280x720.
    dio_quality quality;
    dio_channel channel;
    /// If not null, the renderer waits after each pass, and afterwards calls this with each one's time.
    void (*on_pass)(const char *name, double milliseconds, void *user);
    void *user;
    /// If not null, it is used in place of the scene's camera, whose near and far limits still hold.
    const dio_camera *camera;
    /// For optical flow, the next frame is 1 / fps seconds later. 0 means 30. The scene goes there and comes back,
    /// which simulates it again from 0.
    double fps;
    /// If not null, this is the next frame instead, at its own time: the same objects, moved in any way.
    const dio_scene *next_scene;
    /// If not null, the next frame's camera. Otherwise that is `camera`, or without one the scene's own.
    const dio_camera *next_camera;
    long frame; ///< The number that the labels give this frame.
    /// If not null, the quality DIO_QUALITY_PHOTO calls this now and then, on the calling thread, with the fraction
    /// that is done and with `user`. Return false to give up: the call then fails.
    bool (*on_progress)(float fraction, void *user);
} dio_render_options;

/// All zeros gives the defaults.
typedef struct dio_renderer_options {
    /// "cpu", "gl", "gl:N" for the N-th graphics card, or "auto": OpenGL on a card, and otherwise the CPU. Null means
    /// the environment's DIORAMA_DEVICE, or else "auto".
    const char *device;
    int threads;     ///< 0 means as many as the process's affinity and its container's quota allow.
    bool in_context; ///< As dio_renderer_create_in_context.
} dio_renderer_options;

/// A headless renderer: on a graphics card if there is one, else on the CPU.
/// One renderer serves any number of scenes, and is much faster from its second picture on.
DIO_API dio_renderer *dio_renderer_create(dio_error *error);
DIO_API dio_renderer *dio_renderer_create_with(const dio_renderer_options *options, dio_error *error);
/// Frees it. Its images stay valid.
DIO_API void dio_renderer_destroy(dio_renderer *renderer);
/// "cpu" or "gl".
DIO_API const char *dio_renderer_device(const dio_renderer *renderer);
/// The name of the OpenGL driver, or of the CPU device. Valid as long as the renderer.
DIO_API const char *dio_renderer_driver(const dio_renderer *renderer);

/// Draws the scene at its current time, from its camera. Destroy the image.
DIO_API dio_image *dio_render(dio_renderer *renderer, dio_scene *scene, const dio_render_options *options,
                              dio_error *error);

/// Draws several channels of one frame straight into the caller's memory, whatever channel `options` names. Those of
/// the ground truth all come from one pass. If `labels` is not null, it gets what `diorama render --labels` writes:
/// JSON with the camera's matrices and each visible instance's class, boxes and pose. Release that with free().
DIO_API bool dio_render_into(dio_renderer *renderer, dio_scene *scene, const dio_render_options *options,
                             const dio_target *targets, size_t target_count, char **labels, dio_error *error);

typedef struct dio_truth {
    dio_image *depth, *normal, *id;
} dio_truth;

/// Draws the ground truth (depth, normals and the segmentation mask) in one pass,
/// whatever channel `options` names. Destroy each image.
DIO_API bool dio_render_truth(dio_renderer *renderer, dio_scene *scene, const dio_render_options *options,
                              dio_truth *truth, dio_error *error);

#endif
