// Drawing into a window of your own. Each frame: dio_draw if the scene has changed, dio_present, then swap the buffers.
#ifndef DIORAMA_WINDOW_H
#define DIORAMA_WINDOW_H

#include "render.h"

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
    bool depth; ///< dio_present then fills the depth buffer too, for drawing your own things among the scene's.
    const dio_camera *camera; ///< As for dio_render. dio_scene_fingerprint knows nothing of it.
    /// The pixels at the left, top, right and bottom that dio_present leaves black, for panels. Not with `depth`.
    int margins[4];
} dio_draw_options;

/// Like dio_render, but the renderer keeps the picture for dio_present.
DIO_API bool dio_draw(dio_renderer *renderer, dio_scene *scene, const dio_draw_options *options, dio_error *error);
/// A number that stays the same for as long as the scene looks the same from its camera, and so needs no drawing.
DIO_API uint64_t dio_scene_fingerprint(const dio_scene *scene);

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
DIO_API bool dio_renderer_set_atlas(dio_renderer *renderer, const void *pixels, int width, int height,
                                    dio_error *error);
/// Stretches the last picture from dio_draw over the bound framebuffer, which is `width` by `height`, and draws the
/// overlays on it in order. Only for a renderer from dio_renderer_create_in_context.
DIO_API bool dio_present(dio_renderer *renderer, int width, int height, const dio_overlay *overlays, size_t count,
                         dio_error *error);
/// The matrices of the last picture from dio_draw, and of its depth, column by column. They follow OpenGL's defaults:
/// clip space runs from -1 to 1, and the test is GL_LESS. False if there is no such picture.
DIO_API bool dio_renderer_matrices(const dio_renderer *renderer, float view[16], float projection[16]);

#endif
