// Turns frames into pixels. A picture depends on its frame and request alone, never on what was drawn before.
#pragma once

#include "frame/frame.h"
#include "render/request.h"
#include "render/statistics.h"
#include "render/truth/ground_truth.h"

#include <diorama/window.h>

typedef struct renderer renderer;

renderer *renderer_create(dio_renderer_options options, report *report);
void renderer_destroy(renderer *renderer);
const device_info *renderer_device(const renderer *renderer);
/// Of the last call to render.
const render_statistics *renderer_statistics(const renderer *renderer);

/// Writes width x height pixels of colour or radiance, top row first. If `pixels` is null, it keeps the picture for
/// renderer_present instead, and can then show depth, normals and ids too.
bool render(renderer *renderer, const frame *frame, const render_request *request, void *pixels, report *report);
/// Writes the ground truth, whatever channel the request names.
bool render_truth(renderer *renderer, const frame *frame, const render_request *request, const truth_outputs *outputs,
                  report *report);

bool renderer_set_atlas(renderer *renderer, const void *pixels, int width, int height, report *report);
bool renderer_present(renderer *renderer, int width, int height, const int margins[4], const dio_overlay *overlays,
                      size_t count, report *report);
/// Of the picture that is kept, as OpenGL takes them. False if there is none.
bool renderer_kept_matrices(const renderer *renderer, matrix *world_to_camera, matrix *projection);
