// Drawing scenes into images.
#ifndef DIORAMA_RENDER_H
#define DIORAMA_RENDER_H

#include "image.h"
#include "query.h"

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

/// Makes a headless OpenGL context: on a graphics card if there is one, else on Mesa's software driver.
/// One renderer serves any number of scenes, and is much faster from its second picture on.
DIO_API dio_renderer *dio_renderer_create(dio_error *error);
/// Frees it. Its images stay valid.
DIO_API void dio_renderer_destroy(dio_renderer *renderer);
/// The OpenGL driver's name. Valid as long as the renderer.
DIO_API const char *dio_renderer_driver(const dio_renderer *renderer);

/// Draws the scene at its current time, from its camera. Destroy the image.
DIO_API dio_image *dio_render(dio_renderer *renderer, dio_scene *scene, const dio_render_options *options,
                              dio_error *error);

typedef struct dio_truth {
    dio_image *depth, *normal, *id;
} dio_truth;

/// Draws the ground truth (depth, normals and the segmentation mask) in one pass,
/// whatever channel `options` names. Destroy each image.
DIO_API bool dio_render_truth(dio_renderer *renderer, dio_scene *scene, const dio_render_options *options,
                              dio_truth *truth, dio_error *error);

#endif
